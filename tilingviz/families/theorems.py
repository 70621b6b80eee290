"""What the theorems say of each family's members, worked out from n alone."""

from collections.abc import Callable

import flint
from gmpy2 import mpz

from tilingviz.arithmetic.balls import precision
from tilingviz.arithmetic.products import Product
from tilingviz.counting.formulas.closed_forms import punctured_hexagon, punctured_rectangle
from tilingviz.counting.formulas.products import aztec_diamond, macmahon


def cored_hexagon(n: int) -> int:
    """Ciucu, Eisenkölbl, Krattenthaler and Zare's product, for equal sides and a core of side 2.

    >>> cored_hexagon(1)
    2
    """
    low, high = n // 2, (n + 1) // 2
    hyperfactorials = [
        (n + 2, 3),
        (3 * n + 2, 1),
        (2 * n + 2, -3),
        (n + 2, -3),
        (n + 1, 6),
        (n, -3),
    ]
    for half in (low, high):
        hyperfactorials += [(half, 3), (half + 1, -3), (n + half + 2, 1), (n + half + 1, -1)]
    product = Product()
    for argument, power in hyperfactorials:
        product.superfactorial(argument - 1, power)
    return product.value()


def chessboard(n: int) -> int:
    """Kasteleyn's product for the 2n by 2n board, in balls that hold a single integer.

    >>> chessboard(4)
    12988816
    """
    with precision(3 * n * n + 64):
        squares = [4 * flint.arb.cos_pi_fmpq(flint.fmpq(j + 1, 2 * n + 1)) ** 2 for j in range(n)]
        product = flint.arb(1)
        for first in squares:
            for second in squares:
                product *= first + second
        return int(product.unique_fmpz())


THEOREMS: dict[str, Callable[[int], int]] = {
    "propp1": lambda n: macmahon(2 * n - 1, 2 * n, 2 * n - 1).value(1, 3),
    "propp2": lambda n: punctured_hexagon(n, n).value(),
    "propp10": lambda k: punctured_rectangle(k).value(),
    "semihexagon": lambda n: int(mpz(2) ** (n * (n - 1) // 2)),
    "dented-aztec": lambda n: int(mpz(2) ** (n * (n - 1))),
    "hexagon": lambda n: macmahon(n, n, n).value(),
    "aztec": lambda n: aztec_diamond(n).value(),
    "arctic": lambda n: aztec_diamond(n).value(),
    "cored": cored_hexagon,
    "chessboard": chessboard,
    "mutilated": lambda _: 0,
}
