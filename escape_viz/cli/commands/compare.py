"""`escape-viz compare`"""

import argparse
import sys
from pathlib import Path

from escape_core import Collection, Comparison, Graph, InputError, compare
from escape_core.analysis.compare import DISTANCES
from escape_core.graph import filter_field
from escape_viz.cli.inputs import add_input_arguments, load_collection
from escape_viz.cli.outputs import (
    add_picture_option,
    check_outputs,
    named_pictures,
    write_outputs,
)
from escape_viz.cli.parts import where_of
from escape_viz.cli.printing import print_csv, print_json, print_table
from escape_viz.cli.running import (
    add_directed_patterns_option,
    add_running_options,
    add_size_option,
    positive_int,
    running,
    suggest_directed_patterns,
)
from escape_viz.export.charts import COMPARISON_CHARTS
from escape_viz.export.registry import ANALYSES
from escape_viz.export.results import Results

SUMMARY = "find which graphs are alike"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "A FILE may also be a census saved as JSON."
    add_input_arguments(parser, many=True)
    add_size_option(parser)
    titles = "; ".join(f"{key}: {title}" for key, title in DISTANCES.items())
    parser.add_argument("--distance", choices=DISTANCES, default="rgf", help=titles)
    parser.add_argument(
        "--published",
        action="store_true",
        help="add the 21 networks of the ESCAPE paper and its preprints, as for any single graph",
    )
    parser.add_argument("-k", type=positive_int, default=3, metavar="N", help="neighbours listed")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print the distances and map as JSON")
    output.add_argument("--csv", action="store_true", help="print the distances as CSV")
    add_picture_option(parser, COMPARISON_CHARTS)
    add_directed_patterns_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    pictures = named_pictures(args, {key: ANALYSES[key] for key in COMPARISON_CHARTS})
    check_outputs(pictures, args.files)
    collection = load_collection(args, censuses=True, assume_directed=args.directed_patterns)
    alone = len(collection.graphs) == 1
    if alone and args.distance != "rgf":
        raise InputError("GCD needs at least two graphs.")
    if alone and args.directed_patterns:
        raise InputError("Comparing by directed patterns needs at least two graphs.")
    choices = {
        "directed": args.directed_patterns,
        "distance": args.distance,
        "published": args.published or alone,
    }
    with running(args) as options:
        result = compare(collection, args.size, **choices, **options)
    for index, member in enumerate(result.members):
        if result.says_nothing_of(index):
            note = "has no connected pattern, so its distances say nothing about it."
            print(member.name, note, file=sys.stderr)
    if args.json:
        print_json(result.to_dict() | filter_field(where_of(args) or ""))
    elif args.csv:
        print_csv(result.to_frame())
    else:
        _print_neighbours(result, args.k)
    suggest_directed_patterns(args)
    write_outputs(_to_draw(args, collection, result), pictures)


def _to_draw(args: argparse.Namespace, collection: Collection, result: Comparison) -> Results:
    """Name what is drawn: a series or a collection after its file, others after the first."""
    if len(args.files) > 1 or len(collection) == 1:
        graph = collection[0] if isinstance(collection[0], Graph) else None
        return Results(result.names[0], graph, comparison=result)
    name = "standard input" if args.files == ["-"] else Path(args.files[0]).absolute().name
    if where := where_of(args):
        name += f" ({where})"
    return Results(name, None, comparison=result, series=args.split_by is not None)


def _print_neighbours(result: Comparison, k: int) -> None:
    print(f"By {DISTANCES[result.distance]}:\n")
    rows = [
        ("" if rank else member.name, name, f"{distance:.2f}")
        for index, member in enumerate(result.members)
        if not member.published
        for rank, (name, distance) in enumerate(result.nearest(index, k))
    ]
    print_table(("graph", "is most like", "distance"), "<<>", rows)
    if result.odd_one_out:
        print(f"\nOdd one out: {result.odd_one_out}")
