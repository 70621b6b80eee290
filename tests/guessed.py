"""The terms and the verdict behind `tilingviz.guess`."""

import tilingviz as tv
from tilingviz.families import guess
from tilingviz.families.functions import Function
from tilingviz.guessing.terms import Terms
from tilingviz.jobs.guessing import first_verdict, verdicts
from tilingviz.model.progress import silent


def terms_of(subject, **more):
    if not callable(subject):
        return Terms.of_list(["n"], {(n,): x for n, x in enumerate(subject, 1)}, silent)
    series = subject if isinstance(subject, tv.Family) else Function(subject)
    return guess.terms_of(guess.Question(series, tuple(series.values), **more), silent)


def verdict_on(subject, **more):
    return first_verdict(terms_of(subject, **more), silent)


def findings_on(subject, **more):
    *_, verdict = verdicts(terms_of(subject, **more), silent)
    return verdict
