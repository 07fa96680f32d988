"""Size 5 in the page. The numbers behind the colours are checked against an enumerator."""

import csv
import re
from itertools import combinations
from math import log

import networkx as nx
import pytest

from tests.browser.driving import expect
from tests.browser.explorer import Explorer
from tests.counts import naive_orca

GRAPH = nx.gnp_random_graph(13, 0.6, seed=3)
GRAPH.add_edges_from([(0, 13), (1, 13), (13, 14)])
EDGES = [tuple(sorted(edge)) for edge in GRAPH.edges]
AT_VERTICES, AT_EDGES = naive_orca.orbits(len(GRAPH), EDGES, induced=True)
WHEEL, HATTED, HOUSE = (68, 69), (65, 66, 67), (51, 52, 53)
WHEEL_EDGES, HATTED_EDGES, HOUSE_EDGES = (63, 64), (59, 60, 61, 62), (43, 44, 45, 46)

BARS_ARE_APART = """(most) => {
    const [a, b] = ["Vertices bar", "Edges bar"]
        .map((name) => Bokeh.index.find_one(named(name))._inner_layout.bbox)
    return !a.intersects(b) && Math.max(a.right, b.right) < most
}"""


def at_vertices(*orbits):
    return {str(v): sum(row[o] for o in orbits) for v, row in enumerate(AT_VERTICES)}


def at_edges(*orbits):
    rows = zip(EDGES, AT_EDGES, strict=True)
    return {frozenset(map(str, edge)): sum(row[o] for o in orbits) for edge, row in rows}


def drawn(explorer, renderer, title, column="value"):
    """A column by vertex or by edge, once the renderer is coloured by the measure of this title."""
    explorer.page.wait_for_function("([r, t]) => named(r)?.tags[0] == t", arg=[renderer, title])
    labels, data = explorer.column("vertices", "label"), explorer.visitor.source(renderer)
    if renderer == "edges":
        labels = [
            frozenset((labels[u], labels[v])) for u, v in zip(data["u"], data["v"], strict=True)
        ]
    return dict(zip(labels, data[column], strict=True))


def overlap(a, b):
    sides = (("x", "width"), ("y", "height"))
    return all(min(a[at] + a[by], b[at] + b[by]) - max(a[at], b[at]) > 1 for at, by in sides)


@pytest.fixture
def explorer(visit, tmp_path):
    path = tmp_path / "dense.csv"
    path.write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in EDGES))
    explorer = Explorer(visit(example="florentine", view="explore"))
    explorer.open(path, len(EDGES))
    return explorer


