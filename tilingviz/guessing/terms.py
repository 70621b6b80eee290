"""The numbers that a formula is guessed from."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice

from tilingviz.arithmetic.q_products import QProduct
from tilingviz.guessing.points import Point, spell_point
from tilingviz.model.progress import Progress, Report

Value = Fraction | QProduct
Source = Callable[[Point], int | Value | None]
# Told of the points that will be asked for next, it may work them out together. It must not fail.
Prefetch = Callable[[Sequence[Point]], object]
_LARGEST_BATCH, _BATCH_SECONDS, _FREE_MEMBERS = 128, 0.5, 6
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
        in_q: Whether the values are functions of q, and not numbers.
        is_ratio: Whether they are ratios of counts.
        effort: By this factor the search may take more members, and more time.
    """

    floor: int = 1
    shown: Point | None = None
    landmarks: tuple[Point, ...] = ()
    reach: int = 0
    balanced: Callable[[], Iterable[Point]] = tuple
    q: Fraction = Fraction(1)
    in_q: bool = False
    is_ratio: bool = False
    effort: float = 1

    def without_members(self) -> "Clues":
        """Those that still hold in other parameters."""
        return replace(self, floor=1, shown=None, landmarks=(), balanced=tuple)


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
        prefetch: Prefetch = lambda _: None,
    ) -> None:
        self.parameters, self.report, self.clues = tuple(parameters), report, clues
        self.known: dict[Point, Value | None] = {}
        self.is_list = False
        self.seconds = 0.0
        self._source, self._prefetch = source, prefetch

    @staticmethod
    def of_list(
        parameters: Sequence[str], numbers: Mapping[Point, int | Fraction | None], report: Report
    ) -> "Terms":
        floor = min(map(min, numbers), default=1)
        terms = Terms(parameters, lambda _: None, report, Clues(floor))
        terms.is_list = True
        terms.known = {point: Fraction(x) for point, x in sorted(numbers.items()) if x is not None}
        return terms

    def __call__(self, point: Point) -> Value | None:
        if point not in self.known and not self.is_list:
            self.report(Progress(f"Counting {spell_point(self.parameters, point)}"))
            began = time.monotonic()
            value = self._source(point)
            self._charge(began)
            self.known[point] = Fraction(value) if isinstance(value, int) else value
        return self.known.get(point)

    def _charge(self, began: float) -> None:
        """The first members wait for libraries to load and compile, which says nothing of cost."""
        if len(self.known) >= _FREE_MEMBERS:
            self.seconds += time.monotonic() - began

    def ask(self, points: Iterable[Point], seconds: float = float("inf")) -> None:
        """Adds to the known members, until it has counted for so long."""
        deadline, size = self.seconds + seconds, 2
        unknown = (point for point in points if point not in self.known)
        while not self.is_list and self.seconds <= deadline:
            if not (batch := list(dict.fromkeys(islice(unknown, size)))):
                return
            began = time.monotonic()
            self._prefetch(batch)
            self._charge(began)
            for point in batch:
                with suppress(*OUT_OF_RANGE):
                    self(point)
            # A batch is not interrupted, so it is small where members are costly.
            is_quick = time.monotonic() - began < _BATCH_SECONDS
            size = min(2 * size, _LARGEST_BATCH) if is_quick else max(size // 2, 2)

    def restricted(
        self, parameters: Sequence[str], embed: Callable[[Point], Point | None], clues: Clues
    ) -> "Terms":
        """The terms in other parameters. `embed` gives the point here, or None for no member."""

        def source(point: Point) -> Value | None:
            own = embed(point)
            return None if own is None else self(own)

        def prefetch(points: Sequence[Point]) -> None:
            self.ask(filter(None, map(embed, points)))

        terms = Terms(parameters, source, self.report, clues, prefetch)
        terms.is_list = self.is_list
        return terms

    def members(self) -> dict[Point, Value]:
        """The value of each member that has been asked for and exists."""
        return {point: value for point, value in self.known.items() if value is not None}
