"""The JSON and the share links of Leonid Petrov's lozenge and domino simulators (lpetrov.cc)."""

import base64
import json
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

import numpy as np

from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import Style
from tilingviz.files.json_values import brief, expect, integer_array
from tilingviz.files.opened import Opened
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import STEPS, from_black
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import SQUARES, TRIANGLES, Lattice
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.tilings.tiling import Tiling

SHARE_LINK = re.compile(
    r"\s*<?(?:https?://)?(?:www\.)?lpetrov\.cc/[^?#]*+[?#][^>]*+>?\s*", re.IGNORECASE
)


def read_link(link: str) -> Opened:
    """The link holds the whole region, so nothing is fetched."""
    found = re.search(r"[?#&]([ct])=([^&#>]*)", "".join(link.split()))
    if not found:
        raise InputError("this link holds no region: it has neither c= nor t= in it")
    encoded, fields = unquote(found[2]).rstrip("="), 2 if found[1] == "c" else 3
    try:
        text = base64.b64decode(encoded + "=" * (-len(encoded) % 4), "-_", validate=True).decode()
    except ValueError:
        text = ""
    if not re.fullmatch(f"(?:{','.join(['-?[0-9]{1,9}'] * fields)}(?:;|$))++", text):
        raise InputError("this link is damaged or cut short")
    numbers = np.array(re.split("[,;]", text.rstrip(";")), np.int64).reshape(-1, fields)
    if fields == 2:
        return _opened(SQUARES, numbers * (1, -1), lambda: numbers[:0])
    return _opened(TRIANGLES, _checked_triangles(numbers), lambda: numbers[:0, :2])


def _records(data: dict[str, Any], key: str, fields: tuple[str, ...]) -> Array:
    name, form = f'"{key}"', f"whole numbers for {', '.join(fields)}"

    def row(entry: Any) -> list[Any]:
        record = {k.lower(): v for k, v in expect(entry, dict, f"each of {name}").items()}
        record.setdefault("type", record.get("t"))
        return [record.get(field) for field in fields]

    return integer_array(data.get(key) or [], (len(fields),), name, form, row)


def _triangles(n: Array, j: Array, kind: Array | int) -> Array:
    return np.stack([n + 2 * j + kind - 2, -n], axis=-1)


def _checked_triangles(records: Array) -> Array:
    n, j, kind = records.T
    odd = np.flatnonzero((kind != 1) & (kind != 2))
    if len(odd):
        raise InputError(f"triangle {odd[0] + 1} has type {kind[odd[0]]}; it must be 1 or 2")
    return _triangles(n, j, kind)


def read_lozenges(data: dict[str, Any]) -> Opened:
    if data.get("version", 1) != 1:
        raise InputError(
            f"only version 1 of the lozenge format is known, not {brief(data['version'])}"
        )
    cells = _checked_triangles(_records(data, "triangles", ("n", "j", "type")))

    def tiles() -> Array:
        dimers = integer_array(data.get("dimers") or [], (5,), '"dimers"', "five whole numbers").T
        return np.stack(
            [_triangles(dimers[0], dimers[1], 1), _triangles(dimers[2], dimers[3], 2)], axis=1
        )

    return _opened(TRIANGLES, cells, tiles)


def read_dominoes(data: dict[str, Any]) -> Opened:
    def tiles() -> Array:
        key = "edges" if data.get("edges") else "dominoes"
        return np.asarray(_records(data, key, ("x1", "y1", "x2", "y2")).reshape(-1, 2, 2) * (1, -1))

    cells = _records(data, "vertices" if "vertices" in data else "cells", ("x", "y"))
    return _opened(SQUARES, cells * (1, -1), tiles)


def _opened(lattice: Lattice, cells: Array, tiles: Callable[[], Array]) -> Opened:
    region, motion = recognised(Region(shape_of(lattice, Grid.of_cells(cells))))
    style = Style(turned=lattice is TRIANGLES)  # his grid is ours, turned a quarter
    try:
        pairs = motion.cells(tiles()).reshape(-1, 2, 2)
        tiling = Tiling.checked(region, pairs) if len(pairs) else None
    except InputError as error:
        return Opened(Document(Scene(region, style)), (f"the file's tiling is ignored: {error}",))
    return Opened(Document(Scene(region, style, tiling=tiling)))


def petrov_json(tiling: Tiling) -> str:
    """The cells and the tiling. His files know nothing of fixed tiles or of barriers."""
    cells, pairs = tiling.region.covered().cells(), tiling.pairs()
    if tiling.region.lattice is SQUARES:
        edges = (pairs * (1, -1)).reshape(-1, 4).tolist()
        data: dict[str, Any] = {
            "vertices": [{"x": x, "y": -y} for x, y in cells.tolist()],
            "edges": [dict(zip(("x1", "y1", "x2", "y2"), edge, strict=True)) for edge in edges],
        }
        return json.dumps(data) + "\n"

    def records(of: Array) -> Array:
        return np.stack([-of[:, 1], (of.sum(axis=1) + 1) // 2, 2 - (of.sum(axis=1) & 1)], axis=1)

    blacks, directions = from_black(pairs)
    first, second = records(blacks + STEPS[directions])[:, :2], records(blacks)[:, :2]
    kinds = (first - second) @ (2, 1)
    data = {
        "version": 1,
        "triangles": [
            dict(zip(("n", "j", "type"), row, strict=True)) for row in records(cells).tolist()
        ],
        "dimers": np.column_stack([first, second, kinds]).tolist(),
    }
    return json.dumps(data) + "\n"
