"""Zigzags, rows and weights, inferred from examples."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import oracle
import pytest
from seeding import first_in_ci
from typed import at_corner, fern, hexagon, proctor, semihexagon, typed, walk

import tilingviz as tv
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.families.defects import Defect, Row
from tilingviz.families.family import Family
from tilingviz.families.form import Form
from tilingviz.families.kinds import TILE_KINDS, kinds_on
from tilingviz.families.matching import TooFewExamplesError
from tilingviz.families.motifs import Motif, Side, Walk, zigzag
from tilingviz.families.new_parameter import with_new_parameter
from tilingviz.families.places import NOWHERE, place_of
from tilingviz.families.reading import read
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES


def weights_of(region):
    return {t: w for t, w in region.refinement.weights.tiles if region.holes.isdisjoint(t)}


def picture(region):
    """All that a region is, wherever it lies and whichever missing cells are called holes."""
    cells = sorted(oracle.cells_of(region) - region.holes)
    dx, dy = cells[0]

    def moved(tile):
        return tuple((x - dx, y - dy) for x, y in tile)

    weights = {moved(tile): weight for tile, weight in weights_of(region).items()}
    tiles = [set(map(moved, each)) for each in (region.fixed, region.barriers)]
    return moved(cells), (dx + dy) % region.lattice.cells_in_domain, tiles, weights


def as_cells(region, dx=0, dy=0):
    """Listed cell by cell at another origin, so that dents are notches. dx + dy is even."""

    def moved(tile):
        return tuple((x + dx, y + dy) for x, y in tile)

    listed = tv.from_cells(region.lattice.name, moved(oracle.cells_of(region) - region.holes))
    listed = listed.with_fixed(*map(moved, region.fixed)).with_barriers(
        *map(moved, region.barriers)
    )
    return listed.with_weights(tiles=[(moved(t), w) for t, w in weights_of(region).items()])


def neighbouring(values, spare=True):
    """These values, then each in turn 1 larger, and then all of them 2 larger."""
    points = [values, *({**values, name: value + 1} for name, value in values.items())]
    return [*points, {name: value + 2 for name, value in values.items()}] if spare else points


def inferred(rule, points):
    return tv.family([(values, rule(**values)) for values in points])


def aztec_triangle():
    sides = [["E", 1], ["N N E E", "n-1"], ["N", 2], ["N W", "n-1"], ["W S", "n"], ["S", "2n-1"]]
    return typed({"n": 4}, walk(sides, "squares"))


def intrusion():
    row = at_corner("fixed", "bottom left", ["a-1", 1], tile="vertical", count="d", step=[-1, 2])
    return typed({"a": 3, "b": 3, "c": 4, "d": 3}, hexagon("b+d", "2a", "c+d"), row)


def double_aztec_rectangle(a, b, c, d):
    """The south-east side of one Aztec rectangle, glued to the north-west side of a longer one."""
    first, second = oracle.cells_of(tv.aztec(a, b)), oracle.cells_of(tv.aztec(a + c, d))
    return tv.from_cells("squares", {*first, *((x + b + c + 1, y + c - d) for x, y in second)})


# The counts are those of the papers' formulas, at members far from the examples.
@pytest.mark.parametrize(
    ("make", "far", "count"),
    [
        (proctor, {"a": 11, "d": 5, "c": 8}, 147711986522665057434708899590232226816),
        (
            lambda: proctor("1/2"),
            {"a": 9, "d": 4, "c": 7},
            Fraction(175958892857125172075799375, 8),
        ),
        (semihexagon, {"n": 17}, 2**136),
        (
            intrusion,
            {"a": 6, "b": 9, "c": 5, "d": 8},
            19028034627201125689220213265744203870407263818604303360000000,
        ),
        (aztec_triangle, {"n": 15}, 820872262907293345565658147602765480323419353920172143411200),
    ],
)
def test_published_families_are_inferred_saved_and_right_far_away(make, far, count, tmp_path):
    rule = make()
    tv.export(inferred(rule, neighbouring(rule.values, spare=False)), path := tmp_path / "a.tiling")
    assert tv.count(tv.family(path)(**far)) == count


def test_the_rule_is_found_as_it_would_be_typed():
    assert inferred(proctor("1/2"), neighbouring(proctor().values)) == proctor("1/2")
    lobes = inferred(fern(), neighbouring(fern().values)).defects
    assert [(str(d.row.count), d.row.joined) for d in lobes] == [("k", False), ("k", True)]


@pytest.mark.parametrize(
    ("make", "points"),
    [
        (semihexagon, [(1,), (2,), (3,)]),
        (aztec_triangle, [(1,), (2,), (3,)]),
        (proctor, [(1, 0, 1), (2, 0, 1), (1, 1, 1), (1, 0, 2), (3, 2, 2)]),
        (fern, [(2, 0), (2, 1), (3, 1), (3, 3)]),
    ],
)
def test_sides_and_rows_may_be_invisible_in_small_examples(make, points):
    rule = make()
    family = inferred(rule, [dict(zip(rule.values, point, strict=True)) for point in points])
    far = {name: 7 + index for index, name in enumerate(rule.values)}
    assert picture(family(**far)) == picture(rule(**far))


@pytest.mark.parametrize("listed", [(), (3,), (4,), (3, 4)], ids=str)
@pytest.mark.parametrize("name", ["semihexagon", "dented-aztec", "propp2"])
def test_a_dent_may_be_a_hole_or_a_notch_at_any_origin(name, listed):
    regions = {n: tv.load(f"{name}:{n}") for n in (3, 4)}
    family = tv.family(
        [({"n": n}, as_cells(r, 7 * n, n) if n in listed else r) for n, r in regions.items()]
    )
    assert picture(family(n=9)) == picture(tv.load(f"{name}:9"))


def test_examples_two_apart_at_any_origin_give_the_members_between():
    family = tv.family(
        [({"n": n}, as_cells(aztec_triangle()(n=n), n // 2, n // 2)) for n in (4, 6)]
    )
    assert picture(family(n=5)) == picture(aztec_triangle()(n=5))


def test_double_aztec_rectangles():
    family = inferred(double_aztec_rectangle, neighbouring({"a": 3, "b": 2, "c": 2, "d": 3}))
    assert picture(family(a=9, b=14, c=5, d=4)) == picture(double_aztec_rectangle(9, 14, 5, 4))


def with_dents_at(*places):
    return tv.hexagon(3, 20, 3).with_holes(*((2 * place, 0) for place in places))


def test_two_readings_ask_for_one_more_example():
    examples = [({"n": n}, with_dents_at(*range(0, 2 * n, 2), 8 + 2 * n)) for n in (1, 2, 3)]
    with pytest.raises(tv.InputError, match="more than one way; add another example"):
        tv.family(examples[:2])
    assert tv.family(examples)(n=5) == with_dents_at(0, 2, 4, 6, 8, 18)


def test_a_step_that_grows_with_the_count_is_refused_with_the_reason():
    examples = [({"n": n}, with_dents_at(*range(0, n * n, n))) for n in (2, 3, 4)]
    with pytest.raises(tv.InputError, match="length times count is not linear"):
        tv.family(examples)


def test_holes_of_a_row_that_have_merged_into_one():
    def comb(n):
        cells = [(x + 2 * k + 1, y + 1) for k in range(n) for x, y in ((0, 0), (1, 0), (1, 1))]
        return tv.load(f"rectangle:{2 * n + 3},5").with_holes(*cells)

    assert inferred(comb, neighbouring({"n": 3}))(n=8) == comb(8)


def test_a_new_parameter_may_be_a_count_or_move_a_row():
    shown = fern()(n=4, k=2)
    in_k = with_new_parameter(read(shown), [fern()(n=4, k=3)], "k")
    assert in_k.values == {"k": 2}
    both = with_new_parameter(in_k, [fern()(n=5, k=2)], "n")
    assert both(k=6, n=both.values["n"] + 5) == fern()(n=9, k=6)


def random_length(rng, names, least):
    terms = [Polynomial.of(name) * rng.choice([1, 1, 2]) for name in names if rng.random() < 0.6]
    return sum(terms, Polynomial.of(least + rng.randrange(3)))


def random_outline(rng, lattice, names):
    """A hexagon or an Aztec rectangle, or else opposite pairs of sides with random motifs."""
    if rng.random() < 0.3:
        kind = rng.choice(kinds_on(lattice, ["hexagon", "aztec", "rectangle"]))
        return Form.filled(lattice, kind, [random_length(rng, names, 9) for _ in range(3)])
    directions = rng.sample([(1, 0), (2, 1), (1, 1), (0, 1), (-1, 2), (-1, 1), (-3, 1)], 3)
    directions.sort(key=lambda step: math.atan2(step[1], step[0]))
    lengths = [random_length(rng, names, 5) for _ in directions]
    sides = []
    for sign in (1, -1):
        for (i, j), length in zip(directions, lengths, strict=True):
            steps = zigzag(lattice, (sign * i, sign * j)).steps * rng.choice([1, 1, 1, 2])
            steps, times = rng.sample(steps, len(steps)), length * 2
            if len(steps) > len(zigzag(lattice, (i, j)).steps):
                times = length
            sides.append(Side(Motif(tuple(steps), rng.choice([1, 1, 1, 1, Fraction(1, 2)])), times))
    return Form.of_walks(lattice, [Walk(NOWHERE, tuple(sides))])


def random_row(rng, outline, names):
    """One or two parts, near a corner."""
    lattice, origin = outline.lattice, rng.randrange(len(outline.corners()))
    count = rng.choice(
        [Polynomial.of(1), *(Polynomial.of(x) + rng.randrange(2) for x in names * 2)]
    )
    step = rng.choice([(2, 0), (3, 0), (0, 2), (0, 3), (-2, 2), (2, 2), (-1, 2), (1, 3)])
    step = place_of(x * rng.choice([1, -1]) for x in step)
    i, j = rng.randint(-9, 9), rng.randint(-9, 9)
    for part in range(rng.choice([1, 1, 2])):
        role = rng.choice(["hole", "hole", "fixed", "barrier", "weight"])
        kinds = ["up-triangle", "down-triangle", "rectangle"] if role == "hole" else TILE_KINDS
        form = Form.filled(lattice, rng.choice(kinds_on(lattice, kinds)), [1])
        row = Row(count, step, joined=part > 0) if count.degree else Row()
        weight = Fraction(3 if role == "weight" else 1)
        yield Defect(role, form, place_of((i + part, j + part)), origin, True, row, weight)


def random_family(rng):
    """With its examples' values, and those of a member far from them."""
    names = list("nk"[: rng.choice([1, 2, 2])])
    values = {name: rng.choice([2, 3]) for name in names}
    points, far = neighbouring(values), {name: rng.randint(6, 9) for name in names}

    def fits(family):
        return not any(family.as_far_as_possible(point)[1] for point in (*points, far))

    lattice = rng.choice([TRIANGLES, SQUARES])
    while not fits(family := Family(random_outline(rng, lattice, names), (), values)):
        pass
    for _ in range(25):
        more = replace(family, defects=(*family.defects, *random_row(rng, family.outline, names)))
        if len(family.motifs()) < 3 and fits(more):
            family = more
    return family, points, far


