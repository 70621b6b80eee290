"""Making and resizing shapes with sides: by numbers, by a handle, or by dragging one out."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.boundary import polygon_mask
from tilingviz.model.geometry.cells import Cell, Vertex, cell_list
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.lattice import ROW_HEIGHT, SQUARES, Lattice
from tilingviz.model.geometry.motion import rotation
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape, SidedShape

# A shape, and the shift from the coordinates in which it was asked for to its own.
Placed = tuple[Shape, Vertex]


def _vertex(lattice: Lattice, offset: Array) -> Vertex:
    # Rounding halves to even is symmetric, so that growing and shrinking again is no move.
    i, j = np.rint(np.round(lattice.coordinates(offset), 6)).astype(int).tolist()
    return i, j


def centred(old: Shape, new: Shape) -> Placed:
    """The new shape about the old one's centre."""
    return _placed_at(new, old.centre())


def handles(shape: SidedShape) -> Array:
    """The middle of each side."""
    corners = shape.corners()
    return np.asarray((corners + np.roll(corners, -1, axis=0)) / 2)


def side_normals(shape: SidedShape) -> Array:
    """The outward unit vector of each side, even of one with no length."""
    first = {Hexagon: 150, Aztec: 135, Rectangle: 180}[type(shape)]
    angles = np.radians(first - np.arange(len(shape.lengths)) * 360 / len(shape.lengths))
    return np.stack([np.cos(angles), np.sin(angles)], axis=1)


