"""Time and memory as graphs grow, hubs, and how honest the predicted time is."""

from collections.abc import Callable
from functools import partial

from benchmarks.generators import clustered_power_law, road_like, shared_leaves, write_edges
from benchmarks.measure import Measurement, Options, median_seconds
from benchmarks.one_count import Count, count_in_new_process
from escape_core import census
from escape_core.kernels.jit import Array


def run(options: Options) -> list[Measurement]:
    few, many = (
        median_seconds(partial(census, shared_leaves(leaves), threads=2), 5 * options.repeats)
        for leaves in (20_000, 200_000)
    )
    return [
        Measurement("four hubs, 20,000 leaves", few, "s"),
        Measurement("four hubs, 200,000 leaves", many, "s"),
        Measurement("four hubs, ten times the leaves", many / few, "×", at_most=15),
        *_growth(clustered_power_law, options),
        *_growth(road_like, options),
    ]


def _growth(model: Callable[[int], Array], options: Options) -> list[Measurement]:
    middle, large = (_median_count(model(edges), options) for edges in (2_000_000, 20_000_000))
    at_2, at_20 = (f"{model.__name__}, {millions} million edges" for millions in (2, 20))
    return [
        Measurement(f"{at_2}: size 5", middle.seconds, "s"),
        Measurement(f"{at_2}: peak memory", middle.gigabytes, "GB"),
        Measurement(f"{at_20}: size 5", large.seconds, "s", at_most=120),
        Measurement(f"{at_20}: peak memory", large.gigabytes, "GB", at_most=3),
        Measurement(f"{at_20}: over 2 million", large.seconds / middle.seconds, "×", at_most=16),
        Measurement(f"{at_20}: estimate over true time", large.estimate, "×", 1.3, 0.7),
        Measurement(f"{at_20}: time left, worst error", large.time_left_error, "×", at_most=2),
    ]


def _median_count(edges: Array, options: Options) -> Count:
    path = write_edges(options.scratch / "scale.txt", edges)
    counts = [count_in_new_process(path) for _ in range(options.repeats)]
    return sorted(counts, key=lambda count: count.seconds)[len(counts) // 2]
