"""The symmetries of a set of cells, their names, and the groups that they generate."""

import itertools
import math
import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from tilingviz.model.arrays import Point
from tilingviz.model.errors import InputError, SymmetryError, excerpt
from tilingviz.model.geometry.boundary import boundary_sides
from tilingviz.model.geometry.cells import STEPS, Cell, cell_array
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion, point_group
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.shapes.shape import Shape

TURNS = {"half-turn": 180, "third-turn": 120, "quarter-turn": 90, "sixth-turn": 60}
NAMES = (*(f"mirror-{degrees}" for degrees in (0, 30, 45, 60, 90, 120, 135, 150)), *TURNS)
# By the order of the group of turns, and whether there are mirrors along lines and through cells.
_PLANE_PARTITIONS = {
    (1, True, False): "symmetric",
    (1, False, True): "transpose-complementary",
    (2, False, False): "self-complementary",
    (2, True, True): "symmetric self-complementary",
    (3, False, False): "cyclically symmetric",
    (3, True, False): "totally symmetric",
    (3, False, True): "cyclically symmetric transpose-complementary",
    (6, False, False): "cyclically symmetric self-complementary",
    (6, True, True): "totally symmetric self-complementary",
}
# Other names of the same classes. Two of the symmetries imply the third.
_SYNONYMS = {
    "symmetric transpose-complementary": "symmetric self-complementary",
    "totally symmetric transpose-complementary": "totally symmetric self-complementary",
}


def mirror_degrees(mirror: Motion) -> int:
    """The angle of a mirror's axis from the horizontal."""
    return round(90 + mirror.degrees / 2) % 180


def degrees_of(mirror_name: str) -> int:
    return int(mirror_name.removeprefix("mirror-"))


def axis_in_words(mirror_name: str, turned_degrees: float) -> str:
    """A mirror's axis, as it is seen in a picture that is turned by so much."""
    seen = round(degrees_of(mirror_name) + turned_degrees) % 180
    if seen % 90:
        return f"the axis rising at {seen}°" if seen < 90 else f"the axis falling at {180 - seen}°"
    return f"the {'vertical' if seen else 'horizontal'} axis"


def in_words(names: tuple[str, ...], turned_degrees: float | None) -> str:
    """With None it is not known how the picture is turned, so no axis is named.

    >>> in_words(("mirror-0", "third-turn"), 90)
    'reflection in the vertical axis and turns by 120°'
    """
    mirrors, parts = [name for name in names if name not in TURNS], []
    if mirrors and turned_degrees is None:
        parts.append("a reflection" if len(mirrors) == 1 else f"{len(mirrors)} reflections")
    elif mirrors and turned_degrees is not None:
        axes = (f"in {axis_in_words(name, turned_degrees)}" for name in mirrors)
        parts.append(f"reflection {' and '.join(axes)}")
    turns = (TURNS[name] for name in names if name in TURNS)
    parts += ["half-turns" if turn == 180 else f"turns by {turn}°" for turn in turns]
    return " and ".join(parts)


def name_of(motion: Motion) -> str:
    """Such as "mirror-30" or "half-turn". A turn has the name of the least one with its powers."""
    if motion.mirrored:
        return f"mirror-{mirror_degrees(motion)}"
    least = math.gcd(round(motion.degrees), 360)
    return next((name for name, degrees in TURNS.items() if degrees == least), "none")


def checked_names(names: Iterable[object]) -> tuple[str, ...]:
    given = [name.strip().lower() if isinstance(name, str) else name for name in names]
    for name in given:
        if name not in NAMES:
            classes = ", ".join(map(abbreviation, _PLANE_PARTITIONS.values()))
            raise InputError(
                f"unknown symmetry {excerpt(name)}; use {', '.join(NAMES)}, or one of {classes}"
            )
    return tuple(name for name in NAMES if name in given)


def about(centre: Point, lattice: Lattice) -> list[Motion]:
    """The lattice's motions that fix a point, the identity first."""
    found = []
    for linear in point_group(lattice):
        offset = lattice.coordinates(centre - linear.points(centre))
        if np.allclose(offset, np.rint(offset), rtol=0, atol=1e-5):
            found.append(linear.then_shift(np.rint(offset).astype(int)))
    return found


@lru_cache(maxsize=8)
def cell_symmetries(shape: Shape, holes: frozenset[Cell]) -> tuple[Point, tuple[Motion, ...]]:
    """The centre of the cells that are left, and every motion that carries them onto themselves.

    A motion does so if it carries the boundary onto itself, which is far fewer cells to move.
    """
    lattice, covered = in_rows(shape.lattice, "a symmetry"), shape.mask().on(shape.box)
    covered.values[covered.index(cell_array(holes))] = False
    inside, directions = boundary_sides(lattice, covered)
    outside = inside + STEPS[directions]
    if not len(inside):
        return np.zeros(2), tuple(point_group(lattice))
    points = lattice.centres(inside)
    centre = points[0] + (points - points[0]).mean(axis=0)
    return centre, tuple(
        motion
        for motion in about(centre, lattice)
        if covered.at(motion.cells(inside)).all() and not covered.at(motion.cells(outside)).any()
    )


