"""Keeps a dragged defect and its count in step."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from tilingviz.gui.state.results import Results
from tilingviz.gui.state.timers import one_shot
from tilingviz.jobs.counting import UPCOMING_COUNT
from tilingviz.model.regions.region import Region

_PATIENCE_MS = 70
# A little over the hexagon of side 70. A larger count would never come in time.
_MOST_CELLS = 32_000


class Pacer(QObject):
    """Each step of a drag is counted first and shown after, so the number never lags or blinks.

    Steps that come in the meantime are skipped, but for the latest.
    """

    def __init__(self, results: Results, parent: QObject) -> None:
        super().__init__(parent)
        self._results = results
        self._counting: Callable[[], None] | None = None
        self._waiting: tuple[Region, Callable[[], None]] | None = None
        self._timer = one_shot(self, self._advance, _PATIENCE_MS)
        results.changed.connect(self._notice_count)

    @property
    def is_busy(self) -> bool:
        return self._counting is not None

    def propose(self, region: Region, show: Callable[[], None]) -> None:
        self._waiting = region, show
        if region.cell_count() > _MOST_CELLS:
            self.finish()
        elif self._counting is None:
            self._advance()

    def finish(self, keep: bool = True) -> None:
        """Shows the latest step at once, or drops it."""
        show = self._waiting[1] if self._waiting else self._counting
        self._counting = self._waiting = None
        self._timer.stop()
        if show and keep:
            show()
        self._results.count_ahead(None)

    def _notice_count(self) -> None:
        if self._counting and self._results.known.is_final(UPCOMING_COUNT):
            self._advance()

    def _advance(self) -> None:
        show, waiting = self._counting, self._waiting
        self._counting = self._waiting = None
        if not (show or waiting):  # the pointer rests, so the sample and the factors may start
            self.finish()
            return
        self._timer.start()
        if waiting:  # its count starts before the window is busy with showing the last one
            self._results.count_ahead(waiting[0])
        if show:
            show()
        self._counting = waiting[1] if waiting else None
        self._notice_count()
