"""Whatever the computer does to a command, it gives a result or one sentence."""

import errno
import io
import os
import subprocess
import sys
from functools import partial
from itertools import combinations

import pytest

from escape_viz.cli import main
from escape_viz.cli.commands import census
from tests.released.interface import commands

pytestmark = pytest.mark.slow

NAMES = ["Łukasz", "Zoë", "李", "Bo", "Cy"]
COMMANDS = sorted({name.split()[1] for name in commands() if not name.split()[1].startswith("-")})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pairs = list(combinations(NAMES, 2))[1:]
    (tmp_path / "Łódź.csv").write_text("from,to\n" + "\n".join(map(",".join, pairs)), "utf-8")
    return tmp_path


def process(arguments, setup="", env=(), **options):
    code = f"{setup}\nfrom escape_viz.__main__ import start\nraise SystemExit(start())"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 300} | options
    command = [sys.executable, "-c", code, *arguments.split()]
    return subprocess.run(command, env=os.environ | dict(env), **options)


def printed_in(encoding, arguments, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), encoding))
    try:
        status = main(arguments.split())
    except SystemExit as leaving:
        status = leaving.code
    assert status == 0
    return written.getvalue()


@pytest.mark.parametrize(
    "arguments",
    ["orbits", "orbits --edges", "triads --vertices", "features", "compare --csv"],
)
def test_csv_is_utf8_whatever_the_terminal(arguments, monkeypatch):
    assert "Ł" in printed_in("cp1252", f"{arguments} Łódź.csv", monkeypatch).decode("utf-8")


@pytest.mark.parametrize("arguments", ["top --stars", "missing", "compare"])
def test_json_is_utf8_whatever_the_terminal(arguments, monkeypatch):
    arguments += " Łódź.csv --json"
    assert printed_in("utf-16", arguments, monkeypatch) == printed_in(
        "utf-8", arguments, monkeypatch
    )


@pytest.mark.parametrize(
    "arguments", ["census", "top --cliques", "missing", "compare", "motifs --samples 2"]
)
def test_a_table_escapes_what_the_terminal_lacks(arguments, monkeypatch):
    text = printed_in("cp1252", f"{arguments} Łódź.csv", monkeypatch).decode("cp1252")
    assert any(name in text for name in (r"\u0141ukasz", r"\u674e", r"\u0141ód\u017a"))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_needs_only_ascii(command, monkeypatch):
    assert printed_in("ascii", f"{command} --help", monkeypatch).startswith(b"usage: escape-viz")


def test_a_process_with_a_windows_encoding_and_no_home_to_write_in(folder):
    home = str(folder / "Łódź.csv")  # nobody can make a folder in a file, not even root
    env = {"PYTHONIOENCODING": "cp1252", "HOME": home, "MPLCONFIGDIR": ""}
    env |= {"XDG_CACHE_HOME": home, "XDG_CONFIG_HOME": home}
    done = process("triads Łódź.csv --vertices --picture Ł.svg", env=env)
    assert "\nŁukasz," in done.stdout.decode("utf-8")
    assert done.stderr.decode("cp1252").splitlines()[1:] == [r"Wrote \u0141.svg"]


class FullDisk(io.RawIOBase):
    full = True

    def writable(self):
        return True

    def write(self, data):
        if self.full:
            raise OSError(errno.ENOSPC, "No space left on device")
        return len(data)


@pytest.mark.parametrize("buffered", [False, True])
@pytest.mark.parametrize("arguments", ["--help", "--version", "census Łódź.csv", "orbits Łódź.csv"])
def test_standard_output_on_a_full_disk(arguments, buffered, monkeypatch, capsys):
    stream = io.TextIOWrapper(disk := FullDisk(), "utf-8", write_through=not buffered)
    monkeypatch.setattr(sys, "stdout", stream)
    assert main(arguments.split()) == 1
    disk.full = False
    assert "Cannot write standard output: no space left" in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="needs resource limits")
