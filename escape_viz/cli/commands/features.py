"""`escape-viz features`"""

import argparse

from escape_core import InputError, features, vertex_features
from escape_viz.cli.inputs import add_input_arguments, load_collection
from escape_viz.cli.printing import print_csv
from escape_viz.cli.running import (
    add_directed_patterns_option,
    add_running_options,
    add_size_option,
    running,
    suggest_directed_patterns,
)

SUMMARY = "print a row of counts for each graph, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "A FILE may also be a census saved as JSON."
    add_input_arguments(parser, many=True)
    add_size_option(parser)
    parser.add_argument("--non-induced", action="store_true", help="count copies with more edges")
    only = parser.add_mutually_exclusive_group()
    for flag, connected in (("connected", True), ("disconnected", False)):
        text = f"keep only the {flag} patterns"
        only.add_argument(
            f"--{flag}", dest="connected", action="store_const", const=connected, help=text
        )
    only.add_argument(
        "--vertices", action="store_true", help="a row of ORCA's orbits for each vertex instead"
    )
    add_directed_patterns_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    directed = args.directed_patterns
    if directed and args.vertices:
        raise InputError("For each vertex's directed orbits, use `quads` or `triads` --vertices.")
    collection = load_collection(args, censuses=True, assume_directed=directed)
    choices = {"induced": not args.non_induced, "connected": args.connected, "classes": True}
    with running(args) as options:
        if args.vertices:
            frame = vertex_features(collection, args.size, induced=not args.non_induced, **options)
        else:
            frame = features(collection, args.size, directed=directed, **choices, **options)
    print_csv(frame)
    suggest_directed_patterns(args)
