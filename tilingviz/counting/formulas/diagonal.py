"""Aztec rectangles with holes on the central diagonal: section 5 of the paper."""

from collections.abc import Iterator

from tilingviz.arithmetic.formatting import latex_set
from tilingviz.arithmetic.products import Product
from tilingviz.counting.formulas.products import SUPERFACTORIAL, product_count
from tilingviz.counting.formulas.readings import Readings
from tilingviz.counting.result import Count, Step
from tilingviz.model.errors import MethodError
from tilingviz.model.progress import Report
from tilingviz.model.regions.axis import Axis
from tilingviz.model.shapes.aztec import Aztec


def _power_of_two(a: int, b: int) -> int:
    return (b // 2) * ((b - 1) // 2) + a


def _other_positions(a: int, holes: list[int]) -> list[int]:
    """The paper's t: the squares of the diagonal that are no holes."""
    return sorted(set(range(a + 1)) - set(holes))


def holed_rectangle(a: int, b: int, holes: list[int]) -> Product:
    """Tilings of the a by b Aztec rectangle less b − a squares of its central diagonal.

    This is Proposition 8 for odd b and Proposition 9 for even b, but with the Vandermonde product
    of the holes squared: they are dents of both halves. The printed formula gives 384 here.

    >>> holed_rectangle(3, 5, [0, 3]).value()
    1152
    """
    rest = _other_positions(a, holes)
    product = Product().times(2, _power_of_two(a, b))
    product.superfactorial(b // 2, -1).superfactorial((b - 1) // 2, -1)
    product.vandermonde(holes, 2).distances(rest, holes)
    return product.vandermonde(rest[::2]).vandermonde(rest[1::2])


def holed_diagonals(readings: Readings) -> Iterator[tuple[Aztec, list[int], Axis]]:
    """Each reading as a rectangle with b − a holes on its diagonal, and their positions."""
    for shape, holes, frame in readings.holed_rectangles():
        level = Axis.central(shape).level
        x, y = holes.T
        if len(holes) == shape.b - shape.a and shape.b > 0 and (y - x == level).all():
            first = (shape.b - 2 * shape.a - 1 - level) // 2  # the x of position 0
            yield shape, sorted((x - first).tolist()), Axis(frame, level)


def count(readings: Readings, report: Report) -> Count:
    for shape, holes, _ in holed_diagonals(readings):
        product = holed_rectangle(shape.a, shape.b, holes)
        return product_count(product, "diagonal", explain(shape, holes))
    raise MethodError(
        "it needs an a by b Aztec rectangle whose only defects are b − a holes "
        "on its central diagonal"
    )


def explain(shape: Aztec, holes: list[int]) -> list[Step]:
    a, b = shape.a, shape.b
    rest = _other_positions(a, holes)
    factor = rf"\frac{{2^{{{_power_of_two(a, b)}}}}}{{V_{{{(b - 1) // 2}}} V_{{{b // 2}}}}}"
    return [
        Step(
            f"Cut along the central diagonal, whose squares are numbered 0 to {a}. The holes r are "
            "dents of both halves, and each other square t is a dent of exactly one.",
            (f"r = {latex_set(holes)}", f"t = {latex_set(rest)}"),
        ),
        Step(
            "Each half's count is proportional to the Vandermonde product Δ of its dents. Summed "
            "over all ways to share out the t, these give the products of the even-numbered and "
            "of the odd-numbered t. The holes are in both halves, so their product is squared.",
            (
                rf"N = {factor} \, \Delta(r)^2 \prod_{{i,j}} |t_i - r_j|",
                r"\times \, \Delta(t_0, t_2, \ldots) \, \Delta(t_1, t_3, \ldots)",
                SUPERFACTORIAL,
            ),
        ),
    ]
