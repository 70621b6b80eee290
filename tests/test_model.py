import itertools
import math
import pickle
import random
from dataclasses import replace

import numpy as np
import oracle
import pytest

import tilingviz as tv
from tilingviz.model.geometry.cells import cell_array
from tilingviz.model.geometry.motion import point_group
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
from tilingviz.model.geometry.walks import cells_along, vertices_along
from tilingviz.model.regions import edits, orbits
from tilingviz.model.regions.axis import Axis
from tilingviz.model.regions.recognise import recognised
from tilingviz.model.shapes import polygons
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.halves import halves

ROW_LATTICES = pytest.mark.parametrize("lattice", [TRIANGLES, SQUARES], ids=repr)


def test_a_hexagon_has_the_cells_between_its_sides():
    for a, b, c, m in itertools.product(range(4), range(4), range(4), range(3)):
        region = tv.hexagon(a + m, b, c + m, a, b + m, c)
        d, e, f = a, b + m, c
        expected = set()
        for x, y in itertools.product(range(-12, 24), range(a + m + f)):
            across, up = (x + 1) / 2, y + (2 if (x + y) % 2 else 1) / 3
            if 0 < across + up / 2 < e + d and -f < across - up / 2 < e:
                expected.add((x, y))
        assert oracle.cells_of(region) == expected
        assert region.cell_count() == len(expected)
        assert region.imbalance() == m


def test_an_aztec_rectangle_has_the_documented_cells():
    for a, b in itertools.product(range(5), repeat=2):
        box = itertools.product(range(-9, 9), repeat=2)
        expected = {(x, y) for x, y in box if b - 2 * a - 1 <= x + y <= b - 1 and abs(y - x) <= b}
        assert oracle.cells_of(tv.aztec(a, b)) == expected


@ROW_LATTICES
def test_a_cell_holds_its_own_centre_and_shares_a_side_with_each_neighbour(lattice):
    for cell in itertools.product(range(-3, 4), repeat=2):
        assert lattice.cell_at(lattice.centres(cell)) == cell
        for other in lattice.neighbours(cell):
            shared = {tuple(v) for v in lattice.corners(cell)} & {
                tuple(v) for v in lattice.corners(other)
            }
            assert shared == {tuple(v) for v in lattice.shared_sides([(cell, other)])[0]}


@ROW_LATTICES
def test_walks_have_no_gaps(lattice):
    rng = np.random.default_rng(0)
    for start, end in rng.uniform(-9, 9, (40, 2, 2)):
        cells = cells_along(lattice, start, end)
        assert (cells[0], cells[-1]) == (lattice.cell_at(start), lattice.cell_at(end))
        assert all(b in lattice.neighbours(a) for a, b in itertools.pairwise(cells))
        steps = np.diff(lattice.points(vertices_along(lattice, start, end)), axis=0)
        assert np.allclose(np.linalg.norm(steps, axis=1), 1)


@pytest.mark.parametrize("seed", range(25))
def test_turning_and_mirroring_move_every_cell_and_keep_the_count(seed):
    region = oracle.random_region(seed, 3)
    expected = oracle.count(region)
    for linear in point_group(region.lattice):
        image, motion = region.moved(linear)
        cells = cell_array(sorted(oracle.cells_of(region)))
        assert set(map(tuple, motion.cells(cells).tolist())) == oracle.cells_of(image)
        assert (motion.inverse().cells(motion.cells(cells)) == cells).all()
        assert oracle.count(image) == expected


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda r: r.with_holes((40, 0)), r"hole \[40, 0\] is outside"),
        (lambda r: r.with_fixed(((3, 2), (3, 1))), "not neighbours"),
        (lambda r: r.with_barriers(((0, 0), (0, -1))), r"barrier .* is outside"),
        (lambda r: r.with_holes((3, 2)), r"overlaps the hole \[3, 2\]"),
        (lambda r: r.with_fixed(((3, 2), (4, 2))), "overlaps the fixed tile"),
        (lambda r: r.with_barriers(((3, 3), (3, 2))), "also a barrier"),
        (lambda r: r.with_holes((0.5, 1)), "not a cell"),
        (lambda r: r.with_holes((10**30, 1)), "limit"),
        (lambda r: r.with_fixed(((0, 0),)), "not a tile"),
    ],
)
def test_bad_defects_are_named(edit, message):
    with pytest.raises(tv.InputError, match=message):
        edit(tv.load("propp1:2"))


def test_the_size_limit_is_exact():
    assert tv.aztec(2000).cell_count() == 2 * 2000 * 2001
    for make in (lambda: tv.aztec(2001), lambda: tv.from_cells("squares", [(0, 0), (4000, 4000)])):
        with pytest.raises(tv.InputError, match="16 million"):
            make()


def test_regions_survive_pickling():
    region = tv.from_cells("triangles", [(0, 0), (1, 0)])
    copy = pickle.loads(pickle.dumps(region))
    assert copy == region
    assert copy.lattice is TRIANGLES


