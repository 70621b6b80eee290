"""The JSON of Leonid Petrov's lozenge and domino simulators (lpetrov.cc)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tilingviz.document import Document, Scene
from tilingviz.files.json_values import brief, expect, integer_array
from tilingviz.files.opened import Opened
from tilingviz.model.errors import InputError
from tilingviz.model.grid import Grid
from tilingviz.model.lattice import SQUARES, TRIANGLES, Array, Lattice
from tilingviz.model.recognise import recognised
from tilingviz.model.region import Region
from tilingviz.model.shapes import shape_of
from tilingviz.model.tiling import Tiling


def _records(data: dict[str, Any], key: str, fields: tuple[str, ...]) -> Array:
    name, form = f'"{key}"', f"whole numbers for {', '.join(fields)}"

    def row(entry: Any) -> list[Any]:
        record = {k.lower(): v for k, v in expect(entry, dict, f"each of {name}").items()}
        record.setdefault("type", record.get("t"))
        return [record.get(field) for field in fields]

    return integer_array(data.get(key) or [], (len(fields),), name, form, row)


def _triangles(n: Array, j: Array, kind: Array | int) -> Array:
    return np.stack([n + 2 * j + kind - 2, -n], axis=-1)


def read_lozenges(data: dict[str, Any]) -> Opened:
    if data.get("version", 1) != 1:
        raise InputError(
            f"only version 1 of the lozenge format is known, not {brief(data['version'])}"
        )
    n, j, kind = _records(data, "triangles", ("n", "j", "type")).T
    odd = np.flatnonzero((kind != 1) & (kind != 2))
    if len(odd):
        raise InputError(f"triangle {odd[0] + 1} has type {kind[odd[0]]}; it must be 1 or 2")

    def tiles() -> Array:
        dimers = integer_array(data.get("dimers") or [], (5,), '"dimers"', "five whole numbers").T
        return np.stack(
            [_triangles(dimers[0], dimers[1], 1), _triangles(dimers[2], dimers[3], 2)], axis=1
        )

    return _opened(TRIANGLES, _triangles(n, j, kind), tiles)


def read_dominoes(data: dict[str, Any]) -> Opened:
    def tiles() -> Array:
        key = "edges" if data.get("edges") else "dominoes"
        return np.asarray(_records(data, key, ("x1", "y1", "x2", "y2")).reshape(-1, 2, 2) * (1, -1))

    cells = _records(data, "vertices" if "vertices" in data else "cells", ("x", "y"))
    return _opened(SQUARES, cells * (1, -1), tiles)


def _opened(lattice: Lattice, cells: Array, tiles: Callable[[], Array]) -> Opened:
    region, motion = recognised(Region(shape_of(lattice, Grid.of_cells(cells))))
    try:
        pairs = motion.cells(tiles()).reshape(-1, 2, 2)
        tiling = Tiling.checked(region, pairs) if len(pairs) else None
    except InputError as error:
        return Opened(Document(Scene(region)), (f"the file's tiling is ignored: {error}",))
    return Opened(Document(Scene(region, tiling=tiling)))
