"""Which two columns of a file or DataFrame hold the ends, by the evidence that they form a graph.

Names decide unless the values contradict them. Otherwise the leading pair stands, unless another
shows that it joins one set of vertices, or the leading pair is hardly a network and another is.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import combinations

from escape_core.errors import AmbiguousColumns, ColumnPair
from escape_core.io.tables import headers
from escape_core.io.tables.headers import Cells
from escape_core.io.values import MISSING, is_integer, is_number, to_float

Ends = tuple[int, int]
Measure = Callable[[Ends], tuple[int, int] | None]
"""The vertices and edges that two columns give in the whole table; None if it is refused."""

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{2,4}\b|\d\d?:\d\d")
_DIGIT = re.compile(r"\d")
_LINKS = {"pp", "pd", "interacts with", "-", "--", "->", "-->", "<->", "→", "=>"}
_MOST_CANDIDATES = 4
_CONVINCING = 4
"""Evidence for a pair of integers. Chance gives so much to about one in e⁴ columns of weights."""


def is_link(cell: str) -> bool:
    return cell in _LINKS


class _Column:
    def __init__(self, place: int, name: str | None, cells: Cells) -> None:
        if not cells[0].isdecimal() and all(is_number(c) and to_float(c) % 1 == 0 for c in cells):
            cells = [f"{to_float(cell):.0f}" for cell in cells]  # as NumPy saves integers
        self.place, self.name, self.cells = place, name, cells
        self.counts = Counter(cell for cell in cells if cell not in MISSING)
        self.unique = len(self.counts) == len(cells)
        self.integers = all(map(is_integer, self.counts))
        self.numeric = self.integers or all(map(is_number, self.counts))
        self.dates = not self.numeric and all(map(_DATE.match, self.counts))
        self.text = not (self.numeric or self.dates)

    @cached_property
    def numbers(self) -> list[float]:
        return [to_float(cell) for cell in self.cells if cell in self.counts] or [0]


class _Pair:
    """The graph that two columns give in the sample."""

    def __init__(self, a: _Column, b: _Column) -> None:
        self.a, self.b, self.ends, self.rows = a, b, (a.place, b.place), len(a.cells)
        self.integers = a.integers and b.integers
        self.shared = a.counts.keys() & b.counts.keys()
        self.fewer, self.more = sorted([len(a.counts), len(b.counts)])
        self.vertices = self.fewer + self.more - len(self.shared)
        self.overlap = len(self.shared) / max(self.vertices, 1)
        listed = Counter(zip(a.cells, b.cells, strict=True))
        self.loops = sum(listed[v, v] for v in self.shared)
        self.edges = sum(u != v and u in a.counts and v in b.counts for u, v in listed)
        self.one_to_one = len(listed) <= 1.1 * self.fewer
        self.many_to_many = self.edges > 1.1 * self.more + 1
        self.two_kinds = headers.name_two_kinds(a.name or "", b.name or "")

    @property
    def ordered(self) -> bool:
        """Whether the smaller number is always on the same side."""
        return len({u < v for u, v in zip(self.a.numbers, self.b.numbers, strict=False)}) == 1

    @property
    def evidence(self) -> float:
        """That integers are one set of vertices, though weights share some with them by chance.

        Chance would also give loops, and would not meet on scattered numbers.
        """
        if self.overlap < 0.2 or self.fewer < 3 or 20 * self.loops > self.rows:
            return 0
        expected = sum(self.a.counts[v] * self.b.counts[v] for v in self.shared) / self.rows
        scattered = len(self.shared) > 2 and max(self.a.numbers) > 4 * self.vertices
        return expected - 5 * self.loops + _CONVINCING * scattered

    @property
    def same_range(self) -> bool:
        """All that a sample of a large graph may show, since few vertices come twice in it."""
        low, high = (sorted(f(c.numbers) for c in (self.a, self.b)) for f in (min, max))
        return self.fewer > 200 and high[0] - low[1] > 0.8 * (high[1] - low[0])


def choose_endpoints(names: Cells | None, rows: list[list[str]], measure: Measure, of: str) -> Ends:
    """`rows` are a fair sample of the table called `of`, all equally long."""
    named = headers.named_pairs(names or ())
    if not rows or len(rows[0]) < 3:
        return named[0] if named else (0, 1)
    cells = list(zip(*rows, strict=True))[: headers.MOST_COLUMNS]
    columns = [_Column(c, names[c] if names else None, cells[c]) for c in range(len(cells))]
    others = _without_margins(columns)
    leading = _Pair(*others[:2])
    if named:
        first, *rest = _by_name([_Pair(columns[a], columns[b]) for a, b in named], leading)
    else:
        first, *rest = _by_shared_labels(leading, others) or _by_shape(leading, others)
    size = measure(first.ends) if rest else None
    if not rest or (size and size[1] > size[0] and not first.many_to_many):
        return first.ends  # only its sample was thin, since the whole has cycles
    sizes = {first: size} | {pair: measure(pair.ends) for pair in rest[: _MOST_CANDIDATES - 1]}
    candidates = [
        ColumnPair((p.a.place + 1, p.b.place + 1), (p.a.name or "", p.b.name or ""), *size)
        for p, size in sizes.items()
        if size
    ]
    if size is None or len(candidates) < 2:
        return first.ends
    raise AmbiguousColumns(of, candidates)


def _without_margins(columns: list[_Column]) -> list[_Column]:
    """Without what stands before or between the ends: a blank, an index, a time or an arrow."""
    if len(columns) < 3:
        return columns
    first, second = columns[:2]
    blank = not first.name and not any(first.cells)
    if blank or headers.names_occasion(first.name or "") or _is_index(*columns[:3]):
        return _without_margins(columns[1:])
    arrow = set(second.cells) <= _LINKS and first.counts.keys().isdisjoint(second.counts)
    return [first, *columns[2:]] if arrow or headers.names_relation(second.name or "") else columns


def _is_index(first: _Column, second: _Column, third: _Column) -> bool:
    """Whether the first column numbers or dates the records, and is not a tree's children."""
    named = first.name is not None and headers.names_index(first.name) and first.unique
    if not (named or first.dates or (first.unique and headers.counts_rows(first.cells[:60]))):
        return False
    own, following = _Pair(first, second), _Pair(second, third)
    unnamed = not first.name or first.name.lower().startswith("unnamed")
    if named and (first.name or second.name) and (unnamed or following.shared or not own.shared):
        return True
    if second.text and third.text:
        varied = 2 * len(third.counts) > own.rows or (not second.unique and len(third.counts) > 2)
        return varied or bool(following.shared)
    if first.dates:
        return second.dates
    if first.cells == second.cells:
        return True
    path = second.cells[:-1] == first.cells[1:]
    if path or first.place > 0 or not following.integers or len(third.counts) < 2:
        return False
    far_apart = not own.shared and min(second.numbers) > 4 * own.rows
    if following.loops < own.loops or (far_apart and following.shared):
        return True
    alike = len(third.counts) > 2 and 5 * len(following.shared) >= following.more
    dense = following.rows > 1.5 * following.vertices
    return alike and (dense or following.ordered or following.evidence >= _CONVINCING)


