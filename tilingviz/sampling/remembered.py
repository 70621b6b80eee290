"""A cache that an object keeps for one of its own methods."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import TypeVar
from weakref import WeakMethod

Outcome = TypeVar("Outcome", bound=Hashable)
Result = TypeVar("Result")


def remembered(method: Callable[[Outcome], Result], kept: int) -> Callable[[Outcome], Result]:
    """Holds the object weakly. In a cycle, its arrays would wait for the garbage collector."""
    reference = WeakMethod(method)

    def call(outcome: Outcome) -> Result:
        alive = reference()
        assert alive is not None, "only its own object calls it"
        return alive(outcome)

    return lru_cache(kept)(call)
