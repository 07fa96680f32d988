"""`escape-viz triads`"""

import argparse
from pathlib import Path

from escape_core import TRIADS, triads
from escape_core.graph import filter_field
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.outputs import add_picture_option, check_outputs, write_outputs
from escape_viz.cli.printing import print_csv, print_json, print_table
from escape_viz.cli.running import add_running_options, running
from escape_viz.export.registry import ANALYSES
from escape_viz.export.results import Results

SUMMARY = "count the 16 triads of a directed graph"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a table")
    output.add_argument("--vertices", action="store_true", help="print 36 orbits a vertex, as CSV")
    output.add_argument("--arcs", action="store_true", help="print 32 orbits an arc, as CSV")
    parser.add_argument(
        "--non-induced", action="store_true", help="in JSON or CSV, count copies with further arcs"
    )
    add_picture_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pictures = [(ANALYSES["triads"], Path(path)) for path in args.picture]
    check_outputs(pictures, [args.file])
    graph = load_graph(args, assume_directed=True)
    with running(args) as options:
        result = triads(graph, **options)
    if args.json:
        counts = result.non_induced if args.non_induced else result.induced
        print_json({"triads": counts, **filter_field(graph.filter)})
    elif args.vertices:
        print_csv(result.vertices(not args.non_induced))
    elif args.arcs:
        print_csv(result.arcs(not args.non_induced))
    else:
        rows = [
            (i, t.name, result.induced[i], result.non_induced[i], str(t.mfinder))
            for i, t in TRIADS.items()
        ]
        print_table(("id", "triad", "induced", "non-induced", "mfinder"), "<<>>>", rows)
    write_outputs(Results(graph.name, graph, known_triads=result), pictures)
