"""The tool that gives single tiles a weight."""

from dataclasses import replace

from tilingviz.families.side_edits import walked_outline, with_polygon
from tilingviz.gui.region.design import required
from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.row_lattice import in_rows
from tilingviz.model.regions.checks import named_tiles
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import Edit, check_fits
from tilingviz.model.regions.refinement import ONE
from tilingviz.model.regions.region import Region


class WeightTool(Tool):
    name, title, key = "weight", "Weight", "Q"
    hint = (
        "Click between two cells to weight that tile, or to take its weight off again. "
        "On triangles and squares, Shift weights every tile along that side."
    )
    shows_fill_handle = True

    def _target(self, pointer: Pointer) -> Defects:
        return Defects(fixed=frozenset([self.tile(pointer)]))

    def marks(self, pointer: Pointer) -> Marks:
        if not self.covers(self.cell(pointer)):
            return Marks()
        return Marks.of(self.lattice, self._target(pointer), "#9aa6b5")

    def _toggled(self, pointer: Pointer) -> Region:
        check_fits(self.region, self._target(pointer))
        tile = self.tile(pointer)
        tiles = dict(self.region.refinement.weights.tiles)
        if tiles.pop(tile, None) != self.bench.weight:
            tiles[tile] = self.bench.weight
        return self.region.with_weights(
            tiles=zip(named_tiles(self.lattice, tiles), tiles.values(), strict=True)
        )

    def _weight_side(self, pointer: Pointer) -> None:
        in_rows(self.lattice, "a weight along a side")
        design, tile = required(self.design), self.tile(pointer)
        family = with_polygon(design, outline := walked_outline(design))
        for side, motif in enumerate(outline.motifs):
            if tile in (along := family.tiles_along(side, family.values)):
                tiles = dict(self.region.refinement.weights.tiles)
                weight = ONE if tiles.get(tile) == self.bench.weight else self.bench.weight
                region = self.region.with_weights(tiles=tiles | dict.fromkeys(along, weight))
                outline = outline.with_motif(side, replace(motif, weight=weight))
                edit = Edit(
                    replace(region, shape=family.outline_shape(family.values)), reconciles=False
                )
                note = (
                    f"The tiles along this side weigh {weight}. Tilings ▸ Weights sets the value."
                )
                self.editor.preview(
                    replace(edit, note=note), "Weight a side", replace(family, outline=outline)
                )
                return
        raise InputError("Shift-click a tile that lies along a side, such as a tooth of a zigzag")

    def press(self, pointer: Pointer) -> None:
        if not self.covers(self.cell(pointer)):
            return
        if pointer.shift:
            self._weight_side(pointer)
        else:
            self.editor.preview(Edit(self._toggled(pointer), reconciles=False), "Weight a tile")
