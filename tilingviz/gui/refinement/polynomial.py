"""The tilings counted by a statistic: a histogram, the mean, the variance and any q-factors."""

from gmpy2 import mpq
from PySide6.QtGui import QGuiApplication

from tilingviz.arithmetic.distribution import Distribution
from tilingviz.arithmetic.formatting import Numeral, digits, ratio_text
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.results import Results
from tilingviz.gui.widgets.controls import Choice, label, menu_button
from tilingviz.gui.widgets.layouts import flush_column, row
from tilingviz.gui.widgets.lazy import LazyPanel
from tilingviz.gui.widgets.plots import Curve, Plot
from tilingviz.jobs.statistics import DISTRIBUTION
from tilingviz.model.regions.refinement import NO_VOLUME

_KINDS = {"volume": "By volume", "vertical": "By vertical tiles", "height": "By the hole's height"}
_LETTERS_SHOWN = 150


def _number(value: mpq) -> str:
    return ratio_text(int(value.numerator), int(value.denominator))


def _shortened(text: str) -> str:
    return text if len(text) <= _LETTERS_SHOWN else text[:_LETTERS_SHOWN].rpartition(" ")[0] + " …"


def _summary(found: Distribution) -> str:
    first = found.coefficients[:_LETTERS_SHOWN]
    listed = ", ".join(Numeral.of(number).headline.replace(" ", "\xa0") for number in first)
    moments = f"Mean {_number(found.mean)}, variance {_number(found.variance)}"
    product = "No product of q-integers"
    if found.product:
        product = _shortened(f"In q-integers: {found.product.text()}")
    return "\n".join([_shortened(listed), moments, product])


class PolynomialView(LazyPanel):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results = results
        self._shown: object = ""
        self.kind = Choice(_KINDS, lambda _: self.refresh(), why_not=self._why_not)
        self.text, self.plot = label(), Plot("value", "share")
        self.plot.setFixedHeight(150)
        self.copy = menu_button(
            "Copy",
            {
                "Coefficients": lambda: self._copy(False),
                "Product of q-integers": lambda: self._copy(True),
            },
        )
        controls = row(self.kind, self.copy, stretch=self.kind)
        self.setLayout(flush_column(controls, self.plot, self.text))
        results.changed.connect(self.refresh)

    def _why_not(self, kind: str) -> str:
        region = self._results.scene.region
        if kind == "height" and not (region.hole_cells or region.fixed_tiles):
            return "there is no hole or fixed tile"
        return NO_VOLUME if kind == "volume" and region.free else ""

    def _copy(self, as_product: bool) -> None:
        found = self._results.answer(DISTRIBUTION)
        if isinstance(found, Distribution):
            product = found.product.text(for_reading=False) if found.product else ""
            text = product if as_product else ", ".join(map(digits, found.coefficients))
            QGuiApplication.clipboard().setText(text)

    def fill(self) -> None:
        found = self._results.answer(DISTRIBUTION)
        if self._results.known.statistic is None:
            found = "there is no hole or fixed tile"
        if found is self._shown:
            return
        self._shown = found
        curves = []
        self.copy.setEnabled(isinstance(found, Distribution))
        if isinstance(found, Distribution):
            self.text.setText(_summary(found))
            self.copy.menu().actions()[1].setEnabled(found.product is not None)
            total = sum(found.coefficients) or 1
            shares = [float(number / total) for number in found.coefficients]
            curves = [Curve(range(len(shares)), shares, as_bars=True)]
        else:
            self.text.setText(sentence(found) if found else "…")
        self.plot.set_curves(curves)
        self.plot.setVisible(not isinstance(found, str))
