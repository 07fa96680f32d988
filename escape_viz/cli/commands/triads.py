"""`escape-viz triads`"""

import argparse
import json
import sys
from pathlib import Path

from escape_core.catalogue.triads import TRIADS
from escape_core.counts.triads import triads
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.outputs import add_picture_option, check_outputs, write_pictures
from escape_viz.cli.running import Subparsers, progress_bar
from escape_viz.cli.table import print_table
from escape_viz.export.registry import ANALYSES, Subject


def register(subparsers: Subparsers) -> None:
    about = "count the 16 triads of a directed graph"
    parser = subparsers.add_parser("triads", help=about, description=about)
    add_input_arguments(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a table")
    output.add_argument("--vertices", action="store_true", help="print 36 orbits a vertex, as CSV")
    parser.add_argument(
        "--non-induced", action="store_true", help="in JSON or CSV, count copies with further arcs"
    )
    add_picture_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    pictures = [(ANALYSES["triads"], Path(path)) for path in args.picture]
    check_outputs(pictures, [args.file])
    graph = load_graph(args, assume_directed=True)
    with progress_bar() as progress:
        result = triads(graph, progress=progress)
    if args.json:
        print(json.dumps({"triads": result.non_induced if args.non_induced else result.induced}))
    elif args.vertices:
        from escape_core.io.writers import write_csv

        write_csv(result.vertices(not args.non_induced), sys.stdout)
    else:
        rows = [(i, t.name, result.induced[i], result.non_induced[i]) for i, t in TRIADS.items()]
        print_table(("id", "triad", "induced", "non-induced"), "<<>>", rows)
    write_pictures(Subject(graph.name, graph, known_triads=result), pictures)
