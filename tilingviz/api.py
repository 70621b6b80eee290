"""The functions behind `import tilingviz`. All are synchronous."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from tilingviz.arithmetic.formatting import as_fraction
from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import Style
from tilingviz.families.comparison import BASELINES, Baseline
from tilingviz.families.examples import from_examples
from tilingviz.families.family import Family, Series, varied
from tilingviz.families.form import Form
from tilingviz.families.functions import Function
from tilingviz.families.holes import exact_place, with_hole
from tilingviz.families.kinds import kinds_on
from tilingviz.families.places import minus
from tilingviz.figure.notebook import enable_notebook_display
from tilingviz.files.lattice_format import read_lattice
from tilingviz.files.sources import open_family, open_source
from tilingviz.guessing.formula import Formula
from tilingviz.guessing.points import Point
from tilingviz.model.errors import InputError, NoTilingError, excerpt, whole_number
from tilingviz.model.geometry.cells import Cell, Tile, cell_array, tile_list
from tilingviz.model.geometry.grid import Grid, within_limit
from tilingviz.model.geometry.mesh import as_label
from tilingviz.model.graphs.given_graphs import region_of_graph, region_of_polygons
from tilingviz.model.progress import silent
from tilingviz.model.regions.checks import checked_cells, named_tiles
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import check_seed
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.statistics import Statistic
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.output.options import ExportOptions
from tilingviz.sampling.routes import choose, fresh_seed, next_seed

__all__ = ["Family", "Formula", "InputError", "NoTilingError", "Region", "Tiling"]

enable_notebook_display()


def load(source: str | os.PathLike[str], *, cell: str | None = None) -> Region:
    """The region of a file or of a name.

    Args:
        source: A file in any format that tilingviz reads, or a name such as "hexagon:3,4,3".
        cell: For a typed board, the character that is a cell.

    Whatever had to be guessed about a file is reported through `warnings`.

    >>> load("propp1:2")
    <Region: (3, 4, 3) hexagon with 1 fixed tile>
    """
    if cell is not None and not (isinstance(cell, str) and len(cell) == 1):
        raise InputError(f"cell must be one character, not {excerpt(cell)}")
    opened = open_source(source, cell)
    for warning in opened.advised("cell={!r}"):
        warnings.warn(warning, stacklevel=2)
    return opened.document.scene.checked().region


def hexagon(*sides: int) -> Region:
    """A hexagon on the lattice of triangles.

    Args:
        sides: One, three or six lengths, clockwise, with the second on top.

    >>> count(hexagon(2, 2, 2))
    20
    """
    return Region(Hexagon(tuple(whole_number(side, "a side") for side in sides)))


def aztec(a: int, b: int | None = None) -> Region:
    """An Aztec diamond or an undented Aztec rectangle.

    Args:
        a: The order of the diamond, or the length of the rectangle's rising sides.
        b: The length of the rectangle's falling sides.

    >>> count(aztec(3))
    64
    """
    return Region(Aztec(whole_number(a, "a"), whole_number(a if b is None else b, "b")))


def from_cells(lattice: str | dict[str, Any], cells: Iterable[Cell]) -> Region:
    """The region that has exactly these cells.

    Args:
        lattice: "triangles", "squares" or another name of docs/lattices.md; or a dict with the
            "cells" of a fundamental domain and two "periods".
        cells: Pairs (x, y), in the coordinates of docs/formats.md.

    >>> count(from_cells("squares", [(x, y) for x in range(3) for y in range(2)]))
    3
    """
    on, array = read_lattice(lattice), within_limit(cell_array(checked_cells(cells)))
    return Region(shape_of(on, Grid.of_cells(array)))


def from_polygons(polygons: Iterable[Iterable[Sequence[float]]]) -> Region:
    """The region whose cells are these polygons. Cell k is the k-th, counted from 0.

    Args:
        polygons: Lists of corners (x, y). Two that share a whole side, to within rounding, are
            neighbours. An `InputError` names any that overlap, or share only part of a side.

    >>> count(from_polygons([[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
    ...                      for x in range(3) for y in range(2)]))
    3
    """
    return region_of_polygons(polygons)


def from_graph(graph: Any, positions: Mapping[Any, Sequence[float]] | None = None) -> Region:
    """The region whose tilings are a planar graph's perfect matchings. A cell is a label.

    Args:
        graph: Pairs of labels, a dict from each label to its neighbours, or a NetworkX graph.
            Loops are left out, and a repeated edge is refused. Attributes of edges are not read.
        positions: A point for each label; of a NetworkX graph, its attributes "pos". They are
            used if no straight edges cross. Otherwise a drawing is found.

    >>> count(from_graph([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]))
    2
    """
    if not isinstance(positions, Mapping | None):
        raise InputError(f"positions are a dict from labels to points, not {excerpt(positions)}")
    if hasattr(graph, "nodes") and hasattr(graph, "edges"):
        own = {label: at for label, at in graph.nodes(data="pos") if np.shape(at) == (2,)}
        return region_of_graph(graph.edges(), graph.nodes, positions or own)
    if isinstance(graph, Mapping) and all(isinstance(each, Iterable) for each in graph.values()):
        arcs = [(a, as_label(b)) for a, around in graph.items() for b in around]
        # An edge may be listed at both its ends, or at just one.
        back = {(b, a) for a, b in arcs}.difference(arcs)
        return region_of_graph([*arcs, *back], graph, positions)
    if not isinstance(graph, Iterable) or isinstance(graph, str | Mapping):
        raise InputError(f"a graph is pairs of labels or a NetworkX graph, not {excerpt(graph)}")
    return region_of_graph(graph, (), positions)


def _checked(region: object) -> Region:
    if not isinstance(region, Region):
        raise TypeError(f"{excerpt(region)} is no Region; tilingviz.load makes one from a source")
    return region


def _number(value: float, name: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, not {excerpt(value)}") from None


def _up_to(region: object, up_to: str | None) -> Region:
    return _checked(region) if up_to is None else _checked(region).counted_up_to(up_to)


def count(region: Region, method: str = "auto", *, up_to: str | None = None) -> int | Fraction:
    """The exact number of tilings; with weights, the sum of their weights as a `Fraction`.

    Args:
        region: Any region. One with no tiling counts 0.
        method: "auto" for the quickest that applies, or one of docs/mathematics.md.
        up_to: With "all", tilings that a symmetry of the region carries to each other count once.
            "turns" leaves out the mirrors.

    >>> count(hexagon(3, 4, 3)), count(hexagon(3, 4, 3), "sweep")
    (4116, 4116)
    >>> count(hexagon(3), up_to="all")
    113
    """
    from tilingviz.counting import dispatch

    return as_fraction(dispatch.count(_up_to(region, up_to), method).value)


def polynomial(region: Region, by: str, *, up_to: str | None = None) -> list[int | Fraction]:
    """How many tilings have the value 0, 1, 2, … of a statistic; with weights, their total weight.

    Args:
        region: Any region. A value is counted from the least over all its tilings, whatever its
            symmetry or held height.
        by: "volume", "vertical", or "height:X,Y" for the hole or fixed tile at that cell.
        up_to: As for `count`. The motions must keep the statistic.

    >>> polynomial(load("propp2:2"), "height:1,2")
    [1, 52, 1]
    """
    from tilingviz.counting import dispatch

    return list(map(as_fraction, dispatch.polynomial(_up_to(region, up_to), Statistic.named(by))))


def sample(region: Region, seed: int | None = None, method: str = "auto") -> Tiling:
    """A random tiling, uniform or in proportion to weight, or a `NoTilingError` if the region has
    none.

    Args:
        region: Any region.
        seed: From 0 to 2⁶⁴ − 1. Without it one is picked, and kept in the result.
        method: "auto", "cftp", "cut", "shuffle" or "dissection".

    >>> sample(aztec(1), seed=1).tiles
    (((-1, -1), (-1, 0)), ((0, -1), (0, 0)))
    """
    return next(samples(region, 1, seed, method))


def samples(
    region: Region, number: int, seed: int | None = None, method: str = "auto"
) -> Iterator[Tiling]:
    """The samples of consecutive seeds, with the region prepared only once.

    Args:
        region: Any region.
        number: How many.
        seed: The first seed. Without it one is picked.
        method: As for `sample`.

    >>> [tiling.seed for tiling in samples(aztec(4), 3, seed=7)]
    [7, 8, 9]
    """
    from tilingviz.sampling.dispatch import Sampler

    number = whole_number(number, "the number of samples")
    sampler = Sampler(_checked(region), method)
    first = fresh_seed() if seed is None else check_seed(seed)
    return (sampler.sample(next_seed(first, step)) for step in range(number))


def tilings(region: Region, *, up_to: str | None = None) -> Iterator[Tiling]:
    """Every tiling, each once. They are found one by one, so the first few of many are cheap.

    Args:
        region: Any region. One with no tiling gives none.
        up_to: As for `count`, to get one tiling of each class.

    >>> len(list(tilings(hexagon(2, 2, 2))))
    20
    """
    from tilingviz.counting import listing

    return listing.tilings(_up_to(region, up_to))


def probabilities(region: Region) -> dict[Tile, float]:
    """For each possible tile, the share of the tilings that contain it, to within 1e-15.

    Args:
        region: A region with a tiling. Tiles are pairs of its cells, the lesser first.

    >>> round(probabilities(hexagon(3, 4, 3))[(3, 2), (3, 3)], 9)
    0.333333333
    """
    from tilingviz.counting.probabilities import probabilities as compute

    found = compute(_checked(region))
    return dict(
        zip(named_tiles(region.lattice, tile_list(found.pairs)), found.values.tolist(), strict=True)
    )


def hole_map(region: Region) -> dict[Cell, float]:
    """For each cell whose removal leaves a tiling, log₁₀ of the count then, to within 1e-9.

    Args:
        region: A region with one cell too many of a colour.

    >>> round(10 ** hole_map(hexagon(2, 3, 2, 3, 2, 3))[1, 2])
    54
    """
    from tilingviz.counting.hole_map import hole_map as compute

    return compute(_checked(region), silent).by_cell()


def export(
    subject: Region | Tiling | Family,
    path: str | os.PathLike[str],
    *,
    seed: int | None = None,
    method: str = "auto",
    views: Iterable[str] | None = None,
    palette: str | None = None,
    turned: bool | None = None,
    line_width: float | None = None,
    heat: str | None = None,
    caption: str = "",
    count: bool = False,
    pixels: int | None = None,
    cm: float = 12.0,
    transparent: bool = False,
    dark: bool = False,
    standalone: bool = False,
    animation: str = "cftp",
    frames: int = 12,
    sized_vax: bool = False,
    preset: str | None = None,
    holes: str | None = None,
    tilt: tuple[float, float] | None = None,
    math: bool = False,
    all_tilings: bool = False,
) -> None:
    """Write a figure, or the region in another format. docs/exports.md has the details.

    Args:
        subject: A tiling; a region, to draw with a sample; or a family, with its member on show.
        path: The file. Its ending chooses the format.
        seed, method: Which sample a region is drawn with.
        views, palette, turned, line_width: What is drawn, and how.
        preset: "paper", "slide" or "screen". The other arguments override it.
        holes: "black", "grey" or "outlined".
        tilt: Two angles in degrees, across and upward, from which to see the tiling's surface.
        math: Whether $…$ in the caption is mathematics.
        all_tilings: Every tiling on one sheet, in place of a sample.
        heat: Which tiles the view "probabilities" shows.
        caption, count: Text under the figure, and whether the count goes there too.
        pixels, cm: The width of a PNG or GIF, and that of an SVG, PDF or TikZ figure.
        transparent, dark: The paper.
        standalone: TikZ as a whole LaTeX file.
        animation, frames: What a GIF shows, and in how many frames.
        sized_vax: The VAX dialect with a size line.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export(hexagon(3, 4, 3), f"{folder}/box.svg", seed=1, views=["tiles", "paths"])
    """
    from tilingviz.output import writing

    with_tiling = isinstance(subject, Tiling) or seed is not None
    style = (Style().preset(preset, with_tiling) if preset else Style()).changed(
        holes=holes,
        tilt=tilt,
        views=views,
        palette=palette,
        turned=turned,
        line_width=None if line_width is None else _number(line_width, "line_width"),
        heat=heat,
    )
    if not isinstance(caption, str):
        raise TypeError(f"the caption must be text, not {excerpt(caption)}")
    if isinstance(subject, Tiling):
        if seed is not None or method != "auto":
            raise InputError("a tiling has its own seed and method; give its region instead")
        method = "auto" if subject.seed is None else subject.method
        scene = Scene(subject.region, style, subject.seed, method, caption, subject)
    else:
        varying = subject if isinstance(subject, Family) else None
        region = varying() if varying else _checked(subject)
        choose(region, method)  # refuses a method that does not apply
        seed = None if seed is None else check_seed(seed)
        scene = Scene(region, style, seed, method, caption, family=varying)
    options = ExportOptions(
        pixels=None if pixels is None else whole_number(pixels, "pixels"),
        cm=_number(cm, "cm"),
        transparent=transparent,
        dark=dark,
        count=count,
        standalone=standalone,
        animation=animation,
        frames=whole_number(frames, "frames"),
        sized_vax=sized_vax,
        all_tilings=all_tilings,
    )
    for warning in writing.export(
        Document(replace(scene, math=bool(math))), Path(path), options, silent
    ):
        warnings.warn(warning, stacklevel=2)


def triangular_hole(
    region: Region, side: int, pointing: str | None = None, at: Sequence[float | Fraction] = (0, 0)
) -> Region:
    """The region with a triangle taken out of it.

    Args:
        region: A region on the lattice of triangles.
        side: The length of the triangle's sides.
        pointing: "up" or "down". Without it, whichever helps to balance the colours.
        at: The triangle's centre, from the outline's: steps to the right, and up to the right.

    >>> count(triangular_hole(hexagon(2, 3, 2, 3, 2, 3), 1))
    54
    """
    if not kinds_on(_checked(region).lattice, ["up-triangle"]):
        raise InputError("a triangular hole needs the lattice of triangles; use polygonal_hole")
    if pointing not in (None, "up", "down"):
        raise InputError(f"a triangle points 'up' or 'down', not {excerpt(pointing)}")
    pointing = pointing or ("down" if region.imbalance() < 0 else "up")
    return with_hole(
        region,
        Form.of(region.lattice, f"{pointing}-triangle", whole_number(side, "the side")),
        at,
        False,
    )


def polygonal_hole(region: Region, corners: Iterable[Sequence[float | Fraction]]) -> Region:
    """The region without the cells of a polygon.

    Args:
        region: A region on either lattice.
        corners: Vertices of the lattice, in order, measured from the outline's centre. On
            triangles they count steps to the right, and steps up to the right.

    >>> polygonal_hole(aztec(4), [(-1, -1), (1, -1), (1, 1), (-1, 1)])
    <Region: Aztec diamond of order 4 with 1 square hole of side 2>
    """
    places = [exact_place(corner) for corner in corners]
    if len(places) < 3:
        raise InputError("a polygon needs at least three corners")
    form = Form.polygon(_checked(region).lattice, [[minus(place, places[0]) for place in places]])
    return with_hole(region, form, [x.constant for x in places[0]], True)


def family(examples: Iterable[tuple[Mapping[str, int], Region]] | str | os.PathLike[str]) -> Family:
    """A family of regions. Calling it with values for its parameters gives that member.

    Args:
        examples: Pairs of values and their region. With k parameters it takes k + 1 of them, and
            any more are checked. A file or a name gives the family that it holds instead.

    >>> boxes = family([({"n": 1}, hexagon(1, 2, 1)), ({"n": 2}, hexagon(3, 4, 3))])
    >>> boxes(n=5)
    <Region: (9, 10, 9) hexagon>
    """
    if isinstance(examples, str | os.PathLike):
        found = open_family(os.fspath(examples)).family
        if not isinstance(found, Family):
            raise InputError(f"{os.fspath(examples)} holds no family with parameters")
        return replace(found, gallery="")
    try:
        pairs = [(dict(values), region) for values, region in examples]
    except (TypeError, ValueError):
        raise InputError('each example is a pair, such as ({"n": 3}, region)') from None
    return from_examples([(values, _checked(region)) for values, region in pairs])


def guess(
    subject: Family | Callable[..., object] | Iterable[int | Fraction],
    start: int | None = None,
    *,
    by: str | None = None,
    over: Family | Callable[..., object] | str | os.PathLike[str] | None = None,
    vary: str | Iterable[str] | None = None,
    effort: int = 1,
    explain: Callable[[str], object] | None = None,
) -> Formula | None:
    """A conjectured formula for the counts, or None if none is found.

    Args:
        subject: A family; or numbers for n = 1, 2, …; or a function of whole-number parameters,
            from 1 up, that returns a region or a number. The function may return None or raise
            `InputError` where there is no member.
        start: The n of a list's first number, if it is not 1.
        by: A statistic, as for `polynomial`. The formula is then for that polynomial, in q.
        over: The formula is for the ratio to this: "plain" for the count without defects, "all"
            for that without a symmetry, weights or a height, or another family, function or source
            whose parameters are among the subject's.
        vary: The parameters of a family that the formula is in. The others keep their `values`.
        effort: By this factor the search may take more members, and more time.
        explain: If no formula is found, this is given a text on why, and on what was found.

    >>> formula = guess(lambda n: aztec(n))
    >>> formula.latex, formula(n=5)
    ('N(n) = 2^{n(n + 1)/2}', 32768)
    >>> guess(family("propp1"), over="plain")(n=40)
    Fraction(1, 3)
    """
    from tilingviz.families.guess import Question, checked_effort, number_of
    from tilingviz.guessing.terms import Terms
    from tilingviz.jobs.guessing import first_verdict, verdicts

    effort = checked_effort(effort)
    if explain is not None and not callable(explain):
        raise TypeError(f"explain must be a function such as print, not {excerpt(explain)}")
    asked: Question | Terms
    if callable(subject):
        if start is not None:
            raise InputError("start is for a list of numbers; a family or a function has its own n")
        if vary is not None and not isinstance(subject, Family):
            raise InputError(
                "vary is for a family; a function holds a parameter that has a default"
            )
        series = _as_series(subject)
        names = varied(series, None if vary is None else _names_in(vary))
        statistic = None if by is None else Statistic.named(by)
        other = None if over is None else _to_divide_by(series, over)
        asked = Question(series, names, statistic, other, effort)
    elif isinstance(subject, Iterable) and not isinstance(subject, str | Mapping):
        if (by, over, vary) != (None, None, None):
            raise InputError("by, over and vary are for a family or a function, and this is a list")
        places = enumerate(subject, 1 if start is None else whole_number(start, "start"))
        numbers: dict[Point, int | Fraction | None] = {
            (n,): number_of(term, silent) for n, term in places
        }
        asked = Terms.of_list(["n"], numbers, silent)
    else:
        raise TypeError(
            f"{excerpt(subject)} is no family, list or function; tilingviz.family makes one"
        )
    if explain is None:
        return first_verdict(asked, silent).formula
    *_, verdict = verdicts(asked, silent)
    if verdict.formula is None:
        explain(str(verdict))
    return verdict.formula


def _names_in(vary: str | Iterable[str]) -> list[str]:
    names = vary.replace(",", " ").split() if isinstance(vary, str) else vary
    if not isinstance(names, Iterable) or not (listed := list(map(str, names))):
        raise InputError(f"vary must name one parameter or more, not {excerpt(vary)}")
    return listed


def _as_series(subject: Family | Callable[..., object]) -> Series:
    return subject if isinstance(subject, Family) else Function(subject)


def _to_divide_by(series: Series, over: object) -> Series:
    if isinstance(over, str) and over in BASELINES:
        return Baseline(series, over)
    if isinstance(over, str | os.PathLike):
        return family(over)
    if not callable(over):
        raise TypeError(f"over must be 'plain', 'all', a family or a function, not {excerpt(over)}")
    return _as_series(over)
