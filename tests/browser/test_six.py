"""Six vertices, from the Census view to Explore."""

from math import comb

import networkx as nx

from tests.browser.driving import expect


def test_six_vertices_are_counted_on_request_and_found_in_explore(visit, tmp_path):
    nx.write_edgelist(nx.complete_bipartite_graph(3, 5), path := tmp_path / "k35.txt", data=False)
    visitor = visit()
    page = visitor.page
    visitor.upload(path, shows="k35")
    page.get_by_role("button", name="6 vertices").click()
    visitor.expect_figures("6-80", comb(5, 3), comb(5, 3))
    assert visitor.source("census")["id"] == ["6-52", "6-80", "6-1"]
    expect(page.locator('[data-pattern^="6-"]:visible')).to_have_count(3)
    page.locator('[data-pattern="6-80"]').click()
    expect(page.locator(".tally b")).to_have_text("10")
    page.get_by_role("button", name="Step through examples").click()
    expect(page.get_by_text("Example 1 of 10")).to_be_visible()
