"""The probability of every tile: K(b, w) K⁻¹(w, b), from the sweep and its transpose.

With U(w) a white cell's coefficients in the unknowns, M the reduced matrix and C(b) the effect of
b's equation on the constraints, K⁻¹(w, b) is ±(1 if w is b's pivot, less U(w) M⁻¹ C(b)). U and C
are exact; M⁻¹ is rounded finely enough that the error is below 2⁻⁶⁰.
"""

import flint
import numpy as np

from tilingviz.arithmetic.balls import ball_inverse, precision
from tilingviz.counting.drawing import drawn, edge_weights
from tilingviz.counting.sweep.elimination import Elimination, WeightedSweep
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.weights import as_ball
from tilingviz.counting.symmetric import tileable_quotient
from tilingviz.model.arrays import Array
from tilingviz.model.graphs.matching import tileable_structure
from tilingviz.model.progress import Progress, Report, renamed, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.probabilities import Probabilities

# The inverse is rounded to within 2 units, so two spare bits bring the error below 2⁻⁶⁰.
_ERROR_BITS = 62
# Long integers in memory at once, which is a few hundred megabytes.
_NUMBERS_HELD = 1_500_000
_ALL = slice(None)


def probabilities(region: Region, report: Report = silent) -> Probabilities:
    refinement = region.validated().refinement
    if refinement.height:
        refinement.refuse("probabilities")
    if refinement.symmetry:
        return _symmetric(region, report)
    structure = tileable_structure(region)
    values = structure.forced.astype(float)
    weights = (
        edge_weights(refinement.weights, region.lattice, structure.graph.pairs())
        if refinement.weights
        else None
    )
    for edges in structure.components():
        sweep = Elimination.of(kasteleyn_matrix(drawn(structure.graph.spanned_by(edges))))
        values[edges] = (
            _unweighted(sweep, report)
            if weights is None
            else _weighted(WeightedSweep(sweep, weights.on(edges)), report)
        )
    return Probabilities.of(region, structure.graph, values, structure.component < 0)


def _symmetric(region: Region, report: Report) -> Probabilities:
    """The same formula holds for a Pfaffian."""
    quotient, graph = tileable_quotient(region, report)
    matrix = kasteleyn_matrix(graph)
    of_orbits = _unweighted(Elimination.of(matrix), report) if len(matrix.rows) else np.zeros(0)
    values = np.append(of_orbits, 0)[quotient.orbit]
    return Probabilities.of(region, quotient.graph, values, quotient.orbit < 0)


def _weighted(weighted: WeightedSweep, report: Report) -> Array:
    """All in balls, which get longer until they are narrow enough."""
    bits = 128 + 6 * weighted.sweep.order
    while True:
        with precision(bits):
            balls = _weighted_balls(weighted, report)
            if balls is not None and all(ball.rad() < 2.0**-_ERROR_BITS for ball in balls):
                return np.asarray(np.clip(list(map(float, balls)), 0, 1))
        bits *= 2


def _weighted_balls(weighted: WeightedSweep, report: Report) -> list[flint.arb] | None:
    sweep, factors, entries = weighted.sweep, weighted.factors(as_ball), weighted.entries(as_ball)
    source, unknowns = sweep.source, sweep.unknowns.tolist()
    rows = weighted.expand(unknowns, list(sweep.constraints), as_ball, report)
    if (found := ball_inverse(flint.arb_mat(rows))) is None:
        return None
    inverse = found.tolist()
    ends = list(zip(source.columns.tolist(), sweep.slot[source.rows].tolist(), strict=True))
    sums = [flint.arb(int(column == slot)) for column, slot in ends]
    width = max(_NUMBERS_HELD // (2 * source.shape[1]), 1)
    for first in range(0, sweep.order, width):
        block = range(first, min(first + width, sweep.order))
        relay = renamed(report, "Probabilities", first / sweep.order)
        units = {unknowns[j]: flint.arb_mat([[int(i == j) for i in block]]) for j in block}
        columns = {
            slot: flint.arb_mat([[inverse[j][i]] for j in block])
            for i, slot in enumerate(sweep.constraints)
        }
        row, column = flint.arb_mat(1, len(block)), flint.arb_mat(len(block), 1)
        ahead = sweep.run(units, relay, keep=_ALL, factors=factors, zero=row)
        behind = sweep.run(columns, relay, backward=True, keep=_ALL, factors=factors, zero=column)
        sums = [
            total - (ahead[w] * behind[s])[0, 0] for total, (w, s) in zip(sums, ends, strict=True)
        ]
    signs = (source.signs * sweep.source_sign[source.rows]).tolist()
    parts = zip(sums, signs, weighted.ratio_of.tolist(), strict=True)
    return [total * sign * entries[ratio] for total, sign, ratio in parts]


def _unweighted(sweep: Elimination, report: Report) -> Array:
    source = sweep.source
    slots, whites = sweep.slot[source.rows].tolist(), source.columns.tolist()
    unknowns = sweep.unknowns.tolist()
    ahead = sweep.run(dict.fromkeys(unknowns, 1), report, absolute=True, keep=_ALL)
    ones = dict.fromkeys(sweep.constraints, 1)
    behind = sweep.run(ones, report, backward=True, absolute=True, keep=_ALL)
    growth = max(
        ahead[w].bit_length() + behind[s].bit_length() for w, s in zip(whites, slots, strict=True)
    )
    bits = growth + _ERROR_BITS
    inverse = _scaled_inverse(sweep.matrix(report), bits, report) if sweep.order else np.zeros(0)

    sums = np.zeros(len(slots), object)
    width = max(_NUMBERS_HELD // source.shape[1], 1)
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
    is_pivot = (sweep.slot[source.rows] == source.columns).astype(int).astype(object)
    inverse_entries = (((is_pivot << bits) - sums) / (1 << bits)).astype(float)
    return np.asarray(
        np.clip(sweep.source.signs * sweep.source_sign[source.rows] * inverse_entries, 0, 1)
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
