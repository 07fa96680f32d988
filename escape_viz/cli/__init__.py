"""The `escape-viz` command. Results go to standard output, everything else to standard error.

The library is imported inside `main`, so that a failure while it loads is explained too.
"""

import argparse
import errno
import importlib
import logging
import pkgutil
import sys
from collections.abc import Sequence

from escape_viz.cli import commands
from escape_viz.cli.printing import guarded_streams

_OUT_OF_MEMORY = (
    "There is not enough memory; close other programs, use fewer --threads, or use a computer "
    "with more."
)
_SIGNS_OF_NO_MEMORY = ("can't start new thread", "failed to map segment", "std::bad_alloc")


class _Version(argparse.Action):
    """Looked up only when asked for, since that reads the installed packages' metadata."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(parser.prog, version("escape-viz"))
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="escape-viz", description="Count and see every pattern on up to five vertices."
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for _, name, _ in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{name}")
        description = f"{command.SUMMARY[0].upper()}{command.SUMMARY[1:]}."
        subparser = subparsers.add_parser(name, help=command.SUMMARY, description=description)
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # Under a read-only home it takes a temporary cache folder, which needs no warning.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        with guarded_streams():
            args = build_parser().parse_args(argv)
            args.run(args)
    except BrokenPipeError:  # as in `| head`
        return 141
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if (sentence := _explanation(error)) is None:
            raise
    else:
        return 0
    # Only here is the traceback gone, and with it the memory that the command held.
    print(f"escape-viz: {sentence}", file=sys.stderr)
    return 1


def _explanation(error: BaseException) -> str | None:
    """A sentence for the user, unless the error is a bug."""
    errors = sys.modules.get("escape_core.errors")
    if errors and isinstance(error, errors.EscapeError):
        return str(error)
    cause: BaseException | None = error
    while cause is not None:
        if (
            isinstance(cause, MemoryError)
            or getattr(cause, "errno", None) == errno.ENOMEM
            or any(sign in str(cause) for sign in _SIGNS_OF_NO_MEMORY)
        ):
            return _OUT_OF_MEMORY
        cause = cause.__cause__ or cause.__context__
    return str(error) if isinstance(error, OSError) else None
