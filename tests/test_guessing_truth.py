"""No formula disagrees with a count that it claims, and no reason is false of its case."""

import json
import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from types import SimpleNamespace

import pytest
from guessed import terms_of, verdict_on
from published import cruciform
from sage_like import run_sage

import tilingviz as tv
from tilingviz.arithmetic.notation import TEXT
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.arithmetic.q_products import QProduct
from tilingviz.families.clues import balanced_points
from tilingviz.families.functions import Function
from tilingviz.files.sources import open_text
from tilingviz.guessing.bodies import ProductFormula, Recurrence
from tilingviz.guessing.cases import merged
from tilingviz.guessing.claim import Case
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.search import check_further, search
from tilingviz.guessing.terms import Terms
from tilingviz.guessing.walls import support_of
from tilingviz.jobs.slides import _formula_text
from tilingviz.model.progress import silent


def typed(values, kind, size, defects=()):
    family = {"values": values, "outline": {"kind": kind, "size": size}, "defects": list(defects)}
    text = json.dumps({"format": "tilingviz", "version": 1, "family": family})
    return open_text(text).document.scene.family


@pytest.mark.parametrize(
    ("size", "line", "far"),
    [
        (["3a", "b"], "b = 3a", (30, 90)),
        (["a", "2b"], "a = 2b", (90, 45)),
        (["20a", "b+3"], "b = 20a - 3", (19, 377)),
        (["5a", "7b"], "b = 5a/7", (7, 5)),
    ],
)
def test_a_family_with_tilings_only_on_a_line_is_fitted_there(size, line, far):
    family = typed({"a": 1, "b": 3}, "aztec", size)
    formula = tv.guess(family)
    count = tv.count(family(a=far[0], b=far[1]))
    assert formula(*far) == run_sage(formula.sage)(*far) == count > 0
    assert f"with {line}:" in str(formula)
    assert f"are 0 except where {line}," in formula.evidence
    with pytest.raises(tv.InputError, match=line):
        formula(2, 2)
    further = check_further(formula, terms_of(family)).formula
    assert set(formula.confirmed) < set(further.confirmed)


@pytest.mark.parametrize(
    ("subject", "only"),
    [
        (typed({"n": 3}, "aztec", ["n", 40]), 40),
        (typed({"n": 3}, "aztec", ["n", 700]), 700),
        (lambda n: tv.aztec(2 * n, 900), 450),
        (lambda n: tv.count(tv.aztec(n, 90)), 90),
    ],
)
def test_one_distant_member_with_a_tiling_is_found(subject, only):
    verdict = verdict_on(subject)
    assert (verdict.formula, f"except where n = {only}," in verdict.reason) == (None, True)


def test_a_family_with_no_tiling_at_all_is_still_zero():
    assert tv.guess(tv.family("mutilated"))(n=500) == 0


@pytest.mark.parametrize(
    ("term", "domain", "far"),
    [
        (lambda a, b: math.comb(a, b), "a, b ≥ 1 with b ≤ a", (90, 40)),
        (lambda a, b: math.comb(a + b, a) * (b <= 3 * a + 9), "a, b ≥ 1 with b ≤ 3a + 9", (9, 36)),
        (lambda n: 3**n * (n <= 40), "n ≥ 1 with n ≤ 40", (39,)),
        (lambda n: 2**n * (n >= 55), "n ≥ 55", (99,)),
    ],
)
def test_a_formula_inside_walls_says_so(term, domain, far):
    formula = tv.guess(term)
    assert (formula.domain, formula(*far)) == (domain, term(*far))


def balanced_cruciform(m, n, a):
    return cruciform(m, n, a, 2, 1)


def test_the_cruciform_has_tilings_only_while_no_pier_is_longer_than_the_other_width():
    terms = terms_of(balanced_cruciform)
    assert terms((3, 2, 1)) > 0 == terms((6, 2, 3))
    assert set(support_of(terms).written(TEXT)) == {"a ≤ n", "m ≥ 2", "n ≤ a + 4"}


def test_a_wall_that_fits_the_small_members_is_still_looked_at_from_both_sides():
    def term(n, a, b, c, d):
        return 2**n if n <= a + b + c + 1 else 0

    terms = terms_of(term)
    terms.ask([(9, 1, 1, 1, 1)])
    assert support_of(terms).written(TEXT) == ["n ≤ a + b + c + 1"]


def test_the_member_on_show_and_the_examples_are_checked():
    on_show = tv.guess(tv.family("aztec").with_values({"n": 77}))
    by_example = tv.guess(tv.family([({"n": n}, tv.aztec(n)) for n in (2, 50, 61)]))
    assert {(77,)} < set(on_show.confirmed)
    assert {(50,), (61,)} < set(by_example.confirmed)


