"""How a background job is declared, and where its answers are kept."""

from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, Generic, TypeVar, cast

from tilingviz.document.scene import Scene
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.geometry.cells import Cell
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.sampling.frame import Frame

Question = TypeVar("Question", bound=Hashable)
Answer = TypeVar("Answer")

# For each job: enough for a few undo steps, and for the scenes on both sides of a slide.
_ANSWERS_KEPT = 12


class Worker(Enum):
    """The compute processes. Jobs that share one take turns."""

    COUNTING = auto()
    SAMPLING = auto()
    FACTORING = auto()
    PROBABILITIES = auto()


class Wish(Enum):
    """Something in the window that wants answers which the picture alone does not need."""

    METHOD_TAB = auto()
    AXIS_PLOT = auto()
    HOVER = auto()
    SLIDE = auto()


@dataclass(frozen=True)
class Job(Generic[Question, Answer]):
    """All that the window must know to keep one kind of answer up to date.

    `question` gives the key under which the answer is filed, or None if there is nothing to ask
    yet. It is asked only while `is_needed`. `compute` runs in the worker's process and yields ever
    fuller answers. A job with `on_thread` runs that instead, on a thread of the window, and calls
    the process as it likes.
    """

    name: str
    worker: Worker
    question: Callable[["Knowledge"], Question | None]
    compute: Callable[[Question, Report], Iterator[Answer]]
    is_needed: Callable[["Knowledge"], bool] = lambda known: True
    on_thread: Callable[[ComputeProcess, Question, Report], Iterator[Answer]] | None = None


@dataclass(frozen=True)
class Entry:
    """A job's answer to a question. Until it is `final`, a fuller one may follow."""

    job: str
    question: Hashable
    answer: object
    final: bool = False


@dataclass
class Knowledge:
    """The scene on show, and the answers so far.

    An answer is filed under its question and read back only under the current one, so nothing
    computed for an earlier region can be shown for this one. `frame`, while a chain is being
    watched, is shown in place of the sample. While a single hole is dragged, `lifted` is the region
    without it.
    """

    scene: Scene
    frame: Frame | None = None
    wishes: frozenset[Wish] = frozenset()
    count_goes_first: bool = False
    lifted: Region | None = None
    statistic: Statistic | None = None  # whose polynomial is on show
    watched_hole: Cell | None = None  # whose level is on show
    upcoming: Region | None = None  # the next step of a drag, or what a click would make
    is_dragging: bool = False
    entries: defaultdict[str, OrderedDict[Hashable, Entry]] = field(
        default_factory=lambda: defaultdict(OrderedDict)
    )

    @staticmethod
    def for_slide(scene: Scene) -> "Knowledge":
        return Knowledge(scene, wishes=frozenset([Wish.SLIDE]))

    def about(self, scene: Scene) -> "Knowledge":
        """The same answers, read for another scene as a slide."""
        return replace(Knowledge.for_slide(scene), entries=self.entries)

    def file(self, entry: Entry) -> None:
        entries = self.entries[entry.job]
        entries[entry.question] = entry
        entries.move_to_end(entry.question)
        if len(entries) > _ANSWERS_KEPT:
            entries.popitem(last=False)

    def entry(self, job: Job[Any, Any]) -> Entry | None:
        entries, question = self.entries[job.name], job.question(self)
        if question not in entries or self.scene.no_member:
            return None
        entries.move_to_end(question)
        return entries[question]

    def answer(self, job: Job[Any, Answer]) -> Answer | None:
        entry = self.entry(job)
        return None if entry is None else cast("Answer", entry.answer)

    def is_final(self, job: Job[Any, Any]) -> bool:
        entry = self.entry(job)
        return entry is not None and entry.final

    def open_question(self, job: Job[Question, Any]) -> Question | None:
        """What the job should be working on now, if anything."""
        is_open = not self.scene.no_member and job.is_needed(self) and not self.is_final(job)
        return job.question(self) if is_open else None
