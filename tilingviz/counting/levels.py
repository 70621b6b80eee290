"""The lowest and the highest level of a hole."""

import numpy as np

from tilingviz.model.faces import Faces
from tilingviz.model.graph import Graph
from tilingviz.model.lattice import Cell, tile_array
from tilingviz.model.matching import analyse
from tilingviz.model.region import Region
from tilingviz.model.statistics import Levels, Statistic
from tilingviz.model.twists import Twists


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
