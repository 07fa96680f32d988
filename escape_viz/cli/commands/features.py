"""`escape-viz features`"""

import argparse
import sys

from escape_core.analysis.features import features
from escape_viz.cli.inputs import add_input_arguments, load_collection
from escape_viz.cli.running import Subparsers, add_running_options, add_size_option, running


def register(subparsers: Subparsers) -> None:
    about = "print a row of counts for each graph, as CSV"
    parser = subparsers.add_parser("features", help=about, description=about)
    add_input_arguments(parser, many=True)
    add_size_option(parser)
    parser.add_argument("--non-induced", action="store_true", help="count copies with more edges")
    parser.add_argument(
        "--connected", action="store_const", const=True, help="leave out disconnected patterns"
    )
    add_running_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from escape_core.io.writers import write_csv

    collection = load_collection(args)
    choices = {"induced": not args.non_induced, "connected": args.connected, "classes": True}
    with running(args) as options:
        frame = features(collection, args.size, **choices, **options)
    write_csv(frame, sys.stdout)
