"""The files that describe the project agree with each other and with the code."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

import escape_core
from escape_viz.cli import build_parser

ROOT = Path(__file__).resolve().parents[1]


def test_conda_and_pip_ask_for_the_same_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    wanted = [f"python{project['requires-python']}", *project["dependencies"], "pip"]
    wanted = [re.sub(r"^(panel>=\d+\.\d+)\.\d+", r"\1", line) for line in wanted]
    assert [line.replace("matplotlib-base", "matplotlib") for line in conda] == wanted
    assert pip == {"pip": ["--editable ."]}


def test_every_public_name_and_command_is_documented():
    reference = (ROOT / "docs" / "api.md").read_text("utf-8")
    commands = re.findall(r"^    (\w+)", build_parser().format_help(), re.MULTILINE)
    assert "census" in commands
    names = [*escape_core.__all__, *commands]
    assert [name for name in names if not re.search(rf"`{name}\b", reference)] == []


def test_the_library_imports_no_user_interface():
    forbidden = re.compile(r"^\s*(?:from|import) (panel|bokeh|holoviews|param|escape_viz)\b", re.M)
    sources = list((ROOT / "core").rglob("*.py"))
    assert sources
    assert [path for path in sources if forbidden.search(path.read_text("utf-8"))] == []


SKIPPING = """
import pytest
from tests.shared_data import ABSENT, shared_graph
def test_graph(): shared_graph("polblogs.gml")
def test_same_words(): pytest.skip(ABSENT)
def test_other(): pytest.skip("no Chromium")
"""


@pytest.mark.parametrize(
    ("shared", "failing"), [(False, {"other"}), (True, {"graph", "same_words", "other"})]
)
@pytest.mark.slow
def test_ci_allows_only_the_skips_for_an_absent_shared_folder(shared, failing, tmp_path):
    tests = tmp_path / "checkout" / "tests"
    tests.mkdir(parents=True)
    for name in ("__init__.py", "conftest.py", "shared_data.py"):
        shutil.copy(ROOT / "tests" / name, tests)
    (tests / "test_skipping.py").write_text(SKIPPING)
    if shared:
        (tmp_path / "shared").mkdir()
    env = os.environ | {"CI": "true", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-rf"]
    log = subprocess.run(command, cwd=tests.parent, env=env, capture_output=True, text=True).stdout
    assert set(re.findall(r"^FAILED \S+::test_(\w+)", log, re.MULTILINE)) == failing
