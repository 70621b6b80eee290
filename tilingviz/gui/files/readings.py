"""Shows the readings of a typed text, to choose from."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QToolButton, QWidget

from tilingviz.figure.picture import Picture
from tilingviz.files.opened import Reading
from tilingviz.gui.sentences import capitalised
from tilingviz.gui.state.runner import Runner, shut_down
from tilingviz.gui.widgets.controls import label
from tilingviz.gui.widgets.images import small_image, square_icon
from tilingviz.gui.widgets.layouts import column, row
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.model.progress import Report
from tilingviz.model.words import counted

_SIDE, _LETTERS_A_LINE = 220, 30


def _title(reading: Reading) -> str:
    meaning = textwrap.fill(capitalised(reading.meaning), _LETTERS_A_LINE)
    return f"{meaning.replace('&', '&&')}\n{counted(reading.scene.region.cell_count(), 'cell')}"


class ReadingsDialog(QDialog):
    """The first reading is on the canvas already, so closing this keeps that one."""

    def __init__(
        self, parent: QWidget, readings: Sequence[Reading], choose: Callable[[Reading], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Which region is meant?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = [QToolButton() for _ in readings]
        for control, reading in zip(self.buttons, readings, strict=True):
            control.setText(_title(reading))
            control.setIconSize(QSize(_SIDE, _SIDE))
            control.setMinimumSize(_SIDE + 24, _SIDE + 80)
            control.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            control.clicked.connect(partial(choose, reading))
            control.clicked.connect(self.accept)
        self.setLayout(
            column(
                label("This can be read in more than one way. Click the one that you mean."),
                row(*self.buttons),
            )
        )
        self.finished.connect(lambda: shut_down(self))
        dark = is_dark()

        def work(report: Report) -> Iterator[tuple[int, QImage]]:
            for index, reading in enumerate(readings):
                scene = reading.scene
                if scene.region.cell_count():
                    picture = Picture(scene.region, scene.style, tiling=scene.tiling, dark=dark)
                    yield index, small_image(picture, 2 * _SIDE, True, report)

        self.pictures = Runner("readings", self)
        self.pictures.start(work, self._show_picture)

    def _show_picture(self, found: tuple[int, QImage]) -> None:
        index, image = found
        self.buttons[index].setIcon(square_icon(image, QSize(_SIDE // 2, _SIDE // 2)))
