"""The lowest and the highest level of a hole."""

import numpy as np

from tilingviz.model.geometry.cells import Cell, tile_array
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.graphs.twists import Twists
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.statistics import Levels, Statistic


def levels_of(region: Region, cell: Cell) -> Levels | None:
    """None if there is no tiling."""
    structure, by = analyse(Graph.of(region)), Statistic("height", cell)
    if structure is None:
        return None
    graph, varying = structure.graph, np.flatnonzero(structure.component >= 0)
    settled = [graph.pairs(structure.forced), tile_array(region.fixed)]
    least = most = 0
    if len(varying):
        twists = Twists(Faces.of(graph.with_edges(varying)), structure.matched[varying])
        least, most = twists.span(by.of_tiles(graph.lattice, graph.pairs(varying)))
    return Levels(
        by, least + int(by.of_tiles(graph.lattice, np.concatenate(settled)).sum()), most - least
    )
