"""A guess about a family, with its members counted on every core."""

from collections.abc import Generator, Iterator
from contextlib import closing

from tilingviz.families.counts import Known, kept_counts
from tilingviz.families.guess import Question, terms_of
from tilingviz.guessing.formula import Formula, Verdict
from tilingviz.guessing.terms import Terms
from tilingviz.jobs.pool import Crew
from tilingviz.model.progress import Report


def verdicts(asked: Question | Terms, report: Report) -> Generator[Verdict, None, None]:
    """The verdict. If it has no formula, then again with more and more of what was found."""
    from tilingviz.guessing.findings import findings
    from tilingviz.guessing.search import search

    with Crew() as crew:
        terms = terms_of(asked, report, crew) if isinstance(asked, Question) else asked
        yield (verdict := search(terms))
        if verdict.formula is None:
            yield from findings(verdict, terms)


def first_verdict(asked: Question | Terms, report: Report) -> Verdict:
    with closing(verdicts(asked, report)) as found:
        return next(found)


def further_verdict(question: Question, formula: Formula, report: Report) -> Verdict:
    from tilingviz.guessing.search import check_further

    with Crew() as crew:
        return check_further(formula, terms_of(question, report, crew))


def sharing_counts(
    question: Question, formula: Formula | None, kept: list[Known], report: Report
) -> Iterator[Verdict | list[Known]]:
    """For a compute process: a guess, or a further check of a formula.

    It takes the counts that the caller has `kept` of each series, and ends with all that it has.
    """
    own = [kept_counts(series, question.by) for series in question.counted]
    for known, given in zip(own, kept, strict=True):
        known.update(given)
    if formula is None:
        yield from verdicts(question, report)
    else:
        yield further_verdict(question, formula, report)
    yield own
