"""A program written against a release keeps working. Never edit a release's record."""

import inspect
import json
import sys
from pathlib import Path

import pytest

from tests.released.interface import commands, describe, public_objects

RECORDS = [
    (name, entry)
    for path in sorted(Path(__file__).parent.glob("*.json"))
    for name, entry in json.loads(path.read_text("utf-8")).items()
]
POSITIONAL, KEYWORD = "positional or keyword", "keyword-only"


class Entered(Exception):
    """Carries the arguments with which a function's body was about to run."""


def arguments_received(function, keywords):
    body = inspect.unwrap(function).__code__

    def intercept(frame, event, _):
        if event == "call" and frame.f_code is body:
            raise Entered(dict(frame.f_locals))

    sys.setprofile(intercept)
    try:
        function(**keywords)
    except Entered as entered:
        return entered.args[0]
    except TypeError:
        return {}
    finally:
        sys.setprofile(None)


def defaults(entry, *kinds):
    """Each argument's default as text, which is empty if it has none."""
    return dict(text.partition("=")[::2] for kind in kinds for text in entry.get(kind, ()))


def breaks(value, released):
    """The ways in which a program written for `released` would fail on `value`."""
    current = describe(value)
    for listed in ("bases", "keys"):
        yield from (f"lost {x}" for x in released.get(listed, ()) if x not in current[listed])
    for kind in ("variadic positional", "variadic keyword"):
        if kind in released and kind not in current:
            yield f"lost its {kind} arguments"
    if not released:
        return
    old, new = (defaults(entry, POSITIONAL, KEYWORD) for entry in (released, current))
    old_places, new_places = (list(defaults(entry, POSITIONAL)) for entry in (released, current))
    renamed = dict(zip(old_places, new_places, strict=False))
    for name, default in old.items():
        now = renamed.get(name, name)
        if now not in new or (name in old_places and name not in renamed):
            yield f"lost {name}"
        elif default and new[now] != default:
            yield f"changed the default of {name}"
        elif now != name:
            given = {key: object() for key in old if key == name or not old[key]}
            if (
                inspect.isclass(value)
                or arguments_received(value, given).get(now) is not given[name]
            ):
                yield f"has {now} in place of {name}"
    known = {renamed.get(name, name) for name in old}
    yield from (f"requires {name}" for name in new if name not in known and not new[name])


def test_released_names_and_arguments_remain():
    current = public_objects()
    released = [(name, entry) for name, entry in RECORDS if not name.startswith("escape-viz")]
    assert len(released) > 250
    assert [name for name, _ in released if name not in current] == []
    assert [
        f"{name} {how}" for name, entry in released for how in breaks(current[name], entry)
    ] == []


def test_released_commands_and_flags_remain():
    current = commands()
    released = [(name, entry) for name, entry in RECORDS if name.startswith("escape-viz")]
    assert len(released) > 150
    assert [name for name, _ in released if name not in current] == []
    for name, old in released:
        new = current[name]
        assert new["default"] == old["default"], name
        assert new["values"] == old["values"] or (old["values"], new["values"]) == (None, "+"), name
        assert new["repeats"] >= old["repeats"], name
        assert new["required"] <= old["required"], name
        assert not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]), name
    names = {name for name, _ in released}
    old_commands = {name.split()[1] for name in names}
    added = [name for name in current if name not in names and name.split()[1] in old_commands]
    assert [name for name in added if current[name]["required"]] == []


@pytest.mark.parametrize(
    ("later", "found"),
    [
        (lambda source, k=10, seed=0, *, cancel=None, more=1: None, []),
        (lambda graph, k=10, *, seed=0, cancel=None: None, ["has graph in place of source"]),
        (lambda source, *, k=10, seed=0, cancel=None: None, ["lost k"]),
        (lambda source, k=20, *, seed=0: None, ["changed the default of k", "lost cancel"]),
        (lambda source, k=10, *, seed=0, cancel=None, more: None, ["requires more"]),
    ],
)
def test_a_break_is_noticed(later, found):
    released = describe(lambda source, k=10, *, seed=0, cancel=None: None)
    assert list(breaks(later, released)) == found
