"""Which sampler a region gets. The choice never looks at a seed or a clock, as that would bias."""

import hashlib
import itertools
import math
import secrets

from tilingviz.model.errors import InputError, MethodError, excerpt
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import MAX_SEED, SAMPLING_METHODS, check_seed
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.sampling.embedding import HIGHEST_ORDER, embedding_of

# A little over the hexagon of side 100, for which CFTP takes under a second.
QUICK_CFTP_CELLS = 70_000
# Shuffling works out a probability for each place in the period, at each order.
_LONGEST_PERIOD = 24
_CANNOT_SHUFFLE = "the method 'shuffle' does not apply: "
_UNFILLED_HOLES = "it takes only holes that could be filled with tiles"


def shuffled_shape(region: Region) -> tuple[Aztec | Hexagon, Motion] | None:
    """The shape that a shuffling of its own can tile in the region's place, and the shift that
    goes there. These alone are shuffled by "auto"; others need an embedding in a diamond.
    """
    weights = region.refinement.weights
    is_periodic = (
        weights.q == 1 and not weights.tiles and math.lcm(*weights.period) <= _LONGEST_PERIOD
    )
    if region.defect_count() or region.refinement.is_beyond_one_matching or not is_periodic:
        return None
    form, motion = recognised(region.unrefined())
    shape = form.shape
    if form.is_plain and isinstance(shape, Aztec) and shape.a == shape.b:
        return shape, motion
    if form.is_plain and isinstance(shape, Hexagon) and len(shape.short_sides) == 3 and not weights:
        return shape, motion
    return None


def is_shuffled_in_a_diamond(region: Region) -> bool:
    """Whether "shuffle" means generalised shuffling, as far as a glance shows."""
    return not shuffled_shape(region) and embedding_of(region) is not None


def method_of_old_shuffle(region: Region) -> str:
    """What "shuffle" means in a document before version 3, which had no generalised shuffling."""
    return "cftp" if is_shuffled_in_a_diamond(region) else "shuffle"


def check_method(region: Region, method: str) -> None:
    """Refuses a method where a glance shows that it does not apply."""
    if method not in SAMPLING_METHODS:
        choices = ", ".join(SAMPLING_METHODS)
        raise InputError(f"unknown method {excerpt(method)}; choose from {choices}")
    if method not in ("auto", "dissection") and not region.lattice.has_rows:
        raise MethodError(f"the method '{method}' does not apply: {why_not_rows(region.lattice)}")
    if method == "dissection" and region.lattice.has_rows:
        raise MethodError("the method 'dissection' does not apply: it is for the other lattices")
    if method == "shuffle" and not (shuffled_shape(region) or embedding_of(region)):
        raise MethodError(_CANNOT_SHUFFLE + _why_not_shuffled(region))
    if method == "cut" and region.refinement.height:
        raise MethodError(
            "the method 'cut' does not apply: a held height decides which holes are cut"
        )


def _why_not_shuffled(region: Region) -> str:
    if region.refinement.is_beyond_one_matching:
        return "it takes weights, but no symmetry, held height or free cells"
    form, _ = recognised(region.unrefined())
    shape = form.shape
    if embedding_of(form.without_defects()):
        return _UNFILLED_HOLES
    if isinstance(shape, Hexagon) and len(shape.short_sides) > 3:
        return "the opposite sides of this hexagon differ in length"
    if isinstance(shape, Hexagon) or (isinstance(shape, Aztec) and shape.a == shape.b):
        return (
            "this region is too large. With weights or defects, a diamond's order, or a hexagon's "
            f"a + b + c − 1, may be up to {HIGHEST_ORDER:,}"
        )
    return "it needs an Aztec diamond or an (a, b, c) hexagon"


def choose(region: Region, method: str) -> str:
    """`method` with "auto" resolved, or an error that says why it cannot be used."""
    check_method(region, method)
    if not region.lattice.has_rows:
        return "dissection"
    if method == "auto":
        large = region.cell_count() > QUICK_CFTP_CELLS or region.refinement.weights.pattern
        return "shuffle" if large and shuffled_shape(region) else "cftp"
    embedding = embedding_of(region) if method == "shuffle" else None
    if embedding and not embedding.can_fill_the_holes():
        raise MethodError(_CANNOT_SHUFFLE + _UNFILLED_HOLES)
    return method


def prefer(region: Region, method: str) -> str:
    """As `choose`, for a document's standing preference, which an edit may have outgrown."""
    try:
        return choose(region, method)
    except MethodError:
        return "cftp" if region.lattice.has_rows else "dissection"


def replayed_method(method: str) -> str:
    """The form of CFTP that is shown for a document's method; shuffling has no run to show."""
    return "cut" if method == "cut" else "cftp"


def random_bytes(seed: int, purpose: str, length: int) -> bytes:
    """The start of an endless stream that depends on the seed and the purpose alone."""
    return hashlib.shake_256(f"{check_seed(seed)} {purpose}".encode()).digest(length)


def random_key(seed: int, purpose: str) -> int:
    return int.from_bytes(random_bytes(seed, purpose, 8))


def random_below(limit: int, seed: int, purpose: str) -> int:
    """Exactly uniform, however long the limit."""
    bits = limit.bit_length()
    draws = (
        random_bytes(seed, f"{purpose} {attempt}", bits // 8 + 1) for attempt in itertools.count()
    )
    return next(n for n in (int.from_bytes(draw) % (1 << bits) for draw in draws) if n < limit)


def fresh_seed() -> int:
    """Short enough to note down and type again."""
    return secrets.randbelow(1_000_000)


def next_seed(seed: int, steps: int = 1) -> int:
    return (seed + steps) % (MAX_SEED + 1)
