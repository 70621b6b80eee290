"""The graph whose perfect matchings are a region's symmetric tilings."""

from dataclasses import dataclass

import numpy as np

from tilingviz.model.arrays import Array
from tilingviz.model.geometry.cells import Tile, directions_between, from_black, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.groups import cell_symmetries, mirror_degrees
from tilingviz.model.regions.region import Region


@dataclass(frozen=True, eq=False)
class Quotient:
    """A vertex for each orbit of cells, and an edge for each orbit of tiles that do not overlap.

    Each vertex stands for its cell in one wedge about the centre, at `points` from the centre.
    Edge i leaves the vertices `ends[i]` in the directions `ways[i]`, and stands for the `graph`'s
    edge `tiles[i]`. A tile that is its own image is `loose`: it covers only its first vertex. Such
    tiles lie on the wedge's sides, and are in order along them. `rim` marks the tiles that leave
    the wedge. `orbit` gives the edge of each of the graph's edges, or −1.
    """

    graph: Graph
    points: Array
    ends: Array
    ways: Array
    tiles: Array
    loose: Array
    rim: Array
    orbit: Array

    @staticmethod
    def of(region: Region) -> "Quotient":
        motions, centre = region.motions(), cell_symmetries(region.shape, region.holes)[0]
        graph = Graph.of(Region(region.shape, region.holes))
        cells, number = np.concatenate([graph.black_cells, graph.white_cells]), len(graph.black_end)
        points = region.lattice.centres(cells) - centre
        index = Grid.zeros(region.shape.box, np.int64)
        index.values[index.index(cells)] = np.arange(len(cells))
        images = np.array([index.at(motion.cells(cells)) for motion in motions])
        own = images[_angles(points, motions)[images].argmin(axis=0), np.arange(len(cells))]
        # Half-edges: e leaves the black cell, and `number` + e the white one.
        tails = np.concatenate([graph.black_end, len(graph.black_cells) + graph.white_end])
        heads, ways = np.roll(tails, number), np.concatenate([graph.direction, graph.direction ^ 2])
        edge_at = np.full((len(cells), 4), -1)
        edge_at[tails, ways] = np.tile(np.arange(number), 2)
        moved = images[:, tails[:number]], images[:, heads[:number]]
        orbit = edge_at[moved[0], directions_between(cells[moved[0]], cells[moved[1]])].min(axis=0)

        def orbits_of(tiles: frozenset[Tile]) -> Array:
            pairs = tile_array(tiles)
            blacks, directions = from_black(pairs[region.covered().at(pairs).all(axis=1)])
            return np.isin(orbit, orbit[edge_at[index.at(blacks), directions]])

        halves = np.flatnonzero(own[tails] == tails)
        halves = halves[np.lexsort((tails[halves], orbit[halves % max(number, 1)]))]
        of_half = np.tile(orbit, 2)[halves]
        # Two tiles of one orbit at one cell overlap.
        overlapping = of_half[1:][(np.diff(of_half) == 0) & (np.diff(tails[halves]) == 0)]
        is_fixed = np.tile(orbits_of(region.fixed), 2)
        others = np.bincount(tails[is_fixed], minlength=len(cells))[tails] > is_fixed
        barred = orbits_of(region.barriers) | others.reshape(2, -1).any(axis=0)
        halves = halves[~np.isin(of_half, overlapping) & ~barred[of_half]]
        names, firsts, sizes = np.unique(
            np.tile(orbit, 2)[halves], return_index=True, return_counts=True
        )
        pairs = np.stack([halves[firsts], halves[firsts + sizes - 1]], axis=1)
        middles = (points[tails[pairs[:, 0]]] + points[heads[pairs[:, 0]]]) / 2
        along = np.linalg.norm(middles, axis=1) * np.where(_angles(middles, motions) < 0.01, -1, 1)
        order = np.lexsort((along * (sizes == 1), sizes == 1))
        pairs, vertices = pairs[order], np.unique(own)
        edge_of = np.full(number, -1)
        edge_of[names[order]] = np.arange(len(order))
        outer = heads[pairs[:, 0]]
        return Quotient(
            graph,
            points[vertices],
            np.searchsorted(vertices, tails[pairs]),
            ways[pairs],
            pairs[:, 0] % max(number, 1),
            sizes[order] == 1,
            own[outer] != outer,
            edge_of[orbit],
        )


def _angles(points: Array, motions: tuple[Motion, ...]) -> Array:
    """From the wedge's first side. A point on that side is just past it, whatever the rounding."""
    first = min((mirror_degrees(motion) for motion in motions if motion.mirrored), default=0)
    angles = np.arctan2(points[:, 1], points[:, 0]) - np.radians(first)
    return np.asarray((angles + 1e-6) % (2 * np.pi))
