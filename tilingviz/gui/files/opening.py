"""Reads a file, a region's name or pasted text, to take the place of the document."""

import os
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from tilingviz.files.graph_lists import GRAPH_ENDINGS, may_be_a_graph
from tilingviz.files.number_lists import is_worth_a_guess
from tilingviz.files.opened import Opened
from tilingviz.files.sources import NumbersError, open_pasted, open_source
from tilingviz.files.text import decode, read_bytes, unix_lines
from tilingviz.gui.canvas.notice import Notice
from tilingviz.gui.files.documents import DocumentFiles
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.dialogs import complain
from tilingviz.jobs import tasks
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.errors import InputError

# Anything shorter is read in less time than a process takes to start.
_QUICK_BYTES = 100_000


def _may_need_a_drawing(source: str, is_text: bool) -> bool:
    """A graph without positions does, which can take seconds however short its text is."""
    with suppress(InputError):
        if is_text or os.path.isfile(source):
            text = source if is_text else decode(read_bytes(Path(source)))[0]
            return source.lower().endswith(GRAPH_ENDINGS) or may_be_a_graph(unix_lines(text))
    return False


class Opener(QObject):
    numbers_opened = Signal(str)  # a text that is no region, but a list to guess from

    def __init__(self, window: QWidget, files: DocumentFiles, notice: Notice) -> None:
        super().__init__(window)
        self._window, self.files, self._notice = window, files, notice
        self.runner = Runner("read", self, ComputeProcess())
        self.runner.failed.connect(self._refuse)

    def choose_and_open(self) -> None:
        kinds = (
            "Regions (*.tiling *.vax *.json *.txt *.csv *.md *.py *.wl *.edges *.g6);;All files (*)"
        )
        folder = str(self.files.suggestion("").parent)
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", folder, kinds)
        if name:
            self.open(name)

    def open(self, source: str, is_text: bool = False, as_copy: bool = False) -> None:
        """The present document goes only if the source can be read."""

        def receive(opened: Opened) -> None:
            if self.files.may_discard():
                self.files.adopt(opened, None if is_text else source, as_copy)
                if is_text and len(opened.readings) == 1 and is_worth_a_guess(source):
                    guess = partial(self.numbers_opened.emit, source)
                    self._notice.say(self._notice.label.text(), "Guess from these numbers", guess)

        size = len(source) if is_text or not os.path.isfile(source) else os.path.getsize(source)
        self.runner.cancel()
        if size > _QUICK_BYTES or _may_need_a_drawing(source, is_text):
            self.runner.call(tasks.opened, source, is_text, receive=receive)
            return
        try:
            opened = open_pasted(source) if is_text else open_source(source)
        except InputError as error:
            if isinstance(error, NumbersError) and is_worth_a_guess(error.text):
                self.numbers_opened.emit(error.text)
            else:
                self._refuse(str(error))
        else:
            receive(opened)

    def open_data(self, data: QMimeData) -> bool:
        """Open what was pasted or dropped, if it is a file or text."""
        names = [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
        if names:
            self.open(names[0])
        elif data.hasText():
            self.open(data.text(), is_text=True)
        return bool(names) or data.hasText()

    def _refuse(self, reason: str) -> None:
        complain(self._window, f"Cannot open {reason}")
