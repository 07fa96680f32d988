"""Checks of the public functions' arguments."""

from collections.abc import Mapping
from numbers import Integral
from typing import TypeVar

from escape_core.errors import InputError

_Value = TypeVar("_Value")


def check_whole_numbers(least: int, **arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number from {least} up, not {value!r}.")


def chosen(noun: str, key: str, choices: Mapping[str, _Value]) -> _Value:
    """Look a key up, or say what there is to choose from."""
    if key not in choices:
        raise InputError(f"There is no {noun} {key!r}; choose from {', '.join(choices)}.")
    return choices[key]
