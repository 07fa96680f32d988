"""Checks of the public functions' arguments."""

from numbers import Integral

from escape_core.errors import InputError


def check_whole_numbers(least: int, **arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number from {least} up, not {value!r}.")
