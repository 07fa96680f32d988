"""Scores each pair of a table's columns as the ends of its edges, and chooses the best.

Points are roughly log odds. Names, shared labels and shape add them. Loops, repeats, an end that
is really a time or a sign, and a place further right take them away.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from itertools import combinations
from statistics import median

from escape_core.errors import AmbiguousColumns, ColumnPair
from escape_core.io.doubts import Doubt
from escape_core.io.tables import headers
from escape_core.io.tables.headers import Cells
from escape_core.io.values import MISSING, is_integer, is_number, to_float

Ends = tuple[int, int]
Measure = Callable[[Ends], tuple[int, int] | None]
"""The vertices and edges that two columns give in the whole table; None if it is refused."""

CLOSE = 5
"""A reading that is fewer points behind the best is its rival."""
LINKS = {"pp", "pd", "interacts with", "-", "--", "->", "-->", "<->", "→", "=>"}
_CONVINCING = 4
"""What it takes to displace the leading pair. Chance gives so much to one in e⁴ weight columns."""
_OCCASIONS = {"t", "time", "timestamp", "date", "datetime", "year", "day", "step", "layer", "dyad"}
_RELATIONS = ("relation", "relationship", "rel", "predicate")
_NETWORK = 6
_MOST_RIVALS = 3
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{2,4}\b|\d\d?:\d\d")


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
        self.numbers = [to_float(c) for c in cells if self.numeric and c in self.counts] or [0]
        self.is_measure = not (self.integers or self.text)  # fractions, signs or dates
        self.rises = self.numbers == sorted(self.numbers) and len(set(self.numbers)) > 3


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
        self.ordered = len({u < v for u, v in zip(a.numbers, b.numbers, strict=False)}) == 1
        self.naming = self.shape = self.merit = self.score = 0.0

    @cached_property
    def sharing(self) -> float:
        """Points for drawing on one set of vertices, as words hardly do by chance."""
        if self.a.text or self.b.text:
            kinds = self.vertices < (
                8 if all(len(v) < 2 for v in self.shared) and self.loops else 3
            )
            return 6 + min(6 * self.overlap, 2) if self.shared and not kinds else 0
        if not self.integers or self.two_kinds or self.fewer < 3:
            return 0
        numbers = self.a.numbers, self.b.numbers
        low, high = sorted(map(min, numbers)), sorted(map(max, numbers))
        if self.overlap < 0.2:  # in a sample of a large graph, few vertices come twice
            return 4 * (self.fewer > 200 and high[0] - low[1] > 0.8 * (high[1] - low[0]))
        # Weights meet vertex numbers too, but then give loops, and do not meet on scattered ones.
        expected = sum(self.a.counts[v] * self.b.counts[v] for v in self.shared) / self.rows
        scattered = len(self.shared) > 2 and min(map(median, numbers)) > 2 * self.vertices
        one_way = self.ordered and self.many_to_many and self.rows > 9
        unlikely = max(expected - 5 * self.loops, 0) + 4 * (scattered or one_way)
        return min(unlikely, 6) + 3 * self.overlap

    def sized(self, vertices: int = 0, edges: int = 0) -> ColumnPair:
        names = self.a.name or "", self.b.name or ""
        return ColumnPair((self.a.place + 1, self.b.place + 1), names, vertices, edges)


def choose_endpoints(
    names: Cells | None, rows: list[list[str]], measure: Measure, of: str, notes: list[str]
) -> Ends:
    """Choose the ends from a fair sample of the table called `of`, and note any close rivals."""
    if not rows or len(rows[0]) < 3:
        return next(iter(headers.named_pairs(names or ())), (0, 1))
    obvious, pairs = rank_pairs(names, rows)
    twins = [p for p in pairs if p.sharing and _describes(p, pairs[0]) and _describes(pairs[0], p)]
    best = min(twins, key=lambda p: (-p.naming, p.ends)) if pairs[0] in twins else pairs[0]
    rivals = [p for p in pairs if p is not best and _is_rival(p, best, p is obvious)]
    # Ask only if the obvious pair gives stars or lone edges, and nothing settles what to take.
    is_thin = not obvious.many_to_many and 2 * len(obvious.shared) <= obvious.fewer
    has_rival = obvious in [best, *rivals] and rivals and not any(p.loops for p in rivals)
    contested = obvious.naming and not obvious.shared and has_rival
    if is_thin and (contested or (best.shape == _NETWORK and not best.sharing)):
        asked = dict.fromkeys([obvious, best, *rivals[: _MOST_RIVALS - 1]])
        sizes = [pair.sized(*size) for pair in asked if (size := measure(pair.ends))]
        if len(sizes) > 1 and sizes[0].edges <= sizes[0].vertices:
            raise AmbiguousColumns(of, sizes)
        best, *rivals = asked  # only its sample was thin, since the whole has cycles
    for title, ends in ((p.sized().title, p.sized().columns) for p in rivals[:_MOST_RIVALS]):
        notes.append(Doubt.of(f"the ends could also be {title}", f"Use {title}", columns=ends))
    return best.ends


def rank_pairs(names: Cells | None, rows: list[list[str]]) -> tuple[_Pair, list[_Pair]]:
    """The pair that names or position point to, and all that have some evidence, best first."""
    cells = list(zip(*rows, strict=False))[: headers.MOST_COLUMNS]
    every = [_Column(c, names[c] if names else None, cells[c]) for c in range(len(cells))]
    columns = _without_margins(every)
    named = [_Pair(every[a], every[b]) for a, b in headers.named_pairs((names or ())[: len(every)])]
    known = {(min(pair.ends), max(pair.ends)): pair for pair in named}
    unnamed = {(a.place, b.place): _Pair(a, b) for a, b in combinations(columns, 2)}
    leading = (pairs := list((unnamed | known).values()))[0]
    is_alias = leading.one_to_one and leading.rows > leading.edges  # an id, then its name
    leading.naming = 5 * (leading.two_kinds and not is_alias)
    for rank, pair in enumerate(named):
        # In `gene,target,source`, the source is where the row came from.
        describes = pair.b is leading.b and leading.a.text and leading.edges > pair.edges
        pair.naming = 0 if describes and not pair.shared else 12 - min(rank, 1)
    _score_shapes(leading, pairs, columns)
    pairs = [pair for pair in pairs if pair is leading or _has_evidence(pair, leading, columns)]
    most = max(pair.edges for pair in pairs) or 1
    for pair in pairs:
        skipped = sum(c.place < max(pair.ends) and c.place not in pair.ends for c in columns)
        pair.merit = pair.naming + pair.sharing + pair.shape - _faults(pair)
        place = _CONVINCING + skipped / 4 if skipped else 0
        weight = 12 if pair.loops and skipped > 1 and not pair.naming else 3  # the ends' classes
        pair.score = pair.merit - place - weight * (1 - pair.edges / most)
    obvious = next((pair for pair in named if pair.naming and pair in pairs), leading)
    return obvious, sorted(pairs, key=lambda pair: -pair.score)


def _has_evidence(pair: _Pair, leading: _Pair, columns: list[_Column]) -> bool:
    """Whether anything speaks for a pair that is not the leading one."""
    if pair.naming or pair.shape or not pair.integers:
        return pair.naming + pair.shape + pair.sharing > 0
    if pair.b is not columns[2]:  # ordered numbers further right are a start and an end
        return pair.sharing > _CONVINCING and pair.many_to_many and not pair.ordered
    if not leading.integers and not leading.a.text and pair.fewer > 2:
        return pair.a.unique or 3 * pair.b.counts["1"] <= pair.rows  # else it counts something
    is_timed = leading.a.rises and pair.a is leading.b and pair.sharing >= _CONVINCING
    is_closer = pair.sharing > 3 * pair.overlap >= 4 * leading.overlap
    is_strong = bool(pair.a.name) and pair.sharing > 5
    return (is_closer or is_strong) and (pair.many_to_many or is_timed)


def _faults(pair: _Pair) -> float:
    """Points lost for loops, and for an end that looks like a measure, a time, a sign or a kind."""
    a, b = pair.a, pair.b
    clock = a.rises and pair.overlap < 0.1 and b.numeric and not pair.sharing
    few = 1 < pair.fewer < 10 and 3 * pair.fewer <= pair.more and not a.unique
    unlike = 6 * (a.is_measure != b.is_measure) + 2.5 * (a.text != b.text) + 3 * clock + 3 * few
    loops = 9 * pair.loops / pair.rows + 12 * (2 * pair.loops > pair.rows)
    return loops if pair.naming else loops + unlike


def _score_shapes(leading: _Pair, pairs: list[_Pair], columns: list[_Column]) -> None:
    """Give points to ends that each have a layer, or that make a network where `leading` cannot."""
    by_ends = {pair.ends: pair for pair in pairs}
    for nodes, layers in (((0, 2), (1, 3)), ((1, 3), (0, 2))):
        pair, other = by_ends.get(nodes), by_ends.get(layers)
        if pair and other and not pair.a.unique and pair.edges > 2 * other.edges and pair.shared:
            rows = zip(pair.a.cells, pair.b.cells, other.a.cells, other.b.cells, strict=True)
            within = sum(u == v or s == t for u, v, s, t in rows)
            pair.shape = 16 * (within > 0.6 * pair.rows and other.vertices < 2 * other.fewer)
    if 2 * len(leading.shared) > leading.fewer or leading.many_to_many or leading.rows < 8:
        return
    # An id and its name are one column, for which the text stands: numbers of two kinds can meet.
    groups: list[list[_Column]] = []
    for column in (c for c in columns if len(c.counts) > 3 and not c.unique and all(c.cells)):
        twins = next((group for group in groups if _Pair(group[0], column).one_to_one), [])
        twins.append(column) if twins else groups.append([column])
    labels = {next((c for c in group if c.text), group[0]): len(group) > 1 for group in groups}
    named = {c for c in labels if headers.names_vertex(c.name or "")}
    usable = named | {c for c in labels if c.text}
    # Stars and lone edges are a graph all the same, if their ends look alike.
    alike = len({all(map(headers.has_digit, c.counts)) for c in (leading.a, leading.b)}) == 1
    for pair in pairs:
        if pair.many_to_many and {pair.a, pair.b} <= usable and 3 * pair.edges > 2 * leading.edges:
            twinned = labels[pair.a] and labels[pair.b]
            pair.shape += 12 if twinned else _NETWORK * (not alike or {pair.a, pair.b} <= named)


def _is_rival(pair: _Pair, best: _Pair, is_obvious: bool) -> bool:
    """Whether a pair is nearly as good. Shared words are no accident, wherever they stand."""
    worded = pair.sharing and not pair.integers
    if (pair.merit if worded else pair.score) <= best.score - CLOSE or _describes(pair, best):
        return False
    stands = is_obvious and pair.many_to_many and (pair.a.name or best.sharing < 5)
    return bool(stands or pair.naming or pair.shape or pair.sharing > _CONVINCING)


def _describes(pair: _Pair, ends: _Pair) -> bool:
    """Whether each vertex of `ends` comes with the same cell of `pair`, as its name or class."""
    sides = (pair.a, ends.a), (pair.b, ends.b)
    steady = (len({*zip(c.cells, v.cells, strict=True)}) <= 1.05 * len(v.counts) for c, v in sides)
    return ends.fewer < 0.9 * ends.rows and all(steady)


def _without_margins(columns: list[_Column]) -> list[_Column]:
    """Leave out what stands before or between the ends: a blank, an index, a time or an arrow."""
    if len(columns) < 3:
        return columns
    first, second = columns[:2]
    name = " ".join(headers.words_of(first.name or ""))
    if name in _OCCASIONS or not (first.name or any(first.cells)) or _is_index(*columns[:3]):
        return _without_margins(columns[1:])
    arrow = set(second.cells) <= LINKS and first.counts.keys().isdisjoint(second.counts)
    return [first, *columns[2:]] if arrow or (second.name or "").lower() in _RELATIONS else columns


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
    if first.dates or first.cells == second.cells:
        return second.dates == first.dates
    path = second.cells[:-1] == first.cells[1:]
    if path or first.place > 0 or not following.integers or len(third.counts) < 2:
        return False
    far_apart = not own.shared and min(second.numbers) > 4 * own.rows and bool(following.shared)
    alike = len(third.counts) > 2 and 5 * len(following.shared) >= following.more
    dense = following.rows > 1.5 * following.vertices or following.ordered or following.sharing > 5
    return following.loops < own.loops or far_apart or (alike and dense)
