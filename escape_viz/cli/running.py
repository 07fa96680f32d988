"""Options and progress bar of the commands that count."""

import argparse
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from math import inf
from typing import Any

from tqdm import tqdm

from escape_core import InputError, Progress
from escape_core.errors import LongCountWarning
from escape_core.execution.cluster import connect
from escape_core.execution.progress import ProgressCallback


def number_type(
    wanted: str, read: Callable[[str], Any], fits: Callable[[str], bool] = bool
) -> Callable[[str], Any]:
    """Make an option's `type`. Text that `fits` is `read`; any other is not what is `wanted`."""

    def parse(text: str) -> Any:
        with suppress(ValueError):
            if fits(text):
                return read(text)
        raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")

    return parse


whole_number = number_type("a whole number", int, str.isdecimal)
positive_int = number_type("a whole number above 0", int, lambda t: t.isdecimal() and int(t) > 0)
positive_seconds = number_type("a number of seconds above 0", float, lambda t: 0 < float(t) < inf)


def add_size_option(parser: argparse.ArgumentParser, default: int = 5) -> None:
    parser.add_argument(
        "--size",
        type=int,
        choices=(3, 4, 5, 6),
        default=default,
        help="vertices in the largest pattern (default: %(default)s)",
    )


def add_estimate_options(parser: argparse.ArgumentParser, gives: str, seconds: float) -> None:
    group = parser.add_argument_group("where an exact count is too slow")
    group.add_argument("--estimate", action="store_true", help=f"draw at random, for {gives}")
    text = f"the time for each estimate (default: {seconds:g})"
    group.add_argument("--seconds", type=positive_seconds, metavar="S", help=text)
    group.add_argument("--seed", type=whole_number, metavar="N", help="of the draws (default: 0)")


def drawing_options(args: argparse.Namespace) -> dict[str, Any]:
    """The `seconds` and `seed` keywords that were given. They are refused without `--estimate`."""
    drawing = {key: value for key in ("seconds", "seed") if (value := vars(args)[key]) is not None}
    if drawing and not args.estimate:
        raise InputError(f"--{next(iter(drawing))} is for an estimate; add --estimate.")
    return drawing


def add_directed_patterns_option(parser: argparse.ArgumentParser) -> None:
    text = "read pairs as arcs, and use the triads and quads instead"
    parser.add_argument("--directed-patterns", action="store_true", help=text)


def suggest_directed_patterns(args: argparse.Namespace) -> None:
    """Point to the other flag if only `--directed` is given, which is enough for `motifs`."""
    if args.directed and not args.directed_patterns:
        print("Add --directed-patterns to count the triads and quads.", file=sys.stderr)


def add_running_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=positive_int, metavar="N", help="default: every core")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="count on this Dask cluster")


@contextmanager
def progress_bar() -> Iterator[ProgressCallback]:
    """A bar on standard error, shown on a terminal once the work has taken half a second."""
    layout = "{percentage:3.0f}% |{bar:24}| {desc}"
    with tqdm(total=1, bar_format=layout, delay=0.5, miniters=0, leave=False, disable=None) as bar:

        def show(progress: Progress) -> None:
            seconds = round(progress.seconds_left or 0)
            left = f", about {seconds} s left" if seconds else ""
            bar.set_description_str(progress.stage + left, refresh=False)
            bar.update(progress.fraction - bar.n)

        yield show


@contextmanager
def _long_counts_announced() -> Iterator[None]:
    """Show a `LongCountWarning` as a plain line, above any progress bar."""
    as_usual = warnings.showwarning

    def show(message: Warning | str, *details: Any, **named: Any) -> None:
        if isinstance(message, LongCountWarning):
            tqdm.write(str(message), file=sys.stderr)
        else:
            as_usual(message, *details, **named)

    with warnings.catch_warnings():
        warnings.simplefilter("always", LongCountWarning)
        warnings.showwarning = show
        yield


@contextmanager
def workers(args: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The `threads` and `client` keywords that the command's options ask for."""
    cluster = connect(args.scheduler) if args.scheduler else nullcontext()
    with cluster as client, _long_counts_announced():
        yield {"threads": args.threads, "client": client}


@contextmanager
def running(args: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """Give the keywords of `workers`, and a `progress` that draws a bar."""
    with workers(args) as options, progress_bar() as progress:
        yield options | {"progress": progress}
