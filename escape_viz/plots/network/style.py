"""The choices of what a picture of a network shows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from escape_core.catalogue.roles import CLIQUE_EDGE, CLIQUE_VERTEX, STAR_CENTRE, STAR_EDGE
from escape_core.layouts.backbone import DEFAULT_KEEP
from escape_core.layouts.budget import DEFAULT_BUDGET


@dataclass(frozen=True)
class Style:
    """What to draw. The measures are keys of `Scene.on_vertices` and `Scene.on_edges`."""

    colour: str = f"orbit {STAR_CENTRE}"
    size: str | None = None
    """None follows the colour."""
    edges: str = f"orbit {STAR_EDGE}"
    edges_follow: bool = True
    """Whether colouring the vertices by a pattern colours the edges by it too."""
    grey_edges: bool = False
    palette: str = "warm"
    induced: bool = True
    log: bool = True
    labels: bool = True
    directed: bool = True
    """Whether a directed graph gets its arrowheads."""
    own_positions: bool = True
    untangled: bool | None = None
    """Whether the layout is that of the backbone. None leaves it to `backbone_helps`."""
    keep: float = DEFAULT_KEEP
    budget: int = DEFAULT_BUDGET
    threshold: float = 0
    """The level, from 0 to 1 along their scale, below which edges are hidden."""

    @property
    def preset(self) -> str | None:
        """The key of `PRESETS` with these measures, if there is one."""
        chosen = (self.colour, self.edges)
        return next(
            (key for key, p in PRESETS.items() if (p["colour"], p["edges"]) == chosen), None
        )


PRESETS: dict[str, dict[str, Any]] = {
    "stars": {"colour": f"orbit {STAR_CENTRE}", "edges": f"orbit {STAR_EDGE}", "palette": "warm"},
    "cliques": {
        "colour": f"orbit {CLIQUE_VERTEX}",
        "edges": f"orbit {CLIQUE_EDGE}",
        "palette": "cool",
    },
}
