"""The controls for q, for weights on single tiles, and for a periodic pattern."""

import math
from collections.abc import Callable
from fractions import Fraction

from PySide6.QtWidgets import QLineEdit

from tilingviz.gui.state.editor import Editor
from tilingviz.gui.tools.base import Workbench
from tilingviz.gui.widgets.controls import button, grey_out, set_quietly, slider
from tilingviz.gui.widgets.layouts import flush, form_of, row
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.refinement import checked_weight, two_periodic
from tilingviz.model.regions.region import Region

# The slider's values above 1 are (k + 1)/k: short fractions, close together near 1.
_K = (1000, 500, 300, 200, 150, 100, 80, 60, 50, 40, 30, 25, 20, 16, 13, 11, 9, 7, 5, 4, 3, 2, 1)
_ABOVE_ONE = [Fraction(k + 1, k) for k in _K]
SLIDER_VALUES = [*(1 / q for q in reversed(_ABOVE_ONE)), Fraction(1), *_ABOVE_ONE]


def _has_two_periodic_tiles(lattice: Lattice) -> bool:
    pattern = two_periodic(Fraction(1, 2)).pattern
    return all(second in lattice.neighbours(first) for (first, second), _ in pattern)


def _box(name: str, take: Callable[[str], object]) -> QLineEdit:
    box = QLineEdit(maxLength=70)
    box.setAccessibleName(name)
    box.setFixedWidth(76)
    box.editingFinished.connect(lambda: box.isModified() and take(box.text()))
    return box


class WeightControls(LazyPanel):
    def __init__(
        self, editor: Editor, bench: Workbench, choose_tool: Callable[[str], object]
    ) -> None:
        super().__init__()
        self._editor, self._bench = editor, bench
        self.slider = slider(0, len(SLIDER_VALUES) - 1, page_step=3, name="q")
        self.slider.valueChanged.connect(lambda index: self._set_q(SLIDER_VALUES[index], True))
        self.slider.sliderReleased.connect(editor.end_run)
        self.q = _box("q", self._set_q)
        self.weight = _box("Weight of a tile", self._take_weight)
        self.tool = button("Click tiles", lambda: choose_tool("weight"), "The Weight tool (Q)")
        self.repeat = button(
            "Repeat", self._repeat, "Turn the weighted tiles into a pattern with this period"
        )
        self.period = QLineEdit("2, 2", maxLength=12)
        self.period.setAccessibleName("Period")
        self.period.setFixedWidth(76)
        self._period_shown: tuple[int, int] | None = None
        self.two_periodic = button(
            "Two-periodic", self._set_two_periodic, "Give every other 2 × 2 block the tile weight"
        )
        form = form_of(
            ("q", row(self.q, self.slider)),
            ("Tile", row(self.weight, self.tool, None)),
            ("Period", row(self.period, self.repeat, self.two_periodic, None)),
        )
        self.setLayout(flush(form))
        editor.changed.connect(self.refresh)

    def _set_q(self, q: object, merge: bool = False) -> None:
        self._editor.refine(lambda region: region.with_weights(q=q), "Set q", merge)
        self.refresh()

    def _take_weight(self, text: str) -> None:
        with self._editor.attempt():
            self._bench.weight = checked_weight(text)
        self.refresh()

    def _repeat(self) -> None:
        parts = self.period.text().replace("×", " ").replace(",", " ").split()
        period = [int(part) if part.isascii() and part.isdecimal() else 0 for part in parts]

        def repeated(region: Region) -> Region:
            return region.with_weights(
                tiles=(), period=period, pattern=region.refinement.weights.tiles
            )

        self._editor.refine(repeated, "Repeat weights")

    def _set_two_periodic(self) -> None:
        pattern = two_periodic(self._bench.weight).pattern
        self._editor.refine(lambda r: r.with_weights(period=(2, 2), pattern=pattern), "Set pattern")

    def fill(self) -> None:
        region = self._editor.region
        weights = region.refinement.weights
        self.q.setText(str(weights.q))
        self.weight.setText(str(self._bench.weight))
        # Only when it changes, so that a period that is being typed stays.
        if weights.pattern and weights.period != self._period_shown:
            self._period_shown = weights.period
            self.period.setText("{}, {}".format(*weights.period))
        distances = [abs(math.log(weights.q / value)) for value in SLIDER_VALUES]
        set_quietly(self.slider, distances.index(min(distances)))
        reason = why_not_rows(region.lattice)
        for control in (self.q, self.slider, self.period):
            grey_out(control, reason)
        grey_out(self.repeat, reason or ("" if weights.tiles else "no tile has a weight"))
        self.two_periodic.setVisible(not reason and _has_two_periodic_tiles(region.lattice))
