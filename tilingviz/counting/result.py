"""What counting hands back. Plain data, so that it crosses between processes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tilingviz.arithmetic.formatting import Number
from tilingviz.model.arrays import Cells
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.words import counted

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
# What the sweep becomes with each refinement.
TITLES_OF_RESULTS = METHOD_TITLES | {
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

    Removing any one of the `helpful` cells would leave a region with tilings.
    """

    lattice: Lattice
    imbalance: int
    crowded: Cells
    neighbours: Cells
    helpful: Cells

    def describe(self) -> str:
        if self.imbalance:
            symbol = self.lattice.name_excess(self.imbalance)
            number = "one" if abs(self.imbalance) == 1 else f"{abs(self.imbalance):,}"
            hint = " Any coloured one will do." if len(self.helpful) else self.lattice.colour_rule
            return f"No tiling: {number} more {symbol} to remove.{hint}"
        if not len(self.neighbours):
            return "No tiling: the highlighted cell has no neighbour to pair with."
        partners = counted(len(self.neighbours), "neighbour")
        return f"No tiling: the {len(self.crowded):,} highlighted cells have only {partners}."