@pytest.mark.parametrize(
    "source", ["hexagon:2,3,4", "propp2:3", "aztec:4", "propp10:3", "semihexagon:4"]
)
def test_standard_shapes_are_recognised_wherever_they_lie(source):
    region = tv.load(source)
    dx, dy = (7, -3) if region.lattice is TRIANGLES else (6, -3)
    cells = [(x + dx, y + dy) for x, y in oracle.cells_of(region) - region.holes]
    found, _ = recognised(tv.from_cells(region.lattice.name, cells))
    assert isinstance(found.shape, Hexagon | Aztec)
    assert oracle.count(found) == oracle.count(region)
    if source != "semihexagon:4":  # a dent in a corner reads as a short side
        assert found == region


def test_an_l_shape_is_not_taken_for_a_standard_shape():
    region = oracle.board("##.... ##.... ###### ######")
    assert recognised(region)[0] is region


@pytest.mark.parametrize(
    ("source", "sizes"),
    [
        ("hexagon:3", (2, 2, 2, 2, 2, 2, 2, 3, 6, 12)),
        ("propp1:2", (2, 2, 2, 4)),
        ("hexagon:2,3,4", (2,)),
        ("propp2:2", (2, 2, 2, 3, 6)),
        ("aztec:3", (2, 2, 2, 2, 2, 4, 8)),
        ("chessboard:2", (2, 2, 2, 2, 2, 4, 8)),
    ],
)
def test_symmetry_groups(source, sizes):
    shape = tv.load(source).shape
    assert tuple(len(orbits.group(shape, name)) for name in orbits.offered(shape)[1:]) == sizes


@pytest.mark.parametrize("source", ["hexagon:3,4,5", "propp2:3", "aztec:3,5", "chessboard:3"])
def test_a_dragged_side_moves_out_and_the_opposite_one_stays(source):
    shape = tv.load(source).shape
    normals, before = shape.side_normals(), shape.side_middles()
    for side, normal in enumerate(normals):
        resized, shift = shape.with_side_dragged(side, 3.4 * normal)
        moved = resized.side_middles() - shape.lattice.points(shift) - before
        assert moved[side] @ normal == pytest.approx(3.4, abs=0.75)
        assert moved[side - len(normals) // 2] @ normal == pytest.approx(0)


@ROW_LATTICES
def test_a_dragged_block_is_a_whole_triangle_or_square(lattice):
    rng = np.random.default_rng(1)
    for start, end in rng.uniform(-6, 6, (60, 2, 2)):
        corners = polygons.block_between(lattice, start, end)
        cells = polygons.cells_in_polygon(lattice, corners)
        assert math.isqrt(len(cells)) ** 2 == len(cells)
        assert corners[0] == pytest.approx(lattice.points(lattice.nearest_vertex(start)))
        assert (corners.mean(axis=0) - corners[0]) @ (end - start) > 0


def test_a_hole_displaces_a_fixed_tile_and_says_so():
    edit = edits.place(tv.load("propp1:2"), edits.Defects(holes=frozenset([(3, 2)])))
    assert (edit.region.fixed, edit.region.holes) == (frozenset(), {(3, 2)})
    assert "1 fixed tile" in edit.note


@pytest.mark.parametrize("region", oracle.tileable_regions(25), ids=repr)
def test_the_halves_multiply_to_the_tilings_with_those_dents(region):
    axis, tiling = Axis.central(region.shape), tv.sample(region, 3)
    upper, lower = halves(tiling, axis)

    def sides(tiles):
        pairs = cell_array(sorted(tiles)).reshape(-1, 2, 2)
        return {
            (tuple(c), s)
            for pair, s in zip(pairs.tolist(), axis.tile_sides(pairs), strict=True)
            for c in pair
        }

    wanted = sides(tiling.tiles)
    alike = sum(sides(other) == wanted for other in oracle.tilings(region))
    assert oracle.count(upper.region) * oracle.count(lower.region) == alike


@pytest.mark.parametrize(
    ("source", "many_valued"),
    [
        ("hexagon:4", False),
        ("aztec:5", False),
        ("window:2", False),
        ("propp2:3", True),
        ("odd-square:3", True),
    ],
)
def test_heights_agree_between_neighbours_except_on_the_cut(source, many_valued):
    region = tv.load(source)
    surface = tv.sample(region, random.Random(source).randrange(99)).height_function()
    jumps = set()
    for tile in oracle.possible_tiles(region):
        cells = np.array(tile)
        first, second = (
            dict(zip(map(tuple, corners), values, strict=True))
            for corners, values in zip(
                region.lattice.corners(cells), surface.at_corners(cells), strict=True
            )
        )
        if any(first[vertex] != second[vertex] for vertex in first.keys() & second.keys()):
            jumps.add(tile[0])
    assert jumps == set(map(tuple, surface.cut.tolist()))
    assert bool(jumps) == many_valued


def test_a_region_is_made_and_copied_with_the_released_names():
    plain = tv.hexagon(2)
    holed = plain.with_holes((1, 1)).with_fixed(((1, 2), (2, 2)))
    assert (
        tv.Region(plain.shape, holes=holed.holes, fixed=holed.fixed, barriers=frozenset()) == holed
    )
    assert replace(holed, holes=frozenset()) == plain.with_fixed(*holed.fixed)
