"""The probability of every tile: K(b, w) K⁻¹(w, b), from the sweep and its transpose.

With U(w) a white cell's coefficients in the unknowns, M the reduced matrix and C(b) the effect of
b's equation on the constraints, K⁻¹(w, b) is ±(1 if w is b's pivot, less U(w) M⁻¹ C(b)). U and C
are exact; M⁻¹ is rounded finely enough that the error is below 2⁻⁶⁰.
"""

import flint
import numpy as np

from tilingviz.arithmetic.balls import ball_inverse, precision
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.kasteleyn import SparseMatrix
from tilingviz.model.graph import Graph
from tilingviz.model.lattice import Array
from tilingviz.model.matching import tileable_structure
from tilingviz.model.probabilities import Probabilities
from tilingviz.model.progress import Progress, Report, renamed, silent
from tilingviz.model.region import Region

# The inverse is rounded to within 2 units, so two spare bits bring the error below 2⁻⁶⁰.
_ERROR_BITS = 62
# Long integers in memory at once, which is a few hundred megabytes.
_NUMBERS_HELD = 1_500_000
_ALL = slice(None)


def probabilities(region: Region, report: Report = silent) -> Probabilities:
    structure = tileable_structure(region)
    values = structure.forced.astype(float)
    for edges in structure.components():
        values[edges] = _component(structure.graph.spanned_by(edges), report)
    return Probabilities.of(region, structure.graph, values, structure.component < 0)


def _component(graph: Graph, report: Report) -> Array:
    sweep = Elimination.of(SparseMatrix.of(graph))
    slots, whites = sweep.slot[graph.black_end].tolist(), graph.white_end.tolist()
    unknowns = sweep.unknowns.tolist()
    ahead = sweep.run(dict.fromkeys(unknowns, 1), report, absolute=True, keep=_ALL)
    ones = dict.fromkeys(sweep.constraints, 1)
    behind = sweep.run(ones, report, backward=True, absolute=True, keep=_ALL)
    growth = max(
        ahead[w].bit_length() + behind[s].bit_length() for w, s in zip(whites, slots, strict=True)
    )
    bits = growth + _ERROR_BITS
    inverse = _scaled_inverse(sweep.matrix(report), bits, report)

    sums = np.zeros(len(slots), object)
    width = max(_NUMBERS_HELD // len(graph.white_cells), 1)
    for first in range(0, sweep.order, width):
        block = range(first, min(first + width, sweep.order))
        relay = renamed(report, "Probabilities", first / sweep.order)
        units = np.eye(len(block), dtype=int).astype(object)
        ahead = sweep.run({unknowns[j]: units[j - first] for j in block}, relay, keep=_ALL)
        columns = dict(zip(sweep.constraints, inverse[block].T, strict=True))
        behind = sweep.run(columns, relay, backward=True, keep=_ALL)
        for edge, (w, s) in enumerate(zip(whites, slots, strict=True)):
            if not edge % 4096:
                relay(Progress(""))
            if not isinstance(ahead[w], int) and not isinstance(behind[s], int):
                sums[edge] += ahead[w].dot(behind[s])
    is_pivot = (sweep.slot[graph.black_end] == graph.white_end).astype(int).astype(object)
    inverse_entries = (((is_pivot << bits) - sums) / (1 << bits)).astype(float)
    return np.asarray(
        np.clip(sweep.source.signs * sweep.source_sign[graph.black_end] * inverse_entries, 0, 1)
    )


def _scaled_inverse(rows: list[list[int]], bits: int, report: Report) -> Array:
    """Integers within 2 of 2**bits times the inverse."""
    matrix = flint.fmpz_mat(rows)
    working = 2 * bits + 2 * len(rows)
    while True:
        report(Progress(f"Inverting a matrix of order {len(rows)}"))
        with precision(working):
            inverse = ball_inverse(matrix)
            if inverse is not None:
                entries = (inverse * flint.arb(2) ** bits).entries()
                if all(entry.rad() < 1 for entry in entries):
                    floors = [entry.mid().floor().unique_fmpz() for entry in entries]
                    if not any(floor is None for floor in floors):
                        return np.array(list(map(int, floors)), object).reshape(len(rows), -1)
        working *= 2
