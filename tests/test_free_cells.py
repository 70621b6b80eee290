"""Free boundaries, against enumeration and against the symmetric plane partitions."""

import itertools
import json
import math
import random

import numpy as np
import oracle
import pytest
import refined_oracle
from refined_oracle import assert_agrees_with_enumeration
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.document.scene import Document
from tilingviz.families.growth import grown
from tilingviz.figure.compose import draw
from tilingviz.figure.picture import Picture
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source
from tilingviz.model.geometry.motion import point_group
from tilingviz.sampling import cut


def with_random_free(region, rng, most=7):
    """Some of its rim, with their images. A small region's tilings stay few enough to list."""
    rim = oracle.rim(region)
    cells = set(rng.sample(rim, min(rng.randint(1, most), len(rim))))
    maps = [refined_oracle.cell_map(region, name) for name in region.refinement.symmetry]
    for _ in range(6 if rng.random() < 0.8 else 0):
        cells |= {image[cell] for image in maps for cell in cells}
    return region.with_free(*cells)


def small(make, seed):
    for attempt in itertools.count(1000 * seed):
        region, rng = make(attempt), random.Random(attempt)
        if region.cell_count() and oracle.count(freed := with_random_free(region, rng)) < 4000:
            break
    return freed, rng


@pytest.mark.parametrize("seed", first_in_ci(40, range(400)))
def test_free_cells_with_any_defects(seed):
    assert_agrees_with_enumeration(small(lambda k: oracle.random_region(k, 3), seed)[0])


@pytest.mark.parametrize("seed", first_in_ci(40, range(400)))
def test_free_cells_with_the_other_refinements(seed):
    region, rng = small(refined_oracle.random_symmetric, seed)
    if seed % 2:
        region = refined_oracle.random_weights(region, rng)
    cells = sorted(region.holes.union(*region.fixed))
    statistics = ["vertical", *("height:{},{}".format(*cell) for cell in cells[:1])]
    if cells and seed % 3 == 0:
        region = region.with_height(cells[0], rng.randint(0, 2))
    assert_agrees_with_enumeration(region)
    for by in statistics:
        assert tv.polynomial(region, by) == refined_oracle.polynomial(region, by)


def rectangle(width, height):
    return tv.from_cells("squares", itertools.product(range(width), range(height)))


@pytest.mark.parametrize("width", [3, 5])
def test_a_tile_at_the_centre_of_a_half_turn_is_a_second_free_face(width):
    region = rectangle(width, 2).with_free(side="all").with_symmetry("half-turn")
    assert_agrees_with_enumeration(region)
    assert_agrees_with_enumeration(region.with_weights(tiles={((1, 0), (1, 1)): 3}))


def test_pieces_and_winding_rims():
    spiral = oracle.board("####### #.....# #.###.# #.#...# #.#####")
    for region in (spiral, oracle.board("##.### ##.### ...... #.#.##")):
        assert_agrees_with_enumeration(region.with_free(*oracle.rim(region)[::2]))


@pytest.mark.parametrize(("n", "c"), [(3, 2), (5, 4), (24, 17)])
def test_a_trapezoid_with_a_free_base_has_the_symmetric_plane_partitions(n, c):
    trapezoid = tv.hexagon(n, c, n, 0, n + c, 0).with_free(side="bottom")
    heights = [i + j - 1 for i in range(1, n + 1) for j in range(i, n + 1)]
    assert tv.count(trapezoid) * math.prod(heights) == math.prod(h + c for h in heights)


def test_sides_by_name():
    assert tv.aztec(2).with_free(side="Top-Left").free == {(-2, 0), (-1, 1)}
    assert tv.hexagon(1, 2, 1).with_free(side="top").free == {(0, 1), (2, 1)}
    assert set(oracle.rim(tv.aztec(3))) == tv.aztec(3).with_free(side="all").free
    assert tv.count(rectangle(5, 4).with_free(side="all")) == 11880


def freed_sample(source):
    return tv.sample(tv.load(source).with_free(side="all"), 1)


RING = oracle.board("##### ##### ##.## ##### #####")


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: tv.aztec(3).with_free((0, 0)), "no side on the outer rim"),
        (lambda: RING.with_free((2, 1)), "no side on the outer rim"),
        (lambda: tv.aztec(3).with_free("bottom"), "side='bottom'"),
        (lambda: freed_sample("hexagon:2").plane_partition(), "without free cells"),
        (lambda: freed_sample("aztec:2").alternating_sign_matrices(), "without free cells"),
        (lambda: freed_sample("semihexagon:3").gelfand_tsetlin_pattern(), "without free cells"),
        (lambda: tv.guess(tv.family("free-trapezoid"), by="volume"), "no volume"),
        (lambda: tv.aztec(3).with_free((9, 9)), "outside the region"),
        (lambda: tv.aztec(3).with_holes((0, 0)).with_free((0, 0)), "is a hole"),
        (lambda: tv.hexagon(2).with_free(side="left"), "no side 'left'; use top right, top, "),
        (lambda: tv.aztec(3).with_free(side="all").with_weights(q=2), "no volume"),
        (lambda: tv.polynomial(tv.aztec(3).with_free(side="all"), "volume"), "no volume"),
        (lambda: tv.count(tv.aztec(3).with_free((0, 2)), "product"), "not cover free cells"),
        (lambda: tv.sample(tv.aztec(3).with_free((0, 2)), 1, "shuffle"), "does not apply"),
        (lambda: tv.hole_map(tv.aztec(3).with_holes((0, 0)).with_free((0, 2))), "free cells"),
    ],
)
def test_refusals_name_their_cause(attempt, cause):
    with pytest.raises(tv.InputError, match=cause):
        attempt()


