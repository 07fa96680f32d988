"""A condition's text as a tree. Nothing in it is ever run as code."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from escape_core.errors import InputError

MERGES = ("sum", "mean", "min", "max", "count")
"""The functions that merge the rows of a pair."""
OPERATORS = {"=": "==", "≥": ">=", "≤": "<=", "≠": "!=", "<>": "!="} | {
    sign: sign for sign in ("==", "!=", "<", "<=", ">", ">=")
}

_MOST_DEPTH = 50
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_DAY_OR_MONTH = re.compile(r"[0-9]{4}(?:-[0-9]{2}){1,2}")
_SIGNS = {"&": "and", "&&": "and", "|": "or", "||": "or"}
_KEYWORDS = {"and", "or", "not", "in", "is"}
_QUOTED = r""""(?:[^"]|"")*"|'[^']*'|`[^`]*`|“[^”]*”"""
_UP_TO_BRACKET = re.compile(
    rf"""(?>(?:{_QUOTED}|[\s<>=!≥≤≠&|(),]|[^\s<>=!≥≤≠&|(),"'`“\]][^\s<>=!≥≤≠&|(),\]]*)*)"""
)
_TOKEN = re.compile(
    rf"(?P<quoted>{_QUOTED})"
    r"""|(?P<sign>[<>=!≥≤≠]+|&+|\|+|[(),])"""
    r"""|(?P<word>[^\s<>=!≥≤≠&|(),"'`“][^\s<>=!≥≤≠&|(),]*)"""
    r"""|(?P<unclosed>\S)"""
)


@dataclass(frozen=True)
class Term:
    """What is compared: a column, perhaps inside functions."""

    column: str
    """Empty for `count()`."""
    functions: tuple[str, ...] = ()
    """From the innermost."""

    def __str__(self) -> str:
        text = "" if "count" in self.functions else spelled(self.column)
        for function in self.functions:
            text = f"{function}({text})"
        return text

    @property
    def merges(self) -> bool:
        return any(function in MERGES for function in self.functions)


@dataclass(frozen=True)
class Test:
    term: Term
    operator: str
    """A comparison other than `!=`, or "missing". `==` takes any number of values."""
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class Logic:
    operator: str
    """One of "and", "or" and "not"."""
    parts: tuple[Condition, ...]


Condition = Test | Logic


def parse(text: str) -> Condition:
    """Turn a condition's text into a tree.

    >>> parse("abs(r) >= 0.5")
    Test(term=Term(column='r', functions=('abs',)), operator='>=', values=('0.5',))
    """
    if not isinstance(text, str):
        raise InputError(f"A condition is text such as 'weight>=5', not {type(text).__name__}.")
    parser = _ConditionParser(text)
    condition = parser.either(0)
    parser.expect("end", "“and”, “or” or the end")
    return condition


def end_in_brackets(text: str, start: int) -> int:
    """Find where a condition ends: at the first ] outside quotes, an open quote, or the end."""
    found = _UP_TO_BRACKET.match(text, start)
    return found.end() if found else start


def tests_in(condition: Condition) -> Iterator[Test]:
    if isinstance(condition, Test):
        yield condition
    else:
        for part in condition.parts:
            yield from tests_in(part)


def conjuncts(condition: Condition) -> list[Condition]:
    """The conditions that must all hold."""
    if isinstance(condition, Logic) and condition.operator == "and":
        return [inner for part in condition.parts for inner in conjuncts(part)]
    return [condition]


