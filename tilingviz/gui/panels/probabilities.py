"""The choice of tiles for the view of probabilities, and the plot along the axis."""

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from tilingviz.document.style import PROBABILITY_MAPS, probability_maps_on
from tilingviz.figure.omissions import why_refused
from tilingviz.gui.panels.restyling import FILLS, restyle
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import Choice, label
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.plots import Curve, Plot
from tilingviz.jobs.job import Wish
from tilingviz.jobs.picture import PROBABILITIES
from tilingviz.model.geometry.row_lattice import why_not_rows


class ProbabilitiesPanel(QWidget):
    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self._editor, self._results = editor, results
        self._plotted: object = None
        self.kind = Choice(PROBABILITY_MAPS, self._choose)
        self._caption = label(quiet=True)
        self.plot = Plot("position on the axis", "probability", (0, 1))
        self.plot.setMinimumHeight(170)
        controls = row(label("Colour by", wrap=False), self.kind, stretch=self.kind)
        self.setLayout(flush_column(controls, self._caption, self.plot))
        results.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._results.wish(Wish.AXIS_PLOT, True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._results.wish(Wish.AXIS_PLOT, False)

    def _choose(self, kind: str) -> None:
        views = self._editor.scene.style.views
        restyle(self._editor, heat=kind, views=(views - FILLS) | {"probabilities"})

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        results = self._results
        lattice, probabilities = results.scene.region.lattice, results.answer(PROBABILITIES)
        self.kind.offer({name: PROBABILITY_MAPS[name] for name in probability_maps_on(lattice)[1:]})
        self.kind.select(results.scene.style.probability_map(lattice))
        self.plot.setVisible(lattice.has_rows)
        if reason := why_not_rows(lattice, "the plot along an axis"):
            self._caption.setText(sentence(reason))
            return
        event = f"a {lattice.tile_name} crosses the axis"
        if results.axis.halves_cells:
            event = "a square of the axis goes with the lower half"
        caption = f"The probability that {event}:"
        if results.has_no_tiling:
            caption = "There is no tiling."
        elif reason := why_refused(results.scene.region, "probabilities"):
            caption = f"There are none, as {reason}."
        self._caption.setText(caption)
        if (probabilities, results.axis) != self._plotted:
            self._plotted = probabilities, results.axis
            values = [] if probabilities is None else probabilities.along(results.axis).tolist()
            self.plot.set_curves(
                [Curve(range(len(values)), values, marked=len(values) < 80)] if values else []
            )
