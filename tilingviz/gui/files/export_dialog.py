"""The choices for an export, with a live preview. The writing is done elsewhere."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QImage
from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from tilingviz.document.style import PALETTES
from tilingviz.figure import tikz
from tilingviz.figure.captions import caption_of
from tilingviz.figure.compose import figure
from tilingviz.figure.contact_sheet import MOST_ON_A_SHEET
from tilingviz.figure.mathematics import problems
from tilingviz.gui.files.export_choices import ExportChoices, exports_dark
from tilingviz.gui.panels.restyling import line_width_box
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.results import Results
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import Choice, decimal_box, label, spin_box
from tilingviz.gui.widgets.dialogs import Dialog
from tilingviz.gui.widgets.displays import Preview
from tilingviz.gui.widgets.images import width_within
from tilingviz.gui.widgets.layouts import column, form_of, row, widget_with
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.progress import Report
from tilingviz.output import tasks
from tilingviz.output.formats import FIGURE_FORMATS
from tilingviz.output.options import ANIMATIONS, MAX_CM, ExportOptions
from tilingviz.paint.raster import render

_PREVIEW_PIXELS = 1100


class ExportDialog(Dialog):
    def __init__(self, parent: QWidget, results: Results) -> None:
        super().__init__(parent, "Export figure", 900, 560)
        self._results = results
        self._on_canvas: dict[int, object] = {}
        self._runner = Runner("preview", self, ComputeProcess())
        self.preview = Preview()
        self.kind = Choice(
            {kind: form.title for kind, form in FIGURE_FORMATS.items()}, self._refresh
        )
        self.pixels = spin_box(16, 32_000, 1600, " pixels")
        self.gif_pixels = spin_box(16, 4000, 640, " pixels")
        self.cm = decimal_box(0.5, MAX_CM, 1, " cm")
        self.cm.setDecimals(1)
        self.cm.setValue(12)
        self.palette_choice = Choice(PALETTES, self._refresh)
        self.line_width = line_width_box()
        self.animation = Choice(ANIMATIONS, self._refresh, why_not=self._why_not_animated)
        self.frames = spin_box(1, 1000, 12)
        self.caption = QLineEdit(placeholderText="None")
        self.math = QCheckBox("$…$ in it is mathematics")
        self.all_tilings = QCheckBox("All tilings, on one sheet")
        self.count = QCheckBox("Print the count")
        self.transparent = QCheckBox("Transparent background")
        self.dark = QCheckBox("Dark")
        self.standalone = QCheckBox("A whole LaTeX file")
        self.hints = QCheckBox("Tint why there is no tiling")
        self.hints.setChecked(True)
        self._size, self.problem = label(quiet=True), label()
        self._form = self._make_form()
        for spin in (self.pixels, self.gif_pixels, self.cm, self.line_width):
            spin.valueChanged.connect(self._refresh)
        for box in (
            self.count,
            self.transparent,
            self.dark,
            self.hints,
            self.math,
            self.all_tilings,
        ):
            box.toggled.connect(self._refresh)
        self.caption.textChanged.connect(self._refresh)
        results.changed.connect(self._refresh)
        self.buttons = QDialogButtonBox()
        self.buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.go = self.buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        controls = widget_with(self._form)
        controls.setFixedWidth(320)
        self.setLayout(column(row(self.preview, controls), self.buttons))

    def _make_form(self) -> QFormLayout:
        boxes = self.count, self.transparent, self.dark, self.standalone, self.hints
        return form_of(
            ("Format", self.kind),
            *(("Width", box) for box in (self.pixels, self.gif_pixels, self.cm)),
            ("", self._size),
            ("Shows", self.animation),
            ("Frames", self.frames),
            ("Palette", self.palette_choice),
            ("Lines", self.line_width),
            ("Caption", self.caption),
            ("", self.problem),
            *(("", box) for box in (self.math, self.all_tilings, *boxes)),
        )

    def begin(self) -> None:
        scene = self._results.scene
        # A choice made here stands until the canvas changes in that respect.
        followed: list[tuple[Callable[[Any], object], object]] = [
            (self.palette_choice.select, scene.style.palette),
            (self.line_width.setValue, scene.style.line_width),
            (self.caption.setText, scene.caption),
            (self.math.setChecked, scene.math or not scene.caption),
            (self.dark.setChecked, exports_dark(scene)),
        ]
        for index, (show, value) in enumerate(followed):
            if self._on_canvas.get(index) != value:
                self._on_canvas[index] = value
                show(value)
        self.preview.set_image(None)
        self._show_rows()  # or it would open tall enough for all of them
        self.open()
        self._refresh()

    def choices(self) -> ExportChoices:
        scene, kind = self._results.scene, self.kind.name
        options = ExportOptions(
            pixels=(self.gif_pixels if kind == "gif" else self.pixels).value(),
            cm=self.cm.value(),
            transparent=self.transparent.isChecked() and kind != "gif",
            dark=self.dark.isChecked(),
            count=self.count.isChecked(),
            standalone=self.standalone.isChecked(),
            animation=self.animation.name,
            frames=self.frames.value(),
            hints=self.hints.isChecked(),
            all_tilings=self.all_tilings.isChecked() and self._fits_a_sheet(),
        )
        palette = self.palette_choice.name
        width = self.line_width.value()
        caption = self.caption.text()
        return ExportChoices(
            kind,
            options,
            None if palette == scene.style.palette else palette,
            None if width == scene.style.line_width else width,
            None if caption == scene.caption else caption,
            self.math.isChecked(),
        )

    def _fits_a_sheet(self) -> bool:
        return self.kind.name != "gif" and 0 < (self._results.facts.count or 0) <= MOST_ON_A_SHEET

    def _refresh(self, *_: object) -> None:
        if self.isVisible():
            self._show_rows()
            self._draw_preview(self.choices())

    def _why_not_animated(self, name: str) -> str:
        lattice = self._results.scene.region.lattice
        if name == "growth" and not lattice.is_periodic:
            return "only a region on a lattice can grow"
        return why_not_rows(lattice) if name == "cftp" else ""

    def _show_rows(self) -> None:
        if self._why_not_animated(self.animation.name):
            self.animation.select("samples")
        kind = self.kind.name
        for control, kinds in (
            (self.pixels, "png"),
            (self.gif_pixels, "gif"),
            (self.cm, "svg pdf tex"),
            (self.animation, "gif"),
            (self.frames, "gif"),
            (self.transparent, "png svg pdf tex"),
            (self.standalone, "tex"),
        ):
            self._form.setRowVisible(control, kind in kinds.split())
        self.frames.setSuffix(" for each start" if self.animation.name == "cftp" else "")
        self._form.setRowVisible(self.all_tilings, self._fits_a_sheet())
        found = problems(self.caption.text()) if self.math.isChecked() else []
        self.problem.setText(sentence(found[0]) if found else "")
        self._form.setRowVisible(self.problem, bool(found))

    def _draw_preview(self, choices: ExportChoices) -> None:
        scene, options = choices.applied_to(self._results.scene_on_show()), choices.options
        picture = replace(self._results.picture(options.dark), style=scene.style, skeleton=False)
        self._form.setRowVisible(self.hints, picture.obstruction is not None)
        printed_cm = options.printed_cm(choices.kind, scene.style)
        picture = replace(options.hinted(picture), printed_cm=printed_cm)
        numeral = self._results.facts.numeral
        texts = [
            caption_of(scene),
            numeral.phrase + scene.what_is_counted() if options.count and numeral else "",
        ]

        def job(report: Report) -> Iterator[QImage]:
            width = max(width_within(picture, _PREVIEW_PIXELS), 50)
            if options.all_tilings:
                (drawing,) = self._runner.process.call(tasks.drawing, scene, options, report=report)
            else:
                drawing = figure(picture, texts, width, options.transparent)
            yield render(drawing, width, report)

        self._runner.start(job, self._show)

    def _show(self, image: QImage) -> None:
        self.preview.set_image(image)
        kind, options = self.kind.name, self.choices().options
        aspect = image.height() / image.width()
        if kind in ("png", "gif"):
            text = f"about {options.pixels_for(kind) * aspect:.0f} pixels high"
        else:
            text = f"about {options.cm * aspect:.1f} cm high"
        if kind == "tex" and self._results.scene.region.cell_count() > tikz.MOST_CELLS:
            text += ", and likely too much for pdfLaTeX: try PDF"
        self._size.setText(text)
