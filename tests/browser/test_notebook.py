"""The dashboard and the charts in a real JupyterLab."""

import json
import os
import re

import nbformat
import numpy as np
import pytest

from tests.browser.appearance import layout_faults, luminances
from tests.browser.driving import Server, Visitor, expect

CELLS = [
    "import bokeh.io, bokeh.resources, escape_viz.plots\n"
    "bokeh.io.output_notebook(bokeh.resources.INLINE)\n"
    "bokeh.io.show(escape_viz.plots.closure_plot([(0, 1)]))",
    "import escape_viz, networkx as nx\n"
    "board = escape_viz.explore(nx.relabel_nodes(nx.complete_graph(9), 'v{}'.format), height=620)\n"
    "board",
    "board.selection = ['v2', 'v7']\nprint('selected', board.selection)",
    "print('clicked', board.selection)",
    "board.pattern = 'a-b-c-a, c-d'",
    "print('drawn', board.pattern)",
]
CHART_CELLS = [
    "import escape_viz, networkx as nx\n"
    "graph = nx.les_miserables_graph()\n"
    "escape_viz.plots.wheel_plot(graph)",
    "network = escape_viz.to_holoviews(graph)\n"
    "network.opts(node_color='cliques', cmap='viridis') + network.select(triangles=(5, None))",
    "escape_viz.plots.network_plot(graph)",
    "escape_viz.to_matplotlib(escape_viz.plots.census_plot(graph, size=4), width=500)",
]
SETTINGS = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
}


@pytest.fixture
def jupyter(tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    for name, sources in (("demo.ipynb", CELLS), ("charts.ipynb", CHART_CELLS)):
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / name)
    settings = tmp_path / "settings"
    settings.mkdir()
    (settings / "overrides.json").write_text(json.dumps(SETTINGS))
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--LabApp.app_settings_dir={settings}",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
    ]
    env = os.environ | {name: str(tmp_path / name) for name in homes}
    address = r"http://127\.0\.0\.1:[1-9]\d*/lab\?token=\w+"
    with Server("-m", "jupyterlab", *options, address=address, cwd=tmp_path, env=env) as server:
        yield server


def test_the_dashboard_runs_in_jupyter_without_the_internet(browser, jupyter, tmp_path):
    visitor = Visitor(browser, (1366, 1200), color_scheme="dark")
    page = visitor.page
    page.goto(jupyter.url.replace("/lab?", "/lab/tree/demo.ipynb?"))
    expect(page.get_by_text("| Idle")).to_be_visible()

    def run_cell(place):
        page.locator(".jp-CodeCell .cm-content").nth(place).click()
        page.keyboard.press("Control+Enter")

    run_cell(0)
    expect(page.locator(".bk-Figure")).to_be_visible()
    run_cell(1)
    visitor.expect_figures("5-21", 126, 126)  # 9 choose 5
    visitor.open_view("Trends")
    expect(page.get_by_text("100% of near 5-cliques are complete")).to_be_visible()
    visitor.open_view("Explore")
    expect(page.get_by_text("All 36 edges drawn")).to_be_visible()
    run_cell(2)
    expect(page.get_by_text("selected ['v2', 'v7']")).to_be_visible()
    page.get_by_placeholder("Search by label").fill("v4")
    expect(page.get_by_text("1 match", exact=False)).to_be_visible()
    page.get_by_placeholder("Search by label").press("Enter")
    expect(page.locator(".detail h3")).to_have_text("v4")
    run_cell(3)
    expect(page.get_by_text("clicked ['v4']")).to_be_visible()
    run_cell(4)
    expect(page.locator(".tally b")).to_have_text(f"{84 * 3 * 6:,}")  # 9 choose 3 triangles
    page.get_by_role("button", name="Vertex d").press("Delete")
    expect(page.locator(".tally b")).to_have_text("84")
    run_cell(5)
    expect(page.get_by_text("drawn a-b-c-a")).to_be_visible()

    # JupyterLab's theme counts, and not the system's.
    board = page.locator(".page")
    assert np.median(luminances(board.screenshot())) > 0.8
    page.get_by_role("menuitem", name="Settings").click()
    page.locator(".lm-Menu").get_by_text("Theme", exact=True).click()
    page.locator(".lm-Menu").get_by_text("JupyterLab Dark", exact=True).click()
    expect(board).to_have_css("color-scheme", "dark")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    page.get_by_role("button", name="Colour", exact=True).click()
    assert np.median(luminances(board.screenshot())) < 0.1
    assert layout_faults(page) == []

    star = tmp_path / "star.txt"
    star.write_text("".join(f"hub leaf{leaf}\n" for leaf in range(7)))
    visitor.open_view("Census")
    visitor.upload(star, shows="star.txt")
    visitor.expect_figures("5-1", 35, 35)  # 7 choose 4
    visitor.close()
    assert visitor.faults == []


def test_charts_display_in_a_fresh_kernel_without_the_internet(browser, jupyter):
    visitor = Visitor(browser, (1366, 2400))
    page = visitor.page
    page.goto(jupyter.url.replace("/lab?", "/lab/tree/charts.ipynb?"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    cells = page.locator(".jp-CodeCell")
    for place in range(len(CHART_CELLS)):
        cells.nth(place).locator(".cm-content").click()
        page.keyboard.press("Control+Enter")
    expect(cells.nth(1).locator(".bk-Figure")).to_have_count(2)
    for place in (0, 2):
        expect(cells.nth(place).frame_locator("iframe").locator(".bk-Figure")).to_be_visible()
    expect(cells.nth(3).locator(".jp-RenderedImage img")).to_be_visible()
    visitor.close()
    # HoloViews displays through Panel, which asks for style sheets that it can do without.
    assert [fault for fault in visitor.faults if not re.search(r"/panel/\S+\.css", fault)] == []
