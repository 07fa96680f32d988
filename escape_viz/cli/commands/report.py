"""`escape-viz report`: one HTML file that opens with no server and no internet."""

import argparse
from pathlib import Path

from escape_viz.cli.inputs import add_input_arguments
from escape_viz.cli.outputs import export_file
from escape_viz.cli.running import add_running_options, add_size_option
from escape_viz.export.registry import REPORT

SUMMARY = "write a report that opens offline"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "FILE may also be a census saved as JSON."
    add_input_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="default: NAME-report.html, here"
    )
    add_size_option(parser)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    name = "graph" if args.file == "-" else Path(args.file).absolute().stem
    export_file(args, [(REPORT, args.output or Path(f"{name}-report.html"))])
