"""The JSON and the share links of Leonid Petrov's lozenge and domino simulators (lpetrov.cc).

His square (x, y) is our (x, −y). His triangle (n, j) of type 2 is our black cell (n + 2j, −n), and
that of type 1 is the white cell to the left of it.
"""

import base64
import json
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import unquote

import numpy as np

from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import Style
from tilingviz.files.json_values import brief, expect, integer_array, lower_keys
from tilingviz.files.opened import Opened
from tilingviz.model.arrays import Cells, Integers, Tiles
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import STEPS, colours_of, from_black, tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES, RowLattice
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.tilings.tiling import Tiling

SHARE_LINK = re.compile(
    r"\s*<?(?:https?://)?(?:www\.)?lpetrov\.cc/[^?#]*+[?#][^>]*+>?\s*", re.IGNORECASE
)
_FLIP_Y = (1, -1)
_DOMINO_KEYS = ("x1", "y1", "x2", "y2")
_TRIANGLE_KEYS = ("n", "j", "type")
# His triangles are ours, turned a quarter.
_STYLES = {TRIANGLES: Style(turned=True), SQUARES: Style()}


def read_link(link: str) -> Opened:
    """The link holds the whole region, so nothing is fetched."""
    found = re.search(r"[?#&]([ct])=([^&#>]*)", "".join(link.split()))
    if not found:
        raise InputError("this link holds no region: it has neither c= nor t= in it")
    encoded = unquote(found[2]).rstrip("=")
    fields = 2 if found[1] == "c" else 3  # cells of squares, or triangles
    try:
        text = base64.b64decode(encoded + "=" * (-len(encoded) % 4), "-_", validate=True).decode()
    except ValueError:
        text = ""
    if not re.fullmatch(f"(?:{','.join(['-?[0-9]{1,9}'] * fields)}(?:;|$))++", text):
        raise InputError("this link is damaged or cut short")
    numbers = np.array(re.split("[,;]", text.rstrip(";")), np.int64).reshape(-1, fields)
    if fields == 2:
        return _opened(SQUARES, numbers * _FLIP_Y)
    return _opened(TRIANGLES, _checked_triangles(numbers))


def _records(data: dict[str, Any], key: str, fields: tuple[str, ...]) -> Integers:
    """[record, field]: the list of objects under a key."""
    name, form = f'"{key}"', f"whole numbers for {', '.join(fields)}"

    def row(entry: Any) -> list[Any]:
        record = lower_keys(expect(entry, dict, f"each of {name}"))
        record.setdefault("type", record.get("t"))
        return [record.get(field) for field in fields]

    return integer_array(data.get(key) or [], (len(fields),), name, form, row)


def _our_triangles(n: Integers, j: Integers, kind: Integers | int) -> Cells:
    return np.stack([n + 2 * j + kind - 2, -n], axis=-1)


def _his_triangles(cells: Cells) -> Integers:
    """[cell, 3]: its n, j and type."""
    x, y = cells.T
    return np.stack([-y, (x + y + 1) // 2, 2 - colours_of(cells)], axis=1)


def _checked_triangles(records: Integers) -> Cells:
    n, j, kind = records.T
    odd = np.flatnonzero((kind != 1) & (kind != 2))
    if len(odd):
        raise InputError(f"triangle {odd[0] + 1} has type {kind[odd[0]]}; it must be 1 or 2")
    return _our_triangles(n, j, kind)


def read_lozenges(data: dict[str, Any]) -> Opened:
    if data.get("version", 1) != 1:
        raise InputError(
            f"only version 1 of the lozenge format is known, not {brief(data['version'])}"
        )

    def tiles() -> Tiles:
        dimers = integer_array(data.get("dimers") or [], (5,), '"dimers"', "five whole numbers")
        n1, j1, n2, j2, _ = dimers.T
        return np.stack([_our_triangles(n1, j1, 1), _our_triangles(n2, j2, 2)], axis=1)

    return _opened(
        TRIANGLES, _checked_triangles(_records(data, "triangles", _TRIANGLE_KEYS)), tiles
    )


def read_dominoes(data: dict[str, Any]) -> Opened:
    def tiles() -> Tiles:
        key = "edges" if data.get("edges") else "dominoes"
        return tile_array(_records(data, key, _DOMINO_KEYS)) * _FLIP_Y

    cells = _records(data, "vertices" if "vertices" in data else "cells", ("x", "y"))
    return _opened(SQUARES, cells * _FLIP_Y, tiles)


def _opened(
    lattice: RowLattice, cells: Cells, read_tiles: Callable[[], Tiles] | None = None
) -> Opened:
    """The tiles are read last, so that a fault in them costs only the tiling."""
    region, motion = recognised(Region(shape_of(lattice, Grid.of_cells(cells))))
    scene = Scene(region, _STYLES[lattice])
    try:
        if read_tiles and len(tiles := read_tiles()):
            scene = replace(scene, tiling=Tiling.checked(region, tile_array(motion.cells(tiles))))
    except InputError as error:
        return Opened(Document(scene), (f"the file's tiling is ignored: {error}",))
    return Opened(Document(scene))


def _objects(records: Integers, keys: tuple[str, ...]) -> list[dict[str, int]]:
    return [dict(zip(keys, row, strict=True)) for row in records.reshape(-1, len(keys)).tolist()]


def _dominoes_data(cells: Cells, tiles: Tiles) -> dict[str, Any]:
    return {
        "vertices": [{"x": x, "y": y} for x, y in (cells * _FLIP_Y).tolist()],
        "edges": _objects(tiles * _FLIP_Y, _DOMINO_KEYS),
    }


def _lozenges_data(cells: Cells, tiles: Tiles) -> dict[str, Any]:
    """A dimer is the n and j of its triangles of types 1 and 2, and a code for its orientation."""
    blacks, directions = from_black(tiles)
    first = _his_triangles(blacks + STEPS[directions])[:, :2]
    second = _his_triangles(blacks)[:, :2]
    return {
        "version": 1,
        "triangles": _objects(_his_triangles(cells), _TRIANGLE_KEYS),
        "dimers": np.column_stack([first, second, (first - second) @ (2, 1)]).tolist(),
    }


_WRITERS = {TRIANGLES: _lozenges_data, SQUARES: _dominoes_data}


def petrov_json(tiling: Tiling) -> str:
    """The cells and the tiling. His files know nothing of fixed tiles or of barriers."""
    if tiling.region.free:
        raise InputError("Petrov's JSON cannot hold free cells; save a .tiling file")
    write = _WRITERS[tiling.region.row_lattice]
    return json.dumps(write(tiling.region.covered().cells(), tiling.pairs())) + "\n"
