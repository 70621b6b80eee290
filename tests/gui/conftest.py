import threading

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox
from user import User

from tilingviz.files.sources import open_source
from tilingviz.gui.files import documents
from tilingviz.gui.window import Window


@pytest.fixture
def launch(qtbot, tmp_path, monkeypatch):
    """Opens windows with settings of their own, and checks that closing leaves nothing running."""
    import multiprocessing

    windows = []

    def open_window(source="propp1:2"):
        window = Window(open_source(source).document, tmp_path / "home")
        windows.append(window)
        if not window.settings.contains("geometry"):
            window.resize(1280, 720)
        with qtbot.waitActive(window):
            window.show()
        window.results.start()
        return User(window, qtbot)

    monkeypatch.setattr(documents, "ask_to_save", lambda *_: QMessageBox.StandardButton.Discard)
    yield open_window
    monkeypatch.setattr(documents, "ask_to_save", lambda *_: QMessageBox.StandardButton.Discard)
    for window in windows:
        if window.lecture.presenter:
            window.lecture.presenter.close()
        window.close()
        window.deleteLater()
    QApplication.clipboard().clear()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("tilingviz")]
    assert not multiprocessing.active_children()


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    """Answers the next file dialogs with a name."""

    def answer(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        return tmp_path / name

    return answer
