"""`escape-viz census`"""

import argparse

from escape_core import Census, CensusEstimate, InputError, census, census_many, estimate_census
from escape_core.catalogue.lookup import ids_of, patterns_of
from escape_core.catalogue.six import SIXES
from escape_core.graph import filter_note
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.printing import print_json_each, print_table
from escape_viz.cli.running import (
    add_estimate_options,
    add_running_options,
    add_size_option,
    drawing_options,
    running,
)
from escape_viz.precompile import help_first_census

SUMMARY = "count every pattern on 3 to 5 vertices, or to 6"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, many=True, each=True)
    add_size_option(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_estimate_options(parser, "the connected patterns of --size 6, with 95%% intervals", 5)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    drawing = drawing_options(args)
    if args.estimate and args.size < 6:
        raise InputError("--estimate is for the patterns on six vertices; add --size 6.")
    if args.size >= 5 and not args.estimate:
        help_first_census(args.threads)
    only = only_graph(args)
    graphs = load_collection(args) if only is None else [only]
    results: list[Census | CensusEstimate] = []
    with running(args) as options:
        if args.estimate:
            results += [estimate_census(graph, **drawing, **options) for graph in graphs]
        elif only is None:
            results += census_many(graphs, args.size, **options)
        else:
            results += [census(only, args.size, **options)]
    if not args.json:
        for place, result in enumerate(results):
            print(end="\n" if place else "")
            _print_result(result)
    else:
        print_json_each(results, None if only else [result.name for result in results])


def _print_result(result: Census | CensusEstimate) -> None:
    where = f", {filter_note(result.filter)}" if result.filter else ""
    print(f"{result.name}: {result.n_vertices:,} vertices, {result.n_edges:,} edges{where}")
    if isinstance(result, CensusEstimate):
        _print_estimates(result)
        return
    shown = result.possible()
    if result.two_sided:
        print("It has two sides, so patterns with an odd cycle are left out; see also `two-mode`.")
    for size in range(3, min(result.size, 5) + 1):
        print()
        print_table(
            ["id", f"pattern on {size} vertices", "induced", "non-induced"],
            "<<>>",
            [
                (p.id, p.name, result.induced[p.id], result.non_induced[p.id])
                for p in patterns_of(size)
                if p.id in shown
            ],
        )
    if result.size == 6:
        _print_sixes(result)


def _print_sixes(result: Census) -> None:
    """List those that occur, the connected first. Most have no name, so their edges are given."""
    ids = result.occurring(6) + result.occurring(6, connected=False)
    rows = [(i, SIXES[i].name, result.induced[i], result.non_induced[i], _edges(i)) for i in ids]
    print()
    print_table(["id", "pattern on 6 vertices", "induced", "non-induced", "edges"], "<<>><", rows)
    if absent := len(SIXES) - len(ids):
        print(f"\nNo induced copy: {absent} of the {len(SIXES)} on 6 vertices. --json lists all.")


def _print_estimates(result: CensusEstimate) -> None:
    ids, connected = result.occurring(), len(ids_of(6, connected=True))
    print(f"Estimates, not counts, from {result.draws:,} random draws with seed {result.seed}\n")
    header = ["induced, about", "95% interval", "non-induced, about", "95% interval"]
    rows = [
        (i, SIXES[i].name, *result.induced[i].words(""), *result.non_induced[i].words(""))
        for i in ids
    ]
    print_table(["id", "pattern on 6 vertices", *header], "<<>>>>", rows)
    if unmet := connected - len(ids):
        print(f"\nMet by no draw: {unmet} of the {connected} connected. --json has their bounds.")


def _edges(pattern_id: str) -> str:
    return " ".join("abcdef"[u] + "abcdef"[v] for u, v in SIXES[pattern_id].edges)
