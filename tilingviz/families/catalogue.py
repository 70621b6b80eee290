"""Named families of regions, each with what is known about it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from tilingviz.model.errors import InputError
from tilingviz.model.grid import Box
from tilingviz.model.lattice import SQUARES, TRIANGLES, cell_list
from tilingviz.model.region import Region
from tilingviz.model.shapes import Aztec, Hexagon, Rectangle, shape_of
from tilingviz.model.sizing import cells_in_polygon
from tilingviz.model.style import Style

_PAPER = (
    "Helfgott and Gessel, Enumeration of Tilings of Diamonds and Hexagons with Defects, "
    "Electron. J. Combin. 6 (1999) R16"
)


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    statement: str
    source: str
    build: Callable[[int], Region]
    usual: int = 4
    style: Style = field(default_factory=Style)

    def member(self, n: int) -> Region:
        if n < 1:
            raise InputError(f"the family '{self.name}' starts at 1")
        return self.build(n)


def _propp1(n: int) -> Region:
    k = 2 * n - 1
    return Region.checked(Hexagon((k, k + 1, k)), fixed=[((k, k - 1), (k, k))])


def _propp2(n: int) -> Region:
    return Region.checked(Hexagon((n, n + 1) * 3), [(n - 1, n)])


def _propp10(k: int) -> Region:
    return Region.checked(Aztec(2 * k - 1, 2 * k), [(-1, 0)])


def _semihexagon(n: int) -> Region:
    return Region.checked(Hexagon((n, n - 1, n, 0, 2 * n - 1, 0)), ((4 * i, 0) for i in range(n)))


def _dented_aztec(n: int) -> Region:
    a = 2 * n
    outermost = ((i - a, i - a + n) for i in range(a))
    shape = shape_of(SQUARES, Region.checked(Aztec(a, n), outermost).covered())
    dents = [(i - a, i - a + n - 1) for i in range(1, a, 2)]
    return Region.checked(shape, dents)


def _cored(n: int) -> Region:
    shape = Hexagon((n, n + 2) * 3)
    corners = TRIANGLES.polygons((0, 0))
    core = shape.centre() + 2 * (corners - corners.mean(axis=0)) * (1, -1)
    return Region.checked(shape, cells_in_polygon(TRIANGLES, core))


def _window(n: int) -> Region:
    return Region.checked(Aztec(n + 4, n + 4), cell_list(Aztec(n, n).mask().cells()))


def _square(side: int) -> Region:
    return Region(Rectangle(Box(0, 0, side, side)))


def _also(*views: str, turned: bool = False) -> Style:
    return Style(Style().views.union(views), turned=turned)


FAMILIES = {
    family.name: family
    for family in (
        Family(
            "propp1",
            "Propp's problem 1",
            "Exactly one third of the tilings of the (2n−1, 2n, 2n−1) hexagon contain its central "
            "lozenge.",
            _PAPER,
            _propp1,
            2,
        ),
        Family(
            "propp2",
            "Propp's problem 2",
            "The (n, n+1, n, n+1, n, n+1) hexagon without its central triangle has a product "
            "formula.",
            _PAPER + "; OEIS A069788",
            _propp2,
        ),
        Family(
            "propp10",
            "Propp's problem 10",
            "The 2n−1 by 2n Aztec rectangle without a square next to the central one has a product "
            "formula.",
            _PAPER,
            _propp10,
            3,
            _also(turned=True),
        ),
        Family(
            "semihexagon",
            "Dented semi-hexagon",
            "The count is the product of the distances between the n dents, over 1! 2! … (n−1)!. "
            "With a dent at every other place that is 2 to the power n(n−1)/2.",
            "Cohn, Larsen and Propp, as proved in Helfgott and Gessel (1999)",
            _semihexagon,
            5,
        ),
        Family(
            "dented-aztec",
            "Dented Aztec rectangle",
            "The semi-hexagon's formula, times 2 to the power n(n−1)/2. With a dent at every other "
            "place that is 2 to the power n(n−1).",
            "Elkies, Kuperberg, Larsen and Propp (1992), as proved in Helfgott and Gessel (1999)",
            _dented_aztec,
            4,
            _also(turned=True),
        ),
        Family(
            "hexagon",
            "MacMahon's hexagon",
            "Tilings of the regular hexagon are piles of cubes in an n × n × n box, counted by "
            "MacMahon's product.",
            "MacMahon; OEIS A008793",
            lambda n: Region(Hexagon((n, n, n))),
            6,
            _also(turned=True),
        ),
        Family(
            "aztec",
            "Aztec diamond",
            "The diamond of order n has 2 to the power n(n+1)/2 tilings.",
            "Elkies, Kuperberg, Larsen and Propp (1992)",
            lambda n: Region(Aztec(n, n)),
            6,
        ),
        Family(
            "arctic",
            "Arctic circle",
            "A random tiling of a large Aztec diamond is frozen outside the inscribed circle.",
            "Jockusch, Propp and Shor",
            lambda n: Region(Aztec(n, n)),
            80,
            Style(frozenset({"tiles", "arctic"})),
        ),
        Family(
            "cored",
            "Cored hexagon",
            "The (n, n+2, n, n+2, n, n+2) hexagon without a central triangle of side 2 has a "
            "product formula.",
            "Ciucu, Eisenkölbl, Krattenthaler and Zare, Enumeration of lozenge tilings of hexagons "
            "with a central triangular hole",
            _cored,
        ),
        Family(
            "window",
            "Aztec window",
            "The diamond of order n+4 without the diamond of order n. Flips of unit faces do not "
            "connect its tilings.",
            "Propp's list of problems on the enumeration of matchings",
            _window,
            3,
        ),
        Family(
            "chessboard",
            "Chessboard",
            "The count for the 2n × 2n board is a product of sums of squared cosines: 12,988,816 "
            "for the chessboard.",
            "Kasteleyn (1961); OEIS A004003",
            lambda n: _square(2 * n),
        ),
        Family(
            "mutilated",
            "Mutilated chessboard",
            "Opposite corners of the 2n × 2n board have one colour, so without them there is no "
            "tiling.",
            "A classic colouring argument",
            lambda n: _square(2 * n).with_holes((0, 0), (2 * n - 1, 2 * n - 1)),
        ),
        Family(
            "odd-square",
            "Odd square without its centre",
            "For the square of side 2n+1 the count is 2 to the power n times the square of an odd "
            "number.",
            "Tenner; OEIS A143659",
            lambda n: _square(2 * n + 1).with_holes((n, n)),
        ),
    )
}
