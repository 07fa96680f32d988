"""`escape-viz count`"""

import argparse
from typing import Any

from escape_core import Count, InputError, count
from escape_core.analysis.collection import distinct
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.patterns import add_pattern_arguments, pattern_of, read_back
from escape_viz.cli.printing import print_csv, print_json
from escape_viz.cli.running import (
    add_estimate_options,
    add_running_options,
    drawing_options,
    running,
)

SUMMARY = "count the copies of any pattern on up to 8 vertices"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each copy counts once. A role's column is named by its first vertex or edge."
    add_input_arguments(parser, many=True)
    add_pattern_arguments(parser)
    parser.add_argument(
        "--each", action="store_true", help="count a TU collection's graphs apart, not as one"
    )
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a sentence")
    output.add_argument("--vertices", action="store_true", help="print each vertex's roles, as CSV")
    output.add_argument("--edges", action="store_true", help="print each edge's roles, as CSV")
    add_estimate_options(parser, "an unbiased figure and a 95%% interval", 2)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pattern, choices = pattern_of(args), _choices(args)
    only = only_graph(args, assume_directed=pattern.directed)
    graphs = [only] if only else load_collection(args, assume_directed=pattern.directed).graphs
    with running(args) as options:
        results = [count(graph, pattern, **choices, **options) for graph in graphs]
    if args.vertices or args.edges:
        read_back(pattern)
        _print_roles(results, args.edges, several=only is None)
    elif not args.json:
        for result in results:
            print(f"{pattern.name} in {result.graph.name}: {result.headline}")
        print(pattern.words)
    elif only:
        print_json(results[0].to_dict())
    else:
        print_json([{"name": result.graph.name} | result.to_dict() for result in results])


def _choices(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `count`. Options that would be ignored are refused."""
    drawing = drawing_options(args)
    if args.estimate and (args.vertices or args.edges):
        raise InputError("An estimate has no counts by vertex or edge; leave out --estimate.")
    return {"vertices": args.vertices, "edges": args.edges, "estimate": args.estimate, **drawing}


def _print_roles(results: list[Count], on_edges: bool, several: bool) -> None:
    import pandas as pd

    tables = [result.edges() if on_edges else result.vertices() for result in results]
    names = distinct(result.graph.name for result in results)
    print_csv(pd.concat(tables, keys=names, names=["graph"]) if several else tables[0])
