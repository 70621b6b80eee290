"""Changing one side of an outline: turning its teeth over, or typing its length."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tilingviz.arithmetic.polynomial import Polynomial, Values
from tilingviz.families.anchoring import tidied_family
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.motifs import (
    Motif,
    Side,
    Walk,
    unit_steps,
)
from tilingviz.families.places import (
    NOWHERE,
    cross,
    plus,
)
from tilingviz.families.walking import with_motifs
from tilingviz.model.errors import InputError

_ONCE = Polynomial.of(1)


def walked_outline(family: Family) -> Form:
    outline = with_motifs(family.outline, family.values, family.shift)
    if outline is None:
        raise InputError("that needs an outline whose sides run along the lattice or are zigzags")
    return outline


def with_polygon(family: Family, outline: Form) -> Family:
    """The family with this polygon as its outline. In every member, the defects stay in place."""
    defects = (
        replace(d, origin=None).with_shift(plus(d.shift(family.outline), family.shift), outline)
        for d in family.defects
    )
    changed = replace(family, outline=outline, defects=tuple(defects), shift=NOWHERE)
    return tidied_family(changed.with_free_cells_of(family))


def with_next_motif(outline: Form, side: int) -> Form:
    """A zigzag's teeth are turned over. A straight side gets teeth on its right, then on its
    left, and is then straight again.
    """
    motif, units = outline.motifs[side], unit_steps(outline.lattice)
    options = [motif.steps, motif.steps[::-1]]
    if motif.span in units:
        teeth = [
            pair for pair in itertools.permutations(units, 2) if Motif(pair).span == motif.span
        ]
        options = [(motif.span,), *sorted(teeth, key=lambda pair: -cross(*pair))]
    if len(set(options)) == 1:
        raise InputError("this side has no teeth to turn over; drag across the region to cut it")
    place = options.index(motif.steps) if motif.steps in options else -1
    return outline.with_motif(side, Motif(options[(place + 1) % len(options)]))


def with_side_length(outline: Form, side: int, length: Polynomial, values: Values) -> Form:
    """One or two other sides make up for the change, so that the walk still closes.

    They come later in it if they can, so that sides can be typed in order.
    """
    walks = outline.walks()
    number = next(n for n, end in enumerate(itertools.accumulate(outline.loops)) if side < end)
    side, walk = side - sum(outline.loops[:number]), walks[number]
    change = length - walk.sides[side].times

    def closed(shares: dict[int, int]) -> Walk:
        shares = {**shares, side: 1}
        sides = (Side(m, t + change * shares.get(k, 0)) for k, (m, t) in enumerate(walk.sides))
        return Walk(walk.start, tuple(sides))

    options = map(closed, _ways_to_make_up(walk.sides, side))
    fitting = (each for each in options if all(times(values) >= 0 for _, times in each.sides))
    found = next(fitting, None)
    if found is None:
        raise InputError("the outline would not close with that side")
    return Form.of_walks(outline.lattice, [*walks[:number], found, *walks[number + 1 :]])


def _ways_to_make_up(sides: Sequence[Side], changed: int) -> list[dict[int, int]]:
    """What some other sides gain when this one gains 1. A side of one step is changed last."""
    spans, options = [side.motif.span for side in sides], []
    others = [k for k in range(len(sides)) if k != changed]
    for first, second in itertools.combinations(others, 2):
        if area := cross(spans[first], spans[second]):
            shares = {
                first: Fraction(cross(spans[second], spans[changed]), area),
                second: Fraction(cross(spans[changed], spans[first]), area),
            }
            if all(share.denominator == 1 for share in shares.values()):
                options.append({k: int(share) for k, share in shares.items() if share})

    def reluctance(shares: dict[int, int]) -> tuple[bool, bool, int, int]:
        has_stub = any(sides[k].times == _ONCE for k in shares)
        return has_stub, min(shares) < changed, len(shares), -min(shares)

    return sorted(options, key=reluctance)