def test_the_picker_takes_a_pattern_then_a_role_and_a_reload_keeps_them(explorer):
    page = explorer.page
    explorer.click("Colour")
    explorer.click("wheel")
    assert drawn(explorer, "vertices", "wheel count") == at_vertices(*WHEEL)
    assert drawn(explorer, "edges", "wheel count") == at_edges(*WHEEL_EDGES)
    levels, most = (
        drawn(explorer, "vertices", "wheel count", "level"),
        max(at_vertices(*WHEEL).values()),
    )
    assert levels == pytest.approx(
        {v: log(1 + n, 1 + most) for v, n in at_vertices(*WHEEL).items()}
    )
    explorer.click("centre")
    assert drawn(explorer, "vertices", "wheel count (centre)") == at_vertices(69)

    edges = page.get_by_role("button", name="Edges", exact=True).first
    edges.focus()
    for key in ("ArrowDown", "ArrowUp", "ArrowRight", "ArrowRight", "Enter"):  # wheel, kite, house
        page.keyboard.press(key)
    assert drawn(explorer, "edges", "house count") == at_edges(*HOUSE_EDGES)
    expect(page.locator(".roles:visible")).to_contain_text("ceiling")
    for key in ("Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    assert drawn(explorer, "edges", "house count (floor)") == at_edges(43)
    expect(edges).to_be_focused()

    explorer.click("Size")
    explorer.click("5-cycle")
    page.wait_for_function("() => named('Vertices bar').title.includes('size: 5-cycle')")
    page.reload()
    assert drawn(explorer, "vertices", "wheel count (centre)") == at_vertices(69)
    assert drawn(explorer, "edges", "house count (floor)") == at_edges(43)
    sizes = drawn(explorer, "vertices", "wheel count (centre)", "size")
    cycles = [at_vertices(34)[v] for v in sorted(sizes, key=sizes.get)]
    assert cycles == sorted(cycles)

    for width, picture in ((930, 570), (390, 350)):
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(BARS_ARE_APART, arg=picture)
        boxes = [part.bounding_box() for part in page.locator(".toolbar > *").all()]
        assert all(box["x"] >= 0 and box["x"] + box["width"] <= width for box in boxes)
        assert not any(overlap(*pair) for pair in combinations(boxes, 2))


def test_a_click_in_another_view_colours_and_ranks(explorer):
    page = explorer.page
    for view, pattern, name, vertex_orbits, edge_orbits in (
        ("Census", "5-18", "wheel", WHEEL, WHEEL_EDGES),
        ("Ratios", "5-12", "house", HOUSE, HOUSE_EDGES),
        ("Motifs", "5-19", "hatted 4-clique", HATTED, HATTED_EDGES),
    ):
        explorer.visitor.open_view(view)
        page.locator(f'[data-action="{pattern}"]:visible').click()
        for table, expected in (
            ("vertices", at_vertices(*vertex_orbits)),
            ("edges", at_edges(*edge_orbits)),
        ):
            assert drawn(explorer, table, f"induced {name}") == expected
            most = [str(count) for count in sorted(expected.values(), reverse=True)[:5]]
            expect(page.locator(f'[data-of="{table}"] .number')).to_have_text(most)


def test_trends_shows_wheels_against_hatted_cliques(explorer):
    explorer.visitor.open_view("Trends")
    explorer.click("Show on the network")
    title = "hatted 4-cliques per wheel"
    for renderer, hatted, wheels in (
        ("vertices", at_vertices(*HATTED), at_vertices(*WHEEL)),
        ("edges", at_edges(*HATTED_EDGES), at_edges(*WHEEL_EDGES)),
    ):
        texts, levels = (drawn(explorer, renderer, title, column) for column in ("value", "level"))
        assert min(levels.values()) < 0.5 < max(levels.values())
        for key, (above, below) in {key: (hatted[key], wheels[key]) for key in hatted}.items():
            assert f"{above} to {below}" in texts[key]
            if above and below:
                assert levels[key] == pytest.approx(0.5 + log(above / below / 2, 256), abs=1e-6)
            else:
                assert levels[key] == (1 if above else 0 if below else 0.5)
    faint = {v for v, alpha in drawn(explorer, "vertices", title, "alpha").items() if alpha < 0.5}
    assert faint == {v for v, copies in at_vertices(*HATTED, *WHEEL).items() if copies < 30}
    assert 0 < len(faint) < len(GRAPH)


def test_a_profile_has_size_five_and_shows_a_vertex_or_an_edge_in_a_role(explorer):
    page = explorer.page
    hub = max(at_vertices(69), key=at_vertices(69).get)
    page.mouse.click(*explorer.pixel(hub))
    explorer.click("5 vertices")
    for orbit in range(15, 73):
        explorer.expect_cells(f"orca {orbit}", f"{AT_VERTICES[int(hub)][orbit]:,}")
    explorer.click("wheel: centre")
    expect(page.locator(".members .name").first).to_have_text(hub)
    members = page.locator(".members .name").all_text_contents()
    explorer.expect_column("highlighted vertices", "label", members)
    assert nx.is_isomorphic(GRAPH.subgraph(map(int, members)), nx.wheel_graph(5))
    assert all(GRAPH.has_edge(int(hub), int(v)) for v in members[1:])

    rim = max(at_edges(63), key=at_edges(63).get)
    explorer.click("Close")
    page.get_by_role("button", name="Edges", exact=True).first.click()
    explorer.click("wheel")
    explorer.click("rim")
    page.locator(".tabs").get_by_text("Edges").click()
    ends = " – ".join(rim), " – ".join([*rim][::-1])
    page.get_by_role("button", name=re.compile(rf"^\d+ ({'|'.join(ends)}) ")).click()
    explorer.expect_cells("orca 63", str(at_edges(63)[rim]))
    explorer.click("wheel: rim")
    expect(page.locator(".members .name")).to_have_count(5)
    centre, *ring = page.locator(".members .name").all_text_contents()
    assert rim <= set(ring)
    assert nx.is_isomorphic(GRAPH.subgraph(map(int, [centre, *ring])), nx.wheel_graph(5))


def test_the_export_menu_offers_size_five(explorer):
    page = explorer.page
    page.get_by_text("Export", exact=True).click()
    explorer.click("Orbits of size 5")
    expect(page.get_by_label("Orbits of size 5")).to_have_attribute("aria-pressed", "true")
    with page.expect_download() as download:
        explorer.click("Edge counts as CSV")
    with download.value.path().open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {frozenset((r["source"], r["target"])): int(r["orca64"]) for r in rows} == at_edges(64)
