"""The files that describe the project agree with each other and with the code."""

import re
import tomllib
from pathlib import Path

import pytest
import yaml

import escape_core
from escape_viz.cli import build_parser

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_conda_and_pip_ask_for_the_same_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    wanted = [f"python{project['requires-python']}", *project["dependencies"], "pip"]
    assert [line.replace("matplotlib-base", "matplotlib") for line in conda] == wanted
    assert pip == {"pip": ["--editable ."]}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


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
