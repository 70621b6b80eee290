"""The formats that can be exported, by the ending of the file's name.

The command line, the window's menus and the writing of files all follow the tables here.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tilingviz.document.scene import Document
from tilingviz.files.numbers import array_text, heights_code, heights_csv, heights_npy
from tilingviz.files.obj import obj_text
from tilingviz.files.petrov import petrov_json
from tilingviz.files.vax import vax_text
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.output import figure_files
from tilingviz.output.figure_files import Encoded
from tilingviz.output.options import ExportOptions


class FigureFormat(NamedTuple):
    title: str
    encode: Callable[[Document, ExportOptions, Report], Encoded]


class RegionFormat(NamedTuple):
    """`menu` has its entries under Export region, each with the options that it stands for."""

    title: str
    text: Callable[[Region, ExportOptions], str]
    menu: dict[str, ExportOptions]


class TilingFormat(NamedTuple):
    """`losses` gives a warning for whatever the format cannot hold. The `text` goes to the
    clipboard, and to the file too unless there is a `binary` form.
    """

    title: str
    text: Callable[[Tiling], str]
    losses: Callable[[Tiling], list[str]] = lambda tiling: []
    binary: Callable[[Tiling], bytes] | None = None
    needs_array: bool = False  # such as a plane partition, which only some regions have
    can_be_copied: bool = True


def _matrix_market(region: Region, options: ExportOptions) -> str:
    from tilingviz.files.graphs import matrix_market

    return matrix_market(region)


def _edge_list(region: Region, options: ExportOptions) -> str:
    from tilingviz.files.graphs import edge_list

    return edge_list(region)


def _lost_constraints(tiling: Tiling) -> list[str]:
    region, lost = tiling.region, []
    if region.fixed_tiles:
        lost.append("fixed tiles")
    if region.barrier_tiles:
        lost.append("barriers")
    lost += region.refinement.kinds
    return [f"that holds the tiling, but cannot hold {' or '.join(lost)}"] if lost else []


def _height_jumps(tiling: Tiling) -> list[str]:
    if not len(tiling.height_function().cut):
        return []
    return [
        "round an unbalanced hole the height is many-valued, so it jumps on a line to its right"
    ]


FIGURE_FORMATS = {
    "png": FigureFormat("PNG", figure_files.png),
    "svg": FigureFormat("SVG", figure_files.svg),
    "pdf": FigureFormat("PDF", figure_files.pdf),
    "tex": FigureFormat("TikZ", figure_files.tikz),
    "gif": FigureFormat("Animated GIF", figure_files.gif),
}
REGION_FORMATS = {
    "vax": RegionFormat(
        "VAX",
        lambda region, options: vax_text(region, options.sized_vax),
        {"VAX…": ExportOptions(), "VAX with a size line…": ExportOptions(sized_vax=True)},
    ),
    "mtx": RegionFormat(
        "Kasteleyn matrix (Matrix Market)", _matrix_market, {"Kasteleyn matrix…": ExportOptions()}
    ),
    "edges": RegionFormat("Edge list", _edge_list, {"Edge list…": ExportOptions()}),
}
TILING_FORMATS = {
    "obj": TilingFormat("Surface (Wavefront OBJ)", obj_text, can_be_copied=False),
    "py": TilingFormat("Array in Python", array_text, _lost_constraints, needs_array=True),
    "wl": TilingFormat(
        "Array in Mathematica",
        partial(array_text, for_mathematica=True),
        _lost_constraints,
        needs_array=True,
    ),
    "csv": TilingFormat("Heights as CSV", heights_csv, _height_jumps),
    "npy": TilingFormat("Heights as a NumPy array", heights_code, _height_jumps, heights_npy),
    "json": TilingFormat("Petrov's JSON", petrov_json, _lost_constraints),
}
ENDINGS = (*FIGURE_FORMATS, "tiling", *REGION_FORMATS, *TILING_FORMATS)
_ON_ANY_LATTICE = (*FIGURE_FORMATS, "tiling", "mtx", "edges")


def why_not_written(kind: str, region: Region) -> str:
    """Why the format has no meaning on the region's lattice, or else nothing."""
    return "" if kind in _ON_ANY_LATTICE else why_not_rows(region.lattice, f"a .{kind} file")


def format_of(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ENDINGS:
        raise InputError(
            f"cannot tell a format from the name {excerpt(path.name)}; "
            f"end it in .{', .'.join(ENDINGS)}"
        )
    return kind
