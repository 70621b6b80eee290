"""What the export dialog asks for."""

from dataclasses import dataclass, field, replace

from tilingviz.document.scene import Scene
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.output.options import ExportOptions


@dataclass(frozen=True)
class ExportChoices:
    """None is for what follows the canvas."""

    kind: str = "png"
    options: ExportOptions = field(default_factory=ExportOptions)
    palette: str | None = None
    line_width: float | None = None
    caption: str | None = None
    math: bool | None = None

    def applied_to(self, scene: Scene) -> Scene:
        style = scene.style.changed(palette=self.palette, line_width=self.line_width)
        return replace(
            scene,
            style=style,
            math=scene.math if self.math is None else self.math,
            caption=scene.caption if self.caption is None else self.caption,
        )


def exports_dark(scene: Scene) -> bool:
    """A figure follows the theme, unless it is for paper."""
    return is_dark() and scene.style.look != "paper"
