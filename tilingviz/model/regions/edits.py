"""Edits as a user makes them: each gives a valid region, and says what had to give way."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from tilingviz.model.errors import InputError, SymmetryError
from tilingviz.model.geometry.cells import Cell, Tile, Vertex, cell_array, cell_list, tile_array
from tilingviz.model.geometry.grid import Box
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.regions.defects import Defects, describe_defects
from tilingviz.model.regions.recognise import standard_forms
from tilingviz.model.regions.refinement import Refinement, merged
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.free_form import FreeForm, shape_of
from tilingviz.model.shapes.holes import holes_of
from tilingviz.model.shapes.shape import Shape

_MOST_DEFECTS_EXAMINED = 200
NO_LATTICE = "a graph or a list of polygons has no lattice to paint on; holes take cells away"


@dataclass(frozen=True)
class Edit:
    """`shift` is what was added to all coordinates to keep the shape in its standard position."""

    region: Region
    note: str = ""
    shift: Vertex = (0, 0)
    reconciles: bool = True  # unless it changes the symmetry, the weights or the height on purpose


def remove(region: Region, defects: Defects) -> Region:
    return region.with_just(region.defects - defects)


def reweighted(region: Region, factors: Iterable[tuple[Tile, Fraction]]) -> Region:
    """The region with the weight of each of these tiles multiplied by its factor."""
    weights = region.refinement.weights
    tiles = merged([*weights.tiles, *factors])
    if tiles == weights.tiles:
        return region
    return region.refined(replace(region.refinement, weights=replace(weights, tiles=tiles)))


def in_the_way(region: Region, new: Defects) -> Defects:
    """The region's defects that cannot stand together with the new ones."""
    tiled = {cell for tile in new.fixed for cell in tile}
    taken = tiled | new.holes
    fixed = (
        t for t in region.fixed_tiles - new.fixed if t in new.barriers or not taken.isdisjoint(t)
    )
    barriers = (t for t in region.barrier_tiles if t in new.fixed or not new.holes.isdisjoint(t))
    return Defects(region.hole_cells & tiled, frozenset(fixed), frozenset(barriers))


def check_fits(region: Region, new: Defects) -> None:
    """Refuse, with the reason, defects that no giving way could make room for."""
    if not region.shape.contains(cell_array(new.cells())).all():
        raise InputError("That is outside the region.")
    if any(cell in region.hole_cells for tile in new.fixed | new.barriers for cell in tile):
        raise InputError("That touches a hole. Mend the hole first.")
    tiled = [cell for tile in new.fixed for cell in tile]
    if len(set(tiled)) < len(tiled):
        raise InputError("That tile would overlap its own image under the symmetry.")


def place(region: Region, new: Defects) -> Edit:
    """Add defects. Fixed tiles and barriers give way to them, but holes do not."""
    check_fits(region, new)
    gone = in_the_way(region, new)
    placed = region.with_just((region.defects - gone) | new)
    return Edit(placed, f"Removed {gone.describe(region.lattice)} in the way." if gone else "")


def reconciled(before: Region, after: Region) -> Edit:
    """The edited region without the refinements that it has lost, and a note of that."""
    old, new = before.refinement, after.with_just_free(after.refinement.free).refinement
    if new.height and not after.has_height_at(new.height.at):
        new = replace(new, height=None)
    try:
        after.motions()
    except SymmetryError:
        new = replace(new, symmetry=())
    notes = []
    if old.symmetry and not new.symmetry:
        notes.append("That broke the symmetry, so tilings without it count again.")
    if old.height and not new.height:
        notes.append("The hole or tile whose height was held is gone, so all levels count again.")
    if (old.weights and not new.weights) or len(new.weights.tiles) < len(old.weights.tiles):
        notes.append("Weights were left behind.")
    if len(new.free) < len(after.refinement.free) or (old.free and not new.free):
        notes.append("Cells that are no longer on the rim are no longer free.")
    kept = after if new == after.refinement else after.refined(new)
    return Edit(kept, " ".join([*notes, "Undo restores that."]) if notes else "")


