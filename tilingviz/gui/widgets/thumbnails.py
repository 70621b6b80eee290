"""Small pictures of scenes, which arrive one by one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtGui import QIcon, QImage

from tilingviz.document.scene import Scene
from tilingviz.figure.picture import Picture
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.images import small_image, square_icon
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.progress import Report

# A larger region is shown without its tiling, which would take a while.
_MOST_CELLS_TILED = 70_000


def _key(scene: Scene) -> Hashable:
    return scene.region, scene.style, scene.effective_seed, is_dark()


def _picture(scene: Scene, dark: bool, report: Report) -> Iterator[Picture]:
    from tilingviz.figure.complete import picture_of

    is_quick = scene.region.cell_count() <= _MOST_CELLS_TILED and not scene.no_member
    if is_quick:
        style = replace(scene.style, views=scene.style.views - {"lengths", "axis"})
    else:
        style = replace(scene.style, views=frozenset(), tilt=(0, 0))
    small = replace(scene, style=style, labels=())
    yield picture_of(small, dark, report, allow_bare=True)


class Thumbnails(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, size: QSize, process: ComputeProcess) -> None:
        super().__init__(parent)
        self.size = size
        self.runner = Runner("thumbnails", self, process)
        self._icons: dict[Hashable, QIcon] = {}
        self._asked: list[Hashable] = []

    def icon(self, scene: Scene) -> QIcon:
        return self._icons.get(_key(scene)) or square_icon(QImage(), self.size)

    def want(self, scenes: Sequence[Scene]) -> None:
        keys, dark = list(map(_key, scenes)), is_dark()
        if keys == self._asked:
            return
        self._asked = keys
        self._icons = {key: self._icons[key] for key in keys if key in self._icons}
        missing = {
            key: scene for key, scene in zip(keys, scenes, strict=True) if key not in self._icons
        }

        def work(report: Report) -> Iterator[tuple[Hashable, QImage]]:
            for key, scene in missing.items():
                (picture,) = self.runner.process.call(_picture, scene, dark, report=report)
                yield key, small_image(picture, 4 * self.size.width(), True, report)

        self.runner.start(work, self._receive)

    def _receive(self, message: tuple[Hashable, QImage]) -> None:
        key, image = message
        self._icons[key] = square_icon(image, self.size)
        self.changed.emit()
