"""`escape-viz features`"""

import argparse

from escape_core import InputError, features, vertex_features
from escape_core.counts.pattern_columns import has_arcs
from escape_viz.cli.inputs import add_input_arguments, load_collection
from escape_viz.cli.patterns import add_pattern_option, patterns_of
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
    add_pattern_option(parser, "a column for the copies, or with --vertices for each role,")
    add_directed_patterns_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    directed = args.directed_patterns
    if directed and args.vertices:
        raise InputError("For each vertex's directed orbits, use `quads` or `triads` --vertices.")
    patterns = patterns_of(args, not args.non_induced)
    collection = load_collection(
        args, censuses=True, assume_directed=directed or has_arcs(patterns)
    )
    choices = {"connected": args.connected, "classes": True, "directed": directed}
    with running(args) as options:
        options |= {"induced": not args.non_induced, "patterns": patterns}
        if args.vertices:
            frame = vertex_features(collection, args.size, **options)
        else:
            frame = features(collection, args.size, **choices, **options)
    print_csv(frame)
    suggest_directed_patterns(args)
