"""The tools for labels, dimension arrows and dotted lines."""

from dataclasses import replace
from functools import partial

import numpy as np

from tilingviz.document.labels import Annotation
from tilingviz.document.scene import Scene
from tilingviz.document.ties import snap_points, tied_ends
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.label_layout import PlacedLabel
from tilingviz.figure.mathematics import problems
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.arrays import Point
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.segments import distances_to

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

    def bounds_in_view(self, figure: Bounds) -> Bounds:
        return figure.grown(0.06 * max(figure.width, figure.height))

    def under(self, pointer: Pointer) -> PlacedLabel | None:
        near = _NEAR_PIXELS * pointer.pixel
        for label in self.bench.picture().placed_labels:
            offset = np.abs(pointer.page - label.centre)
            if label.text and (offset <= label.half_size + near / 2).all():
                return label
            if label.ends is not None and distances_to(label.ends, pointer.page) <= near:
                return label
        return None

    def marks(self, pointer: Pointer) -> Marks:
        """Hidden labels show as empty frames."""
        under, lines = None, []
        if not self.editor.gesture_start:
            under = self.under(pointer)
            if under is None:
                lines = Marks.cross(pointer.page, pointer.pixel).lines
            elif under.ends is not None:
                lines = [under.ends[None]]
        frames = [
            label.corners()[None]
            for label in self.bench.picture().placed_labels
            if label.text and (label is under or label.annotation.hidden)
        ]
        return Marks(frames, lines, on_page=True, tint="")

    def _scene_with(self, old: Annotation | None, new: Annotation | None) -> Scene:
        """The scene with `new` in place of `old`, or added if it lacks that. None is no label."""
        scene = self.editor.before_gesture.document.scene
        if old in scene.labels:
            labels = [new if label == old else label for label in scene.labels]
        else:
            labels = [*scene.labels, new]
        return replace(scene, labels=tuple(filter(None, labels)))

    def press(self, pointer: Pointer) -> None:
        self._held, self._start = self.under(pointer), pointer.page

    def drag(self, pointer: Pointer) -> None:
        held, picture = self._held, self.bench.picture()
        if held is not None:
            middle = held.centre if held.ends is None else held.ends.mean(axis=0)
            from_home = middle + pointer.page - self._start - held.home
            x, y = (from_home @ picture.turn.T / picture.point).round(1).tolist()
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
            new = replace(old, hidden=True) if old.kind == "side" else None
            self.editor.set_scene(self._scene_with(old, new), "Remove label")


class ArrowTool(LabelTool):
    name, title, key = "arrow", "Dimension arrow", "A"
    hint = (
        "Drag between vertices, centres or sides. On triangles and squares the arrow shows its "
        "length. The Label tool moves or retypes it."
    )

    def _snapped(self, pointer: Pointer, start: Point | None = None) -> Point:
        """The nearest vertex or point of note. Among small cells, those of note win if close by."""
        landmarks = self.editor.scene.landmarks
        noted = np.concatenate(landmarks.parts), snap_points(landmarks, start)
        options = np.concatenate([*noted, [self.lattice.nearest_snap(pointer.point)]])
        distances = np.linalg.norm(options - pointer.point, axis=1)
        for end in np.cumsum([len(points) for points in noted]):  # corners and centres come first
            if distances[:end].min() <= _NEAR_PIXELS * pointer.pixel:
                return np.asarray(options[distances[:end].argmin()])
        return np.asarray(options[distances.argmin()])

    def marks(self, pointer: Pointer) -> Marks:
        start = self._start if self.editor.gesture_start else None
        return Marks.cross(self._snapped(pointer, start), pointer.pixel)

    def press(self, pointer: Pointer) -> None:
        self._start = self._snapped(pointer)

    def _drawn(self, pointer: Pointer) -> Annotation | None:
        ends = self._start, self._snapped(pointer, self._start)
        anchors = tied_ends(self.editor.scene.landmarks, *ends)
        return None if np.allclose(*ends) else Annotation(self.name, anchors)

    def drag(self, pointer: Pointer) -> None:
        scene = self._scene_with(None, self._drawn(pointer))
        self.editor.preview_scene(scene, f"Draw {self.title}")

    def release(self, pointer: Pointer, dragged: bool) -> None:
        if not dragged:
            raise InputError("Hold the button and drag from one point to the other.")
        drawn = self._drawn(pointer)
        if drawn and drawn.kind == "arrow" and not self.lattice.has_rows:  # so it has no length
            middle = (self._start + pointer.point) / 2 @ self.turn(self.lattice)
            self.bench.ask(middle, "", partial(self._retype, drawn, drawn))


class LineTool(ArrowTool):
    name, title, key = "line", "Dotted line", "O"
    hint = "Drag a dotted line from one vertex to another. A right click removes it."
