"""The census, the triads and the quads answer alike, and whatever takes an id takes the value."""

import networkx as nx
import pytest

import escape_core as ec
from escape_viz import plots
from tests.catalogue.writing import written

ARCS = [(0, 1), (1, 2), (0, 2), (2, 3)]
WEDGE, CHAIN = written("01 12"), written("0>1 1>2")


@pytest.mark.parametrize(
    ("count", "size", "pattern", "id_", "induced", "non_induced", "commonest"),
    [
        (ec.census, 5, WEDGE, "3-1", 2, 5, "3-1"),
        (ec.triads, 3, CHAIN, "021C", 2, 3, "021C"),
        (ec.quads, 4, CHAIN, "021C", 2, 3, written("0>1 1>2 0>2 2>3").as_induced().id),
    ],
)
def test_the_same_questions(count, size, pattern, id_, induced, non_induced, commonest):
    result = count(ec.as_graph(nx.DiGraph(ARCS, name="loop")))
    assert (result.name, result.n_vertices, result.n_edges, result.size) == ("loop", 4, 4, size)
    assert result.directed == pattern.directed
    assert result.counts()[pattern] == result.counts()[id_] == induced
    assert result.counts(induced=False).get(pattern) == non_induced
    assert result.occurring()[0] == commonest
    assert result.to_dict()["induced"] == result.to_frame()["induced"].to_dict() == result.induced
    assert f">{commonest}</td>" in result._repr_html_()


def test_a_pattern_is_a_key_of_every_table(tmp_path):
    counted = ec.census(ARCS, 3)
    ec.save_census(counted, tmp_path / "saved.json")
    assert counted.induced[WEDGE] == ec.load_census(tmp_path / "saved.json").induced[WEDGE] == 2
    assert ec.trends(counted).induced_ratio[WEDGE] == 2 / 5
    assert ec.compare([counted], 3).members[0].induced[WEDGE] == 2
    assert ec.significance(ARCS, 3, samples=2).scores[WEDGE].observed == 2
    assert ec.published_networks()[0].induced[written("01 12 20")] == 67000
    for other in (CHAIN, written("01 12 0:x=1"), written("01 12 23")):
        assert other not in counted.induced
        with pytest.raises(KeyError):
            counted.induced[other]


def test_functions_take_a_pattern_or_its_name():
    atlas = ec.pattern_atlas(ARCS)
    for pattern in (WEDGE, "Wedge"):
        assert [step.denser for step in atlas.additions(pattern)] == ["3-2"]
        discs = plots.atlas_plot(atlas, pattern=pattern).select_one({"name": "atlas patterns"}).data
        assert [rim == plots.theme.HIGHLIGHT for rim in discs["rim"]] == [True, False, False, False]


def test_a_network_is_coloured_by_a_pattern_or_a_role_in_its_own_numbering():
    def values(colour):
        drawn = plots.network_plot(ARCS, colour=colour).select_one({"name": "vertices"})
        return dict(
            zip(drawn.data_source.data["label"], drawn.data_source.data["value"], strict=True)
        )

    assert values(WEDGE.as_induced()) == {"0": 1, "1": 1, "2": 2, "3": 2}
    assert values(ec.PATTERNS["3-1"].vertex_roles[0]) == {"0": 0, "1": 0, "2": 2, "3": 0}
    assert values(WEDGE.as_induced().vertex_roles[0]) == {"0": 1, "1": 1, "2": 0, "3": 2}
    assert len(ec.occurrences(ARCS, ec.PATTERNS["3-1"])) == 2
