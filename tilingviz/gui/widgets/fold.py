"""A part of a panel that stays folded away until it is used."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from tilingviz.gui.widgets.controls import emboldened, flush_column, row


class Fold(QWidget):
    def __init__(self, title: str, body: QWidget) -> None:
        super().__init__()
        self.body = body
        self.heading = QToolButton(
            autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.heading.setText(title)
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heading.setIconSize(QSize(9, 9))
        self.heading.setFont(emboldened(self.heading.font()))
        self.heading.clicked.connect(lambda: self.set_open(body.isHidden()))
        self.setLayout(flush_column(row(self.heading, None), body, spacing=2))
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        self.body.setVisible(is_open)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
