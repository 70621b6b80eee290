"""The probability of every tile of a region."""

import numpy as np

from tilingviz.counting.drawing import drawn, edge_weights
from tilingviz.counting.sweep.inverse import edge_probabilities
from tilingviz.counting.symmetric import tileable_quotient
from tilingviz.model.graphs.matching import tileable_structure
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.probabilities import Probabilities


def probabilities(region: Region, report: Report = silent) -> Probabilities:
    refinement = region.validated().refinement
    if refinement.height:
        refinement.refuse("probabilities")
    if refinement.symmetry:
        quotient, folded = tileable_quotient(region, report)
        # The orbit −1, of the tiles that cannot be laid, finds the 0 at the end.
        values = np.append(edge_probabilities(folded, report), 0)[quotient.orbit]
        return Probabilities.of(region, quotient.graph, values, quotient.orbit < 0)
    structure = tileable_structure(region)
    values = structure.forced.astype(float)
    weights = None
    if refinement.weights:
        weights = edge_weights(refinement.weights, region.lattice, structure.graph.pairs())
    for edges in structure.components():
        graph = drawn(structure.graph.spanned_by(edges), weights and weights.on(edges))
        values[edges] = edge_probabilities(graph, report)
    return Probabilities.of(region, structure.graph, values, structure.component < 0)
