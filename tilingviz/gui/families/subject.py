"""The family that the table and the guess are about. It is always that of the drawing."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from tilingviz.arithmetic.polynomial import Values
from tilingviz.document.atlas import Entry
from tilingviz.families.comparison import BASELINES, Baseline, check_comparable
from tilingviz.families.family import Family, Series, spell_values
from tilingviz.families.growth import Grown
from tilingviz.families.wording import describe_family
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.regions.refinement import Refinement
from tilingviz.model.regions.region import Region

OTHER = "other"


class Subject(QObject):
    """A drawing with no parameters stands for a series too: it grows by rings of cells. It keeps
    that series while other members are opened.

    Its counts may be divided by others. `comparison` is then a key of `BASELINES`, or `OTHER`.
    """

    compared = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor = editor
        self._series: Series | None = None
        self._members: dict[Region, Values] = {}  # those of `_series` that have been on show
        self.comparison, self.other_title = "", ""
        self._other: Series | None = None
        editor.opened.connect(lambda: self.compare(""))

    def compare(self, comparison: str) -> None:
        self.comparison = comparison
        self.compared.emit()

    def compare_with(self, other: Series, title: str) -> None:
        check_comparable(self.series.values, other)
        self._other, self.other_title = other, title
        self.compare(OTHER)

    def over(self, series: Series) -> Series | None:
        """What the counts of the series are divided by."""
        if self.comparison in BASELINES:
            return Baseline(series, self.comparison)
        return self._other if self.comparison else None

    @property
    def series(self) -> Series:
        scene = self._editor.scene
        if scene.family is not None:
            return scene.family
        if self._series is not None and scene.region in self._members:
            return self._series
        return Grown(scene.region)

    @property
    def values_on_show(self) -> Values:
        series = self.series
        return self._members[self._editor.region] if series is self._series else series.values

    @property
    def refinement(self) -> Refinement:
        scene = self._editor.scene
        return (
            scene.family.refinement if scene.no_member and scene.family else scene.region.refinement
        )

    @property
    def is_weighted(self) -> bool:
        family = self._editor.scene.family
        return bool(self.refinement.weights or (family and family.has_own_weights))

    def apart_from(self, varying: Collection[str]) -> Series:
        """The series, the same whichever values these parameters have on the canvas."""
        series = self.series
        if isinstance(series, Family):
            return series.with_values({name: 0 for name in varying if name in series.values})
        return series

    def open_entry(self, entry: Entry, values: Values) -> None:
        """On the canvas as an edit, so that it can be undone, or added to a lecture."""
        scene = replace(entry.scene(values), unknown=self._editor.scene.unknown)
        self._editor.show_scene(scene, "Open member")
        self._editor.noted.emit("This has taken the place of your drawing. Undo brings that back.")

    def open_member(self, values: Values) -> None:
        series, scene = self.series, self._editor.scene
        with self._editor.attempt():
            region = series.member({**series.values, **values})
            if isinstance(series, Family):
                scene = scene.with_family(series.with_values(values))
            else:
                if series is not self._series:
                    self._series, self._members = series, {scene.region: series.values}
                self._members[region] = values
                scene = scene.with_region(region)
            self._editor.show_scene(self._editor.with_quickest_method(scene), "Open member")

    @property
    def lattice(self) -> Lattice:
        return self._editor.region.lattice

    def describe(self, varying: Collection[str], by: str = "") -> str:
        """What is counted, and of what."""
        scene, series = self._editor.scene, self.series
        degrees = scene.style.turned_degrees(scene.region.lattice)
        # The weights of sides and rows are told with those, as their number varies.
        family = scene.family
        refinement = family.refinement if family and family.has_own_weights else self.refinement
        what = "Total weight of the tilings" if self.is_weighted else "Tilings"
        parts = [what + refinement.describe(degrees) + (f", by {by}" if by else "")]
        if self.comparison:
            other = BASELINES.get(self.comparison) or f"the count of “{self.other_title}”"
            parts[0] += f", divided by {other}"
        if isinstance(series, Family):
            parts += describe_family(series, degrees, 2)
        elif isinstance(series, Grown):
            first = series.region.unrefined().describe()
            parts.append(
                f"For n = 1 the region is the {first}, and each later n adds a ring of cells"
            )
        if held := {name: x for name, x in series.values.items() if name not in varying}:
            parts.append(f"Held: {spell_values(held)}")
        return scene.style.with_turned_triangles(sentence(". ".join(parts)))
