"""A pattern's clauses as text that parses back, and as a sentence."""

from collections.abc import Sequence
from typing import Any

_LINKS = {"edge": ("-", "-"), "arc": ("-", "->"), "no edge": ("!-", "-"), "no arc": ("!-", "->")}
_PLAIN = {"edge": "-", "arc": "->", "no edge": "!-", "no arc": "!>"}
_PHRASES = {
    "edge": ("an edge", "edges", "{} and {}", "between"),
    "arc": ("an arc", "arcs", "{} to {}", "from"),
    "no edge": ("no edge", "no edges", "{} and {}", "between"),
    "no arc": ("no arc", "no arcs", "{} to {}", "from"),
}


def as_text(clauses: Sequence[Any], labels: Sequence[str]) -> str:
    """Clauses that follow on from each other are chained, as in `a-b-c`."""
    chains: list[str] = []
    last = None
    for kind, at, condition in clauses:
        if kind == "vertex":
            chains.append(labels[at[0]] + (f"[{condition}]" if condition else ""))
        else:
            link = f"[{condition}]".join(_LINKS[kind]) if condition else _PLAIN[kind]
            if at[0] != last or kind.startswith("no"):
                chains.append(labels[at[0]])
            chains[-1] += link + labels[at[1]]
        last = None if kind.startswith("no") else at[-1]
    # Vertices are numbered as they first appear, so those that would come late are named first.
    met = list(dict.fromkeys(v for clause in clauses for v in clause.at))
    wanted = list(range(len(labels)))
    early = next(k for k in range(len(labels) + 1) if [v for v in met if v >= k] == wanted[k:])
    return ", ".join([*labels[:early], *chains])


def in_words(clauses: Sequence[Any], labels: Sequence[str], induced: bool) -> str:
    """One sentence, which groups the clauses of a kind."""
    groups: dict[tuple[str, str], list[list[str]]] = {}
    for kind, at, condition in clauses:
        groups.setdefault((kind, condition), []).append([labels[v] for v in at])
    phrases = []
    for (kind, condition), ends in groups.items():
        if kind != "vertex":
            one, many, pair, preposition = _PHRASES[kind]
            noun = (one if len(ends) == 1 else many) + (f" with {condition}" if condition else "")
            phrases.append(f"{noun} {preposition} {', '.join(pair.format(*e) for e in ends)}")
        elif condition:
            phrases.append(f"{condition} at {' and '.join(name for (name,) in ends)}")
    rest = "nothing else joins them" if induced else "other pairs may be joined or not"
    sentence = "; ".join([*phrases, rest])
    return f"Distinct vertices {', '.join(labels)}, with {sentence}."
