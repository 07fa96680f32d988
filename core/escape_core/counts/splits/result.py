"""A count split by values, and its rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from escape_core.catalogue.drawing import INK, Html, graph_svg, html_table
from escape_core.catalogue.pattern import Pattern
from escape_core.counts.frames import vertex_index
from escape_core.counts.splits.names import is_cycle
from escape_core.counts.splits.scheme import Key, Scheme
from escape_core.counts.splits.signs import sign_note
from escape_core.counts.splits.splitter import RoleColumns, Splitter
from escape_core.errors import InputError
from escape_core.filters.columns import listed
from escape_core.filters.values import Value, value_text
from escape_core.io.text import quoted
from escape_core.kernels.jit import Array
from escape_core.support.plurals import counted

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 40
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6a3d9a", INK)
_RED, _GREY = "#d62728", "#a6adb4"


@dataclass(frozen=True, eq=False, repr=False)
class Row:
    """The copies of a pattern that have the same values, up to its symmetries.

    `occurrences` takes a row in place of a pattern.
    """

    split: Split
    values: Key
    """One for each of `split.parts`: None where it is missing, or a letter if split by likeness."""
    count: int

    @property
    def interval(self) -> tuple[int, int]:
        """The ends of an estimate's 95% interval. An exact count is its own."""
        interval_of = self.split.interval_of
        return interval_of(self.values) if interval_of else (self.count, self.count)

    @property
    def name(self) -> str:
        """What its field calls it, such as "incoherent type 1" or "gatekeeper"; or nothing."""
        return self.split.scheme.name_of(self.values).name

    @property
    def kind(self) -> str:
        """The same without a type's number."""
        return self.split.scheme.name_of(self.values).kind

    @property
    def label(self) -> str:
        """Its values as text, such as "1,2,1" or "AAB", by which its split can find it."""
        return ("" if self.split.alike else ",").join(map(value_text, self.values))

    @property
    def pattern(self) -> Pattern:
        """The pattern with the values as conditions. Likeness and "mixed" cannot be written."""
        return self.split.scheme.pattern_of(self.values)

    @property
    def colours(self) -> list[str]:
        """One for each value. A positive sign has none, and so is drawn like any edge."""
        scheme = self.split.scheme
        if scheme.signs:
            return [{1: "", -1: _RED, 0: _GREY}[scheme.signs.get(v, 0)] for v in self.values]
        pairs = zip(self.values, scheme.codes_of(self.values), strict=True)
        return [_GREY if v is None else _COLOURS[code % len(_COLOURS)] for v, code in pairs]

    def svg(self, *, size: int = 48) -> Html:
        """Its drawing, with a colour for each value. Among signs, the negative edges are red."""
        scheme, pattern = self.split.scheme, self.split.scheme.pattern
        colours = dict(zip((part.at for part in scheme.parts), self.colours, strict=True))
        clauses = dict.fromkeys(
            [*(c._replace(condition="") for c in pattern.clauses), *scheme.parts]
        )
        return graph_svg(pattern.positions, clauses, size=size, colours=colours)

    @property
    def vertex_columns(self) -> Mapping[str, Array]:
        """By role: the row's copies in which each vertex plays it. Counted when first asked for."""
        return self.split.role_columns([self.values])[self.values]

    def vertices(self) -> pd.DataFrame:
        """A column for each role, named after its first vertex, indexed by label."""
        import pandas as pd

        return pd.DataFrame(self.vertex_columns, vertex_index(self.split.scheme.graph))

    def to_dict(self) -> dict[str, Any]:
        name, kind = self.split.scheme.name_of(self.values)
        named = {"name": name, "kind": kind} if name else {}
        ends = dict(zip(("low", "high"), self.interval, strict=True))
        ends = ends if self.split.interval_of else {}
        return {"values": list(self.values), "count": self.count, **ends, **named}

    def __repr__(self) -> str:
        return f"<Row {self.label}{f' ({self.name})' if self.name else ''}: {self.count:,}>"


