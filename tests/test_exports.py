"""Each format is read back by something that did not write it."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import oracle
import pypdf
import pytest
from PIL import Image

import tilingviz as tv
from tilingviz.document.scene import Scene
from tilingviz.document.style import VIEWS, Style
from tilingviz.figure import tikz
from tilingviz.figure.compose import draw, whole_view
from tilingviz.figure.drawing import Bitmap, Bounds, Label, Lines
from tilingviz.figure.overlays import arctic_curve
from tilingviz.figure.palette import palette_of, rgb
from tilingviz.figure.picture import Picture, Viewport
from tilingviz.model.progress import silent
from tilingviz.output.animations import frames_of
from tilingviz.output.options import ExportOptions
from tilingviz.paint.raster import render

SVG = "{http://www.w3.org/2000/svg}"
CAPTION = r"50% of a_b < c & Erdős's {café} #1 $x^2$ \end -- ~"
REGIONS = [
    tv.hexagon(4, 5, 4)
    .with_holes((2, 2), (7, 4))
    .with_fixed(((4, 3), (4, 4)))
    .with_barriers(((0, 4), (1, 4))),
    tv.aztec(5)
    .with_holes((1, 0), (-3, -1))
    .with_fixed(((0, -3), (1, -3)))
    .with_barriers(((-2, 2), (-1, 2))),
]
BOTH = pytest.mark.parametrize("region", REGIONS, ids=["lozenges", "dominoes"])
PALETTE = palette_of(Style(), False)


def pixel_of(picture, size, point):
    bounds = picture.bounds
    x, y = (point @ picture.turn - (bounds.left, bounds.top)) * size[0] / bounds.width
    return int(x), int(-y)


def svg_shapes(path, name):
    """The corners of each shape in the paths of a class, in the file's own units."""
    shapes = []
    for element in ElementTree.parse(path).iter(f"{SVG}path"):
        if re.fullmatch(name, element.get("class")):
            for shape in element.get("d").split("M")[1:]:
                shapes.append(
                    np.array(re.findall(r"-?\d+", shape), int).reshape(-1, 2).cumsum(axis=0)
                )
    return shapes


def difference(first, second):
    images = [
        np.asarray(Image.open(p).convert("RGB").resize((200, 200), Image.Resampling.BOX), float)
        for p in (first, second)
    ]
    return np.abs(images[0] - images[1]).mean()


@BOTH
@pytest.mark.parametrize("turned", [False, True])
def test_png_shows_each_tile_in_its_direction_s_colour(region, turned, tmp_path):
    tiling = tv.sample(region, 4)
    tv.export(region, tmp_path / "a.png", seed=4, turned=turned, pixels=900)
    image, picture = Image.open(tmp_path / "a.png"), Picture(region, Style(turned=turned))
    assert (image.width, image.text["Seed"], image.text["Method"]) == (900, "4", "cftp")

    def colour(cell):
        return image.getpixel(pixel_of(picture, image.size, region.lattice.centres(cell)))

    by_direction = {}
    for a, b in set(tiling.tiles) - region.fixed:
        kind = b[0] - a[0], sum(a) % 2
        assert colour(a) == colour(b) == by_direction.setdefault(kind, colour(a))
    assert sorted(by_direction.values()) == sorted(map(rgb, PALETTE.tiles[: len(by_direction)]))
    assert {colour(hole) for hole in region.holes} == {rgb(PALETTE.hole)}
    assert {colour(cell) for tile in region.fixed for cell in tile} == {rgb(PALETTE.fixed)}


@pytest.mark.parametrize("source", ["hexagon:12", "aztec:12"])
@pytest.mark.parametrize("views", ["tiles", "tiles,outlines", "probabilities"])
def test_a_transparent_png_has_no_seams(source, views, tmp_path):
    tv.export(tv.load(source), tmp_path / "a.png", views=views, transparent=True, pixels=801)
    alpha = np.asarray(Image.open(tmp_path / "a.png"))[..., 3]
    assert alpha[0, 0] == 0
    assert alpha[250:450, 250:450].min() == 255


@pytest.mark.parametrize("source", ["hexagon:50,60,45", "aztec:70"])
@pytest.mark.parametrize("turned", [False, True])
def test_small_tiles_drawn_as_pixels_match_the_polygons(source, turned, tmp_path):
    region = tv.load(source)
    picture = Picture(region, Style(frozenset({"tiles"}), turned=turned), tv.sample(region, 1))
    dense = draw(picture, whole_view(picture, 1100))
    assert any(isinstance(layer, Bitmap) for layer in dense.layers)
    render(dense, 1100).save(str(tmp_path / "pixels.png"))
    render(draw(picture), 1100).save(str(tmp_path / "polygons.png"))
    assert difference(tmp_path / "pixels.png", tmp_path / "polygons.png") < 3


