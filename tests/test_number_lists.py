"""Lists of numbers as people keep them. These count alternating sign matrices: OEIS A005130."""

import io
import json
from fractions import Fraction

import numpy as np
import pytest

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.files.number_lists import read_numbers

TERMS = [1, 2, 7, 42, 429, 7436, 218348, 10850216, 911835460]
PAIRS = list(enumerate(TERMS, 1))
WORDS = list(map(str, TERMS))


def lines(form, heading=""):
    return heading + "".join(form.format(n, term) + "\n" for n, term in PAIRS)


FORMS = {
    "commas": ",".join(WORDS),
    "blanks": "  ".join(WORDS),
    "semicolons": "; ".join(WORDS) + ";",
    "trailing comma": ", ".join(WORDS) + ",",
    "dots": ", ".join(WORDS) + ", ...",
    "ellipsis": " ".join(WORDS) + " …",
    "full stop": ", ".join(WORDS) + ".",
    "brackets": f"terms = {TERMS}  # from the paper",
    "braces": "Out[3]= {" + ", ".join(WORDS) + "}",
    "tuple": str(tuple(TERMS)),
    "strings": json.dumps(WORDS),
    "indented JSON": json.dumps(TERMS, indent=2),
    "NumPy": repr(np.array(TERMS)),
    "NumPy printed": str(np.array(TERMS)),
    "NumPy's integers": str(list(np.array(TERMS))),
    "savetxt": lines("{1:.18e}"),
    "fractions": str([Fraction(term) for term in TERMS]),
    "wrapped": "1, 2,\n7, 42,\n429, 7436,\n218348, 10850216,\n911835460",
    "wrapped blanks": "1 2 7\n42 429 7436\n218348 10850216 911835460",
    "named": "A005130: " + ", ".join(WORDS),
    "LaTeX": "$" + ", ".join(WORDS) + r", \ldots$",
    "column": lines("{1}", "count\n"),
    "thousands": lines("{1:,}"),
    "thousands by blanks": lines("{1:,}").replace(",", "\u202f"),
    "thousands in a list": ", ".join(f"{term:,}" for term in TERMS),
    "b-file": lines("{} {}", "# 9 terms\n\n"),
    "titled": lines("{}\t{}", "Robbins numbers\n"),
    "falling": "\n".join(lines("{} {}").splitlines()[::-1]),
    "CSV": lines("{},{}", "n,a(n)\n"),
    "CSV with thousands": lines('{},"{:,}"', "n,count\n"),
    "spreadsheet": lines("{};{};;", "Counts;;;\n;;;\nn;value;;\n"),
    "count first": lines("{1},{0}", "count,n\n"),
    "exponents": lines("{0}E+00,{1}", "n,count\n"),
    "count first, by blanks": lines("{1} {0}", "count n\n"),
    "uneven blanks": "1, 2, 7, 42,429, 7436, 218348, 10850216, 911835460",
    "R": "[1] 1 2 7 42 429\n[6] 7436 218348 10850216 911835460",
    "Julia": "[1//1, 2//1, " + ", ".join(WORDS[2:]) + "]",
    "broken digits": "{" + ", ".join(WORDS)[:-4] + "\\\n5460}",
    "pandas": lines("7,{},{}", ",n,count\n"),
    "Markdown": lines("| {} | {} |", "| n | count |\n|---|---|\n"),
    "equations": lines("a({}) = {}"),
    "pairs": str(PAIRS),
    "nested braces": json.dumps(PAIRS).translate(str.maketrans("[]", "{}")),
    "dict": str(dict(PAIRS)),
    "on its side": "1 2 3 4 5 6 7 8 9\n" + " ".join(WORDS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_numbers(form):
    found = read_numbers(FORMS[form])
    assert (found.parameters, found.numbers) == (("n",), {(n,): term for n, term in PAIRS})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1, 2, 7, ..., 429", "left out"),
        ("1\n2\n1.29534E+11\n", "line 3: .* may be rounded"),
        ("1 2 7.436", "may be rounded"),
        ("l, 2, 7, 42, 429", "'l' is no whole number"),
        ("1, 2,, 42", "missing"),
        ("1\n2\n3\n'.", "line 4: a number is missing"),
        ("'.", "line 1: a number is missing"),
        ("\f", "no numbers"),
        ("count,count\n1,2\n2,x", "line 3: 'x'"),
        ("n," * 27 + "count\n" + "1," * 27 + "2", "27 columns"),
        ("#DIV/0!\n2\n7\n42\n", "line 1: '#DIV/0!'"),
        ("1\n#N/A\n7\n42\n", "line 2: '#N/A'"),
        ("1, 50%, 7", "'50%'"),
        ("1, 5(2), 7", r"'5\(2'"),
        (r"1, 2\frac{1}{2}, 7", "no whole number"),
        ("1/0 2 3", "'1/0'"),
        ("[1, 2, 7, 42, 4", "cut short"),
        ("1 1\n2 2\n3\n4 42\n", "line 3 has 1 field"),
        ("1 1\n2 2\n2 7\n", "line 3 gives a second count for n = 2"),
        ("1 1 1\n2 2 2\n3 7 3\n", "calls one 'count'"),
        ("no numbers here", "no numbers"),
    ],
)
def test_a_faulty_list_is_refused_with_its_cause(text, cause):
    with pytest.raises(tv.InputError, match=cause):
        read_numbers(text)


