"""Random products in the guesser's language, against plain definitions of their factors."""

import math
import random
from fractions import Fraction
from functools import cache

import flint
import pytest
from sage_like import run_sage
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.figure.glyphs import formula_svg
from tilingviz.guessing.writing.latex import latex_blocks
from tilingviz.theorems.evaluation import value_of
from tilingviz.theorems.syntax import Reader
from tilingviz.theorems.tree import Case, ClosedForm

NAMES = "abcdefg"


def stepped(function, step):
    return cache(lambda x: math.prod(map(function, range(x - step, 0, -step))))


def double_factorial(x):
    return math.prod(range(x, 0, -2))


H = stepped(math.factorial, 1)
KINDS = {
    "plain": lambda x: x,
    "factorial": math.factorial,
    "double factorial": double_factorial,
    "H": H,
    "H that skips": stepped(math.factorial, 2),
    "H of a floor": lambda x: H(x // 2),
}


def as_function(value, dimension):
    """The guesser reads the parameters off the signature."""
    names = ", ".join(NAMES[:dimension])
    return eval(f"lambda {names}: value(({names},))", {"value": value})


def random_product(rng, dimension):
    largest = {1: 3, 2: 5, 3: 3}.get(dimension, 2)

    def form():
        slopes = [rng.choice([0, 0, 1, 1, rng.randint(0, largest)]) for _ in range(dimension)]
        slopes[rng.randrange(dimension)] = rng.choice([1, 1, 2])
        offset = rng.randint(1, 4)
        return lambda point: offset + sum(c * x for c, x in zip(slopes, point, strict=True))

    # Floors of many forms in many parameters would need a case for nearly every class.
    kinds = list(KINDS.values())[: None if dimension < 4 else -1]
    factors = [(rng.choice(kinds), form(), rng.choice([-2, -1, 1, 1, 3])) for _ in range(6)]
    base, first, second = rng.choice([1, 2, 3, 5]), form(), form()
    has_polynomial, shift = dimension in (2, 3) and rng.random() < 0.3, rng.randint(1, 9)

    def value(point):
        product = math.prod(Fraction(kind(argument(point))) ** e for kind, argument, e in factors)
        polynomial = first(point) ** 3 + point[0] * second(point) + shift if has_polynomial else 1
        return product * base ** (point[0] * first(point)) * polynomial

    return value


def printed_value(formula, point):
    """What the text says, as the atlas's own reader and evaluator take it."""
    reader = Reader(formula.parameters)
    definitions = (
        reader.definition("H2(x) = prod((x - 2i)!, i = 1..floor(x/2))"),
        reader.definition("J(x) = prod((x - 2i)!!, i = 1..floor(x/2))"),
    )
    index = [case.body for case in formula.cases].index(formula.body_at(point))
    text = str(formula).splitlines()[1 + index].partition(") = ")[2]
    form = ClosedForm((Case((), reader.expression(text)),), definitions)
    return value_of(form, dict(zip(formula.parameters, point, strict=True)))


def dimension_of(seed):
    return (2, 1, 3, 2, 4, 1, 2, 3, 5, 2, 6, 3, 7)[seed % 13]


@pytest.mark.parametrize("seed", first_in_ci(4, range(65)))
def test_a_random_product_is_recovered_and_printed_truly(seed):
    rng, dimension = random.Random(seed), dimension_of(seed)
    value = random_product(rng, dimension)
    formula = tv.guess(as_function(value, dimension))
    far = tuple(rng.randint(40, 70) for _ in range(dimension))
    assert formula(*far) == value(far)
    for _ in range(6):
        near = tuple(rng.randint(1, 9) for _ in range(dimension))
        assert run_sage(formula.sage)(*near) == printed_value(formula, near) == value(near)
    for letters in (24, 62):
        lines = (line for _, lines in latex_blocks(formula, letters) for line in lines)
        assert all("<path" in formula_svg(line) for line in lines)


@pytest.mark.parametrize("seed", first_in_ci(1, range(39)))
def test_one_spoilt_value_that_was_asked_for_leaves_no_formula(seed):
    rng, dimension = random.Random(seed), min(dimension_of(seed), 4)
    value = cache(random_product(rng, dimension))
    formula = tv.guess(as_function(value, dimension))
    # Below 3 it would be an exception, which a formula may leave out of its claim.
    asked = [p for p in rng.choice([formula.fitted, formula.confirmed]) if 3 <= min(p) <= 30]
    spoilt = rng.choice(asked[:20])
    spoil = rng.choice([lambda x: x + 1, lambda x: 2 * x, lambda x: 7 * x, lambda x: -x])
    seen = set()

    def wrong(point):
        seen.add(point)
        return spoil(value(point)) if point == spoilt else value(point)

    assert (tv.guess(as_function(wrong, dimension)), spoilt in seen) == (None, True)


def random_q_product(rng, dimension):
    """Each factor is the exponents of q in the factors 1 − q^m that it is made of."""
    kinds = [
        lambda x: [x],
        lambda x: range(1, x + 1),
        lambda x: [m for k in range(x) for m in range(1, k + 1)],
        lambda x: range(2, 2 * x + 1, 2),
    ]
    factors = [
        (rng.choice(kinds), [rng.randint(0, 1) for _ in range(dimension - 1)], rng.randint(1, 3))
        for _ in range(3)
    ]

    def value(point, q):
        product = q ** (point[0] * point[-1])
        for kind, slopes, offset in factors:
            x = offset + point[0] + sum(c * y for c, y in zip(slopes, point[1:], strict=True))
            product *= math.prod(1 - q**m for m in kind(x))
        return product

    return value


@pytest.mark.parametrize("seed", first_in_ci(2, range(12)))
def test_a_random_q_product_is_recovered(seed):
    rng, dimension = random.Random(seed), 1 + seed % 2
    value = random_q_product(rng, dimension)

    def coefficients(point):
        if max(point) > 18:
            return None
        return list(map(int, value(point, flint.fmpz_poly([0, 1])).coeffs()))

    formula = tv.guess(as_function(coefficients, dimension), by="volume")
    far, near, q = (27, 31)[:dimension], (3, 2)[:dimension], Fraction(-2, 3)
    assert formula(*far, q=2) == value(far, 2)
    assert formula(*near, q) == run_sage(formula.sage)(*near, q) == value(near, q)
