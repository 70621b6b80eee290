"""The few looks that most pictures need, each as a thumbnail."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QToolButton

from tilingviz.document.scene import Scene
from tilingviz.document.style import VIEWS_OVER_ANY_PRESET, Style
from tilingviz.figure.omissions import why_flat, why_refused
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import grey_out, small_button
from tilingviz.gui.widgets.layouts import flush
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.gui.widgets.thumbnails import Thumbnails
from tilingviz.jobs.job import Worker
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon

_A_ROW = 3
_EXAMPLES: dict[Lattice, Region] = {
    TRIANGLES: Region(Hexagon((3, 3, 3))),
    SQUARES: Region(Aztec(3, 3)),
}


@dataclass(frozen=True)
class Preset:
    """A `look`, which is one of the style's own presets, and any `views` in place of its own."""

    title: str
    tip: str
    look: str = "screen"
    views: tuple[str, ...] = ()
    tilt: tuple[float, float] | None = (0, 0)  # None keeps the picture's

    @property
    def is_tilted(self) -> bool:
        return self.tilt is not None and any(self.tilt)

    def applied_to(self, style: Style) -> Style:
        style = replace(style.preset(self.look), tilt=self.tilt or style.tilt)
        if self.views:
            kept = style.views & VIEWS_OVER_ANY_PRESET
            style = replace(style, views=kept | set(self.views))
        # Older documents all say "all", which is a moiré on dominoes.
        return replace(style, heat="auto") if style.heat == "all" else style

    def is_that_of(self, style: Style) -> bool:
        if style.look != self.look or not self.views:
            return style.look == self.look
        chosen = style.views - VIEWS_OVER_ANY_PRESET
        return chosen == set(self.views) and style.is_tilted == self.is_tilted


THUMBNAIL_PRESETS = {
    "screen": Preset("Tiles", "A random tiling, in colour", views=("tiles", "outlines")),
    "paper": Preset("Paper", "Black and white, for a journal, with side lengths", "paper"),
    "slide": Preset(
        "Slide", "The same views, with heavier lines and larger letters", "slide", tilt=None
    ),
    "paths": Preset("Paths", "The tiling as non-intersecting paths", views=("outlines", "paths")),
    "probabilities": Preset(
        "Probabilities", "How likely each tile is", views=("tiles", "outlines", "probabilities")
    ),
    "surface": Preset(
        "Surface", "The tiling, tilted into 3D", views=("tiles", "outlines"), tilt=(22, 20)
    ),
}


def set_preset(editor: Editor, name: str) -> None:
    style = THUMBNAIL_PRESETS[name].applied_to(editor.scene.style)
    editor.set_scene(replace(editor.scene, style=style), "Change preset")


def why_not_preset(editor: Editor, name: str) -> str:
    preset, region = THUMBNAIL_PRESETS[name], editor.region
    if preset.is_tilted:
        return why_flat(region)
    return next(filter(None, (why_refused(region, view) for view in preset.views)), "")


class PresetButtons(LazyPanel):
    def __init__(self, editor: Editor, results: Results) -> None:
        super().__init__()
        self._editor = editor
        self.thumbnails = Thumbnails(self, QSize(64, 50), results.workers[Worker.SAMPLING])
        self.buttons: dict[str, QToolButton] = {}
        grid = flush(QGridLayout(self))
        grid.setSpacing(2)
        for index, (name, preset) in enumerate(THUMBNAIL_PRESETS.items()):
            control = small_button(preset.title, partial(set_preset, editor, name), preset.tip)
            control.setCheckable(True)
            control.setIconSize(self.thumbnails.size)
            control.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            control.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            control.clicked.connect(self.refresh)
            grid.addWidget(control, *divmod(index, _A_ROW))
            self.buttons[name] = control
        editor.changed.connect(self.refresh)
        self.thumbnails.changed.connect(self.refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()

    def fill(self) -> None:
        scene, examples = self._editor.scene, []
        for name, control in self.buttons.items():
            style = THUMBNAIL_PRESETS[name].applied_to(Style(turned=scene.style.turned))
            style = replace(style, line_width=2 * style.line_width)  # to show at this size
            examples.append(
                example := Scene(_EXAMPLES.get(scene.region.lattice, _EXAMPLES[SQUARES]), style)
            )
            control.setIcon(self.thumbnails.icon(example))
            control.setChecked(THUMBNAIL_PRESETS[name].is_that_of(scene.style))
            grey_out(control, why_not_preset(self._editor, name))
        self.thumbnails.want(examples)
