"""A drawing as TikZ that a person can edit: colours and styles first, then a shape a line."""

import textwrap

import numpy as np

from tilingviz.figure.drawing import Dots, Drawing, Label, Lines, Polygons
from tilingviz.figure.mathematics import as_tex, needs_ams
from tilingviz.figure.tex_text import beyond_pdflatex, tex_text
from tilingviz.model.arrays import Array
from tilingviz.model.progress import Progress, Report, silent

# A little under what pdfLaTeX's default memory holds; docs/exports.md has the measurement.
MOST_POINTS = 60_000
MOST_CELLS = 6 * 60**2  # about that many points, for a warning before there is a drawing
_POINTS_PER_CM = 28.4528
# Labels take the document's own size. Only numbers that are drawn smaller ask for a smaller one.
_SMALLER = ((6, r"\tiny"), (8.5, r"\scriptsize"))


def tikz_warnings(drawing: Drawing) -> list[str]:
    warnings = []
    points = sum(_points(layer) for layer in drawing.layers)
    if points > MOST_POINTS:
        warnings.append(
            f"this figure has {points:,} points, and pdfLaTeX may run out of memory above "
            f"{MOST_POINTS:,}; export it as PDF instead"
        )
    labels = [layer for layer in drawing.layers if isinstance(layer, Label)]
    text = "".join(as_tex(label.text) if label.math else label.text for label in labels)
    if beyond_pdflatex(text):
        warnings.append(f"pdfLaTeX cannot print {beyond_pdflatex(text)[:20]}; use LuaLaTeX, or PDF")
    return warnings


def _points(layer: object) -> int:
    if isinstance(layer, Polygons):
        return layer.corners.size // 2
    if isinstance(layer, Lines):
        return layer.points.size // 2
    return 13 * len(layer.centres) if isinstance(layer, Dots) else 20


def tikz_text(drawing: Drawing, width_cm: float, standalone: bool, report: Report = silent) -> str:
    writer = _Writer(drawing, width_cm)
    corner = writer.point(np.array([drawing.bounds.right, drawing.bounds.top]))
    body = [rf"\useasboundingbox (0,0) rectangle {corner};"]
    if drawing.background:
        paper = writer.style("paper", f"fill={writer.colour('paper', drawing.background)}")
        body.append(rf"\path[{paper}] (0,0) rectangle {corner};")
    for done, layer in enumerate(drawing.layers):
        report(Progress("Writing TikZ", done / len(drawing.layers)))
        if isinstance(layer, Polygons | Lines | Dots | Label):
            body += writer.commands(layer)
    ams = any(isinstance(x, Label) and x.math and needs_ams(x.text) for x in drawing.layers)
    lines = [
        *[r"% Its formulas need \usepackage{amsmath, amssymb}."] * ams,
        *(f"% {key}: {value.replace('×', 'by')}" for key, value in drawing.metadata.items()),
        *(
            rf"\definecolor{{{name}}}{{HTML}}{{{value[1:].upper()}}}%"
            for value, name in writer.colours.items()
        ),
        r"\begin{tikzpicture}[",
        f"  x={writer.unit_cm / writer.zoom:.6f}cm, y={writer.unit_cm / writer.zoom:.6f}cm,",
        "  line cap=round, line join=round,",
        *(
            row
            for name, options in writer.styles.items()
            for row in _wrapped(f"  {name}/.style={{{options}}},")
        ),
        "]",
        *body,
        r"\end{tikzpicture}%",
    ]
    if standalone:
        preamble = [
            r"\documentclass[tikz]{standalone}",
            r"\usepackage[T1]{fontenc}",
            r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}",
            *[r"\usepackage{amsmath, amssymb}"] * ams,
            r"\begin{document}",
        ]
        lines = [*preamble, *lines, r"\end{document}"]
    return "\n".join(lines) + "\n"


def _wrapped(line: str) -> list[str]:
    if len(line) <= 96:
        return [line]
    return textwrap.wrap(
        line, 96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )


class _Writer:
    def __init__(self, drawing: Drawing, width_cm: float) -> None:
        bounds = drawing.bounds
        self.drawing, self.unit_cm = drawing, width_cm / bounds.width
        # TeX has five decimals and no number above 16383, so a huge figure gets larger units.
        self.zoom = 1.0 if max(bounds.width, bounds.height) < 2000 else self.unit_cm
        self.colours: dict[str, str] = {}
        self.styles: dict[str, str] = {}

    def colour(self, name: str, value: str) -> str:
        wanted = "tv" + name.title().replace(" ", "")
        while value not in self.colours and wanted in self.colours.values():
            wanted += "x"
        return self.colours.setdefault(value, wanted)

    def style(self, name: str, options: str) -> str:
        wanted, number = f"tv {name}", 1
        while self.styles.setdefault(wanted, options) != options:
            number += 1
            wanted = f"tv {name} {number}"
        return wanted

    def length(self, units: float) -> str:
        return f"{units * self.unit_cm * _POINTS_PER_CM:.3f}pt"

    def point(self, point: Array) -> str:
        return self.rows(point[None, None])[0][0]

    def rows(self, points: Array) -> list[list[str]]:
        moved = (points - self.drawing.bounds[:2]) * self.zoom
        return [
            [f"({x:.9g},{y:.9g})" for x, y in row] for row in (np.round(moved, 3) + 0.0).tolist()
        ]

    def commands(self, layer: Polygons | Lines | Dots | Label) -> list[str]:
        if isinstance(layer, Label):
            size = layer.size * self.unit_cm * _POINTS_PER_CM
            font = next((f", font={name}" for below, name in _SMALLER if size < below), "")
            anchor = "mid" if layer.anchor == "middle" else "mid west"
            options = (
                f"text={self.colour('text', layer.colour)}, anchor={anchor}, inner sep=0{font}"
            )
            at = self.point(np.array([layer.x, layer.baseline + 0.23 * layer.size]))
            text = as_tex(layer.text) if layer.math else tex_text(layer.text)
            return _wrapped(rf"\node[{self.style('text', options)}] at {at} {{{text}}};")
        colour = self.colour(
            layer.name, layer.fill if isinstance(layer, Polygons) else layer.colour
        )
        if isinstance(layer, Polygons):
            seam = f", draw={colour}, line width={self.length(self.drawing.seam_width)}"
            if layer.edge:
                seam = (
                    f", draw={self.colour('edge', layer.edge[0])}, line "
                    f"width={self.length(layer.edge[1])}"
                )
            options = f"fill={colour}{seam if layer.abutting or layer.edge else ''}"
            shapes = [" -- ".join([*row, "cycle"]) for row in self.rows(layer.corners)]
        elif isinstance(layer, Lines):
            options = f"draw={colour}, line width={self.length(layer.width)}"
            if layer.dashes:
                dash, gap = (self.length(part * layer.width) for part in layer.dashes)
                options += f", dash pattern=on {dash} off {gap}"
            shapes = [" -- ".join(row) for row in self.rows(layer.points)]
        else:
            ring = f"draw={colour}, line width={self.length(layer.width)}"
            options = (
                f"{ring if layer.width else f'fill={colour}'}, radius={self.length(layer.radius)}"
            )
            shapes = [f"{row[0]} circle[]" for row in self.rows(layer.centres[:, None])]
        style = self.style(layer.name, options)
        return [row for shape in shapes for row in _wrapped(rf"\path[{style}] {shape};")]
