"""The tools for labels, dimension arrows and dotted lines."""

from dataclasses import replace
from functools import partial

import numpy as np

from tilingviz.document.labels import Annotation
from tilingviz.document.scene import Scene
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.label_layout import PlacedLabel
from tilingviz.figure.mathematics import problems
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Array
from tilingviz.model.errors import InputError

_NEAR_PIXELS = 7


class LabelTool(Tool):
    name, title, key = "label", "Label", "L"
    hint = (
        "Click a label to retype it, or anywhere to add one; $…$ is mathematics. Drag to "
        "move. A right click hides."
    )
    edits_region = False
    _held: PlacedLabel | None = None
    _start = np.zeros(2)

    def room(self, figure: Bounds) -> Bounds:
        return figure.grown(0.06 * max(figure.width, figure.height))

    def under(self, pointer: Pointer) -> PlacedLabel | None:
        def is_hit(label: PlacedLabel) -> bool:
            near = _NEAR_PIXELS * pointer.pixel
            if (
                label.text
                and (np.abs(pointer.page - label.centre) <= label.half_size + near / 2).all()
            ):
                return True
            return label.ends is not None and _distance(pointer.page, *label.ends) <= near

        return next(filter(is_hit, self.bench.picture().placed_labels), None)

    def marks(self, pointer: Pointer) -> Marks:
        """Hidden labels show as empty frames."""
        under = None if self.editor.gesture_start else self.under(pointer)
        framed = [
            x
            for x in self.bench.picture().placed_labels
            if x.text and (x is under or x.annotation.hidden)
        ]
        lines = [under.ends[None]] if under is not None and under.ends is not None else []
        if under is None and not self.editor.gesture_start:
            lines = Marks.cross(pointer.page, pointer.pixel).lines
        return Marks([label.corners()[None] for label in framed], lines, on_page=True, wash="")

    def _scene_with(self, old: Annotation | None, new: Annotation | None) -> Scene:
        scene = (self.editor.gesture_start or self.editor.state).document.scene
        labels = [new if label == old else label for label in scene.labels]
        return replace(
            scene, labels=tuple(filter(None, labels if old in scene.labels else [*labels, new]))
        )

    def press(self, pointer: Pointer) -> None:
        self._held, self._start = self.under(pointer), pointer.page

    def drag(self, pointer: Pointer) -> None:
        held, picture = self._held, self.bench.picture()
        if held is not None:
            place = (
                (held.centre if held.ends is None else held.ends.mean(axis=0))
                + pointer.page
                - self._start
            )
            x, y = ((place - held.home) @ picture.turn.T / picture.point).round(1).tolist()
            moved = replace(held.annotation, shift=(x, y), hidden=False)
            self.editor.preview_scene(self._scene_with(held.annotation, moved), "Move label")

    def release(self, pointer: Pointer, dragged: bool) -> None:
        held = self._held
        if dragged:
            return
        if held is None:
            new = Annotation("text", (self.editor.scene.landmarks.anchor_at(pointer.point),))
            self.bench.ask(pointer.page, "", partial(self._retype, None, new))
        elif held.annotation.hidden:
            shown = replace(held.annotation, hidden=False)
            self.editor.preview_scene(self._scene_with(held.annotation, shown), "Show label")
        else:
            self.bench.ask(
                held.centre, held.text, partial(self._retype, held.annotation, held.annotation)
            )

    def _retype(self, old: Annotation | None, new: Annotation, text: str) -> None:
        """With nothing typed, a side or an arrow shows its length again."""
        typed = replace(new, text=text or None) if text or new.kind != "text" else None
        self.editor.set_scene(self._scene_with(old, typed), "Type label")
        for problem in problems(text)[:1]:
            self.editor.noted.emit(f"{problem}.")

    def remove(self, pointer: Pointer) -> None:
        if label := self.under(pointer):
            old = label.annotation
            self.editor.set_scene(
                self._scene_with(old, replace(old, hidden=True) if old.kind == "side" else None),
                "Remove label",
            )


def _distance(point: Array, start: Array, end: Array) -> float:
    share = np.clip(
        (point - start) @ (end - start) / max((end - start) @ (end - start), 1e-12), 0, 1
    )
    return float(np.linalg.norm(start + share * (end - start) - point))


class ArrowTool(LabelTool):
    name, title, key = "arrow", "Dimension arrow", "A"
    hint = (
        "Drag from one vertex to another. The arrow shows its length; the Label tool moves or "
        "retypes it."
    )

    def _snapped(self, pointer: Pointer) -> Array:
        """To a vertex, or to a corner or centre of a shape if that is nearer."""
        vertex = self.lattice.points(self.lattice.nearest_vertex(pointer.point))
        options = np.concatenate([*self.editor.scene.landmarks.parts, [vertex]])
        return np.asarray(options[np.linalg.norm(options - pointer.point, axis=1).argmin()])

    def marks(self, pointer: Pointer) -> Marks:
        return Marks.cross(self._snapped(pointer), pointer.pixel)

    def press(self, pointer: Pointer) -> None:
        self._start = self._snapped(pointer)

    def drag(self, pointer: Pointer) -> None:
        ends = self._start, self._snapped(pointer)
        anchors = tuple(map(self.editor.scene.landmarks.anchor_at, ends))
        drawn = None if np.allclose(*ends) else Annotation(self.name, anchors)
        self.editor.preview_scene(self._scene_with(None, drawn), f"Draw {self.title}")

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not dragged:
            raise InputError("Hold the button and drag from one point to the other.")


class LineTool(ArrowTool):
    name, title, key = "line", "Dotted line", "O"
    hint = "Drag a dotted line from one vertex to another. A right click removes it."
