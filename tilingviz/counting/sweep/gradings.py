"""A whole number on each edge of a graph, which gives each matching a sum."""

from typing import NamedTuple

from tilingviz.arithmetic.interpolation import coefficient_rule
from tilingviz.model.arrays import Integers


class Grading(NamedTuple):
    """`sums` holds the sum of the edges' `numbers` over any perfect matching."""

    numbers: Integers
    sums: range


class Held(NamedTuple):
    """Only the matchings count whose sum is the one that is `wanted`."""

    grading: Grading
    wanted: int

    def rule(self) -> tuple[list[int], int]:
        """As `coefficient_rule`, for the polynomial whose constant term is for the least sum."""
        sums = self.grading.sums
        return coefficient_rule(sums.index(self.wanted), len(sums))
