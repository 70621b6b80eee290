"""Polygons of points as they are drawn with the pointer. A block is an enlarged cell."""

import math

import numpy as np

from tilingviz.model.arrays import Point, Points
from tilingviz.model.geometry.boundary import polygon_mask
from tilingviz.model.geometry.cells import Cell, cell_list
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.mesh import Mesh
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.geometry.row_lattice import RowLattice, in_rows
from tilingviz.model.shapes.patches import patch


def block_between(lattice: RowLattice, start: Point, end: Point) -> Points:
    """The corners of the triangle or square that is dragged out from the vertex nearest `start`.

    The direction of the drag alone says which way it lies, so a press need not be exact.
    """
    corner = lattice.points(lattice.nearest_vertex(start))
    sector = 360 / lattice.cells_at_vertex
    dx, dy = end - start
    first = math.degrees(math.atan2(dy, dx)) // sector * sector
    sides = np.array([rotation(first)[0], rotation(first + sector)[0]])
    reach = np.linalg.solve(sides.T, end - corner)
    # A cell ends at the cut through its domain, or else at the far sides of the domain itself.
    far_sides = np.array(lattice.cuts or [(1, 0), (0, 1)])
    size = max(round((far_sides @ reach).max()), 1)
    return np.asarray(corner + size * lattice.cell_corners[0] @ sides)


def block_about(lattice: RowLattice, centre: Point, reach: Point) -> Points | None:
    """The triangle or square with this centre that has a corner nearest to `reach`.

    Only some sizes put the corners on the lattice, and about the middle of a side none does.
    """
    units = [corners - corners.mean(axis=0) for corners in lattice.polygons([(0, 0), (1, 0)])]
    about = round(float(np.linalg.norm(reach - centre) / np.linalg.norm(units[0][0])))
    blocks = [
        centre + size * unit for size in range(max(about - 3, 1), about + 4) for unit in units
    ]
    fitting = [block for block in blocks if _are_vertices(lattice, block)]
    return min(fitting, key=lambda block: np.linalg.norm(block - reach, axis=1).min(), default=None)


def _are_vertices(lattice: RowLattice, points: Points) -> bool:
    coordinates = lattice.coordinates(points)
    return np.allclose(coordinates, np.rint(coordinates), rtol=0, atol=1e-6)


def cells_in_polygon(lattice: Lattice, polygon: Points) -> list[Cell]:
    """The cells whose centres a polygon encloses, by the even-odd rule."""
    if isinstance(lattice, Mesh):
        return cell_list(patch(lattice, [polygon]).cells())
    return cell_list(polygon_mask(in_rows(lattice), [polygon]).cells())