@pytest.mark.parametrize("seed", first_in_ci(12, range(300)))
def test_random_families_are_recovered_from_their_members(seed):
    rng = random.Random(seed)
    rule, points, far = random_family(rng)
    members = [rule.member(point) for point in points]
    if rng.random() < 0.4 and not any(member.barriers for member in members):
        members = [
            as_cells(each, 2 * rng.randrange(99), -2 * rng.randrange(99)) for each in members
        ]
    examples = list(zip(points, members, strict=True))
    try:
        family = tv.family(examples[:-1])
    except TooFewExamplesError:
        family = tv.family(examples)
    assert picture(family(**far)) == picture(rule.member(far))


def test_a_weight_is_not_tied_to_a_centre_that_has_moved_by_half_a_step():
    def rule(n):
        return tv.load(f"rectangle:{n},4").with_weights(tiles=[(((0, 0), (1, 0)), 3)])

    assert inferred(rule, [{"n": 4}, {"n": 5}])(n=11) == rule(11)


def test_a_gap_that_moves_along_a_row_is_two_rows():
    def rule(k):
        return with_dents_at(*(2 * place for place in range(10) if place != k))

    family = inferred(rule, [{"k": 3}, {"k": 4}])
    assert [family(k=k) for k in (0, 8)] == [rule(0), rule(8)]


