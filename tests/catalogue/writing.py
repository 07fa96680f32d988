"""A short way to write patterns in tests."""

from escape_core import Clause, Pattern

KINDS = {"": "edge", ">": "arc", "!": "no edge", "!>": "no arc"}


def written(text, labels=()):
    """Clauses such as 01, 0>1, 0!1 and 0!>1, each with any condition after a colon; or 0:x=1."""
    clauses = []
    for word in text.split():
        about, _, condition = word.partition(":")
        at = tuple(int(digit) for digit in about if digit.isdigit())
        clauses.append(Clause(KINDS[about[1:-1]] if at[1:] else "vertex", at, condition))
    return Pattern.of(1 + max(max(clause.at) for clause in clauses), clauses, labels)
