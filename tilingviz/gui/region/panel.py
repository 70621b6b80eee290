"""The Region tab: the outline, the parameters, the defects, and the symmetry of edits."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.region.defects import DefectList
from tilingviz.gui.region.design import Design
from tilingviz.gui.region.outline import OutlineEditor
from tilingviz.gui.region.sliders import Sliders
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.tools.base import Workbench
from tilingviz.gui.widgets.controls import Choice, column, label, row
from tilingviz.model.regions import orbits


class RegionPanel(Page):
    """`family_controls` stand under the sliders."""

    title = "Region"
    marks_changed = Signal()

    def __init__(self, editor: Editor, bench: Workbench, family_controls: QWidget) -> None:
        super().__init__()
        self._editor, self._bench = editor, bench
        design = Design(editor)
        self.outline = OutlineEditor(design)
        self.sliders = Sliders(editor)
        self.defects = DefectList(design, bench)
        self.defects.chosen_changed.connect(self.marks_changed)
        self.symmetry = Choice({}, self._set_symmetry)
        self.symmetry_note = label("The outline lacks this symmetry.", quiet=True)
        repeat = row(label("Repeat each edit by", wrap=False), self.symmetry, stretch=self.symmetry)
        layout = column(self.outline, self.sliders, family_controls)
        layout.addSpacing(6)
        layout.addLayout(column(self.defects, repeat, self.symmetry_note))
        layout.addStretch(1)
        self.setLayout(layout)
        editor.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if self._editor.gesture_start is None:
            self._set_symmetry(self._bench.symmetry)

    def _set_symmetry(self, name: str) -> None:
        self._bench.symmetry = name
        shape, style = self._editor.region.shape, self._editor.scene.style
        degrees = style.turned_degrees(shape.lattice)
        names = [*orbits.offered(shape), name]
        self.symmetry.offer({each: orbits.title_of(each, degrees) for each in names})
        self.symmetry.select(name)
        self.symmetry_note.setVisible(name != "none" and len(orbits.group(shape, name)) == 1)
        self.marks_changed.emit()