def _by_name(named: list[_Pair], leading: _Pair) -> list[_Pair]:
    named = [pair for pair in named if 2 * pair.loops <= pair.rows] or named
    best = named[0]
    leads = set(best.ends) == set(leading.ends)
    # As in `ann,bob,from,to` and `gene,target,source`, the names may only describe the edge.
    describes = leading.edges > best.edges and (not best.shared or 2 * best.loops > best.rows)
    if describes and not leads and leading.a.text and (leading.shared or best.b is leading.b):
        return [leading]
    if best.rows < 8 or best.vertices < 1.3 * best.edges or best.overlap > 0.05:
        return [best]
    networks = [pair for pair in named if pair.shared and pair.vertices < 0.9 * best.vertices]
    lone_edges = best.vertices == 2 * best.rows < 1000
    return networks[:1] if lone_edges and networks and not leads else [best, *networks]


def _by_shared_labels(leading: _Pair, columns: list[_Column]) -> list[_Pair]:
    """The first pair that joins one set of vertices, where the leading pair does not."""
    if leading.shared and not (leading.a.numeric and leading.b.numeric):
        return [leading]
    for a, b in list(combinations(columns, 2))[1:]:
        if a.counts.keys().isdisjoint(b.counts) and b is not columns[2]:
            continue
        pair = _Pair(a, b)
        if pair.integers and b is columns[2]:
            if _beats_on_integers(pair, leading):
                return [pair]
        elif leading.shared or not pair.shared:
            continue
        elif pair.integers:  # ordered ones are a start and an end
            if (
                pair.evidence >= _CONVINCING
                and pair.many_to_many
                and not (pair.ordered or pair.two_kinds)
            ):
                return [leading, pair]
        elif (a.text or b.text) and pair.vertices > 2 and 4 * pair.loops <= pair.rows:
            classes = pair.loops > 0 and a not in columns[:2]
            if pair.edges >= leading.edges or (pair.overlap > 0.2 and not classes):
                return [leading, pair] if leading.two_kinds else [pair]
    return []


