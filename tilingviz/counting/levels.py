"""The lowest and the highest level of a hole."""

from tilingviz.model.geometry.cells import Cell
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse, settled_tiles
from tilingviz.model.graphs.twists import possible_sums
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Levels, Statistic


def levels_of(region: Region, cell: Cell) -> Levels | None:
    """None if there is no tiling."""
    structure, by = analyse(Graph.of(region)), Statistic("height", cell)
    if structure is None:
        return None
    settled = int(by.of_tiles(region.lattice, settled_tiles(region, structure)).sum())
    varying = structure.spanned_by(structure.varying)
    sums = possible_sums(varying, by.of_tiles(region.lattice, varying.graph.pairs()))
    return Levels(by, least=settled + sums.start, top=len(sums) - 1)
