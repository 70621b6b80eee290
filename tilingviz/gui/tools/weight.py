"""The tool that gives single tiles a weight."""

from tilingviz.gui.tools.base import Marks, Pointer, Tool
from tilingviz.model.regions.defects import Defects
from tilingviz.model.regions.edits import Edit, check_fits
from tilingviz.model.regions.region import Region


class WeightTool(Tool):
    name, title, key = "weight", "Weight", "Q"
    hint = "Click between two cells to weight that tile, or to take its weight off again."

    def why_not(self) -> str:
        return self.region.refinement.why_not_with("weights")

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
        return self.region.with_weights(tiles=tiles)

    def press(self, pointer: Pointer) -> None:
        if self.covers(self.cell(pointer)):
            self.editor.preview(Edit(self._toggled(pointer), reconciles=False), "Weight a tile")
