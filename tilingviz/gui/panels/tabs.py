"""The tabs beside the canvas."""

from collections.abc import Iterable, Iterator
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from tilingviz.gui.commands import Command, Found
from tilingviz.gui.widgets.controls import Wheelless
from tilingviz.gui.widgets.fold import Fold
from tilingviz.gui.widgets.layouts import scroll_to, scrolled


class Page(QWidget):
    title = ""
    contents = ""  # in a few words, for its tip and for the search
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
            self.setTabToolTip(index, page.contents)
            page.wanted.connect(partial(self.setCurrentIndex, index))

    def everything(self) -> Iterator[Found]:
        """Each tab, and each fold in one."""
        for page in self.findChildren(Page):
            yield Found("Tab", Command("", page.title, page.wanted.emit, tip=page.contents))
            for fold in page.findChildren(Fold):
                reveal = partial(_reveal, page, fold)
                yield Found(f"{page.title} tab", Command("", fold.title, reveal, tip=fold.summary))


def _reveal(page: Page, fold: Fold) -> None:
    page.wanted.emit()
    fold.set_open(True)
    scroll_to(fold)
