import io
import json
from math import comb

import networkx as nx
import pytest

from escape_core import InputError, census, load_census, save_census
from escape_core.io import is_saved_census
from tests.export.support import VERSION_1, awkward_graph

VERSION_2 = VERSION_1.with_name("version-2.json")


def changed(**fields):
    return json.dumps(json.loads(VERSION_1.read_bytes()) | fields).encode()


def test_a_version_1_file_loads_with_counts_past_64_bits():
    star = load_census(VERSION_1)
    assert (star.name, star.vertices, star.edges) == ("star with 200,000 leaves", 200_001, 200_000)
    assert star.induced["5-1"] == comb(200_000, 4) > 2**64
    assert star.induced["5-d1"] == comb(200_000, 5)
    assert star.non_induced["5-d1"] == comb(200_001, 5)
    assert sum(count > 0 for count in star.induced.values()) == 6


@pytest.mark.parametrize("size", [3, 4, 5, 6])
@pytest.mark.parametrize("graph", [awkward_graph(), nx.empty_graph(0), nx.path_graph(2)], ids=str)
def test_a_census_comes_back_the_same(graph, size, tmp_path):
    counted = census(graph, size)
    save_census(counted, tmp_path / "c.json")
    loaded = load_census(tmp_path / "c.json")
    assert (loaded, loaded.name, loaded.seconds) == (counted, counted.name, counted.seconds)


def test_what_the_census_command_prints_loads_too():
    counted = census(awkward_graph(), 4)
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):  # PowerShell's > writes the last
        loaded = load_census(json.dumps(counted.to_dict()).encode(encoding), name="mine.json")
        assert (loaded, loaded.name) == (counted, "mine")


def test_unknown_fields_are_ignored():
    assert load_census(changed(comment="added later")) == load_census(VERSION_1)


def test_a_newer_version_is_refused_with_advice():
    with pytest.raises(InputError, match=r"new\.json is a census in format version 3.*upgrade"):
        load_census(changed(format_version=3, induced="moved"), name="new.json")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"format_version": "1"}, "format version"),
        ({"vertices": None}, "vertices is missing"),
        ({"vertices": 200_002}, "do not fit"),
        ({"vertices": 10**400}, "no graph has"),
        ({"edges": 199_999}, "do not fit"),
        ({"edges": -1}, "edges is not a valid"),
        ({"size": 7}, "not 3, 4, 5 or 6"),
        ({"size": 6}, "6-1 is missing"),
        ({"induced": []}, "no induced counts"),
        ({"non_induced": {"3-1": 1}}, "3-2 is missing"),
        ({"name": 3}, "name is not text"),
        ({"seconds": {"pass": "long"}}, "times"),
    ],
)
def test_damage_is_named(fields, cause):
    with pytest.raises(InputError, match=f"is a damaged census: .*{cause}"):
        load_census(changed(**fields))


@pytest.mark.parametrize("kind", ["induced", "non_induced"])
def test_any_changed_or_rounded_count_is_noticed(kind):
    counts = json.loads(VERSION_1.read_bytes())[kind]
    for id_, count in counts.items():
        for wrong in (count + 1, float(count)):
            with pytest.raises(InputError, match="damaged"):
                load_census(changed(**{kind: counts | {id_: wrong}}))


def test_only_size_six_needs_the_second_version():
    for size, version in ((5, 1), (6, 2)):
        save_census(census(awkward_graph(), size), stream := io.BytesIO())
        assert json.loads(stream.getvalue())["format_version"] == version
    star = load_census(VERSION_2)
    assert (star.size, star.induced["6-1"]) == (6, comb(200_000, 5))


@pytest.mark.parametrize("kind", ["induced", "non_induced"])
def test_any_changed_count_of_six_is_noticed(kind):
    saved = census(nx.petersen_graph(), 6).to_dict()
    assert load_census(json.dumps(saved).encode()).size == 6
    counts = saved[kind]
    wrong = [{id_: count + 1} for id_, count in counts.items()] + [{"6-1": 10**30}]
    for change in [*wrong, {"6-3": counts["6-3"] - 1, "6-4": counts["6-4"] + 1}]:
        with pytest.raises(InputError, match="damaged"):
            load_census(json.dumps(saved | {kind: counts | change}).encode())


def test_a_file_cut_short_is_refused_at_every_length():
    data = VERSION_1.read_bytes().rstrip()
    for length in range(len(data)):
        with pytest.raises(InputError, match="cut short" if length > 40 else "census"):
            load_census(data[:length])


def test_deep_or_long_json_is_refused():
    start = b'{"format": "escape-viz census", "x": '
    for rest in (b"[" * 100_000, b"9" * 10_000 + b"}", b" " * 2**20 + b"1}"):
        with pytest.raises(InputError, match="damaged"):
            load_census(start + rest)


def test_other_files_are_not_taken_for_a_census(tmp_path):
    node_link = json.dumps({"nodes": [{"id": "induced"}], "links": [], "format": "other"}).encode()
    for data in (b"", b"0 1\n", b"\x89PNG\xff\xfe", node_link):
        assert not is_saved_census(data)
        with pytest.raises(InputError, match="not a saved census"):
            load_census(data)
    with pytest.raises(InputError, match=r"Cannot read .*absent"):
        load_census(tmp_path / "absent.json")


def test_a_stream_is_left_open():
    save_census(load_census(VERSION_1), stream := io.BytesIO())
    assert is_saved_census(stream.getvalue())
