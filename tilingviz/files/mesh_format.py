"""The key "region" of a document, for cells that are neither triangles nor squares."""

from collections.abc import Hashable
from typing import Any

from tilingviz.files.json_values import expect, integer_array
from tilingviz.files.lattice_format import lattice_data, read_lattice
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.graph_mesh import GraphMesh
from tilingviz.model.geometry.grid import Grid, within_limit
from tilingviz.model.geometry.mesh import as_label
from tilingviz.model.geometry.polygon_mesh import PolygonMesh
from tilingviz.model.graphs.given_graphs import region_of_graph, region_of_polygons
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.shape import Shape

# For each kind, the key that it needs and those that it may have.
MESH_KEYS = {
    "cells": ("cells", "lattice"),
    "polygons": ("polygons",),
    "graph": ("edges", "vertices", "positions"),
}
A_CELL = "a cell [x, y] of whole numbers"


def read_mesh_shape(kind: str, fields: dict[str, Any]) -> Shape:
    if kind == "cells":
        cells = integer_array(fields["cells"], (2,), '"cells"', A_CELL)
        return shape_of(read_lattice(fields.get("lattice")), Grid.of_cells(cells))
    if kind == "polygons":
        return region_of_polygons(expect(fields["polygons"], list, '"polygons"')).shape
    edges, vertices, points = (
        expect(fields.get(key, []), list, f'"{key}"') for key in MESH_KEYS[kind]
    )
    if points and len(points) != len(vertices):
        raise InputError('"positions" must have a point for each of the "vertices"')
    positions = dict(zip(map(as_label, vertices), points, strict=False))
    return region_of_graph(edges, vertices, positions).shape


def mesh_data(shape: Shape) -> dict[str, Any]:
    mesh = shape.lattice
    if isinstance(mesh, GraphMesh):
        labels = list(map(_checked_label, mesh.labels))
        edges = [[labels[first], labels[second]] for first, second in mesh.edges.tolist()]
        return {
            "kind": "graph",
            "vertices": labels,
            "edges": edges,
            "positions": mesh.positions.tolist(),
        }
    if isinstance(mesh, PolygonMesh) and not mesh.is_periodic:
        return {"kind": "polygons", "polygons": [polygon.tolist() for polygon in mesh.given]}
    cells = within_limit(shape.mask().cells()).tolist()
    return {"kind": "cells", "lattice": lattice_data(mesh), "cells": cells}


def _checked_label(label: Hashable) -> Hashable:
    if isinstance(label, tuple):
        return tuple(map(_checked_label, label))
    if not isinstance(label, int | str) and not (isinstance(label, float) and abs(label) < 1e300):
        raise InputError(
            f"the label {excerpt(label)} cannot be saved: use numbers, text, or tuples of those"
        )
    return label
