"""Placement probabilities: the heat map's controls, and the plot along the axis."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from tilingviz.gui.editor import Editor
from tilingviz.gui.panels.view import restyle, set_view
from tilingviz.gui.plots import Curve, Plot
from tilingviz.gui.results import Results
from tilingviz.gui.widgets import Choice, column, label, row
from tilingviz.model.lattice import TRIANGLES
from tilingviz.model.style import PROBABILITY_MAPS, probability_maps_on


class ChancesPanel(QWidget):
    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self._editor, self._results = editor, results
        self._plotted: object = None
        self.heat_map = QCheckBox("Heat map of")
        self.heat_map.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heat_map.clicked.connect(
            lambda: set_view(editor, "probabilities", self.heat_map.isChecked())
        )
        self.kind = Choice(PROBABILITY_MAPS, self._choose)
        self._caption = label(quiet=True)
        self.plot = Plot("position on the axis", "probability", (0, 1))
        controls = row(self.heat_map, self.kind)
        controls.setStretch(1, 1)
        self.setLayout(layout := column(controls, self._caption))
        layout.addWidget(self.plot, 1)
        results.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._results.wish("plot", True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._results.wish("plot", False)

    def _choose(self, kind: str) -> None:
        views = self._editor.scene.style.views
        restyle(self._editor, heat=kind, views=(views - {"heights"}) | {"probabilities"})

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        results = self._results
        style, lattice, chances = (
            results.scene.style,
            results.scene.region.lattice,
            results.facts.chances,
        )
        self.heat_map.setChecked("probabilities" in style.views)
        self.kind.offer({name: PROBABILITY_MAPS[name] for name in probability_maps_on(lattice)})
        self.kind.select(style.heat)
        event = (
            "a lozenge crosses the axis"
            if lattice is TRIANGLES
            else "a square of the axis goes with the lower half"
        )
        self._caption.setText(
            "There is no tiling." if results.has_no_tiling else f"The probability that {event}:"
        )
        if (chances, results.axis) != self._plotted:
            self._plotted = chances, results.axis
            values = [] if chances is None else chances.along(results.axis).tolist()
            self.plot.set_curves(
                [Curve(range(len(values)), values, marked=len(values) < 80)] if values else []
            )
