"""The document being edited, and its history."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, Signal

from tilingviz.document.scene import Document, Scene
from tilingviz.families.family import Family
from tilingviz.families.free_boundary import FreeBoundary
from tilingviz.figure.picture import turn_of
from tilingviz.gui.sentences import capitalised, sentence
from tilingviz.model.errors import InputError
from tilingviz.model.regions.edits import Edit, reconciled
from tilingviz.model.regions.region import Region
from tilingviz.sampling.advice import seconds_saved_by_shuffling

MOST_UNDO_STEPS = 500


@dataclass(frozen=True)
class State:
    """A shape's coordinates start at its own corner, so resizing renumbers the cells. `anchor` adds
    up those shifts on the page, and the canvas follows it so that nothing appears to move. `row`
    is the lecture's scene that the picture was taken from or stored as.
    """

    document: Document
    label: str = ""
    anchor: tuple[float, float] = (0, 0)
    row: int = -1
    note: str = field(default="", compare=False)

    def edited(
        self, edit: Edit, label: str, design: Family | None = None, copies: str = "none"
    ) -> "State":
        scene, lattice = self.document.scene, edit.region.lattice
        x, y = (lattice.points(edit.shift) @ turn_of(lattice, scene.style) + self.anchor).tolist()
        kept = reconciled(scene.region, edit.region) if edit.reconciles else Edit(edit.region)
        document = replace(self.document, scene=scene.with_region(kept.region, design, copies))
        note = f"{kept.note} {_loss(scene, document.scene)}".strip()
        return State(document, label, (x, y), self.row, f"{edit.note} {note}".strip())


def _loss(before: Scene, after: Scene) -> str:
    """What an edit of the drawing has cost its family."""
    if before.family is None or before.family is after.family:
        return ""
    kept = after.values
    lost = ", ".join(name for name in before.family.values if name not in kept)
    if lost:
        return f"The drawing no longer depends on {lost}. Undo restores that."
    assert after.family is not None
    old, new = (Counter(d.is_row for d in each.defects) for each in (before.family, after.family))
    if new[True] < old[True] and new[False] > old[False]:
        return "What is left of the row no longer grows. Undo restores that."
    old_links, new_links = ([d.copies for d in f.defects] for f in (before.family, after.family))
    if set(old_links) - {"none", *new_links} and new_links.count("none") > old_links.count("none"):
        return "Copies are no longer linked, as this member lacks the symmetry. Undo restores that."
    old_sides, new_sides = (
        sum(m.weight != 1 for m in each.outline.motifs) for each in (before.family, after.family)
    )
    if new_sides < old_sides and after.region.refinement.weights.tiles:
        return "Those weights no longer belong to their side. Undo restores that."
    old_free, new_free = before.family.free, after.family.free
    if len(new_free.sides) < len(old_free.sides) and len(new_free.cells) > len(old_free.cells):
        return "What is left free of that side no longer grows with it. Undo restores that."
    return ""


class Editor(QObject):
    """The history is a list of whole states. A gesture previews many, and keeps the last."""

    changed = Signal()
    replaced = Signal()  # by something that has nothing to do with the picture before
    opened = Signal()  # another document, which must inherit nothing from the one before
    noted = Signal(str)
    offered = Signal(str, str, object)  # a note, the text of a button, and what the button does

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.state = State(document)
        self.gesture_start: State | None = None
        self.repeat_by = "none"  # the symmetry by which each edit is repeated
        self.picks_method = False  # in a new drawing, until the user chooses one
        self._past: list[State] = []
        self._future: list[State] = []
        self._merging = ""  # the label of the run of changes that the next one may join

    @property
    def document(self) -> Document:
        return self.state.document

    @property
    def scene(self) -> Scene:
        return self.document.scene

    @property
    def region(self) -> Region:
        return self.scene.region

    @property
    def before_gesture(self) -> State:
        """The state in which the gesture under way began, or else the present one."""
        return self.gesture_start or self.state

    @property
    def undo_label(self) -> str | None:
        return self.state.label if self._past else None

    @property
    def redo_label(self) -> str | None:
        return self._future[-1].label if self._future else None

    def region_before(self, label: str) -> Region:
        """The region as it was before the latest run of steps with this label, if there is one."""
        states = [self.state, *reversed(self._past)]
        return next((s for s in states if s.label != label), states[-1]).document.scene.region

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """An `InputError` ends the block, and becomes a notice."""
        try:
            yield
        except InputError as refusal:
            self.noted.emit(sentence(str(refusal)))

    def reset(self, document: Document, is_new: bool = False) -> None:
        self.picks_method = is_new and document.scene.method == "auto"
        self.state, self.gesture_start, self._merging = State(document), None, ""
        self._past, self._future, self.repeat_by = [], [], "none"
        self.opened.emit()
        self.changed.emit()
        self.replaced.emit()

    def set_document(
        self, document: Document, label: str, merge: bool = False, row: int | None = None
    ) -> None:
        """With `merge`, a run of changes with one label is one undo step, as typing is."""
        self.end_gesture()
        row = self.state.row if row is None else row
        self._push(State(document, label, self.state.anchor, row), merge)

    def set_scene(self, scene: Scene, label: str, merge: bool = False) -> None:
        self.set_document(replace(self.document, scene=scene), label, merge)

    def show_scene(self, scene: Scene, label: str, row: int | None = None) -> None:
        self.set_document(replace(self.document, scene=scene), label, row=row)
        self.replaced.emit()

    def with_quickest_method(self, edited: Scene) -> Scene:
        """The scene after an edit of its region. A new drawing is shuffled if that saves time."""
        is_open = self.picks_method and edited.method in ("auto", "shuffle")
        if not is_open or edited.region == self.before_gesture.document.scene.region:
            return edited
        is_quicker = seconds_saved_by_shuffling(edited.region) > 0
        return replace(edited, method="shuffle" if is_quicker else "auto")

    def _edited(self, edit: Edit, label: str, design: Family | None = None) -> State:
        state = self.before_gesture.edited(edit, label, design, self.repeat_by)
        scene = self.with_quickest_method(state.document.scene)
        return replace(state, document=replace(state.document, scene=scene))

    def apply(self, edit: Edit, label: str) -> None:
        self.end_gesture()
        self._push(state := self._edited(edit, label), False)
        self.noted.emit(state.note)

    def refine(self, change: Callable[[Region], Region], label: str, merge: bool = False) -> None:
        """Change the symmetry, the weights or the height, or else say why that cannot be done."""
        scene = self.scene
        if scene.no_member and scene.family:
            scene = scene.with_family(bare := scene.family.unrefined())
            if scene.no_member:
                scene = scene.with_family(replace(bare, free=FreeBoundary()))
        try:
            region = change(scene.checked().region)
        except InputError as error:
            self.noted.emit(f"{capitalised(str(error))}.")
            self.changed.emit()  # so that the controls go back
        else:
            self.set_scene(self.with_quickest_method(scene.with_region(region)), label, merge)
            self.noted.emit("")

    def set_family(self, family: Family, label: str, merge: bool = False) -> None:
        """Show its member about the same centre. With no parameters, it has to have one."""
        self.end_gesture()
        scene = self.with_quickest_method(self.scene.with_family(family))
        shift = scene.region.shape.shift_to_centre(self.region.shape.centre())
        anchor = self.state.edited(Edit(self.region, shift=shift), label).anchor
        self._push(State(replace(self.document, scene=scene), label, anchor, self.state.row), merge)

    def end_run(self) -> None:
        """The next change is an undo step of its own, even if it asks to be merged."""
        self._merging = ""

    def begin_gesture(self) -> None:
        self.end_gesture()
        self.gesture_start = self.state

    def preview(self, edit: Edit, label: str, design: Family | None = None) -> None:
        """Show an edit of the region that the gesture began with, in place of its earlier ones."""
        if self.gesture_start is not None:
            self._become(state := self._edited(edit, label, design))
            self.noted.emit(state.note)

    def preview_scene(self, scene: Scene, label: str) -> None:
        """As `preview`, for a change that leaves the region alone."""
        if self.gesture_start is not None:
            document = replace(self.document, scene=scene)
            self._become(replace(self.gesture_start, document=document, label=label))

    def end_gesture(self, keep: bool = True) -> None:
        start, self.gesture_start = self.gesture_start, None
        if start is None:
            return
        if keep and self.document != start.document:
            self._remember(start)
        else:
            self.state = start
        self.changed.emit()

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _travel(self, source: list[State], destination: list[State]) -> None:
        self.end_gesture()
        if source:
            destination.append(self.state)
            self._merging = ""
            self._become(source.pop())
            self.noted.emit("")

    def _push(self, state: State, merge: bool) -> None:
        if (state.document, state.row) != (self.document, self.state.row):
            if not (merge and self._merging == state.label):
                self._remember(self.state)
            self._merging = state.label if merge else ""
            self._become(state)

    def _remember(self, state: State) -> None:
        self._past = [*self._past[1 - MOST_UNDO_STEPS :], state]
        self._future, self._merging = [], ""

    def _become(self, state: State) -> None:
        if state != self.state:
            self.state = state
            self.changed.emit()
