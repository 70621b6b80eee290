"""The graph whose perfect matchings are a region's symmetric tilings, or those with free cells."""

from dataclasses import dataclass, replace

import numpy as np

from tilingviz.model.arrays import Floats, Indices, Mask, Point, Points
from tilingviz.model.geometry.cells import STEPS, Tile, cell_array, tile_array
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.groups import cell_symmetries, mirror_degrees
from tilingviz.model.regions.region import Region
from tilingviz.model.regions.rim import open_sides

# In radians. A point on the wedge's first side is inside, whatever the rounding.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Wedge:
    """A fundamental domain of a group of symmetries: the angles about its centre from `start`,
    through `width`. If there are mirrors, its two sides lie on them.
    """

    start: float
    width: float

    @staticmethod
    def of(motions: tuple[Motion, ...]) -> "Wedge":
        first = min((mirror_degrees(motion) for motion in motions if motion.mirrored), default=0)
        return Wedge(np.radians(first), 2 * np.pi / len(motions))

    def angles(self, points: Points) -> Floats:
        """How far each point is turned from the first side, counterclockwise."""
        angles = np.arctan2(points[..., 1], points[..., 0]) - self.start
        return np.asarray((angles + _ROUNDING) % (2 * np.pi))

    def distances_along_sides(self, points: Points) -> Floats:
        """For points on its sides, the distance from the centre: negative on the first side."""
        distances = np.linalg.norm(points, axis=1)
        return np.asarray(np.where(self.angles(points) < 0.01, -distances, distances))

    def bisector(self) -> Point:
        angle = self.start + self.width / 2
        return np.array([np.cos(angle), np.sin(angle)])


