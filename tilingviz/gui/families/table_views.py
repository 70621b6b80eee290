"""How a table's rows are shown: as a list, as a grid of two parameters, and as a plot."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, groupby

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QTreeWidget, QTreeWidgetItem

from tilingviz.arithmetic.formatting import digits, factors_text
from tilingviz.arithmetic.polynomial import Values
from tilingviz.families.table import Row
from tilingviz.gui.widgets.controls import plain_rows, plain_tip
from tilingviz.gui.widgets.plots import Curve
from tilingviz.gui.widgets.theme import ACCENT
from tilingviz.model.regions.refinement import Refinement

_LONGEST_CELL, _PADDING = 48, 22
# A longer count would push the other columns out of a dock.
_MOST_DIGITS = 15
_CURVE_COLOURS = (ACCENT, "#e9a23b", "#d6204f", "#23998a", "#8a5fc9", "#5f6c7b")


_UNDEFINED = "—"


def _count(row: Row) -> str:
    numeral = row.numeral
    return numeral.grouped if len(numeral.digits) <= _MOST_DIGITS else numeral.rounded


def _largest_prime(row: Row) -> str:
    if row.has_leftover:
        return "in the leftover"
    return digits(row.largest_prime) if row.largest_prime else _UNDEFINED


def _factorisation(row: Row) -> str:
    if row.factors is None:
        return _UNDEFINED
    return row.factored.text() if row.parts else factors_text(row.factors)


def _between_rows(order: int, row: Row) -> str:
    if order >= len(row.ratios):
        return _UNDEFINED
    text = row.ratios[order].text()
    return f"{text}  ({row.ratio_note})" if row.ratio_note else text


Columns = dict[str, Callable[[Row], str]]


def columns_for(refinement: Refinement, is_weighted: bool, is_ratio: bool) -> Columns:
    """Each heading, with the text under it. A sum of weights has nothing to be compared with."""
    counted = "Total weight" if is_weighted else "Tilings"
    columns: Columns = {
        "Ratio" if is_ratio else counted: _count,
        "Factorisation": _factorisation,
        "First ratio": partial(_between_rows, 0),
        "Second ratio": partial(_between_rows, 1),
        "Largest prime": _largest_prime,
    }
    if not (is_weighted or is_ratio):
        columns[ratio_title(refinement)] = lambda row: row.ratio or _UNDEFINED
    return columns


def ratio_title(refinement: Refinement) -> str:
    return "Ratio to all tilings" if refinement.without_free() else "Ratio to plain"


def _shortened(text: str) -> str:
    cut = text.rfind(" ", 0, _LONGEST_CELL)
    return text if len(text) <= _LONGEST_CELL or cut < 0 else text[:cut] + " …"


class CountTable(QTreeWidget):
    """With two parameters it is a grid, each of whose cells shows the first column."""

    opened = Signal(object)  # the values of a member

    def __init__(self) -> None:
        super().__init__()
        plain_rows(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(110)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self._columns: Columns = {}
        self._ranges: dict[str, range] = {}
        self.itemActivated.connect(self._open)

    def begin(self, ranges: dict[str, range], columns: Columns) -> None:
        self.clear()
        self._ranges, self._columns = ranges, columns
        first, *others = ranges
        headings = [f"{name} = {x}" for name in others for x in ranges[name]] or list(columns)
        self.setColumnCount(len(headings) + 1)
        self.setHeaderLabels([first, *headings])
        self.header().resizeSections(self.header().ResizeMode.ResizeToContents)
        self.setSelectionBehavior(
            self.SelectionBehavior.SelectItems if others else self.SelectionBehavior.SelectRows
        )

    def add(self, row: Row) -> None:
        first, *second = row.values.values()
        item = self.topLevelItem(self.topLevelItemCount() - 1)
        if item is None or item.text(0) != str(first):
            item = QTreeWidgetItem(self, [str(first)])
        cells = dict(enumerate(self._columns, 1))
        if second:
            _, across = self._ranges.values()
            cells = {across.index(second[0]) + 1: cells[1]}
        self._widen(0, item.text(0))
        for place, quantity in cells.items():
            text = self._columns[quantity](row)
            item.setText(place, _shortened(text))
            item.setToolTip(
                place, plain_tip(row.numeral.grouped if self._columns[quantity] is _count else text)
            )
            self._widen(place, item.text(place))

    def _widen(self, place: int, text: str) -> None:
        """Qt's own fitting measures the whole column again, for each row that arrives."""
        width = self.fontMetrics().horizontalAdvance(text) + _PADDING
        if width > self.columnWidth(place):
            self.setColumnWidth(place, width)

    def mark(self, values: Values) -> None:
        """Highlight the member that is on the canvas, if it is in the table."""
        first, *others = self._ranges
        places = [
            self._ranges[x].index(values[x]) + 1 for x in others if values[x] in self._ranges[x]
        ]
        self.clearSelection()
        if len(places) == len(others):
            for item in self.findItems(str(values[first]), Qt.MatchFlag.MatchExactly):
                index = self.indexFromItem(item, places[0] if places else 0)
                flags = QItemSelectionModel.SelectionFlag
                self.selectionModel().select(
                    index, flags.Select if others else flags.Select | flags.Rows
                )

    def _open(self, item: QTreeWidgetItem, place: int) -> None:
        first, *others = self._ranges
        across = {name: self._ranges[name][max(place - 1, 0)] for name in others}
        self.opened.emit({first: int(item.text(0)), **across})


def _abscissa(row: Row, logarithmic: bool) -> float:
    *_, x = row.values.values()
    if not logarithmic:
        return x
    return math.log10(x) if x > 0 else math.nan


def _ordinate(row: Row, what: str, logarithmic: bool) -> float:
    """The count or its ratio to the plain count, or NaN if that cannot be plotted."""
    log10 = row.log10
    if what == "ratio":
        if not row.plain:
            return math.nan
        log10 -= math.log10(row.plain)
    if logarithmic:
        return log10
    if not row.count:
        return 0.0
    return 10**log10 if log10 < 300 else math.nan


def curves(rows: Sequence[Row], what: str, log_x: bool, log_y: bool) -> list[Curve]:
    """A curve against the last parameter, for each value of an earlier one."""
    found = []
    groups = groupby(rows, lambda row: [*row.values.values()][:-1])
    for (_, group), colour in zip(groups, cycle(_CURVE_COLOURS)):
        points = [(_abscissa(row, log_x), _ordinate(row, what, log_y)) for row in group]
        points = [(x, y) for x, y in points if not math.isnan(x + y)]
        if points:
            found.append(Curve([x for x, _ in points], [y for _, y in points], colour, marked=True))
    return found
