"""Conditions of a pattern that are spelled differently and mean the same on a graph."""

import re
from contextlib import suppress

import numpy as np

from escape_core.catalogue.pattern import Pattern
from escape_core.errors import InputError
from escape_core.filters.masks import edge_mask, vertex_mask
from escape_core.graph import Graph


def spelled_alike(pattern: Pattern, graph: Graph) -> Pattern:
    """Give one spelling to conditions such as `dept=4` and `Dept=4.0`, so they are symmetric.

    Only the graph can settle this: in a column of text, 4 and 4.0 are different values.
    """
    earlier: dict[object, list[str]] = {}
    clauses = []
    for clause in pattern.clauses:
        mask = vertex_mask if clause.kind == "vertex" else edge_mask
        similar = earlier.setdefault((mask, _loosely(clause.condition)), [])
        condition = clause.condition
        with suppress(InputError):  # The count reports it, at its place.
            for other in similar if condition not in similar else ():
                if np.array_equal(mask(graph, other), mask(graph, condition)):
                    condition = other
                    break
        similar.append(condition)
        clauses.append(clause._replace(condition=condition))
    if tuple(clauses) == pattern.clauses:
        return pattern
    respelled = Pattern.of(pattern.size, clauses, pattern.labels)
    return respelled.as_induced() if pattern.induced else respelled


def _loosely(condition: str) -> tuple[str, ...]:
    """List a condition's words and signs, ignoring order, case and the spelling of numbers."""
    words = re.findall(r"[\w.+-]+|\S", condition.casefold())
    for place, word in enumerate(words):
        with suppress(ValueError):
            words[place] = repr(float(word))
    return tuple(sorted(words))
