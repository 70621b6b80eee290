"""Each formula is compared with a count far outside the range that it was fitted to."""

import math
import random
import re
from fractions import Fraction
from functools import cache, partial
from itertools import combinations_with_replacement

import pytest
from guessed import findings_on, verdict_on
from sage_like import run_sage
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.figure.glyphs import formula_svg
from tilingviz.guessing.search import check_further, search
from tilingviz.guessing.terms import Terms
from tilingviz.guessing.writing.latex import latex_blocks
from tilingviz.model.progress import silent


def asm(n):
    """Alternating sign matrices (Mills, Robbins and Rumsey; Zeilberger), OEIS A005130."""
    return math.prod(Fraction(math.factorial(3 * j + 1), math.factorial(n + j)) for j in range(n))


def strip(n, width=3):
    return tv.from_cells("squares", [(x, y) for x in range(2 * n) for y in range(width)])


@cache
def guessed(name):
    return tv.guess(tv.family(name))


@pytest.mark.parametrize("name", ["propp1", "propp2", "propp10", "aztec", "window"])
def test_the_gallery_s_formulas_are_found_from_counts(name):
    formula = guessed(name)
    assert max(formula.confirmed) < (40,)
    assert max(formula.fitted) < min(formula.confirmed)
    for n in (1, 2, 130, 131):
        assert formula(n=n) == tv.count(tv.load(f"{name}:{n}"))


def test_formulas_are_as_short_as_in_a_paper():
    assert str(guessed("window")).splitlines()[1] == "N(n) = 256 (n^2 + 2n + 2)^2"
    assert guessed("aztec").latex == r"N(n) = 2^{n(n + 1)/2}"
    assert str(guessed("hexagon")).splitlines()[:2] == [
        "Conjecture, for a, b, c >= 0:",
        "N(a, b, c) = H(a) H(b) H(c) H(a + b + c)/(H(a + b) H(a + c) H(b + c))",
    ]
    assert guessed("hexagon")(a=40, b=77, c=101) == tv.count(tv.hexagon(40, 77, 101))
    assert "H(20)" in str(tv.guess(lambda n: tv.hexagon(n, n, 20)))


def plane_partitions(n, triples):
    """Symmetric ones (OEIS A049505) and totally symmetric ones (A005157), after Stembridge."""
    return math.prod(Fraction(sum(x) + 2, sum(x) + 1) for x in triples(range(n)))


def symmetric(places):
    return ((i, j, k) for i, j in combinations_with_replacement(places, 2) for k in places)


def aztec_triangle(n):
    """Di Francesco's formula."""
    factors = (Fraction(math.factorial(4 * j + 2), math.factorial(n + 2 * j + 1)) for j in range(n))
    return 2 ** math.comb(n, 2) * math.prod(factors)


