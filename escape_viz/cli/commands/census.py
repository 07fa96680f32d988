"""`escape-viz census`"""

import argparse

from escape_core import Census, census, census_many
from escape_core.catalogue.lookup import patterns_of
from escape_core.graph import filter_note
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.printing import print_json, print_table
from escape_viz.cli.running import add_running_options, add_size_option, running
from escape_viz.precompile import help_first_census

SUMMARY = "count every pattern on 3 to 5 vertices"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, many=True)
    parser.add_argument(
        "--each", action="store_true", help="count a TU collection's graphs apart, not as one"
    )
    add_size_option(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.size == 5:
        help_first_census(args.threads)
    if (graph := only_graph(args)) is None:
        collection = load_collection(args)
        with running(args) as options:
            results = census_many(collection, args.size, **options)
    else:
        with running(args) as options:
            results = [census(graph, args.size, **options)]
    if not args.json:
        for place, result in enumerate(results):
            print(end="\n" if place else "")
            _print_counts(result)
    elif graph is None:
        print_json([{"name": result.name} | result.to_dict() for result in results])
    else:
        print_json(results[0].to_dict())


def _print_counts(result: Census) -> None:
    where = f", {filter_note(result.filter)}" if result.filter else ""
    print(f"{result.name}: {result.vertices:,} vertices, {result.edges:,} edges{where}")
    for size in range(3, result.size + 1):
        print()
        print_table(
            ["id", f"pattern on {size} vertices", "induced", "non-induced"],
            "<<>>",
            [
                (p.id, p.name, result.induced[p.id], result.non_induced[p.id])
                for p in patterns_of(size)
            ],
        )
