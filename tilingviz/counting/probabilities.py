"""The probability of every tile of a region, and the tiles that are in every tiling that counts."""

import numpy as np

from tilingviz.counting.dimers import Dimers
from tilingviz.counting.graded import shares_of, total
from tilingviz.counting.levels import counted_dimers
from tilingviz.counting.sweep.inverse import edge_probabilities, probability_balls
from tilingviz.model.arrays import Mask
from tilingviz.model.geometry.cells import tile_array
from tilingviz.model.geometry.grid import Grid
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import analyse
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import partners_of
from tilingviz.model.tilings.probabilities import Probabilities


def probabilities(region: Region, report: Report = silent) -> Probabilities:
    cases = shares_of(region, counted_dimers(region), report)
    graph = cases[0][0].graph
    values, is_certain = np.zeros(len(graph.direction)), np.ones(len(graph.direction), bool)
    for case, share in cases:
        values[case.forced] += float(share)
        for part in case.parts:
            found = edge_probabilities(part.graph, report, part.held)
            values[part.places] += float(share) * found[part.edges]
            is_certain[part.places] = False
    return Probabilities.of(region, graph, values.clip(0, 1), is_certain)


def forced_tiles(region: Region, report: Report = silent) -> Grid | None:
    """The tiles that are in every tiling without being fixed, as partners; None with no tiling."""
    region = region.unweighted()
    if not region.is_beyond_one_matching:
        structure = analyse(Graph.of(region))
        if structure is None:
            return None
        return partners_of(region, structure.graph.pairs(structure.forced))
    counted = [(case, int(total(region, [case], report))) for case in counted_dimers(region)]
    masks = [_always_used(case, number, report) for case, number in counted if number]
    if not masks:
        return None
    tiles = counted[0][0].graph.pairs(np.logical_and.reduce(masks))
    is_fixed = partners_of(region, tile_array(region.fixed_tiles)).at(tiles[:, 0]) > 0
    return partners_of(region, tiles[~is_fixed])


def _always_used(case: Dimers, tilings: int, report: Report) -> Mask:
    """A probability is a multiple of 1/`tilings`, so a narrow enough ball that holds 1 is 1."""
    is_used = case.forced.copy()
    for part in case.parts:
        balls = probability_balls(part.graph, part.held, tilings.bit_length() + 1, report)
        is_used[part.places] = np.array([ball.contains(1) for ball in balls], bool)[part.edges]
    return is_used
