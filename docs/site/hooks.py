"""What the site adds to the Markdown pages: the reference, a home page and a check."""

import logging
import os
import pkgutil
import re
from contextlib import redirect_stdout, suppress
from importlib import import_module
from io import StringIO
from pathlib import Path
from unittest.mock import patch

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from escape_viz.cli import build_parser, commands

_ROOT = Path(__file__).resolve().parents[2]
_HOME = "tutorial.md"
_NOTEBOOK = "assets/teaching.ipynb"
_PACKAGES = ("escape_core", "escape_viz", "escape_viz.plots")
_INNER_TYPES = {"escape_core": ("analysis.scores.PatternScore",)}
"""Met inside results and catalogues, though never imported."""
_REMOTE = re.compile(r'<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)="((?:https?:)?//[^"]*)')

_log = logging.getLogger("mkdocs.hooks")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = {package: _package_page(package) for package in _PACKAGES}
    for name, content in (pages | {"commands": _commands_page()}).items():
        files.append(File.generated(config, f"reference/{name}.md", content=content))
    files.append(File.generated(config, _NOTEBOOK, abs_src_path=str(_ROOT / _NOTEBOOK)))
    files.src_uris[_HOME].dest_uri = "index.html"
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    """In the repository the notebook lies outside the manual, and in the site within it."""
    return markdown.replace(f"](../{_NOTEBOOK})", f"]({_NOTEBOOK})")


def on_post_page(output: str, page: Page, **_: object) -> None:
    for address in _REMOTE.findall(output):
        _log.warning("%s loads %s, but the manual must work offline.", page.file.src_uri, address)


def _package_page(package: str) -> str:
    module = import_module(package)
    names = [name for name in module.__all__ if f"{package}.{name}" not in _PACKAGES]
    sections = {
        "Functions": [name for name in names if name.islower()],
        "Classes": [name for name in names if not name.islower() and not name.isupper()],
        "Catalogues": [name for name in names if name.isupper()],
        "Inner types": list(_INNER_TYPES.get(package, ())),
    }
    blocks = [f"# {package}"]
    for title, members in sections.items():
        if members:
            blocks += [f"## {title}", *(f"::: {package}.{name}" for name in members)]
    return "\n\n".join(blocks)


def _commands_page() -> str:
    blocks = ["# Commands", _help()]
    for command in pkgutil.iter_modules(commands.__path__):
        blocks += [f"## {command.name}", _help(command.name)]
    return "\n\n".join(blocks)


def _help(*command: str) -> str:
    terminal = patch.dict(os.environ, COLUMNS="92", NO_COLOR="1")
    with terminal, redirect_stdout(StringIO()) as text, suppress(SystemExit):
        build_parser().parse_args([*command, "--help"])
    return f"```text\n{text.getvalue()}```"