def test_a_gap_above_a_free_base():
    """The count was found by enumeration, apart from this program."""
    gap = tv.hexagon(6, 3, 6, 0, 9, 0).with_holes((8, 2), (9, 2), (9, 3), (10, 2))
    assert tv.count(gap.with_free(side="bottom")) == 7944
    member = tv.load("free-gap:1")
    assert (len(member.free), tv.count(member)) == (8, oracle.count(member))


def trapezoid(n):
    return tv.hexagon(n, n + 1, n, 0, 2 * n + 1, 0).with_free(side="bottom")


def strip(n):
    """It lies anywhere, and has a free corner."""
    cells = itertools.product(range(7 * n, 9 * n + 3), range(n, n + 3))
    return tv.from_cells("squares", cells).with_free((9 * n + 2, n + 2), side="left")


def diamond(n):
    return (
        tv.aztec(n)
        .with_free(side="top left")
        .with_weights(period=(1, 1), pattern={((0, 0), (1, 0)): 2})
    )


@pytest.mark.parametrize("member", [trapezoid, strip, diamond])
def test_a_family_s_free_cells_go_with_its_sides(member, tmp_path):
    family = tv.family([({"n": n}, member(n)) for n in (1, 2, 3)])
    assert tv.count(family(n=6)) == tv.count(member(6))
    tv.export(family, path := tmp_path / "a.tiling")
    assert json.loads(path.read_text())["version"] == 3
    assert tv.family(path)(n=5) == family(n=5)


def test_examples_with_other_free_cells_are_refused():
    with pytest.raises(tv.InputError, match="other free cells"):
        tv.family([({"n": 2}, tv.aztec(2)), ({"n": 3}, tv.aztec(3).with_free(side="all"))])


def test_a_drawing_grows_with_its_free_side():
    assert grown(tv.aztec(2).with_free(side="top left"), 3) == tv.aztec(5).with_free(
        side="top left"
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_document_keeps_the_free_cells_and_their_tiling(seed, tmp_path):
    region = small(lambda k: oracle.random_region(k, 3), seed)[0].with_free(side="all")
    tv.export(region, path := tmp_path / "a.tiling", seed=seed)
    scene = open_source(path).document.scene
    assert (scene.region, json.loads(path.read_text())["version"]) == (region, 3)
    assert scene.tiling == (tv.sample(region, seed) if tv.count(region) else None)
    assert {tv.count(region.moved(m)[0]) for m in point_group(region.lattice)} == {tv.count(region)}


@pytest.mark.parametrize("version", [1, 2])
def test_in_an_earlier_version_the_key_is_only_kept(version, tmp_path):
    data = {"format": "tilingviz", "version": version, "region": {"kind": "aztec", "size": [2, 2]}}
    (path := tmp_path / "a.tiling").write_text(json.dumps({**data, "free": [[0, 1]]}))
    opened = open_source(path)
    assert (opened.document.scene.region, 'needs "version": 3' in opened.warnings[0]) == (
        tv.aztec(2),
        True,
    )
    assert json.loads(document_bytes(opened.document))["free"] == [[0, 1]]
    freed = opened.document.scene.with_region(tv.aztec(2).with_free((-1, 1)))
    saved = json.loads(document_bytes(Document(freed)))
    assert (saved["free"], saved["old free"]) == ([[-1, 1]], [[0, 1]])


def test_tiles_stick_out_along_a_dashed_side():
    tiling = tv.sample(tv.load("free-trapezoid:3"), 1)
    drawing = draw(Picture(tiling.region, tiling=tiling))
    layers = {layer.name: layer for layer in drawing.layers}
    tiles = np.concatenate([layers[f"tile {letter}"].corners for letter in "abc"])
    assert len(tiles) == len(tiling.tiles) + 3
    assert drawing.bounds.bottom < tiles[..., 1].min() < 0
    assert layers["free side"].dashes
    assert np.allclose(np.sort(layers["free side"].points[0], axis=0), [(0, 0), (6, 0)])
    assert layers["boundary"].points[..., 1].max(axis=1).min() > 0


def test_a_cell_whose_tile_has_no_room_is_drawn_bare():
    region = rectangle(4, 5).with_holes((1, 0)).with_free((1, 1))
    drawing = draw(Picture(region, tiling=tv.sample(region, 1)))
    (bare,) = (layer for layer in drawing.layers if layer.name == "uncovered")
    assert bare.corners.mean(axis=1).tolist() == [[1.5, 1.5]]


def test_a_rim_that_is_wholly_free_stays_so_however_small_it_starts():
    examples = [({"n": n}, rectangle(n, n).with_free(side="all")) for n in (1, 2)]
    assert tv.count(tv.family(examples)(n=4)) == oracle.count(rectangle(4, 4).with_free(side="all"))
    assert len(grown(examples[1][1], 1).free) == 12


def test_a_level_that_is_too_rare_is_refused_and_not_tried_for_ever(monkeypatch):
    monkeypatch.setattr(cut, "_MOST_ATTEMPTS", 50)
    region = rectangle(6, 6).with_fixed(((0, 1), (1, 1))).with_free(side="all")
    light = dict.fromkeys([((2, 0), (2, 1)), ((2, 3), (2, 4))], "1e-9")
    region = region.with_symmetry("quarter-turn").with_height((0, 1), 1).with_weights(tiles=light)
    with pytest.raises(tv.InputError, match="too rare"):
        tv.sample(region, 1)


def test_petrov_s_format_is_refused(tmp_path):
    with pytest.raises(tv.InputError, match="cannot hold free cells"):
        tv.export(freed_sample("aztec:2"), tmp_path / "a.json")
