"""Keeps a dragged defect and its count in step."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from tilingviz.gui.state.results import Results
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs.counting import UPCOMING_COUNT
from tilingviz.model.regions.region import Region

_PATIENCE_MS = 70
# A little over the hexagon of side 70. A larger count would never come in time.
_MOST_CELLS = 32_000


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
        results.changed.connect(self._notice_count)

    @property
    def is_busy(self) -> bool:
        return self._counting is not None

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
            self._results.count_ahead(following.region)
        if counted:
            counted.show()
        self._counting = following
        self._notice_count()  # its count may be known already
