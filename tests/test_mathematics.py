"""Whatever mathematics is accepted compiles and is drawn, and the rest gets a message."""

import random
import re
import shutil
import subprocess
from contextlib import suppress

import numpy as np
import pytest
from formula_grammar import row

import tilingviz as tv
from tilingviz.counting import dispatch
from tilingviz.counting.halves import explain_by_halves
from tilingviz.figure.formulas import vocabulary
from tilingviz.figure.formulas.mathml import mathml_of
from tilingviz.figure.formulas.parser import parse
from tilingviz.figure.glyphs import font_file, glyphs_of
from tilingviz.figure.mathematics import as_tex, escaped, needs_ams, pieces, problems
from tilingviz.figure.typesetting import wrapped
from tilingviz.model.progress import silent
from tilingviz.model.regions.axis import Axis

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def generated(number, depth=2):
    rng, found = random.Random(depth), []
    while len(found) < number:
        formula = row(rng, depth)
        if formula.strip() and not problems(f"${formula}$"):
            found.append(formula)
    return found


def shown(formula):
    return "".join(mathml_of(parse(formula), False).itertext())


@pytest.mark.parametrize(
    ("typed", "tex", "characters"),
    [
        (r"2^\binom{n}{2}", r"2^{\binom{n}{2}}", "2𝑛2"),
        (r"h_\max", r"h_{\max}", "ℎmax"),
        (r"2^\sqrt n", r"2^{\sqrt{n}}", "2𝑛"),
        (r"x^\frac12 + y_\mathrm{min}", r"x^{\frac{1}{2}}+y_{\mathrm{min}}", "𝑥12+𝑦min"),
        (r"\text{(-1)}^n", r"\text{(-{}1)}^n", "(‐1)𝑛"),
        (r"\left.\frac{a}{b}\right|_{q=1}", r"\left.\frac{a}{b}\right|_{q=1}", "𝑎𝑏|𝑞=1"),
        (r"n \bmod 3", r"n\bmod3", "𝑛mod3"),
        (r"\emph{odd} \textbf{no}", r"\emph{odd}\textbf{no}", "𝑜𝑑𝑑𝐧𝐨"),
        (r"ℓ ≤ µ x'^2", r"\ell\le\mu x^{\prime2}", "ℓ≤𝜇𝑥′2"),
        (r"{\hat x^2}^3", r"{{\hat{x}^2}{}}^3", "𝑥ˆ23"),
        (r"\mathfrak{S_n} \not\equiv", r"\mathfrak{S_n}\not\equiv", "𝔖𝔫≢"),
        (r"\operatorname{q-dim}", r"\operatorname{q-dim}", "q‐dim"),
        (r"\text{if $n$}", r"{\text{if }{n}\text{}}", "if\xa0𝑛"),
    ],
)
def test_careless_typing_means_the_same_in_tex_and_on_screen(typed, tex, characters):
    assert (as_tex(f"${typed}$"), shown(typed)) == (f"${tex}$", characters)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("x^2^3", "two superscripts"),
        ("x_1'_2", "two subscripts"),
        ("x^2'", "two superscripts"),
        (r"\begin{cases} 1 & a & b \end{cases}", "at most 2 entries"),
        (r"\begin{matrix} 1 \end{cases}", "does not end"),
        (r"\left( x", r"\right is missing"),
        (r"\left x \right)", "followed by a bracket"),
        (r"\frac{1}", "lacks an argument"),
        (r"\mathbb{1}", "only capital letters"),
        (r"\text{\alpha}", "only plain words"),
        (r"\text{中}", "cannot have 中"),
        ("a & b", "between the entries"),
        ("{" * 40 + "}" * 40, "nested"),
        (r"\sqrt" * 500 + "2", "nested"),
        (r"\left(x" * 20 + r"\right)" * 20, "nested too deeply"),
    ],
    ids=range(15),
)
def test_what_cannot_be_done_stays_text_and_says_why(typed, cause):
    (problem,) = problems(f"It costs \\$5, or ${typed}$")
    assert cause in problem
    assert {piece.kind for piece in pieces(f"${typed}$")} == {"text"}


@pytest.mark.parametrize("caption", [r"\(x\)", "$x^2", r"\emph{a \textbf{b}}", r"Erd\H{o}s"])
def test_tex_outside_a_formula_draws_a_warning_if_mathematics_is_on(caption, tmp_path, recwarn):
    for math in (False, True):
        tv.export(tv.hexagon(1), tmp_path / "a.svg", caption=caption, math=math)
        assert any("as typed" in str(warning.message) for warning in recwarn) == math
    assert problems("$5 or $6, or 7$") == []


def test_a_guessed_formula_can_be_pasted_into_a_caption():
    latex = tv.guess([2**n * (1 + n % 2 * n) for n in range(1, 25)]).latex
    assert [piece.kind for piece in pieces(f"$${latex}$$")] == ["display"]
    assert "For\xa0𝑛\xa0odd" in shown(latex)


