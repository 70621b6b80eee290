"""The choice among the groups that the region has, and of a count up to symmetry."""

from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import Choice, label
from tilingviz.gui.widgets.layouts import flush_column
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.model.regions.groups import abbreviation, plane_partition_class, subgroups
from tilingviz.model.regions.orbits import title_of
from tilingviz.model.regions.refinement import UP_TO
from tilingviz.model.shapes.hexagon import Hexagon

_UP_TO = {"none": "Each tiling counts", **{key: f"Count {words}" for key, words in UP_TO.items()}}


class SymmetryControls(LazyPanel):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.choice, self.note = Choice({}, self._choose), label(quiet=True)
        self.up_to = Choice(_UP_TO, self._count_up_to)
        self.up_to.setAccessibleName("Up to symmetry")
        self.setLayout(flush_column(self.choice, self.up_to, self.note))
        editor.changed.connect(self.refresh)

    def _choose(self, names: str) -> None:
        self._editor.refine(lambda region: region.with_symmetry(*names.split()), "Set symmetry")

    def _count_up_to(self, name: str) -> None:
        self._editor.refine(lambda region: region.counted_up_to(name), "Count up to symmetry")

    def fill(self) -> None:
        region, style = self._editor.region, self._editor.scene.style
        if not region.lattice.has_rows:  # its fold is about to close
            return
        groups = subgroups(region.shape, region.hole_cells)
        titles, chosen = {"": "All tilings"}, ""
        for group, names in groups.items():
            words = [title_of(name, style.turned_degrees(region.lattice)) for name in names]
            title = " and ".join([words[0], *map(str.lower, words[1:])])
            usual = plane_partition_class(group) if isinstance(region.shape, Hexagon) else None
            titles[" ".join(names)] = (
                f"{usual.capitalize()} ({abbreviation(usual)}): {title.lower()}" if usual else title
            )
            if group == region.motions():
                chosen = " ".join(names)
        self.choice.offer(titles)
        self.choice.select(chosen)
        self.choice.view().setMinimumWidth(self.choice.view().sizeHintForColumn(0) + 24)
        note = "" if groups else "This region has no symmetry."
        if chosen:
            note = f"{titles[chosen]}. Holes, tiles and barriers are repeated by it."
        self.up_to.select(region.refinement.up_to or "none")
        if region.refinement.up_to:
            note = f"{note} The picture is a random tiling, not a random class.".strip()
        self.note.setText(note)
        self.note.setVisible(bool(note))
