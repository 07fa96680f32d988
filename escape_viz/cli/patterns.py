"""What the commands that take any pattern share."""

import argparse
import sys

from escape_core import Pattern
from escape_core.counts.general.query import countable
from escape_core.counts.pattern_columns import by_title, pattern_in

PATTERN_HELP = (
    "written in single quotes, as in 'a->b->c, a!>c' or 'a[age>30]-b-c-a'; or an id or a name, "
    "such as 5-18, 030T, wheel, 6-cycle or K3,3"
)


def add_pattern_arguments(parser: argparse.ArgumentParser, name: str = "pattern") -> None:
    parser.add_argument(name, metavar="PATTERN", help=PATTERN_HELP)
    kind = parser.add_mutually_exclusive_group()
    for flag, induced, text in (
        ("--induced", True, "forbid the pairs that it does not mention (default for a name)"),
        ("--non-induced", False, "leave those pairs free (default for a written pattern)"),
    ):
        kind.add_argument(flag, dest="induced", action="store_const", const=induced, help=text)


def pattern_of(args: argparse.Namespace) -> Pattern:
    """Read the pattern. Call this first, so that a mistake does not wait for a large file."""
    return countable(args.pattern, args.induced)


def add_pattern_option(parser: argparse.ArgumentParser, what: str) -> None:
    text = f"add {what} of any pattern, {PATTERN_HELP}; end it with ', induced' to make it so"
    parser.add_argument("--pattern", action="append", default=[], metavar="PATTERN", help=text)


def patterns_of(args: argparse.Namespace, induced: bool) -> dict[str, Pattern]:
    """Read every `--pattern`, and say what each asks for."""
    patterns = {title: pattern_in(p) for title, p in by_title(args.pattern, induced).items()}
    for pattern in patterns.values():
        read_back(pattern)
    return patterns


def read_back(pattern: Pattern) -> None:
    """Say what was asked for, beside output that has no room for it."""
    kind = "induced" if pattern.induced else "non-induced"
    print(f"{pattern.name}, {kind}: {pattern.words}", file=sys.stderr)
