"""A tiling, stored as the direction from each cell to its partner."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tilingviz.model.arrays import Floats, Mask, Tiles
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.cells import (
    cell_array,
    cell_list,
    tile_array,
    tile_list,
)
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.checks import named_tiles
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings import bijections
from tilingviz.model.tilings.heights import Heights, heights
from tilingviz.model.tilings.partners import overhanging, partners_of, tiles_at, tiles_of


@dataclass(frozen=True, eq=False, repr=False)
class Tiling:
    """`partners` holds 1 + the direction to the other cell of the tile, or 0 where none lies.
    A tile that sticks out is not among the tiles: its free cell is simply uncovered.

    `seed` and `method` say where it came from; a tiling that was not sampled has no seed.
    """

    region: Region
    partners: Grid
    seed: int | None = None
    method: str = "given"

    @staticmethod
    def checked(
        region: Region, pairs: Tiles, seed: int | None = None, method: str = "given"
    ) -> "Tiling":
        """The tiling with these tiles, or an `InputError` if they do not tile the region."""
        covered, spell = region.covered(), region.lattice.spell
        for fine, fault in (
            (region.lattice.are_neighbours(pairs), "joins cells that are not neighbours"),
            (covered.at(pairs).all(axis=1), "is not in the region"),
        ):
            if not fine.all():
                raise InputError(f"the tile {spell(*cell_list(pairs[fine.argmin()]))} {fault}")
        partners = partners_of(region, pairs)
        size = region.cell_count() - np.count_nonzero(partners.at(cell_array(region.free)) == 0)
        if 2 * len(pairs) != size or np.count_nonzero(partners.values) != size:
            raise InputError("the tiles do not cover each cell exactly once")
        tiling = Tiling(region, partners, seed, method)
        for tiles, wanted, fault in (
            (sorted(region.fixed_tiles), True, "the fixed tile {} is missing"),
            (sorted(region.barrier_tiles), False, "a tile crosses the barrier {}"),
        ):
            wrong = np.flatnonzero(tiling.holds(tile_array(tiles)) != wanted)
            if len(wrong):
                raise InputError(fault.format(spell(*tiles[wrong[0]])))
        if not all(tiling.holds(m.tiles(pairs)).all() for m in region.motions()[1:]):
            raise InputError("the tiles lack the chosen symmetry")
        if region.refinement.height and seed is None:
            raise InputError("only a sample can be trusted to have the held height")
        return tiling

    def __repr__(self) -> str:
        return f"<Tiling of the {self.region.describe()}: {self.method}, seed {self.seed}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tiling):
            return NotImplemented
        same_region = self.region == other.region
        return same_region and np.array_equal(self.partners.values, other.partners.values)

    def __hash__(self) -> int:
        return hash(self.partners.values.tobytes())

    def pairs(self) -> Tiles:
        """The tiles as an n by 2 by 2 array, row by row, each with its lesser cell first."""
        return tiles_of(self.region.lattice, self.partners)

    @cached_property
    def tiles(self) -> tuple[Any, ...]:
        """Pairs of cells, as users call them."""
        return tuple(named_tiles(self.region.lattice, tile_list(self.pairs())))

    def plane_partition(self) -> list[list[int]]:
        """For the (a, b, c) hexagon: c rows of a entries up to b.

        >>> import tilingviz
        >>> sorted(t.plane_partition() for t in tilingviz.tilings(tilingviz.hexagon(2, 1, 1)))
        [[[0, 0]], [[1, 0]], [[1, 1]]]
        """
        return bijections.plane_partition(self.region, self.pairs())

    def gelfand_tsetlin_pattern(self) -> list[list[int]]:
        """For a dented semi-hexagon. The longest row comes first, and each row falls, as in Sage.

        >>> import tilingviz
        >>> tilingviz.sample(tilingviz.load("semihexagon:3"), 1).gelfand_tsetlin_pattern()[0]
        [2, 1, 0]
        """
        return bijections.gelfand_tsetlin_pattern(self.region, self.pairs())

    def alternating_sign_matrices(self) -> tuple[list[list[int]], list[list[int]]]:
        """For the Aztec diamond of order n: the two matrices, of orders n and n + 1.

        >>> import tilingviz
        >>> tilingviz.sample(tilingviz.aztec(1), 1).alternating_sign_matrices()
        ([[1]], [[0, 1], [1, 0]])
        """
        return bijections.alternating_sign_matrices(self.region, self.pairs())

    def heights(self) -> Floats:
        """Thurston's height at each vertex, from 0 up, with the top row first and NaN outside.

        >>> import tilingviz
        >>> tilingviz.sample(tilingviz.aztec(1), 1).heights().shape
        (3, 3)
        """
        return self.height_function().at_vertices().values[::-1].copy()

    def height_function(self) -> Heights:
        """On the region's own cells."""
        partners = self.partners
        if self.region.free:
            partners = self.with_overhangs.on(partners.box)
            partners.values[~self.region.covered().values] = 0
        return heights(in_rows(self.region.lattice, "the height function"), partners)

    @cached_property
    def with_overhangs(self) -> Grid:
        """The `partners`, and a tile that sticks out from each uncovered cell."""
        return overhanging(self.region, self.partners) if self.region.free else self.partners

    def holds(self, pairs: Tiles) -> Mask:
        """Whether each pair of cells is a tile of this tiling."""
        wanted = self.region.lattice.directions_of(pairs) + 1
        return np.asarray(self.partners.at(pairs[:, 0]) == wanted)

    def tile_at(self, cell: Any) -> tuple[Any, Any] | None:
        """The tile that covers a cell, both as users call them."""
        lattice = self.region.lattice
        cells = cell_array([cell if lattice.is_periodic else lattice.cell_named(cell)])
        if not self.partners.at(cells)[0]:
            return None
        first, second = tile_list(tiles_at(lattice, self.partners, cells))[0]
        return lattice.name_of(first), lattice.name_of(second)

    def carried(self, motion: Motion, region: Region) -> "Tiling":
        """The image under a motion that takes this tiling's region to `region`."""
        return Tiling.checked(region, motion.tiles(self.pairs()))
