"""Reading a written pattern. The text is only ever parsed, never run."""

import re
from typing import Any, NamedTuple

from escape_core.catalogue.pattern import MOST_VERTICES, Clause, Pattern
from escape_core.errors import InputError, PatternError
from escape_core.support import conditions

MOST_CHARACTERS, MOST_CLAUSES = 10_000, 200

_SPACE = re.compile(r"[^\S\n]*")
_SEPARATORS = re.compile(r"[\s,;]*")
_NAME = re.compile(r"\w+")
_KIND = re.compile(r"[,;\n][^\S\n]*+(non[- ]?)?induced[\s,;]*+$", re.IGNORECASE)
_ROLE = re.compile(r": *\w++(->?\w++)? *$")
_SIGNS = re.compile(r"[-<>!=~–—−‐‑→←↔]*")
_TYPESET = str.maketrans(dict.fromkeys("–—−‐‑", "-") | {"→": "->", "←": "<-", "↔": "<->"})
_FORWARD, _BACK = (0, 1), (1, 0)
_LINKS = {
    "-": [("edge", _FORWARD)],
    "->": [("arc", _FORWARD)],
    "<-": [("arc", _BACK)],
    "<->": [("arc", _FORWARD), ("arc", _BACK)],
    "!-": [("no edge", _FORWARD)],
    "!>": [("no arc", _FORWARD)],
    "!->": [("no arc", _FORWARD)],
    "<!": [("no arc", _BACK)],
    "!<-": [("no arc", _BACK)],
}
_LINK_HELP = "write a-b, a->b, a<-b or a<->b; a!-b for no edge, or a!>b for no arc"
_HINTS = {
    "(": "Write a vertex with no round brackets, as in a->b, and a condition as a[kind=gene].",
    "[": "A condition follows its vertex, as in a[age>30], or is inside a link: a-[weight>=5]-b.",
    ".": "A vertex's name is letters and digits, and its condition goes in brackets: a[age>30].",
}
"""By a character that cannot stand where it does, and that other languages of patterns use."""
_HINTS |= dict.fromkeys(":{", _HINTS["."])


class _Span(NamedTuple):
    start: int
    stop: int


def parse_pattern(text: str) -> Pattern:
    """The pattern that some clauses describe. Its vertices are numbered as they first appear.

    >>> parse_pattern("a->b->c; a!>c").clauses[-1]
    Clause(kind='no arc', at=(0, 2), condition='')
    """
    check_length(text)
    clauses, induced = without_kind(text)
    reader = _Reader(clauses)
    reader.read()
    pattern = Pattern.of(len(reader.names), reader.clauses, reader.names)
    places = {Clause("vertex", (v,)): span for v, span in enumerate(reader.names.values())}
    vars(pattern)["written"] = text, places | reader.clauses
    _check_agreement(pattern)
    return pattern.as_induced() if induced else pattern


def check_length(text: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"A pattern has at most {MOST_CHARACTERS:,} characters, and this has {len(text):,}."
        )


def without_kind(text: str) -> tuple[str, bool | None]:
    """Take off a last clause "induced" or "non-induced", and say which it was, if either."""
    found = _KIND.search(text)
    return (text[: found.start()], not found[1]) if found else (text, None)


def without_role(wanted: Any) -> tuple[Any, list[str]]:
    """Take a role off the end of a text, and give the names of its vertex or its edge's ends.

    >>> without_role("a->b->c: b->c"), without_role("6-cycle")
    (('a->b->c', ['b', 'c']), ('6-cycle', []))
    """
    found = _ROLE.search(wanted) if isinstance(wanted, str) else None
    return (wanted[: found.start()], re.findall(r"\w+", found[0])) if found else (wanted, [])


def mistake(pattern: Pattern, clause: Clause, cause: str) -> InputError:
    """An error that points at a clause, in the text that the pattern was or would be read from."""
    if "written" not in vars(pattern):
        try:
            pattern = parse_pattern(str(pattern))
        except InputError:
            return InputError(cause)
    text, places = vars(pattern)["written"]
    return PatternError(cause, text, *places.get(clause, (0, len(text))))


def check_countable(pattern: Pattern) -> None:
    """Refuse a pattern that contradicts itself or is in pieces."""
    _check_agreement(pattern)
    _check_ranges(pattern)
    if apart := [v for v in range(pattern.size) if v not in pattern.first_piece]:
        first, other = pattern.labels[0], pattern.labels[apart[0]]
        cause = (
            f"This is not a connected pattern: nothing leads from {first} to {other}. Join the "
            f"pieces with an edge, as in {first}-{other}, or count them one by one."
        )
        raise mistake(pattern, Clause("vertex", (apart[0],)), cause)


def _check_agreement(pattern: Pattern) -> None:
    """Refuse a pair that is both asked for and forbidden."""
    for last, clause in enumerate(pattern.clauses):
        same_pair = [c for c in pattern.clauses[: last + 1] if set(c.at) == set(clause.at)]
        barred = {(way, c.condition) for c in same_pair if c.forbids for way in _ways(c)}
        for wanted in (c for c in same_pair if not c.forbids and len(c.at) == 2):
            if all({(way, ""), (way, wanted.condition)} & barred for way in _ways(wanted)):
                ends = " and ".join(pattern.labels[v] for v in sorted(clause.at))
                cause = f"The clauses on {ends} contradict each other; remove one of them."
                is_written = "written" in vars(pattern)
                raise mistake(pattern, clause, cause) if is_written else InputError(cause)