def test_a_viewport_draws_only_what_it_shows():
    region = tv.aztec(150)
    picture = Picture(region, tiling=tv.sample(region, 1, "shuffle"))
    layers = draw(picture, Viewport(Bounds(0, 0, 10, 10), 0.02, 50)).layers
    assert 50 < sum(len(layer.corners) for layer in layers if layer.name.startswith("tile")) < 250


@BOTH
def test_svg_has_the_tiles_as_vectors_and_the_caption_as_typed(region, tmp_path):
    tv.export(region, tmp_path / "a.svg", seed=4, caption=CAPTION + "\0", count=True)
    bounds = Picture(region).bounds
    shapes = svg_shapes(tmp_path / "a.svg", "tile-.")
    centres = [shape.mean(axis=0) / (1000, -1000) + (bounds.left, bounds.top) for shape in shapes]
    assert {region.lattice.nearest_tile(centre) for centre in centres} == set(
        tv.sample(region, 4).tiles
    )
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (
        " ".join(text.text for text in root.iter(f"{SVG}text"))
        == f"{CAPTION} {tv.count(region)} tilings"
    )
    assert "Seed: 4; Method: cftp" in root.find(f"{SVG}metadata").text


@BOTH
def test_outlines_are_exactly_the_sides_that_no_tile_covers(region):
    tiling = tv.sample(region, 2)
    (outline,) = (x for x in draw(Picture(region, tiling=tiling)).layers if x.name == "outline")
    drawn = set()
    for start, end in outline.points:
        length = round(np.linalg.norm(end - start))
        drawn |= {
            region.lattice.nearest_tile(start + (end - start) * (n + 0.5) / length)
            for n in range(length)
        }
    cells = oracle.cells_of(region) - region.holes
    sides = {
        tuple(sorted((cell, other))) for cell in cells for other in oracle.neighbours(region, cell)
    }
    assert drawn == sides - set(tiling.tiles)


@pytest.mark.parametrize(("source", "paths"), [("hexagon:3,5,4", 5), ("aztec:6", 6)])
def test_paths_join_up_and_never_meet(source, paths):
    region = tv.load(source)
    picture = Picture(region, Style(frozenset({"paths"})), tv.sample(region, 1))
    (layer,) = (x for x in draw(picture).layers if isinstance(x, Lines) and x.name == "path")
    starts, ends = ({tuple(point) for point in layer.points[:, end].round(6)} for end in (0, 1))
    assert len(starts) == len(ends) == len(layer.points)
    assert len(starts - ends) == paths


def test_the_arctic_ellipse_touches_all_six_sides():
    region = tv.hexagon(3, 7, 5)
    normals = region.shape.side_normals()
    reach = (arctic_curve(region) @ normals.T).max(axis=0)
    assert reach == pytest.approx((region.shape.side_middles() * normals).sum(axis=1), abs=1e-3)
    assert arctic_curve(tv.load("propp1:2")) is None


@BOTH
def test_every_view_changes_the_figure_in_every_vector_format(region, tmp_path):
    def figure(subject, views, suffix):
        tv.export(subject, tmp_path / f"a.{suffix}", views=views)
        return (tmp_path / f"a.{suffix}").read_text()

    plain = tv.load("aztec:4" if region.lattice.name == "squares" else "hexagon:4")
    for suffix in ("svg", "tex"):
        figures = {
            figure(region, [view], suffix)
            for view in VIEWS.keys() - {"arctic", "forced", "hole-map"}
        }
        assert len(figures) == len(VIEWS) - 3
        dented = plain.with_barriers(oracle.possible_tiles(plain)[0])
        assert figure(dented, ["grid", "forced"], suffix) != figure(dented, ["grid"], suffix)
        assert figure(plain, ["tiles", "arctic"], suffix) != figure(plain, ["tiles"], suffix)


@pytest.mark.parametrize(
    "region",
    [
        tv.hexagon(0, 0, 0),
        tv.hexagon(0, 3, 2),
        tv.aztec(1),
        tv.from_cells("squares", []),
        tv.aztec(1).with_holes(*oracle.cells_of(tv.aztec(1))),
    ],
    ids=repr,
)
@pytest.mark.filterwarnings("ignore:not shown")
def test_degenerate_regions_can_be_drawn_in_every_view(region, tmp_path):
    for views in (list(VIEWS), ["heights"], ["tiles", "axis"]):
        tv.export(region, tmp_path / "a.png", views=views, pixels=90)
        assert Image.open(tmp_path / "a.png").width == 90