@pytest.mark.parametrize("output", ["p.png", "p.svg", "p.pdf", "r.html"])
def test_a_picture_or_report_that_outgrows_the_disk_is_named_and_harms_nothing(
    output, folder, capsys
):
    import resource

    command = "report Łódź.csv -o" if output == "r.html" else "export Łódź.csv --picture closure"
    assert main([*command.split(), output]) == 0
    before, limits = (folder / output).read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4000, limits[1]))
    try:
        status = main([*command.split(), output])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert status == 1
    assert f"escape-viz: Cannot write {output}: file too large" in capsys.readouterr().err
    assert (folder / output).read_bytes() == before
    assert len(list(folder.iterdir())) == 2


def test_a_process_says_once_that_its_output_failed(folder):
    with (folder / "Łódź.csv").open("rb") as unwritable:
        done = process("--version", stdout=unwritable)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"Cannot write standard output" in done.stderr


def test_closed_streams(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert main(["census", "Łódź.csv", "--json"]) == 0
    assert capsys.readouterr().out.startswith('{"vertices": 5')
    monkeypatch.setattr(sys, "stdout", None)
    assert main(["census", "Łódź.csv"]) == 1
    assert "standard output: it is closed" in capsys.readouterr().err


def raising(error, *_, **__):
    raise error


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        RuntimeError("can't start new thread"),
        ImportError("libarrow.so: failed to map segment from shared object"),
    ],
    ids=repr,
)
def test_running_out_of_memory(error, monkeypatch, capsys):
    monkeypatch.setattr(census, "census", partial(raising, error))
    assert main(["census", "Łódź.csv"]) == 1
    assert "not enough memory; close other programs" in capsys.readouterr().err


def test_a_bug_keeps_its_traceback(monkeypatch):
    monkeypatch.setattr(census, "census", partial(raising, RuntimeError("a bug")))
    with pytest.raises(RuntimeError, match="a bug"):
        main(["census", "Łódź.csv"])


def on_importing(module, action):
    """Set-up that runs `action` inside an import, which hides errors as C extensions do."""
    return f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                {action}
            except BaseException as error:
                raise ImportError("initialization failed") from error
sys.meta_path.insert(0, Finder())
"""


def test_running_out_of_memory_during_imports():
    done = process("census Łódź.csv", on_importing("numba", "bytearray(2**60)"))
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"not enough memory" in done.stderr


@pytest.mark.parametrize("module", ["argparse", "numpy", "matplotlib"])
def test_ctrl_c_during_imports_is_silent_and_leaves_no_file(module, folder):
    setup = on_importing(module, "signal.raise_signal(signal.SIGINT)")
    pictures = " ".join(f"--picture census {k}.png" for k in range(20))
    done = process(f"export Łódź.csv {pictures}", setup)
    assert done.returncode == 130
    assert b"Traceback" not in done.stderr
    assert [path.name for path in folder.iterdir() if path.suffix != ".png"] == ["Łódź.csv"]


def test_ctrl_c_is_repeated_if_a_library_swallows_it():
    setup = """
import contextlib, signal, time
from escape_viz.cli.commands import census
signal.signal(signal.SIGINT, signal.default_int_handler)
def run(_):
    with contextlib.suppress(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)
    while True:
        time.sleep(0.01)
census.run = run
"""
    assert process("census Łódź.csv", setup).returncode == 130


def test_ctrl_c_does_not_wait_for_a_pipe():
    setup = """
import signal, sys, threading, types
signal.signal(signal.SIGINT, signal.default_int_handler)
def read(*_):
    signal.raise_signal(signal.SIGINT)
    threading.Event().wait()
sys.stdin = types.SimpleNamespace(isatty=bool, buffer=types.SimpleNamespace(read=read))
"""
    done = process("census -", setup)
    assert (done.returncode, done.stderr) == (130, b"")