def _check_ranges(pattern: Pattern) -> None:
    """Refuse ranges that do not meet. Two clauses on a pair may speak of two different rows."""
    together: dict[object, list[Clause]] = {}
    for clause in pattern.clauses if "written" in vars(pattern) else ():
        together.setdefault(clause.at if clause.kind == "vertex" else clause, []).append(clause)
    for clauses in together.values():
        if tests := conditions.contradiction(clause.condition for clause in clauses):
            one, other = map(conditions.as_text, tests)
            cause = f"{one} and {other} contradict each other; to allow either, join them by “or”."
            raise mistake(pattern, clauses[-1], cause)


def _ways(clause: Clause) -> tuple[tuple[int, ...], ...]:
    return (clause.at, clause.at[::-1]) if clause.kind.endswith("edge") else (clause.at,)


class _Reader:
    """Reads chains of vertices and links, and keeps where each name and clause first stood."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self.names: dict[str, _Span] = {}
        self.clauses: dict[Clause, _Span] = {}

    def read(self) -> None:
        self._take(_SEPARATORS)
        if self._at == len(self._text):
            raise InputError("The pattern is empty; write one such as a-b-c-a, or name one.")
        while self._at < len(self._text):
            self._chain()
            if not self._take(_SEPARATORS) and self._at < len(self._text):
                raise self._unexpected(f"This needs a comma or a link before it: {_LINK_HELP}.")

    def _chain(self) -> None:
        start, u = self._at, self._vertex()
        while link := self._link():
            following, v = self._at, self._vertex()
            if u == v:
                raise self._error("A vertex cannot be joined to itself.", start, self._at)
            for kind, (tail, head) in link[0]:
                self._add(Clause(kind, ((u, v)[tail], (u, v)[head]), link[1]), start)
            start, u = following, v

    def _vertex(self) -> int:
        start = self._at
        if not (name := self._take(_NAME)):
            if self._text.endswith("-") and start == len(self._text):
                raise self._error(
                    "A vertex's name is needed here. In a shell, put the pattern in quotes, as in "
                    "'a->b': without them, > names a file."
                )
            raise self._unexpected("A vertex's name is needed here: letters or digits, as in a-b.")
        self.names.setdefault(name, _Span(start, self._at))
        if len(self.names) > MOST_VERTICES:
            cause = f"A pattern has at most {MOST_VERTICES} vertices, and this is one more."
            raise self._error(cause, start, self._at)
        v = list(self.names).index(name)
        self._take(_SPACE)
        while self._text.startswith("[", self._at):
            for part in self._condition(split=True):
                self._add(Clause("vertex", (v,), part), start)
            self._take(_SPACE)
        return v

    def _link(self) -> tuple[list[tuple[str, tuple[int, int]]], str] | None:
        """What the signs between two vertices say, and the condition in their middle."""
        start, signs, condition = self._at, self._take(_SIGNS).translate(_TYPESET), ""
        if not signs:
            return None
        self._take(_SPACE)
        if self._text.startswith("[", self._at):
            (condition,) = self._condition()
            self._take(_SPACE)
            rest = self._take(_SIGNS).translate(_TYPESET)
            if not (signs.endswith("-") and rest.startswith("-")):
                cause = "A condition goes inside its link, as in a-[weight>=5]-b or a-[sign<0]->b."
                raise self._error(cause, start, self._at)
            signs += rest[1:]
        if signs not in _LINKS:
            raise self._error(f"This is no link: {_LINK_HELP}.", start, self._at)
        self._take(_SPACE)
        return _LINKS[signs], condition

    def _condition(self, split: bool = False) -> list[str]:
        start = self._at
        self._at = stop = conditions.end_in_brackets(self._text, start + 1) + 1
        if stop > len(self._text):
            raise self._error("This bracket is not closed; end the condition with ].", start)
        if self._text[stop - 1] != "]":
            raise self._error("This quote is not closed.", stop - 1)
        try:
            return conditions.spellings(self._text[start + 1 : stop - 1], split)
        except InputError as error:
            raise self._error(str(error), start, stop) from None

    def _add(self, clause: Clause, start: int) -> None:
        self.clauses.setdefault(clause, _Span(start, len(self._text[: self._at].rstrip())))
        if len(self.clauses) > MOST_CLAUSES:
            raise self._error(f"A pattern has at most {MOST_CLAUSES} clauses.", start, self._at)

    def _take(self, wanted: re.Pattern[str]) -> str:
        found = wanted.match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found[0] if found else ""

    def _unexpected(self, cause: str) -> PatternError:
        return self._error(_HINTS.get(self._text[self._at : self._at + 1], cause))

    def _error(self, cause: str, start: int | None = None, stop: int = 0) -> PatternError:
        start = self._at if start is None else start
        return PatternError(cause, self._text, start, max(stop, start + 1))
