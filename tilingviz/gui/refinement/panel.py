"""Symmetry, weights, height, free cells and polynomials, each folded away until it is used."""

from PySide6.QtWidgets import QWidget

from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.refinement.free import FreeControls
from tilingviz.gui.refinement.height import HeightControls
from tilingviz.gui.refinement.polynomial import PolynomialView
from tilingviz.gui.refinement.symmetry import SymmetryControls
from tilingviz.gui.refinement.weights import WeightControls
from tilingviz.gui.widgets.fold import Fold
from tilingviz.gui.widgets.layouts import flush_column
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.tilings.statistics import Statistic

# The fold that has each part of a refinement.
_FOLDS = {name: name for name in ("symmetry", "weights", "height", "free")} | {"up_to": "symmetry"}


class RefinementPanel(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        editor = self._editor = canvas.editor
        results = self._results = canvas.results
        self.symmetry = SymmetryControls(editor)
        self.weights = WeightControls(editor, canvas.bench, canvas.choose_tool)
        self.heights, self.polynomial = HeightControls(editor, results), PolynomialView(results)
        self.free = FreeControls(editor, canvas.choose_tool)
        self.folds = {
            "symmetry": Fold("Symmetry", self.symmetry, "symmetric tilings, or up to symmetry"),
            "weights": Fold("Weights", self.weights, "by volume, or on single tiles"),
            "height": Fold("A hole's height", self.heights, "hold it at one level"),
            "free": Fold("Free boundary", self.free, "let tiles stick out"),
            "polynomial": Fold("Polynomial", self.polynomial, "the tilings of each volume"),
        }
        self.setLayout(flush_column(*self.folds.values()))
        self.heights.watched.connect(self._watch)
        self.polynomial.watched.connect(self._watch)
        self._in_use: set[str] = set()
        editor.changed.connect(self._grey_what_needs_rows)
        editor.changed.connect(self._open_what_is_used)
        self._grey_what_needs_rows()
        self._open_what_is_used()

    def _grey_what_needs_rows(self) -> None:
        reason = why_not_rows(self._editor.region.lattice)
        for name in self.folds.keys() - {"weights"}:
            self.folds[name].grey_out(reason)

    def _open_what_is_used(self) -> None:
        in_use = {
            fold for part, fold in _FOLDS.items() if getattr(self._editor.region.refinement, part)
        }
        for name in in_use - self._in_use:
            self.folds[name].set_open(True)
        self._in_use = in_use

    def _watch(self) -> None:
        """Nothing is computed for a part that is not on show."""
        kind = self.polynomial.kind.name if self.polynomial.isVisible() else ""
        cell = self.heights.cell if self.heights.isVisible() or kind == "height" else None
        statistic = None
        if kind == "height":
            statistic = Statistic(kind, cell) if cell else None
        elif kind:
            statistic = Statistic(kind)
        self._results.watch(statistic, cell if self.heights.isVisible() else None)
