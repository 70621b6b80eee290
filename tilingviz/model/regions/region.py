"""A shape with its defects."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain
from numbers import Integral
from typing import Any

import numpy as np

from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import (
    Cell,
    Tile,
    cell_array,
    cell_list,
    checked_cell,
    tile_list,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import RowLattice, in_rows
from tilingviz.model.regions.checks import (
    WeightList,
    check_inside,
    checked_period,
    checked_tiles,
    named_tiles,
    refuse_weights_as_q,
    weighted_tiles,
    weights_from,
)
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.groups import generated, resolved_names
from tilingviz.model.regions.moved_refinement import moved_refinement
from tilingviz.model.regions.refinement import (
    UP_TO,
    Height,
    Refinement,
    Weights,
    checked_weight,
    in_first_period,
    merged,
)
from tilingviz.model.regions.rim import cells_facing, off_the_rim
from tilingviz.model.shapes.free_form import FreeForm
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.words import counted

_UNREFINED = Refinement()


@dataclass(frozen=True, init=False, repr=False)
class Region:
    """`holes` are removed cells, `fixed` tiles are in every tiling, `barriers` are in none.

    Those three give cells as users call them, and the fields hold them as the lattice does. The two
    differ only on a graph or a set of polygons.

    The constructor trusts its arguments; `checked` and the `with_` methods do not.
    """

    shape: Shape
    hole_cells: frozenset[Cell]
    fixed_tiles: frozenset[Tile]
    barrier_tiles: frozenset[Tile]
    # The window looks its answers up by region many times for each click, and this hashes slowly.
    refinement: Refinement = field(hash=False)

    def __init__(
        self,
        shape: Shape,
        holes: frozenset[Cell] | None = None,
        fixed: frozenset[Tile] | None = None,
        barriers: frozenset[Tile] | None = None,
        refinement: Refinement = _UNREFINED,
        *,  # the same, by the names that `dataclasses.replace` passes
        hole_cells: frozenset[Cell] = frozenset(),
        fixed_tiles: frozenset[Tile] = frozenset(),
        barrier_tiles: frozenset[Tile] = frozenset(),
    ) -> None:
        if (holes or fixed or barriers) and not shape.lattice.is_periodic:
            raise TypeError("labels go to with_holes, with_fixed and with_barriers")
        vars(self).update(
            shape=shape,
            hole_cells=hole_cells if holes is None else holes,
            fixed_tiles=fixed_tiles if fixed is None else fixed,
            barrier_tiles=barrier_tiles if barriers is None else barriers,
            refinement=refinement,
        )

    @staticmethod
    def checked(
        shape: Shape,
        holes: Iterable[Any] = (),
        fixed: Iterable[Any] = (),
        barriers: Iterable[Any] = (),
    ) -> "Region":
        """A region, or an `InputError` that names the first entry at fault.

        The cells are given as users call them: see `Lattice.cell_named`.
        """
        removed = list(map(shape.lattice.cell_named, holes))
        outside = np.flatnonzero(~shape.contains(cell_array(removed)))
        if len(outside):
            raise InputError(
                f"hole {shape.lattice.spell(removed[outside[0]])} is outside the region"
            )
        region = Region(
            shape,
            hole_cells=frozenset(removed),
            fixed_tiles=checked_tiles(shape, fixed, "fixed tile"),
            barrier_tiles=checked_tiles(shape, barriers, "barrier"),
        )
        region._check_overlaps()
        return region

    def _check_overlaps(self) -> None:
        owners: dict[Cell, Tile] = {}
        spell = self.lattice.spell
        for tile in sorted(self.fixed_tiles):
            if tile in self.barrier_tiles:
                raise InputError(f"fixed tile {spell(*tile)} is also a barrier")
            for cell in tile:
                if cell in self.hole_cells:
                    raise InputError(f"fixed tile {spell(*tile)} overlaps the hole {spell(cell)}")
                if owners.setdefault(cell, tile) != tile:
                    raise InputError(
                        f"fixed tile {spell(*tile)} overlaps the fixed tile {spell(*owners[cell])}"
                    )

    def __repr__(self) -> str:
        return f"<Region: {self.describe(0)}>"

    @property
    def lattice(self) -> Lattice:
        return self.shape.lattice

    @property
    def holes(self) -> frozenset[Hashable]:
        return frozenset(map(self.lattice.name_of, self.hole_cells))

    @property
    def fixed(self) -> frozenset[tuple[Hashable, Hashable]]:
        return frozenset(named_tiles(self.lattice, self.fixed_tiles))

    @property
    def barriers(self) -> frozenset[tuple[Hashable, Hashable]]:
        return frozenset(named_tiles(self.lattice, self.barrier_tiles))

    @property
    def row_lattice(self) -> RowLattice:
        """For what belongs to triangles and squares alone."""
        return in_rows(self.lattice)

    @property
    def is_beyond_one_matching(self) -> bool:
        """Whether one matching of two colours is too little to tell which tiles can be laid."""
        return self.refinement.is_beyond_one_matching or not self.lattice.is_bipartite

    @property
    def is_plain(self) -> bool:
        return not (self.defects or self.refinement)

    @property
    def defects(self) -> Defects:
        return Defects(self.hole_cells, self.fixed_tiles, self.barrier_tiles)

    @property
    def free(self) -> frozenset[Cell]:
        """The cells that may stay uncovered."""
        marked = self.refinement.free
        return marked and marked - self.hole_cells

    def with_just(self, defects: Defects) -> "Region":
        """With these defects in place of its own, unchecked."""
        holes, fixed, barriers = defects
        return replace(self, hole_cells=holes, fixed_tiles=fixed, barrier_tiles=barriers)

    def refined(self, refinement: Refinement) -> "Region":
        return replace(self, refinement=refinement)

    def unrefined(self) -> "Region":
        """With all its tilings, each of weight 1. Free cells belong to the boundary, and stay."""
        return self.refined(Refinement(free=self.refinement.free)) if self.refinement else self

    def with_just_free(self, cells: frozenset[Cell]) -> "Region":
        """With these free cells in place of its own, but for any that are not on its rim."""
        if not (cells or self.refinement.free):
            return self
        kept = cells - off_the_rim(self.shape, self.hole_cells, cells)
        return self.refined(replace(self.refinement, free=kept))

    def unweighted(self) -> "Region":
        return self.refined(replace(self.refinement, weights=Weights()))

    def without_height(self) -> "Region":
        return self.refined(replace(self.refinement, height=None))

    def baseline(self) -> "Region | None":
        """The region whose count this one's is compared with. A sum of weights has none."""
        if self.refinement.weights:
            return None
        return self.unrefined() if self.refinement.without_free() else self.without_defects()

    def _with_more(
        self, holes: Iterable[Any] = (), fixed: Iterable[Any] = (), barriers: Iterable[Any] = ()
    ) -> "Region":
        return Region.checked(
            self.shape,
            chain(self.holes, holes),
            chain(self.fixed, fixed),
            chain(self.barriers, barriers),
        ).refined(self.refinement)

    def with_holes(self, *cells: Any) -> "Region":
        """This region without these cells, each a pair (x, y), a polygon's number or a label.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(2, 3, 2, 3, 2, 3).with_holes((1, 2)))
        54
        """
        return self._with_more(holes=cells)

    def with_fixed(self, *tiles: Any) -> "Region":
        """This region with these tiles, each a pair of neighbouring cells, in every tiling.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(3, 4, 3).with_fixed(((3, 2), (3, 3))))
        1372
        """
        return self._with_more(fixed=tiles)

    def with_barriers(self, *tiles: Any) -> "Region":
        """This region with these tiles, each a pair of neighbouring cells, in no tiling.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(3, 4, 3).with_barriers(((3, 2), (3, 3))))
        2744
        """
        return self._with_more(barriers=tiles)

    def without_defects(self) -> "Region":
        """The outline alone. The other refinements stay, but a height goes with its hole."""
        bare = Region(self.shape, refinement=replace(self.refinement, height=None))
        return bare.with_just_free(self.refinement.free)

    def with_free(self, *cells: Cell, side: str | None = None) -> "Region":
        """This region with these cells of its outer rim free: a tile may stick out there.

        Args:
            cells: Pairs (x, y).
            side: All the cells of a side, such as "bottom" or "top left"; or "all".

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(3, 2, 3, 0, 5, 0).with_free(side="bottom"))
        35
        """
        in_rows(self.lattice, "a free boundary")
        if cells and isinstance(cells[0], str):
            raise InputError(f"a side is given as side={excerpt(cells[0])}")
        more = frozenset(map(checked_cell, cells))
        more |= frozenset() if side is None else cells_facing(self.shape, side)
        return self.refined(replace(self.refinement, free=self.refinement.free | more)).validated()

    def with_symmetry(self, *names: str) -> "Region":
        """Only the tilings that these motions leave unchanged. No name means all tilings.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(6).with_symmetry("mirror-0", "sixth-turn"))
        7
        >>> tilingviz.count(tilingviz.hexagon(6).with_symmetry("TSSCPP"))
        7
        """
        if names:
            in_rows(self.lattice, "a symmetry")
        symmetry = resolved_names(self.shape, self.hole_cells, names)
        return self.refined(replace(self.refinement, symmetry=symmetry)).validated()

    def with_weights(
        self,
        q: object = None,
        tiles: WeightList | Callable[[Tile], object] | None = None,
        period: Sequence[int] | None = None,
        pattern: WeightList | None = None,
    ) -> "Region":
        """With these weights. A part that is not given stays as it was.

        Args:
            q: The factor for each unit of volume: a number, or text such as "9/10".
            tiles: A dict from tiles to weights, or such pairs. Or a function, which is asked for
                the weight of each tile that the region has room for, with its lesser cell first.
            period, pattern: More weighted tiles, which repeat by (px, 0) and (0, py).

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.hexagon(1).with_weights(q="1/2"))
        Fraction(3, 2)
        >>> upright = lambda tile: 3 if tile[0][0] == tile[1][0] else 1
        >>> tilingviz.count(tilingviz.aztec(1).with_weights(tiles=upright))
        Fraction(10, 1)
        """
        weights = self.refinement.weights
        if callable(tiles):
            tiles = weights_from(tiles, self.lattice, self.covered())
        if q is not None:
            refuse_weights_as_q(q)
            weights = replace(weights, q=checked_weight(q, "q"))
            if weights.q != 1:
                in_rows(self.lattice, "the weight q")
        if tiles is not None:
            given = weighted_tiles(self.lattice, tiles, "weighted tile")
            check_inside(self.shape, [tile for tile, _ in given], "weighted tile")
            weights = replace(weights, tiles=merged(given))
        if period is not None or pattern is not None:
            given = weighted_tiles(
                self.lattice, () if pattern is None else pattern, "the pattern's tile"
            )
            if pattern is None or (given and period is None):
                raise InputError("a pattern and its period go together")
            steps = (1, 1) if period is None else checked_period(self.lattice, period)
            repeated = merged((in_first_period(tile, steps), weight) for tile, weight in given)
            weights = replace(weights, period=steps if repeated else (1, 1), pattern=repeated)
        return self.refined(replace(self.refinement, weights=weights))

    def with_height(self, cell: Cell, level: int) -> "Region":
        """Only the tilings in which the hole or fixed tile at a cell is at this level, from 0 up.

        >>> import tilingviz
        >>> tilingviz.count(tilingviz.load("propp2:2").with_height((1, 2), 1))
        52
        """
        if (
            isinstance(level, bool)
            or not isinstance(level, Integral)
            or not 0 <= int(level) < 2**31
        ):
            raise InputError(f"a level is a whole number from 0 up, not {excerpt(level)}")
        in_rows(self.lattice, "a held height")
        height = Height(checked_cell(cell), int(level))
        return self.refined(replace(self.refinement, height=height)).validated()

    def counted_up_to(self, motions: object) -> "Region":
        """Tilings that are images of each other count once: under "turns", "all" or "none"."""
        name = motions.strip().lower() if isinstance(motions, str) else ""
        if name not in (*UP_TO, "none"):
            raise InputError(
                f"tilings are counted up to turns, all or none, not {excerpt(motions)}"
            )
        if name in UP_TO:
            in_rows(self.lattice, "a count up to symmetry")
        return self.refined(replace(self.refinement, up_to=name if name in UP_TO else ""))

    def has_height_at(self, cell: Cell) -> bool:
        """A region that is listed cell by cell has its holes simply left out."""
        place = cell_array([cell])
        if (
            isinstance(self.shape, FreeForm)
            and (self.shape.box.holds(place) & ~self.shape.contains(place))[0]
        ):
            return True
        return cell in self.hole_cells or any(cell in tile for tile in self.fixed_tiles)

    def validated(self) -> "Region":
        """This region, unless its free cells, its symmetry or its height do not suit it."""
        if strays := off_the_rim(self.shape, self.hole_cells, self.refinement.free):
            cell = min(strays)
            fault = "has no side on the outer rim, and only there can free cells be counted"
            if cell in self.hole_cells or not self.shape.contains(cell_array([cell]))[0]:
                fault = "is a hole" if cell in self.hole_cells else "is outside the region"
            raise InputError(f"the free cell {list(cell)} {fault}")
        height = self.refinement.height
        if height and not self.has_height_at(height.at):
            raise InputError(
                f"only a hole or a fixed tile has a height, and {list(height.at)} is in "
                f"neither, in the {self.shape.describe()}"
            )
        if self.refinement.symmetry:
            self.motions()
        return self

    def motions(self) -> tuple[Motion, ...]:
        """The group that the chosen symmetry generates, with the identity first."""
        return generated(self.shape, self.hole_cells, self.refinement.symmetry)

    def describe(self, turned_degrees: float | None = None) -> str:
        """A mirror's axis is named only if it is known by how much the picture is turned."""
        parts = [self.defects.describe(self.lattice)] if self.defects else []
        if self.free:
            parts.append(counted(len(self.free), "free cell"))
        having = f" with {' and '.join(parts)}" if parts else ""
        return self.shape.describe() + having + self.refinement.describe(turned_degrees)

    def defect_count(self) -> int:
        """Removed cells, fixed tiles and barriers together."""
        return len(self.hole_cells) + len(self.fixed_tiles) + len(self.barrier_tiles)

    def cell_count(self) -> int:
        """The number of cells that a tiling covers."""
        return self.shape.cell_count() - len(self.hole_cells)

    def imbalance(self) -> int:
        """Black cells less white cells. A region with a tiling and no free cells has 0, and so has
        one without two colours.
        """
        if not self.lattice.is_bipartite:
            return 0
        black, white = self.shape.colour_counts()
        return black - white - _black_excess(self.lattice, self.hole_cells)

    def describe_colours(self) -> str:
        if not self.lattice.is_bipartite:
            return f"{self.cell_count():,} {self.lattice.name_cells(0, self.cell_count())}"
        black = (self.cell_count() + self.imbalance()) // 2
        numbers = enumerate((black, self.cell_count() - black))
        return " and ".join(f"{n:,} {self.lattice.name_cells(colour, n)}" for colour, n in numbers)

    def covered(self) -> Grid:
        """The cells that a tiling covers."""
        grid = self.shape.mask().on(self.shape.box)
        grid.values[grid.index(cell_array(self.hole_cells))] = False
        return grid

    def left_to_tile(self) -> Grid:
        """The cells that are left to tile once the fixed tiles are laid."""
        grid = self.covered()
        grid.values[grid.index(cell_array(self.fixed_tiles))] = False
        return grid

    def moved(self, motion: Motion) -> tuple["Region", Motion]:
        """The image in its standard position, and the motion that really takes it there."""
        shape, motion = self.shape.moved(motion)
        return self.carried(motion, shape), motion

    def carried(self, motion: Motion, shape: Shape) -> "Region":
        """These defects, moved onto another shape, without those that fall outside it."""
        holes = motion.cells(self.hole_cells)

        def tiles(old: frozenset[Tile]) -> frozenset[Tile]:
            pairs = motion.tiles(old)
            return frozenset(tile_list(pairs[shape.contains(pairs).all(axis=1)]))

        kept = frozenset(cell_list(holes[shape.contains(holes)]))
        refinement = moved_refinement(self.refinement, motion, shape)
        defects = Defects(kept, tiles(self.fixed_tiles), tiles(self.barrier_tiles))
        return Region(shape, refinement=refinement).with_just(defects)


@lru_cache(maxsize=4)
def _black_excess(lattice: Lattice, cells: frozenset[Cell]) -> int:
    return len(cells) - 2 * int(lattice.colours(cell_array(cells)).sum())
