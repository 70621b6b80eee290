import json
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QFileOpenEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QMessageBox, QTreeWidget
from user import CTRL, LEFT, NONE, SHIFT

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.files.sources import open_source
from tilingviz.gui import application
from tilingviz.gui.application import FileOpenings
from tilingviz.gui.commands import Menu
from tilingviz.gui.files import documents
from tilingviz.gui.files.readings import ReadingsDialog

Answer = QMessageBox.StandardButton


def test_save_and_open_keep_the_tiling_on_show(user, save_to, monkeypatch):
    user.click((0, 0))
    user.click((5, 4))
    user.settle()
    user.window.playback.begin("top")
    user.wait(lambda: user.results.frame)
    region, top = user.region, user.results.tiling
    assert user.window.isWindowModified()
    path = save_to("a [*] & b").with_suffix(".tiling")
    user.key("S", CTRL)
    assert not user.window.isWindowModified()
    assert open_source(path).document.scene.tiling == top
    user.key("N", CTRL)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    user.key("O", CTRL)
    assert (user.region, user.results.tiling, user.results.sampled.route) == (
        region,
        top,
        "A stored tiling",
    )
    menu = user.window.menus.menus[Menu.FILE]
    menu.aboutToShow.emit()
    (recent,) = (sub for sub in menu.findChildren(QMenu) if "recent" in sub.title())
    assert [action.text() for action in recent.actions()] == [str(path).replace("&", "&&")]


def test_unsaved_work_is_not_discarded_unasked(user, save_to, monkeypatch):
    user.click((0, 0))
    edited = user.region
    monkeypatch.setattr(documents, "ask_to_save", lambda *_: Answer.Cancel)
    user.key("N", CTRL)
    assert (user.window.close(), user.region) == (False, edited)
    monkeypatch.setattr(documents, "ask_to_save", lambda *_: Answer.Save)
    save_to("no such folder/a.tiling")
    assert not user.window.close()
    assert "folder does not exist" in user.complaint()
    path = save_to("a.tiling")
    assert user.window.close()
    assert tv.load(path) == edited


@pytest.mark.parametrize("padding", [0, 200_000], ids=["small", "read in a process"])
def test_a_bad_file_is_refused_and_a_misspelt_key_is_reported(user, tmp_path, padding):
    path, before = tmp_path / "<b>bad.tiling", user.region
    path.write_text('{"format": "tilingviz", "version": 7}' + " " * padding)
    user.window.opener.open(str(path))
    assert "newer" in user.complaint()
    assert user.region == before
    document = {
        "format": "tilingviz",
        "version": 1,
        "region": {"kind": "aztec", "size": [2, 2]},
        "hole": [],
    }
    path.write_text(json.dumps(document) + " " * padding)
    user.window.opener.open(str(path))
    assert 'did you mean "holes"' in user.complaint()
    assert user.count() == 8


def test_a_pasted_board_opens_and_can_be_swapped(user):
    QApplication.clipboard().setText("#..#\n#..#\n")
    user.key("V", CTRL)
    assert (user.count(), "'#' as a cell" in user.notice) == (1, True)
    dialog = user.window.findChild(ReadingsDialog)
    user.wait(lambda: not dialog.pictures.busy)
    assert not any(control.icon().isNull() for control in dialog.buttons)
    user.press(dialog.buttons[1])
    assert (user.count(), user.window.files.modified) == (2, False)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # older Qt has only this constructor
def test_a_dropped_import_gets_handles_and_is_never_saved_over(user, tmp_path, save_to):
    (path := tmp_path / "a.vax").write_text("AVA\nVAV\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            user.window, kind(QPoint(300, 300), Qt.DropAction.CopyAction, data, LEFT, NONE)
        )
    assert (user.region, len(user.canvas.handle_pixels())) == (tv.hexagon(1, 1, 1), 6)
    saved = save_to("a.tiling")
    user.key("S", CTRL)
    assert (path.read_text(), tv.load(saved)) == ("AVA\nVAV\n", user.region)


def test_layout_and_theme_are_remembered(launch):
    first = launch()
    first.window.resize(790, 600)
    first.window.tabs.setCurrentIndex(1)
    first.key("D", CTRL)
    first.window.close()
    second = launch().window
    assert (
        second.height(),
        second.tabs.currentIndex(),
        second.menus.actions["dark"].isChecked(),
    ) == (600, 1, True)


