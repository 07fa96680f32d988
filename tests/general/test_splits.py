"""Splits against an enumerator that shares no code with the library."""

import random
from collections import Counter

import pytest

from escape_core import Clause, Pattern, as_graph, count, occurrences
from escape_core.counts.splits import splitter
from escape_core.counts.splits.scheme import Scheme
from escape_core.filters.values import values_of
from tests.general.naive import KINDS, random_case

BY = {
    "team": lambda data: data.get("team"),
    "age>=3": lambda data: data["age"] >= 3,
    "tie": lambda data: data.get("tie"),
    "weight>=3": lambda data: data["weight"] >= 3,
}


class Expected:
    """A seeded case with gaps in two columns, and its copies by row."""

    def __init__(self, seed, kind, by, alike, size=None):
        rng = random.Random(seed)
        self.case = case = random_case(seed, kind, size or 3 + seed % 3)
        self.by, self.alike = by, alike
        for name, owners in (("team", case.graph.nodes), ("tie", case.graph.edges)):
            for i, data in enumerate(owners.values()):
                if value := "p" if i == 0 else rng.choice(["p", "p", "q", "q", None]):
                    data[name] = value
        self.graph = as_graph(case.graph)
        pattern = Pattern.of(case.size, [Clause(*clause) for clause in case.clauses])
        self.pattern = pattern.as_induced() if case.induced else pattern

    def values(self, images):
        graph, value = self.case.graph, BY[self.by]
        if self.by in ("team", "age>=3"):
            values = [value(graph.nodes[v]) for v in images]
        else:
            values = []
            for kind, at, _ in (c for c in self.case.clauses if c[0] in ("edge", "arc")):
                ends = tuple(images[v] for v in at)
                ways = [ends, ends[::-1]] if kind == "edge" else [ends]
                found = {value(graph.edges[way]) for way in ways if graph.has_edge(*way)}
                values.append(found.pop() if len(found) == 1 else "mixed")
        if self.alike:
            return tuple(chr(65 + list(dict.fromkeys(values)).index(v)) for v in values)
        return tuple(values)

    def maps(self, copy):
        return [tuple(copy[v] for v in to) for to in self.case.symmetric]

    def maps_with(self, values):
        """For each copy of a row, those of its maps that have these values in this order."""
        found = ([m for m in self.maps(c) if self.values(m) == values] for c in self.case.copies)
        return [maps for maps in found if maps]

    def split(self, **options):
        return count(self.graph, self.pattern, by=self.by, alike=self.alike, **options)


@pytest.fixture(params=["listing", "masks"])
def method(request, monkeypatch):
    seconds = 0 if request.param == "listing" else 1e6
    monkeypatch.setattr(splitter.Splitter, "_seconds_to_list", lambda *_: seconds)
    return request.param


@pytest.mark.parametrize("alike", [False, True])
@pytest.mark.parametrize("by", BY)
def test_rows_and_their_roles_equal_an_enumerators(by, alike, method):
    for seed, kind in enumerate(KINDS):
        size = 3 + (seed % 3 == 1 and by != "tie") if method == "masks" else None
        expected = Expected(seed, kind, by, alike, size)
        result = expected.split(vertices=True)
        assert result.count == len(expected.case.copies) == sum(row.count for row in result.by)
        for row in result.by:
            copies = expected.maps_with(row.values)
            assert row.count == len(copies) > 0
            roles = {}
            for v in range(expected.case.size):
                if not any(v == m.index(copies[0][0][u]) for m in copies[0] for u in range(v)):
                    playing = Counter(u for maps in copies for u in {m[v] for m in maps})
                    roles[f"v{v}"] = [playing[u] for u in expected.case.graph]
            assert {role: list(column) for role, column in row.vertex_columns.items()} == roles


@pytest.mark.parametrize("alike", [False, True])
@pytest.mark.parametrize("by", ["team", "weight>=3"])
def test_a_rows_occurrences_are_its_copies_with_the_values_in_order(by, alike):
    for seed, kind in enumerate(KINDS):
        expected = Expected(seed, kind, by, alike)
        row, key = expected.split().by[0], expected.case.key
        copies = expected.maps_with(row.values)
        for options in ({"k": None}, {"k": 10**4}, {"sample": 10**4})[: 2 if seed else 3]:
            found = occurrences(expected.graph, row, **options)
            assert sorted(map(key, found.labels)) == sorted(key(maps[0]) for maps in copies)
            assert {expected.values(copy) for copy in found.labels} == {row.values}
        vertex = copies[0][0][1]
        found = occurrences(expected.graph, row, None, vertex=vertex, at=1).labels
        playing = [key(maps[0]) for maps in copies if any(m[1] == vertex for m in maps)]
        assert sorted(map(key, found)) == sorted(playing)
        assert {(copy[1], expected.values(copy)) for copy in found} == {(vertex, row.values)}


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("by", ["team", "tie"])
def test_other_codes_give_the_split_of_the_shuffled_graph(by, keep, method):
    expected = Expected(3, "directed", by, False)
    graph, pattern = expected.graph, expected.pattern
    values = values_of(graph, by)
    planned = splitter.Splitter(Scheme(graph, pattern, values), keep=keep)
    for seed in range(3):
        codes = values.codes.copy()
        random.Random(seed).shuffle(codes)
        owners = expected.case.graph.nodes if by == "team" else expected.case.graph.edges
        places = range(graph.n_vertices) if by == "team" else map(tuple, graph.arcs.tolist())
        for place, code in zip(places, codes, strict=True):
            owners[place][by] = values.distinct[code]
        counts = planned.counts(codes)
        assert counts == {key: len(expected.maps_with(key)) for key in counts}
        assert sum(counts.values()) == len(expected.case.copies)
