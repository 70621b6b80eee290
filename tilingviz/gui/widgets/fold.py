"""A part of a panel that stays folded away until it is used."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from tilingviz.gui.widgets.controls import emboldened, grey_out
from tilingviz.gui.widgets.displays import remark
from tilingviz.gui.widgets.layouts import flush_column, row, scroll_to, widget_with


class Fold(QWidget):
    """The `summary` stands beside the title, and says what is inside."""

    def __init__(self, title: str, body: QWidget, summary: str = "") -> None:
        super().__init__()
        self.title, self.body, self.summary = title, body, summary
        self.heading = QToolButton(
            autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.heading.setText(title)
        self.heading.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.heading.setIconSize(QSize(9, 9))
        self.heading.setFont(emboldened(self.heading.font()))
        beside = self._beside = remark(summary)
        self._inside = widget_with(inside := flush_column(body))
        self.heading.clicked.connect(self._toggle)
        inside.setContentsMargins(6, 0, 0, 4)
        self.setLayout(
            flush_column(row(self.heading, beside, stretch=beside), self._inside, spacing=2)
        )
        self.set_open(False)

    def _toggle(self) -> None:
        self.set_open(self._inside.isHidden())
        scroll_to(self)

    def grey_out(self, reason: str) -> None:
        """With a reason it is closed, and gives that in place of its summary."""
        if reason:
            self.set_open(False)
        self._beside.set_text(reason or self.summary)
        grey_out(self.heading, reason)

    def set_open(self, is_open: bool) -> None:
        self._inside.setVisible(is_open)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