def names_among(motions: Iterable[Motion]) -> list[str]:
    """The names of these symmetries, each once: mirrors by their angle, and then turns."""
    present = set(map(name_of, motions))
    return [name for name in NAMES if name in present]


def generated(shape: Shape, holes: frozenset[Cell], names: tuple[str, ...]) -> tuple[Motion, ...]:
    """The group of these symmetries, or a `SymmetryError` if the cells lack one of them."""
    if not names:
        return (Motion(shape.lattice),)
    motions = cell_symmetries(shape, holes)[1]
    present = names_among(motions)
    for name in names:
        if name not in present:
            has = f"it has {', '.join(present)}" if present else "it has none"
            raise SymmetryError(f"the region lacks the symmetry {name}; {has}")
    axes = [degrees_of(name) for name in names if name not in TURNS]
    # Two mirrors make a turn by twice their angle.
    turns = [TURNS[name] for name in names if name in TURNS] + [2 * (a - axes[0]) for a in axes]
    least_turn = math.gcd(360, *turns)

    def is_generated(motion: Motion) -> bool:
        if not motion.mirrored:
            return motion.degrees % least_turn == 0
        return bool(axes) and 2 * (mirror_degrees(motion) - axes[0]) % least_turn == 0

    return tuple(filter(is_generated, motions))


def subgroups(shape: Shape, holes: frozenset[Cell]) -> dict[tuple[Motion, ...], tuple[str, ...]]:
    """Each group but the trivial one, with names that generate it. Small ones come first."""
    present = names_among(cell_symmetries(shape, holes)[1])
    mirrors = [name for name in present if name not in TURNS]
    turns = [name for name in present if name in TURNS]
    found: dict[tuple[Motion, ...], tuple[str, ...]] = {}
    for names in (*zip(present), *itertools.product(mirrors, turns)):
        found.setdefault(generated(shape, holes, names), names)
    return dict(sorted(found.items(), key=lambda item: len(item[0])))


def plane_partition_class(group: tuple[Motion, ...]) -> str | None:
    """The usual name of the plane partitions whose tilings have this group."""
    if not group[0].lattice.stacks_cubes:
        return None
    kinds = {mirror_degrees(motion) % 60 for motion in group if motion.mirrored}
    turns = sum(not motion.mirrored for motion in group)
    return _PLANE_PARTITIONS.get((turns, 0 in kinds, 30 in kinds))


def abbreviation(usual_name: str) -> str:
    """
    >>> abbreviation("totally symmetric self-complementary")
    'TSSCPP'
    """
    return "".join(word[0] for word in re.findall("[a-z]+", usual_name)).upper() + "PP"


def _letters(name: str) -> str:
    """What is left of a class's name without the things that authors write in several ways."""
    letters = re.sub(r"[-_\s]", "", name.lower()).replace("complementary", "complement")
    return re.sub("(pp|planepartition)s?$", "", letters)


def _class_named(name: object) -> str | None:
    """Its usual name, which is empty for all plane partitions; or None if it names no class."""
    if not isinstance(name, str) or not re.search("[a-z]", name.lower()):
        return None
    if _letters(name) in ("", "none", "ordinary", "unrestricted"):
        return ""
    for full, usual in ({each: each for each in _PLANE_PARTITIONS.values()} | _SYNONYMS).items():
        if _letters(name) in (_letters(full), _letters(abbreviation(full))):
            return usual
    return None


def resolved_names(
    shape: Shape, holes: frozenset[Cell], names: Iterable[object]
) -> tuple[str, ...]:
    """As `checked_names`, with a class of plane partitions as the first group that gives it."""
    motions: list[object] = []
    for name in names:
        if (usual := _class_named(name)) is None:
            motions.append(name)
        elif usual:
            motions += _generators(shape, holes, usual)
    return checked_names(motions)


def _generators(shape: Shape, holes: frozenset[Cell], usual_name: str) -> tuple[str, ...]:
    short = abbreviation(usual_name)
    if not shape.lattice.stacks_cubes:
        raise InputError(
            f"{short} is a class of plane partitions, which needs a region of triangles"
        )
    classes: dict[str | None, tuple[str, ...]] = {}
    for group, names in subgroups(shape, holes).items():
        classes.setdefault(plane_partition_class(group), names)
    if usual_name not in classes:
        has = ", ".join(abbreviation(name) for name in classes if name) or "none"
        raise SymmetryError(f"the region lacks the symmetry of {short}; it has {has}")
    return classes[usual_name]