def ringed(shape: SidedShape, rings: int) -> Placed:
    """The shape with rings of cells added all round, or taken away as far as they can be."""
    if isinstance(shape, Rectangle):
        return Rectangle(shape.box.grown(max(rings, -((min(shape.lengths) - 1) // 2)))), (0, 0)
    rings = max(rings, min(1 - min(shape.lengths), 0))
    lengths = tuple(length + rings for length in shape.lengths)
    return centred(shape, Hexagon(lengths) if isinstance(shape, Hexagon) else Aztec(*lengths[:2]))


def ring_dragged(shape: SidedShape, side: int, drag: ArrayLike) -> Placed:
    """The shape once a side has followed the pointer, and every other side has moved alike."""
    normal = side_normals(shape)[side]
    thickness = {Hexagon: ROW_HEIGHT, Aztec: 0.5**0.5, Rectangle: 1.0}[type(shape)]
    return ringed(shape, round(float(np.dot(drag, normal)) / thickness))


def both_sides_dragged(shape: SidedShape, side: int, drag: ArrayLike) -> Placed:
    """As `side_dragged`, but the opposite side moves as far the other way, so the centre stays."""
    once = side_dragged(shape, side, drag)[0]
    assert isinstance(once, SidedShape)
    if isinstance(shape, Aztec) and shape.a == shape.b:
        return centred(shape, once)
    old, change = np.array(shape.lengths), np.subtract(once.lengths, shape.lengths)
    room = np.maximum(np.minimum(old, np.roll(old, len(old) // 2)) - 1, 0)
    lengths = (old + 2 * np.maximum(change, -(room // 2))).tolist()
    if isinstance(shape, Rectangle):
        return recentred_rectangle(shape, lengths[1], lengths[0]), (0, 0)
    return centred(
        shape, Hexagon(tuple(lengths)) if isinstance(shape, Hexagon) else Aztec(*lengths[:2])
    )


def recentred_rectangle(old: Rectangle, width: int, height: int) -> Rectangle:
    x, y, old_width, old_height = old.box
    return Rectangle(
        Box(x + (old_width - width) // 2, y + (old_height - height) // 2, width, height)
    )


def side_dragged(shape: SidedShape, side: int, drag: ArrayLike) -> Placed:
    """The shape once a side has followed the pointer. The balance of colours is kept, except
    that an Aztec rectangle which is no diamond changes one length alone.
    """
    normals = side_normals(shape)
    outward = float(np.dot(drag, normals[side]))
    resized: SidedShape
    if isinstance(shape, Hexagon):
        # The side slides along its two neighbours, and their opposites grow alike.
        along = normals[:, ::-1] * (1, -1)
        growth = np.linalg.solve(
            np.array([along[side - 1], -along[(side + 1) % 6]]).T, np.asarray(drag)
        )
        sides = list(shape.sides)
        for neighbour, amount in zip((side - 1, side + 1), growth, strict=True):
            pair = neighbour % 3, neighbour % 3 + 3
            change = max(round(amount), -min(sides[index] for index in pair))
            for index in pair:
                sides[index] += change
        resized = Hexagon(tuple(sides))
        if not resized.colour_counts()[0]:
            return shape, (0, 0)
    elif isinstance(shape, Aztec):
        if shape.a == shape.b:
            order = max(shape.a + round(outward * 2**0.5), 1)
            return centred(shape, Aztec(order, order))
        a, b = (max(n + round(outward / 2**0.5), 1) for n in (shape.a, shape.b))
        resized = Aztec(a, shape.b) if side % 2 else Aztec(shape.a, b)
    else:
        x, y, width, height = shape.box
        wider, taller = (max(round(outward), 1 - n) for n in (width, height))
        boxes = (
            Box(x - wider, y, width + wider, height),
            Box(x, y, width, height + taller),
            Box(x, y, width + wider, height),
            Box(x, y - taller, width, height + taller),
        )
        return Rectangle(boxes[side]), (0, 0)
    anchor = (side + len(normals) // 2) % len(normals)
    return resized, _vertex(shape.lattice, resized.corners()[anchor] - shape.corners()[anchor])


def _placed_at(shape: Shape, centre: Array) -> Placed:
    return shape, _vertex(shape.lattice, shape.centre() - centre)


def hexagon_between(start: Array, end: Array, regular: bool) -> Placed:
    """The (k, q, k) hexagon that fills the dragged box."""
    width, height = np.abs(end - start)
    k = max(round(height / 3**0.5), 1)
    q = max(round(width) - k, 1)
    if regular:
        k = q = max(round(max(width / 2, height / 3**0.5)), 1)
    return _placed_at(Hexagon((k, q, k)), (start + end) / 2)


def diamond_between(start: Array, end: Array) -> Placed:
    order = max(round(np.abs(end - start).max() / 2), 1)
    return _placed_at(Aztec(order, order), (start + end) / 2)


def aztec_between(start: Array, end: Array) -> Placed:
    """The Aztec rectangle with opposite corners at the two points."""
    dx, dy = end - start
    a, b = (max(round(abs(span) / 2), 1) for span in (dx + dy, dy - dx))
    return _placed_at(Aztec(a, b), (start + end) / 2)


def rectangle_between(start: Array, end: Array, square: bool) -> Placed:
    corner = np.rint(start).astype(int)
    size = np.maximum(np.abs(np.rint(end).astype(int) - corner), 1)
    size = np.full(2, size.max()) if square else size
    low = np.where(end < start, corner - size, corner)
    return Rectangle(Box(*low.tolist(), *size.tolist())), (0, 0)


def block_between(lattice: Lattice, start: Array, end: Array) -> Array:
    """The corners of the triangle or square that is dragged out from the vertex nearest `start`.

    The direction of the drag alone says which way it lies, so a press need not be exact.
    """
    corner = lattice.points(lattice.nearest_vertex(start))
    sector = 360 / lattice.cells_at_vertex
    dx, dy = end - start
    first = math.degrees(math.atan2(dy, dx)) // sector * sector
    sides = np.array([rotation(first)[0], rotation(first + sector)[0]])
    reach = np.linalg.solve(sides.T, end - corner)
    size = max(round(reach.max() if lattice is SQUARES else reach.sum()), 1)
    steps = [(0, 0), (1, 0), (1, 1), (0, 1)] if lattice is SQUARES else [(0, 0), (1, 0), (0, 1)]
    return np.asarray(corner + size * np.array(steps) @ sides)


def block_about(lattice: Lattice, centre: Array, reach: Array) -> Array | None:
    """The triangle or square with this centre that has a corner nearest to `reach`.

    Only some sizes put the corners on the lattice, and about the middle of a side none does.
    """
    units = [corners - corners.mean(axis=0) for corners in lattice.polygons([(0, 0), (1, 0)])]
    about = round(float(np.linalg.norm(reach - centre) / np.linalg.norm(units[0][0])))
    blocks = [
        centre + size * unit for size in range(max(about - 3, 1), about + 4) for unit in units
    ]
    fitting = [
        b
        for b in blocks
        if np.allclose(at := lattice.coordinates(b), np.rint(at), rtol=0, atol=1e-6)
    ]
    return min(fitting, key=lambda block: np.linalg.norm(block - reach, axis=1).min(), default=None)


def cells_in_polygon(lattice: Lattice, polygon: Array) -> list[Cell]:
    """The cells whose centres a polygon encloses, by the even-odd rule."""
    return cell_list(polygon_mask(lattice, [polygon]).cells())
