"""Plays a chain on the canvas: the CFTP run, the flip dynamics, or the top or bottom tiling."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from tilingviz.document.scene import Scene
from tilingviz.gui.state.changes import is_same_picture
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs.job import Worker
from tilingviz.jobs.picture import chain_from
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.progress import Report
from tilingviz.sampling.frame import Frame
from tilingviz.sampling.routes import replayed_method

SPEEDS = range(1, 8)
_FRAME_MS, _RESTART_MS = 100, 450  # at the lowest speed


class Playback(QObject):
    """`mode` is "cftp", "flips", "top" or "bottom", or None while the sample is on show."""

    changed = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._results = results
        self.runner = Runner("playback", self)
        self.mode: str | None = None
        self.playing = False
        self.speed = 4
        self.ends_with_the_view = False  # whether a change of view stops this run of CFTP
        self.gaps: dict[int, list[tuple[int, float]]] = {}  # for each start: time and gap
        self._dynamics: Any = None  # a `Replay` or `Flips`, whose module is slow to import
        self._scene: Scene | None = None
        self._timer = one_shot(self, self.step)
        self.runner.finished.connect(self._schedule)
        results.changed.connect(self._stop_if_outdated)

    def begin(self, mode: str, playing: bool = True) -> None:
        results = self._results
        scene, shown = results.scene, results.tiling
        self.stop()
        if self.why_not(mode) or (mode == "flips" and shown is None):
            return
        self.mode, self._scene, self.ends_with_the_view = mode, scene, False
        self.playing = playing and mode in ("cftp", "flips")
        method, seed = replayed_method(scene.method), scene.effective_seed

        def job(report: Report) -> Iterator[tuple[object, Frame]]:
            from tilingviz.sampling import dynamics
            from tilingviz.sampling.cftp import Pair

            process = results.workers[Worker.SAMPLING]
            chain = chain_from(
                process, scene.region, method, seed if mode == "cftp" else None, report
            )
            if mode == "cftp":
                replay = dynamics.Replay(Pair(chain, report), seed, method)
                yield replay, replay.frame()
            elif mode == "flips" and shown is not None:
                flips = dynamics.Flips(chain, shown, seed, report)
                yield flips, flips.step(0, report)
            else:
                tiling = dynamics.extreme(chain, mode, report)
                yield None, Frame(tiling, tiling, 0, 0, 0.0)

        self.runner.start(job, self._receive)
        self.changed.emit()

    def why_not(self, mode: str) -> str:
        """Why a mode is not on offer, or else nothing."""
        refinement = self._results.scene.region.refinement
        if self._results.has_no_tiling:
            return "there is no tiling"
        if reason := why_not_rows(self._results.scene.region.lattice, "a chain of flips"):
            return reason
        if mode != "cftp" and refinement.symmetry:
            return "flips know nothing of a symmetry"
        if mode != "cftp" and refinement.free:
            return "flips know nothing of free cells"
        if mode == "flips" and (refinement.weights.tiles or refinement.weights.pattern):
            return "of the weights, flips know only q"
        return ""

    @property
    def can_advance(self) -> bool:
        frame = self._results.frame
        return self.mode in ("cftp", "flips") and not (frame is not None and frame.is_sample)

    @property
    def is_preparing(self) -> bool:
        """Whether the first frame is under way. The later ones come too quickly to report."""
        return self.runner.busy and self._results.frame is None

    def scene_as_watched(self) -> Scene:
        """The scene, such that a lecture shows what the canvas does: a replay, or one tiling."""
        scene, frame = self._results.scene, self._results.frame
        if self.mode in ("flips", "top", "bottom") and frame is not None:
            scene = replace(scene, tiling=frame.top)
        return replace(scene, replay=self.mode == "cftp")

    def shows(self, stored: Scene) -> bool:
        """Whether the canvas shows a lecture's scene just as it was stored."""
        shown = self.scene_as_watched()
        if self.mode not in (None, "cftp") and self._results.frame is None:
            return False  # another tiling is on its way
        is_watched_alike = (stored.replay, stored.tiling) == (shown.replay, shown.tiling)
        return is_watched_alike and is_same_picture(stored, shown)

    def resume(self, scene: Scene) -> None:
        """Begin the replay of a scene that has just come on show, if it has one."""
        if scene.replay:
            self.begin("cftp")
        else:
            self.stop()

    def toggle(self) -> None:
        """Play or pause; with nothing under way, play the CFTP run from its start."""
        if not self.can_advance:
            self.begin("cftp")
            return
        self.playing = not self.playing
        self._schedule()

    def pause(self) -> None:
        self.playing = False
        self._schedule()

    def step_once(self) -> None:
        self.playing = False
        if self.can_advance:
            self.step()
        else:
            self.begin("cftp", playing=False)
        self.changed.emit()

    def step(self) -> None:
        self._timer.stop()
        if self.runner.busy or self._dynamics is None or not self.can_advance:
            return
        dynamics = self._dynamics
        # CFTP is told into how many frames to divide a run, and flips how many sweeps to make.
        amount = 2 ** (9 - self.speed) if self.mode == "cftp" else 3 ** max(self.speed - 3, 0)
        self.runner.start(lambda report: [(dynamics, dynamics.step(amount, report))], self._receive)

    def stop(self) -> None:
        if self.mode is not None:
            self.runner.cancel()
            self._timer.stop()
            self.mode = self._dynamics = None
            self.playing = False
            self.gaps = {}
            self._results.show_frame(None)
            self.changed.emit()

    def _receive(self, message: tuple[object, Frame]) -> None:
        self._dynamics, frame = message
        if self.mode == "cftp":
            self.gaps.setdefault(frame.start, []).append((frame.time, frame.gap))
        self._results.show_frame(frame)

    def _schedule(self) -> None:
        frame = self._results.frame
        self._timer.stop()
        if self.runner.failure:
            self.stop()
        self.playing = self.playing and self.can_advance
        if self.playing and frame is not None:
            at_restart = self.mode == "cftp" and frame.time in (0, frame.start)
            slowest_ms = _RESTART_MS if at_restart else _FRAME_MS
            self._timer.start(2 * slowest_ms // (self.speed + 1))
        self.changed.emit()

    def _stop_if_outdated(self) -> None:
        old, new = self._scene, self._results.scene
        if old is None or old is new:
            return
        has_moved_on = self.ends_with_the_view and self.mode == "cftp" and old.style != new.style
        self._scene = new
        if has_moved_on or (old.region, old.seed, old.method) != (new.region, new.seed, new.method):
            self.stop()
