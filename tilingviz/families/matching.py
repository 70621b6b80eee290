"""One shape as it is drawn in several examples, read in the same way in all of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from tilingviz.families.defects import ROLES
from tilingviz.families.form import Form
from tilingviz.families.interpolation import Interpolation
from tilingviz.families.motifs import Walk
from tilingviz.families.reading import Drawn, Reading
from tilingviz.families.walking import common_walks
from tilingviz.model.arrays import Vertices
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.row_lattice import corners_of

Item = TypeVar("Item")


class TooFewExamplesError(InputError):
    """A further example may show the rule."""


class TwoReadingsError(TooFewExamplesError):
    """The examples fit two families, and neither is simpler than the other."""


def readings_alike(drawn: Sequence[Drawn], fit: Interpolation) -> list[Reading]:
    """The plainest kind that each example has. A polygon has the same sides in each, and its
    first corner as its origin.
    """
    by_kind = [{reading.form.kind: reading for reading in each.standard[::-1]} for each in drawn]
    for reading in drawn[0].standard:
        if all(reading.form.kind in kinds for kinds in by_kind):
            return [kinds[reading.form.kind] for kinds in by_kind]
    if len({len(each.loops) for each in drawn}) > 1 or not drawn[0].loops:
        raise _mismatch(drawn)
    walks = [
        _walks_alike(drawn, loops, fit) for loops in zip(*(d.loops for d in drawn), strict=True)
    ]
    polygons = (Form.of_walks(drawn[0].lattice, own) for own in zip(*walks, strict=True))
    return list(map(Reading.from_first_corner, polygons))


def form_through(readings: Sequence[Reading], fit: Interpolation) -> Form:
    """The form whose sizes are the linear functions through those of the readings."""
    sizes = zip(*(reading.form.sizes for reading in readings), strict=True)
    return replace(readings[0].form, sizes=tuple(map(fit.through, sizes)))


def _walks_alike(
    drawn: Sequence[Drawn], loops: Sequence[Vertices], fit: Interpolation
) -> list[Walk]:
    # The loop that turns most often has the best chance to show every side.
    fullest = max(range(len(loops)), key=lambda i: (len(corners_of(loops[i])), len(loops[i])))

    def swapped(items: Sequence[Item]) -> list[Item]:
        listed = list(items)
        listed[0], listed[fullest] = listed[fullest], listed[0]
        return listed

    found = common_walks(drawn[0].lattice, swapped(loops), lambda n: fit.is_linear(swapped(n)))
    if found is None:
        raise _mismatch(drawn)
    walks = swapped(found)
    for sides in zip(*(walk.sides for walk in walks), strict=True):
        counts = [side.times.constant for side in sides]
        if min(counts):
            continue
        if all(slope < 0 for monomial, slope in fit.through(counts).terms if monomial):
            raise _mismatch(drawn)  # a side that shrinks to nothing would leave no further member
        if sides[0].motif.is_zigzag and max(counts) == 1:
            raise TooFewExamplesError(
                "a stretch of the boundary is in some examples only, and never repeats; "
                "add an example in which it does"
            )
    return walks


def _mismatch(drawn: Sequence[Drawn]) -> InputError:
    first, *others = (_describe(each.with_zigzags().form) for each in drawn)
    other = next((text for text in others if text != first), None)
    how = f"{first} against {other}" if other else "their sides follow no linear rule"
    advice = "; larger examples show their sides better" if "polygon" in how else ""
    return InputError(f"the {ROLES.get(drawn[0].role, 'outline')}s do not match: {how}{advice}")


def _describe(form: Form) -> str:
    if form.is_polygon:
        return f"a polygon with {sum(form.loops)} sides"
    return form.simplest().short_title.lower().replace("aztec", "Aztec")
