"""A readable drawing of a planar graph, with straight edges that do not cross.

The vertices push and pull one another into place. `plane_layouts.py` gives them a safe start.
"""

from collections.abc import Iterator

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array, triu
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import ConvexHull

from tilingviz.model.arrays import Floats, Indices, Points
from tilingviz.model.digraph import digraph
from tilingviz.model.errors import TooLargeError
from tilingviz.model.geometry.segments import contacts, has_clearance, is_plane_drawing, lengths
from tilingviz.model.graphs.plane_layouts import (
    embedding_of,
    factored,
    grid_drawing,
    tree_drawing,
    tutte_drawing,
)

Complexes = NDArray[np.complex128]  # points as x + iy

_PIVOTS = 40  # the vertices whose distances place the rest, in a larger graph
_ALL_PAIRS = 150  # the most vertices for which every distance is fitted
_REACH = 1.2  # a vertex and an edge repel each other within this distance
_SEARCHES, _STEPS = 12, 10  # for the edges within reach, and between two of those
_ROOMY = 0.25  # edge lengths from a vertex to any other edge, in a drawing that needs no more work
_ON_A_GRID = 0.6  # how well, from 0 to 1, the edges' directions must agree with a grid's
_GAP = 1.5  # edge lengths between components


def planar_drawing(size: int, edges: Indices) -> Points:
    """(size, 2) points for a simple graph with (m, 2) edges. The median edge is about 1 long.

    The result passes `is_plane_drawing`. A graph that is not planar raises `InputError`, and
    one that no layout can draw `TooLargeError`.
    """
    edges = np.asarray(edges, np.int64).reshape(-1, 2)
    points = np.zeros((size, 2))
    if not size:
        return points
    embedding_of(nx.Graph(edges.tolist()))  # refuse now: forces are slow on a tangled graph
    components = list(_components(size, edges))
    drawn: dict[bytes, Points] = {}  # a graph may be thousands of copies of a small one
    for vertices, own in components:
        if own.tobytes() not in drawn:
            drawn[own.tobytes()] = _component_drawing(len(vertices), own)
    drawings = [drawn[own.tobytes()] for _, own in components]
    points[np.concatenate([vertices for vertices, _ in components])] = _packed(drawings)
    if is_plane_drawing(points, edges):
        return points
    points = _unit(grid_drawing(size, edges), edges)
    if is_plane_drawing(points, edges):
        return points
    raise TooLargeError("the graph is too large to draw clearly: give its vertices positions")


