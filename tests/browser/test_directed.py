"""Direction in Census, Motifs and Explore, against counts made here from the file."""

from collections import Counter
from itertools import combinations

import networkx as nx

from tests.browser.driving import expect
from tests.browser.explorer import Explorer
from tests.browser.test_analysis import cells, click
from tests.shared_data import shared_graph


def bi_fans(graph):
    """Each induced copy, as its two sources and its two sinks."""
    senders = [v for v in graph if graph.out_degree(v) > 1]
    return [
        (*sources, *sinks)
        for sources in combinations(senders, 2)
        for sinks in combinations(set(graph[sources[0]]) & set(graph[sources[1]]), 2)
        if graph.subgraph([*sources, *sinks]).number_of_edges() == 4
    ]


def click_bar(page, place):
    x, y = page.evaluate(
        """(place) => {
            const view = Bokeh.index.query_one(({model}) =>
                model.renderers?.some?.((r) => r.data_source == named("significance")))
            const {left, top} = view.el.getBoundingClientRect()
            return [left + view.frame.x_scale.compute(place + 0.5), top + view.frame.bbox.vcenter]
        }""",
        place,
    )
    page.mouse.click(x, y)


def test_an_edge_list_is_offered_its_direction_and_shows_the_textbook_motifs(visit):
    path = shared_graph("coliInterNoAutoRegVec.txt")
    graph = nx.DiGraph(line.split()[1::-1] for line in path.read_text().splitlines())
    triads, fans = nx.triadic_census(graph), bi_fans(graph)
    visitor = visit()
    page, explorer = visitor.page, Explorer(visitor)
    visitor.upload(path, shows="coli")
    expect(page.get_by_text("Its hubs stand second")).to_be_visible()
    click(page, "second to first (4 → 3)")
    for id_, count in (("021D", triads["021D"]), ("021U", triads["021U"]), ("204", len(fans))):
        induced = page.locator(f'[data-pattern="{id_}"] [data-figure="induced"]')
        expect(induced).to_have_text(f"{count:,}")
    expect(page.locator('[data-pattern="030C"]')).to_have_count(0)

    visitor.open_view("Motifs")
    expect(page.get_by_text("From 1,000 directed rewirings")).to_be_visible()
    assert visitor.source("significance")["id"][:2] == ["030T", "204"]
    loop = cells(page, "030T").all_inner_texts()
    assert (loop[1], loop[6].strip()) == (str(triads["030T"]), "motif")
    assert float(loop[4]) < float(loop[5]) <= 0.05
    card, last = page.locator(".card", has_text="Pattern by"), page.locator("tr:visible").last
    outer, inner = card.bounding_box(), last.bounding_box()
    assert inner["y"] + inner["height"] < outer["y"] + outer["height"]

    click_bar(page, 1)
    expect(page.locator(".tally b")).to_have_text(f"{len(fans)}")
    held = Counter(vertex for fan in fans for vertex in fan)
    explorer.expect_column("vertices", "value", [held[v] for v in graph])
    assert len(explorer.column("arrows", "x")) == graph.number_of_edges()
    explorer.click("Step through examples")
    expect(page.locator(".members .name")).to_have_count(4)
    assert set(page.locator(".members .name").all_inner_texts()) in map(set, fans)

    visitor.open_view("Motifs")
    click(page, "Undirected")
    expect(page.get_by_text("Direction is ignored here.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Direction is ignored here.")).to_be_visible()
    click(page, "Directed")
    visitor.open_view("Census")
    click(page, "Reverse them")
    out_stars = page.locator('[data-pattern="021D"] [data-figure="induced"]')
    expect(out_stars).to_have_text(f"{triads['021U']:,}")