def test_a_binomial_has_no_bar_that_a_pdf_could_show():
    binomial, fraction = (glyphs_of(f, False) for f in (r"\binom17", r"\left(\frac17\right)"))
    assert len(binomial.contours) == len(fraction.contours) - 1 == 4


def test_the_font_has_every_character_of_the_vocabulary():
    from ziafont import Font

    font = Font(str(font_file(serif=True)))
    letters = (
        f"\\{name}{{{vocabulary.ALPHABETS.get(name, ('AZhz09',))[0]}}}" for name in vocabulary.FONTS
    )
    accents = (f"\\{name} x" for name in vocabulary.ACCENTS)
    characters = set("".join(map(shown, [*vocabulary.SYMBOLS, *letters, *accents])))
    assert [each for each in characters if not font.glyphindex(each)] == []


def test_generated_formulas_are_drawn_and_their_tex_reads_back_alike():
    for index, formula in enumerate(generated(80)):
        glyphs = glyphs_of(formula, index % 2 == 0)
        ink = np.concatenate([[(0, 0)], *glyphs.contours])
        assert ink[:, 1].max() < glyphs.ascent + 0.3, formula
        assert ink[:, 0].max() < glyphs.width + 0.6, formula
        if not re.search(r"\\(text|mbox|emph)", formula):  # TeX's own escapes are not read back
            assert shown(as_tex(f"${formula}$")[1:-1]) == shown(formula)


def widths_in_tex(texts, folder, packages):
    """In ems."""
    lines = [rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}"]
    lines += [rf"\setbox0=\hbox{{{as_tex(text)}}}\typeout{{WIDTH \the\wd0}}" for text in texts]
    (folder / "a.tex").write_text("\n".join([*lines, r"\end{document}"]), "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "a.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout.decode(
        "latin1"
    )
    assert not re.findall(r"(?m)^!.*\n(?:.*\n){0,8}", log)
    return [float(points) / 10 for points in re.findall(r"WIDTH (-?[\d.]+)pt", log)]


@needs_tex
def test_generated_formulas_compile_and_are_about_as_wide_as_in_tex(tmp_path):
    formulas = generated(1500) + generated(300, 3)
    widths = widths_in_tex([f"${formula}$" for formula in formulas], tmp_path, "amsmath, amssymb")
    assert len(widths) == len(formulas)
    for formula, width in zip(formulas[:80], widths, strict=False):
        assert glyphs_of(formula, False).width == pytest.approx(width, rel=0.4, abs=1.5), formula
    plain = [f"$${formula}$$" for formula in formulas if not needs_ams(f"${formula}$")]
    assert len(widths_in_tex(plain, tmp_path, "color")) == len(plain) > 300


def test_emphasis_outside_a_formula_is_a_face_of_the_text(tmp_path):
    caption = r"An \emph{odd $n$ here}, \textbf{50%}"
    assert as_tex(caption) == r"An \emph{odd }$n${}\emph{ here},{} \textbf{50\%}"
    assert wrapped(caption, 1, True)[1:] == [r"\emph{odd}", "$n$", r"\emph{here},", r"\textbf{50%}"]
    for math in (True, False):
        tv.export(tv.hexagon(1), tmp_path / "a.svg", caption=caption, math=math)
        svg = (tmp_path / "a.svg").read_text("utf-8")
        assert ('font-weight="bold"' in svg, r"\textbf{50%}" in svg) == (math, not math)


def test_any_text_stays_plain_once_it_is_escaped():
    rng, parts = random.Random(0), ["$", "\\", r"\emph{", "}", "x", " ", r"\text{"]
    for _ in range(2000):
        text = "".join(rng.choices(parts, k=rng.randrange(9)))
        found = pieces(escaped(text))
        assert "".join(piece.text for piece in found) == text
        assert {(piece.kind, piece.face) for piece in found} <= {("text", "")}


def test_every_formula_that_explains_a_method_is_accepted():
    names = (
        "hexagon:2,3,4 aztec:3 propp1:2 propp2:2 propp10:2 semihexagon:3 dented-aztec:2 window:1"
    )
    regions = [
        *map(tv.load, names.split()),
        tv.hexagon(2).with_weights(q=2),
        tv.load("two-periodic:2"),
    ]
    regions += [
        tv.hexagon(4).with_symmetry("half-turn"),
        tv.load("propp2:2").with_height((1, 2), 1),
    ]
    steps = []
    for region in regions:
        for method in ("auto", "hankel", "kernel", "sweep"):
            with suppress(tv.InputError):
                steps += dispatch.count(region, method).explain()
    steps += explain_by_halves(regions[2], Axis.central(regions[2].shape), silent)
    formulas = {formula for step in steps for formula in step.formulas}
    assert len(formulas) > 20
    assert [problem for formula in formulas for problem in problems(f"$${formula}$$")] == []