def test_the_split_view_gives_each_half_s_count(tmp_path):
    dents = [((2 * i - 3, 2), (2 * i - 3, 3)) for i in (1, 4, 6)]
    tv.export(tv.hexagon(3, 4, 3).with_fixed(*dents), tmp_path / "a.svg", views="tiles,split")
    texts = [text.text for text in ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}text")]
    assert {"Upper half: 15 tilings", "Lower half: 15 tilings"} <= set(texts)
    assert len(svg_shapes(tmp_path / "a.svg", "fixed-dent")) == 6
    # A barrier in the top row leaves the lower half as it was.
    barred = tv.hexagon(3, 4, 3).with_fixed(*dents).with_barriers(((3, 5), (4, 5)))
    tv.export(barred, tmp_path / "a.svg", views="tiles,split")
    texts = [text.text for text in ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}text")]
    upper = oracle.count(barred) // 15
    assert 1 < upper < 15
    assert {f"Upper half: {upper} tilings", "Lower half: 15 tilings"} <= set(texts)


@pytest.mark.parametrize("source", ["hexagon:8", "hexagon:1,9,1", "aztec:6"])
@pytest.mark.parametrize("turned", [False, True])
def test_the_halves_counts_lie_by_their_halves_and_clear_of_other_text(source, turned):
    style = Style(frozenset({"tiles", "split", "lengths"}), turned=turned)
    region = tv.load(source)
    drawing = draw(Picture(region, style, tv.sample(region, 1), half_counts=("11", "22")))
    labels = [layer for layer in drawing.layers if isinstance(layer, Label)]
    halves = {label.text.split()[0]: label for label in labels if "half" in label.text}
    if "Left" in halves:
        assert halves["Left"].x < halves["Right"].x
    else:
        assert halves["Lower"].y < halves["Upper"].y
    for half in halves.values():
        others = [label for label in labels if "half" not in label.text]
        assert min(abs(label.y - half.y) for label in others) > half.size


def test_the_probability_view_gives_no_probability_to_tiles_across_the_boundary(tmp_path):
    tv.export(tv.load("chessboard:2"), tmp_path / "a.svg", views=["probabilities"], heat="all")
    assert len(svg_shapes(tmp_path / "a.svg", "no-tile")) == 16


@pytest.mark.parametrize("caption", ["W" * 70 + " " + "i " * 90, *(c * 200 for c in "Ж—8Od+&")])
def test_wide_letters_stay_within_the_image(caption, tmp_path):
    tv.export(tv.aztec(2), tmp_path / "a.png", caption=caption, pixels=600)
    assert (np.array(Image.open(tmp_path / "a.png").convert("L"))[:, [0, -1]] == 255).all()


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.svg", {"views": ["probabilities"], "heat": "horizontal"}, "shows all tiles"),
        ("a.gif", {"transparent": True}, "never transparent"),
        ("a.gif", {"method": "shuffle"}, "ends on another"),
        ("a.png", {"caption": "\U00016fe1\U0001b170"}, "no installed font"),
    ],
)
def test_an_option_that_cannot_be_honoured_draws_a_warning(name, options, message, tmp_path):
    with pytest.warns(UserWarning, match=message):
        tv.export(tv.hexagon(2), tmp_path / name, pixels=80, **options)


@BOTH
def test_pdf_is_vectors_cropped_to_the_figure(region, tmp_path):
    tv.export(region, tmp_path / "a.pdf", seed=4, cm=10, caption="50% <é>")
    reader = pypdf.PdfReader(tmp_path / "a.pdf")
    (page,) = reader.pages
    assert float(page.mediabox.width) == 283
    assert not list(page.images)
    assert page.get_contents().get_data().count(b" l\n") > 3 * region.cell_count() / 2
    assert page.extract_text().split() == ["50%", "<é>"]
    assert "Seed: 4; Method: cftp" in reader.metadata.title


@BOTH
def test_tikz_is_fit_for_editing(region, tmp_path):
    tv.export(
        region, tmp_path / "a.tex", seed=4, caption=CAPTION, views="tiles,outlines,axis,matching"
    )
    text = (tmp_path / "a.tex").read_text()
    lines = text.splitlines()
    assert all(0 < len(line.strip()) <= 100 for line in lines)
    assert sum(line.startswith(r"\path[tv tile") for line in lines) == region.cell_count() / 2
    assert text.rindex("definecolor") < text.rindex("/.style") < text.index(r"\path")
    assert r"50\% of a\_b \textless{} c \& Erd\H{o}s" in text
    assert "documentclass" not in text


