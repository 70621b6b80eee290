"""The numbers that a formula is guessed from."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tilingviz.guessing.points import Point, spell_point
from tilingviz.model.progress import Progress, Report

Source = Callable[[Point], int | Fraction | None]
# How a user's function fails where it was never meant to be asked, such as past the end of a table.
OUT_OF_RANGE = (
    ArithmeticError,
    AssertionError,
    LookupError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


@dataclass(frozen=True)
class Clues:
    """What the source of the numbers knows of where to look. None of it hints at a formula.

    Attributes:
        floor: The least value of a parameter that may be asked for.
        shown: The member on show.
        landmarks: More members that every formula is checked on, such as a family's examples.
        reach: Up to this value of a parameter, the numbers may still change their pattern.
        balanced: Gives members with as many black cells as white, which alone can have a tiling.
        q: The weight of a unit of volume.
    """

    floor: int = 1
    shown: Point | None = None
    landmarks: tuple[Point, ...] = ()
    reach: int = 0
    balanced: Callable[[], Iterable[Point]] = tuple
    q: Fraction = Fraction(1)


class Terms:
    """The value at each point, which `source` is asked for once. It gives None for no member.

    A list's values are all `known` from the start, and no more can be had. `seconds` is the time
    spent in `source` so far.
    """

    def __init__(
        self,
        parameters: Sequence[str],
        source: Source,
        report: Report,
        clues: Clues = Clues(),
    ) -> None:
        self.parameters, self.report, self.clues = tuple(parameters), report, clues
        self.known: dict[Point, Fraction | None] = {}
        self.is_list = False
        self.seconds = 0.0
        self._source = source

    @staticmethod
    def of_list(
        parameters: Sequence[str], numbers: Mapping[Point, int | Fraction | None], report: Report
    ) -> "Terms":
        floor = min(map(min, numbers), default=1)
        terms = Terms(parameters, lambda _: None, report, Clues(floor))
        terms.is_list = True
        terms.known = {point: Fraction(x) for point, x in sorted(numbers.items()) if x is not None}
        return terms

    def __call__(self, point: Point) -> Fraction | None:
        if point not in self.known and not self.is_list:
            self.report(Progress(f"Counting {spell_point(self.parameters, point)}"))
            began = time.monotonic()
            value = self._source(point)
            self.seconds += time.monotonic() - began
            self.known[point] = None if value is None else Fraction(value)
        return self.known.get(point)

    def ask(self, points: Iterable[Point], seconds: float = float("inf")) -> None:
        """Adds to the known members, until it has counted for so long."""
        deadline = self.seconds + seconds
        for point in points:
            if self.is_list or self.seconds > deadline:
                return
            with suppress(*OUT_OF_RANGE):
                self(point)

    def members(self) -> dict[Point, Fraction]:
        """The value of each member that has been asked for and exists."""
        return {point: value for point, value in self.known.items() if value is not None}
