"""The 4-cycles on each edge, found from their highest vertex u by the wedges u–a–x below it."""

from escape_core.kernels.jit import Array, helper, kernel
from escape_core.kernels.machine import unchecked
from escape_core.kernels.ranked.neighbourhood import prefetch_below
from escape_core.kernels.ranked.records import Known, Ranked, Work
from escape_core.kernels.ranked.wedge_list import clear_wedges


@helper
def count_wedges(g: Ranked, w: Work, u: int, wedges: Array) -> tuple[int, int]:
    """Count the `wedges` to each x. Returns how many x are reached, and the 4-cycles."""
    reached = cycles = 0
    for down in range(g.start[u], g.split[u]):
        prefetch_below(g, u, down)
        for slot in range(g.start[g.row[down]], g.mirror[down]):
            x = g.row[slot]
            earlier = wedges[x]
            wedges[x] = earlier + 1
            w.reached[reached] = x
            reached += earlier == 0
            cycles += earlier
    return reached, cycles


@kernel
def edge_cycles(ranked: Ranked, _known: Known, work: Work, first: int, stop: int) -> None:
    """The 4-cycles on each edge: at most 2m."""
    g, w = unchecked(ranked), unchecked(work)
    for u in range(first, stop):
        reached, cycles = count_wedges(g, w, u, w.wedges)
        if cycles:
            for down in range(g.start[u], g.split[u]):
                on_edge = 0
                for slot in range(g.start[g.row[down]], g.mirror[down]):
                    others = w.wedges[g.row[slot]] - 1
                    w.results[slot] += others
                    on_edge += others
                w.results[down] += on_edge
        clear_wedges(w, reached)
