"""Imports run one way. Those inside functions and those for type checking count too."""

import ast
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).resolve().parents[1]
LAYERS = [
    ["support", "errors"],
    ["kernels"],
    ["graph", "catalogue"],
    ["execution"],
    ["io"],
    ["filters"],
    ["counts"],
    ["search", "layouts"],
    ["analysis", "teaching"],
    ["writers"],
]
"""The library's packages. Each may import from its own line and from those above it."""


def import_graph(package):
    """An arc from each module of the package in this folder to each one that it imports."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path
        for path in package.rglob("*.py")
    }
    modules = {name.removesuffix(".__init__") for name in paths}
    graph = nx.DiGraph()
    for name, path in paths.items():
        importer = name.removesuffix(".__init__")
        graph.add_node(importer)
        for target in imported_names(path, name.rpartition(".")[0]):
            module = target if target in modules else target.rpartition(".")[0]
            if module in modules and module != importer:
                graph.add_edge(importer, module)
    return graph


def imported_names(path, package):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)


def cycles(graph):
    return [sorted(group) for group in nx.strongly_connected_components(graph) if len(group) > 1]


def package_of(module):
    """The name below `escape_core`, which is empty for its root."""
    return [*module.split("."), ""][1]


def test_the_librarys_packages_import_only_from_those_before_them():
    library = import_graph(ROOT / "core" / "escape_core")
    layer = {name: place for place, names in enumerate([*LAYERS, [""]]) for name in names}
    assert set(map(package_of, library)) == set(layer)
    assert [(a, b) for a, b in library.edges if layer[package_of(a)] < layer[package_of(b)]] == []


def test_no_modules_of_the_dashboard_import_each_other():
    assert cycles(import_graph(ROOT / "escape_viz")) == []


def test_no_two_classes_have_the_same_name():
    paths = [*(ROOT / "core").rglob("*.py"), *(ROOT / "escape_viz").rglob("*.py")]
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert "Pattern" in names
    assert [name for name, uses in names.items() if uses > 1] == []


def test_every_form_of_import_is_seen(tmp_path):
    sources = {
        "__init__": "",
        "a": "import top.b",
        "b": "def late():\n    from top import c",
        "c": "if TYPE_CHECKING:\n    from .a import Name",
        "d": "from top import Name",
    }
    (package := tmp_path / "top").mkdir()
    for name, source in sources.items():
        (package / f"{name}.py").write_text(source)
    graph = import_graph(package)
    assert cycles(graph) == [["top.a", "top.b", "top.c"]]
    assert list(graph["top.d"]) == ["top"]
