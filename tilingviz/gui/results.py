"""Keeps the count, the tiling and the rest following a scene.

Answers are filed under the question that they answer, and read back only under the current one,
so nothing computed for an earlier region can be shown for this one.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from tilingviz.document import Scene
from tilingviz.figure.picture import Picture
from tilingviz.gui.runner import Runner
from tilingviz.jobs import tasks
from tilingviz.jobs.answers import Facts, Sampled
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.axis import Axis
from tilingviz.model.progress import Report
from tilingviz.model.region import Region
from tilingviz.model.tiling import Tiling
from tilingviz.sampling.chain import Chain
from tilingviz.sampling.frame import Frame
from tilingviz.sampling.routes import prefer

_ANSWERS_KEPT = 24
# On two cores a small count arrives twice as soon if other work waits this long for it.
HEAD_START_MS = 25
# Probabilities for a mere hover are worked out unasked only up to about side 100.
_HOVER_CELLS = 65_000


def chain_from(
    process: ComputeProcess, region: Region, method: str, seed: int | None, report: Report
) -> Chain:
    (chain,) = process.call(tasks.chain, region, method, seed, report=report)
    assert isinstance(chain, Chain)
    return chain


def _sample(process: ComputeProcess, scene: Scene, report: Report) -> Iterator[Sampled]:
    from tilingviz.sampling.dispatch import Sampler  # Numba loads here, off the window's thread

    region = scene.region
    method = prefer(region, scene.method)
    sampler = Sampler(region, method, report, partial(chain_from, process, region, method))
    yield Sampled(sampler.sample(scene.effective_seed), sampler.route)


def _sample_key(scene: Scene) -> Hashable:
    return scene.region, scene.effective_seed, scene.method


class Results(QObject):
    """`frame`, while a chain is being watched, is shown in place of the sample."""

    changed = Signal()

    def __init__(self, scene: Scene, parent: QObject) -> None:
        super().__init__(parent)
        self.scene = scene
        self.frame: Frame | None = None
        self.stopped = False
        self.preparer = ComputeProcess(tasks.load_sampling)
        counting = ComputeProcess(tasks.load_counting, nice=0)
        self.counter = Runner("count", self, counting)
        self.sampler = Runner("sample", self, self.preparer)
        self.factorer = Runner("factor", self, ComputeProcess(grace=1.0, nice=15))
        self.chancer = Runner("chances", self, ComputeProcess(tasks.load_counting, 0.5, 10))
        self.typesetter = Runner("typeset", self, counting)
        self.halver = Runner("halves", self, counting)
        self._ahead = Runner("ahead", self, ComputeProcess(tasks.load_counting, 1.0, 10))
        self.runners = [
            self.counter,
            self.sampler,
            self.factorer,
            self.chancer,
            self.typesetter,
            self.halver,
        ]
        self._questions: dict[Runner, Hashable] = {}
        self._answers: OrderedDict[Hashable, Any] = OrderedDict()
        self._wishes: set[str] = set()
        self._started = False
        self._head_start = QTimer(self, singleShot=True, interval=HEAD_START_MS)
        self._head_start.timeout.connect(self._refresh)
        for runner in self.runners:
            runner.finished.connect(self.changed)

    def start(self) -> None:
        """Apart from construction, so that the window is on screen before any process starts."""
        self._started = True
        self._refresh()

    def show(self, scene: Scene) -> None:
        if scene is not self.scene:
            if _sample_key(scene) != _sample_key(self.scene):
                self.frame, self.stopped = None, False
            if scene.style.views - self.scene.style.views:
                self.stopped = False
            if scene.region != self.scene.region:
                self._head_start.start()
            self.scene = scene
            self._refresh()

    def show_frame(self, frame: Frame | None) -> None:
        self.frame = frame
        self._refresh()

    def wish(self, name: str, wanted: bool) -> None:
        """Ask for "typeset" steps, or for chances for the "plot" or to "hover" over."""
        self._wishes = self._wishes | {name} if wanted else self._wishes - {name}
        self._refresh()

    def set_stopped(self, stopped: bool) -> None:
        """Cancel all work, or try again whatever was cancelled or failed."""
        self.stopped = stopped
        for runner in self.runners:
            if stopped or runner.failure:
                runner.cancel()
                self._questions.pop(runner, None)
        self._refresh()

    def work_ahead(self, scenes: list[Scene]) -> None:
        def receive(message: tuple[Scene, Facts | Sampled]) -> None:
            scene, answer = message
            self._file(scene.region if isinstance(answer, Facts) else _sample_key(scene), answer)

        self._ahead.call(
            tasks.everything, [s for s in scenes if not self.knows(s)], receive=receive
        )

    def knows(self, scene: Scene) -> bool:
        facts: Facts = self._answers.get(scene.region, Facts())
        heat = "probabilities" in scene.style.views
        shown = _sample_key(scene) in self._answers and (facts.chances is not None or not heat)
        return bool(facts.counted) and (shown or facts.count == 0)

    @property
    def facts(self) -> Facts:
        facts: Facts = self._answers.get(self.scene.region, Facts())
        return facts

    @property
    def sampled(self) -> Sampled | None:
        stored = self.scene.tiling
        if stored is None:
            return self._answers.get(_sample_key(self.scene))
        return Sampled(
            stored, "A stored tiling" if stored.seed is None else f"Saved sample ({stored.method})"
        )

    @property
    def tiling(self) -> Tiling | None:
        if self.frame is not None:
            return self.frame.top
        return self.sampled.tiling if self.sampled else None

    @property
    def bottom_chain(self) -> Tiling | None:
        return self.frame.bottom if self.frame is not None and self.frame.gap else None

    @property
    def axis(self) -> Axis:
        return self.facts.axis or Axis.central(self.scene.region.shape)

    @property
    def has_no_tiling(self) -> bool:
        failure = self.sampler.failure
        return self.facts.count == 0 or (failure is not None and failure.no_tiling)

    @property
    def failure(self) -> str | None:
        failures = (runner.failure for runner in self.runners)
        return next((f.message for f in failures if f and not f.no_tiling), None)

    def scene_on_show(self) -> Scene:
        """The scene with the tiling that is on the canvas, if that has arrived."""
        return replace(self.scene, tiling=self.tiling)

    def picture(self, dark: bool) -> Picture:
        scene, facts, tiling = self.scene, self.facts, self.tiling
        heat, split = ("probabilities" in scene.style.views), "split" in scene.style.views
        waiting = (scene.style.needs_tiling and tiling is None) or (heat and facts.chances is None)
        return Picture(
            scene.region,
            scene.style,
            tiling if scene.style.needs_tiling else None,
            self.bottom_chain if scene.style.needs_tiling else None,
            facts.chances if heat else None,
            facts.obstruction,
            facts.axis if split or "axis" in scene.style.views else None,
            self._answers.get((tiling, self.axis)) if split else None,
            dark,
            skeleton=waiting and not (self.has_no_tiling or self.stopped or self.failure),
        )

    def _file(self, key: Hashable, answer: Any) -> None:
        if isinstance(answer, Facts):
            answer = self._answers.get(key, Facts()).merged(answer)
        self._answers[key] = answer
        for fresh in (key, self.scene.region, _sample_key(self.scene)):
            if fresh in self._answers:
                self._answers.move_to_end(fresh)
        if len(self._answers) > _ANSWERS_KEPT:
            self._answers.popitem(last=False)
        self._refresh()

    def _ask(self, runner: Runner, key: Hashable, needed: bool, begin: Callable[..., None]) -> None:
        """Have the runner work on this question if it is needed, and on no other."""
        if not needed or self.stopped or not self._started:
            runner.cancel()
            self._questions.pop(runner, None)
        elif self._questions.get(runner) != key:
            self._questions[runner] = key
            begin(receive=partial(self._file, key))

    def _refresh(self) -> None:
        scene, facts, wishes, tiling = self.scene, self.facts, self._wishes, self.tiling
        region, views = scene.region, scene.style.views

        def ask(
            runner: Runner, key: Hashable, needed: object, task: Any, *arguments: object
        ) -> None:
            self._ask(runner, key, bool(needed), partial(runner.call, task, *arguments))

        ask(self.counter, region, not facts.counted, tasks.count, region)
        sample = partial(self.sampler.start, partial(_sample, self.preparer, scene))
        may_tile = not self._head_start.isActive() if facts.count is None else facts.count > 0
        self._ask(self.sampler, _sample_key(scene), self.sampled is None and may_tile, sample)
        number = Facts(facts.count, known_primes=facts.known_primes)
        ask(self.factorer, region, facts.count and not facts.factored, tasks.factor, number)
        hover = "hover" in wishes and region.cell_count() <= _HOVER_CELLS
        wanted = hover or "plot" in wishes or "probabilities" in views
        ask(
            self.chancer,
            region,
            wanted and facts.count and facts.chances is None,
            tasks.chances,
            region,
        )
        untypeset = "typeset" in wishes and facts.steps and facts.typeset is None
        ask(self.typesetter, region, untypeset, tasks.typeset, facts.steps)
        split = (
            "split" in views and facts.steps and tiling is not None and self.bottom_chain is None
        )
        key = (tiling, self.axis) if split else None
        ask(self.halver, key, split and key not in self._answers, tasks.halves, *(key or ()))
        self.changed.emit()
