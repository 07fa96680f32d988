"""`escape-viz serve`: the dashboard."""

import argparse
import gc
import sys
import webbrowser
from pathlib import Path

from escape_core import InputError
from escape_viz.cli.parts import add_part_arguments, where_of
from escape_viz.cli.running import add_running_options, number_type, workers
from escape_viz.precompile import help_first_census

SUMMARY = "open the dashboard in a browser"
_port = number_type("a port number", int, lambda text: text.isdecimal() and int(text) < 65536)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="graphs to open on")
    parser.add_argument(
        "--port", type=_port, default=5006, help="0 picks a free one (default: %(default)s)"
    )
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        help="0.0.0.0 lets in anyone who can reach this machine (default: this machine only)",
    )
    parser.add_argument(
        "--allow-origin",
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="a further name under which visitors reach the server, such as a proxy's",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_part_arguments(parser, splits=True, labels=False)
    add_running_options(parser)


def run(args: argparse.Namespace) -> None:
    tables = () if args.vertex_table is None else (Path(args.vertex_table),)
    condition, split = where_of(args) or "", args.split_by or ""
    if (tables or condition or split) and not args.files:
        raise InputError("--where, --split-by and --vertex-table need a FILE to apply to.")
    for file in (*args.files, *tables):
        if not file.exists():
            raise InputError(f"There is no file {file}.")
    help_first_census(args.threads)
    from escape_viz.app.filtering import Filter
    from escape_viz.app.jobs import stop_all_jobs
    from escape_viz.app.server import listen

    chosen = Filter(condition=condition, split=split) if condition or split else None
    with workers(args) as running:
        options = {**running, "tables": tables, "filter": chosen}
        server, url = listen(
            args.files, address=args.address, port=args.port, origins=args.allow_origin, **options
        )
        print(f"The dashboard is at {url} (Ctrl+C stops it)", file=sys.stderr, flush=True)
        if not args.no_browser:
            server.io_loop.run_in_executor(None, webbrowser.open, url)
        gc.freeze()  # The collection after each visitor need not search all that was imported.
        server.run_until_shutdown()
        stop_all_jobs()
