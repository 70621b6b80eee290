"""Helfgott and Gessel's answers to Propp's problems 1, 2 and 10, and the theorems behind them."""

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.formatting import latex_list, latex_number
from tilingviz.arithmetic.products import Product
from tilingviz.counting.formulas import diagonal, hankel
from tilingviz.counting.formulas.products import macmahon, product_count
from tilingviz.counting.formulas.readings import HexagonCut, Readings
from tilingviz.counting.result import Count, Step
from tilingviz.model.errors import MethodError
from tilingviz.model.progress import Report
from tilingviz.model.shapes.aztec import Aztec


def central_lozenge_share(k: int, q: int) -> tuple[int, int]:
    """The share of the (k, q, k) hexagon's tilings with the central lozenge, for odd k + q.

    This is Theorem 15 divided by Corollary 12: a hypergeometric sum, in which `half` is the paper's
    m + n. By Theorem 17 it is one third if k and q differ by 1, which is Propp's problem 1.

    >>> central_lozenge_share(3, 4)
    (1, 3)
    """
    half = (k + q + 1) // 2
    term, total = mpq(1), mpq(0)
    for j in range((k + 1) // 2):
        total += term
        term *= mpq(  # the ratio of the next term to this one
            (2 * j + 1) ** 2 * (4 * j + 5) * (1 - half + j) * (half + j),
            (j + 1) ** 2 * (4 * j + 1) * (1 + 2 * half + 2 * j) * (3 - 2 * half + 2 * j),
        )
    share = total / (k + q)
    return int(share.numerator), int(share.denominator)


def _continued_fraction(k: int, n: int) -> list[tuple[tuple[int, ...], int]]:
    """The first k of the μ of Proposition 19: each numerator's factors, and its denominator."""
    terms: list[tuple[tuple[int, ...], int]] = [((n, n + 1), 1)]
    for j in range(1, k):
        i = j // 2
        terms.append(((i + j % 2, n + i + 1, n - i), 4 * i + 2))
    return terms[:k]


def punctured_hexagon(k: int, n: int) -> Product:
    """Tilings of the (k, 2n+1−k, k, k+1, 2n−k, k+1) hexagon without its central triangle.

    This is Theorem 20, for Propp's problem 2, in the form that its proof gives: by Lemma 18 the
    Hankel determinant of Proposition 6 is the product of the μ_j^(k − j).

    >>> punctured_hexagon(2, 2).value()
    54
    """
    product = Product().superfactorial(k - 1, -1).superfactorial(k, -1)
    for j, (factors, denominator) in enumerate(_continued_fraction(k, n)):
        product.integers(np.array(factors), k - j).times(denominator, j - k)
    return product


def punctured_rectangle(k: int) -> Product:
    """Tilings of the 2k−1 by 2k Aztec rectangle less a square next to the central one.

    This is section 6, for Propp's problem 10: Proposition 9 with one hole, at k − 1.

    >>> punctured_rectangle(2).value()
    96
    """
    rest = [t for t in range(2 * k) if t != k - 1]
    product = Product().times(2, k * k + k - 1).superfactorial(k - 2, -1).superfactorial(k - 1, -1)
    return product.vandermonde(rest[::2]).vandermonde(rest[1::2])


def count(readings: Readings, report: Report) -> Count:
    for cut in readings.hexagon_cuts():
        if cut.overhangs != (0, 0) or cut.length % 2 == 0 or cut.barriers or cut.upper_holes:
            continue
        middle = {cut.length // 2}
        upper, lower = cut.heights
        if cut.fixed == middle and not cut.lower_holes and upper == lower:
            return _central_lozenge(cut)
        if cut.lower_holes == middle and not cut.fixed and upper + 1 == lower:
            return _central_triangle(cut)
    for shape, holes, _ in diagonal.holed_diagonals(readings):
        k = shape.b // 2
        if shape.a == 2 * k - 1 and holes in ([k - 1], [k]):
            return _central_square(shape, holes)
    raise MethodError(
        "it needs a (k, q, k) hexagon with its central lozenge fixed, a (k, q+1, k, k+1, q, k+1) "
        "hexagon without its central triangle, or the Aztec rectangle of Propp's problem 10"
    )


def _central_square(shape: Aztec, holes: list[int]) -> Count:
    k = shape.b // 2
    formula = (
        rf"N = \frac{{2^{{{k * k + k - 1}}}}}{{V_{{{k - 2}}} V_{{{k - 1}}}}} \,"
        r" \Delta(t_0, t_2, \ldots) \, \Delta(t_1, t_3, \ldots)"
    )
    last = Step(f"With one central hole this is Propp's problem 10, for k = {k}.", (formula,))
    steps = [*diagonal.explain(shape, holes), last]
    return product_count(punctured_rectangle(k), "closed-form", steps)


def _central_lozenge(cut: HexagonCut) -> Count:
    k, q, _ = cut.shape.short_sides
    numerator, denominator = central_lozenge_share(k, q)
    value = macmahon(k, q, k).value(numerator, denominator)
    half = (k + q + 1) // 2

    def explain() -> list[Step]:
        series = (
            rf"\frac{{N}}{{N_0}} = \frac{{1}}{{{k + q}}} \sum_{{j=0}}^{{{(k - 1) // 2}}}"
            rf" \frac{{(\frac12)_j^2 (\frac54)_j ({1 - half})_j ({half})_j}}"
            rf"{{(1)_j^2 (\frac14)_j (\frac{{{2 * half + 1}}}{{2}})_j"
            rf" (\frac{{{3 - 2 * half}}}{{2}})_j}}"
        )
        text = (
            "For the central lozenge, Jacobi's identity evaluates this as a share of the N₀ "
            "tilings of the plain hexagon."
        )
        share = f"= {latex_number(numerator, denominator)}"
        return [*hankel.explain(cut, value), Step(text, (series, share))]

    return Count(value, "closed-form", explain)


def _central_triangle(cut: HexagonCut) -> Count:
    k, n = cut.heights[0], cut.length // 2
    product = punctured_hexagon(k, n)
    value = product.value()

    def explain() -> list[Step]:
        terms = [
            latex_number(int(np.prod(top)), bottom) for top, bottom in _continued_fraction(k, n)
        ]
        text = "For the central triangle the moments have a known continued fraction, with terms μ."
        formulas = (
            rf"\mu = {latex_list(terms)}",
            rf"\det H = \prod_{{j=0}}^{{{k - 1}}} \mu_j^{{{k}-j}}",
        )
        steps = hankel.explain(cut, value)
        return [*steps, Step(text, formulas)] if k else steps

    return Count(value, "closed-form", explain, product.primes())
