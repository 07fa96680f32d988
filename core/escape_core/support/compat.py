"""Keywords and defaults of earlier releases, which keep working."""

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Default(int):
    """A released default, which can be told from the same number chosen by the caller."""


class DefaultFloat(float):
    """The same for a number that need not be whole."""


def alias(path: str) -> Any:
    """Make a read-only attribute that stands for another, such as "graph.name"."""
    return property(attrgetter(path), doc=f"The same as `{path}`.")


def released_keywords(**new_names: str) -> Callable[[_Function], _Function]:
    """Let a function take its arguments under their old names too.

    >>> released_keywords(source="graph")(lambda graph: graph)(source=1)
    1
    """

    def decorate(function: _Function) -> _Function:
        @wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            for old in kwargs.keys() & new_names.keys():
                if (new := new_names[old]) in kwargs:
                    raise TypeError(f"{function.__name__}() got both {new!r} and {old!r}")
                kwargs[new] = kwargs.pop(old)
            return function(*args, **kwargs)

        return cast(_Function, call)

    return decorate