def test_a_slide_never_shows_a_formula_that_its_own_count_refutes():
    verdict = Verdict(tv.guess([2**n for n in range(1, 12)]))
    assert "2^{n}" in _formula_text(verdict, {"n": 20}, 2**20)
    assert "false" in _formula_text(verdict, {"n": 20}, 5)


def test_a_function_that_ends_is_asked_no_further():
    table = [3**n for n in range(20)]
    assert tv.guess(lambda n: table[n])(n=30) == 3**30

    def guarded(n):
        assert n < 20
        return table[n]

    assert tv.guess(guarded)(n=30) == 3**30


def test_a_function_of_numbers_is_not_searched_for_balanced_members():
    asked = []
    assert balanced_points(lambda point: asked.append(point) or 7, 1, silent) == []
    assert asked == [(1,)]


def test_a_change_where_all_parameters_are_large_is_met():
    assert tv.guess(lambda a, b: 2 ** (a + b) * (1 + (min(a, b) > 20))) is None


def assert_nothing_false(formula, count_at, points):
    """Gives the number of points that the formula claimed."""
    claimed = 0
    for point in points if formula else ():
        try:
            value, count = formula(*point), count_at(*point)
        except tv.InputError:
            continue
        assert value == count, (point, str(formula))
        claimed += 1
    return claimed


def points_to_try(rng, dimension):
    if dimension == 1:
        return [(n,) for n in range(56)]
    distant = [tuple(rng.randint(0, 28) for _ in range(dimension)) for _ in range(60)]
    return [*product(range(12 if dimension == 2 else 6), repeat=dimension), *distant]


def random_family(rng):
    names = rng.choice(["n", "ab", "ab"])

    def size(constants=(0, 0, 0, 1, 2, 3, 17)):
        terms = (f"{rng.choice([0, 1, 1, 1, 2, 3])}{name}" for name in names)
        return f"{'+'.join(terms)}+{rng.choice(constants)}"

    while True:
        values, defects = {name: rng.randint(1, 9) for name in names}, []
        if rng.random() < 0.5:
            kind, sizes = "aztec", [size(), size()]
            if rng.random() < 0.4:
                defects = [{"kind": "rectangle", "size": [1, 1], "at": [0, -2], "from": "top"}]
                defects[0]["by"] = "corner"
        else:
            # Two dents in the base of a trapezoid or a hexagon, which may leave it no tiling.
            kind, sizes = "hexagon", [size(), size(), rng.choice([1, 2, size()])]
            if rng.random() < 0.7:
                place = [rng.choice([1, 2, 9, names[0]]), rng.choice([0, 1, 2])]
                tile = {"kind": rng.choice(["fixed", "barrier"]), "tile": "left", "at": place}
                defects = [{**tile, "from": "bottom left", "by": "corner"}]
        try:
            family = typed(values, kind, sizes, defects)
        except tv.InputError:
            continue
        if family.names_used() == set(names):
            return family


def seeds(quick, slow):
    return [quick, pytest.param(slow, marks=pytest.mark.slow)]


def family_count(family, *point):
    return tv.count(family(**dict(zip(family.values, point, strict=True))))


@pytest.mark.parametrize("seeds", seeds(range(10), range(10, 80)), ids=str)
def test_random_families_get_no_false_formula(seeds):
    claims = []
    for rng in map(random.Random, seeds):
        family = random_family(rng)
        points = [tuple(family.values.values()), *points_to_try(rng, len(family.values))]
        claims.append(assert_nothing_false(tv.guess(family), partial(family_count, family), points))
    assert 3 * sum(map(bool, claims)) > len(seeds)


def random_numbers(rng):
    """A product, which is 0 or something else behind a wall, on a line or at one small point."""
    dimension = rng.choice([1, 2, 2, 3])
    slopes = [rng.choice([-3, -2, -1, 1, 1, 2]) for _ in range(dimension)]
    offset = rng.randint(-12, 12) if dimension > 1 else -slopes[0] * rng.randint(1, 50)
    odd_one = tuple(rng.randint(1, 5) for _ in range(dimension))
    kind, otherwise = rng.choice(["wall", "wall", "line", "off", "point"]), rng.choice([0, 0, 2])

    def term(*point):
        height = offset + sum(c * x for c, x in zip(slopes, point, strict=True))
        is_usual = {"wall": height >= 0, "line": height == 0, "off": height != 0}
        value = math.comb(sum(point) + 1, point[0]) * 2 ** point[-1]
        return value if is_usual.get(kind, point != odd_one) else otherwise * value

    functions = lambda n: term(n), lambda a, b: term(a, b), lambda a, b, c: term(a, b, c)
    return functions[dimension - 1], dimension