def _beats_on_integers(pair: _Pair, leading: _Pair) -> bool:
    """For a time or a layer before the ends, or a name or a type between them."""
    first = leading.a
    if pair.two_kinds or (leading.shared and headers.counts_rows(first.cells[:60])):
        return False
    if pair.a is first:
        doubt = _CONVINCING * (leading.b.text and leading.one_to_one and not first.unique)
        plausible = pair.many_to_many or not leading.b.integers
    else:
        rises = first.dates or (first.numeric and first.numbers == sorted(first.numbers))
        clock = rises and len(first.counts) > 3 and leading.overlap < 0.1
        if clock and pair.same_range:
            return first.dates or not leading.same_range
        doubt = 2 * clock + 2 * (leading.loops > 0)
        plausible = pair.many_to_many or clock
    doubt += _CONVINCING * (pair.rows > 9 and pair.many_to_many and pair.ordered)
    evidence = pair.evidence
    closer = pair.overlap > 1.3 * leading.overlap
    return plausible and closer and evidence > 0 and evidence + doubt >= _CONVINCING


def _by_shape(leading: _Pair, columns: list[_Column]) -> list[_Pair]:
    """The leading pair and, if it gives only stars or lone edges, the labels that give more."""
    if 2 * len(leading.shared) > leading.fewer or leading.many_to_many or leading.rows < 8:
        return [leading]
    # An id and its name are one column, for which the text stands: numbers of two kinds can meet.
    groups: list[list[_Column]] = []
    for column in (c for c in columns if len(c.counts) > 3 and not c.unique and all(c.cells)):
        twins = next((group for group in groups if _Pair(group[0], column).one_to_one), [])
        twins.append(column) if twins else groups.append([column])
    labels = {next((c for c in group if c.text), group[0]): len(group) > 1 for group in groups}
    named = {c for c in labels if headers.names_vertex(c.name or "")}
    usable = [c for c in labels if c.text or c in named]
    pairs = [pair for a, b in combinations(usable, 2) if (pair := _Pair(a, b)).many_to_many]
    most = max(pair.edges for pair in [leading, *pairs])
    pairs = sorted((p for p in pairs if 3 * p.edges > 2 * most), key=lambda pair: -pair.edges)
    twinned = [pair for pair in pairs if labels[pair.a] and labels[pair.b]]
    if len(twinned) == 1:
        return twinned
    # Stars and lone edges are a graph all the same, if their ends look alike.
    alike = len({all(map(_DIGIT.search, c.counts)) for c in (leading.a, leading.b)}) == 1
    return [leading, *(pair for pair in pairs if not alike or {pair.a, pair.b} <= named)]