def contradiction(texts: Iterable[str]) -> tuple[Test, Test] | None:
    """Find two comparisons that these conditions all require, and that no value can pass.

    >>> [as_text(test) for test in contradiction(["x>5 and y>1", "x<2"])]
    ['x>5', 'x<2']
    """
    floors: dict[object, tuple[Any, Test]] = {}
    ceilings: dict[object, tuple[Any, Test]] = {}
    for test in (part for text in texts if text for part in conjuncts(parse(text))):
        if not isinstance(test, Test) or len(test.values) != 1:
            continue
        is_number = _NUMBER.fullmatch(text := test.values[0])
        if not is_number and not _DAY_OR_MONTH.fullmatch(text):
            continue
        # A month is a span of days, so dates are compared only with dates as precise.
        scale = test.term, 0 if is_number else len(text)
        bound = Decimal(text) if is_number else text, {">": 1, "<": -1}.get(test.operator, 0)
        if "<" not in test.operator and (scale not in floors or bound > floors[scale][0]):
            floors[scale] = bound, test
        if ">" not in test.operator and (scale not in ceilings or bound < ceilings[scale][0]):
            ceilings[scale] = bound, test
        if scale in floors and scale in ceilings and floors[scale][0] > ceilings[scale][0]:
            return floors[scale][1], ceilings[scale][1]
    return None


def all_of(*texts: str | None) -> str:
    """Join the conditions that are given with “and”.

    >>> all_of("a=1 or b=2", None, "c>3")
    '(a=1 or b=2) and c>3'
    """
    given = [text.strip() for text in texts if text and text.strip()]
    return " and ".join(map(bracketed, given) if len(given) > 1 else given)


def bracketed(text: str) -> str:
    """A condition in brackets, if it needs them beside an “and”."""
    return f"({text})" if parse(text).operator == "or" else text


def spellings(text: str, split: bool = False) -> list[str]:
    """Write a condition in one spelling, so that equal ones are seen to be.

    If `split`, each of its `conjuncts` is written apart.

    >>> spellings("not (w = 5) and kind IN (b, 'a')")
    ['kind in (a, b) and w!=5']
    """
    condition = _simplified(parse(text))
    return list(map(_as_text, conjuncts(condition) if split else [condition]))


def as_text(condition: Condition) -> str:
    """Write a tree as `spellings` does."""
    return _as_text(_simplified(condition))


def _simplified(condition: Condition) -> Condition:
    """Remove double negations, repeats and idle brackets, and sort what has no order."""
    if isinstance(condition, Test):
        return replace(condition, values=tuple(sorted(set(condition.values))))
    parts: list[Condition] = []
    for part in map(_simplified, condition.parts):
        if not isinstance(part, Logic) or part.operator != condition.operator:
            parts.append(part)
        elif part.operator == "not":
            return part.parts[0]
        else:
            parts += part.parts
    parts = sorted(set(parts), key=_as_text)
    is_idle = len(parts) == 1 and condition.operator != "not"
    return parts[0] if is_idle else Logic(condition.operator, tuple(parts))


def _as_text(condition: Condition) -> str:
    negated = isinstance(condition, Logic) and condition.operator == "not"
    inner = condition.parts[0] if isinstance(condition, Logic) and negated else condition
    if isinstance(inner, Logic):
        if negated:
            return f"not ({_as_text(inner)})"
        return f" {inner.operator} ".join(
            f"({_as_text(p)})" if p.operator in ("and", "or") else _as_text(p) for p in inner.parts
        )
    term, values, no = inner.term, list(map(spelled, inner.values)), "not " if negated else ""
    if inner.operator == "missing":
        return f"{term} is {no}missing"
    if inner.operator != "==":
        return f"{no}{term}{inner.operator}{values[0]}"
    if len(values) > 1:
        return f"{term} {no}in ({', '.join(values)})"
    return f"{term}{'!=' if negated else '='}{values[0]}"


def spelled(name: str) -> str:
    """Quote a column or a value, if a condition needs it quoted.

    >>> spelled("combined score"), spelled("size (m)"), spelled("or")
    ('combined score', '"size (m)"', '"or"')
    """
    is_plain = name == name.strip() and {token.kind for token in _tokens(name)} == {"word"}
    is_plain &= "]" not in name  # which would end a condition in a pattern
    return name if is_plain else '"' + name.replace('"', '""') + '"'


class _Token(NamedTuple):
    kind: str
    """One of "word", "quoted", "unclosed" and "end", or the keyword or sign itself."""
    start: int
    stop: int


