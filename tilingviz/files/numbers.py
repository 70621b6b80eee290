"""A tiling as numbers for other programs: its array in Python or Mathematica, and its heights."""

import io
import math

import numpy as np

from tilingviz.model.errors import InputError
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings import bijections
from tilingviz.model.tilings.tiling import Tiling


def array_kind(region: Region) -> str | None:
    """The name of the array that stands for its tilings, if there is one."""
    if bijections.box_of(region):
        return "plane partition"
    if bijections.diamond_order(region):
        return "alternating sign matrices"
    return "Gelfand–Tsetlin pattern" if bijections.as_semihexagon(region) else None


def check_has_array(region: Region) -> str:
    kind = array_kind(region)
    if kind is None:
        raise InputError(
            "an array stands only for a tiling of a hexagon or an Aztec diamond without holes, or "
            f"of a dented semi-hexagon{bijections.why_not_free(region)}; "
            "any tiling's heights can go to .csv or .npy"
        )
    return kind


def array_text(tiling: Tiling, for_mathematica: bool = False) -> str:
    """One expression, and a comment that lets it be read back into the same region."""
    region, kind = tiling.region, check_has_array(tiling.region)
    if box := bijections.box_of(region):
        value: object = tiling.plane_partition()
        comment = "plane partition: {} rows, {} columns, entries up to {}".format(*box)
    elif semihexagon := bijections.as_semihexagon(region):
        value = tiling.gelfand_tsetlin_pattern()
        dented = semihexagon[0]
        longest_side = dented.shape.box.width // 2 + 1
        comment = f"Gelfand-Tsetlin pattern: entries up to {longest_side - len(dented.hole_cells)}"
    else:
        value, comment = list(tiling.alternating_sign_matrices()), f"two {kind}"
    if for_mathematica:
        return f"{str(value).translate(str.maketrans('[]', '{}'))}  (* {comment} *)\n"
    return f"{value}  # {comment}\n"


def heights_csv(tiling: Tiling) -> str:
    """A vertex is i steps to the right and j steps up, which on triangles is up to the right."""
    grid = tiling.height_function().at_vertices()
    inside = ~np.isnan(grid.values)
    vertices = grid.cells(inside)
    table = np.column_stack([vertices, tiling.region.lattice.points(vertices), grid.values[inside]])
    template = "i,j,x,y,height\n" + "%d,%d,%.12g,%.12g,%d\n" * len(table)
    return template % tuple(table.ravel().tolist())


def heights_npy(tiling: Tiling) -> bytes:
    np.save(stream := io.BytesIO(), tiling.heights())
    return stream.getvalue()


def heights_code(tiling: Tiling) -> str:
    rows = (
        ", ".join("numpy.nan" if math.isnan(x) else f"{x:.0f}" for x in row)
        for row in tiling.heights().tolist()
    )
    return "numpy.array([\n" + "".join(f"    [{row}],\n" for row in rows) + "])\n"
