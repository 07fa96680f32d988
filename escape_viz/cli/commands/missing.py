"""`escape-viz missing`"""

import argparse
import sys

from escape_core import missing_edges
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_json, print_table
from escape_viz.cli.running import positive_int, progress_bar

SUMMARY = "list the missing edges that would complete the most cliques"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument("-k", type=positive_int, default=20, metavar="N", help="default: 20")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")


def run(args: argparse.Namespace) -> None:
    graph = load_graph(args)
    with progress_bar() as progress:
        frame = missing_edges(graph, args.k, progress=progress).to_frame()
    if args.json:
        print_json(frame.to_dict("records"))
    elif frame.empty:
        print(f"No missing edge of {graph.name} would complete a 4-clique.", file=sys.stderr)
    else:
        header = ("source", "target", "5-cliques", "4-cliques", "common neighbours")
        print_table(header, "<<>>>", frame.itertuples(index=False))
