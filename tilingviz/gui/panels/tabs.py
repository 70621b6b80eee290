"""The tabs beside the canvas."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from tilingviz.gui.widgets.controls import Wheelless, scrolled


class Page(QWidget):
    title = ""
    wanted = Signal()  # one of its commands asks for it to be in front


class _TabBar(Wheelless, QTabBar):
    pass


class Tabs(QTabWidget):
    def __init__(self, pages: Iterable[Page]) -> None:
        super().__init__()
        self.setTabBar(_TabBar(usesScrollButtons=False))
        self.setDocumentMode(True)
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for page in pages:
            index = self.addTab(scrolled(page), page.title)
            page.wanted.connect(partial(self.setCurrentIndex, index))
