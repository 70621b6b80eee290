"""A table of counts as text."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tilingviz.arithmetic.formatting import (
    digits,
    factors_latex,
    factors_plain,
    ratio_latex,
    ratio_plain,
)
from tilingviz.arithmetic.notation import Latex
from tilingviz.families.table import Row


class Layout(NamedTuple):
    """The `names` that vary, whether to add the ratios between rows, and whether each is one."""

    names: Sequence[str]
    between_rows: bool
    is_ratio: bool = False


def _b_file(layout: Layout, rows: Iterable[Row]) -> Iterable[str]:
    return (f"{' '.join(map(str, row.values.values()))} {row.numeral.digits}\n" for row in rows)


def _list(layout: Layout, rows: Iterable[Row]) -> Iterable[str]:
    for index, row in enumerate(rows):
        yield f", {row.numeral.digits}" if index else row.numeral.digits
    yield "\n"


def _padded(ratios: Iterable[str]) -> list[str]:
    return [*ratios, "", ""][:2]


def _csv(layout: Layout, rows: Iterable[Row]) -> Iterable[str]:
    def line(*fields: object) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerow(fields)
        return text.getvalue()

    headings = ["count", "factorisation", "ratio"]
    if layout.is_ratio:
        headings = ["ratio", "ratio_factorisation", "count", "over"]
    if layout.between_rows:
        headings += ["largest_prime", "first_ratio", "second_ratio"]
    yield line(*layout.names, *headings)
    for row in rows:
        if layout.is_ratio:
            factors = row.factored.plain() if row.factors else ""
            cells = [row.numeral.digits, factors, *map(digits, row.parts)]
        else:
            factors = factors_plain(row.factors) if row.factors else ""
            cells = [
                row.numeral.digits,
                factors,
                ratio_plain(row.count, row.plain) if row.plain else "",
            ]
        if layout.between_rows:
            cells.append(digits(row.largest_prime) if row.largest_prime else "")
            cells += _padded(each.plain() for each in row.ratios)
        yield line(*row.values.values(), *cells)


def _latex(layout: Layout, rows: Iterable[Row]) -> Iterable[str]:
    names = layout.names
    headings = [f"${Latex(names).name(name)}$" for name in names]
    headings += (
        ["ratio", "factorisation"] if layout.is_ratio else ["count", "factorisation", "ratio"]
    )
    if layout.between_rows:
        headings += ["first ratio", "second ratio"]
    columns = ("r" * (len(names) + 1)).ljust(len(headings), "l")
    yield f"\\begin{{tabular}}{{{columns}}}\n{' & '.join(headings)} \\\\\n\\hline\n"
    for row in rows:
        cells = [*map(str, row.values.values()), row.numeral.digits]
        if layout.is_ratio:
            cells.append(row.factored.latex() if row.factors else "")
        else:
            cells.append(factors_latex(row.factors) if row.factors else "")
            cells.append(ratio_latex(row.count, row.plain) if row.plain else "")
        if layout.between_rows:
            cells += _padded(each.latex() for each in row.ratios)
        yield " & ".join(f"${cell}$" if cell else "" for cell in cells) + " \\\\\n"
    yield "\\end{tabular}\n"


@dataclass(frozen=True)
class TableFormat:
    title: str
    suffix: str
    full: bool
    write: Callable[[Layout, Iterable[Row]], Iterable[str]]


TABLE_FORMATS = {
    "b-file": TableFormat("OEIS b-file", ".txt", False, _b_file),
    "list": TableFormat("Comma-separated list", ".txt", False, _list),
    "csv": TableFormat("CSV", ".csv", True, _csv),
    "latex": TableFormat("LaTeX", ".tex", True, _latex),
}
