"""A tiling's surface, seen from an angle. It is projected to plain polygons, far ones first."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.document.style import Style
from tilingviz.figure.drawing import Layer, Lines, Polygons
from tilingviz.figure.palette import Palette, mix, tile_colour_numbers
from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.tilings.partners import partners_of
from tilingviz.model.tilings.surface import Surface, surface_of
from tilingviz.model.tilings.tiling import Tiling

# Faces this close in depth, in sides, hardly cover one another, and so are drawn together.
_SLICE = 0.45
_MOST_SLICES, _MOST_DRAFT_SLICES = 400, 40
# Each face is drawn as a polygon, however small.
MOST_TILTED_CELLS = 250_000
_surface = lru_cache(maxsize=1)(surface_of)


def _rotation(lattice: Lattice, turn: Array, tilt: tuple[float, float]) -> Array:
    """A pile of cubes is turned about the upright; a landscape of dominoes spins on the spot."""
    flat, first, second = np.eye(3), np.eye(3), np.eye(3)
    flat[:2, :2] = turn
    plane = [2, 0] if lattice.stacks_cubes else [0, 1]
    first[np.ix_(plane, plane)] = rotation(tilt[0])
    second[1:, 1:] = rotation(-tilt[1])
    return np.asarray(flat @ first @ second)


@lru_cache(maxsize=2)
def projected(tiling: Tiling, style: Style) -> Surface:
    """The third coordinate is now the nearness to the eye. The middle stays where it was."""
    surface, lattice = _surface(tiling), tiling.region.lattice
    turn = rotation(lattice.appearance.turned_degrees * style.turned)
    middle = np.array(
        [*tiling.region.shape.centre(), surface.faces[..., 2].mean() if len(surface.faces) else 0]
    )
    matrix, home = _rotation(lattice, turn, style.tilt), np.array([*middle[:2] @ turn, 0])
    faces, steps, rim = (
        (points - middle) @ matrix + home for points in (surface.faces, surface.steps, surface.rim)
    )
    return replace(surface, faces=faces, steps=steps, rim=rim)


def tilted_layers(
    tiling: Tiling, style: Style, palette: Palette, point: float, is_draft: bool
) -> list[Layer]:
    surface, region = projected(tiling, style), tiling.region
    colours = (
        [*palette.tiles, palette.fixed]
        if "tiles" in style.views
        else [*[palette.bare[1]] * 4, palette.fixed]
    )
    numbers = tile_colour_numbers(region.lattice, style)[surface.directions]
    numbers[partners_of(region, tile_array(region.fixed)).at(surface.cells) > 0] = len(colours) - 1
    width = (
        min(0.04, 1.6 * point)
        * style.line_width
        * ("outlines" in style.views or "tiles" not in style.views)
    )
    edge = (palette.seam, width) if width else None
    depths = [points[..., 2].mean(axis=1) for points in (surface.faces, surface.steps, surface.rim)]
    most = _MOST_DRAFT_SLICES if is_draft else _MOST_SLICES
    thickness = max(_SLICE, float(np.ptp(np.append(depths[0], 0))) / most)
    # The boundary comes a little nearer, or its own face would cover half of it.
    slices = [
        np.floor(depth / thickness + lead).astype(int)
        for depth, lead in zip(depths, (0, 0, 1.5), strict=True)
    ]
    found: list[tuple[int, Layer]] = []
    for number, colour in enumerate(colours):
        for depth, corners in _grouped(
            surface.faces[numbers == number], slices[0][numbers == number]
        ):
            found.append(
                (depth, Polygons(f"tile {'abcdf'[number]}", corners, colour, not edge, edge))
            )
    wall = mix(palette.barrier, palette.white, 0.35)
    found += [
        (depth, Polygons("step", corners, wall, True))
        for depth, corners in _grouped(surface.steps, slices[1])
    ]
    heavy = min(max(0.07, point), 2.4 * point)
    found += [
        (depth, Lines("boundary", ends, palette.ink, heavy))
        for depth, ends in _grouped(surface.rim, slices[2])
    ]
    return [layer for _, layer in sorted(found, key=lambda entry: entry[0])]


def _grouped(shapes: Array, slices: Array) -> Iterator[tuple[int, Array]]:
    order = np.argsort(slices, kind="stable")
    depths, firsts = np.unique(slices[order], return_index=True)
    flat = shapes[order, :, :2]
    for depth, first, last in zip(depths.tolist(), firsts, [*firsts[1:], None], strict=False):
        yield depth, flat[first:last]
