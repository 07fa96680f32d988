"""`escape-viz orbits`"""

import argparse

from escape_core import InputError, orbits
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_csv
from escape_viz.cli.running import add_running_options, running

SUMMARY = "count each vertex's or edge's roles in the patterns, as CSV"
_TABLES = {
    "vertices": "Ortmann and Brandes' o0 to o19, and at size 5 orca15 to orca72 (the default)",
    "edges": "their o0 to o13 of each edge, and at size 5 orca12 to orca67",
    "orca": "ORCA's vertex orbits: o0 to o14, or to o72 at size 5",
    "orca_edges": "ORCA's edge orbits: o0 to o11, or to o67 at size 5",
    "pgd": "the induced copies of each pattern of up to 4 vertices on each edge",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "`escape-viz roles` names and draws every column."
    add_input_arguments(parser)
    table = parser.add_mutually_exclusive_group()
    for name, help_ in _TABLES.items():
        flag = "--" + name.replace("_", "-")
        table.add_argument(flag, dest="table", action="store_const", const=name, help=help_)
    parser.add_argument("--size", type=int, choices=(4, 5), default=4, help="default: 4")
    parser.add_argument("--non-induced", action="store_true", help="count all copies")
    add_running_options(parser)
    parser.set_defaults(table="vertices")


def run(args: argparse.Namespace) -> None:
    if args.table == "pgd" and (args.non_induced or args.size == 5):
        raise InputError("--pgd counts induced copies only, at size 4; leave the others out.")
    graph = load_graph(args)
    on_edges = args.table.endswith("edges")
    with running(args) as options:
        result = orbits(graph, args.size, vertices=not on_edges, edges=on_edges, **options)
    make_table = getattr(result, args.table)
    print_csv(make_table(induced=False) if args.non_induced else make_table())
