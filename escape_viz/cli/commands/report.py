"""`escape-viz report`: one HTML file that opens with no server and no internet."""

import argparse
from pathlib import Path

from escape_viz.cli.inputs import add_input_arguments
from escape_viz.cli.outputs import write_all
from escape_viz.cli.running import Subparsers, add_running_options, add_size_option
from escape_viz.export.registry import REPORT


def register(subparsers: Subparsers) -> None:
    summary = "write a report that opens offline"
    description = f"{summary.capitalize()}. FILE may also be a census saved as JSON."
    parser = subparsers.add_parser("report", help=summary, description=description)
    add_input_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="default: NAME-report.html, here"
    )
    add_size_option(parser)
    add_running_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    name = "graph" if args.file == "-" else Path(args.file).absolute().stem
    write_all(args, [(REPORT, args.output or Path(f"{name}-report.html"))])
