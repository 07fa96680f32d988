"""Narrowing a search to the copies of one row."""

from collections.abc import Sequence

import numpy as np

from escape_core.counts.general.matching import Place
from escape_core.counts.general.query import Query
from escape_core.counts.splits.assignments import narrowed
from escape_core.counts.splits.grouping import Grouping
from escape_core.counts.splits.scheme import Key, Scheme
from escape_core.kernels.jit import Array


class Sieve:
    """Gives the `query` to search, and sifts what that finds.

    Masks can ask for values, so nothing is left to sift. Likeness is tested on each copy. If there
    are `roles`, the `held` vertices must play one of them in the row.
    """

    def __init__(
        self, query: Query, scheme: Scheme, key: Key, held: Place, roles: Sequence[Place]
    ) -> None:
        self._scheme, self._key, self._held, self._roles = scheme, key, held, roles
        self._grouping, self._form = Grouping(query, scheme), scheme.form_of(key)
        self._spread = self._grouping.spread(scheme.values.codes)
        self.query = query if scheme.alike else narrowed(query, scheme, self._spread, self._form)

    def sift(self, copies: Array) -> Array:
        """Those that are in the row, each in a map that has the row's values in their order."""
        if not self._scheme.alike:
            return copies
        rows, copies = self._grouping.turned(copies, self._spread)
        copies = copies[np.array([key == self._key for key in self._grouping.keys], bool)[rows]]
        if not self._roles:
            return copies
        found = [copies[:0]]
        for symmetry in self._scheme.symmetries_of(self._form):
            for role in self._roles:
                plays = (copies[:, symmetry[list(role)]] == self._held).all(axis=1)
                found.append(copies[plays][:, symmetry])
                copies = copies[~plays]
        return np.concatenate(found)
