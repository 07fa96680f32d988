import errno
import os
import resource
from concurrent.futures import ThreadPoolExecutor

import pytest

from escape_core import (
    EscapeError,
    InputError,
    census,
    save_census,
    save_graph,
    save_table,
    vertex_table,
)
from escape_core.writers.destinations import choose_format, writing, writing_text


@pytest.mark.parametrize("failure", [OSError, KeyboardInterrupt])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure):
    path = tmp_path / "out.csv"
    path.write_text("old")

    def write_half():
        with writing_text(path) as text:
            text.write("new" * 100_000)
            assert path.read_text() == "old"
            raise failure

    with pytest.raises(failure):
        write_half()
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.csv", "old")]


PATH = [(i, i + 1) for i in range(40)]
WRITERS = {
    "census.json": lambda path: save_census(census(PATH), path),
    "table.csv": lambda path: save_table(vertex_table(PATH), path),
    "table.parquet": lambda path: save_table(vertex_table(PATH), path),
    "graph.graphml": lambda path: save_graph(PATH, path, positions=[*PATH, (0, 0)]),
    "graph.gexf": lambda path: save_graph(PATH, path, positions=[*PATH, (0, 0)]),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_disk_that_fills_is_named_with_the_file(tmp_path, name):
    WRITERS[name](path := tmp_path / name)
    whole, before = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, before[1]))
    try:
        with pytest.raises(EscapeError) as caught:
            WRITERS[name](path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert str(caught.value) == f"Cannot write {path}: file too large."
    assert caught.value.errno == errno.EFBIG
    assert [(p, p.read_bytes()) for p in tmp_path.iterdir()] == [(path, whole)]


def test_a_replaced_file_keeps_its_link_and_its_mode(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    with writing(link) as stream:
        stream.write(b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.csv")
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_bytes)
        with writing(pipe) as stream:
            stream.write(b"through")
    assert (read.result(), pipe.is_fifo()) == (b"through", True)


def test_unusable_paths_are_explained(tmp_path):
    for path, cause in (
        (tmp_path, "it is a folder"),
        (tmp_path / "no" / "x", "there is no folder"),
        (tmp_path / ("x" * 300), "x: file name too long"),
    ):
        with pytest.raises(EscapeError, match=cause), writing(path):
            pass


def test_the_format_is_the_given_one_or_the_suffix():
    known = ("csv", "json", "parquet")
    assert choose_format("a.b.CSV", None, known) == "csv"
    assert choose_format("a.csv", "json", known) == "json"
    with pytest.raises(InputError, match="its suffix must be csv, json or parquet"):
        choose_format("a.xls", None, known)
