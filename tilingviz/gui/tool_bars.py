"""The bar of commands above the canvas, and the strip of tools beside it."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from tilingviz.gui.tools.catalogue import TOOL_STRIP
from tilingviz.gui.widgets.theme import ACCENT, icon

_COMMANDS = [["open", "save", "export"], ["undo", "redo"], ["fit"]]
_NAMED_COMMANDS = ["sample", "watch", "gallery", "present"]


class _SharedButton(QToolButton):
    """It shows the latest used of several tools. A click takes that one, and offers the others."""

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__(autoRaise=True)
        self._offered = QMenu(self)
        self._offered.addActions(actions)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setDefaultAction(actions[0])
        for action in actions:
            action.toggled.connect(partial(self._follow, action))
        self.clicked.connect(lambda: self._offered.popup(self.mapToGlobal(self.rect().topRight())))

    def _follow(self, action: QAction, is_chosen: bool) -> None:
        if is_chosen and action is not self.defaultAction():
            self.removeAction(self.defaultAction())
            self.setDefaultAction(action)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        corner = self.rect().bottomRight() - QPoint(1, 1)
        with QPainter(self) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.palette().placeholderText())
            painter.drawPolygon([corner, corner - QPoint(6, 0), corner - QPoint(0, 6)])


class ToolBars:
    def __init__(self, window: QMainWindow, actions: Mapping[str, QAction]) -> None:
        self._actions = actions
        self._with_icons: list[str] = []
        self.commands, self.tools = (
            QToolBar(title, movable=False, iconSize=QSize(24, 24))
            for title in ("Commands", "Tools")
        )
        # The style's own mark of the chosen tool is lost on a dark window.
        self.tools.setStyleSheet(
            "QToolButton {padding: 2px; border: 1px solid transparent; border-radius: 4px}"
            "QToolButton:hover {border-color: grey}"
            f"QToolButton:checked {{background: #40{ACCENT[1:]}; border-color: {ACCENT}}}"
        )
        window.addToolBar(Qt.ToolBarArea.TopToolBarArea, self.commands)
        window.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tools)
        self._add_commands()
        self._add_tools()
        self.restyle()

    def restyle(self) -> None:
        for name in self._with_icons:
            self._actions[name].setIcon(icon(name))

    def _take(self, name: str) -> QAction:
        self._with_icons.append(name)
        return self._actions[name]

    def _add_named(self, name: str) -> None:
        self.commands.addAction(action := self._take(name))
        control = self.commands.widgetForAction(action)
        assert isinstance(control, QToolButton)
        control.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _add_commands(self) -> None:
        for group in _COMMANDS:
            self.commands.addActions(list(map(self._take, group)))
            self.commands.addSeparator()
        for name in _NAMED_COMMANDS:
            self._add_named(name)
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.commands.addWidget(space)
        self._add_named("search")

    def _add_tools(self) -> None:
        for group in TOOL_STRIP:
            if self.tools.actions():
                self.tools.addSeparator()
            for tools in group:
                actions = [self._take(tool.name) for tool in tools]
                if len(actions) == 1:
                    self.tools.addActions(actions)
                else:
                    control = _SharedButton(actions)
                    control.setIconSize(self.tools.iconSize())
                    self.tools.addWidget(control)
