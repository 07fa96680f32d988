"""Every example in the README and the manual works, and every link leads somewhere."""

import doctest
import os
import re
import shlex
import subprocess
from pathlib import Path
from zipfile import ZipFile

import networkx as nx
import pytest
from markdown_it import MarkdownIt

from escape_viz.cli import build_parser, main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    """The files that the examples name, in the working directory."""
    monkeypatch.chdir(tmp_path)
    novel, club = nx.les_miserables_graph(), nx.karate_club_graph()
    tables = {
        "rides.csv": [
            "buyer,seller,pickup,dropoff",
            *(f"p{a},p{b},z{b % 7},z{(a + b) % 9}" for a, b in club.edges),
        ],
        "friends.csv": [
            "Friendships 2024",
            "From;To;Weight",
            *nx.generate_edgelist(novel, ";", ["weight"]),
        ],
        "genes.txt": ["crp araC", "crp araB", "araC araB", "crp malT", "fnr araB", "fnr malT"],
        "messages.txt": [f"{a} {b} 2004-0{4 + a % 3}-15" for a, b in club.edges],
        "email.txt": nx.generate_edgelist(club, data=False),
        "people.csv": ["id,department", *(f"{v},{name}" for v, name in club.nodes(data="club"))],
    }
    for name, lines in tables.items():
        Path(name).write_text("\n".join(lines) + "\n", "utf-8")
    nx.write_gml(club, "worm.gml")
    with ZipFile("molecules.zip", "w") as archive:
        archive.writestr("ring.txt", "1 2\n2 3\n3 1\n")
        archive.writestr("chain.txt", "1 2\n2 3\n3 4\n")


def tokens(page):
    return MarkdownIt().parse(page.read_text("utf-8"))


@each_page
@pytest.mark.usefixtures("example_files")
@pytest.mark.slow
def test_the_examples_work(page, capsys):
    """A page's examples run in order, and share their names."""
    names = {}
    for block in (token for token in tokens(page) if token.type in ("fence", "code_block")):
        code, line = block.content, block.map[0] + 1
        match block.info:
            case "python":
                exec(compile("\n" * line + code, page, "exec"), names)
            case "pycon":
                session = doctest.DocTestParser().get_doctest(code, {}, page.name, page.name, line)
                session.globs = names
                runner = doctest.DocTestRunner(False, False, doctest.NORMALIZE_WHITESPACE)
                assert not runner.run(session, clear_globs=False).failed
            case "sh":
                for command in code.replace("\\\n", "").splitlines():
                    check_command(command)
            case "console":
                command, *shown = code.removeprefix("$ ").splitlines()
                capsys.readouterr()
                if check_command(command):
                    assert set(shown) <= set("".join(capsys.readouterr()).splitlines())
            case other:
                assert other == "text", f"line {line}: fence it as python, pycon, sh or console"
                assert not re.search(r"^(>>> |import |from |escape-viz )", code, re.MULTILINE)


def check_command(command):
    """Whether it was run. One that needs another program, a browser or a cluster is only parsed."""
    if os.name == "posix":
        subprocess.run(["sh", "-n", "-c", command], check=True)
    ran = False
    for own in re.findall(r"(?:^|&& )(?:\S*/)?escape-viz (.*?)(?= [>&|] | && |$)", command):
        words = shlex.split(own, comments=True)
        build_parser().parse_args(words)
        if ran := not {"serve", "--scheduler"} & set(words):
            assert main(words) == 0, command
    return ran


def anchors(page):
    """As a repository browser makes them of the headings. The site's build checks its own."""
    found = tokens(page)
    titles = (found[i + 1].content for i, token in enumerate(found) if token.type == "heading_open")
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
