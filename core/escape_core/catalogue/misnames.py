"""Telling a mistyped name from a written pattern: `6-cycel` must not be counted as one edge."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import cache

from escape_core.catalogue import lookup
from escape_core.catalogue.families import EXAMPLE_NAMES, NUMBER_WORDS, plain_name
from escape_core.errors import InputError

_LONGEST = 60
_CONDITION = re.compile(r"\[[^\[\]]*\]")
_FAMILY = re.compile(r"(?<!\w)[0-9]+ ?- ?(cycle|clique|path|star|wheel|ring|sun)s?\b")
_LONG_WORDS = ("cycle", "clique", "triangle", "graphlet", "pattern", "complete", "bipartite")
_OTHER_WORDS = ("bi", "ring", "motif", "triad", "quad", "graph", "ffl", *NUMBER_WORDS)


def resembles_name(text: str) -> bool:
    """Whether a text was more likely meant as a name than as clauses.

    A first clause that only names a vertex settles it: `two, two-star` is an edge.
    """
    bare = _without_conditions(text)
    if _is_name(bare):
        return True
    if re.match(r"\w+ ?,", bare):
        return False
    if _FAMILY.search(bare):
        return True
    if not re.fullmatch(r"[\w +-]*\w", bare):
        return False
    words = re.split(r" ?- ?", bare)
    if "[" not in text and len(words) <= 2:
        return len(words) == 1 or any(map(_belongs_in_name, words)) or bool(_nearest(bare))
    return bool(_nearest(bare))


def unknown_name(text: str) -> InputError:
    """The error for a text that `resembles_name`, and is none."""
    bare = _without_conditions(text)
    family = _FAMILY.search(bare)
    near = bare if _is_name(bare) else family[0] if family else _nearest(bare)
    if plain_name(text) in _names():
        remedy = "several have this name, so give its id or write it, as in 'a->b->c-d'."
    elif near and ("[" in text or "," in bare):
        remedy = (
            f"a name such as {near!r} takes no conditions or other clauses, so write the pattern "
            "out, as in 'a[age>30]-b-c-a'."
        )
    elif near:
        remedy = f"did you mean {near!r}?"
    else:
        remedy = f"or write one, as in 'a-b-c-a'{' or, for one edge, a-b' if '-' in bare else ''}."
    shown = text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"
    return InputError(
        f"{shown!r} is not the id of a pattern, such as '5-18', '030T' or '204', nor the name of "
        f"just one, such as 'wheel' or '6-cycle'; {remedy}"
    )


def _without_conditions(text: str) -> str:
    text = re.sub("[;\n]", ",", _CONDITION.sub("", text).strip()).strip(", ")
    return re.sub("[–—−‐‑]", "-", " ".join(text.lower().split()))


def _is_name(text: str) -> bool:
    with suppress(InputError):  # a family's member that is too large or too small
        return lookup.find_pattern(text) is not None or plain_name(text) in _names()
    return True


def _belongs_in_name(word: str) -> bool:
    if re.fullmatch(r"k?[0-9]+", word) or {word, word.removesuffix("s")} & _vocabulary():
        return True
    return bool(get_close_matches(word, _LONG_WORDS, 1, 0.8))


def _nearest(text: str) -> str:
    if len(text) > _LONGEST or not re.search(r"[^\W\d]{3}", text):  # p-a-w is a path
        return ""
    plain, names = plain_name(text), _names()
    if (turned := " ".join(plain.split()[::-1])) in names:
        return names[turned]
    return next((names[near] for near in get_close_matches(plain, names, 1, 0.8)), "")


@cache
def _names() -> dict[str, str]:
    patterns = (pattern for catalogue in lookup.CATALOGUES for pattern in catalogue.values())
    listed = (name for pattern in patterns for name in (pattern.name, pattern.alias))
    return {plain_name(name): name for name in (*listed, *EXAMPLE_NAMES) if name}


@cache
def _vocabulary() -> set[str]:
    """The words of the names, but for those that people also give to vertices."""
    words = {word for name in _names() for word in re.findall("[a-z]{3,}", name)}
    return words - {"source", "sink", "output", "input", "vertex", "tail"} | set(_OTHER_WORDS)