@dataclass(frozen=True, eq=False)
class Quotient:
    """A vertex for each orbit of cells, and an edge for each orbit of tiles that can be laid.

    A vertex stands for its cell in the `wedge`, and points are measured from the centre. An edge is
    of one of four kinds:

    - Its tile lies inside the wedge.
    - Its tile leaves by one side, and an image of that tile comes in by the other.
    - Its tile is its own image, and so covers only one orbit. This is a half-edge, and both its
      ends are that vertex. They follow the others, in order along the wedge's sides.
    - It leaves an orbit of free cells uncovered. These are half-edges too, and come last.
    """

    graph: Graph  # of the whole region, without regard to fixed tiles and barriers
    wedge: Wedge
    points: Points  # of the vertices
    is_black: Mask
    ends: Indices  # [edge, end]
    beyond: Points  # [edge, end]: the other cell of the tile that covers that end
    tiles: Indices  # for each edge, the `graph`'s edge at its first end, or −1 for free cells
    is_half_edge: Mask
    leaves_wedge: Mask
    orbit: Indices  # for each of the `graph`'s edges, its edge here, or −1
    central_edge: int  # the half-edge at the centre of turns that have no mirror, or −1

    @staticmethod
    def of(region: Region) -> "Quotient":
        motions, (centre, _) = region.motions(), cell_symmetries(region.shape, region.hole_cells)
        graph = Graph.of(Region(region.shape, hole_cells=region.hole_cells))
        wedge = Wedge.of(motions)
        points = region.lattice.centres(graph.cells) - centre
        images = graph.numbers_of(np.array([motion.cells(graph.cells) for motion in motions]))
        # Of the cells of an orbit, the wedge's has the least angle. Motion 0 is the identity.
        is_inside = wedge.angles(points)[images].argmin(axis=0) == 0

        # Each edge is two arcs, forward and backward. An orbit is named by its least edge.
        tails, heads, _ = graph.arcs()
        orbit_of_edge = _least_images(graph, images)
        orbit_of_arc = np.tile(orbit_of_edge, 2)
        arcs = np.flatnonzero(is_inside[tails])
        arcs = arcs[np.lexsort((tails[arcs], orbit_of_arc[arcs]))]
        # An orbit overlaps itself if two of its tiles cover one cell.
        is_repeat = (np.diff(orbit_of_arc[arcs]) == 0) & (np.diff(tails[arcs]) == 0)
        overlapping = orbit_of_arc[arcs[1:][is_repeat]]
        unusable = np.append(overlapping, _barred(region, graph, orbit_of_arc))
        arcs = arcs[~np.isin(orbit_of_arc[arcs], unusable)]

        # What is left of an orbit is two arcs that start in the wedge, or for a half-edge one.
        _, firsts, sizes = np.unique(orbit_of_arc[arcs], return_index=True, return_counts=True)
        pairs = np.stack([arcs[firsts], arcs[firsts + sizes - 1]], axis=1)
        is_half_edge = sizes == 1
        middles = (points[tails[pairs[:, 0]]] + points[heads[pairs[:, 0]]]) / 2
        along = np.where(is_half_edge, wedge.distances_along_sides(middles), 0)
        order = np.lexsort((along, is_half_edge))  # a seed's tiling depends on this order
        pairs, first_arcs = pairs[order], pairs[order, 0]

        edge_of_orbit = np.full(len(orbit_of_edge), -1)
        edge_of_orbit[orbit_of_arc[first_arcs]] = np.arange(len(pairs))
        has_mirror = any(motion.mirrored for motion in motions)
        quotient = Quotient(
            graph,
            wedge,
            points=points[is_inside],
            is_black=np.flatnonzero(is_inside) < len(graph.black_cells),
            ends=np.searchsorted(np.flatnonzero(is_inside), tails[pairs]),
            beyond=points[heads[pairs]],
            tiles=np.tile(np.arange(len(orbit_of_edge)), 2)[first_arcs],
            is_half_edge=is_half_edge[order],
            leaves_wedge=~is_inside[heads[first_arcs]],
            orbit=edge_of_orbit[orbit_of_edge],
            central_edge=len(pairs) - 1 if is_half_edge.any() and not has_mirror else -1,
        )
        if not region.free:
            return quotient
        may_be_left = np.zeros(len(points), bool)
        still_free = cell_array(region.free.difference(*region.fixed_tiles))
        may_be_left[graph.numbers_of(still_free)] = True
        vertices = np.flatnonzero(may_be_left[images[:, is_inside]].all(axis=0))
        cells = graph.cells[is_inside][vertices]
        outward = STEPS[open_sides(region.shape, region.hole_cells, cells).argmax(axis=1)]
        return quotient._with_half_edges(vertices, region.lattice.centres(cells + outward) - centre)

    def _with_half_edges(self, vertices: Indices, beyond: Points) -> "Quotient":
        """More of them, which stand for no tile."""
        each = np.ones(len(vertices), bool)
        return replace(
            self,
            ends=np.concatenate([self.ends, np.stack([vertices] * 2, axis=1)]),
            beyond=np.concatenate([self.beyond, np.stack([beyond] * 2, axis=1)]),
            tiles=np.append(self.tiles, np.full(len(vertices), -1)),
            is_half_edge=np.append(self.is_half_edge, each),
            leaves_wedge=np.append(self.leaves_wedge, each),
        )


def _least_images(graph: Graph, images: Indices) -> Indices:
    """For each edge, the least edge of its orbit. `images[motion, cell]` is where a cell goes."""
    blacks, whites = images[:, graph.tails], images[:, graph.heads]
    return np.asarray(graph.edges_between(blacks, whites).min(axis=0))


def _barred(region: Region, graph: Graph, orbit_of_arc: Indices) -> Indices:
    """The orbits that cross a barrier, or that overlap the orbit of a fixed tile."""

    def orbits_of(tiles: frozenset[Tile]) -> Indices:
        pairs = tile_array(tiles)
        cells = graph.numbers_of(pairs[region.covered().at(pairs).all(axis=1)])
        return np.asarray(orbit_of_arc[graph.edges_between(cells[:, 0], cells[:, 1])])

    tails, _, _ = graph.arcs()
    is_fixed = np.isin(orbit_of_arc, orbits_of(region.fixed_tiles))
    fixed_at_cell = np.bincount(tails[is_fixed], minlength=len(graph.cells))
    meets_another_fixed = fixed_at_cell[tails] > is_fixed  # an arc does not count itself
    return np.append(orbits_of(region.barrier_tiles), orbit_of_arc[meets_another_fixed])
