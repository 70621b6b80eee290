"""A drawing as TikZ that a person can edit: colours and styles first, then a shape a line."""

import textwrap

import numpy as np

from tilingviz.figure.drawing import Bitmap, Dots, Drawing, Label, Layer, Lines, Polygons
from tilingviz.figure.mathematics import as_tex, needs_ams
from tilingviz.figure.tex_text import beyond_pdflatex, tex_text
from tilingviz.model.arrays import Points
from tilingviz.model.progress import Progress, Report, silent

# A little under what pdfLaTeX's default memory holds; docs/exports.md has the measurement.
MOST_POINTS = 60_000
MOST_CELLS = 6 * 60**2  # about that many points, for a warning before there is a drawing
_POINTS_PER_CM = 28.4528
# Labels take the document's own size. Only numbers that are drawn smaller ask for a smaller one.
_SMALLER = ((6, r"\tiny"), (8.5, r"\scriptsize"))
_PREAMBLE = (
    r"\documentclass[tikz]{standalone}",
    r"\usepackage[T1]{fontenc}",
    r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}",
)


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
    if letters := beyond_pdflatex(text):
        warnings.append(f"pdfLaTeX cannot print {letters[:20]}; use LuaLaTeX, or PDF")
    return warnings


def _points(layer: Layer) -> int:
    if isinstance(layer, Polygons):
        return layer.corners.size // 2
    if isinstance(layer, Lines):
        return layer.points.size // 2
    return 13 * len(layer.centres) if isinstance(layer, Dots) else 20


def tikz_text(drawing: Drawing, width_cm: float, standalone: bool, report: Report = silent) -> str:
    writer = _Writer(drawing, width_cm)
    corner = writer.point(drawing.bounds.right, drawing.bounds.top)
    body = [rf"\useasboundingbox (0,0) rectangle {corner};"]
    if drawing.background:
        paper = writer.style("paper", f"fill={writer.colour('paper', drawing.background)}")
        body.append(rf"\path[{paper}] (0,0) rectangle {corner};")
    for done, layer in enumerate(drawing.layers):
        report(Progress("Writing TikZ", done / len(drawing.layers)))
        if isinstance(layer, Label):
            body.append(writer.node(layer))
        elif not isinstance(layer, Bitmap):
            body += writer.paths(layer)
    has_ams = any(isinstance(x, Label) and x.math and needs_ams(x.text) for x in drawing.layers)
    packages = [r"\usepackage{amsmath, amssymb}"] if has_ams else []
    styles = (f"  {name}/.style={{{options}}}," for name, options in writer.styles.items())
    lines = [
        *(f"% Its formulas need {package}." for package in packages),
        *(f"% {key}: {value.replace('×', 'by')}" for key, value in drawing.metadata.items()),
        *(
            rf"\definecolor{{{name}}}{{HTML}}{{{value[1:].upper()}}}%"
            for value, name in writer.colours.items()
        ),
        r"\begin{tikzpicture}[",
        f"  x={writer.unit_cm / writer.zoom:.6f}cm, y={writer.unit_cm / writer.zoom:.6f}cm,",
        "  line cap=round, line join=round,",
        *map(_wrapped, [*styles, "]", *body]),
        r"\end{tikzpicture}%",
    ]
    if standalone:
        lines = [*_PREAMBLE, *packages, r"\begin{document}", *lines, r"\end{document}"]
    return "\n".join(lines) + "\n"


def _wrapped(line: str) -> str:
    if len(line) <= 96:
        return line
    return textwrap.fill(
        line, 96, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )


class _Writer:
    """Writes commands, and gathers the named colours and styles that they use."""

    def __init__(self, drawing: Drawing, width_cm: float) -> None:
        bounds = drawing.bounds
        self.drawing = drawing
        self.unit_cm = width_cm / bounds.width
        # TeX has five decimals and no number above 16383, so a huge figure gets larger units.
        self.zoom = 1.0 if max(bounds.width, bounds.height) < 2000 else self.unit_cm
        self.colours: dict[str, str] = {}
        self.styles: dict[str, str] = {}

    def colour(self, name: str, value: str) -> str:
        """A colour is named after the first layer that has it."""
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

    def stroke(self, name: str, colour: str, width: float) -> str:
        return f"draw={self.colour(name, colour)}, line width={self.length(width)}"

    def point(self, x: float, y: float) -> str:
        return self.joined(np.array([[(x, y)]]))[0]

    def joined(self, shapes: Points) -> list[str]:
        """For each shape, its points from the bottom left corner, with lines between them."""
        moved = (shapes - self.drawing.bounds[:2]) * self.zoom
        rounded = np.round(moved, 3) + 0.0  # which turns −0 into 0
        return [" -- ".join([f"({x:.9g},{y:.9g})" for x, y in row]) for row in rounded.tolist()]

    def node(self, label: Label) -> str:
        size = label.size * self.unit_cm * _POINTS_PER_CM
        font = next((f", font={name}" for below, name in _SMALLER if size < below), "")
        anchor = "mid" if label.anchor == "middle" else "mid west"
        options = f"text={self.colour('text', label.colour)}, anchor={anchor}, inner sep=0{font}"
        at = self.point(label.x, label.baseline + 0.23 * label.size)
        text = as_tex(label.text) if label.math else tex_text(label.text)
        return rf"\node[{self.style('text', options)}] at {at} {{{text}}};"

    def paths(self, layer: Polygons | Lines | Dots) -> list[str]:
        if isinstance(layer, Polygons):
            options = f"fill={self.colour(layer.name, layer.fill)}"
            if edge := self.drawing.edge_of(layer):
                options += f", {self.stroke('edge', *edge)}"
            shapes, ending = layer.corners, " -- cycle"
        elif isinstance(layer, Lines):
            options = self.stroke(layer.name, layer.colour, layer.width)
            if layer.dashes:
                dash, gap = (self.length(part * layer.width) for part in layer.dashes)
                options += f", dash pattern=on {dash} off {gap}"
            shapes, ending = layer.points, ""
        else:
            ring = self.stroke(layer.name, layer.colour, layer.width)
            paint = ring if layer.width else f"fill={self.colour(layer.name, layer.colour)}"
            options = f"{paint}, radius={self.length(layer.radius)}"
            shapes, ending = layer.centres[:, None], " circle[]"
        style = self.style(layer.name, options)
        return [rf"\path[{style}] {shape}{ending};" for shape in self.joined(shapes)]
