"""Counts up to symmetry, by Burnside's lemma: the mean number of tilings that a motion keeps."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from tilingviz.arithmetic.formatting import Number, latex_count
from tilingviz.counting.dimers import HeldSum
from tilingviz.counting.levels import held_sum, sums_over_all
from tilingviz.counting.result import Count, Step
from tilingviz.model.errors import NoSuchCountError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.groups import (
    TURNS,
    abbreviation,
    cell_symmetries,
    degrees_of,
    generated,
    in_words,
    names_among,
    plane_partition_class,
    subgroups,
)
from tilingviz.model.regions.moved_refinement import moved_name
from tilingviz.model.regions.orbits import cell_orbit, orbit
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.statistics import VOLUME, Statistic, TileNumbers


class Sum(NamedTuple):
    """The count up to symmetry is the sum of these regions' counts with factors, over `order`."""

    factors: dict[Region, int]
    order: int

    def mean(self, values: list[Number]) -> Number:
        total = sum(
            mpq(x) * factor for x, factor in zip(values, self.factors.values(), strict=True)
        )
        is_weighted = any(region.refinement.weights for region in self.factors)
        return mpq(total / self.order) if is_weighted else int(total / self.order)


def motions_of(region: Region, by: Statistic | None = None) -> list[Motion]:
    """Those of the kind that is asked for which keep the cells, the defects and the free cells.

    If one of them changes the weights, the level or the statistic, there is no such count.
    """
    refinement = region.refinement
    motions = [
        motion
        for motion in cell_symmetries(region.shape, region.hole_cells)[1]
        if refinement.up_to == "all" or not motion.mirrored
        if _keeps_marks(region, motion)
    ]
    held = held_sum(region)
    for motion in motions[1:]:
        if changed := _what_changes(region, motion, held, by):
            name = "a reflection" if motion.mirrored else f"a turn by {motion.degrees:.0f}°"
            raise NoSuchCountError(
                f"there is no count up to symmetry, as {name} keeps the region but changes "
                f"{changed}"
            )
    return motions


def _keeps_marks(region: Region, motion: Motion) -> bool:
    # The holes are left out, as a dent may be a hole on one side and a notch on the other.
    tiles = replace(region.defects, holes=frozenset())
    return orbit(tiles, [motion]) == tiles and cell_orbit(region.free, [motion]) == region.free


def _what_changes(
    region: Region, motion: Motion, held: HeldSum | None, by: Statistic | None
) -> str:
    weights = region.refinement.weights

    def is_always(total: int, numbers: TileNumbers, sign: int) -> bool:
        """Whether the sum over a tiling's image, plus `sign` times its own, is always the total."""
        sums = sums_over_all(region, lambda t: numbers(motion.tiles(t)) + sign * numbers(t))
        return not sums or sums == range(total, total + 1)

    if weights.tiles or weights.pattern:
        tiles = Graph.of(region).pairs()
        _, kinds = weights.of_tiles(np.concatenate([tiles, motion.tiles(tiles)]))
        if (kinds[: len(tiles)] != kinds[len(tiles) :]).any():
            return "the weights of its tiles"
    if weights.q != 1 and not is_always(0, VOLUME.on(region.shape), -1):
        return "the volume, and so the weight"
    # A motion that turns the levels upside down still keeps the middle one.
    if held and not (is_always(0, held.numbers, -1) or is_always(2 * held.wanted, held.numbers, 1)):
        return "the level that is held"
    if by and not is_always(0, by.on(region.shape), -1):
        return "the number of vertical tiles" if by.kind == "vertical" else f"the {by.kind}"
    return ""


