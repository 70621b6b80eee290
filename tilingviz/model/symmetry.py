"""The symmetries of a region's outline, their names, and repeating an edit by them."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from tilingviz.model.edits import Defects
from tilingviz.model.lattice import Cell, cell_list, tile_list
from tilingviz.model.motion import Motion, point_group
from tilingviz.model.shapes import Shape

TURNS = {"half-turn": 180, "third-turn": 120, "quarter-turn": 90, "sixth-turn": 60}


@lru_cache(maxsize=8)
def symmetries(shape: Shape) -> tuple[Motion, ...]:
    """Every motion that carries the outline onto itself, the identity first."""
    found, centre = [], shape.centre()
    for linear in point_group(shape.lattice):
        offset = shape.lattice.coordinates(centre - linear.points(centre))
        if np.allclose(offset, np.rint(offset), rtol=0, atol=1e-6):
            motion = linear.then_shift(np.rint(offset).astype(int))
            if shape.moved(motion) == (shape, motion):
                found.append(motion)
    return tuple(found)


def mirror_degrees(mirror: Motion) -> int:
    """The angle of a mirror's axis from the horizontal."""
    return round(90 + mirror.degrees / 2) % 180


def name_of(motion: Motion) -> str:
    """Such as "mirror-30" or "half-turn". A turn has the name of the least one with its powers."""
    if motion.mirrored:
        return f"mirror-{mirror_degrees(motion)}"
    least = math.gcd(round(motion.degrees), 360)
    return next((name for name, degrees in TURNS.items() if degrees == least), "none")


def title_of(name: str, turned_degrees: float = 0) -> str:
    """A symmetry in words, with a mirror's axis as it is seen when the picture is turned."""
    if not name.startswith("mirror-"):
        return {"none": "No symmetry", "all": "All symmetries"}.get(name) or name.replace(
            "-", " "
        ).capitalize()
    seen = round(int(name.removeprefix("mirror-")) + turned_degrees) % 180
    if seen % 90:
        slope = f"rising at {seen}°" if seen < 90 else f"falling at {180 - seen}°"
        return f"Mirror in the axis {slope}"
    return f"Mirror in the {'vertical' if seen else 'horizontal'} axis"


def offered(shape: Shape) -> list[str]:
    """The names that `group` takes for this outline: none, each symmetry, and all together."""
    names = {name_of(motion) for motion in symmetries(shape)}
    mirrors = sorted((name for name in names if "mirror" in name), key=lambda name: int(name[7:]))
    return [
        "none",
        *mirrors,
        *(name for name in TURNS if name in names),
        *["all"] * (len(mirrors) > 1),
    ]


def group(shape: Shape, name: str) -> list[Motion]:
    """The motions that a named symmetry generates; only the identity if the outline lacks it."""
    if name == "none":
        return [Motion(shape.lattice)]
    identity, *others = symmetries(shape)
    if name in TURNS and name in map(name_of, others):
        return [identity, *(m for m in others if not m.mirrored and m.degrees % TURNS[name] == 0)]
    return [identity, *(motion for motion in others if name in ("all", name_of(motion)))]


def cell_orbit(cells: Iterable[Cell], motions: list[Motion]) -> frozenset[Cell]:
    listed = list(cells)
    return frozenset(cell for motion in motions for cell in cell_list(motion.cells(listed)))


def orbit(defects: Defects, motions: list[Motion]) -> Defects:
    fixed, barriers = (
        frozenset(tile for motion in motions for tile in tile_list(motion.cells(tiles)))
        for tiles in (defects.fixed, defects.barriers)
    )
    return Defects(cell_orbit(defects.holes, motions), fixed, barriers)
