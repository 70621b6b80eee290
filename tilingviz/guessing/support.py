"""The part of the parameters' range in which a family has tilings."""

from collections.abc import Sequence
from dataclasses import dataclass

from tilingviz.arithmetic.notation import Notation
from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.guessing.points import Point, by_name

# Some parameters, each with its value as a linear form in the free ones.
Equations = tuple[tuple[str, Polynomial], ...]


@dataclass(frozen=True)
class Support:
    """The points that satisfy the `equations`, and at which none of the `walls` is negative.

    A wall is a linear form in the free parameters. A support with no conditions is everywhere,
    and is false as a truth value.
    """

    equations: Equations = ()
    walls: tuple[Polynomial, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.equations or self.walls)

    def free(self, parameters: Sequence[str]) -> list[str]:
        return [name for name in parameters if name not in dict(self.equations)]

    def contains(self, values: Values) -> bool:
        return all(values[name] == value(values) for name, value in self.equations) and all(
            wall(values) >= 0 for wall in self.walls
        )

    def completed(self, parameters: Sequence[str], free: Sequence[int]) -> Point | None:
        """The point inside that has these values of the free parameters, if there is one."""
        values = by_name(self.free(parameters), free)
        values |= {name: int(value(values)) for name, value in self.equations}
        return tuple(values[name] for name in parameters) if self.contains(values) else None

    def written(self, notation: Notation) -> list[str]:
        """Each condition, with no negative term on either side of a wall's.

        >>> from tilingviz.arithmetic.notation import TEXT
        >>> a, b = map(Polynomial.of, "ab")
        >>> Support((("c", 3 * a),), (b - a + 1, a - 2)).written(TEXT)
        ['c = 3a', 'a ≤ b + 1', 'a ≥ 2']
        """
        relations = [(Polynomial.of(name), notation.equal, value) for name, value in self.equations]
        for wall in self.walls:
            greater = Polynomial.sum_of(term for term in wall.terms if term[1] > 0)
            lesser = greater - wall
            if lesser.degree:
                relations.append((lesser, notation.at_most, greater))
            else:
                relations.append((greater, notation.at_least, lesser))
        return [f"{a.written(notation)} {sign} {b.written(notation)}" for a, sign, b in relations]
