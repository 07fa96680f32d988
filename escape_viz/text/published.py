"""The published networks' ratios, against which charts and sentences set a graph's."""

from collections.abc import Mapping
from functools import cache

from escape_core import Trends, published_networks, trends


@cache
def published_ratios(pattern_id: str) -> Mapping[str, float]:
    """A pattern's induced ratio in each published network in which it is defined."""
    ratios = {own.name: own.induced_ratio.get(pattern_id) for own in _published()}
    return {name: ratio for name, ratio in ratios.items() if ratio is not None}


@cache
def published_trend(key: str) -> Mapping[str, float]:
    """A trend in each published network in which it is defined."""
    return {own.name: value for own in _published() if (value := own[key]) is not None}


@cache
def _published() -> list[Trends]:
    return [trends(network) for network in published_networks()]
