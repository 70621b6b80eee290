"""Tables of a family's counts, and their forms as text."""

import csv
import io
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from tilingviz.arithmetic.factorisation import Factorisation
from tilingviz.arithmetic.formatting import (
    Numeral,
    factors_latex,
    factors_plain,
    ratio_latex,
    ratio_plain,
    ratio_text,
)
from tilingviz.model.progress import Report
from tilingviz.model.region import Region

_FACTOR_SECONDS = 0.3


@dataclass(frozen=True)
class Row:
    """`factors` and `plain`, the count without defects, are there only in a full row."""

    n: int
    count: int
    numeral: Numeral
    factors: Factorisation | None = None
    plain: int = 0

    @property
    def ratio(self) -> str:
        return ratio_text(self.count, self.plain) if self.plain else ""

    @property
    def log10(self) -> float:
        return math.log10(self.count) if self.count else math.nan


def row_of(n: int, region: Region, full: bool, report: Report) -> Row:
    from tilingviz.arithmetic.factoring import factorise
    from tilingviz.counting.dispatch import count

    result = count(region, report=report)
    if not full:
        return Row(n, result.value, Numeral.of(result.value))
    factors = (
        factorise(result.value, _FACTOR_SECONDS, result.known_primes) if result.value else None
    )
    plain = (
        result.value if region.is_plain else count(region.without_defects(), report=report).value
    )
    return Row(n, result.value, Numeral.of(result.value), factors, plain)


def _b_file(rows: Iterable[Row]) -> Iterable[str]:
    return (f"{row.n} {row.numeral.digits}\n" for row in rows)


def _list(rows: Iterable[Row]) -> Iterable[str]:
    yield from (", " * bool(index) + row.numeral.digits for index, row in enumerate(rows))
    yield "\n"


def _csv(rows: Iterable[Row]) -> Iterable[str]:
    def line(*fields: object) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerow(fields)
        return text.getvalue()

    yield line("n", "count", "factorisation", "ratio")
    for row in rows:
        yield line(
            row.n,
            row.numeral.digits,
            factors_plain(row.factors) if row.factors else "",
            ratio_plain(row.count, row.plain) if row.plain else "",
        )


def _latex(rows: Iterable[Row]) -> Iterable[str]:
    yield "\\begin{tabular}{rrll}\n$n$ & count & factorisation & ratio \\\\\n\\hline\n"
    for row in rows:
        factors = factors_latex(row.factors) if row.factors else ""
        ratio = ratio_latex(row.count, row.plain) if row.plain else ""
        cells = (str(row.n), row.numeral.digits, factors, ratio)
        yield " & ".join(f"${cell}$" if cell else "" for cell in cells) + " \\\\\n"
    yield "\\end{tabular}\n"


@dataclass(frozen=True)
class TableFormat:
    title: str
    suffix: str
    full: bool
    write: Callable[[Iterable[Row]], Iterable[str]]


TABLE_FORMATS = {
    "b-file": TableFormat("OEIS b-file", ".txt", False, _b_file),
    "list": TableFormat("Comma-separated list", ".txt", False, _list),
    "csv": TableFormat("CSV", ".csv", True, _csv),
    "latex": TableFormat("LaTeX", ".tex", True, _latex),
}
