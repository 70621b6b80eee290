"""What a formula says: an expression for each residue class, and the range in which it holds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from tilingviz.arithmetic.notation import TEXT
from tilingviz.guessing.bodies import Body, ProductFormula, Recurrence
from tilingviz.guessing.points import Point, by_name, with_coordinate
from tilingviz.guessing.support import Support
from tilingviz.guessing.terms import Value


@dataclass(frozen=True)
class Case:
    """The formula for the points that leave one of these `residues`."""

    residues: tuple[Point, ...]
    body: Body


@dataclass(frozen=True)
class Claim:
    """The counts follow the `cases` where each parameter is at least `least`, inside the `support`.

    Each parameter's residue is taken modulo its own one of the `moduli`. Nothing is claimed of a
    residue class that has no case. The counts may be functions of q, and may be ratios.
    """

    parameters: tuple[str, ...]
    moduli: Point
    cases: tuple[Case, ...]
    least: int
    support: Support = Support()  # noqa: RUF009 (it is frozen)
    in_q: bool = field(default=False, kw_only=True)
    is_ratio: bool = field(default=False, kw_only=True)

    def _is_in_range(self, point: Point) -> bool:
        return min(point) >= self.least and self.support.contains(by_name(self.parameters, point))

    def claims(self, point: Point) -> bool:
        return self._is_in_range(point) and self.body_at(point) is not None

    @property
    def is_zero(self) -> bool:
        return all(case.body == ProductFormula.zero(self.in_q) for case in self.cases)

    def body_at(self, point: Point) -> Body | None:
        residue = tuple(x % modulus for x, modulus in zip(point, self.moduli, strict=True))
        return next((case.body for case in self.cases if residue in case.residues), None)

    def deciding_places(self, case: Case) -> list[int]:
        """The places of the parameters whose residues bear on whether a case applies."""
        return [
            place
            for place, modulus in enumerate(self.moduli)
            if any(
                with_coordinate(residues, place, other) not in case.residues
                for residues in case.residues
                for other in range(modulus)
            )
        ]

    def value_at(self, point: Point) -> Value | None:
        if body := self.body_at(point):
            with suppress(ArithmeticError):
                return body(by_name(self.parameters, point))
        return None

    def values_at(self, points: Sequence[Point]) -> Iterator[Value | None]:
        """As `value_at`, but a recurrence is run only once for all the points."""
        runs: dict[Recurrence, dict[int, Fraction]] = {}
        for point in points:
            body = self.body_at(point)
            if not isinstance(body, Recurrence):
                yield self.value_at(point)
                continue
            place = self.parameters.index(body.name)
            if body not in runs:
                runs[body] = dict(body.terms_up_to(max(each[place] for each in points)))
            yield runs[body].get(point[place])

    @property
    def conditions(self) -> Support:
        """The support, without the walls that say no more than `least` does."""
        corner = dict.fromkeys(self.parameters, self.least)
        walls = (
            wall
            for wall in self.support.walls
            if wall(corner) < 0 or any(wall.coefficient(name) < 0 for name in wall.names)
        )
        return Support(self.support.equations, tuple(walls))

    @property
    def domain(self) -> str:
        bound = f"{', '.join(self.parameters)} ≥ {self.least}"
        conditions = " and ".join(self.conditions.written(TEXT))
        return f"{bound} with {conditions}" if conditions else bound