@BOTH
@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftoppm")), reason="needs TeX and Poppler"
)
def test_compiled_tikz_and_pdf_look_like_the_png(region, tmp_path):
    def run(*command):
        return subprocess.run(
            command, cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    for name in ("a.png", "a.tex", "b.pdf"):
        tv.export(region, tmp_path / name, standalone=True, views="tiles,outlines,axis,paths")
    run("pdflatex", "-interaction=nonstopmode", "a.tex")
    for name in ("a", "b"):
        run("pdftoppm", "-r", "300", "-png", "-singlefile", f"{name}.pdf", f"{name}-page")
        assert difference(tmp_path / "a.png", tmp_path / f"{name}-page.png") < 4
    tv.export(
        region,
        tmp_path / "c.tex",
        standalone=True,
        caption=r"50% a_b < c & {x} #1 \end -- π ≈ 10³¹",
    )
    run("pdflatex", "-interaction=nonstopmode", "c.tex")
    assert "50%a_b<c&{x}#1\\end--" in "".join(run("pdftotext", "c.pdf", "-").split())


def test_tikz_warns_of_what_pdflatex_cannot_do(tmp_path, monkeypatch):
    with pytest.warns(UserWarning, match="cannot print 字"):
        tv.export(tv.aztec(2), tmp_path / "a.tex", caption="字")
    monkeypatch.setattr(tikz, "MOST_POINTS", 20)
    with pytest.warns(UserWarning, match="PDF instead"):
        tv.export(tv.aztec(2), tmp_path / "a.tex")


@pytest.mark.parametrize(("animation", "least"), [("cftp", 8), ("samples", 4), ("growth", 4)])
def test_gifs_have_distinct_frames(animation, least, tmp_path):
    tv.export(
        tv.load("propp1:2"), tmp_path / "a.gif", seed=5, animation=animation, frames=4, pixels=200
    )
    with Image.open(tmp_path / "a.gif") as gif:
        assert (gif.width, b"Seed: 5" in gif.info["comment"]) == (200, True)
        frames = set()
        for index in range(gif.n_frames):
            gif.seek(index)
            frames.add(gif.convert("RGB").tobytes())
    assert len(frames) >= least


@pytest.mark.parametrize("hints", [True, False])
def test_a_growing_region_is_tinted_only_if_asked(hints):
    scene = Scene(tv.hexagon(2).with_holes((2, 2)))
    options = ExportOptions(animation="growth", frames=2, hints=hints)
    names = {
        getattr(layer, "name", "")
        for drawing, _ in frames_of(scene, options, silent)
        for layer in drawing.layers
    }
    assert any(name.startswith("next hole") for name in names) == hints


def test_the_cftp_gif_ends_on_the_sample(tmp_path):
    region = tv.aztec(4)
    tv.export(region, tmp_path / "a.gif", seed=5, pixels=300, frames=2)
    tv.export(region, tmp_path / "a.png", seed=5, pixels=300)
    with Image.open(tmp_path / "a.gif") as gif:
        gif.seek(gif.n_frames - 1)
        last, still = gif.convert("RGB"), Image.open(tmp_path / "a.png").convert("RGB")
    for centre in region.lattice.centres(region.shape.mask().cells()):
        x, y = pixel_of(Picture(region), still.size, centre)
        under_the_legend = last.getpixel((x, y + 17))
        assert under_the_legend == pytest.approx(still.getpixel((x, y)), abs=8)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.png", {"pixels": 30_000}, "impossible"),
        ("a.png", {"pixels": 0}, "impossible"),
        ("a.pdf", {"cm": 9000}, "impossible"),
        ("a.svg", {"views": ["sparkle"]}, "unknown view"),
        ("a.jpg", {}, "cannot tell a format"),
    ],
)
def test_an_impossible_export_leaves_the_old_file(name, options, message, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(tv.InputError, match=message):
        tv.export(tv.aztec(3), tmp_path / name, **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_unwritable_path_is_named(tmp_path):
    with pytest.raises(tv.InputError, match=r"nowhere.*folder does not exist"):
        tv.export(tv.aztec(3), tmp_path / "nowhere" / "a.pdf")


def test_side_100_fits_in_three_megabytes(tmp_path):
    tiling = tv.sample(tv.hexagon(100, 100, 100), 1, "shuffle")
    for name in ("a.svg", "a.pdf"):
        tv.export(tiling, tmp_path / name)
        assert 100_000 < (tmp_path / name).stat().st_size < 3_000_000


def test_notebooks_show_pictures_of_any_size():
    for subject, part in (
        (REGIONS[0], "path"),
        (tv.sample(REGIONS[1], 1), "path"),
        (tv.sample(tv.aztec(300), 1), "image"),
    ):
        svg = subject._repr_svg_()
        assert ElementTree.fromstring(svg).find(SVG + part) is not None
        assert len(svg) < 2_000_000


def test_an_oval_without_a_number_is_shaded_only_for_one_half(tmp_path):
    tiles = {((0, 0), (1, 0)): "1/2", ((4, 4), (5, 4)): 3, ((8, 8), (9, 8)): 3}
    for side, is_numbered in ((5, True), (20, False)):
        tv.export(tv.hexagon(side).with_weights(tiles=tiles), tmp_path / "a.svg", views=["grid"])
        text = (tmp_path / "a.svg").read_text()
        assert ("#b8b8b8" in text, "other" in text) == (True, not is_numbered)