def _tokens(text: str) -> Iterator[_Token]:
    for found in _TOKEN.finditer(text):
        kind, word = str(found.lastgroup), found[0].lower()
        if kind == "sign" or word in _KEYWORDS:
            kind = _SIGNS.get(word, word)
        yield _Token(kind, *found.span())


class _ConditionParser:
    """Recursive descent: `or` binds less than `and`, and that less than `not`."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._rest = [_Token("end", len(text), len(text)), *reversed(list(_tokens(text)))]

    def either(self, depth: int) -> Condition:
        parts = [self._both(depth)]
        while self._accept("or"):
            parts.append(self._both(depth))
        return parts[0] if len(parts) == 1 else Logic("or", tuple(parts))

    def expect(self, kind: str, what: str) -> None:
        if not self._accept(kind):
            raise self._expected(what)

    def _both(self, depth: int) -> Condition:
        parts = [self._one(depth)]
        while self._accept("and"):
            parts.append(self._one(depth))
        return parts[0] if len(parts) == 1 else Logic("and", tuple(parts))

    def _one(self, depth: int) -> Condition:
        if depth > _MOST_DEPTH:
            raise self._error("it is nested too deeply")
        if self._accept("not"):
            return Logic("not", (self._one(depth + 1),))
        if self._accept("("):
            inner = self.either(depth + 1)
            self.expect(")", "“)”")
            return inner
        term = self._term()
        if self._accept("is"):
            negated, test = self._accept("not"), Test(term, "missing")
            if self._next_text().lower() != "missing":
                raise self._expected("“missing”")
            self._rest.pop()
        elif self._rest[-1].kind in OPERATORS:
            operator = OPERATORS[self._rest.pop().kind]
            negated = operator == "!="
            test = Test(term, "==" if negated else operator, (self._name("a value"),))
        else:
            negated = self._accept("not")
            self.expect("in", "a comparison such as >=, <, == or !=")
            test = Test(term, "==", self._list())
        return Logic("not", (test,)) if negated else test

    def _term(self) -> Term:
        functions: list[str] = []
        name = self._name("a column")
        while self._accept("("):
            if name.lower() not in (*MERGES, "abs"):
                raise self._error(
                    f"“{name}” is none of the functions abs, {', '.join(MERGES)}; put a name "
                    "that holds brackets in quotes"
                )
            functions.insert(0, name.lower())
            if functions[0] == "count":
                name = ""
                break
            name = self._name("a column")
        for _ in functions:
            self.expect(")", "“)”")
        if sum(function in MERGES for function in functions) > 1:
            raise self._error("the rows of a pair can be merged only once")
        return Term(name, tuple(functions))

    def _list(self) -> tuple[str, ...]:
        self.expect("(", "a list such as (a, b)")
        values = [self._name("a value")]
        while self._accept(","):
            values.append(self._name("a value"))
        self.expect(")", "“,” or “)”")
        return tuple(values)

    def _name(self, what: str) -> str:
        """Read a column or a value: text in quotes, or a run of words."""
        first = last = self._rest[-1]
        if self._accept("quoted"):
            quote, inner = self._text[first.start], self._text[first.start + 1 : first.stop - 1]
            return inner.replace('""', '"') if quote == '"' else inner
        self.expect("word", what)
        while self._rest[-1].kind == "word":
            last = self._rest.pop()
        return self._text[first.start : last.stop]

    def _accept(self, kind: str) -> bool:
        if found := self._rest[-1].kind == kind:
            self._rest.pop()
        return found

    def _next_text(self) -> str:
        return self._text[self._rest[-1].start : self._rest[-1].stop]

    def _expected(self, what: str) -> InputError:
        kind = self._rest[-1].kind
        if kind == "unclosed":
            return self._error("a quote is not closed")
        place = "at its end" if kind == "end" else f"in place of “{self._next_text()[:40]}”"
        return self._error(f"it needs {what} {place}")

    def _error(self, cause: str) -> InputError:
        shown = self._text if len(self._text) <= 80 else f"{self._text[:79]}…"
        return InputError(f"Cannot read the condition “{shown}”: {cause}.")
