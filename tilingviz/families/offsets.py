"""Where a defect lies, as a reader would say it: in whole steps from a corner of the outline.

Directions are named as they are seen, in a picture that may be turned by some `degrees`.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.defects import Defect
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.motifs import eighth_of
from tilingviz.families.places import Place, is_whole, minus, plus, point_at
from tilingviz.model.arrays import Points
from tilingviz.model.geometry.lattice import Lattice

# Anticlockwise from the right, at every eighth of a turn.
_DIRECTIONS = ("right", "up-right", "up", "up-left", "left", "down-left", "down", "down-right")
_MOST_CORNERS_TRIED = 12


def origin_names(outline: Form, degrees: float) -> list[str]:
    """The centre and then each of the outline's `origins`, such as "the top left corner"."""
    names, sides = list(outline.origin_names()), len(outline.corner_names())
    if outline.shape_class is not None:
        names = [f"the {name} corner" for name in outline.side_names(degrees + 180 / sides)]
        names += [f"the {name} side" for name in outline.side_names(degrees)]
    return ["the centre", *names[:sides], *(f"the middle of {name}" for name in names[sides:])]


def step_name(lattice: Lattice, period: int, sign: int, degrees: float) -> str:
    """The direction of one of the lattice's two periods, or with the sign −1 its opposite."""
    return _DIRECTIONS[eighth_of(lattice, (0, sign) if period else (sign, 0), degrees)]


def inward_signs(family: Family, origin: int | None) -> list[int]:
    """For each period, whether it leads from this corner towards the centre, +1, or away, −1."""
    if origin is None:
        return [1, 1]
    inward = minus(family.outline.centre, family.outline.origin(origin))
    return [-1 if coordinate(family.values) < 0 else 1 for coordinate in inward]


def _awkwardness(place: Place) -> tuple[bool, int, float]:
    terms = [term for coordinate in place for term in coordinate.terms]
    varying = sum(1 for monomial, _ in terms if monomial)
    return not is_whole(place), varying, sum(abs(c.numerator / c.denominator) for _, c in terms)


@lru_cache(maxsize=256)  # an edit leaves most defects as they were
def in_whole_steps(defect: Defect, outline: Form) -> Defect:
    """The same defect, measured from the nearest corner unless its own measure is as plain.

    In a family, a place that does not vary with the parameters is plainer than one that does.
    """
    is_plain = defect.origin is not None and (
        defect.is_from_a_middle(outline) or is_whole(defect.at)
    )
    if is_plain or not any(defect.at) or not outline.lattice.has_rows:
        return defect
    centred = defect.measured(outline, None, by_corner=True)
    options = [
        replace(centred, origin=number, at=plus(centred.at, minus(outline.centre, corner)))
        for number, corner in enumerate(outline.corners()[:_MOST_CORNERS_TRIED])
    ]
    if any(size.degree for size in outline.sizes):
        options += [defect, centred]
    return min(options, key=lambda option: _awkwardness(option.at), default=defect)


def describe_steps(place: Place, lattice: Lattice, degrees: float) -> str:
    """Such as "3 right and n - 1 down-left", or nothing."""
    return " and ".join(
        f"{steps * steps.leading_sign} {step_name(lattice, period, steps.leading_sign, degrees)}"
        for period, steps in enumerate(place)
        if steps
    )


def describe_place(defect: Defect, outline: Form, degrees: float) -> str:
    start = origin_names(outline, degrees)[0 if defect.origin is None else defect.origin + 1]
    if steps := describe_steps(defect.at, outline.lattice, degrees):
        return f"{steps} from {start}"
    return f"with a corner at {start}" if defect.by_corner else f"at {start}"


def legs_to(defect: Defect, family: Family) -> list[tuple[Polynomial, Points]]:
    """The stretches that lead to the defect along the periods: each one's steps, and its ends.

    They come in the order that keeps nearer to the outline's centre.
    """
    outline, lattice = family.outline, family.lattice
    origin = outline.origin(defect.origin)
    start, centre = (
        point_at(lattice, plus(place, family.shift), family.values)
        for place in (origin, outline.centre)
    )
    moves = [
        (steps * steps.leading_sign, float(steps(family.values)) * period)
        for steps, period in zip(defect.at, lattice.basis, strict=True)
        if steps
    ]
    legs = []
    for steps, move in sorted(moves, key=lambda each: math.dist(start + each[1], centre)):
        legs.append((steps, np.array([start, start + move])))
        start = start + move
    return legs
