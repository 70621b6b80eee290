"""Why a graph without two colours has no perfect matching: a set as in Tutte's theorem.

Give the edges of a skew matrix random weights modulo a large prime. Its kernel then lies on just
the vertices that some largest matching leaves uncovered. These form components of odd size, and
have fewer neighbours than there are components (Gallai and Edmonds). That is checked before it is
told, so chance can only lose a reason, and never give a false one.
"""

import random
from dataclasses import replace
from fractions import Fraction

import flint
import numpy as np

from tilingviz.arithmetic.fields import Field
from tilingviz.counting.drawing import drawn
from tilingviz.counting.result import Obstruction
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import reduced_matrix, run
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Mask
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.graphs.matching import component_numbers
from tilingviz.model.progress import Report

_PRIME = 2**61 - 1
_RESIDUES = Field(
    lambda value: flint.nmod(value.numerator, _PRIME) / value.denominator,
    lambda height, width: flint.nmod_mat(height, width, _PRIME),
)


def _sometimes_uncovered(graph: Graph, report: Report) -> tuple[Mask, int]:
    """Those vertices, and how many a largest matching leaves."""
    rng, size = random.Random(0), len(graph.tails)
    values = (Fraction(1), *(Fraction(rng.randrange(1, _PRIME)) for _ in range(size)))
    weights = replace(EdgeWeights.all_one(size), values=values, kinds=np.arange(1, size + 1))
    sweep = Elimination.of(kasteleyn_matrix(drawn(graph, weights)))
    if not sweep.order:
        return np.zeros(len(graph.cells), bool), 0
    basis, nullity = flint.nmod_mat(reduced_matrix(sweep, report, _RESIDUES), _PRIME).nullspace()
    mixture = flint.nmod_mat([[rng.randrange(_PRIME)] for _ in range(basis.ncols())], _PRIME)
    start = dict(zip(sweep.unknowns.tolist(), (basis * mixture).entries(), strict=True))
    vector = run(sweep, start, report, field=_RESIDUES)[: len(graph.cells)]
    return np.array([entry != 0 for entry in vector]), nullity


def odd_groups(graph: Graph, report: Report) -> Obstruction | None:
    """None if it has a perfect matching."""
    nothing, component = graph.cells[:0], component_numbers(graph)
    sizes = np.bincount(component)
    if len(odd := np.flatnonzero(sizes % 2)) and len(sizes) > 1:
        cut_off = graph.cells[component == odd[sizes[odd].argmin()]]
        return Obstruction(graph.lattice, 0, cut_off, nothing, nothing, groups=1)
    if not len(graph.tails):
        return Obstruction(graph.lattice, 0, graph.cells, nothing, nothing, 1) if len(odd) else None
    is_crowded, uncovered = _sometimes_uncovered(graph, report)
    at_tail, at_head = is_crowded[graph.tails], is_crowded[graph.heads]
    neighbours = np.union1d(graph.heads[at_tail & ~at_head], graph.tails[at_head & ~at_tail])
    inner = graph.with_edges(np.flatnonzero(at_tail & at_head))
    groups = int((np.bincount(component_numbers(inner)[is_crowded]) % 2).sum())
    if not 0 < uncovered == groups - len(neighbours):
        return None
    crowded = graph.cells[is_crowded]
    if uncovered == 1:
        return Obstruction(graph.lattice, 0, nothing, nothing, crowded, groups=1)
    return Obstruction(graph.lattice, 0, crowded, graph.cells[neighbours], nothing, groups)
