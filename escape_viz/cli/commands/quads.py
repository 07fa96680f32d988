"""`escape-viz quads`"""

import argparse

from escape_core import QUADS, quads
from escape_core.counts.frames import numbered, vertex_index
from escape_core.counts.quads import quad_roles
from escape_core.graph import filter_field
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_csv, print_json, print_table
from escape_viz.cli.running import add_running_options, running

SUMMARY = "count the 218 patterns on four vertices of a directed graph"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The table has the connected quads that occur, by mfinder's id."
    add_input_arguments(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON, of all 218")
    output.add_argument("--vertices", action="store_true", help="print 697 orbits a vertex, as CSV")
    parser.add_argument(
        "--non-induced", action="store_true", help="in JSON or CSV, count copies with further arcs"
    )
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    graph = load_graph(args, assume_directed=True)
    with running(args) as options:
        result = quads(graph, **options)
        roles = quad_roles(result.graph, not args.non_induced, **options) if args.vertices else None
    if roles is not None:
        print_csv(numbered(roles, vertex_index(graph), copy=False))
    elif args.json:
        counts = result.non_induced if args.non_induced else result.induced
        print_json({"quads": counts, **filter_field(graph.filter)})
    else:
        rows = [
            (id_, QUADS[id_].name, QUADS[id_].arrows, result.induced[id_], result.non_induced[id_])
            for id_ in result.occurring()
        ]
        print_table(("id", "quad", "arcs", "induced", "non-induced"), "<<<>>", rows)
