"""`escape-viz orbits`"""

import argparse
import sys

from escape_core.counts.orbits import orbits
from escape_core.errors import InputError
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.running import Subparsers, add_running_options, running


def register(subparsers: Subparsers) -> None:
    about = "count each vertex's or edge's roles in the 4-vertex patterns, as CSV"
    parser = subparsers.add_parser("orbits", help=about, description=about)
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
    parser.set_defaults(run=run, table="vertices")


def run(args: argparse.Namespace) -> None:
    from escape_core.io.writers import write_csv

    if args.non_induced and args.table in ("orca", "pgd"):
        raise InputError(f"--{args.table} counts induced copies only; leave out --non-induced.")
    graph = load_graph(args)
    with running(args) as options:
        make_table = getattr(orbits(graph, **options), args.table)
    write_csv(make_table(induced=False) if args.non_induced else make_table(), sys.stdout)
