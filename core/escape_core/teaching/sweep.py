"""How the trends of a random model change as one of its parameters does."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.analysis.collection import run_in_order
from escape_core.analysis.trends import TRENDS, trend_named
from escape_core.catalogue.drawing import html_table
from escape_core.counts.census import Census, census
from escape_core.errors import InputError
from escape_core.execution.progress import ProgressCallback
from escape_core.teaching.models import MODELS, SEED, Parameter, model_named, random_graph

if TYPE_CHECKING:
    import pandas as pd

_STEPS = 11
_SAMPLES = Parameter("The number of samples", 1, 10_000, 1, 3)


@dataclass(frozen=True, repr=False)
class Sweep:
    """The censuses of a model's graphs at each of `values` of one `parameter`."""

    model: str
    parameter: str
    values: tuple[float, ...]
    fixed: Mapping[str, float]
    """The model's other parameters."""
    censuses: tuple[tuple[Census, ...], ...]
    """For each value, one per sample."""

    def trend(self, key: str) -> list[float | None]:
        """A trend at each value: the samples' summed numerators over their summed denominators.

        Unlike a mean of ratios, this uses the samples whose own denominator is zero. It is None
        where all of them are.
        """
        return [trend_named(key).of(*samples) for samples in self.censuses]

    def samples(self, key: str) -> list[list[float | None]]:
        """A trend at each value, for each sample alone."""
        return [[trend_named(key).of(one) for one in row] for row in self.censuses]

    def to_dict(self) -> dict[str, Any]:
        return {
            "model": self.model,
            "parameter": self.parameter,
            "values": list(self.values),
            "fixed": dict(self.fixed),
            "trends": {key: self.trend(key) for key in TRENDS},
        }

    def to_frame(self) -> pd.DataFrame:
        """A row for each value and a column for each trend, with `pandas.NA` for undefined."""
        import pandas as pd

        index = pd.Index(self.values, name=self.parameter)
        return pd.DataFrame({key: self.trend(key) for key in TRENDS}, index, dtype="Float64")

    def __repr__(self) -> str:
        return f"<Sweep of {self.model!r} over {len(self.values)} values of {self.parameter!r}>"

    def _repr_html_(self) -> str:
        model = MODELS[self.model]
        header = [model.parameters[self.parameter].title, *(t.title for t in TRENDS.values())]
        rows = zip(self.values, *map(self.trend, TRENDS), strict=True)
        return html_table(header, rows, caption=model.title)


def sweep(
    model: str,
    parameter: str | None = None,
    *,
    values: Iterable[float] | None = None,
    fixed: Mapping[str, float] | None = None,
    samples: int = 3,
    seed: int = 0,
    threads: int | None = None,
    client: Any = None,
    progress: ProgressCallback | None = None,
    cancel: Event | None = None,
) -> Sweep:
    """Count graphs of a random model along one of its parameters.

    Parameters
    ----------
    model : str
        A key of `MODELS`.
    parameter : str, optional
        By default the one that gives the model its character.
    values : iterable of float, optional
        By default 11, across the parameter's usual range.
    fixed : mapping, optional
        The other parameters.
    samples, seed : int
        Sample i at each value is `random_graph(model, seed=seed + i, ...)`; seeds wrap at 2**32.
    threads, client, progress, cancel : optional
        As for `census`.

    Returns
    -------
    Sweep
        The censuses, and each trend at each value.

    Examples
    --------
    >>> sweep("small-world", values=[0], fixed={"degree": 4}).trend("transitivity_1")
    [0.5]
    """
    chosen = model_named(model)
    name = parameter or chosen.signature
    varied = chosen.parameter(name)
    if fixed and name in fixed:
        raise InputError(f"The parameter {name!r} cannot be both swept and fixed.")
    steps = tuple(map(varied.checked, _spread(varied) if values is None else values))
    if not steps:
        raise InputError("A sweep needs at least one value.")
    settings = [chosen.settings({**(fixed or {}), name: value}) for value in steps]
    others = {key: value for key, value in settings[0].items() if key != name}
    first, count = int(SEED.checked(seed)), int(_SAMPLES.checked(samples))
    tasks = [(value, (first + i) % 2**32) for value in steps for i in range(count)]
    running = {"threads": threads, "client": client, "progress": progress, "cancel": cancel}
    stage = "Counting the sweep's graphs"
    found = run_in_order(stage, _count, (model, name, others), tasks, **running)
    rows = (tuple(found[start : start + count]) for start in range(0, len(found), count))
    return Sweep(model, name, steps, others, tuple(rows))


def _spread(parameter: Parameter) -> list[float]:
    last = round((parameter.high - parameter.low) / parameter.step)
    steps = np.unique(np.linspace(0, last, _STEPS).round().astype(int)).tolist()
    return [round(parameter.low + step * parameter.step, 9) for step in steps]


def _count(shared: tuple[str, str, dict[str, float]], task: tuple[float, int]) -> Census:
    (model, name, others), (value, seed) = shared, task
    return census(random_graph(model, seed=seed, **others, **{name: value}), threads=1)
