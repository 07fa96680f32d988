"""`escape-viz export`: tables, graph files and pictures, from one count."""

import argparse
from pathlib import Path

from escape_core import InputError
from escape_core.counts.pattern_columns import has_arcs
from escape_viz.cli.inputs import add_input_arguments
from escape_viz.cli.outputs import add_picture_option, export_file, named_pictures
from escape_viz.cli.patterns import add_pattern_option, patterns_of
from escape_viz.cli.running import add_running_options, add_size_option
from escape_viz.export.charts import is_directed_pattern, network_chart
from escape_viz.export.registry import DATA, DIRECTED, PICTURES, picture_of

SUMMARY = "write tables, graph files and pictures"
_TABLES = {**DATA, **DIRECTED}
_WITH_ROLES = ("vertices", "edges", "graph", "arcs", "digraph")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "FILE may also be a census saved as JSON."
    add_input_arguments(parser)
    group = parser.add_argument_group("outputs (any number; the suffix gives the format)")
    for key, export in _TABLES.items():
        suffixes = ", ".join(f".{kind}" for kind in export.formats)
        only = " (directed graphs)" if key in DIRECTED else ""
        text = f"{export.title.lower()}: {suffixes}{only}"
        group.add_argument(
            f"--{key}", dest=key, type=Path, action="append", metavar="OUT", help=text
        )
    add_picture_option(group, [*PICTURES, "network"])
    parser.add_argument(
        "--colour",
        "--color",
        metavar="MEASURE",
        help="of the picture `network`: any pattern, such as wheel, 030T or a-b-c-a; one of its "
        "roles, as in 'a->b->c: b'; lack_of_wheels; or a vertex attribute (default: degree)",
    )
    add_pattern_option(parser, "to the vertices and edges a column for each role")
    parser.add_argument(
        "--non-induced", dest="induced", action="store_false", help="for the columns of roles"
    )
    parser.add_argument(
        "--orbit-size", type=int, choices=(4, 5), default=4, help="5 adds ORCA's orbits as columns"
    )
    add_size_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    outputs = [
        (export, path) for key, export in _TABLES.items() for path in getattr(args, key) or ()
    ]
    colour = args.colour or "degree"
    outputs += named_pictures(args, {**PICTURES, "network": picture_of(network_chart(colour))})
    if args.colour and "network" not in dict(args.picture):
        raise InputError("--colour is for --picture network OUT.")
    if not outputs:
        raise InputError("Say what to write, for instance --census counts.csv.")
    if args.pattern and not any(getattr(args, key) for key in _WITH_ROLES):
        flags = ", ".join(f"--{key}" for key in _WITH_ROLES)
        raise InputError(f"--pattern adds columns to {flags}; for a picture, use --colour.")
    patterns = patterns_of(args, args.induced)
    needs_arcs = is_directed_pattern(colour) or any(getattr(args, key) for key in DIRECTED)
    export_file(args, outputs, needs_arcs or has_arcs(patterns), patterns=patterns)
