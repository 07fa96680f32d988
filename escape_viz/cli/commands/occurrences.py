"""`escape-viz occurrences`"""

import argparse
import math
import sys

from escape_core import InputError
from escape_core.counts.general.counting import find_row
from escape_core.search.copies import Search
from escape_core.search.occurrences import held_vertices
from escape_core.support.plurals import counted
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.patterns import add_pattern_arguments, pattern_of, read_back
from escape_viz.cli.printing import print_labels
from escape_viz.cli.running import positive_int, whole_number
from escape_viz.cli.splits import add_split_arguments, split_choices

SUMMARY = "list every copy of any pattern, or a uniform sample, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The columns are the pattern's vertices: as written, or v0, v1 and so on for a name. Rows "
        "come as they are found."
    )
    add_input_arguments(parser)
    add_pattern_arguments(parser)
    held = parser.add_mutually_exclusive_group()
    held.add_argument("--vertex", metavar="LABEL", help="only the copies that hold this vertex")
    held.add_argument("--edge", nargs=2, metavar="LABEL", help="only those that hold this edge")
    text = "in this role: a vertex of the pattern or an edge's two ends, by name or number from 0"
    parser.add_argument("--at", nargs="+", metavar="NAME", help=text)
    text = "draw K different copies, uniformly among all"
    parser.add_argument("--sample", type=positive_int, metavar="K", help=text)
    parser.add_argument("--seed", type=whole_number, metavar="N", help="of the sample (default: 0)")
    add_split_arguments(parser, "the row whose copies to list")


def run(args: argparse.Namespace) -> None:
    pattern, split = pattern_of(args), split_choices(args)
    if split and args.row is None:
        raise InputError("Choose one of the rows that `count --by` shows, with --row.")
    if args.seed is not None and args.sample is None:
        raise InputError("--seed is for a sample; add --sample K.")
    at = args.at and [int(v) if v.isdecimal() and v not in pattern.labels else v for v in args.at]
    graph = load_graph(args, assume_directed=pattern.directed)
    held = held_vertices(graph, args.vertex, args.edge)
    row = find_row(graph, pattern, args.row, **split) if split else None
    search = Search(graph, row or pattern, held, at, args.seed or 0)
    read_back(pattern)
    if args.sample is None:
        print_labels(pattern.labels, graph.labels, search.batches())
        return
    drawn = search.sample(args.sample, math.inf)
    print_labels(pattern.labels, graph.labels, [drawn])
    if len(drawn) < args.sample:
        print(f"That is all: {counted(len(drawn), 'copy')}.", file=sys.stderr)
