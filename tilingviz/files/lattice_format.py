"""Lattices in documents: by name, or as a fundamental domain and two periods."""

from functools import cache
from pathlib import Path
from typing import Any

from tilingviz.files import json_values
from tilingviz.files.json_values import expect, known_fields
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.polygon_mesh import PolygonMesh
from tilingviz.model.geometry.row_lattice import ROW_LATTICES
from tilingviz.resources import resource

FOLDER = resource("lattices")


def _files() -> dict[str, Path]:
    return {path.stem.lower(): path for path in FOLDER.glob("*.json")}


def lattice_names() -> list[str]:
    return [*ROW_LATTICES, *sorted(_files())]


@cache
def _from_folder(name: str) -> Lattice:
    return _from_domain(json_values.parse(_files()[name].read_text("utf-8")), name)


def _from_domain(value: Any, name: str = "") -> Lattice:
    fields = known_fields(value, "a lattice", ("cells", "periods"))
    cells = expect(fields.get("cells"), list, 'a lattice\'s "cells"')
    return PolygonMesh(cells, expect(fields.get("periods"), list, '"periods"'), name)


def read_lattice(value: Any) -> Lattice:
    if isinstance(value, dict):
        return _from_domain(value)
    name = value.lower() if isinstance(value, str) else ""
    if name not in lattice_names():
        raise InputError(
            f"unknown lattice {excerpt(value)}; use {', '.join(lattice_names())}, "
            'or give its "cells" and "periods"'
        )
    return ROW_LATTICES.get(name) or _from_folder(name)


def lattice_data(lattice: Lattice) -> Any:
    if lattice.name or not isinstance(lattice, PolygonMesh) or lattice.given_periods is None:
        return lattice.name
    cells = [polygon.tolist() for polygon in lattice.given]
    return {"periods": lattice.given_periods.tolist(), "cells": cells}