def test_a_new_parameter_knows_all_its_examples_and_keeps_an_empty_row_in_place():
    drawings = [tv.hexagon(n).with_holes((0, 0)) for n in (3, 4, 5)]
    for number in (2, 3):
        family = with_new_parameter(read(drawings[0]), drawings[1:number], "n")
        assert len(family.examples) == number
    row = at_corner("up-triangle", "top left", [1, -2], count="k", step=[1, 0])
    whole = typed({"k": 0}, hexagon(6, 6, 6), row)
    cut = tv.from_cells("triangles", oracle.cells_of(tv.hexagon(6, 7, 6)))
    family = with_new_parameter(whole, [cut], "m")
    assert family(k=2).holes == whole(k=2).holes


@pytest.mark.parametrize(
    "places",
    [
        lambda n: [(2, 4), (4, 4), (6, 4), (8, 4), (8 + 2 * n, 4)],
        lambda n: [(1 + (n + 1) * i, 1 + (n + 1) * j) for i in range(4) for j in range(4)],
    ],
    ids=["one leaves a row", "an array spreads"],
)
def test_single_defects_that_never_meet_stay_single(places):
    def rule(n):
        return tv.load("rectangle:40,30").with_holes(*places(n))

    assert inferred(rule, [{"n": 1}, {"n": 2}])(n=5) == rule(5)


@pytest.mark.parametrize(
    ("columns", "examples", "others"),
    [
        (lambda k: [*range(10, 22, 2), 2 * k], (3, 4), (0, 1, 2)),
        (lambda k: [*range(2, 2 + 2 * k, 2), *range(18 + 2 * k, 38, 2)], (3, 4), (1, 7)),
    ],
    ids=["one hole walks up to a row", "two rows trade length"],
)
def test_rows_are_believed_only_if_single_defects_cannot_go_on(columns, examples, others):
    def rule(k):
        return tv.load("rectangle:40,10").with_holes(*[(x, 4) for x in columns(k)])

    family = inferred(rule, [{"k": k} for k in examples])
    assert [family(k=k) for k in others] == list(map(rule, others))
