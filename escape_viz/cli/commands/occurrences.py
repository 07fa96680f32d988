"""`escape-viz occurrences`"""

import argparse

from escape_core.counts.general.query import countable
from escape_core.search.copies import Search
from escape_core.search.occurrences import held_vertices
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_labels

SUMMARY = "list every induced copy of a pattern, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Column vi plays the pattern's vertex i. Rows come as they are found."
    add_input_arguments(parser)
    text = "a connected pattern, triad or quad, by id or name: 5-18, wheel, 030T, bi-fan..."
    parser.add_argument("pattern", metavar="PATTERN", help=text)
    held = parser.add_mutually_exclusive_group()
    held.add_argument("--vertex", metavar="LABEL", help="only the copies that hold this vertex")
    held.add_argument("--edge", nargs=2, metavar="LABEL", help="only those that hold this edge")
    text = "in this role: a vertex of the pattern, or the two ends of one of its edges"
    parser.add_argument("--at", type=int, nargs="+", metavar="N", help=text)


def run(args: argparse.Namespace) -> None:
    pattern = countable(args.pattern)
    graph = load_graph(args, assume_directed=pattern.directed)
    search = Search(graph, pattern, held_vertices(graph, args.vertex, args.edge), args.at)
    print_labels(list(pattern.labels), graph.labels, search.batches())
