import io
import subprocess
import sys
import zipfile
from base64 import b64encode
from dataclasses import replace
from math import comb

import networkx as nx
import pytest

import escape_viz
from escape_core import InputError, census, orbits
from escape_core.counts import preparation
from escape_core.counts.engine import Engine
from escape_core.io.convert import as_graph
from escape_core.writers import save_census
from escape_viz.app import answers, counting
from escape_viz.app.address_bar import follow_link, link_of
from escape_viz.app.dashboard import Dashboard
from escape_viz.app.examples import NETWORKS, Example
from escape_viz.app.loading import open_files
from escape_viz.app.origins import Origin, Upload
from escape_viz.app.store import Entry, Store
from escape_viz.cli import main
from escape_viz.views import upload
from escape_viz.views.base import View
from tests.counts.graphs import clustered


def clique(n, name=None):
    return replace(as_graph(nx.complete_graph(n)), name=name or f"K{n}")


def uploaded(name, data, **options):
    file = Upload(name)
    file.append(data)
    return Origin(file, options)


def opened(*origins, store=None):
    store = store or Store()
    open_files(store, origins)
    store.wait()
    return store


def test_no_watcher_ever_sees_one_graph_with_another_one_s_numbers():
    store, seen = Store(), []
    store.param.watch(lambda *_: seen.append((store.graph, store.census)), ["current", "census"])
    store.add_graph(clique(6))
    store.wait()
    store.selection = (5,)
    for n in (7, 8, 9):
        store.add_graph(clique(n))
    store.wait()
    shown = [(g.n_vertices, c.induced["5-21"]) for g, c in seen if c is not None]
    assert shown == [(6, 6), (9, 126)]
    assert store.selection == ()


def test_graphs_left_uncounted_are_counted_when_all_are_drawn_together():
    store = Store()
    store.entries = [Entry(name="K6", graph=clique(6))]
    store.add_graph(clique(7))
    store.wait()
    assert [entry.name for entry in store.counted] == ["K7"]
    Dashboard(store)
    store.view = "Trends"
    store.wait()
    assert [entry.census.induced["5-21"] for entry in store.counted] == [6, 21]


@pytest.mark.parametrize(("patience", "size"), [(1e9, 5), (0, 4)])
def test_a_graph_left_at_size_four_is_taken_up_once(monkeypatch, patience, size):
    monkeypatch.setattr(answers, "ASK_FIRST_SECONDS", patience)
    store, graph = Store(), clique(110)
    left = store.add_graph(graph, census=census(graph, 4))
    store.add_graph(clique(6))
    Dashboard(store)
    store.view = "Compare"
    store.wait()
    assert left.census.size == size
    store.view = "Trends"
    assert not store.counting_others.running


def test_a_long_count_waits_for_a_yes_with_size_four_shown(monkeypatch):
    monkeypatch.setattr(answers, "ASK_FIRST_SECONDS", 0)
    monkeypatch.setattr(answers, "QUICK_SECONDS", 0)
    store = Store()
    store.add_graph(clique(110))
    store.wait()
    assert (store.census.size, store.census.induced["4-6"]) == (4, comb(110, 4))
    assert store.long_count > 0
    store.count(however_long=True)
    store.wait()
    assert (store.long_count, store.census.induced["5-21"]) == (None, comb(110, 5))


def test_equal_names_are_told_apart_and_removing_falls_back_on_another_graph():
    store = Store()
    first, second = (store.add_graph(clique(n, "day")) for n in (5, 6))
    store.wait()
    assert (first.name, second.name, second.census.name) == ("day", "day (2)", "day (2)")
    store.remove([second])
    store.wait()
    assert (store.current, store.census.vertices) == (first, 5)
    store.remove([first])
    assert (store.entries, store.graph, store.census) == ([], None, None)


def test_a_hidden_view_is_refreshed_once_when_it_is_opened():
    class Spy(View):
        title = "Ratios"
        calls = 0

        def refresh(self):
            self.calls += 1

    store = Store()
    spy = Spy(store)
    store.add_graph(clique(6))
    store.wait()
    assert spy.calls == 0
    for view in ("Ratios", "Census", "Ratios"):
        store.view = view
    assert spy.calls == 1


def test_a_refused_file_does_not_hold_back_the_others():
    bad = uploaded("bad.txt", b"1 2\n2 3\n3 4\n5\n4 1\n")
    store = opened(bad, uploaded("good.txt", b"1 2\n2 3\n3 1\n"))
    assert [entry.name for entry in store.entries] == ["good.txt"]
    assert store.refused is bad
    assert "bad.txt, line 4" in store.problems[0]


def test_a_page_that_cannot_open_its_file_opens_an_example(tmp_path):
    store = opened(Origin(tmp_path / "gone.txt"))
    assert "gone.txt" in store.problems[0]
    assert store.current.example == Example()


def test_the_first_file_takes_the_place_of_the_opening_example_only():
    for example, names in ((Example(), ["a.txt"]), (Example("karate"), ["Karate club", "a.txt"])):
        store = Store()
        store.open_example(example)
        store.wait()
        assert [e.name for e in opened(uploaded("a.txt", b"1 2\n"), store=store).entries] == names