def inside(region: Region, cells: Iterable[Cell]) -> frozenset[Cell]:
    array = cell_array(cells)
    return frozenset(cell_list(array[region.shape.contains(array)]))


def defect_at(region: Region, point: ArrayLike) -> Defects:
    """The defect under a point: a barrier close by, a whole connected hole, or a fixed tile."""
    lattice = region.lattice
    cell, tile = lattice.cell_at(point), lattice.nearest_tile(point)
    if tile in region.barrier_tiles:
        return Defects(barriers=frozenset([tile]))
    if cell in region.hole_cells:
        for hole in holes_of(lattice, region.hole_cells):
            if (hole.cells == cell).all(axis=1).any():
                return Defects(holes=frozenset(cell_list(hole.cells)))
    return Defects(fixed=frozenset(tile for tile in region.fixed_tiles if cell in tile))


def has_centred_defects(region: Region) -> bool:
    """Whether the defects together, or any one of them, are centred on the outline's centre."""
    lattice, centre = region.lattice, region.shape.centre()
    tiles = tile_array(region.fixed_tiles | region.barrier_tiles)
    parts = [*(hole.cells for hole in holes_of(lattice, region.hole_cells)), *tiles]
    return bool(parts) and any(
        np.allclose(lattice.centres(cells).mean(axis=0), centre, rtol=0, atol=1e-6)
        for cells in [np.concatenate(parts), *parts[:_MOST_DEFECTS_EXAMINED]]
    )


def reshape(region: Region, shape: Shape, shift: Vertex = (0, 0)) -> Edit:
    """Give the region another outline. Defects keep their place, unless it is now outside."""
    if shape.lattice != region.lattice:
        up_to = region.refinement.up_to if shape.lattice.has_rows else ""
        dropped = region.defects.describe(region.lattice)
        note = f"Left {dropped} behind on the other lattice. Undo restores all." if dropped else ""
        return Edit(Region(shape, refinement=Refinement(up_to=up_to)), note, shift)
    moved = region.carried(Motion(region.lattice, shift=shift), shape)
    if moved.defect_count() == region.defect_count():
        return Edit(moved, "", shift)
    step = region.lattice.cell_shift(shift)
    holes = holes_of(region.lattice, region.hole_cells)
    hit = [hole.cells for hole in holes if not shape.contains(hole.cells + step).all()]
    lost = describe_defects(
        region.lattice,
        frozenset(cell for cells in hit for cell in cell_list(cells)),
        len(region.fixed_tiles) - len(moved.fixed_tiles),
        len(region.barrier_tiles) - len(moved.barrier_tiles),
    )
    cells_lost = len(region.hole_cells) - len(moved.hole_cells)
    partly = ", wholly or in part" if sum(map(len, hit)) > cells_lost else ""
    return Edit(moved, f"{lost} fell outside the region{partly}. Undo restores all.", shift)


def paint(region: Region, cells: Iterable[Cell], present: bool) -> Edit:
    """Add cells to the outline or take them from it. Painting over a hole mends it."""
    if not region.lattice.is_periodic:
        raise InputError(NO_LATTICE)
    array, mask = cell_array(cells), region.shape.mask()
    array = array if present else array[mask.at(array)]
    mended = replace(region, hole_cells=region.hole_cells - set(cell_list(array)))
    if (mask.at(array) == present).all():
        return Edit(mended)
    grown = mask.on(Box.around(np.concatenate([array, *mask.runs()])).checked())
    grown.values[grown.index(array)] = present
    return reshape(mended, shape_of(region.lattice, grown))


def standardise(edit: Edit) -> Edit:
    """If painting has made exactly a hexagon or an Aztec rectangle, let it be one."""
    if isinstance(edit.region.shape, FreeForm):
        for form, motion in standard_forms(Region(edit.region.shape), most_holes=0):
            return Edit(edit.region.carried(motion, form.shape), edit.note, motion.shift)
    return edit
