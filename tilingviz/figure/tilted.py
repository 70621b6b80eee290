"""A tiling's surface, seen from an angle. It is projected to plain polygons, far ones first."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.document.style import Style
from tilingviz.figure.drawing import Layer, Lines, Polygons
from tilingviz.figure.palette import Palette, mix, tile_colour_numbers
from tilingviz.model.arrays import Floats, Matrix, Points
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.tilings.partners import partners_of
from tilingviz.model.tilings.surface import Surface, surface_of
from tilingviz.model.tilings.tiling import Tiling

# Faces this close in depth, in sides, hardly cover one another, and so are drawn together.
_SLICE = 0.45
_MOST_SLICES, _MOST_DRAFT_SLICES = 400, 40
# Each face is drawn as a polygon, however small.
MOST_TILTED_CELLS = 250_000
_X, _Y, _Z = range(3)
_surface = lru_cache(maxsize=1)(surface_of)


def _rotation(degrees: float, plane: tuple[int, int]) -> Matrix:
    """The rotation of space that turns the first of two axes towards the second."""
    matrix = np.eye(3)
    matrix[np.ix_(plane, plane)] = rotation(degrees)
    return matrix


@lru_cache(maxsize=2)
def projected(tiling: Tiling, style: Style) -> Surface:
    """The surface with x and y on the page, and z towards the eye. Its middle does not move."""
    surface, lattice = _surface(tiling), tiling.region.lattice
    across, up = style.tilt
    turn = _rotation(style.turned_degrees(lattice), (_X, _Y))
    # A pile of cubes is turned about the upright; a landscape of dominoes spins on the spot.
    spin = _rotation(across, (_Z, _X) if lattice.stacks_cubes else (_X, _Y))
    matrix = turn @ spin @ _rotation(-up, (_Y, _Z))
    centre = tiling.region.shape.centre()
    mean_height = surface.faces[..., _Z].mean() if len(surface.faces) else 0
    faces, steps, rim = (
        (points - (*centre, mean_height)) @ matrix + (*centre, 0) @ turn
        for points in (surface.faces, surface.steps, surface.rim)
    )
    return replace(surface, faces=faces, steps=steps, rim=rim)


def tilted_layers(
    tiling: Tiling, style: Style, palette: Palette, point: float, is_draft: bool
) -> list[Layer]:
    surface, region = projected(tiling, style), tiling.region
    is_coloured = "tiles" in style.views
    colours = [*(palette.tiles if is_coloured else [palette.bare[1]] * 4), palette.fixed]
    numbers = tile_colour_numbers(region.row_lattice, style)[surface.directions]
    is_fixed = partners_of(region, tile_array(region.fixed_tiles)).at(surface.cells) > 0
    numbers[is_fixed] = len(colours) - 1
    has_edges = style.line_width > 0 and ("outlines" in style.views or not is_coloured)
    edge = (palette.seam, min(0.04, 1.6 * point) * style.line_width) if has_edges else None

    depth = float(np.ptp(np.append(_nearness(surface.faces), 0)))
    thickness = max(_SLICE, depth / (_MOST_DRAFT_SLICES if is_draft else _MOST_SLICES))
    by_slice: defaultdict[int, list[Layer]] = defaultdict(list)
    for number, colour in enumerate(colours):
        name = f"tile {'abcdf'[number]}"
        for index, faces in _slices(surface.faces[numbers == number], thickness):
            by_slice[index].append(Polygons(name, faces, colour, not has_edges, edge))
    wall = mix(palette.barrier, palette.white, 0.35)
    for index, steps in _slices(surface.steps, thickness):
        by_slice[index].append(Polygons("step", steps, wall, abutting=True))
    heavy = min(max(0.07, point), 2.4 * point)
    # The boundary comes a little nearer, or its own face would cover half of it.
    for index, segments in _slices(surface.rim, thickness, lead=1.5):
        by_slice[index].append(Lines("boundary", segments, palette.ink, heavy))
    return [layer for index in sorted(by_slice) for layer in by_slice[index]]


def _nearness(shapes: Points) -> Floats:
    return np.asarray(shapes[..., _Z].mean(axis=1))


def _slices(shapes: Points, thickness: float, lead: float = 0) -> Iterator[tuple[int, Points]]:
    """Each slice's index, with its shapes on the page. They count as `lead` slices nearer."""
    slices = np.floor(_nearness(shapes) / thickness + lead).astype(int)
    order = np.argsort(slices, kind="stable")
    indices, firsts = np.unique(slices[order], return_index=True)
    return zip(indices.tolist(), np.split(shapes[order, :, :2], firsts)[1:], strict=True)
