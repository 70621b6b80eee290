"""Published theorems, found from counts alone and compared with counts far from those."""

import math
from fractions import Fraction

import pytest
from published import cruciform, even_shamrock, full_shamrock
from sage_like import run_sage

import tilingviz as tv
from tilingviz.files import atlas
from tilingviz.theorems.evaluation import value_of

slow = pytest.mark.slow


@pytest.fixture(autouse=True)
def no_deadline(monkeypatch):
    monkeypatch.setattr("tilingviz.guessing.fitting.sample._COUNTING_SECONDS", math.inf)


def assert_found(subject, far):
    formula = tv.guess(subject)
    assert len(formula.cases) == 1
    for point in far:
        assert sum(point) > max(map(sum, formula.fitted))
        region = subject(**dict(zip(formula.parameters, point, strict=True)))
        assert formula(*point) == tv.count(region) > 0
    return formula


FAR = {
    "spp": [(41, 33), (30, 52)],
    "three-dents": [(47, 20)],
    "proctor": [(31, 22, 40)],
    "weighted-proctor": [(31, 22, 40)],
    "intrusion": [(21, 30, 25, 19)],
    "cruciform": [(15, 14, 12, 17, 13)],
    "cored": [(30, 22, 40, 18), (30, 22, 40, 17), (33, 21, 27, 20), (33, 21, 27, 23)],
}


@pytest.mark.parametrize(
    "name", [x if x in ("spp", "three-dents") else pytest.param(x, marks=slow) for x in FAR]
)
def test_an_entry_s_formula_is_found_from_counts(name):
    formula = assert_found(tv.family(name), FAR[name])
    if name == "cored":  # it is claimed with no core too
        assert formula(2, 4, 2, 0) == tv.count(tv.family(name)(a=2, b=4, c=2, m=0))


@slow
def test_the_shamrock_in_five_even_parameters():
    assert_found(even_shamrock(), [(17, 12, 14, 11, 16)])


@slow
def test_the_shamrock_in_full():
    assert_found(full_shamrock(), [(21, 15, 17, 11, 12, 14, 16), (20, 14, 18, 11, 13, 14, 16)])


@slow
def test_the_cruciform_in_its_author_s_parameters():
    formula = assert_found(cruciform, [(40, 35, 20, 17, 25)])
    assert formula.domain.endswith("with a ≤ n and c ≤ n and b ≤ m and n ≤ a + b + c + 1")


def test_the_cored_hexagon_s_classes_are_one_formula_with_floors():
    """The atlas's formula stands in for the counts, which the slow test takes."""
    theorem = atlas.entry("cored").formula

    def term(a, b, c, m):
        return value_of(theorem, {"a": a, "b": b, "c": c, "m": m}) if max(a, b, c, m) < 32 else None

    formula, family = tv.guess(term), tv.family("cored")
    assert "for a, b, c even, or a, b, c odd: N(a, b, c, m) = H(m/2)^2 H(floor(a/2)) " in str(
        formula
    )
    for a, b, c, m in FAR["cored"]:
        assert formula(a, b, c, m) == tv.count(family(a=a, b=b, c=c, m=m))
    assert run_sage(formula.sage)(3, 5, 1, 3) == tv.count(family(a=3, b=5, c=1, m=3))
    with pytest.raises(tv.InputError, match="no value"):
        formula(2, 3, 4, 1)


def total_weight(region, q):
    return tv.count(region.with_weights(q=q))


def test_the_diamond_by_volume():
    formula, q = tv.guess(tv.family("aztec"), by="volume"), Fraction(2, 3)
    assert "N(n; q) = prod((1 + q^(2j + 1))^(n - j), j = 0..n - 1)" in str(formula)
    assert formula(n=30, q=q) == total_weight(tv.aztec(30), q)
    assert [formula(50, x) for x in (1, 0, -1)] == [2**1275, 1, 0]
    for wrong, reason in (({}, "each of n, q"), ({"q": 0.5}, "exact number")):
        with pytest.raises(tv.InputError, match=reason):
            formula(n=3, **wrong)


def test_macmahon_s_formula_by_volume():
    formula, q = tv.guess(tv.family("hexagon"), by="volume"), Fraction(2, 3)
    assert str(formula).splitlines()[1] == (
        "N(a, b, c; q) = H(a; q) H(b; q) H(c; q) H(a + b + c; q)"
        "/(H(a + b; q) H(a + c; q) H(b + c; q))"
    )
    assert formula(a=25, b=22, c=31, q=q) == total_weight(tv.hexagon(25, 22, 31), q)
    assert formula(40, 77, 101, 1) == tv.count(tv.hexagon(40, 77, 101))
    assert run_sage(formula.sage)(2, 3, 4, q) == total_weight(tv.hexagon(2, 3, 4), q)


def test_a_polynomial_that_is_no_product_has_no_formula():
    told = []
    assert (
        tv.guess(lambda n: tv.load(f"rectangle:{2 * n},3"), by="volume", explain=told.append)
        is None
    )
    assert "not a product of q-numbers" in told[0]


def test_the_paper_s_one_third_is_a_ratio():
    formula = tv.guess(tv.family("propp1"), over="plain")
    assert (str(formula).splitlines()[1], formula(n=90)) == ("R(n) = 1/3", Fraction(1, 3))


def test_a_ratio_of_counts_that_have_no_formula():
    def rough(n):
        return tv.count(tv.load(f"chessboard:{n}"))

    def term(n, k):
        return rough(n) * math.comb(n + k, k) if n < 25 else None

    assert tv.guess(term, over=rough)(n=60, k=70) == math.comb(130, 60)


def test_a_ratio_to_another_family_with_some_parameters_held():
    family, other = tv.family("weighted-proctor"), tv.family("proctor")
    formula = tv.guess(family.with_values({"a": 2}), over=other, vary=["c"])
    far = {"a": 2, "d": family.values["d"], "c": 70}
    assert formula(c=70) == tv.count(family(**far)) / tv.count(other(**far))


@pytest.mark.parametrize(
    ("subject", "options", "reason"),
    [
        (tv.family("propp1"), {"over": tv.family("hexagon")}, "has a, b, c, but .* among n"),
        (tv.family("propp1"), {"by": "area"}, "unknown statistic"),
        (tv.family("propp1"), {"vary": "m"}, "no parameter 'm'"),
        (tv.family("propp1"), {"effort": 0}, "from 1 to 8"),
        (lambda q: tv.aztec(q), {"by": "volume"}, "q needs another name"),
        (lambda n: n, {"by": "volume"}, "neither a region nor a list"),
        (lambda a, b: 0.5, {}, "exact number"),
        ([1, 2, 3], {"over": "plain"}, "this is a list"),
    ],
    ids=range(8),
)
def test_a_question_that_makes_no_sense_is_refused(subject, options, reason):
    with pytest.raises(tv.InputError, match=reason):
        tv.guess(subject, **options)
