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
from typing import NoReturn

from escape_viz.cli import commands
from escape_viz.cli.printing import guarded_streams

_OUT_OF_MEMORY = (
    "There is not enough memory; close other programs, use fewer --threads, or use a computer "
    "with more."
)
_SIGNS_OF_NO_MEMORY = ("can't start new thread", "failed to map segment", "std::bad_alloc")
_SERIES = (
    "a series is for census, compare, features (triads too, with --directed-patterns), count and "
    "serve, while --where takes one part"
)
_EXAMPLES = """examples:
  escape-viz serve friends.csv
  escape-viz census friends.csv
  escape-viz count genes.csv "a->b->c, a->c, c->d"
  escape-viz motifs scores.tsv --where "score>=700" --picture motifs.pdf
  escape-viz export scores.tsv --picture network wheels.pdf --colour wheel
  escape-viz features messages.csv --split-by time:week > weeks.csv

`escape-viz COMMAND --help` lists a command's options."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Exit with the cause alone, which ten lines of usage would hide."""
        self.exit(2, f"{self.prog}: error: {message}\nSee `{self.prog} --help`.\n")


class _Version(argparse.Action):
    """Print the version. It is looked up only now, since that reads the packages' metadata."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(parser.prog, version("escape-viz"))
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="escape-viz",
        description="Count and see every pattern on up to six vertices.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for _, name, _ in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{name}")
        description = f"{command.SUMMARY[0].upper()}{command.SUMMARY[1:]}."
        subparser = subparsers.add_parser(
            name.replace("_", "-"), help=command.SUMMARY, description=description
        )
        subparser.set_defaults(run=command.run, refuse=subparser.error)
        command.add_arguments(subparser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # Under a read-only home it takes a temporary cache folder, which needs no warning.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        with guarded_streams():
            args = _arguments(sys.argv[1:] if argv is None else argv)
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


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = build_parser()
    if not argv:
        parser.exit(2, parser.format_help())
    args, unknown = parser.parse_known_args(argv)
    if unknown:  # argparse would point to the list of commands, not to this one's options
        hint = f"; {_SERIES}" if any(word.startswith("--split") for word in unknown) else ""
        args.refuse(f"unrecognized arguments: {' '.join(unknown)}{hint}")
    return args


def _explanation(error: BaseException) -> str | None:
    """Explain an error in a sentence for the user. Return None if it is a bug."""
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
