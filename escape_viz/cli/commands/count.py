"""`escape-viz count`"""

import argparse
from typing import Any

from escape_core import Count, InputError, count
from escape_core.analysis.collection import distinct
from escape_core.counts.pattern_batch import count_each
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.patterns import add_pattern_arguments, pattern_of, read_back
from escape_viz.cli.printing import print_csv_each, print_json_each, print_notes
from escape_viz.cli.running import (
    add_estimate_options,
    add_running_options,
    drawing_options,
    running,
)
from escape_viz.cli.splits import add_split_arguments, split_choices

SUMMARY = "count the copies of any pattern on up to 8 vertices"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Each copy counts once. A role's column is named by its first vertex or edge."
    add_input_arguments(parser, many=True, each=True)
    add_pattern_arguments(parser)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON instead of a sentence")
    output.add_argument("--vertices", action="store_true", help="print each vertex's roles, as CSV")
    output.add_argument("--edges", action="store_true", help="print each edge's roles, as CSV")
    add_split_arguments(parser, "with --vertices, one row alone")
    add_estimate_options(parser, "an unbiased figure and a 95%% interval", 2)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pattern, choices = pattern_of(args), _choices(args)
    only = only_graph(args, assume_directed=pattern.directed)
    graphs = [only] if only else load_collection(args, assume_directed=pattern.directed).graphs
    with running(args) as options:
        if args.estimate or args.by is not None:
            results = [count(graph, pattern, **choices, **options) for graph in graphs]
        else:
            results = count_each(graphs, pattern, args.vertices, args.edges, **options)
    if args.vertices or args.edges:
        read_back(pattern)
        print_notes(note for result in results if result.by for note in result.by.notes)
        _print_roles(results, args, several=only is None)
    elif not args.json:
        for result in results:
            print(f"{pattern.name} in {result.graph.name}: {result.headline}")
            if result.by:
                print(f"\n{result.by}\n")
        print(pattern.words)
    else:
        print_json_each(results, None if only else [result.graph.name for result in results])


def _choices(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `count`. Options that would be ignored are refused."""
    drawing = drawing_options(args)
    if args.estimate and (args.vertices or args.edges):
        raise InputError("An estimate has no counts by vertex or edge; leave out --estimate.")
    split = split_choices(args)
    if split and args.edges:
        raise InputError("A split has counts by vertex only; write a row's values in the pattern.")
    if args.row is not None and not args.vertices:
        raise InputError("--row is for --vertices; to list a row's copies, use occurrences.")
    roles = {"vertices": args.vertices and args.row is None, "edges": args.edges}
    return {**roles, "estimate": args.estimate, **drawing, **split}


def _print_roles(results: list[Count], args: argparse.Namespace, several: bool) -> None:
    def table_of(result: Count) -> Any:
        if result.by is None:
            return result.edges() if args.edges else result.vertices()
        return (result.by if args.row is None else result.by[args.row]).vertices()

    tables = list(map(table_of, results))
    if several:  # a row that one graph lacks has no copies there
        columns = list(dict.fromkeys(column for table in tables for column in table))
        tables = [table.reindex(columns=columns, fill_value=0) for table in tables]
    print_csv_each(tables, distinct(result.graph.name for result in results) if several else None)
