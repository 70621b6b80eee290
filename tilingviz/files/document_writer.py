"""Writing the `.tiling` format."""

import json
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from tilingviz.document.scene import Document, Scene
from tilingviz.document.slide import Slide
from tilingviz.document.style import Style
from tilingviz.files.family_format import family_data, has_keys_of_version_3
from tilingviz.files.label_format import changed_fields, label_data
from tilingviz.files.mesh_format import mesh_data
from tilingviz.files.refinement_format import REFINEMENT_KEYS, least_version, refinement_data
from tilingviz.files.text import MAX_FILE_BYTES
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.grid import within_limit
from tilingviz.model.regions.checks import named_tiles
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.routes import is_shuffled_in_a_diamond

FORMAT = "tilingviz"
VERSION = 3
# For each cell: no tile, or the direction to its partner.
ARROWS = b".>^<v"


class _LaidOut(str):
    """JSON that is already laid out."""

    __slots__ = ()


def _least_version(scene: Scene) -> int:
    if not scene.region.lattice.has_rows:
        return 3
    # A reader that cannot use the family counts the region, which is right only for a member.
    if scene.no_member and scene.family and has_keys_of_version_3(scene.family):
        return 3
    if scene.method == "shuffle" and is_shuffled_in_a_diamond(scene.region):
        return 3  # an earlier reader would show another tiling for the seed
    return least_version(scene.region.refinement)


def document_bytes(document: Document) -> bytes:
    """The file, in the oldest version of the format that can hold the document."""
    version = max(map(_least_version, (document.scene, *document.scenes)))
    data = {"format": FORMAT, "version": version, **_scene(document.scene, version)}
    if document.scenes:
        scenes = [_block(_scene(scene, version), 2) for scene in document.scenes]
        data["scenes"] = _lines("[]", scenes, 1)
    # A lone surrogate can come in by a JSON escape, and goes out as the same escape.
    encoded = (_block(data, 0) + "\n").encode("utf-8", "backslashreplace")
    if len(encoded) > MAX_FILE_BYTES:
        raise InputError("the document would be over the limit of 128 MB, and could not be opened")
    return encoded


def is_slow_to_write(document: Document) -> bool:
    """Whether it may take more than some tens of milliseconds. Listed cells cost the most."""
    regions = [scene.region for scene in (document.scene, *document.scenes)]
    listed = sum(region.defect_count() for region in regions)
    listed += sum(r.cell_count() for r in regions if not isinstance(r.shape, Hexagon | Aztec))
    return listed > 20_000 or sum(region.cell_count() for region in regions) > 1_000_000


def _json(value: Any) -> str:
    return value if isinstance(value, _LaidOut) else json.dumps(value, ensure_ascii=False)


def _lines(brackets: str, entries: Sequence[str], depth: int) -> _LaidOut:
    body = ",".join(f"\n{' ' * (depth + 1)}{entry}" for entry in entries)
    return _LaidOut(f"{brackets[0]}{body}\n{' ' * depth}{brackets[1]}")


def _block(data: dict[str, Any], depth: int) -> _LaidOut:
    return _lines("{}", [f"{_json(key)}: {_json(value)}" for key, value in data.items()], depth)


def _scene(scene: Scene, version: int) -> dict[str, Any]:
    region, unknown = scene.region, scene.unknown
    data: dict[str, Any] = {
        "region": {**unknown.get("region", {}), **_shape(region.shape)},
        "holes": list(map(region.lattice.name_of, sorted(region.hole_cells))),
        "fixed": named_tiles(region.lattice, sorted(region.fixed_tiles)),
        "barriers": named_tiles(region.lattice, sorted(region.barrier_tiles)),
        **refinement_data(region),
    }
    if scene.seed is not None:
        data["seed"] = scene.seed
    # Off triangles and squares "auto" means this, and on them it is never used.
    if scene.method not in ("auto", "dissection"):
        data["method"] = scene.method
    if scene.caption:
        data["caption"] = scene.caption
    if scene.style != Style() or "style" in unknown:
        style = {**changed_fields(scene.style), "views": sorted(scene.style.views)}
        data["style"] = {**unknown.get("style", {}), **style}
    if scene.math:
        data["math"] = True
    if scene.slide != Slide():
        data["slide"] = changed_fields(scene.slide)
    if scene.replay:
        data["replay"] = True
    if scene.labels:
        data["labels"] = _lines("[]", [_json(label_data(label)) for label in scene.labels], 1)
    if scene.family is not None:
        data["family"] = _block(family_data(scene.family), 1)
    # A key that could not be understood was kept, but gives way to one that has taken its place.
    for key, value in unknown.get("scene", {}).items():
        if version >= REFINEMENT_KEYS.get(key.lower(), VERSION + 1):  # it must still mean nothing
            data[f"old {key}"] = value
        elif key.lower() not in data:
            data[key] = value
    if scene.tiling is not None:
        data["tiling"] = _block({**unknown.get("tiling", {}), **_tiling(scene.tiling)}, 1)
    return data


def _shape(shape: Shape) -> dict[str, Any]:
    if isinstance(shape, Hexagon):
        return {"kind": "hexagon", "sides": shape.short_sides}
    if isinstance(shape, Aztec):
        return {"kind": "aztec", "size": [shape.a, shape.b]}
    if not shape.lattice.has_rows:
        return mesh_data(shape)
    return {"kind": shape.lattice.name, "cells": within_limit(shape.mask().cells()).tolist()}


def _tiling(tiling: Tiling) -> dict[str, Any]:
    tiles: dict[str, Any]
    if tiling.region.lattice.has_rows:
        letters = np.frombuffer(ARROWS, np.uint8)[tiling.partners.values[::-1]]
        tiles = {"rows": _lines("[]", [f'"{row.tobytes().decode()}"' for row in letters], 2)}
    else:
        tiles = {"tiles": tiling.tiles}
    if tiling.seed is None:
        return tiles
    origin = {"seed": tiling.seed, "method": tiling.method}
    if check := tiles_check(tiling.region):
        origin["check"] = check
    return origin | tiles


def tiles_check(region: Region) -> int:
    """A checksum of what a tiling's rows do not show: fixed tiles, barriers and the refinement."""
    if not (region.fixed_tiles or region.barrier_tiles or region.refinement):
        return 0
    refinement = [refinement_data(region)] if region.refinement else []
    parts = [sorted(region.fixed_tiles), sorted(region.barrier_tiles), *refinement]
    return zlib.crc32(json.dumps(parts).encode())
