"""The widgets that choose a random graph, kept in the address bar."""

from collections.abc import Callable

import panel as pn

from escape_core import MODELS, InputError
from escape_core.teaching.models import SEED, Parameter, model_named
from escape_viz.app.examples import Example, check_slider_ranges
from escape_viz.app.store import Store
from escape_viz.ui import components

_PARAMETERS = {name: p for model in MODELS.values() for name, p in model.parameters.items()}
_FIRST = Example("planted-clique", {"degree": 24})
"""Dense enough for wheels to occur by chance, so that they can be seen to grow scarce."""


class ModelSliders:
    """The model's widgets. Models share their size sliders, so that they are compared alike."""

    def __init__(self, store: Store, on_change: Callable[[], None]) -> None:
        self._store, self._on_change = store, on_change
        first = _linked(store)
        settings = first.settings
        titles = {model.title: key for key, model in MODELS.items()}
        self.model = pn.widgets.Select(label="Model", options=titles, value=first.key)
        self.sliders = {
            name: _slider(parameter, settings.get(name, parameter.default))
            for name, parameter in _PARAMETERS.items()
        }
        self.seed = pn.widgets.IntInput(
            label="Seed", value=settings["seed"], start=SEED.low, end=SEED.high, width=84
        )
        self._description = components.note()
        self.widgets = [self.model, self._description, *self.sliders.values()]
        for widget in self.widgets:
            widget.param.update(margin=0, sizing_mode="stretch_width")
        for widget in (self.model, self.seed, *self.sliders.values()):
            widget.param.watch(self._on_move, "value")
            # A drag would otherwise fill the browser's history.
            settled = "value_throttled" if widget in self.sliders.values() else "value"
            widget.param.watch(lambda _: self.remember(), settled)
        self._show_model()
        self.remember()

    @property
    def example(self) -> Example:
        names = MODELS[self.model.value].parameters
        values = {name: round(self.sliders[name].value, 9) for name in names}
        return Example(self.model.value, values | {"seed": self.seed.value or 0})

    def remember(self) -> None:
        example = self.example
        values = dict.fromkeys(_PARAMETERS) | example.settings
        self._store.remember(
            {"learn.model": example.key} | {f"learn.{name}": v for name, v in values.items()}
        )

    def _on_move(self, _: object) -> None:
        self._show_model()
        self._on_change()

    def _show_model(self) -> None:
        model = MODELS[self.model.value]
        self._description.set_text(model.description)
        for name, slider in self.sliders.items():
            slider.visible = name in model.parameters


def _slider(parameter: Parameter, value: float) -> pn.widgets.Widget:
    kind = pn.widgets.IntSlider if parameter.whole else pn.widgets.FloatSlider
    bounds = {"start": parameter.low, "end": parameter.high, "step": parameter.step}
    return kind(label=parameter.title, value=parameter.checked(value), **bounds)


def _linked(store: Store) -> Example:
    """Choose the first graph: that of the link, or else the model on show, or a default."""
    link = {key.removeprefix("learn."): v for key, v in store.link.items() if key[:6] == "learn."}
    if "model" not in link:
        shown = store.current and store.current.example
        return shown if shown and shown.key in MODELS else _FIRST
    try:
        model = model_named(link["model"][:40])
        settings = Example.from_link(link["model"], link).settings
        check_slider_ranges(link["model"], settings)
        seed = SEED.checked(settings.pop("seed"))
        return Example(link["model"], model.settings(settings) | {"seed": seed})
    except InputError as error:
        store.problems = [str(error)]
        return _FIRST
