"""Mappings whose keys are patterns' ids, and which take the patterns themselves as well."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from escape_core.catalogue.pattern import Pattern

PatternLike = str | Pattern
"""A pattern, or the id or the name of one."""
_Value = TypeVar("_Value")


def _key(key: Any) -> Any:
    return key.entry.id if isinstance(key, Pattern) and key.entry else key


class ByPattern(dict[str, _Value]):
    """A dict by id. A pattern finds its entry in any numbering, and whether induced or not."""

    def __getitem__(self, key: PatternLike) -> _Value:
        return super().__getitem__(_key(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(_key(key))

    def get(self, key: PatternLike, default: Any = None) -> Any:
        return super().get(_key(key), default)


class Catalogue(Mapping[str, Pattern]):
    """A named family of patterns by id. `make` is called when one of them is first needed."""

    def __init__(
        self,
        name: str,
        sizes: tuple[int, ...],
        make: Callable[[], Iterable[Pattern]],
        *,
        directed: bool = False,
    ) -> None:
        self.name, self.sizes, self.directed, self._make = name, sizes, directed, make

    @cached_property
    def _by_id(self) -> ByPattern[Pattern]:
        patterns = ByPattern({pattern.id: pattern for pattern in self._make()})
        for pattern in patterns.values():
            vars(pattern)["entry"] = pattern  # known without a search
        return patterns

    @cached_property
    def by_canonical(self) -> Mapping[Pattern, Pattern]:
        return {pattern.canonical: pattern for pattern in self.values()}

    def __getitem__(self, key: PatternLike) -> Pattern:
        return self._by_id[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_id)

    def __len__(self) -> int:
        return len(self._by_id)

    def __contains__(self, key: object) -> bool:
        return key in self._by_id

    def __or__(self, other: Mapping[str, Pattern]) -> dict[str, Pattern]:
        return {**self, **other}

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self)} {self.name}: {', '.join(self)}>"