@pytest.mark.parametrize("seeds", seeds(range(4, 20), range(20, 200)), ids=str)
def test_random_walls_and_exceptions_get_no_false_formula(seeds):
    claims = []
    for rng in map(random.Random, seeds):
        term, dimension = random_numbers(rng)
        claims.append(assert_nothing_false(tv.guess(term), term, points_to_try(rng, dimension)))
    assert 3 * sum(map(bool, claims)) > len(seeds)


def q_factorial(n, q):
    return math.prod(q**k - 1 for k in range(1, n + 1))


@pytest.mark.parametrize(
    ("subject", "reason"),
    [
        (tv.family("hexagon").refined_like(tv.hexagon(3).with_weights(q=2)), "q = 2"),
        ([q_factorial(n + 12, 3) for n in range(8)], "q = 3"),
        ([1, 2, 7, 42, 429], "too few members to guess from: 5. More"),
        (
            [math.factorial(n) * (n**7 + 3 * n + 1) for n in range(9, 17)],
            "polynomial. More members",
        ),
        ([1009**n * math.factorial(n * n) for n in range(1, 9)], "the prime factor 1009"),
        ([100003 if n == 5 else math.factorial(n) for n in range(1, 10)], "an exception, or wrong"),
        (lambda n: 2**n + (n == 45), "false: it fails at n = 45"),
        ([math.comb(n + 2000, n) * math.factorial(n * n) for n in range(1, 9)], "large constants"),
        ([math.factorial(n * n) for n in range(1, 9)], "No prime factor"),
        ([None if n == 4 else 2 ** (n * n) for n in range(1, 10)], "n = 4 is missing"),
    ],
    ids=range(10),
)
def test_the_reason_holds_for_the_case_at_hand(subject, reason):
    verdict = verdict_on(subject)
    assert (verdict.formula, reason in verdict.reason) == (None, True), verdict.reason


def power_of_two(exponent):
    return ProductFormula(powers=((2, exponent),))


def test_cases_that_agree_are_one_case():
    n = Polynomial.of("n")
    # The third is the first in another guise.
    bodies = [power_of_two(n), power_of_two(2 * n), replace(power_of_two(n - 1), constant=2)]
    cases = tuple(Case(((r,),), bodies[(0, 1, 2, 1, 0, 1)[r]]) for r in range(6))
    members = {(k,): Fraction(2 ** (k * (1 + k % 2))) for k in range(1, 31)}
    assert str(merged(Formula(("n",), (6,), cases, 1), members)).splitlines()[1:] == [
        "for n even: N(n) = 2^n",
        "for n odd: N(n) = 2^(2n)",
    ]


def test_one_recurrence_for_each_residue_is_one_recurrence():
    coefficients = tuple(map(Polynomial.of, (1, 1, "n")))
    runs = [Recurrence("n", coefficients, n, 2, (Fraction(n), Fraction(7))) for n in (2, 1)]
    apart = Formula(("n",), (2,), tuple(Case(((r,),), run) for r, run in enumerate(runs)), 1)
    together = merged(apart, {})
    assert "N(n) = N(n - 2) + n N(n - 4), with N(1) = 1, N(2) = 2, N(3) = 7" in str(together)
    assert [together(n) for n in range(1, 30)] == [apart(n) for n in range(1, 30)]


def test_a_guess_prints_no_formula_twice():
    formula = tv.guess([2**n * (1 + 4 * (n % 4 == 1)) for n in range(1, 33)])
    assert len(formula.cases) == 2


@pytest.mark.parametrize(("width", "height"), [(4, 4), (3, 12), (5, 5)])
def test_a_small_grid_gets_the_true_formula_or_none(width, height):
    points = product(range(1, width + 1), range(1, height + 1))
    numbers = {(a, b): math.comb(a + b, a) for a, b in points}
    formula = search(Terms.of_list("ab", numbers, silent)).formula
    assert (formula is None and width < 5) or formula(20, 30) == math.comb(50, 20)


def test_a_slice_beyond_a_function_s_range_is_left_out():
    table, told = [k**k + 7 ** (k * k) for k in range(31)], []
    assert tv.guess(lambda a, b: table[a + b], explain=told.append) is None
    assert "is unlikely" in told[0]


def test_a_q_product_may_have_factors_of_any_degree():
    assert QProduct.of([1, *[0] * 1023, 1]).exponents == ((1024, -1), (2048, 1))


def test_the_wait_for_the_first_members_is_not_held_against_the_search(monkeypatch):
    clock = [0]
    monkeypatch.setattr(
        "tilingviz.guessing.terms.time", SimpleNamespace(monotonic=lambda: clock[0])
    )

    def term(n):
        clock[0] += 1000 if n == 1 else 0
        return 2**n

    assert tv.guess(term)(n=99) == 2**99


def test_nothing_is_counted_for_a_ratio_to_zero():
    asked = []
    verdict = verdict_on(lambda a, b: asked.append(a), over=Function(lambda a: 0))
    assert (asked, "No member has a ratio" in verdict.reason) == ([], True)
