"""A table of counts as text."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from tilingviz.arithmetic.formatting import (
    digits,
    factors_latex,
    factors_plain,
    ratio_latex,
    ratio_plain,
)
from tilingviz.arithmetic.notation import Latex
from tilingviz.families.table import Row


def _b_file(names: Sequence[str], rows: Iterable[Row], ratios: bool) -> Iterable[str]:
    return (f"{' '.join(map(str, row.values.values()))} {row.numeral.digits}\n" for row in rows)


def _list(names: Sequence[str], rows: Iterable[Row], ratios: bool) -> Iterable[str]:
    for index, row in enumerate(rows):
        yield f", {row.numeral.digits}" if index else row.numeral.digits
    yield "\n"


def _padded(ratios: Iterable[str]) -> list[str]:
    return [*ratios, "", ""][:2]


def _csv(names: Sequence[str], rows: Iterable[Row], ratios: bool) -> Iterable[str]:
    def line(*fields: object) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerow(fields)
        return text.getvalue()

    more = ["largest_prime", "first_ratio", "second_ratio"] if ratios else []
    yield line(*names, "count", "factorisation", "ratio", *more)
    for row in rows:
        factors = factors_plain(row.factors) if row.factors else ""
        ratio = ratio_plain(row.count, row.plain) if row.plain else ""
        if ratios:
            largest = row.factors and row.factors.largest_prime
            more = [digits(largest) if largest else "", *_padded(r.plain() for r in row.ratios)]
        yield line(*row.values.values(), row.numeral.digits, factors, ratio, *more)


def _latex(names: Sequence[str], rows: Iterable[Row], ratios: bool) -> Iterable[str]:
    headings = [
        *(f"${Latex(names).name(name)}$" for name in names),
        "count",
        "factorisation",
        "ratio",
    ]
    if ratios:
        headings += ["first ratio", "second ratio"]
    columns = ("r" * (len(names) + 1)).ljust(len(headings), "l")
    yield f"\\begin{{tabular}}{{{columns}}}\n{' & '.join(headings)} \\\\\n\\hline\n"
    for row in rows:
        factors = factors_latex(row.factors) if row.factors else ""
        ratio = ratio_latex(row.count, row.plain) if row.plain else ""
        cells = [*map(str, row.values.values()), row.numeral.digits, factors, ratio]
        if ratios:
            cells += _padded(each.latex() for each in row.ratios)
        yield " & ".join(f"${cell}$" if cell else "" for cell in cells) + " \\\\\n"
    yield "\\end{tabular}\n"


@dataclass(frozen=True)
class TableFormat:
    """`write` takes the names that vary, the rows, and whether to add the ratios between rows."""

    title: str
    suffix: str
    full: bool
    write: Callable[[Sequence[str], Iterable[Row], bool], Iterable[str]]


TABLE_FORMATS = {
    "b-file": TableFormat("OEIS b-file", ".txt", False, _b_file),
    "list": TableFormat("Comma-separated list", ".txt", False, _list),
    "csv": TableFormat("CSV", ".csv", True, _csv),
    "latex": TableFormat("LaTeX", ".tex", True, _latex),
}