def test_reading_a_file_again_replaces_its_entry():
    origin = uploaded("three.csv", b"a,b,c\n1,2,9\n2,3,9\n3,1,9\n")
    store = opened(origin)
    opened(Origin(origin.file, {"columns": "a,c", "header": True}), store=store)
    assert [(e.name, e.census.induced["4-1"]) for e in store.entries] == [("three.csv", 1)]


def test_neither_an_upload_s_name_nor_its_content_nor_a_link_is_taken_as_a_path(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("secret1 secret2\n")
    store = opened(
        uploaded(str(private), b"1 2\n"),
        uploaded("path.txt", str(private).encode()),
        uploaded("member.txt", b"1 2\n", member=str(private)),
    )
    open_files(store, [], example=follow_link(store, f"?example={private}&file={private}"))
    store.wait()
    assert {label for entry in store.entries for label in entry.graph.labels} == {"1", "2"}
    assert "There is no example" in store.problems[-1]


def test_the_upload_limit_holds_for_the_bytes_that_arrive_whatever_size_was_declared(monkeypatch):
    monkeypatch.setattr(upload, "MAX_UPLOAD_BYTES", 6)
    store = Store()
    uploader = upload.Uploader(store)
    chunk = {"step": "chunk", "index": 0, "data": b64encode(b"1 2\n").decode()}
    begin = {"step": "begin", "files": [{"name": "grown.txt", "size": 4}]}
    for message in (begin, chunk, chunk, {"step": "end"}):
        uploader._handle_msg({"batch": 1, **message})
    store.wait()
    assert store.entries == []
    assert store.problems[0].startswith("grown.txt is over the")


def test_a_collection_is_counted_whole_and_keeps_its_classes():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("T/T_A.txt", "1, 2\n2, 3\n3, 1\n4, 5\n5, 6\n")
        files.writestr("T/T_graph_indicator.txt", "1\n1\n1\n2\n2\n2\n")
        files.writestr("T/T_graph_labels.txt", "1\n-1\n")
    store = opened(uploaded("T.zip", archive.getvalue()))
    assert [(str(e.group), e.census.induced["3-2"]) for e in store.entries] == [("1", 1), ("-1", 0)]


def test_a_saved_census_loads_without_being_counted(tmp_path, monkeypatch):
    save_census(census(clique(7)), tmp_path / "saved.json")
    monkeypatch.setattr(counting, "census", pytest.fail)
    store = opened(Origin(tmp_path / "saved.json"))
    assert (store.graph, store.current.name, store.census.induced["5-21"]) == (None, "K7", 21)


@pytest.mark.parametrize("key", [*NETWORKS, "geometric"])
def test_a_link_leads_back_to_the_same_graph_and_view(key):
    first, second = Store(), Store()
    first.open_example(Example(key, {"seed": 4, "degree": 6} if key == "geometric" else {}))
    first.wait()
    first.remember({"census.size": 4})
    first.view = "Trends"
    second.open_example(follow_link(second, link_of(first)))
    second.wait()
    assert (second.view, second.link) == ("Trends", {"census.size": "4"})
    assert second.graph.edges.tolist() == first.graph.edges.tolist()


@pytest.mark.parametrize("query", ["vertices=many", "vertices=1000000000", "seed=nan", "seed=1.5"])
def test_a_link_with_a_bad_parameter_says_so_and_shows_the_default(query):
    store = Store()
    example = follow_link(store, f"?example=geometric&view=nowhere&{query}")
    open_files(store, [], example=example)
    store.wait()
    assert (store.view, store.current.example) == ("Census", Example())
    assert query.partition("=")[0] in store.problems[0].lower()


def test_the_notebook_s_selection_is_in_labels():
    board = escape_viz.explore(nx.path_graph(["a", "b", ("c", 1)]))
    board.selection = [("c", 1), "a", "a"]
    assert board.selection == [("c", 1), "a"]
    with pytest.raises(InputError, match="no vertex labelled 'z'"):
        board.selection = ["b", "z"]
    assert board.selection == [("c", 1), "a"]


def test_the_command_line_does_not_import_the_dashboard():
    code = (
        "import sys; from escape_viz.cli import build_parser; build_parser(); "
        "print({'panel', 'bokeh'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_package_lists_and_loads_its_charts_without_panel():
    code = (
        "import sys, escape_viz as viz; print(set(viz.__all__) <= set(dir(viz)), "
        "viz.plots.wheel_plot.__name__, 'panel' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [
        b"True",
        b"wheel_plot",
        b"False",
    ]


def test_serving_a_missing_file_is_refused_at_once(tmp_path, capsys):
    assert main(["serve", str(tmp_path / "gone.txt")]) == 1
    assert "There is no file" in capsys.readouterr().err


def test_a_loaded_graph_is_ranked_once_and_its_triangles_listed_once(monkeypatch):
    calls, rank, run = [], preparation.rank_by_degree, Engine.run

    def noted(name, function):
        return lambda *args: calls.append(name(args)) or function(*args)

    monkeypatch.setattr(preparation, "rank_by_degree", noted(lambda _: "rank", rank))
    monkeypatch.setattr(Engine, "run", noted(lambda args: args[1], run))
    store, graph = Store(), clustered()
    store.add_graph(graph)
    store.wait()
    shared = orbits(graph).vertex_summary()["triangles"].to_dict()
    assert shared == nx.triangles(graph.to_networkx())
    assert census(graph).induced["3-2"] == sum(shared.values()) // 3
    assert (calls.count("rank"), calls.count(("edge_triangles",))) == (1, 1)
