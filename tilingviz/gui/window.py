"""The main window, which puts the parts together."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSettings, Qt
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
    QScreen,
)
from PySide6.QtWidgets import QFrame, QMainWindow, QScrollArea, QSplitter, QTabWidget, QWidget

from tilingviz.document import Document, Scene
from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.dialogs.families import FamilyTable
from tilingviz.gui.dialogs.gallery import Gallery
from tilingviz.gui.editor import Editor
from tilingviz.gui.exporting import Exporting
from tilingviz.gui.filing import Filing
from tilingviz.gui.menus import Menus
from tilingviz.gui.panels.chances import ChancesPanel
from tilingviz.gui.panels.count import CountPanel
from tilingviz.gui.panels.reasons import ReasonsPanel
from tilingviz.gui.panels.region import RegionPanel
from tilingviz.gui.panels.sample import SamplePanel
from tilingviz.gui.panels.scenes import ScenesPanel
from tilingviz.gui.panels.view import ViewPanel
from tilingviz.gui.playback import Playback
from tilingviz.gui.presenter import Presenter
from tilingviz.gui.results import Results
from tilingviz.gui.runner import shut_down
from tilingviz.gui.status import StatusBar
from tilingviz.gui.theme import apply_theme, icon, system_is_dark
from tilingviz.gui.widgets import column, resize_within_screen, sentence
from tilingviz.model.errors import InputError
from tilingviz.model.motion import Motion

# Turning a stored tiling is quick up to about side 200; beyond that a new one is sampled.
_MOST_CELLS_TURNED = 250_000


class Window(QMainWindow):
    """`folder` holds the settings and the recovery copies."""

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__()
        self.settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat, self)
        apply_theme(bool(self.settings.value("dark", system_is_dark(), bool)))
        self.setWindowIcon(icon("tilingviz", 64))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.editor = Editor(document, self)
        self.results = Results(document.scene, self)
        self.editor.changed.connect(self._follow)
        self.playback = Playback(self.results)
        self.canvas = Canvas(self.editor, self.results)
        self.filing = Filing(
            self, self.editor, self.results, self.canvas.notice, self.settings, folder
        )
        self.exporting = Exporting(self, self.editor, self.results, self.filing, self.canvas.notice)
        self.exporting.choosing.connect(self.playback.pause)
        self.gallery: Gallery | None = None
        self.table: FamilyTable | None = None
        self.presenter: Presenter | None = None

        self.count_panel = CountPanel(self.results, self.playback)
        self.region_panel = RegionPanel(self.editor, self.canvas.bench)
        self.region_panel.resized.connect(self.canvas.fit)
        self.view_panel = ViewPanel(self.editor)
        self.sample_panel = SamplePanel(self.editor, self.results, self.playback)
        self.reasons_panel = ReasonsPanel(self.results)
        self.chances_panel = ChancesPanel(self.editor, self.results)
        self.scenes_panel = ScenesPanel(self.editor, self.present)
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._pages: dict[QWidget, QScrollArea] = {}
        self._lay_out()
        self.status = StatusBar(self.canvas, [self.exporting.runner, self.filing.reader])
        self.setStatusBar(self.status)
        self.menus = Menus(self)
        self.filing.changed.connect(self._show_title)
        self._show_title()
        self._restore_layout()
        self.canvas.setFocus()

    def _lay_out(self) -> None:
        for title, panel in (
            ("Region", self.region_panel),
            ("View", self.view_panel),
            ("Sample", self.sample_panel),
            ("How", self.reasons_panel),
            ("Chances", self.chances_panel),
            ("Scenes", self.scenes_panel),
        ):
            scroll = QScrollArea(widgetResizable=True)
            scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            scroll.setFrameShape(QFrame.Shape.NoFrame)
            scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            scroll.setWidget(panel)
            self.tabs.addTab(scroll, title)
            self._pages[panel] = scroll
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.canvas.tool_changed.connect(self.canvas.setFocus)
        self.tabs.currentChanged.connect(self._return_keys)
        side = QWidget()
        side.setLayout(layout := column(self.count_panel))
        layout.addWidget(self.tabs, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        side.setMinimumWidth(max(self.tabs.tabBar().sizeHint().width(), 370))
        self._splitter.addWidget(self.canvas)
        self._splitter.addWidget(side)
        self._splitter.setStretchFactor(0, 1)
        self.setCentralWidget(self._splitter)

    def _restore_layout(self) -> None:
        resize_within_screen(self, 1280, 800)
        self._splitter.setSizes([self.width() - 430, 390])
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("splitter", self._splitter.restoreState),
        ):
            stored = self.settings.value(key)
            if isinstance(stored, QByteArray):
                restore(stored)
        tab = str(self.settings.value("tab", 0))
        self.tabs.setCurrentIndex(int(tab) if tab.isdecimal() else 0)

    def _return_keys(self) -> None:
        """Qt would hand them to the page's first field, where one-key shortcuts become text."""
        if not self.tabs.tabBar().hasFocus():
            self.canvas.setFocus()

    def _follow(self) -> None:
        self.results.show(self.editor.scene)

    def _show_title(self) -> None:
        # Qt reads [*] as the place of the modified mark, unless it is doubled.
        self.setWindowTitle(f"{self.filing.name.replace('[*]', '[*][*]')}[*] – tilingviz")
        self.setWindowModified(self.filing.modified)

    def show_panel(self, panel: QWidget) -> None:
        self.tabs.setCurrentWidget(self._pages[panel])

    def set_dark(self, dark: bool) -> None:
        self.settings.setValue("dark", dark)
        apply_theme(dark)
        self.menus.restyle()

    def start(self, scene: Scene) -> None:
        self.filing.start(scene)
        if not self.editor.region.cell_count():
            self.canvas.choose_tool("polygon")

    def watch(self) -> None:
        self.show_panel(self.sample_panel)
        self.playback.toggle()

    def cancel_work(self) -> None:
        self.playback.stop()
        self.results.set_stopped(True)

    def add_scene(self) -> None:
        self.show_panel(self.scenes_panel)
        self.scenes_panel.add_scene()

    def move_region(self, turns: int, mirrored: bool) -> None:
        """Turn or mirror the region, with its defects and the tiling on show."""
        scene, sampled = self.editor.scene, self.results.sampled
        lattice = scene.region.lattice
        try:
            region, motion = scene.region.moved(
                Motion(lattice, turns % lattice.cells_at_vertex, mirrored)
            )
        except InputError as error:
            self.canvas.notice.say(sentence(str(error)))
            return
        small = region.cell_count() <= _MOST_CELLS_TURNED
        tiling = sampled.tiling.carried(motion, region) if sampled and small else None
        self.editor.show_scene(
            replace(scene, region=region, tiling=tiling), "Mirror" if mirrored else "Turn"
        )

    def show_gallery(self) -> None:
        if self.gallery is None:
            self.gallery = Gallery(self)
            self.gallery.opened.connect(self._show_member)
            self.gallery.tabulated.connect(self.show_table)
        self.gallery.show()
        self.gallery.raise_()

    def show_table(self, family: str) -> None:
        if self.table is None:
            self.table = FamilyTable(self, self.editor)
            self.table.opened.connect(self._show_member)
        self.table.begin(family)

    def _show_member(self, scene: Scene) -> None:
        """On the canvas as an edit, so that it can be undone, or added to a lecture."""
        self.editor.show_scene(
            replace(scene, unknown=self.editor.scene.unknown), "Open from gallery"
        )

    def open_lecture(self, path: Path) -> None:
        self.filing.open(str(path), as_copy=True)
        if self.filing.name == path.name:
            self.show_panel(self.scenes_panel)
            self.canvas.notice.say(
                "Press F5 to present. Arrows change the scene, F1 lists the keys, and Esc leaves."
            )

    def lecture_screen(self) -> QScreen:
        chosen = self.settings.value("screen")
        return next((s for s in QGuiApplication.screens() if s.name() == chosen), self.screen())

    def present(self, from_chosen: bool = False) -> None:
        if self.presenter is not None:
            return
        scenes = self.editor.document.scenes or (self.editor.scene,)
        first = max(self.scenes_panel.chosen, 0) if from_chosen else 0
        screen = self.lecture_screen()
        self.presenter = Presenter(scenes, first, self.results, self.playback)
        self.presenter.closed.connect(self._end_presentation)
        self.presenter.setScreen(screen)
        self.presenter.setGeometry(screen.geometry())
        self.presenter.showFullScreen()
        self.presenter.canvas.setFocus()
        self.hide()

    def _end_presentation(self) -> None:
        if self.presenter is not None:
            self.presenter.deleteLater()
            self.presenter = None
        self._follow()
        self.show()
        self.canvas.choose_tool(self.canvas.tool.name)
        self.activateWindow()

    def paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if not (data and self._open_data(data)):
            self.canvas.notice.say("There is no text on the clipboard.")

    def _open_data(self, data: QMimeData) -> bool:
        files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
        if files or data.hasText():
            self.filing.open(files[0] if files else data.text(), is_text=not files)
        return bool(files) or data.hasText()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.canvas.setFocus()  # a field is done with
        super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)  # never let the source delete its file
        event.setAccepted(self._open_data(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_discard():
            event.ignore()
            return
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.setValue("splitter", self._splitter.saveState())
        self.settings.setValue("tab", self.tabs.currentIndex())
        self.settings.sync()
        shut_down(self)
        self.filing.recovery.release()
