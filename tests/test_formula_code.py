"""The code and the LaTeX that a formula is copied as."""

import math
import re
from dataclasses import replace
from functools import cache

import pytest
from sage_like import run_sage

import tilingviz as tv
from tilingviz.arithmetic.polynomial import Polynomial
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.typesetting import paragraph
from tilingviz.guessing.writing.latex import latex_blocks

AWKWARD_NAMES = [
    ("H", "N", "G"),
    ("a_1", "a1", "a1x"),
    ("j", "i", "k"),
    ("prod", "factorial", "srange"),
    ("ZZ", "Integer", "tilings"),
    ("E", "I", "pE"),
    ("π", "pi", "ℓ"),
    ("x", "terms", "é"),
]


@cache
def boxes_times_a_running_product():
    formula = tv.guess(tv.family("hexagon"))
    running = tv.guess([1, 2, 7, 42, 429, 7436, 218348, 10850216]).cases[0].body
    body = formula.cases[0].body.times(running.substituted({"n": Polynomial.of("a")}).factors)
    return replace(formula, cases=(replace(formula.cases[0], body=body),))


def renamed(formula, names):
    new = dict(zip(formula.parameters, map(Polynomial.of, names), strict=True))
    cases = tuple(replace(case, body=case.body.substituted(new)) for case in formula.cases)
    return replace(formula, parameters=names, cases=cases)


@pytest.mark.parametrize("names", AWKWARD_NAMES, ids=" ".join)
def test_any_names_give_code_that_runs(names):
    formula = renamed(boxes_times_a_running_product(), names)
    assert run_sage(formula.sage)(3, 4, 5) == 7 * tv.count(tv.hexagon(3, 4, 5))
    code = formula.mathematica.partition("\n")[2]
    symbols = re.findall(r"(\w+)_Integer", code.splitlines()[-1])
    (index,) = re.findall(r"Product\[.*?, \{(\w+),", code)
    assert len({*symbols, index, "tilings"}) == 5
    assert all(re.fullmatch("[a-z][A-Za-z0-9]*", symbol) for symbol in symbols)


def test_no_two_things_look_alike_in_print():
    assert str(renamed(boxes_times_a_running_product(), ("H", "N", "c"))).splitlines()[1:] == [
        "M(H, N, c) = G(H) G(N) G(c) G(H + N + c) prod((3j + 1)!/(H + j)!, j = 0..H - 1)"
        "/(G(H + N) G(H + c) G(N + c))",
        "where G(x) = 0! 1! ... (x - 1)!",
    ]
    latex = renamed(boxes_times_a_running_product(), ("a1", "a_1", "ℓ")).latex
    assert r"N(\mathit{a1}, \mathit{a\_1}, {\ell})" in latex


def test_a_recurrence_runs_far_without_recursion():
    def motzkin(n):
        return sum(math.comb(n, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(n))

    formula = tv.guess(map(motzkin, range(1, 17)))
    assert run_sage(formula.sage)(2500) == motzkin(2500)
    assert "tilings[" not in formula.mathematica.rpartition(":=")[2]


def test_code_for_cases_by_parity_gives_nothing_outside_the_claim():
    formula = tv.guess(lambda n: math.factorial(n) if n % 2 else 3**n)
    tilings = run_sage(formula.sage)
    assert [tilings(n) for n in (1, 2, 3)] == [1, 9, 6]
    with pytest.raises(ValueError, match="not claimed"):
        tilings(-2)
    assert "tilings[n_Integer] /; Mod[n, 2] == 1 := Factorial[n];" in formula.mathematica


def test_a_long_formula_breaks_into_lines_of_one_size_and_one_margin():
    (_, lines), _ = latex_blocks(boxes_times_a_running_product(), 24)
    box = Bounds(0, 0, 8, 50)
    labels, _ = paragraph("".join(f"$${line}$$" for line in lines), box, 1, "black")
    assert len(labels) == len(lines) > 2
    ((size, x),) = {(label.size, label.x) for label in labels}
    assert (size < 1, x) == (True, 0)
    assert "".join(lines).count("H(") == 7
