"""A tiling's surface as Wavefront OBJ, for 3D programs and printers."""

from itertools import islice

import numpy as np

from tilingviz.model.geometry.lattice import TRIANGLES
from tilingviz.model.tilings.surface import surface_of
from tilingviz.model.tilings.tiling import Tiling

# Turns a pile of cubes so that its edges run along the axes.
_UPRIGHT = np.array([(2, -1, -1), (0, 3**0.5, -(3**0.5)), [2**0.5] * 3]) / 3


def obj_text(tiling: Tiling) -> str:
    """y is up, as OBJ readers expect. A group for each direction of tile lets them be coloured."""
    surface, lattice = surface_of(tiling), tiling.region.lattice
    groups = {
        f"direction_{way}": surface.faces[surface.directions == way]
        for way in lattice.directions[0]
    }
    if lattice is not TRIANGLES:  # a domino's six corners are not in one plane
        groups = {
            name: faces[:, [[0, 1, 2, 3], [3, 4, 5, 0]]].reshape(-1, 4, 3)
            for name, faces in groups.items()
        }
    groups["step"] = surface.steps
    points = np.concatenate(list(groups.values())).reshape(-1, 3)
    points = points @ _UPRIGHT if lattice is TRIANGLES else points[:, [0, 2, 1]] * (1, 1, -1)
    points = (points - (points.min(axis=0) if len(points) else 0)).round(6) + 0.0
    vertices, numbers = np.unique(points, axis=0, return_inverse=True)
    corners = iter((numbers.reshape(-1, 4) + 1).tolist())
    seed = "" if tiling.seed is None else f", seed {tiling.seed}, {tiling.method}"
    lines = [f"# tilingviz: {tiling.region.describe().replace('×', 'by')}{seed}"]
    lines += [f"v {x:.9g} {y:.9g} {z:.9g}" for x, y, z in vertices.tolist()]
    for name, faces in groups.items():
        if len(faces):
            lines += [
                f"g {name}",
                *("f {} {} {} {}".format(*face) for face in islice(corners, len(faces))),
            ]
    return "\n".join(lines) + "\n"
