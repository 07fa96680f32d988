"""The public interface as plain data. Run at a release, it prints the record to keep beside it."""

import argparse
import dataclasses
import inspect
import json
from collections.abc import Mapping
from functools import cache

import escape_core as ec
import escape_viz
import escape_viz.plots
from escape_viz.cli import build_parser


def _first(catalogue):
    return next(iter(catalogue.values() if isinstance(catalogue, Mapping) else catalogue))


def _unexported_classes():
    """Those that a program meets inside results and catalogues."""
    path = [(0, 1), (1, 2), (2, 3)]
    atlas = ec.pattern_atlas(ec.census(path, 3))
    tested = ec.significance(
        ec.Graph.from_pairs(4, path, directed=True), 3, samples=2, directed=True
    )
    samples = {
        "Graph.dropped": ec.as_graph(path).dropped,
        "Comparison.members[]": _first(ec.compare([path], 3).members),
        "Significance.scores[]": _first(ec.significance(path, 3, samples=2).scores),
        "MODELS[]": _first(ec.MODELS),
        "MODELS[].parameters[]": _first(_first(ec.MODELS).parameters),
        "TRENDS[]": _first(ec.TRENDS),
        "TRIADS[]": _first(ec.TRIADS),
        "TRIAD_ROLES[]": _first(ec.TRIAD_ROLES),
        "QUADS[]": _first(ec.QUADS),
        "QUAD_ROLES[]": _first(ec.QUAD_ROLES),
        "ARC_ROLES[]": _first(ec.ARC_ROLES),
        "Graph.adjacency": ec.as_graph(path).adjacency,
        "Atlas.transitions[]": _first(atlas.transitions),
        "Atlas.vertex_orbits()[]": _first(atlas.vertex_orbits("3-1")),
        "Significance.directed": tested.directed,
        "Significance.tables()[]": _first(tested.tables()),
    }
    return {f"escape_core.{name}": type(sample) for name, sample in samples.items()}


def _members(cls):
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    protocols = {"__getitem__", "__iter__", "__len__", "__contains__", "_repr_html_"}
    own = [name for base in cls.__mro__ if base.__module__ != "builtins" for name in vars(base)]
    for name in sorted({*fields, *own}):
        if not name.startswith("_") or name in protocols:
            member = getattr(cls, name, None)
            yield (
                name,
                member if inspect.isroutine(member) and hasattr(member, "__code__") else None,
            )


@cache
def public_objects():
    """Every public function, class, attribute, method and catalogue, by its dotted name."""
    found = {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in (ec, escape_viz, escape_viz.plots)
        for name in package.__all__
    }
    classes = {name: value for name, value in found.items() if inspect.isclass(value)}
    for owner, cls in (classes | _unexported_classes()).items():
        found |= {f"{owner}.{name}": member for name, member in _members(cls)}
    return found


def describe(value):
    """A callable's arguments, as `name` or `name=default` by kind; an error's bases; or keys."""
    if inspect.isclass(value) and issubclass(value, Exception):
        return {"bases": [base.__name__ for base in value.__mro__[1:-2]]}
    if isinstance(value, Mapping):
        return {"keys": list(value)}
    kinds = {}
    for parameter in inspect.signature(value).parameters.values() if callable(value) else ():
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        kinds.setdefault(parameter.kind.description, []).append(parameter.name + default)
    return kinds


def commands(parser=None, name="escape-viz"):
    """Every flag and positional argument, by command."""
    found, places = {}, 0
    for action in (parser or build_parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command, subparser in action.choices.items():
                found |= commands(subparser, f"{name} {command}")
            continue
        places += not action.option_strings
        for flag in action.option_strings or [f"argument {places}"]:
            found[f"{name} {flag}"] = {
                "values": action.nargs,
                "repeats": isinstance(action, argparse._AppendAction),
                "required": action.required,
                "default": action.default,
                "choices": list(action.choices or ()),
            }
    return found


if __name__ == "__main__":
    record = {name: describe(value) for name, value in public_objects().items()} | commands()
    lines = (f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in record.items())
    print("{", ",\n".join(lines), "}", sep="\n")
