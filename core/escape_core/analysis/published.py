"""The 21 networks whose counts the ESCAPE paper and its preprints give, to two digits."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from types import MappingProxyType

from escape_core.catalogue.collection import ByPattern
from escape_core.catalogue.patterns import PATTERNS
from escape_core.counts.conversion import census_conversion
from escape_core.support.resources import ASSETS

CREDIT = (
    "Pinar, Seshadhri and Vishal, “ESCAPE: Efficiently Counting All 5-Vertex Subgraphs” "
    "(WWW 2017, and its preprints)"
)


@dataclass(frozen=True, eq=False)
class PublishedNetwork:
    """Rounded counts of connected patterns. One that is not known, such as 3-1, has no key."""

    name: str
    kind: str
    """Road, social, web and so on; model-labelled from the network's name."""
    induced: Mapping[str, int]
    non_induced: Mapping[str, int]


@cache
def published_networks() -> tuple[PublishedNetwork, ...]:
    """The 21 networks of Pinar, Seshadhri and Vishal's "ESCAPE" (WWW 2017, and its preprints).

    Returns
    -------
    tuple of PublishedNetwork
        Their counts, to two significant digits.

    Examples
    --------
    >>> published_networks()[0].induced["3-2"]
    67000
    """
    with (ASSETS / "published.csv").open(encoding="utf-8", newline="") as file:
        return tuple(_network(row) for row in csv.DictReader(file))


def _network(row: dict[str, str]) -> PublishedNetwork:
    name, kind = row.pop("graph"), row.pop("kind")
    induced = {id_: int(Decimal(text)) for id_, text in row.items() if text}
    # Only wedges and 4-stars are ever missing, and no other connected pattern lies inside those.
    copies = census_conversion(5).from_induced(dict.fromkeys(PATTERNS, 0) | induced)
    tables = induced, {id_: copies[id_] for id_ in induced}
    return PublishedNetwork(name, kind, *(MappingProxyType(ByPattern(table)) for table in tables))