@dataclass(frozen=True, eq=False, repr=False)
class Split:
    """A count's rows, the largest first. They add up to it. Get one as `count(..., by=...).by`.

    Index it by a row's place, values, label or name, as in `split[0]`, `split[1, 2, 1]`,
    `split["AAB"]` or `split["gatekeeper"]`. Values that do not occur give a row with no copies.
    """

    scheme: Scheme
    counts: Mapping[Key, int]
    """By the values of each row."""
    _threads: int | None = None
    _columns: RoleColumns = field(default_factory=dict)
    interval_of: Callable[[Key], tuple[int, int]] | None = None
    """None unless the counts are estimates."""

    @property
    def by(self) -> str:
        """The column or the condition."""
        return self.scheme.values.name

    @property
    def alike(self) -> bool:
        return self.scheme.alike

    @property
    def parts(self) -> tuple[str, ...]:
        """The pattern's vertices, or its edges and arcs, in the order written."""
        return self.scheme.headings

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        order = sorted(self.counts, key=self.scheme.codes_of)
        order.sort(key=self.counts.__getitem__, reverse=True)
        return tuple(Row(self, key, self.counts[key]) for key in order)

    @cached_property
    def kinds(self) -> dict[str, int]:
        """The copies of each kind that has a name, such as "balanced", the most common first."""
        totals = Counter[str]()
        for key, count in self.counts.items():
            totals[self.scheme.name_of(key).kind] += count
        return {kind: count for kind, count in totals.most_common() if kind}

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to know of missing values, of rows that disagree and of signs."""
        scheme = self.scheme
        if self.alike or not is_cycle(scheme.pattern, scheme.parts):
            return scheme.notes
        return (*scheme.notes, *filter(None, [sign_note(scheme.values, scheme.signs)]))

    def __len__(self) -> int:
        return len(self.counts)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __getitem__(self, which: int | str | Sequence[Value]) -> Row:
        if isinstance(which, int):
            return self.rows[which]
        if isinstance(which, str):
            found = [row for row in self if row.label == which]
            found = found or [row for row in self if which.casefold() in (row.name, row.kind)]
            if len(found) == 1:
                return found[0]
            if found:
                labels = listed([quoted(row.label) for row in found])
                raise InputError(f"{len(found):,} rows are {which}; choose among {labels}.")
        key = self._key(which)
        return Row(self, key, self.counts.get(key, 0))

    def _key(self, given: str | Sequence[Value]) -> Key:
        """The row of some values, in whichever of its orders they are."""
        scheme, values = self.scheme, given
        if isinstance(given, str):
            values = list(given) if self.alike and "," not in given else given.split(",")
        texts = [value_text(value).strip() for value in values]
        known = texts if self.alike else list(map(value_text, scheme.values.distinct))
        if len(texts) != len(self.parts) or not set(texts) <= set(known):
            examples = listed([quoted(row.label) for row in self.rows[:5]]) or "none"
            raise InputError(
                f"There is no row {quoted(given)}: give its name, or a value of {self.by} for each "
                f"of {', '.join(self.parts)}. The largest rows are {examples}."
            )
        form = np.array([[known.index(text) for text in texts]])
        return scheme.key_of(scheme.least(form, self.alike)[0][0].tolist())

    def role_columns(self, keys: Sequence[Key], splitter: Splitter | None = None) -> RoleColumns:
        """The `vertex_columns` of some rows. Those that are not yet known are counted together."""
        if self.interval_of:
            raise InputError("An estimate has no counts by vertex; count exactly for those.")
        if wanted := [key for key in keys if key not in self._columns]:
            splitter = splitter or Splitter(self.scheme, self._threads)
            self._columns.update(splitter.role_columns(wanted))
        return {key: self._columns[key] for key in keys}

    def vertices(self) -> pd.DataFrame:
        """The `vertices` of all the rows side by side, in columns such as "gatekeeper:b".

        A row goes by its name if no other has that, and otherwise by its label.
        """
        import pandas as pd

        by_row, names = self.role_columns(list(self.counts)), Counter(row.name for row in self)
        headings, columns = list[str](), list[Array]()
        for row in self:
            title = row.name if row.name and names[row.name] == 1 else row.label
            headings += [f"{title}:{role}" for role in by_row[row.values]]
            columns += by_row[row.values].values()
        table = np.array(columns).reshape(len(columns), self.scheme.graph.n_vertices)
        return pd.DataFrame(table.T, vertex_index(self.scheme.graph), headings)

    def to_frame(self) -> pd.DataFrame:
        """A line for each row, indexed by its values, with its count and any name and kind."""
        import pandas as pd

        index = pd.MultiIndex.from_tuples([row.values for row in self], names=self.parts)
        fields = ["count", "interval"] if self.interval_of else ["count"]
        fields += ["name", "kind"] if self.kinds else []
        return pd.DataFrame({f: [getattr(row, f) for row in self] for f in fields}, index)

    def to_dict(self) -> dict[str, Any]:
        """What the split adds to its count's `to_dict`."""
        about = {"split_by": self.by, "alike": self.alike, "parts": list(self.parts)}
        known = {"kinds": self.kinds, "notes": list(self.notes)}
        rows = [row.to_dict() for row in self]
        return {"by": rows, **about, **{key: value for key, value in known.items() if value}}

    @property
    def title(self) -> str:
        return f"by {'likeness of ' if self.alike else ''}{self.by}"

    def _table(self, rows: Sequence[Row]) -> tuple[list[str], list[list[Any]]]:
        total = sum(self.counts.values())
        lines = [
            [*map(value_text, row.values), row.count, f"{row.count / total:.1%}", row.name]
            for row in rows
        ]
        header = [*self.parts, "count", "share", "name" if self.kinds else ""]
        if self.interval_of:
            header[-3:-1] = "estimate", "95% interval"
            for row, line in zip(rows, lines, strict=True):
                line[-2] = "{:,} to {:,}".format(*row.interval)
        return header, lines

    def _remarks(self, shown: int) -> list[str]:
        """What stands below a table of so many rows."""
        remarks = []
        if rest := self.rows[shown:]:
            copies = counted(sum(row.count for row in rest), "copy")
            remarks.append(f"… and {counted(len(rest), 'smaller row')}, with {copies}.")
        if self.interval_of:
            remarks.append("A row that no draw met is not shown, and may still occur.")
        if len(self.kinds) < sum(bool(row.name) for row in self):
            unnamed = sum(self.counts.values()) - sum(self.kinds.values())
            kinds = self.kinds | ({"with an edge that has no sign": unnamed} if unnamed else {})
            remarks.append(f"In all: {', '.join(f'{n:,} {kind}' for kind, n in kinds.items())}.")
        return [*remarks, *self.notes]

    def __str__(self) -> str:
        header, lines = self._table(self.rows[:_MOST_SHOWN])
        cells = [header, *([f"{c:,}" if isinstance(c, int) else c for c in line] for line in lines)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        aligns = [*"<" * len(self.parts), *">><"]
        table = (
            "  ".join(f"{c:{a}{w}}" for c, a, w in zip(line, aligns, widths, strict=True)).rstrip()
            for line in cells
        )
        return "\n".join([f"Split {self.title}:", *table, *self._remarks(_MOST_SHOWN)])

    def __repr__(self) -> str:
        return f"<Split of {self.scheme.pattern.name} {self.title}: {counted(len(self), 'row')}>"

    def _repr_html_(self) -> str:
        shown = self.rows[:_MOST_SHOWN]
        header, lines = self._table(shown)
        drawn = [[row.svg(), *line] for row, line in zip(shown, lines, strict=True)]
        caption = " ".join([f"Split {self.title}.", *self._remarks(_MOST_SHOWN)])
        return html_table(["", *header], drawn, caption=caption)
