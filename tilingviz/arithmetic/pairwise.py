"""Long products and their like, taken in a balanced tree."""

from collections.abc import Callable
from typing import TypeVar

Item = TypeVar("Item")


def folded_in_pairs(join: Callable[[Item, Item], Item], items: list[Item]) -> Item:
    """As `functools.reduce`, but it joins items of like size, as fast multiplication needs."""
    while len(items) > 1:
        joined = list(map(join, items[::2], items[1::2]))
        items = joined + items[2 * len(joined) :]
    return items[0]