@pytest.mark.parametrize(
    ("term", "printed"),
    [
        (aztec_triangle, "2^(n(n - 1)/2) prod((4j + 2)!/(n + 2j + 1)!, j = 0..n - 1)"),
        (asm, "prod((3j + 1)!/(n + j)!, j = 0..n - 1)"),
        (lambda n: asm(n + 5), "prod((3j + 1)!/(n + j + 5)!, j = 0..n + 4)"),
        (lambda n: math.comb(2 * n, n) // (n + 1), "binomial(2n, n)/(n + 1)"),
        (lambda n: math.prod(range(n, 0, -2)), "n!!"),
        (lambda n: math.prod(range(1, 2 * n, 2)), "(2n - 1)!!"),
        (lambda n: asm(n - 1), "prod((3j + 1)!/(n + j - 1)!, j = 0..n - 2)"),
        (lambda n: math.comb(n, n // 2), "binomial(n, floor(n/2))"),
    ],
    ids=range(8),
)
def test_a_sequence_is_printed_as_in_the_papers(term, printed):
    assert str(tv.guess(map(term, range(1, 17)))).splitlines()[1] == f"N(n) = {printed}"


@pytest.mark.parametrize("triples", [symmetric, partial(combinations_with_replacement, r=3)])
def test_symmetric_plane_partitions_are_not_split_by_parity(triples):
    formula = tv.guess(plane_partitions(n, triples) for n in range(1, 15))
    assert str(formula).splitlines()[1].startswith("N(n) = prod(")
    assert [formula(n) for n in (40, 41)] == [plane_partitions(n, triples) for n in (40, 41)]


def test_parameters_of_an_even_sum_are_one_case():
    def term(a, b, c):
        return None if (a + b + c) % 2 else math.factorial((a + b + c) // 2)

    formula = tv.guess(term)
    assert "for a + b + c even: N(a, b, c) = ((a + b + c)/2)!" in str(formula)
    assert run_sage(formula.sage)(3, 4, 5) == 720


def test_what_was_found_is_told_when_there_is_no_formula():
    def term(a, b):
        return 2 ** (a * b) * (2 * a**b + 1) ** 2

    told = []
    assert tv.guess(term, explain=told.append) is None
    verdict = findings_on(term)
    assert told == [str(verdict)]
    assert "is 2^(a b) times a square with no factor 2." in verdict.smooth_part[0]
    along_a = verdict.slices[0]
    assert along_a.formula(a=50) == term(50, along_a.held["b"])


@pytest.mark.slow
def test_more_effort_takes_more_members():
    def long_period(n):
        return 10**40 + (n**3 % 29) ** 30

    assert tv.guess(long_period) is None
    assert tv.guess(long_period, effort=2)(n=200) == long_period(200)


def test_a_function_names_its_parameters():
    formula = tv.guess(lambda width, *, k: tv.hexagon(width, k, 2))
    assert formula(width=50, k=60) == tv.count(tv.hexagon(50, 60, 2))
    assert r"\mathit{width}" in formula.latex


SEQUENCES = {
    "alternating sign matrices": (asm, 10),
    "Catalan": (lambda n: math.comb(2 * n, n) // (n + 1), 10),
    "a product times a polynomial": (lambda n: tv.count(tv.hexagon(n)) * (n * n + 3 * n + 7), 24),
    "a product times a rational function": (
        lambda n: asm(n) * Fraction(n**3 + n + 5, n * n + 1),
        30,
    ),
    "a polynomial": (lambda n: n**3 - 40 * n + 7, 9),
    "fractions": (lambda n: Fraction(1, math.comb(2 * n, n) * 3**n), 12),
    "every third factor": (lambda n: math.prod(3 * j + 1 for j in range(n)), 12),
    "a strip": (lambda n: tv.count(strip(n)), 10),
    "Motzkin": (
        lambda n: sum(math.comb(n, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(n)),
        16,
    ),
    "by n modulo 3": (lambda n: math.factorial(n // 3) * 2 ** (n % 3), 27),
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_list_of_numbers(name):
    term, length = SEQUENCES[name]
    formula = tv.guess([term(n) for n in range(1, length + 1)])
    assert [formula(n=n) for n in (1, 70, 71)] == [term(n) for n in (1, 70, 71)]
    assert isinstance(formula(n=70), int) == (Fraction(term(70)).denominator == 1)
    assert all("<path" in formula_svg(line) for _, lines in latex_blocks(formula) for line in lines)
    assert run_sage(formula.sage)(13) == term(13)


def test_the_strip_s_recurrence():
    formula = tv.guess(strip)
    assert "N(n) = 4 N(n - 1) - N(n - 2), with N(1) = 3, N(2) = 11" in str(formula)
    assert formula(n=300) == tv.count(strip(300))


def test_the_chessboard_has_no_formula_and_a_large_prime_says_why():
    verdict = verdict_on(tv.family("chessboard"))
    n, prime = map(
        int, re.search(r"n = (\d+) there is the prime factor (\d+)", verdict.reason).groups()
    )
    assert (verdict.formula, tv.count(tv.load(f"chessboard:{n}")) % prime) == (None, 0)


@pytest.mark.parametrize(("place", "spoil"), [(4, 1), (9, 1), (15, 1), (7, None), (15, None)])
@pytest.mark.parametrize(
    "term", [asm, lambda n: tv.count(strip(n)), lambda n: n * n + 1], ids=range(3)
)
def test_one_spoilt_term_leaves_no_formula(term, place, spoil):
    terms = [term(n) for n in range(1, 17)]
    terms[place] += spoil or terms[place]
    assert tv.guess(terms) is None


def test_an_early_exception_is_outside_the_claim():
    formula = tv.guess([5, *(asm(n) for n in range(2, 15))])
    assert ("n >= 2" in str(formula), formula(n=30)) == (True, asm(30))
    with pytest.raises(tv.InputError, match="only for n ≥ 2"):
        formula(n=1)


def test_checking_further_can_refute():
    terms = Terms(["n"], lambda point: 2 ** point[0] + (point[0] == 19), silent)
    formula = search(terms).formula
    assert formula(n=19) == 2**19
    assert "fails at n = 19" in check_further(formula, terms).reason


@pytest.mark.parametrize("seed", first_in_ci(6, range(12)))
def test_random_products_are_recovered(seed):
    rng = random.Random(seed)
    parts = [
        (rng.randint(1, 4), rng.randint(0, 3), rng.choice([-2, -1, 1, 2]), rng.random() < 0.5)
        for _ in range(3)
    ]

    def term(n):
        factorials = (
            (range(a * n + b) if is_hyper else [a * n + b], e) for a, b, e, is_hyper in parts
        )
        return 3 ** (n * n) * math.prod(
            Fraction(math.factorial(k)) ** e for ks, e in factorials for k in ks
        )

    assert tv.guess(term)(n=57) == term(57)


def test_what_cannot_be_guessed_from():
    assert tv.guess([1, 2]) is tv.guess([]) is None
    with pytest.raises(tv.InputError, match="exact number"):
        tv.guess([1.5] * 9)
    with pytest.raises(TypeError, match="no family"):
        tv.guess("propp1")
