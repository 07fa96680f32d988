"""Which values mean a positive edge, and which a negative one."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from escape_core.errors import InputError
from escape_core.filters.columns import as_text, listed
from escape_core.filters.values import Value, Values, value_text, values_of
from escape_core.graph import Graph
from escape_core.io.text import quoted
from escape_core.support.conditions import Term, Test, tests_in

Signs = Mapping[Any, str | int]
"""Some values, each with "+" or 1, or with "-" or -1."""

_POSITIVE = re.compile(
    r"\++|pos(itive)?|plus|up|up.?regulat\w*|(activat|stimulat|induc|excit|enhanc|promot)\w*"
    r"|friend(s|ly|ship)?|all(y|ies|ied|iance)|trusts?|likes?|supports?|agrees?|->"
)
_NEGATIVE = re.compile(
    r"-+|neg(ative)?|minus|down|down.?regulat\w*|(repress|inhibit|suppress|antagonis)\w*"
    r"|foes?|enem(y|ies)|enmity|hostil\w*|rival\w*|distrusts?|dislikes?|opposes?|disagrees?|-\|"
)
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?")
_FEW_VALUES = 4
_MINUSES = str.maketrans("−–—", "---")


def find_signs(graph: Graph, values: Values, given: Signs | None) -> dict[Value, int]:
    """1 or -1 for each value that is a sign: those given, or else those that are recognised."""
    present = values.distinct[: values.missing]
    if given:
        return _as_given(values.name, present, given)
    if not isinstance(values.subject, Term):
        return _of_truths(graph, values)
    signs = {value: sign for value in present if (sign := _sign(value))}
    numbers = [value for value in signs if _NUMBER.fullmatch(_folded(value)) or value != str(value)]
    if -1 not in signs.values() and any(not _folded(n).startswith("+") for n in numbers):
        # Without a negative one, numbers are weights or kinds, unless all are 1 and called signs.
        return signs if present == (1,) and "sign" in values.name.lower() else {}
    return signs


def sign_note(values: Values, signs: Mapping[Value, int]) -> str:
    """A sentence on which values were taken as which signs, or on how to say that; or nothing."""
    if not signs:
        could_be = isinstance(values.subject, Term) and 0 < values.missing <= _FEW_VALUES
        hint = "If these are signs, say which are which (--positive, --negative) to name the rows."
        return hint if could_be else ""
    if all(not isinstance(value, str) and _sign(value) == sign for value, sign in signs.items()):
        return "Values above 0 were taken as positive, and those below as negative."
    taken = (
        f"{listed(texts)} as {word}"
        for word, sign in (("positive", 1), ("negative", -1))
        if (texts := [quoted(value_text(value)) for value in signs if signs[value] == sign])
    )
    return f"Took {', and '.join(taken)}."


def _folded(value: object) -> str:
    return as_text(value).strip().casefold().translate(_MINUSES)


def _sign(value: Any) -> int:
    """1, -1, or 0 for what is no sign."""
    if isinstance(value, bool):
        return 0
    if not isinstance(value, str):
        return int(value > 0) - int(value < 0)
    if _NUMBER.fullmatch(text := _folded(value)):
        return _sign(float(text))
    return bool(_POSITIVE.fullmatch(text)) - bool(_NEGATIVE.fullmatch(text))


def _as_given(name: str, present: tuple[Value, ...], given: Signs) -> dict[Value, int]:
    """If all that are given have one sign, the others have the opposite."""
    if not isinstance(given, Mapping):
        raise InputError(f'Signs are a dict such as {{1: "+", 2: "-"}}, not {given!r}.')
    by_text = {_folded(value): value for value in present} | {str(v): v for v in present}
    signs: dict[Value, int] = {}
    for value, meaning in given.items():
        if not (sign := _sign(meaning)):
            raise InputError(f'A sign is "+" or "-", not {meaning!r}.')
        if (text := str(value) if str(value) in by_text else _folded(value)) not in by_text:
            known = listed([quoted(value) for value in present]) or "all missing"
            raise InputError(
                f"No edge has {quoted(value)} as its {quoted(name)}; the values are {known}."
            )
        signs[by_text[text]] = sign
    if len(set(signs.values())) == 1:
        return dict.fromkeys(present, -sign) | signs
    return signs


def _of_truths(graph: Graph, values: Values) -> dict[Value, int]:
    """A truth is a sign if the condition compares with 0, or picks out values of that sign."""
    test, *others = tests_in(values.subject)  # type: ignore[arg-type]
    if "abs" in test.term.functions or any(other.term != test.term for other in others):
        return {}
    if isinstance(values.subject, Test) and test.operator[0] in "<>" and test.values == ("0",):
        return {True: 1, False: -1} if ">" in test.operator else {True: -1, False: 1}
    column = values_of(graph, str(test.term))
    known, signs = find_signs(graph, column, None), dict[Value, int]()
    for code, truth in enumerate((False, True)):
        met = np.unique(column.codes[(values.codes == code) & (column.codes != column.mixed)])
        if len(own := {known.get(column.distinct[c], 0) for c in met}) == 1 and 0 not in own:
            signs[truth] = own.pop()
    return signs if len(set(signs.values())) == len(signs) else {}
