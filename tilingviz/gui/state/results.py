"""Starts and cancels the jobs, so that the count, the tiling and the rest follow a scene."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from tilingviz.document.scene import Scene
from tilingviz.figure.omissions import feasible_style
from tilingviz.figure.picture import Picture
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs import schedule
from tilingviz.jobs.answers import Facts, Sampled
from tilingviz.jobs.counting import UPCOMING_COUNT, axis_of, facts_of, load_counting
from tilingviz.jobs.job import Answer, Entry, Job, Knowledge, Question, Wish
from tilingviz.jobs.picture import (
    SAMPLE,
    SampleKey,
    bottom_chain_of,
    picture_from,
    sampled_of,
    tiling_on_show,
)
from tilingviz.jobs.process import ComputeProcess, start_server
from tilingviz.jobs.schedule import JOBS
from tilingviz.jobs.thread import WorkerError
from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.geometry.cells import Cell
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.frame import Frame

# A count uses every core, so it arrives twice as soon if the sample waits up to this long for it.
_HEAD_START_MS = 110


class Results(QObject):
    changed = Signal()

    def __init__(self, scene: Scene, parent: QObject) -> None:
        super().__init__(parent)
        self.known = Knowledge(scene)
        self.stopped = False
        self.workers = schedule.make_workers()
        self.runners = {job: Runner(job.name, self, self.workers[job.worker]) for job in JOBS}
        self._ahead = Runner("ahead", self, ComputeProcess(load_counting, 1.0, 10))
        self._asked: dict[Job[Any, Any], Hashable] = {}
        self._started = False
        self._head_start = one_shot(self, self._refresh, _HEAD_START_MS)
        for job, runner in self.runners.items():
            runner.finished.connect(partial(self._finish, job))

    def start(self) -> None:
        """Begin the jobs. Call this once the window is on screen, as processes start slowly."""
        start_server()
        self._started = True
        self._refresh()

    def show(self, scene: Scene) -> None:
        if scene is not self.scene:
            if SampleKey.of(scene) != SampleKey.of(self.scene):
                self.known.frame, self.stopped = None, False
            if scene.style.views - self.scene.style.views:
                self.stopped = False
            if scene.region != self.scene.region:
                self._head_start.start()
                if scene.region != self.known.upcoming and not self.known.is_dragging:
                    self.known.upcoming = None  # the click that was expected has not come
            self.known.scene = scene
            self._refresh()

    def show_frame(self, frame: Frame | None) -> None:
        self.known.frame = frame
        self._refresh()

    def count_ahead(self, region: Region | None, is_dragging: bool = False) -> None:
        """During a drag nothing but counts is worked out."""
        if (region, is_dragging) != (self.known.upcoming, self.known.is_dragging):
            self.known.upcoming, self.known.is_dragging = region, is_dragging
            self._refresh()

    def watch(self, statistic: Statistic | None, hole: Cell | None) -> None:
        if (statistic, hole) != (self.known.statistic, self.known.watched_hole):
            self.known.statistic, self.known.watched_hole = statistic, hole
            self._refresh()

    def lift(self, region: Region | None) -> None:
        if region != self.known.lifted:
            self.known.lifted = region
            self._refresh()

    def wish(self, wish: Wish, wanted: bool) -> None:
        wishes = self.known.wishes
        self.known.wishes = wishes | {wish} if wanted else wishes - {wish}
        self._refresh()

    def set_stopped(self, stopped: bool) -> None:
        """Cancel all work, or try again whatever was cancelled or failed."""
        self.stopped = stopped
        for job, runner in self.runners.items():
            if stopped or runner.failure:
                runner.cancel()
                self._asked.pop(job, None)
        self._refresh()

    def work_ahead(self, scenes: list[Scene]) -> None:
        waiting = [scene for scene in scenes if not self.knows(scene)]
        self._ahead.call(schedule.work_ahead, waiting, receive=self._file)

    def knows(self, scene: Scene) -> bool:
        return schedule.is_ready(self.known.about(scene))

    def answer(self, job: Job[Any, Answer]) -> Answer | None:
        return self.known.answer(job)

    @property
    def scene(self) -> Scene:
        return self.known.scene

    @property
    def frame(self) -> Frame | None:
        return self.known.frame

    @property
    def facts(self) -> Facts:
        return facts_of(self.known)

    @property
    def sampled(self) -> Sampled | None:
        return sampled_of(self.known)

    @property
    def tiling(self) -> Tiling | None:
        return tiling_on_show(self.known)

    @property
    def bottom_chain(self) -> Tiling | None:
        return bottom_chain_of(self.known)

    @property
    def axis(self) -> Axis:
        return axis_of(self.known)

    @property
    def busy(self) -> bool:
        return any(runner.busy for runner in self.runners.values())

    @property
    def has_no_tiling(self) -> bool:
        failure = self.runners[SAMPLE].failure
        is_none = self.facts.count == 0 or bool(self.scene.no_member)
        return is_none or (failure is not None and failure.kind is NoTilingError)

    def _reason(self, kind: type[Exception]) -> str | None:
        failures = (each.failure for job, each in self.runners.items() if job is not UPCOMING_COUNT)
        return next((f.message for f in failures if f and f.kind is kind), None)

    @property
    def failure(self) -> str | None:
        """What went wrong, and might not if it were tried again."""
        return self._reason(WorkerError)

    @property
    def refusal(self) -> str | None:
        """Why something that was asked for cannot be done for this region."""
        return self._reason(InputError)

    def scene_on_show(self) -> Scene:
        """The scene with the views and the tiling that are on the canvas, if that has arrived."""
        return replace(self.scene, style=feasible_style(self.scene), tiling=self.tiling)

    def picture(self, dark: bool) -> Picture:
        picture = picture_from(self.known, dark)
        will_not_come = self.has_no_tiling or self.stopped or self.failure or self.refusal
        return replace(picture, skeleton=False) if picture.skeleton and will_not_come else picture

    def _file(self, entry: Entry) -> None:
        self.known.file(entry)
        self.changed.emit()  # first, as the jobs that follow from it would take both cores
        self._schedule()

    def _finish(self, job: Job[Any, Any]) -> None:
        entry = self.known.entry(job)
        if entry is not None and not self.runners[job].failure:
            self.known.file(replace(entry, final=True))
        self._refresh()

    def _refresh(self) -> None:
        self._schedule()
        self.changed.emit()

    def _schedule(self) -> None:
        self.known.count_goes_first = self._head_start.isActive()
        for job, runner in self.runners.items():
            question = self.known.open_question(job) if self._started and not self.stopped else None
            if question is None:
                runner.cancel()
                self._asked.pop(job, None)
            elif self._asked.get(job) != question:
                self._asked[job] = question
                self._begin(job, question)

    def _begin(self, job: Job[Question, Answer], question: Question) -> None:
        def receive(answer: Answer) -> None:
            self._file(Entry(job.name, question, answer))

        if job.on_thread is None:
            self.runners[job].call(job.compute, question, receive=receive)
        else:
            work = partial(job.on_thread, self.workers[job.worker], question)
            self.runners[job].start(work, receive)
