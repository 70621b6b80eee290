"""The box that says what the counts of the table and the guess are divided by."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from tilingviz.files import atlas
from tilingviz.files.sources import open_family
from tilingviz.gui.families.subject import OTHER, Subject
from tilingviz.gui.sentences import sentence
from tilingviz.gui.widgets.controls import Choice, plain_tip
from tilingviz.gui.widgets.dialogs import complain
from tilingviz.model.errors import InputError

_OWN = {"": "Counts", "plain": "Ratio to plain", "all": "Ratio to all tilings"}
_TIP = "Divide each count by that without defects, or by another family's"
_PICKED = {"atlas": "Ratio to an atlas entry…", "file": "Ratio to a file…"}


class ComparisonChoice(Choice):
    def __init__(self, subject: Subject) -> None:
        super().__init__({}, self._chosen, least_letters=8, why_not=self._why_useless)
        self._subject = subject
        self.entries = QMenu(self)
        self.setAccessibleName("Counts or ratios")
        subject.compared.connect(self._show_comparison)
        self._show_comparison()

    def _why_useless(self, name: str) -> str:
        if name == "all" and not (
            self._subject.refinement.without_free() or self._subject.is_weighted
        ):
            return "all tilings are counted already"
        return ""

    def _show_comparison(self) -> None:
        subject = self._subject
        other = {OTHER: f"Ratio to {subject.other_title}"} if subject.comparison == OTHER else {}
        self.offer(_OWN | other | _PICKED)
        self.select(subject.comparison)
        self.setToolTip(plain_tip(other.get(OTHER, _TIP)))

    def _chosen(self, name: str) -> None:
        if name not in _PICKED:
            self._subject.compare(name)
            return
        self._show_comparison()  # until something is picked
        if name == "atlas":
            self._offer_entries()
        elif path := QFileDialog.getOpenFileName(self, "Divide by", "", "Families (*.tiling)")[0]:
            self._compare_with(path, Path(path).stem)

    def _offer_entries(self) -> None:
        own = self._subject.series.values
        self.entries.clear()
        for entry in atlas.contents().entries:
            if entry.family.values.keys() <= own.keys():
                title = entry.title.replace("&", "&&")
                self.entries.addAction(title, partial(self._compare_with, entry.name, entry.title))
        if self.entries.isEmpty():
            none = self.entries.addAction(f"No entry's parameters are among {', '.join(own)}")
            none.setEnabled(False)
        self.entries.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _compare_with(self, source: str, title: str) -> None:
        try:
            self._subject.compare_with(open_family(source).family_or_grown, title)
        except InputError as error:
            complain(self, sentence(str(error)))
