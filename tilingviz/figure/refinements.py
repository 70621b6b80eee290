"""The marks of a chosen symmetry, of weights and of a held height."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from tilingviz.figure.drawing import DASHED, closed
from tilingviz.figure.palette import mix
from tilingviz.figure.sheet import Sheet, within
from tilingviz.figure.tiles import cell_colours
from tilingviz.model.arrays import Point, Points
from tilingviz.model.geometry.cells import tile_array, tiles_from
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion, rotation
from tilingviz.model.regions.groups import cell_symmetries, mirror_degrees
from tilingviz.model.shapes.shape import Shape

# A side must be this many points long for a pattern's ovals to be drawn, and for their numbers.
_POINTS_FOR_A_PATTERN, _POINTS_FOR_NUMBERS = 22, 45
_USUAL_WEIGHT = Fraction(1, 2)
_OVAL_GREY = "#b8b8b8"


def mirror_axes(
    shape: Shape, centre: Point, motions: Iterable[Motion], overhang: float = 0
) -> Iterator[Points]:
    """The two ends of each mirror's axis, which runs `overhang` beyond the shape."""
    for motion in motions:
        if motion.mirrored:
            along = rotation(mirror_degrees(motion))[0]
            distances = (shape.corners() - centre) @ along
            span = distances.min(initial=0) - overhang, distances.max(initial=0) + overhang
            yield centre + np.outer(span, along)


def symmetry_marks(sheet: Sheet) -> None:
    """Draws the axes of the mirrors, or with none the centre of the turns."""
    region, ink = sheet.picture.region, sheet.palette.ink
    centre = cell_symmetries(region.shape, region.hole_cells)[0]
    axes = list(mirror_axes(region.shape, centre, region.motions()))
    for ends in axes:
        sheet.cased_lines("mirror", ends[None], ink, width=1.8, casing=3.6, dashes=DASHED)
    if not axes:
        for name, colour, radius in (("centre rim", sheet.palette.white, 9), ("centre", ink, 6)):
            sheet.dots(name, centre[None], radius * sheet.point, colour)


def weight_ovals(sheet: Sheet, mask: Grid) -> None:
    """A shaded oval means one half, as in the literature. Any other weight is written on it, or
    where there is no room for that, its oval is white.
    """
    lattice, weights = sheet.lattice, sheet.picture.region.refinement.weights
    if weights.pattern and sheet.point * _POINTS_FOR_A_PATTERN < 1:
        pairs = lattice.possible_tiles(mask)
    else:
        pairs = tile_array([tile for tile, _ in weights.tiles])
        pairs = pairs[mask.at(pairs).all(axis=1)]
    values, kinds = weights.of_tiles(pairs)
    is_weighted = kinds > 0
    ends = lattice.centres(pairs[is_weighted])
    middles = ends.mean(axis=1)
    along = (ends[:, 1] - ends[:, 0]) * lattice.appearance.oval_length * max(14 * sheet.point, 1)
    ovals = _ovals(middles, along)
    has_numbers = sheet.point * _POINTS_FOR_NUMBERS < 1
    is_shaded = np.array([has_numbers or w == _USUAL_WEIGHT for w in values])[kinds[is_weighted]]
    sheet.polygons("weight", ovals[is_shaded], _OVAL_GREY)
    sheet.polygons("other weight", ovals[~is_shaded], "#ffffff")
    sheet.lines("weight edge", closed(ovals), "#000000", sheet.stroke(0.02, 0.5, 1.2))
    if has_numbers:
        for middle, kind in zip(middles, kinds[is_weighted], strict=True):
            if values[kind] != _USUAL_WEIGHT:
                text = str(values[kind])
                sheet.label(text, middle, min(0.26, 0.62 / len(text)) / sheet.point, "#000000")


def _ovals(middles: Points, along: Points) -> Points:
    """[oval, corner]: ellipses with these major semi-axes, half as wide as they are long."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)[:, None]
    across = 0.5 * along[:, ::-1] * (-1, 1)
    return middles[:, None] + np.cos(angles) * along[:, None] + np.sin(angles) * across[:, None]


def shade_weighted_tiles(sheet: Sheet, partners: Grid) -> None:
    """Where a pattern's ovals would be too small, its tiles are darkened. That shows phases."""
    if sheet.point * _POINTS_FOR_A_PATTERN < 1:
        return
    cells = partners.cells()
    tiles = tiles_from(cells, partners.at(cells) - 1)
    _, kinds = sheet.picture.region.refinement.weights.of_tiles(tiles)
    numbers = within(sheet.marked(cells[kinds > 0]), cell_colours(sheet, partners))
    sheet.mosaic("weighted", numbers, [mix(each, "#000000", 0.6) for each in sheet.palette.tiles])


def held_mark(sheet: Sheet) -> None:
    height = sheet.picture.region.refinement.height
    if height is not None and not sheet.picture.is_paper:
        sheet.badges("level", [str(height.level)], sheet.lattice.centres([height.at]), 11)
