"""A hole's level in the tiling on show, and holding it at a chosen one."""

from PySide6.QtCore import QSignalBlocker

from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import Choice, check_box, label, spin_box
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.jobs.statistics import LEVELS
from tilingviz.model.geometry.cells import Cell, cell_list
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.holes import holes_of

_MOST_OFFERED = 40


def holes_offered(region: Region) -> dict[Cell, str]:
    """A cell of each hole and fixed tile, with its title. A held one is known by its own cell."""
    held = region.refinement.height.at if region.refinement.height else None
    holes = holes_of(region.lattice, region.hole_cells) if region.hole_cells else ()
    parts = [("Hole", cell_list(hole.cells)) for hole in holes]
    parts += [("Fixed tile", list(tile)) for tile in sorted(region.fixed_tiles)]
    titles = {}
    for number, (noun, cells) in enumerate(parts):
        if held in cells or number < _MOST_OFFERED:
            cell = held if held in cells else min(cells)
            titles[cell] = f"{noun} at {cell}"
    return titles


class HeightControls(LazyPanel):
    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self._editor, self._results = editor, results
        self._offered: dict[Cell, str] = {}
        self._offered_for: Region | None = None
        self._chosen: Cell | None = None
        self.choice, self.note = Choice({}, self._choose), label(quiet=True)
        self.hold, self.level = check_box("Hold it at level"), spin_box(0, 0, 0)
        self.level.setAccessibleName("Level")
        self.hold.clicked.connect(self._apply)
        self.level.valueChanged.connect(self._step)
        self.setLayout(flush_column(self.choice, self.note, row(self.hold, self.level, None)))
        results.changed.connect(self.refresh)

    @property
    def cell(self) -> Cell | None:
        """A cell of the hole that is held, or else chosen, or else the first."""
        region = self._editor.region
        if self._offered_for is not region:
            self._offered, self._offered_for = holes_offered(region), region
        if region.refinement.height:
            self._chosen = region.refinement.height.at
        return self._chosen if self._chosen in self._offered else next(iter(self._offered), None)

    def _choose(self, name: str) -> None:
        chosen = next(cell for cell in self._offered if str(cell) == name)
        if self._editor.region.refinement.height and chosen != self.cell:
            self._editor.refine(Region.without_height, "Free the height")
        self._chosen = chosen
        self.refresh()

    def _step(self) -> None:
        self.hold.setChecked(True)
        self._apply()

    def _apply(self) -> None:
        cell, level = self.cell, self.level.value()
        if self.hold.isChecked() and cell is not None:
            self._editor.refine(lambda region: region.with_height(cell, level), "Hold the height")
        else:
            self._editor.refine(Region.without_height, "Free the height")
        self.refresh()

    def fill(self) -> None:
        cell, held = self.cell, self._editor.region.refinement.height
        self.choice.offer({str(each): title for each, title in self._offered.items()})
        self.choice.select(str(cell))
        self.choice.setVisible(cell is not None)
        levels, tiling = self._results.answer(LEVELS), self._results.tiling
        shown = levels.level_of(tiling) if levels and tiling else None
        text = "" if cell else "Only a hole or a fixed tile has a height."
        if levels:
            text = f"Its levels go from 0 to {levels.top}."
            if shown is not None:
                text += f" In this tiling it is at {shown}."
        self.note.setText(text)
        self.hold.setChecked(held is not None)
        self.hold.setEnabled(bool(held or levels))
        self.level.setEnabled(bool(held or levels))
        with QSignalBlocker(self.level):
            self.level.setMaximum(max(levels.top if levels else 0, held.level if held else 0))
            level = held.level if held else shown
            if level is not None and level != self.level.value():
                self.level.setValue(level)
