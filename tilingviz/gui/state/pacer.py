"""Counts ahead of the pointer, so that the number is there when the edit is."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from tilingviz.gui.state.results import Results
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs.counting import COUNT, UPCOMING_COUNT
from tilingviz.model.regions.region import Region

_PATIENCE_MS, _REST_MS = 70, 25
# A little over the hexagon of side 70. A larger count would never come in time.
_MOST_CELLS = 32_000
# About side 110, whose count takes as long as a hand takes to aim.
_MOST_CELLS_EXPECTED = 75_000


class _Step(NamedTuple):
    region: Region
    show: Callable[[], None]


class Pacer(QObject):
    """Each step of a drag is counted first and shown after, so the number never lags or blinks.

    A step is first `_waiting`, where a later one may replace it, and then `_counting`. It is shown
    when its count arrives, or when the timer runs out.
    """

    def __init__(self, results: Results, parent: QObject) -> None:
        super().__init__(parent)
        self._results = results
        self._counting: _Step | None = None
        self._waiting: _Step | None = None
        self._timer = one_shot(self, self._advance, _PATIENCE_MS)
        self._expected: Callable[[], Region | None] = lambda: None
        self._rest = one_shot(self, self._count_expected, _REST_MS)
        results.changed.connect(self._notice_count)

    @property
    def is_busy(self) -> bool:
        return self._counting is not None

    def expect(self, after_a_click: Callable[[], Region | None]) -> None:
        """Once the pointer rests, count the region that a click there would make."""
        self._expected = after_a_click
        self._rest.start()

    def _count_expected(self) -> None:
        results, region = self._results, self._results.scene.region
        is_quick = region.cell_count() <= _MOST_CELLS_EXPECTED and not region.refinement
        if not is_quick or results.known.is_dragging:
            return
        if results.runners[COUNT].busy:  # the count on show comes first
            self._rest.start()
            return
        expected = self._expected()
        # If the colours do not balance, the count is 0 and comes at once anyway.
        if expected is not None and not expected.imbalance():
            results.count_ahead(expected)

    def propose(self, region: Region, show: Callable[[], None]) -> None:
        self._waiting = _Step(region, show)
        if region.cell_count() > _MOST_CELLS:
            self.finish()
        elif self._counting is None:
            self._advance()

    def finish(self, keep: bool = True) -> None:
        """Shows the latest step at once, or drops it."""
        latest = self._waiting or self._counting
        self._counting = self._waiting = None
        self._timer.stop()
        if latest and keep:
            latest.show()
        if self._results.known.is_dragging:
            self._results.count_ahead(None)

    def _notice_count(self) -> None:
        if self._counting and self._results.known.is_final(UPCOMING_COUNT):
            self._advance()

    def _advance(self) -> None:
        """Shows the step that was being counted, and starts to count the one that waits."""
        counted, following = self._counting, self._waiting
        if not (counted or following):  # the pointer rests, so the sample and the factors may start
            self.finish()
            return
        # Both calls below signal new results, which must not lead back here before they are done.
        self._counting = self._waiting = None
        self._timer.start()
        if following:  # first, so that it is counted while the window is busy with showing
            self._results.count_ahead(following.region, is_dragging=True)
        if counted:
            counted.show()
        self._counting = following
        self._notice_count()  # its count may be known already
