import random

import oracle
import pytest

import tilingviz as tv
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.geometry.row_lattice import SQUARES, TRIANGLES
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.polygons import cells_in_polygon


def with_polygons(region, *polygons):
    lattice = region.lattice
    return region.with_holes(
        *(c for p in polygons for c in cells_in_polygon(lattice, lattice.points(p)))
    )


UP, DOWN = [(0, 6), (0, 4), (2, 4)], [(0, 6), (0, 8), (-2, 8)]


@pytest.mark.parametrize(
    ("source", "polygons", "words"),
    [
        ("hexagon:6", [UP, DOWN], "2 triangular holes of side 2"),
        (
            "hexagon:6",
            [UP, [(3, 1), (4, 1), (3, 2)]],
            "1 triangular hole of side 2 and 1 unit hole",
        ),
        ("hexagon:6", [[(3, 1), (4, 1), (3, 2)], [(4, 1), (5, 1), (4, 2)]], "2 holes"),
        (
            "hexagon:6",
            [[(1, 1), (4, 1), (4, 3), (1, 3)]],
            "1 parallelogram hole with sides 2 and 3",
        ),
        ("hexagon:6", [[(1, 1), (2, 1), (2, 2), (1, 2)]], "1 rhombic hole of side 1"),
        (
            "hexagon:6",
            [[(1, 1), (4, 1), (3, 2), (1, 2)]],
            "1 trapezoidal hole with sides 1, 2, 1, 3",
        ),
        (
            "hexagon:6",
            [[(2, 2), (3, 2), (3, 3), (2, 4), (1, 4), (1, 3)]],
            "1 hexagonal hole of side 1",
        ),
        ("aztec:6", [[(0, 0), (2, 0), (2, 2), (0, 2)]], "1 square hole of side 2"),
        ("aztec:6", [[(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]], "1 hole of 3 cells"),
        ("window:3", [], "1 Aztec diamond hole of order 3"),
    ],
)
def test_a_hole_is_described_as_a_shape(source, polygons, words):
    assert with_polygons(tv.load(source), *polygons).describe().split(" with ", 1)[1] == words


@pytest.mark.parametrize("lattice", [TRIANGLES, SQUARES])
@pytest.mark.parametrize("seed", range(20))
def test_holes_are_the_sets_that_a_flood_fill_finds(lattice, seed):
    rng = random.Random(seed)
    cells = frozenset((x, y) for x in range(-6, 6) for y in range(-4, 4) if rng.random() < 0.55)
    region, left, expected = tv.from_cells(lattice.name, cells), set(cells), set()
    while left:
        hole = [left.pop()]
        for cell in hole:
            hole += (found := left.intersection(oracle.neighbours(region, cell)))
            left -= found
        expected.add(frozenset(hole))
    assert {frozenset(cell_list(hole.cells)) for hole in holes_of(lattice, cells)} == expected
