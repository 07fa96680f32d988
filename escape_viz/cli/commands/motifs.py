"""`escape-viz motifs`"""

import argparse
from pathlib import Path
from typing import Any

from escape_core import InputError, Significance, significance
from escape_core.analysis.null_models import Null
from escape_core.analysis.significance_result import ScoreTable
from escape_core.analysis.statistics import DIRECTED_SAMPLES, SAMPLES
from escape_core.catalogue.lookup import as_pattern
from escape_viz.cli.inputs import add_input_arguments, load_collection, only_graph
from escape_viz.cli.outputs import add_picture_option, check_outputs, write_outputs
from escape_viz.cli.patterns import add_pattern_arguments, pattern_of
from escape_viz.cli.printing import print_json, print_table
from escape_viz.cli.running import (
    add_running_options,
    add_size_option,
    positive_int,
    running,
)
from escape_viz.cli.splits import add_split_arguments, split_choices
from escape_viz.export.registry import ANALYSES
from escape_viz.export.results import Results
from escape_viz.text.numbers import ratio

SUMMARY = "test each count, or one pattern's, against random graphs"
_NULL_HELP = (
    "what to hold fixed: degrees; degrees:COLUMN, for each value on the edges; groups:COLUMN, the "
    "degrees into each group; triads, the degrees and the triad census; or shuffle:COLUMN, the "
    "whole graph (default: a shuffle for a split, and otherwise degrees)"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With --directed, triads and quads are tested too, and come first. The picture of several "
        "graphs is their significance profile."
    )
    add_input_arguments(parser, many=True)
    text = "test a TU collection's graphs apart, not as one"
    parser.add_argument("--each", action="store_true", help=text)
    add_size_option(parser)
    add_pattern_arguments(parser, "--pattern")
    add_split_arguments(parser)
    parser.add_argument("--two-mode", action="store_true", help="test the 44 two-mode motifs")
    parser.add_argument("--sides", metavar="COLUMN", help="as for the two-mode command")
    group = parser.add_argument_group("the random graphs")
    group.add_argument("--null", metavar="NAME", help=_NULL_HELP)
    number: dict[str, Any] = {"metavar": "N", "help": "default: %(default)s"}
    text = f"default: {SAMPLES}, and {DIRECTED_SAMPLES} for directed patterns or a split"
    group.add_argument("--samples", type=positive_int, default=SAMPLES, metavar="N", help=text)
    group.add_argument("--seed", type=int, default=0, **number)
    group.add_argument("--swaps-per-edge", type=positive_int, default=10, **number)
    group.add_argument(
        "--bipartite",
        action=argparse.BooleanOptionalAction,
        help="whether rewiring keeps two sides apart (default: if the graph has them)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, of every pattern")
    add_picture_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pictures = [(ANALYSES["motifs"], Path(path)) for path in args.picture]
    check_outputs(pictures, filter(None, [*args.files, args.vertex_table]))
    tested = _tested(args)
    needs_arcs = args.null is not None and Null.parse(args.null, args.by).model.directed
    needs_arcs |= tested["pattern"].directed if "pattern" in tested else bool(args.directed)
    only = only_graph(args, assume_directed=needs_arcs)
    graphs = [only] if only else load_collection(args, assume_directed=needs_arcs).graphs
    keys = "null", "samples", "seed", "swaps_per_edge", "bipartite"
    ensemble = {key: vars(args)[key] for key in keys}
    with running(args) as options:
        results = [significance(g, args.size, **tested, **ensemble, **options) for g in graphs]

    if args.json and only:
        print_json(results[0].to_dict())
    elif args.json:
        print_json([{"name": result.name} | result.to_dict() for result in results])
    else:
        for place, table in enumerate(table for result in results for table in result.tables()):
            print(end="\n" if place else "")
            _print_scores(table)
        if tested.get("directed") is False and any(graph.arcs is not None for graph in graphs):
            print("\nAdd --directed to test the directed patterns.")
    if only:
        write_outputs(Results(only.name, only, significance=results[0]), pictures)
    else:
        write_outputs(Results(f"{len(results):,} graphs", None, significance=results), pictures)


def _tested(args: argparse.Namespace) -> dict[str, Any]:
    """Give the keywords that say what is counted. Options that would be ignored are refused."""
    split = split_choices(args)
    if args.pattern is not None:
        if args.two_mode or args.sides:
            raise InputError("Test either one --pattern or the --two-mode motifs, not both.")
        return {"pattern": pattern_of(args), **split}
    if split or args.induced is not None:
        flag = "by" if split else "induced" if args.induced else "non-induced"
        raise InputError(f"--{flag} is about one pattern; add --pattern PATTERN.")
    if args.two_mode or args.sides:
        return {"statistic": "two-mode", "sides": args.sides}
    return {"directed": bool(args.directed)}


def _print_scores(table: ScoreTable) -> None:
    test = table.test
    about = [f"{table.title}; a verdict needs {test.rule}", test.held_fixed, *table.cautions]
    print(*about, "", sep="\n")
    rows: list[tuple[object, ...]] = [
        (
            *test.describe(key),
            score.observed,
            ratio(score.mean),
            "undefined" if score.z is None else f"{score.z:+,.1f}",
            f"{score.p:.2g}",
            "undefined" if score.q is None else f"{score.q:.2g}",
            test.verdict(key),
        )
        for key, score in table.scores.items()
    ]
    header = [*_headings(test), f"{test.participle} mean", "z", "p", "q", "verdict"]
    if table.directed:  # many quads share the name of their shape
        rows = [(*row, as_pattern(str(row[0])).arrows) for row in rows]
        header.append("arcs")
    print_table(header, "<<>>>>><<"[: len(header)], rows)


def _headings(test: Significance) -> tuple[str, str, str]:
    """Name the columns of labels, of names and of counts."""
    if (pattern := test.pattern) is None:
        return "id", "pattern", "induced"
    parts = ",".join(test.observed.by.parts) if test.observed.by is not None else "copies"
    return parts, "name", "induced" if pattern.induced else "non-induced"
