"""A tiling's surface as Wavefront OBJ, for 3D programs and printers."""

from itertools import islice

import numpy as np

from tilingviz.model.tilings.surface import surface_of
from tilingviz.model.tilings.tiling import Tiling

# Turns a pile of cubes so that its edges run along the axes.
_UPRIGHT = np.array([(2, -1, -1), (0, 3**0.5, -(3**0.5)), [2**0.5] * 3]) / 3
# A domino's six corners are not in one plane, so it is written as two quadrilaterals.
_HALVES = [[0, 1, 2, 3], [3, 4, 5, 0]]


def obj_text(tiling: Tiling) -> str:
    """y is up, as OBJ readers expect. A group for each direction of tile lets them be coloured."""
    surface, lattice = surface_of(tiling), tiling.region.row_lattice
    groups = {}
    for direction in lattice.directions[0]:
        faces = surface.faces[surface.directions == direction]
        if not lattice.stacks_cubes:
            faces = faces[:, _HALVES].reshape(-1, 4, 3)
        groups[f"direction_{direction}"] = faces
    groups["step"] = surface.steps
    points = np.concatenate(list(groups.values())).reshape(-1, 3)
    points = points @ _UPRIGHT if lattice.stacks_cubes else points[:, [0, 2, 1]] * (1, 1, -1)
    points = (points - (points.min(axis=0) if len(points) else 0)).round(6) + 0.0  # never −0
    vertices, numbers = np.unique(points, axis=0, return_inverse=True)
    corners = iter((numbers.reshape(-1, 4) + 1).tolist())
    seed = "" if tiling.seed is None else f", seed {tiling.seed}, {tiling.method}"
    lines = [f"# tilingviz: {tiling.region.describe().replace('×', 'by')}{seed}"]
    lines += [f"v {x:.9g} {y:.9g} {z:.9g}" for x, y, z in vertices.tolist()]
    for name, faces in groups.items():
        if len(faces):
            lines.append(f"g {name}")
            lines += [f"f {a} {b} {c} {d}" for a, b, c, d in islice(corners, len(faces))]
    return "\n".join(lines) + "\n"
