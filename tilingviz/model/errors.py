"""The failures that reach a user, each with a message that names its cause."""

import operator
from contextlib import suppress
from typing import SupportsIndex


class InputError(ValueError):
    """A file, region or argument is not acceptable."""


class MethodError(InputError):
    """The method that was asked for does not apply to the region."""


class SymmetryError(InputError):
    """A region lacks a symmetry. The message has the names that are typed to choose one."""


class NoTilingError(Exception):
    """A tiling was asked of a region that has none."""


def shortened(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def excerpt(value: object, length: int = 60) -> str:
    """A user's value, short enough for a one-line message."""
    return shortened(repr(value), length)


def whole_number(value: object, name: str) -> int:
    """A caller's integer as a plain `int`, even if it is NumPy's or Sage's."""
    if isinstance(value, SupportsIndex):
        with suppress(TypeError):  # an array offers to be an index, and may then refuse
            return operator.index(value)
    raise InputError(f"{name} must be a whole number, not {excerpt(value)}")


class TooLargeError(InputError):
    """An exact answer exists, but is past a stated limit on its size."""


class NoSuchCountError(InputError):
    """The count that is asked for has no meaning for this region."""
