"""The outline in numbers, and the symmetry of edits."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QGridLayout

from tilingviz.gui.panels.tabs import Page
from tilingviz.gui.region.commands import clear_defects
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.tools.base import Workbench
from tilingviz.gui.widgets.controls import Choice, button, column, label, row, sentence, spin_box
from tilingviz.model import symmetry
from tilingviz.model.edits import has_centred_defects, reshape
from tilingviz.model.errors import InputError
from tilingviz.model.grid import Box
from tilingviz.model.shapes import Aztec, Hexagon, Rectangle, Shape, shape_of
from tilingviz.model.sizing import centred, recentred_rectangle

# Each kind's title and the names of its numbers.
_KINDS = {
    "hexagon": ("Hexagon, three sides", ("a", "b", "c")),
    "hexagon6": ("Hexagon, six sides", ("a", "b", "c", "d", "e", "f")),
    "diamond": ("Aztec diamond", ("order",)),
    "aztec": ("Aztec rectangle", ("a", "b")),
    "rectangle": ("Rectangle", ("width", "height")),
    "free": ("Free form", ()),
}


def _numbers(shape: Shape) -> dict[str, tuple[int, ...]]:
    """The kinds that a shape can be shown as, the simplest first."""
    if isinstance(shape, Hexagon):
        three = {"hexagon": shape.short_sides} if len(shape.short_sides) == 3 else {}
        return {**three, "hexagon6": shape.sides}
    if isinstance(shape, Aztec):
        square: dict[str, tuple[int, ...]] = {"diamond": (shape.a,)} if shape.a == shape.b else {}
        return {**square, "aztec": (shape.a, shape.b)}
    return {"rectangle": shape.box[2:]} if isinstance(shape, Rectangle) else {"free": ()}


def _closed(sides: list[int], changed: int, old: Hexagon) -> list[int]:
    """a, b and c stay as typed and the others follow, so any hexagon can be typed in order."""
    a, b, c, d, e, f = sides
    least, most = -b, min(a, c)
    if changed < 3:
        excess = min(max(old.sides[0] - old.sides[3], least), most)
    else:
        excess = (a - d, e - b, c - f)[changed - 3]
    if not least <= excess <= most:
        raise InputError("the hexagon would not close with that side; change a, b or c first")
    return [a, b, c, a - excess, b + excess, c - excess]


class RegionPanel(Page):
    title = "Region"
    resized = Signal()
    symmetry_chosen = Signal()

    def __init__(self, editor: Editor, bench: Workbench) -> None:
        super().__init__()
        self._editor, self._bench = editor, bench
        self.kind = Choice({name: title for name, (title, _) in _KINDS.items()}, self._convert)
        self.boxes = [spin_box(0, 99_999, 0) for _ in range(6)]
        self._names = [label(wrap=False) for _ in self.boxes]
        grid = QGridLayout()
        for index, (name, box) in enumerate(zip(self._names, self.boxes, strict=True)):
            grid.addWidget(name, index // 3, 2 * (index % 3))
            grid.addWidget(box, index // 3, 2 * (index % 3) + 1)
            grid.setColumnStretch(2 * (index % 3) + 1, 1)
            box.valueChanged.connect(lambda _, index=index: self._resize(index))
        self.cells = label(quiet=True)
        self.symmetry = Choice({}, self._set_symmetry)
        self.symmetry_note = label(quiet=True)
        self.clear = button("Clear all defects", partial(clear_defects, editor))
        layout = column(label("Outline", bold=True), self.kind)
        layout.addLayout(grid)
        layout.addLayout(column(self.cells, row(self.clear, None)))
        layout.addSpacing(10)
        layout.addLayout(
            column(label("Repeat each edit by", bold=True), self.symmetry, self.symmetry_note, None)
        )
        self.setLayout(layout)
        editor.changed.connect(self._refresh)
        editor.replaced.connect(self._show_simplest_kind)
        self._show_simplest_kind()

    def _show_simplest_kind(self) -> None:
        self.kind.select(next(iter(_numbers(self._editor.region.shape))))
        self._refresh()

    def _refresh(self) -> None:
        region = self._editor.region
        readings = _numbers(region.shape)
        if self.kind.name not in readings:
            self.kind.select(next(iter(readings)))
        names, numbers = _KINDS[self.kind.name][1], readings[self.kind.name]
        for index, (name, box) in enumerate(zip(self._names, self.boxes, strict=True)):
            name.setVisible(index < len(names))
            box.setVisible(index < len(names))
            if index < len(names):
                name.setText(names[index])
                box.setAccessibleName(names[index])
                with QSignalBlocker(box):
                    box.setMinimum(int(isinstance(region.shape, Rectangle)))
                    box.setValue(numbers[index])
        self.cells.setText(
            self._editor.scene.style.as_shown(f"{region.describe_colours()} to cover")
        )
        self.clear.setEnabled(not region.is_plain)
        if self._editor.gesture_start is None:
            self._set_symmetry(self._bench.symmetry)

    def _set_symmetry(self, name: str) -> None:
        self._bench.symmetry = name
        shape, style = self._editor.region.shape, self._editor.scene.style
        names, turned = symmetry.offered(shape), shape.lattice.turned_degrees * style.turned
        self.symmetry.offer({each: symmetry.title_of(each, turned) for each in [*names, name]})
        self.symmetry.select(name)
        lacks = name != "none" and len(symmetry.group(shape, name)) == 1
        self.symmetry_note.setText("The outline lacks this symmetry." * lacks)
        self.symmetry_chosen.emit()

    def _resize(self, changed: int) -> None:
        kind = self.kind.name
        numbers = [box.value() for box in self.boxes[: len(_KINDS[kind][1])]]
        self._become(kind, numbers, changed)

    def _convert(self, kind: str) -> None:
        shape = self._editor.region.shape
        readings = _numbers(shape)
        if kind in readings:
            self._refresh()
        elif kind == "free":
            self._editor.apply(
                reshape(self._editor.region, shape_of(shape.lattice, shape.mask())), "Free form"
            )
            self._editor.noted.emit("Shape it with the brush, the eraser or the polygon.")
            self._refresh()
        else:
            side = max(round(max(shape.box.height, 2) / 2), 1) * (2 if kind == "rectangle" else 1)
            self._become(kind, [side] * len(_KINDS[kind][1]), None)

    def _become(self, kind: str, numbers: list[int], changed: int | None) -> None:
        old = self._editor.region.shape
        try:
            if kind == "hexagon6" and changed is not None and isinstance(old, Hexagon):
                numbers = _closed(numbers, changed, old)
            if kind == "rectangle":
                corner = old.box[:2] if isinstance(old, Rectangle) else (0, 0)
                shape: Shape = Rectangle(Box(*corner, *numbers))
            else:
                shape = (
                    Hexagon(tuple(numbers)) if "hexagon" in kind else Aztec(numbers[0], numbers[-1])
                )
        except InputError as error:
            self._editor.noted.emit(sentence(str(error)))
        else:
            # From the region before this run of changes, so that rounding does not add up.
            first = self._editor.region_before("Resize")
            if isinstance(first.shape, Rectangle) and isinstance(shape, Rectangle):
                if has_centred_defects(first):
                    shape = recentred_rectangle(first.shape, *shape.box[2:])
                edit = reshape(first, shape)
            else:
                edit = replace(
                    reshape(first, *centred(first.shape, shape)), shift=centred(old, shape)[1]
                )
            self._editor.apply(edit, "Resize")
            self.resized.emit()
        self._refresh()
