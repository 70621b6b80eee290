"""Adding a parameter by example: the check of the rule that two drawings give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from tilingviz.arithmetic.formatting import Numeral
from tilingviz.document.style import Style
from tilingviz.families.family import Family
from tilingviz.families.matching import TooFewExamplesError
from tilingviz.families.new_parameter import with_new_parameter
from tilingviz.families.wording import describe_family
from tilingviz.figure.compose import draw
from tilingviz.figure.drawing import Bounds
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.gui.state.runner import Runner
from tilingviz.gui.widgets.controls import button, label
from tilingviz.gui.widgets.dialogs import Dialog
from tilingviz.gui.widgets.displays import Preview
from tilingviz.gui.widgets.layouts import column, row
from tilingviz.gui.widgets.theme import is_dark
from tilingviz.jobs.process import ComputeProcess
from tilingviz.model.errors import NoSuchCountError, TooLargeError
from tilingviz.model.progress import Report
from tilingviz.model.regions.region import Region
from tilingviz.paint.raster import render

_PREVIEW_PIXELS = 560


@dataclass(frozen=True)
class Rule:
    """The family with its new parameter, and the member after the examples, if it has one."""

    family: Family
    following: Region | None
    reason: str


# The rule or the doubt about it, the three pictures, or the count of one of them.
_Answer = Rule | str | list[QImage | None] | tuple[int, str]


def _infer(
    known: Family, later: Sequence[Region], name: str, report: Report
) -> Iterator[Rule | str]:
    """The rule, or why it takes one more drawing."""
    try:
        family = with_new_parameter(known, later, name)
    except TooFewExamplesError as doubt:
        yield str(doubt)
    else:
        beyond = {**family.values, name: family.values[name] + len(later) + 1}
        yield Rule(family, *family.as_far_as_possible(beyond))


def _counts(regions: Sequence[Region | None], report: Report) -> Iterator[tuple[int, str]]:
    """The place of each region that there is, with its count in words."""
    from tilingviz.counting.dispatch import count

    for index, region in enumerate(regions):
        if region is not None:
            try:
                numeral = Numeral.of(count(region, report=report).value)
            except TooLargeError:
                yield index, "too large to count"
            except NoSuchCountError:
                yield index, "no such count"
            else:
                yield index, numeral.grouped_phrase


def _images(
    regions: Sequence[Region | None], style: Style, dark: bool, report: Report
) -> list[QImage | None]:
    """The regions are drawn at one scale, so that growth can be seen."""
    bare = Style(frozenset({"grid"}), turned=style.turned)
    pictures = [Picture(region, bare, dark=dark) if region else None for region in regions]
    side = 1.04 * max(picture.extent for picture in pictures if picture)

    def image(picture: Picture) -> QImage:
        x, y = picture.bounds.centre().tolist()
        view = Viewport(Bounds(x, y, x, y).grown(side / 2), side / 420, _PREVIEW_PIXELS / side)
        return render(draw(picture, view), _PREVIEW_PIXELS, report)

    return [image(picture) if picture else None for picture in pictures]


class ExampleDialog(Dialog):
    """It shows the last two drawings, and the member that the rule gives after them."""

    wanted_more = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Add a parameter", 860, 440)
        self.runner = Runner("example", self, ComputeProcess())
        self.rule: Rule | None = None
        self._examples: tuple[Family, list[Region], Style] | None = None
        self.previews = [Preview() for _ in range(3)]
        self._titles = [label(bold=True) for _ in self.previews]
        self.counts = [label() for _ in self.previews]
        grid = QGridLayout()
        for index, parts in enumerate(zip(self.previews, self._titles, self.counts, strict=True)):
            parts[0].setMinimumSize(160, 160)
            for caption in parts[1:]:
                caption.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            for line, part in enumerate(parts):
                grid.addWidget(part, line, index)
            grid.setColumnStretch(index, 1)
        self.text = label()
        self.name = QLineEdit(maxLength=20)
        self.name.setFixedWidth(70)
        self.name.textEdited.connect(self._compute)
        self.go = button("Use this rule", self.accept)
        self.go.setDefault(True)
        cancel = button("Keep drawing", self.reject)
        self.more = button("Draw one more", self._ask_for_more, "Add the next member as an example")
        naming = label("Call the parameter", wrap=False), self.name
        bottom = row(*naming, None, cancel, self.more, self.go)
        self.setLayout(column(grid, column(self.text, bottom), stretch=grid))
        self.finished.connect(self.runner.cancel)
        self.runner.failed.connect(self._show_failure)

    def _ask_for_more(self) -> None:
        self.reject()
        self.wanted_more.emit()

    def begin(self, known: Family, drawings: list[Region], style: Style) -> None:
        """The first of the `drawings` is the `known` family's member on show."""
        self._examples = known, drawings, style
        taken = known.values
        self.name.setText(next((x for x in "nmkabcdpqrstuvwxyz" if x not in taken), ""))
        self.open()
        self._compute()

    def _compute(self) -> None:
        assert self._examples is not None
        known, drawings, style = self._examples
        name, dark = self.name.text().strip(), is_dark()
        self.rule = None
        self.go.setEnabled(False)
        self.more.setEnabled(False)
        self.text.setText("Matching the drawings…")
        for title, text in zip(self._titles, ("The drawing before", "The next", ""), strict=True):
            title.setText(text)
        for caption in self.counts:
            caption.clear()

        def work(report: Report) -> Iterator[_Answer]:
            yield _images([*drawings[-2:], None], style, dark, report)
            (rule,) = self.runner.process.call(_infer, known, drawings[1:], name, report=report)
            regions = [*drawings[-2:], rule.following if isinstance(rule, Rule) else None]
            yield _images(regions, style, dark, report)
            yield rule
            yield from self.runner.process.call(_counts, regions, report=report)

        self.runner.start(work, self._receive)

    def _receive(self, answer: _Answer) -> None:
        if isinstance(answer, Rule):
            self._show_rule(answer)
        elif isinstance(answer, str):
            self.text.setText(f"No rule yet: {answer}.")
            self.more.setEnabled(True)
        elif isinstance(answer, tuple):
            index, text = answer
            self.counts[index].setText(text)
        else:
            for preview, image in zip(self.previews, answer, strict=True):
                preview.set_image(image)

    def _show_rule(self, answer: Rule) -> None:
        self.rule, family = answer, answer.family
        name, value = list(family.examples[-2].items())[-1]
        first, second, third = self._titles
        first.setText(f"{name} = {value}")
        second.setText(f"{name} = {value + 1}")
        third.setText(f"{name} = {value + 2}, as the rule goes on")
        assert self._examples is not None
        style = self._examples[2]
        lines = describe_family(family, style.turned_degrees(family.lattice), 6)
        if answer.reason:
            lines.append(f"For {name} = {value + 2} there is no member: {answer.reason}.")
        self.text.setText(style.with_turned_triangles("\n".join(lines)))
        self.go.setEnabled(True)
        self.more.setEnabled(True)

    def _show_failure(self, reason: str) -> None:
        self.text.setText(f"{'No count' if self.rule else 'No rule'}: {reason}.")
