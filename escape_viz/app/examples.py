"""The graphs that the page offers: NetworkX's real networks, made-up ones and random models."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from escape_core import MODELS, Graph, InputError, as_graph, random_graph
from escape_viz.app import made_up


class RealNetwork(NamedTuple):
    title: str
    description: str
    generator: str


NETWORKS = {
    "les-miserables": RealNetwork(
        "Les Misérables", "Characters who meet in the novel (Knuth 1993)", "les_miserables_graph"
    ),
    "karate": RealNetwork(
        "Karate club", "Friendships in a club that split (Zachary 1977)", "karate_club_graph"
    ),
    "florentine": RealNetwork(
        "Florentine families",
        "Marriages in Renaissance Florence (Breiger and Pattison 1986)",
        "florentine_families_graph",
    ),
    "southern-women": RealNetwork(
        "Southern women",
        "Who went to which event (Davis, Gardner and Gardner 1941)",
        "davis_southern_women_graph",
    ),
}


class MadeUp(NamedTuple):
    title: str
    description: str
    build: Callable[[], Graph]


MADE_UP = {
    "alliances": MadeUp("Alliances", "Made up: friends and foes in two blocs", made_up.alliances),
    "office": MadeUp("Office", "Made up: colleagues in four departments", made_up.office),
    "gene-circuit": MadeUp(
        "Gene circuit", "Made up: arcs that activate or repress", made_up.gene_circuit
    ),
    "pollinators": MadeUp(
        "Pollinators", "Made up: two sides, plants and insects", made_up.pollinators
    ),
}


@dataclass(frozen=True)
class Example:
    """A key of `NETWORKS` or `MADE_UP`, or one of `MODELS` with any parameters and a `seed`."""

    key: str = "les-miserables"
    parameters: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def from_link(cls, key: str, query: Mapping[str, str]) -> Example:
        """The example that an address names. Values out of range are refused by `build`."""
        names = [*MODELS[key].parameters, "seed"] if key in MODELS else []
        return cls(key, {name: _number(name, query[name]) for name in names if name in query})

    @property
    def settings(self) -> dict[str, float]:
        """Every parameter, defaults included, so that a link outlives a change of default."""
        if self.key not in MODELS:
            return {}
        defaults = {name: p.default for name, p in MODELS[self.key].parameters.items()}
        return defaults | {"seed": 0} | dict(self.parameters)

    def is_same(self, other: Example | None) -> bool:
        """Whether the two build the same graph."""
        return other is not None and (self.key, self.settings) == (other.key, other.settings)

    @property
    def description(self) -> str:
        if self.key in NETWORKS:
            return NETWORKS[self.key].description
        if self.key in MADE_UP:
            return MADE_UP[self.key].description
        titles = {name: p.title.lower() for name, p in MODELS[self.key].parameters.items()}
        settings = [(titles.get(k, k), v) for k, v in self.settings.items() if k != "vertices"]
        return "Random, with " + ", ".join(f"{title} {value}" for title, value in settings)

    def build(self) -> Graph:
        if self.key in MODELS:
            settings: dict[str, Any] = self.settings
            check_slider_ranges(self.key, settings)
            return random_graph(self.key, **settings)
        if self.key in MADE_UP:
            return replace(MADE_UP[self.key].build(), name=MADE_UP[self.key].title)
        if self.key not in NETWORKS:
            raise InputError(f"There is no example called {self.key[:40]!r}.")
        import networkx as nx

        network = NETWORKS[self.key]
        return replace(as_graph(getattr(nx, network.generator)()), name=network.title)


def check_slider_ranges(model: str, settings: Mapping[str, float]) -> None:
    """Refuse settings that the sliders do not allow, since the server has to build the graph."""
    for name, parameter in MODELS[model].parameters.items():
        value, low, high, step = settings[name], parameter.low, parameter.high, parameter.step
        if not low <= value <= high or (parameter.whole and (value - low) % step):
            steps = f" in steps of {step}" if step > 1 else ""
            raise InputError(
                f"{parameter.title} must be from {low:,} to {high:,}{steps} here, not {value!r}."
            )


def _number(name: str, text: str) -> float:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise InputError(f"The link's {name} must be a number, not {text[:40]!r}.") from None
