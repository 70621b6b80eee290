"""What counting hands back. Plain data, so that it crosses between processes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tilingviz.arithmetic.formatting import Number
from tilingviz.model.arrays import Cells
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.words import counted, plural

METHOD_TITLES = {
    "product": "Product formula",
    "closed-form": "Closed form of Helfgott and Gessel",
    "kernel": "Hankel determinant, by its kernel",
    "hankel": "Hankel determinant",
    "diagonal": "Two Vandermonde products",
    "sweep": "Two halves and Binet–Cauchy",
    "imbalance": "Colour imbalance",
}
METHODS = ("auto", *METHOD_TITLES)
# What the sweep becomes on other lattices, and with each refinement.
TITLES_OF_RESULTS = METHOD_TITLES | {
    "kasteleyn": "Kasteleyn's matrix",
    "pfaffian": "Pfaffian of the folded region",
    "free-boundary": "Pfaffian with a free boundary",
    "burnside": "Burnside's lemma",
    "weighted": "Weighted determinant",
    "coefficient": "Coefficient of a determinant",
}


@dataclass(frozen=True)
class Step:
    """A sentence of an explanation, and the LaTeX formulas that follow it."""

    text: str
    formulas: tuple[str, ...] = ()


@dataclass(frozen=True)
class Count:
    """`known_primes` is the whole factorisation, where the method yields it for free."""

    value: Number
    method: str
    explain: Callable[[], list[Step]]
    known_primes: Mapping[int, int] | None = None


@dataclass(frozen=True, eq=False)
class Obstruction:
    """Why there is no tiling: `crowded` cells have only the fewer `neighbours` to pair with.

    Without two colours, they form so many `groups` of odd size, which each need a neighbour.
    Removing any one of the `helpful` cells would leave a region with tilings.
    """

    lattice: Lattice
    imbalance: int
    crowded: Cells
    neighbours: Cells
    helpful: Cells
    groups: int = 0

    def describe(self) -> str:
        if self.imbalance:
            symbol = self.lattice.name_excess(self.imbalance)
            number = "one" if abs(self.imbalance) == 1 else f"{abs(self.imbalance):,}"
            hint = " Any coloured one will do." if len(self.helpful) else self.lattice.colour_rule
            return f"No tiling: {number} more {symbol} to remove.{hint}"
        noun, size = self.lattice.cell_noun, len(self.crowded)
        if len(self.helpful):
            return (
                f"No tiling: there is an odd number of {plural(noun, 2)}. Remove any coloured one."
            )
        if size == 1:
            return f"No tiling: the highlighted {noun} has no neighbour to pair with."
        cells = f"the {size:,} highlighted {plural(noun, size)}"
        if not len(self.neighbours):
            return f"No tiling: {cells} are cut off from the rest, and their number is odd."
        groups = f" form {self.groups:,} groups of odd size, and" if 0 < self.groups < size else ""
        return f"No tiling: {cells}{groups} have only {counted(len(self.neighbours), 'neighbour')}."
