"""Numbers with their nouns, for messages and for the page."""

_PLURALS = {"ex": "ices", "y": "ies", "ch": "ches", "ss": "sses"}


def counted(count: int, noun: str) -> str:
    """Write a number with its noun, in the plural unless it is 1.

    >>> counted(1, "vertex"), counted(1200, "lone vertex"), counted(2, "entry")
    ('1 vertex', '1,200 lone vertices', '2 entries')
    >>> counted(1200, "edge"), counted(0, "match"), counted(2, "way")
    ('1,200 edges', '0 matches', '2 ways')
    """
    return f"{count:,} {noun if count == 1 else _plural(noun)}"


def _plural(noun: str) -> str:
    for ending, plural in _PLURALS.items():
        if noun.endswith(ending) and not noun.endswith("ay"):
            return noun.removesuffix(ending) + plural
    return noun + "s"
