"""The list of jobs, and the processes that they run in. A new job needs only a place here."""

from collections.abc import Iterator
from typing import Any

from tilingviz.document.scene import Scene
from tilingviz.jobs.counting import (
    COUNT,
    FACTORS,
    HALVES,
    TYPESET_STEPS,
    UPCOMING_COUNT,
    load_counting,
)
from tilingviz.jobs.job import Entry, Job, Knowledge, Worker
from tilingviz.jobs.picture import (
    FORCED,
    HALF_COUNTS,
    HOLE_MAP,
    PROBABILITIES,
    SAMPLE,
    SECOND_SAMPLE,
    load_sampling,
)
from tilingviz.jobs.process import ComputeProcess
from tilingviz.jobs.slides import FORMULA
from tilingviz.jobs.statistics import DISTRIBUTION, LEVELS
from tilingviz.model.progress import Report

# Each may ask for the answers of those before it.
JOBS: tuple[Job[Any, Any], ...] = (
    COUNT,
    UPCOMING_COUNT,
    SAMPLE,
    SECOND_SAMPLE,
    FORCED,
    FACTORS,
    PROBABILITIES,
    HOLE_MAP,
    LEVELS,
    DISTRIBUTION,
    HALVES,
    TYPESET_STEPS,
    HALF_COUNTS,
    FORMULA,
)


def _shown_on_a_slide(scene: Scene) -> list[Job[Any, Any]]:
    return [job for job in JOBS if job is not FACTORS or scene.slide.extra == "factors"]


def make_workers() -> dict[Worker, ComputeProcess]:
    """None of them starts before its first job. The count has the highest priority."""
    return {
        Worker.COUNTING: ComputeProcess(load_counting, nice=0),
        Worker.SAMPLING: ComputeProcess(load_sampling),
        Worker.FACTORING: ComputeProcess(grace=1.0, nice=15),
        Worker.PROBABILITIES: ComputeProcess(load_counting, grace=0.5, nice=10),
    }


def is_ready(known: Knowledge) -> bool:
    """Whether all that a slide of the scene shows is at hand."""
    return all(known.open_question(job) is None for job in _shown_on_a_slide(known.scene))


def work_ahead(scenes: list[Scene], report: Report) -> Iterator[Entry]:
    """All that showing each scene needs, in one process."""
    for scene in scenes:
        yield from answer_all(Knowledge.for_slide(scene), report)


def answer_all(known: Knowledge, report: Report) -> Iterator[Entry]:
    """Runs the jobs that a slide needs, here and one after another, and files their answers."""
    for job in _shown_on_a_slide(known.scene):
        question = known.open_question(job)
        if question is not None:
            *_, answer = job.compute(question, report)
            known.file(entry := Entry(job.name, question, answer, final=True))
            yield entry
