"""The words of a slide, and the job that guesses its formula."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from tilingviz.arithmetic.formatting import Number, as_fraction, factors_text
from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.family import Family, spell_values
from tilingviz.families.growth import Grown
from tilingviz.figure.captions import caption_of
from tilingviz.figure.mathematics import escaped
from tilingviz.figure.slides import SlideWords, step_text, title_of
from tilingviz.jobs.counting import FACTORS, facts_of, steps_of
from tilingviz.jobs.job import Job, Knowledge, Wish, Worker
from tilingviz.model.progress import Report
from tilingviz.model.words import counted

if TYPE_CHECKING:
    from tilingviz.guessing.formula import Verdict

# A long formula is set smaller, and so in longer lines. Each width has the most lines that suit it.
_LINES_BY_LETTERS = {40: 4, 55: 6, 70: 8, 90: 11, 120: math.inf}


def _to_guess(known: Knowledge) -> Family | Grown | None:
    """The family and not its member, so that stepping a parameter does not guess again."""
    scene = known.scene
    if scene.slide.extra != "formula":
        return None
    if scene.family:
        return scene.family.with_values(dict.fromkeys(scene.family.values, 0))
    return Grown(scene.region)


def _guess(series: Family | Grown, report: Report) -> Iterator["Verdict"]:
    from tilingviz.families.guess import Question
    from tilingviz.jobs.guessing import first_verdict

    yield first_verdict(Question(series, tuple(series.values)), report)


FORMULA = Job[Family | Grown, "Verdict"](
    "formula",
    Worker.PROBABILITIES,
    question=_to_guess,
    is_needed=lambda known: Wish.SLIDE in known.wishes,
    compute=_guess,
)


def _formula_text(verdict: "Verdict", values: Values, count: Number | None) -> str:
    """The formula's case for the member on show, if it agrees with that member's count."""
    from tilingviz.guessing.writing.latex import latex_blocks

    formula = verdict.formula
    if formula is None:
        return escaped(f"No formula was found. {verdict.reason}")
    point = tuple(values.get(name, 1) for name in formula.parameters)
    if (
        count is not None
        and formula.claims(point)
        and formula.value_at(point) != as_fraction(count)
    ):
        return "A formula fits other members, but it is false: it fails for this one."
    body = formula.body_at(point)
    index = next((i for i, case in enumerate(formula.cases) if case.body is body), 0)
    layouts = (
        (latex_blocks(formula, letters), most) for letters, most in _LINES_BY_LETTERS.items()
    )
    blocks = next(own for own, most in layouts if len(own[index][1]) <= most)
    when, lines = blocks[index]
    heading = f"Conjecture, for {formula.domain}"
    heading += f", with {when.removeprefix('For ')}" if when else ":"
    meanings = [f"${line}$" for _, own in blocks[len(formula.cases) :] for line in own]
    meaning = f"where {' and '.join(meanings)}" if meanings else ""
    return escaped(heading) + "".join(f"$${line}$$" for line in lines) + meaning


def _extra(known: Knowledge) -> str:
    scene, steps = known.scene, steps_of(known)
    if scene.slide.extra == "step" and steps:
        return scene.style.with_turned_triangles(step_text(steps, scene.slide.step))
    if scene.slide.extra == "factors" and (factors := known.answer(FACTORS)):
        return f"Its factors are {factors_text(factors)}"
    if scene.slide.extra == "formula" and (verdict := known.answer(FORMULA)):
        return _formula_text(verdict, scene.values, facts_of(known).count)
    if known.open_question(FORMULA) is not None:
        return "The formula is being guessed…"
    return ""


def slide_words(known: Knowledge, place: str) -> SlideWords:
    scene, facts, details = known.scene, facts_of(known), []
    count = facts.numeral.grouped_phrase if facts.numeral else "…"
    refinement = scene.region.refinement
    if scene.family is not None:
        details.append(spell_values(scene.family.values))
    if scene.region.free and not scene.no_member:
        details.append(f"with {counted(len(scene.region.free), 'free cell')}")
    if scene.no_member:
        count = "No such region"
        details.append(scene.no_member)
    elif facts.obstruction is not None:
        details.append(scene.style.with_turned_triangles(facts.obstruction.describe()))
    elif refinement.without_free():
        details.append(scene.what_is_counted().removeprefix(", "))
        count = facts.refusal.heading if facts.refusal else count
    elif facts.ratio and scene.region.defects:
        details.append(f"{facts.ratio} of the number without defects")
    detail = known.frame.describe() if known.frame else "; ".join(details)
    return SlideWords(
        title_of(scene), caption_of(scene), _extra(known), count, escaped(detail), place
    )
