"""The region of a graph that a user gives. NetworkX is loaded only if the graph must be drawn."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sized
from contextlib import suppress
from typing import Any

import numpy as np

from tilingviz.model.arrays import Indices, Points
from tilingviz.model.errors import InputError, TooLargeError, excerpt
from tilingviz.model.geometry.graph_mesh import GraphMesh
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.mesh import as_label, check_cell_count
from tilingviz.model.geometry.polygon_mesh import PolygonMesh, checked_points
from tilingviz.model.geometry.row_lattice import SQUARES
from tilingviz.model.geometry.segments import is_plane_drawing
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of

# Finding a drawing for so many takes up to half a minute.
MOST_VERTICES_DRAWN = 20_000
_EMPTY = Region(shape_of(SQUARES, Grid.zeros(Box(0, 0, 0, 0))))


def region_of_polygons(polygons: Iterable[Any]) -> Region:
    if isinstance(polygons, Sized) and not len(polygons):
        return _EMPTY
    mesh = PolygonMesh(polygons)
    return Region(shape_of(mesh, mesh.domain()))


def region_of_graph(
    edges: Iterable[Any], vertices: Iterable[Any] = (), positions: Mapping[Any, Any] | None = None
) -> Region:
    """`vertices` need only name those without an edge. The `positions` are kept if every vertex
    has one, and no straight edges cross.
    """
    pairs = [_pair(edge) for edge in edges]
    labels = list(dict.fromkeys([*map(as_label, vertices), *(end for p in pairs for end in p)]))
    if not labels:
        return _EMPTY
    check_cell_count(len(labels))
    with suppress(TypeError):  # so that a seed's tiling does not depend on the order of the edges
        labels = sorted(labels)  # type: ignore[type-var]
    numbers = {label: number for number, label in enumerate(labels)}
    ends = sorted(sorted((numbers[a], numbers[b])) for a, b in _simple(pairs))
    joined = np.array(ends, np.int64).reshape(-1, 2)
    mesh = GraphMesh(labels, joined, _drawing(labels, joined, positions or {}))
    return Region(shape_of(mesh, mesh.domain()))


def _pair(edge: Any) -> tuple[Hashable, Hashable]:
    try:
        first, second = [edge] if isinstance(edge, str) else edge
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(edge)} is not an edge: an edge is a pair of labels") from None
    return as_label(first), as_label(second)


def _simple(pairs: list[tuple[Hashable, Hashable]]) -> list[frozenset[Hashable]]:
    """Without loops, which no matching uses. A list may give every edge in both directions."""
    arcs = Counter(pair for pair in pairs if pair[0] != pair[1])
    is_both_ways = all((second, first) in arcs for first, second in arcs)
    for (first, second), number in arcs.items():
        if (copies := number if is_both_ways else number + arcs[second, first]) > 1:
            raise InputError(
                f"the edge between {excerpt(first)} and {excerpt(second)} is repeated. Give it "
                f"once; to count each of its {copies} copies, give it the weight {copies}"
            )
    return list(set(map(frozenset, arcs)))


def _drawing(labels: list[Hashable], edges: Indices, positions: Mapping[Any, Any]) -> Points:
    if all(label in positions for label in labels):
        points = checked_points([positions[label] for label in labels], "the positions")
        if is_plane_drawing(points, edges):
            return points
    if len(labels) > MOST_VERTICES_DRAWN:
        raise TooLargeError(
            f"a graph of over {MOST_VERTICES_DRAWN:,} vertices needs positions at which no "
            "straight edges cross"
        )
    from tilingviz.model.graphs.layout import planar_drawing

    return planar_drawing(len(labels), edges).round(9)
