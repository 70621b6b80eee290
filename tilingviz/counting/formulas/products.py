"""Product formulas: MacMahon's, the Aztec diamond's, and the two dented halves."""

from collections.abc import Iterator

from tilingviz.arithmetic.formatting import latex_number, latex_set
from tilingviz.arithmetic.products import Product
from tilingviz.counting.formulas.readings import Readings
from tilingviz.counting.result import Count, Step
from tilingviz.model.errors import MethodError
from tilingviz.model.progress import Report
from tilingviz.model.regions.axis import Axis
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

SUPERFACTORIAL = r"V_n = 1!\,2!\cdots n!"


def macmahon(a: int, b: int, c: int) -> Product:
    """Tilings of the (a, b, c) hexagon, or plane partitions in that box (MacMahon).

    The paper derives the case a = c, as Corollary 12.

    >>> macmahon(3, 4, 3).value()
    4116
    """
    product = Product()
    for n in (a, b, c, a + b + c):
        product.superfactorial(n - 1)
    for n in (a + b, b + c, c + a):
        product.superfactorial(n - 1, -1)
    return product


def aztec_diamond(order: int) -> Product:
    """Tilings of the Aztec diamond (Elkies, Kuperberg, Larsen and Propp).

    >>> aztec_diamond(4).value()
    1024
    """
    return Product().times(2, order * (order + 1) // 2)


def dented_semihexagon(dents: list[int]) -> Product:
    """Tilings of a semi-hexagon with dents at these positions of its base (Cohn, Larsen, Propp).

    This is Lemma 2 of the paper.

    >>> dented_semihexagon([1, 4, 6]).value()
    15
    """
    return Product().vandermonde(dents).superfactorial(len(dents) - 1, -1)


def dented_aztec(dents: list[int]) -> Product:
    """Tilings of a dented Aztec rectangle (Elkies, Kuperberg, Larsen and Propp).

    This is Lemma 3 of the paper.

    >>> dented_aztec([0, 3]).value()
    6
    """
    return dented_semihexagon(dents).times(2, len(dents) * (len(dents) - 1) // 2)


def product_count(product: Product, method: str, steps: list[Step]) -> Count:
    """The count that a product gives, with its value as the last step."""
    value = product.value()

    def explain() -> list[Step]:
        return [*steps, Step("Here that is", (f"N = {latex_number(value)}",))]

    return Count(value, method, explain, product.primes())


def count(readings: Readings, report: Report) -> Count:
    found = _plain(readings) or _semihexagon(readings) or _dented_rectangle(readings)
    if found is None:
        raise MethodError(
            "it needs a plain (a, b, c) hexagon or Aztec diamond, "
            "or a semi-hexagon or Aztec rectangle with the right number of dents in one side"
        )
    return found


def _plain(readings: Readings) -> Count | None:
    for reading in readings.outlines():
        shape = reading.region.shape
        if not reading.region.is_plain:
            continue
        if isinstance(shape, Hexagon) and len(shape.short_sides) == 3:
            a, b, c = shape.short_sides
            formula = (
                rf"N = \prod_{{i=1}}^{{{a}}} \prod_{{j=1}}^{{{b}}} \prod_{{k=1}}^{{{c}}}"
                r" \frac{i+j+k-1}{i+j+k-2}"
            )
            text = f"MacMahon's formula counts the piles of cubes in a {a} × {b} × {c} box."
            return product_count(macmahon(a, b, c), "product", [Step(text, (formula,))])
        if isinstance(shape, Aztec) and shape.a == shape.b:
            formula = rf"N = 2^{{n(n+1)/2}} = 2^{{{shape.a * (shape.a + 1) // 2}}}"
            step = Step(f"The Aztec diamond theorem, for order n = {shape.a}.", (formula,))
            return product_count(aztec_diamond(shape.a), "product", [step])
    return None


def _dent_step(name: str, dents: list[int], factor: str) -> list[Step]:
    formulas = (
        f"r = {latex_set(dents)}",
        rf"N = \frac{{{factor}}}{{V_{{{len(dents) - 1}}}}} \prod_{{i<j}} (r_j - r_i)",
        SUPERFACTORIAL,
    )
    return [Step(f"This is a dented {name}, with {len(dents)} dents at the positions r.", formulas)]


def _semihexagon(readings: Readings) -> Count | None:
    for cut in readings.hexagon_cuts():
        if cut.axis.level == 0 and cut.crossings == 0 and cut.upper_holes:
            dents = cut.dents[0]
            steps = _dent_step("semi-hexagon", dents, "1")
            return product_count(dented_semihexagon(dents), "product", steps)
    return None


def dented_sides(readings: Readings) -> Iterator[tuple[list[int], Axis]]:
    """Readings with the outermost short diagonal gone, and the dents in the long one beside it."""
    for shape, holes, frame in readings.holed_rectangles():
        x, y = holes.T
        dents = sorted((x[y - x == shape.b - 1] + shape.a).tolist())
        outermost = int((y - x == shape.b).sum())
        if dents and outermost == shape.a and len(dents) == shape.b == len(holes) - outermost:
            yield dents, Axis(frame, shape.b - 1)


def _dented_rectangle(readings: Readings) -> Count | None:
    for dents, _ in dented_sides(readings):
        factor = f"2^{{{len(dents) * (len(dents) - 1) // 2}}}"
        steps = _dent_step("Aztec rectangle", dents, factor)
        return product_count(dented_aztec(dents), "product", steps)
    return None
