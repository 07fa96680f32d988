"""Compiled code is used only with the sources that it came from, and never stands in the way."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import escape_core
from escape_core import census
from escape_core.counts.passes import PASSES
from escape_core.kernels import cache
from escape_viz import precompile

pytestmark = pytest.mark.slow

PACKAGE = Path(escape_core.__file__).parent
SCRIPT = """
import sys
from escape_core.kernels.probe import answer
print(answer(), "compiled" if answer.stats.cache_misses else "loaded")
assert ("numba.np.linalg" in sys.modules) == bool(answer.stats.cache_misses)  # the compiler's
"""
PROBE = """
from escape_core.kernels.constants import ANSWER
from escape_core.kernels.jit import helper, kernel

@helper
def same(number):
    return number

@kernel
def answer():
    return same(ANSWER)
"""


@pytest.fixture
def kernels(tmp_path):
    """A copy of the machinery, with one kernel that takes a constant from another file."""
    folder = tmp_path / "escape_core" / "kernels"
    folder.mkdir(parents=True)
    shutil.copytree(PACKAGE / "support", folder.parent / "support")
    for name in ("errors.py", "kernels/__init__.py", "kernels/cache.py", "kernels/jit.py"):
        shutil.copy(PACKAGE / name, folder.parent / name)
    (folder.parent / "__init__.py").touch()
    (folder / "probe.py").write_text(PROBE)
    (folder / "constants.py").write_text("ANSWER = 1\n")
    return folder


def run(kernels, first="", **environment):
    own = {"PYTHONPATH": str(kernels.parents[1]), "NUMBA_CACHE_DIR": ""} | environment
    command = [sys.executable, "-B", "-c", first + SCRIPT]
    return subprocess.check_output(command, env=os.environ | own, text=True, cwd=kernels).strip()


def test_an_upgrade_or_a_damaged_file_compiles_again(kernels):
    assert [run(kernels), run(kernels)] == ["1 compiled", "1 loaded"]
    (code,) = kernels.glob("__pycache__/*/*/probe*")
    for damaged in (b"", code.read_bytes()[:-9] + bytes(9)):
        code.write_bytes(damaged)
        assert run(kernels) == "1 compiled"
    (kernels / "unrelated.py").write_text("OTHER = 3\n")
    assert run(kernels) == "1 loaded"
    (kernels / "constants.py").write_text("ANSWER = 2\n")
    assert run(kernels) == "2 compiled"


def test_numbas_own_cache_is_ignored(kernels):
    ours = (kernels / "jit.py").read_text()
    released = "import numba\nkernel = helper = numba.njit(cache=True, error_model='numpy')\n"
    (kernels / "jit.py").write_text(released)
    assert run(kernels) == "1 compiled"
    (kernels / "jit.py").write_text(ours)
    (kernels / "constants.py").write_text("ANSWER = 2\n")
    assert run(kernels) == "2 compiled"


def test_a_read_only_package_and_home_still_work(kernels, tmp_path):
    # A file where a folder should be stops even root from writing.
    (blocked := kernels / "__pycache__").touch()
    places = {"HOME": str(blocked), "XDG_CACHE_HOME": str(blocked), "TMPDIR": str(tmp_path)}
    assert [run(kernels, **places), run(kernels, **places)] == ["1 compiled", "1 loaded"]
    (private,) = tmp_path.glob("escape-viz-*")
    private.chmod(0o777)
    assert run(kernels, **places) == "1 compiled"  # others could have put code there


WITHOUT_MODULES = """
import sys, numba
for name in "caching cgutils compiler cpu event runtime serialize".split():
    sys.modules[f"numba.core.{name}"] = None
    delattr(numba.core, name)
sys.modules["numba.misc.appdirs"] = None
"""
WITHOUT_ATTRIBUTES = """
from numba.core import compiler, cpu
del compiler.CompileResult._rebuild, compiler.CompileResult._reduce
(options,) = [kind for kind in cpu.CPUTargetOptions.mro() if 'forceinline' in vars(kind)]
del options.no_cfunc_wrapper, options.no_cpython_wrapper, options.forceinline
"""


def test_kernels_are_compiled_if_numbas_private_names_change(kernels):
    assert run(kernels) == "1 compiled"
    assert run(kernels, WITHOUT_ATTRIBUTES) == "1 compiled"


def test_the_library_is_imported_if_numbas_private_modules_move():
    # Numba imports some of them itself as it sets up its first function.
    script = f"import numba; numba.njit(lambda: 0){WITHOUT_MODULES}import escape_core"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_switching_numba_off_gets_a_sentence():
    command = [sys.executable, "-m", "escape_viz", "census", "-", "--threads=1"]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    ended = subprocess.run(command, input="a b", env=environment, text=True, capture_output=True)
    assert ended.returncode == 1
    assert re.fullmatch(r"escape-viz: .*unset NUMBA_DISABLE_JIT.*\n", ended.stderr)


def test_the_digest_covers_all_that_goes_into_a_kernel():
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text("utf-8")
        if cache._KERNELS not in path.parents:
            assert not re.search(r"^\s*@(kernel|helper|numba)", source, re.M), path
        elif path.name != "cache.py":
            source = source.replace("escape_core.errors", "") if path.name == "jit.py" else source
            imported = cache._IMPORT.findall(source)
            assert source.count("escape_core") == len(imported), path
            assert all((cache._KERNELS / f"{m.replace('.', '/')}.py").exists() for m in imported)


def test_every_kernel_is_imported_as_the_digest_is_taken():
    script = "import sys, escape_core; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    paths = (path.relative_to(PACKAGE.parent) for path in cache._KERNELS.rglob("[a-z]*.py"))
    names = {".".join(path.with_suffix("").parts) for path in paths}
    assert names - set(imported) == set()


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(precompile, "_start", precompile._start.__wrapped__)
    return tmp_path


def test_precompiling_runs_until_it_is_done_and_ends_with_its_parent(empty_cache):
    children = precompile.start_precompiling(threads=1)
    assert [child.args[-1] for child in children] == ["counts", "pictures"]
    for child in children:
        child.communicate()  # closes the pipe, as the parent's end would
        assert child.returncode == 0
        assert not cache.has_mark(child.args[-1])
        cache.leave_mark(child.args[-1])
    assert precompile.start_precompiling(threads=1) == []


def test_a_second_core_compiles_the_very_passes_that_the_census_loads(empty_cache):
    with precompile.help_first_census(threads=2) as child:
        child.wait()
    assert precompile.help_first_census(threads=2) is None
    from_child = {path.name for path in empty_cache.rglob("*")}
    census([(0, 1)])
    for kernel in (PASSES["pairs"].kernel, PASSES["hub_triples"].kernel):
        (signature,) = kernel.signatures
        name = cache.KernelCache(kernel.py_func)._file_name(signature, kernel.targetctx.codegen())
        assert name in from_child


def test_precompiling_reaches_the_kernels_of_every_view():
    for compile_part in precompile.PARTS.values():
        compile_part()
    late = ("edge_cycles", "pairs_at_vertices", "hubs_at_edges")
    assert all(PASSES[name].kernel.overloads for name in late)
    # Another process loads them all without Numba's compiler. A missing symbol would abort it.
    script = "from escape_viz.precompile import PARTS; [part() for part in PARTS.values()]"
    subprocess.run([sys.executable, "-c", script], check=True)
