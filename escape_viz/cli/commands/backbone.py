"""`escape-viz backbone`"""

import argparse
import sys

from escape_core import backbone, orbits
from escape_core.layouts.backbone import DEFAULT_KEEP
from escape_viz.cli.inputs import add_input_arguments, load_graph
from escape_viz.cli.printing import print_csv
from escape_viz.cli.running import add_running_options, number_type, running

SUMMARY = "list the edges that lie deepest inside groups, as CSV"
_share = number_type("a number from 0 to 1", float, lambda text: 0 <= float(text) <= 1)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Ties are kept too, and so are the best edges that hold the graph together."
    add_input_arguments(parser)
    parser.add_argument(
        "--keep",
        type=_share,
        default=DEFAULT_KEEP,
        metavar="SHARE",
        help="of the edges, from 0 to 1 (default: %(default)s)",
    )
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    graph = load_graph(args)
    with running(args) as options:
        counts = orbits(graph, **options)
        found = backbone(counts, args.keep, threads=args.threads, progress=options["progress"])
    print_csv(found.to_frame())
    print(f"Kept {len(found):,} of {graph.n_edges:,} edges.", file=sys.stderr)
