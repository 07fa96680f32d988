"""`escape-viz orbits`"""

import argparse

from escape_core import InputError, orbits
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_csv
from escape_viz.cli.running import add_running_options, running

SUMMARY = "count each vertex's or edge's roles in the 4-vertex patterns, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    table = parser.add_mutually_exclusive_group()
    for name, help_ in (
        ("vertices", "the 20 orbits of each vertex (the default)"),
        ("edges", "the 14 orbits of each edge"),
        ("orca", "the induced vertex orbits 0 to 14, in ORCA's numbering"),
        ("pgd", "the induced copies of each pattern on each edge"),
    ):
        table.add_argument(f"--{name}", dest="table", action="store_const", const=name, help=help_)
    parser.add_argument("--non-induced", action="store_true", help="count all copies")
    add_running_options(parser)
    parser.set_defaults(table="vertices")


def run(args: argparse.Namespace) -> None:
    if args.non_induced and args.table in ("orca", "pgd"):
        raise InputError(f"--{args.table} counts induced copies only; leave out --non-induced.")
    graph = load_graph(args)
    with running(args) as options:
        make_table = getattr(orbits(graph, **options), args.table)
    print_csv(make_table(induced=False) if args.non_induced else make_table())