CRASHING = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from tilingviz.files.sources import open_source
from tilingviz.gui.window import Window
from tilingviz.model.regions.edits import Edit
application = QApplication([])
window = Window(open_source("chessboard:150").document, Path(sys.argv[1]))
window.editor.apply(Edit(window.editor.region.with_holes((4, 4), (9, 4))), "")
window.results.start()
application.exec()
"""


def test_a_killed_window_leaves_no_worker_and_its_work_is_offered_next_time(
    launch, qtbot, tmp_path, monkeypatch
):
    folder, answers = tmp_path / "home", [Answer.Yes, Answer.Cancel]
    monkeypatch.setattr(documents, "ask_to_recover", lambda *_: answers.pop())
    with subprocess.Popen([sys.executable, "-c", CRASHING, folder]) as doomed:
        try:
            user = launch()
            user.wait(lambda: list(folder.glob("recovery/*.tiling")))
            user.window.files.offer_recovery()
            assert len(answers) == 2  # its window is still alive
            workers = psutil.Process(doomed.pid).children(recursive=True)
        finally:
            doomed.kill()

    def is_alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert len(workers) >= 2
    user.wait(lambda: not any(map(is_alive, workers)))
    user.window.files.offer_recovery()
    assert user.region == tv.load("propp1:2")
    user.window.files.offer_recovery()
    assert user.region == tv.load("chessboard:150").with_holes((4, 4), (9, 4))
    assert user.window.isWindowModified()
    user.window.close()
    assert not list(folder.glob("recovery/*"))


def test_the_export_dialog_and_export_again(user, save_to):
    user.settle()
    user.key("E", CTRL)
    dialog, exporting = user.window.exporting.dialog, user.window.exporting
    user.wait(lambda: dialog.preview.image)
    plain = dialog.preview.image
    QTest.keyClicks(dialog.caption, "a < b")
    user.choose(dialog.palette_choice, "greyscale")
    user.wait(
        lambda: (
            dialog.preview.image.height() > plain.height()
            and dialog.preview.image.pixelColor(500, 200).saturation() == 0
        )
    )
    dialog.pixels.setValue(500)
    path = save_to("figure.png")
    user.press(dialog.go)
    user.wait(lambda: "Exported" in user.notice and not exporting.runner.busy)
    assert (Image.open(path).width, Image.open(path).text["Seed"]) == (500, "1")
    assert user.editor.scene.style.palette == "default"
    user.key("Space")
    user.key("E", CTRL | SHIFT)
    user.wait(lambda: not exporting.runner.busy)
    assert Image.open(path).text["Seed"] == str(user.editor.scene.seed)


def test_a_long_export_can_be_cancelled_and_a_failed_one_says_why(launch, save_to):
    user = launch("hexagon:60")
    exporting, status = user.window.exporting, user.window.status
    (path := save_to("a.gif")).write_text("old")
    user.key("E", CTRL)
    user.choose(exporting.dialog.kind, "gif")
    exporting.dialog.frames.setValue(900)
    user.press(exporting.dialog.go)
    user.wait(lambda: "Frame" in status.progress.text.text())
    user.press(status.cancel)
    assert (exporting.runner.busy, path.read_text()) == (False, "old")
    save_to("missing/a.gif")
    exporting.export(exporting.dialog.choices())
    assert "folder does not exist" in user.complaint()


def test_the_figure_goes_to_the_clipboard(user):
    user.settle()
    user.key("C", CTRL)
    user.wait(lambda: "clipboard" in user.notice)
    assert QApplication.clipboard().image().width() == 1600
    assert b"<svg" in QApplication.clipboard().mimeData().data("image/svg+xml").data()


def test_the_shortcut_sheet_lists_keys_that_do_not_clash(user):
    keys = [
        key.toString()
        for action in user.window.menus.actions.values()
        for key in action.shortcuts()
    ]
    assert len(keys) == len(set(keys))
    user.key("F1")
    (sheet,) = user.window.findChildren(QTreeWidget)
    assert sheet.findItems("Fix tile", Qt.MatchFlag.MatchRecursive)[0].text(1) == "F"


def test_a_file_that_arrives_as_an_event_is_opened(user, tmp_path):
    tv.export(tv.aztec(2), path := tmp_path / "a.tiling")
    running = QApplication.instance()
    openings = FileOpenings(running, user.window.opener.open)
    QApplication.sendEvent(running, QFileOpenEvent(str(path)))
    running.removeEventFilter(openings)
    assert user.count() == 8


def test_a_damaged_file_is_reported_on_screen_when_there_is_no_terminal(tmp_path, monkeypatch):
    (path := tmp_path / "a.tiling").write_text('{"format": ')
    shown = []
    screen = SimpleNamespace(platformName=lambda: "xcb")
    monkeypatch.setattr(application, "make_application", lambda: screen)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    assert cli.main([str(path)]) == 2
    assert "a.tiling: not valid JSON" in shown[0]


def test_the_copy_menu_gives_the_tiling_as_a_plane_partition(launch):
    user = launch("hexagon:3")
    user.settle()
    user.pick(user.window.count_panel.copy, "Plane partition in Mathematica")
    user.wait(lambda: "on the clipboard" in user.notice)
    tiling = user.results.tiling
    user.key("V", CTRL)
    assert (user.editor.scene.tiling, "plane partition" in user.notice) == (tiling, True)