def _components(size: int, edges: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The vertices of each component, and its edges with those vertices numbered from 0."""
    count, label = connected_components(digraph(edges[:, 0], edges[:, 1], size), directed=False)

    def groups(labels: Indices) -> list[Indices]:
        stops = np.cumsum(np.bincount(labels, minlength=count))
        return np.split(np.argsort(labels, kind="stable"), stops[:-1])

    for vertices, own in zip(groups(label), groups(label[edges[:, 0]]), strict=True):
        yield vertices, np.searchsorted(vertices, edges[own])


def _component_drawing(size: int, edges: Indices) -> Points:
    """The natural picture if that is plane, and otherwise a plane one made as natural as can be."""
    if size <= 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:size]
    natural = _stress_drawing(size, edges)
    for points in (_evened(natural, edges), natural):
        if _is_roomy(points, edges):
            return _level(points, edges)
    if len(edges) == size - 1:
        plane = tree_drawing(size, edges)
    else:
        plane = tutte_drawing(size, edges)
        # A long strip, which distances alone leave twisted, unfolds from here.
        if _is_roomy(points := _evened(plane, edges), edges):
            return _level(points, edges)
        if not is_plane_drawing(plane, edges):  # deep nesting has shrunk a part to nothing
            plane = grid_drawing(size, edges)
    return _level(_spread(plane, edges), edges)


def _is_roomy(points: Points, edges: Indices) -> bool:
    margin = _ROOMY * float(np.median(_edge_lengths(points, edges)))
    return margin > 0 and has_clearance(points, edges, margin)


def _unit(points: Points, edges: Indices) -> Points:
    return np.asarray(points / np.median(_edge_lengths(points, edges)))


def _level(points: Points, edges: Indices) -> Points:
    """The drawing with unit edges, turned to lie flat, and along its grid if it has one."""
    z = _unit(points, edges) @ np.array([1, 1j])
    # A square grid's directions all have the same fourth power, and a honeycomb's the same sixth.
    directions = np.sign(z[edges[:, 0]] - z[edges[:, 1]])
    power = max((4, 6), key=lambda k: abs((directions**k).mean()).round(6))
    agreement = (directions**power).mean()
    if abs(agreement) > _ON_A_GRID:
        turns = np.radians([0, 90] if power == 4 else range(0, 180, 30))
        bases = np.exp(1j * (np.angle(agreement) / power + turns))
    else:
        hull = z[ConvexHull(points).vertices]
        sides = np.roll(hull, -1) - hull
        bases = np.sign(sides[np.argsort(-abs(sides), kind="stable")[:64]])
    z /= bases[np.ptp((z / bases[:, None]).imag, axis=1).argmin()]
    return np.column_stack([z.real, z.imag])


def _packed(drawings: list[Points]) -> Points:
    """The points of all the drawings in turn, moved into rows with the tallest first."""
    spans = np.array([np.ptp(drawing, axis=0) for drawing in drawings]) + _GAP
    width = max(spans[:, 0].max(), 1.5 * np.sqrt(spans.prod(axis=1).sum()))
    moved = list(drawings)
    x = top = bottom = 0.0
    for k in np.argsort(-spans[:, 1].round(6), kind="stable"):
        if x + spans[k, 0] > width:
            x, top = 0.0, bottom
        moved[k] = drawings[k] + [x - drawings[k][:, 0].min(), top - drawings[k][:, 1].max()]
        x, bottom = x + spans[k, 0], min(bottom, top - spans[k, 1])
    return np.concatenate(moved)


def _edge_lengths(points: Points, edges: Indices) -> Floats:
    return lengths(points[edges[:, 0]] - points[edges[:, 1]])


def _stress_drawing(size: int, edges: Indices) -> Points:
    """Points whose distances are like those in the connected graph. Edges may cross.

    It starts from the distances to a few far-flung vertices: the pivot MDS of Brandes and Pich.
    """
    graph = digraph(edges.ravel(), edges[:, ::-1].ravel(), size).astype(float)
    if size <= _ALL_PAIRS:
        distances = dijkstra(graph)
    else:
        distances, nearest = np.zeros((_PIVOTS, size)), np.full(size, np.inf)
        for row in distances:
            row[:] = dijkstra(graph, indices=nearest.argmax())
            nearest = np.minimum(nearest, row)
    centred = distances**2 - (distances**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    points: Points = centred.T @ np.linalg.eigh(centred @ centred.T)[1][:, -2:]
    # Vertices that have the same distances to the rest need a nudge to come apart.
    points += np.random.default_rng(0).normal(0, 1e-6 * np.ptp(points), points.shape)
    if size > _ALL_PAIRS:
        return points
    pairs = np.array(np.triu_indices(size, 1))
    wanted = distances[pairs[0], pairs[1]]
    return _majorised(points, pairs, wanted, wanted**-2)


def _evened(points: Points, edges: Indices) -> Points:
    """A similar drawing with nearly equal edges and angles, as in a lattice. Edges may cross."""
    graph = digraph(edges.ravel(), edges[:, ::-1].ravel(), len(points))
    if (np.bincount(edges.ravel()) ** 2).sum() > 100 * len(points):
        return points  # a vertex has too many edges for them to be equal
    two_steps = triu((graph @ graph > 0) > (graph > 0), 1)
    pairs = np.hstack([edges.T, [two_steps.row, two_steps.col]])
    counts = [len(edges), two_steps.nnz]
    return _majorised(points, pairs, np.repeat([1.0, 2.0], counts), np.repeat([1, 0.02], counts))


def _majorised(points: Points, pairs: Indices, wanted: Floats, weights: Floats) -> Points:
    """Lower the weighted squared errors in the distances of the (2, k) pairs.

    This is the stress majorisation of Gansner, Koren and North.
    """
    count = len(wanted)
    entries = np.repeat([1.0, -1.0], count), (np.tile(np.arange(count), 2), pairs.ravel())
    difference = csr_array(entries, shape=(count, len(points)))
    gather = (difference.T @ diags_array(weights)).tocsr()
    # Tying one vertex to the origin stops the whole from sliding.
    tie = diags_array(np.eye(1, len(points))[0])
    solver = factored(gather @ difference + tie)
    for _ in range(100):
        vectors = difference @ points
        vectors *= (wanted / np.maximum(lengths(vectors), 1e-300))[:, None]
        before, points = points, solver.solve(gather @ vectors)
        if np.abs(points - before).max() < 2e-4:
            break
    return points


def _spread(points: Points, edges: Indices) -> Points:
    """Give the vertices of a plane drawing more room, and keep it plane.

    Edges pull their ends together and push other vertices away. As in Bertault's PrEd, nothing
    moves far enough in one step to pass through an edge.
    """
    z = points @ np.array([1, 1j]) / _edge_lengths(points, edges).mean()
    velocity = np.zeros_like(z)
    budget = 100_000 + 100 * len(z)  # pairs within reach, over all the searches
    for _ in range(_SEARCHES):
        near = _within_reach(np.column_stack([z.real, z.imag]), edges, budget)
        if near is None:
            break
        budget -= near.shape[1]
        for _ in range(_STEPS):
            step, limit = _step(z, edges, near)
            velocity[(velocity * step.conj()).real < 0] = 0  # or it would coast into an edge
            velocity = 0.85 * velocity + step
            velocity *= limit / np.maximum(abs(velocity), limit)
            z += velocity
    return np.column_stack([z.real, z.imag])


def _within_reach(points: Points, edges: Indices, most: int) -> Indices | None:
    """(3, k): a vertex and the two ends of an edge near it. None if there are too many."""
    keys = [np.zeros(0, np.int64)]
    for batch in contacts(points, edges, _REACH):
        which, end, pair = np.nonzero(batch.touching)
        keys.append(
            edges[batch.pairs[which, pair], end] * len(edges) + batch.pairs[1 - which, pair]
        )
        if sum(map(len, keys)) > 3 * most:  # a vertex is found once for each of its edges
            return None
    vertex, edge = np.divmod(np.unique(np.concatenate(keys)), len(edges))
    return np.vstack([vertex, edges[edge].T])


def _step(z: Complexes, edges: Indices, near: Indices) -> tuple[Complexes, Floats]:
    """Where the forces would move each vertex, and how far it can safely go."""
    vertex, start, stop = z[near]
    part = np.clip(((vertex - start) / (stop - start)).real, 0, 1)
    away = vertex - start - part * (stop - start)
    gap = abs(away)
    push = 0.1 * np.maximum(1 / gap - 1 / _REACH, 0) / gap**3
    shares = np.array([np.ones_like(part), part - 1, -part])
    pull = z[edges[:, 1]] - z[edges[:, 0]]
    tension = 1 / np.maximum(abs(pull), 1)  # the long edges round the outside must not crush it
    force, stiffness = np.zeros_like(z), np.zeros(len(z))
    np.add.at(force, near.ravel(), (shares * (push * away)).ravel())
    np.add.at(force, edges.T.ravel(), np.concatenate([tension * pull, -tension * pull]))
    np.add.at(stiffness, near.ravel(), (abs(shares) * (4 * push)).ravel())
    np.add.at(stiffness, edges.T.ravel(), np.tile(tension, 2))
    # Two things that each move less than half of their distance cannot meet.
    room = np.full(len(z), _REACH / _STEPS)
    np.minimum.at(room, near.ravel(), np.tile(gap, 3))
    return 0.5 * force / stiffness, 0.45 * room