def test_a_page_break_is_a_blank_line():
    assert read_numbers("1\n2\n\f\n7\n") == read_numbers("1 2 7")


def test_two_columns_are_n_and_its_term_however_far_apart_the_n():
    assert read_numbers("20 100\n40 200\n60 300").numbers == {(20,): 100, (40,): 200, (60,): 300}


def test_a_list_may_start_far_below_zero():
    assert tv.guess([2**k for k in range(9)], start=-20)(n=5) == 2**25


@pytest.fixture
def run(capsys, monkeypatch):
    def run(*arguments, given="", status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(given.encode())))
        assert cli.main(list(arguments)) == status
        said = capsys.readouterr()
        return said.err if status == 2 else said.out

    return run


def test_the_first_n_comes_from_the_list_or_from_the_user(run):
    formula = run("guess", *WORDS).splitlines()[1]
    b_file = "0 1\n" + lines("{} {}")
    assert run("guess", "-", given=b_file).splitlines()[:2] == ["Conjecture, for n >= 0:", formula]
    assert formula in run("guess", str([1, *TERMS]), "--from", "0")
    assert formula in str(tv.guess([*TERMS[2:], 129534272700, 31095744852375], start=3))
    assert "starts at n = 0" in run("guess", "-", "--from", "1", given=b_file, status=2)


@pytest.mark.parametrize("form", ["b-file", "list", "csv", "latex"])
def test_a_table_reads_back_in_each_format(run, form):
    table = run("table", "aztec", "1..4", "--q", "1/2", "--format", form)
    counts = {(n,): tv.count(tv.aztec(n).with_weights(q="1/2")) for n in range(1, 5)}
    assert read_numbers(table).numbers == counts
    table = run("table", "propp1", "1..12", "--format", form)
    assert str(tv.guess(tv.family("propp1"))).split("\n")[1] in run("guess", "-", given=table)


@pytest.mark.parametrize("form", ["b-file", "csv", "latex"])
def test_a_grid_gives_a_formula_in_two_parameters(run, form):
    table = run("table", "hexagon:1,1,1", "1..7", "--vary", "a,b", "--format", form)
    assert "N(a, b) = binomial(a + b, a)" in run("guess", "-", given=table)


def test_a_file_that_is_a_region_stays_one_unless_numbers_are_asked_for(run):
    falling = "128 64 32 16 8 4 2 1"
    assert "this is a region; --numbers" in run(
        "guess", "-", "--from", "0", given=falling, status=2
    )
    assert "N(n) = 1/2^(n - 8)" in run("guess", "-", "--numbers", given=falling)


def test_every_term_of_a_long_list_is_checked():
    terms = [3**n for n in range(1, 600)]
    assert len(tv.guess(terms).confirmed) == len(terms) - 46
    assert tv.guess([2**n + (n == 700) for n in range(1, 800)]) is None
