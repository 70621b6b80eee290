"""The menus and tool bars: every command of the window, with its key and icon."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from tilingviz.document import Scene
from tilingviz.gui.canvas.canvas import TOOL_GROUPS
from tilingviz.gui.dialogs import texts
from tilingviz.gui.dialogs.export import ExportChoices
from tilingviz.gui.panels.sample import resample
from tilingviz.gui.panels.view import restyle, set_view
from tilingviz.gui.theme import icon, is_dark
from tilingviz.model.grid import Box, Grid
from tilingviz.model.lattice import LATTICES
from tilingviz.model.region import Region
from tilingviz.model.shapes import Aztec, Hexagon, Rectangle, Shape, shape_of
from tilingviz.model.style import VIEWS
from tilingviz.output.options import ExportOptions
from tilingviz.resources import resource

if TYPE_CHECKING:
    from tilingviz.gui.window import Window

_NEW_SHAPES: dict[str, Shape] = {
    "Hexagon": Hexagon((6, 6, 6)),
    "Aztec diamond": Aztec(8, 8),
    "Aztec rectangle": Aztec(5, 6),
    "Rectangle": Rectangle(Box(0, 0, 8, 8)),
    **{
        f"Empty page of {name}": shape_of(on, Grid.zeros(Box(0, 0, 0, 0)))
        for name, on in LATTICES.items()
    },
}


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.actions: dict[str, QAction] = {}
        self._menus: list[QMenu] = []
        self._with_icons: list[str] = []
        self._file()
        self._edit()
        self._tools()
        self._view()
        self._tiling()
        self._lecture()
        self._help()
        self._tool_bars()
        window.editor.changed.connect(self._refresh)
        window.canvas.tool_changed.connect(self._refresh)
        window.results.changed.connect(self._enable_chains)
        self.restyle()
        self._refresh()

    def restyle(self) -> None:
        for name in self._with_icons:
            self.actions[name].setIcon(icon(name))
        self.actions["dark"].setChecked(is_dark())

    def _menu(self, title: str) -> QMenu:
        self._menus.append(menu := QMenu(title, self._window))
        self._window.menuBar().addMenu(menu)
        return menu

    def _add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        act: Callable[[], object],
        *keys: str,
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setData(text)  # Undo's text changes
        action.triggered.connect(lambda: act())
        menu.addAction(action)
        self.actions[name] = action
        return action

    def _file(self) -> None:
        filing, exporting, menu = self._window.filing, self._window.exporting, self._menu("&File")
        new = menu.addMenu("&New")
        for index, (title, shape) in enumerate(_NEW_SHAPES.items()):
            keys = [] if index else ["Ctrl+N"]
            self._add(
                new, f"new {title}", title, partial(self._window.start, Scene(Region(shape))), *keys
            )
        self._add(menu, "open", "&Open…", filing.choose_and_open, "Ctrl+O")
        self.recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self.list_recent)
        self._add(menu, "gallery", "&Gallery…", self._window.show_gallery, "Ctrl+G")
        menu.addSeparator()
        self._add(menu, "save", "&Save", filing.save, "Ctrl+S")
        self._add(menu, "save as", "Save &as…", filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "export", "&Export figure…", exporting.choose, "Ctrl+E")
        self._add(menu, "export again", "Export agai&n", exporting.again, "Ctrl+Shift+E")
        data = menu.addMenu("Export re&gion")
        for title, choices in {
            "VAX…": ExportChoices("vax"),
            "VAX with a size line…": ExportChoices("vax", ExportOptions(sized_vax=True)),
            "Kasteleyn matrix…": ExportChoices("mtx"),
            "Edge list…": ExportChoices("edges"),
        }.items():
            self._add(data, f"export {title}", title, partial(exporting.export, choices))
        menu.addSeparator()
        self._add(menu, "quit", "&Quit", self._window.close, "Ctrl+Q")

    def list_recent(self) -> None:
        filing = self._window.filing
        self.recent.clear()
        for name in filing.recent:
            self.recent.addAction(name.replace("&", "&&"), partial(filing.open, name))
        self.recent.setEnabled(bool(filing.recent))

    def _edit(self) -> None:
        window, menu = self._window, self._menu("&Edit")
        self._add(menu, "undo", "&Undo", window.canvas.undo, "Ctrl+Z")
        self._add(menu, "redo", "&Redo", window.editor.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menu.addSeparator()
        self._add(menu, "copy figure", "&Copy figure", window.exporting.copy_figure, "Ctrl+C")
        self._add(
            menu,
            "copy count",
            "Copy c&ount",
            partial(window.count_panel.copy_as, "digits"),
            "Ctrl+Shift+C",
        )
        self._add(menu, "paste", "&Paste region", window.paste, "Ctrl+V")
        menu.addSeparator()
        self._add(
            menu, "clear", "C&lear all defects", window.region_panel.clear_defects, "Ctrl+Backspace"
        )
        self._add(
            menu, "turn left", "Turn region lef&t", partial(window.move_region, 1, False), "["
        )
        self._add(
            menu, "turn right", "Turn region ri&ght", partial(window.move_region, -1, False), "]"
        )
        self._add(menu, "mirror", "&Mirror region", partial(window.move_region, 0, True), "M")

    def _tools(self) -> None:
        menu, exclusive = self._menu("&Tools"), QActionGroup(self)
        for group in TOOL_GROUPS:
            for tool in group:
                action = self._add(
                    menu,
                    tool.name,
                    tool.title,
                    partial(self._window.canvas.choose_tool, tool.name),
                    tool.key,
                )
                action.setCheckable(True)
                action.setToolTip(f"{tool.title} ({tool.key})")
                action.setStatusTip(tool.hint)
                exclusive.addAction(action)
            menu.addSeparator()

    def _view(self) -> None:
        window, editor, menu = self._window, self._window.editor, self._menu("&View")
        for name, title in VIEWS.items():
            toggle = partial(
                lambda view: set_view(editor, view, view not in editor.scene.style.views), name
            )
            self._add(menu, f"view {name}", title, toggle).setCheckable(True)
        turn = self._add(
            menu,
            "turned",
            "Shown t&urned",
            lambda: restyle(editor, turned=not editor.scene.style.turned),
            "R",
        )
        turn.setCheckable(True)
        menu.addSeparator()
        self._add(
            menu,
            "zoom in",
            "Zoom &in",
            partial(window.canvas.zoom, 1.4),
            "+",
            "Ctrl++",
            "=",
            "Ctrl+=",
        )
        self._add(
            menu, "zoom out", "Zoom &out", partial(window.canvas.zoom, 1 / 1.4), "-", "Ctrl+-"
        )
        self._add(menu, "fit", "Zoom to &fit", window.canvas.fit, "0", "Ctrl+0")
        menu.addSeparator()
        self._add(
            menu, "dark", "&Dark theme", lambda: window.set_dark(not is_dark()), "Ctrl+D"
        ).setCheckable(True)

    def _tiling(self) -> None:
        window, menu = self._window, self._menu("Ti&ling")
        self._add(
            menu, "sample", "&New sample", partial(resample, window.editor), "Space", "Ctrl+R"
        )
        self._add(menu, "watch", "&Watch CFTP", window.watch, "W")
        for mode, title in (
            ("top", "&Top tiling"),
            ("bottom", "&Bottom tiling"),
            ("flips", "Run &flips"),
        ):
            self._add(menu, mode, title, partial(window.playback.begin, mode))
        self._add(menu, "stop", "Back to the &sample", window.playback.stop)
        menu.addSeparator()
        self._add(
            menu, "how", "&How it was counted", partial(window.show_panel, window.reasons_panel)
        )
        self._add(menu, "table", "Family t&able…", partial(window.show_table, "drawing"), "Ctrl+T")
        self._add(menu, "cancel", "&Cancel computing", window.cancel_work, "Ctrl+.")

    def _lecture(self) -> None:
        window, menu = self._window, self._menu("Le&cture")
        self._add(menu, "add scene", "&Add scene", window.add_scene, "Ctrl+L")
        self._add(menu, "present", "&Present", window.present, "F5")
        self._add(
            menu,
            "present here",
            "Present from this &scene",
            partial(window.present, True),
            "Shift+F5",
        )
        self._screens = menu.addMenu("Present &on")
        menu.aboutToShow.connect(self._list_screens)
        self._add(menu, "export scenes", "&Export all scenes as PDF…", window.exporting.all_scenes)

    def _list_screens(self) -> None:
        self._screens.clear()
        for number, screen in enumerate(QGuiApplication.screens(), 1):
            title = f"Screen {number}, {screen.size().width()} × {screen.size().height()}"
            action = self._screens.addAction(
                title, partial(self._window.settings.setValue, "screen", screen.name())
            )
            action.setCheckable(True)
            action.setChecked(screen is self._window.lecture_screen())

    def _help(self) -> None:
        window, menu = self._window, self._menu("&Help")
        self._add(
            menu,
            "lecture",
            "&Lecture: the one-third theorem",
            partial(window.open_lecture, resource("One third.tiling")),
        )
        sheet = partial(texts.show_shortcuts, window)
        self._add(
            menu,
            "shortcuts",
            "&Shortcuts",
            lambda: sheet((m.title(), m.actions()) for m in self._menus),
            "F1",
            "?",
        )
        self._add(menu, "about", "&About tilingviz", partial(texts.show_about, window))

    def _tool_bars(self) -> None:
        tools = [[tool.name for tool in group] for group in TOOL_GROUPS]
        commands = [
            ["open", "save", "export"],
            ["undo", "redo"],
            ["fit"],
            ["sample", "watch"],
            ["gallery", "present"],
        ]
        areas = Qt.ToolBarArea
        for title, groups, area in (
            ("Commands", commands, areas.TopToolBarArea),
            ("Tools", tools, areas.LeftToolBarArea),
        ):
            bar = QToolBar(title, movable=False, iconSize=QSize(24, 24))
            self._window.addToolBar(area, bar)
            for group in groups:
                if bar.actions():
                    bar.addSeparator()
                for name in group:
                    bar.addAction(self.actions[name])
                    self._with_icons.append(name)
                    control = bar.widgetForAction(self.actions[name])
                    if isinstance(control, QToolButton) and name in (
                        "sample",
                        "watch",
                        "gallery",
                        "present",
                    ):
                        control.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def _enable_chains(self) -> None:
        for name in ("watch", "top", "bottom", "flips"):
            self.actions[name].setEnabled(not self._window.results.has_no_tiling)

    def _refresh(self) -> None:
        editor, style = self._window.editor, self._window.editor.scene.style
        undo_label = "corner" if self._window.canvas.tool.is_half_done() else editor.undo_label
        for name, label in (("undo", undo_label), ("redo", editor.redo_label)):
            self.actions[name].setEnabled(label is not None)
            self.actions[name].setText(f"&{name.title()} {(label or '').lower()}".strip())
        for name in VIEWS:
            self.actions[f"view {name}"].setChecked(name in style.views)
        self.actions["turned"].setChecked(style.turned)
        self.actions[self._window.canvas.tool.name].setChecked(True)
