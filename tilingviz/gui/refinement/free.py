"""The way to the tool for free boundaries, and buttons for the whole rim."""

from collections.abc import Callable

from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import button, label
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.model.regions.region import Region


def _closed(region: Region) -> Region:
    return region.with_just_free(frozenset())


class FreeControls(LazyPanel):
    def __init__(self, editor: Editor, choose_tool: Callable[[str], object]) -> None:
        super().__init__()
        self._editor = editor
        self.tool = button("Click sides", lambda: choose_tool("free"), "The Free boundary tool (U)")
        self.whole = button(
            "Free all",
            lambda: editor.refine(lambda region: region.with_free(side="all"), "Free cells"),
            "Free every side of the outline",
        )
        self.close_all = button(
            "Close all", lambda: editor.refine(_closed, "Close free cells"), "Let no tile stick out"
        )
        note = label("A free cell may stay uncovered, and its tile then sticks out.", quiet=True)
        self.setLayout(flush_column(row(self.tool, self.whole, self.close_all, None), note))
        editor.changed.connect(self.refresh)

    def fill(self) -> None:
        self.close_all.setEnabled(bool(self._editor.region.refinement.free))
