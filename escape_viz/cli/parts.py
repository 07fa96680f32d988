"""The options that choose the part of a graph to count."""

import argparse
import re
import sys
from dataclasses import replace

from escape_core import Graph, InputError, filter_graph, join_vertex_table, split_graph
from escape_core.filters.thresholds import suggest_threshold
from escape_core.graph import filter_note
from escape_core.support.conditions import all_of, parse
from escape_core.support.plurals import counted


def add_part_arguments(parser: argparse.ArgumentParser, splits: bool, labels: bool = True) -> None:
    group = parser.add_argument_group("the part to count (quote a condition, for the shell)")
    group.add_argument(
        "--where",
        action="append",
        metavar="CONDITION",
        help='keep what passes, such as "weight>=5" or "time<2004-07 and count()>=3"',
    )
    group.add_argument("--vertex-table", metavar="FILE", help="join a table of vertex attributes")
    if labels:
        text = "name the vertices by this column of that table"
        group.add_argument("--labels", metavar="COLUMN", help=text)
    if splits:
        group.add_argument(
            "--split-by",
            metavar="COLUMN[:PERIOD]",
            help="make a series: by a column's values (its name, or its number from 1), by its "
            'day, week, month or year in UTC, or at thresholds such as "weight>=1,5,10"',
        )


def where_of(args: argparse.Namespace) -> str | None:
    """Join every `--where` into one condition."""
    for text in args.where or ():
        if re.fullmatch(r"[\w.]+", text):  # all that the shell leaves of score>=700
            raise InputError(
                f'--where needs a comparison, in quotes as in "{text}>=5": without them, the shell '
                "takes > or < as naming a file."
            )
        parse(text)
    return all_of(*args.where) if args.where else None


def chosen_part(args: argparse.Namespace, graph: Graph) -> Graph:
    graph, where = _joined(args, graph), where_of(args)
    return graph if where is None else filter_graph(graph, where)


def split_parts(args: argparse.Namespace, graph: Graph, among_others: bool) -> list[Graph]:
    """Split a graph, and say how in one line."""
    where = where_of(args)
    parts = split_graph(_joined(args, graph), args.split_by, where=where)
    notes = [note for note in parts[0].notes if all(note in part.notes for part in parts)]
    outcome = f"split by {args.split_by} into {counted(len(parts), 'part')}"
    told = filter(None, [*notes, filter_note(where or ""), outcome])
    print(f"{graph.name}: {'; '.join(told)}", file=sys.stderr)
    return [replace(p, name=f"{graph.name}, {p.name}") for p in parts] if among_others else parts


def print_suggestion(graphs: list[Graph]) -> None:
    """Suggest a threshold for a nearly complete graph. Only the first graph gets one."""
    for graph in graphs[:1]:
        if cut := suggest_threshold(graph):
            print(
                f'{graph.name}: nearly every pair is joined, so try a threshold: --where "{cut}" '
                f"keeps {cut.edges:,} of {counted(graph.n_edges, 'edge')}",
                file=sys.stderr,
            )


def refuse_part_of_census(args: argparse.Namespace, file: str) -> None:
    for option in ("where", "split_by", "vertex_table", "labels"):
        if getattr(args, option, None) is not None:
            flag = option.replace("_", "-")
            raise InputError(f"{file} is a saved census, which holds no graph for --{flag}.")


def _joined(args: argparse.Namespace, graph: Graph) -> Graph:
    if args.vertex_table is not None:
        return join_vertex_table(graph, args.vertex_table, labels=args.labels)
    if args.labels is not None:
        raise InputError("--labels names a column of the --vertex-table, and there is none.")
    return graph
