"""The commands of a canvas: its history, its tools and its zoom."""

from collections.abc import Callable
from functools import partial

from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.tools.base import Tool
from tilingviz.gui.tools.catalogue import TOOL_GROUPS

_ZOOM_STEP = 1.4


def canvas_commands(canvas: Canvas) -> list[Section]:
    editor = canvas.editor

    def undo_label() -> str | None:
        return "corner" if canvas.tool.is_half_done() else editor.undo_label

    def history(
        name: str, act: Callable[[], None], label: Callable[[], str | None], *keys: str
    ) -> Command:
        return Command(
            name,
            f"&{name.title()}",
            act,
            keys,
            why_not=lambda: f"there is nothing to {name}" if label() is None else "",
            current_text=lambda: f"&{name.title()} {(label() or '').lower()}".strip(),
        )

    def choose(tool: type[Tool]) -> Command:
        return Command(
            tool.name,
            tool.title,
            partial(canvas.choose_tool, tool.name),
            (tool.key,),
            is_checked=lambda: canvas.tool.name == tool.name,
            why_not=canvas.tools[tool.name].why_not,
            tip=tool.hint,
        )

    undo = history("undo", canvas.undo, undo_label, "Ctrl+Z")
    redo = history("redo", editor.redo, lambda: editor.redo_label, "Ctrl+Shift+Z", "Ctrl+Y")
    zooms = [
        Command(
            "zoom in", "Zoom &in", partial(canvas.zoom, _ZOOM_STEP), ("+", "Ctrl++", "=", "Ctrl+=")
        ),
        Command("zoom out", "Zoom &out", partial(canvas.zoom, 1 / _ZOOM_STEP), ("-", "Ctrl+-")),
        Command("fit", "Zoom to &fit", canvas.fit, ("0", "Ctrl+0")),
    ]
    return [
        Section(Menu.EDIT, [undo, redo]),
        *(Section(Menu.TOOLS, [choose(tool) for tool in group]) for group in TOOL_GROUPS),
        Section(Menu.VIEW, zooms),
    ]
