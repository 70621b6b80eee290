"""The palette, the width of lines and the look of holes."""

from functools import partial

from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog

from tilingviz.document.style import HOLE_STYLES, PALETTES
from tilingviz.figure.palette import palette_of
from tilingviz.gui.panels.restyling import line_width_box, restyle
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import Choice, check_box, set_quietly, small_button
from tilingviz.gui.widgets.layouts import flush, form_of, row
from tilingviz.gui.widgets.lazy import LazyPanel


class ColourControls(LazyPanel):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.palette_choice = Choice(PALETTES, lambda name: restyle(editor, palette=name))
        self.swatches = [
            small_button("", partial(self._pick_colour, n), "Choose this colour") for n in range(4)
        ]
        self.four = check_box("Four colours", lambda on: restyle(editor, four_colours=on))
        self.four.setToolTip("Tell north from south dominoes, and east from west")
        self.line_width = line_width_box()
        self.line_width.valueChanged.connect(lambda width: restyle(editor, True, line_width=width))
        self.holes = Choice(HOLE_STYLES, lambda name: restyle(editor, holes=name))
        form = form_of(
            ("Palette", self.palette_choice),
            ("Tiles", row(*self.swatches, None, self.four)),
            ("Lines", self.line_width),
            ("Holes", self.holes),
        )
        self.setLayout(flush(form))
        editor.changed.connect(self.refresh)

    def _pick_colour(self, number: int) -> None:
        colours = list(palette_of(self._editor.scene.style, False).tiles)
        picked = QColorDialog.getColor(QColor(colours[number]), self, "Tile colour")
        if picked.isValid():
            colours[number] = picked.name()
            restyle(self._editor, palette="custom", colours=tuple(colours))

    def fill(self) -> None:
        style, lattice = self._editor.scene.style, self._editor.region.lattice
        self.palette_choice.select(style.palette)
        self.holes.select(style.holes)
        set_quietly(self.line_width, style.line_width)
        for swatch, colour in zip(self.swatches, palette_of(style, False).tiles, strict=True):
            patch = QPixmap(16, 16)
            patch.fill(QColor(colour))
            swatch.setIcon(QIcon(patch))
        self.four.setChecked(style.four_colours)
        for control in (self.four, self.swatches[3]):
            control.setVisible(not lattice.stacks_cubes)