def burnside_sum(region: Region, by: Statistic | None = None) -> Sum:
    """Motions that are conjugate keep equally many tilings, so they share a term.

    With a chosen symmetry, the classes that count are those of the tilings that have it or one of
    its conjugates. Inclusion and exclusion counts each of those tilings once.
    """
    motions, chosen = motions_of(region, by), region.refinement.symmetry
    short_names = subgroups(region.shape, region.hole_cells)

    def conjugates(names: tuple[str, ...]) -> set[tuple[str, ...]]:
        images = (tuple(moved_name(name, motion) for name in names) for motion in motions)
        return {short_names.get(generated(region.shape, region.hole_cells, x), ()) for x in images}

    factors: Counter[tuple[str, ...]] = Counter()
    for motion, groups in itertools.product(motions, list(_some_of(sorted(conjugates(chosen))))):
        names = (*names_among([motion]), *itertools.chain(*groups))
        factors[min(conjugates(names))] -= (-1) ** len(groups)
    whole = region.counted_up_to("none")
    terms = {whole.with_symmetry(*names): factor for names, factor in factors.items() if factor}
    return Sum(terms, len(motions))


def _some_of(groups: list[tuple[str, ...]]) -> Iterator[tuple[tuple[str, ...], ...]]:
    for size in range(1, len(groups) + 1):
        yield from itertools.combinations(groups, size)


def count(region: Region, count_of: Callable[[Region], Number]) -> Count:
    terms = burnside_sum(region)
    values = list(map(count_of, terms.factors))
    value = terms.mean(values)
    return Count(value, "burnside", lambda: list(_steps(region, terms, values, value)))


def polynomial(
    region: Region, by: Statistic, polynomial_of: Callable[[Region], list[Number]]
) -> list[Number]:
    terms = burnside_sum(region, by)
    columns = itertools.zip_longest(*map(polynomial_of, terms.factors), fillvalue=0)
    return [terms.mean(list(column)) for column in columns]


def _steps(region: Region, terms: Sum, values: list[Number], value: Number) -> Iterator[Step]:
    if terms.order == 1:
        kind = "turn" if region.refinement.up_to == "turns" else "turn or reflection"
        yield Step(f"No {kind} keeps the region with its defects, so each tiling is a class.")
        yield Step("That leaves the usual count.", (f"N = {latex_count(value)}",))
        return
    text = (
        f"The region with its defects is kept by {terms.order} motions. By Burnside's lemma, the "
        "number of classes is the mean number of tilings that a motion leaves unchanged. Motions "
        "of one kind share a term."
    )
    if region.refinement.symmetry:
        text += (
            " A tiling is among those if it or an image of it has the chosen symmetry. So each "
            "factor below gathers the motions and the images of that symmetry which give one group."
        )
    yield Step(text)
    for index, (term, number) in enumerate(zip(terms.factors, values, strict=True), 1):
        yield Step(_kept_by(term), (f"N_{{{index}}} = {latex_count(number)}",))
    multiples = (
        f"{'-' if factor < 0 else '+'} {abs(factor) if abs(factor) > 1 else ''} N_{{{index}}}"
        for index, factor in enumerate(terms.factors.values(), 1)
    )
    total = " ".join(multiples).removeprefix("+")
    yield Step(
        "Their mean is", (rf"N = \frac{{{total}}}{{{terms.order}}}", f"N = {latex_count(value)}")
    )


def _kept_by(term: Region) -> str:
    """No axis is named, as the picture may be turned."""
    names = term.refinement.symmetry
    if not names:
        return "All the tilings:"
    words = in_words(names, None)
    for mirror in (name for name in names if name not in TURNS):
        is_along = degrees_of(mirror) % (360 // term.row_lattice.cells_at_vertex) == 0
        axis = "parallel to" if is_along else "not parallel to any"
        words = words.replace(
            "a reflection", f"a reflection whose axis is {axis} lines of the lattice"
        )
    usual = plane_partition_class(term.motions()) if isinstance(term.shape, Hexagon) else None
    name = f" ({abbreviation(usual)})" if usual else ""
    return f"Those that are unchanged by {words.replace(' and ', ', and by ')}{name}:"
