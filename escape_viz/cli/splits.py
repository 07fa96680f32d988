"""The options that split a count, and that choose one of its rows."""

import argparse
from typing import Any

from escape_core import InputError


def add_split_arguments(parser: argparse.ArgumentParser, row_help: str = "") -> None:
    """Add `--by` and its companions, with `--row` if there is a help text for it."""
    group = parser.add_argument_group("splitting the copies by their values")
    text = 'a column of the vertices or of the edges, or a condition such as "rating<0"'
    group.add_argument("--by", metavar="COLUMN", help=text)
    text = "only by which vertices, or edges, share a value"
    group.add_argument("--alike", action="store_true", help=text)
    for sign in ("positive", "negative"):
        text = f"a value that means a {sign} edge, if it is not recognised; repeat it for others"
        group.add_argument(f"--{sign}", action="append", metavar="VALUE", help=text)
    if row_help:
        text = f"{row_help}: by its values or its name, such as 1,2,1 or AAB or gatekeeper"
        group.add_argument("--row", metavar="ROW", help=text)


def split_choices(args: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `count`. Options that would be ignored are refused."""
    given = [flag for flag in ("alike", "positive", "negative", "row") if vars(args).get(flag)]
    if args.by is None:
        if given:
            raise InputError(f"--{given[0]} is for a split; add --by COLUMN.")
        return {}
    positive, negative = args.positive or (), args.negative or ()
    if both := sorted(set(positive) & set(negative)):
        raise InputError(f"{both[0]!r} cannot be both --positive and --negative.")
    signs = dict.fromkeys(positive, "+") | dict.fromkeys(negative, "-")
    return {"by": args.by, "alike": args.alike, "signs": signs or None}
