"""Entries of the inverse of Kasteleyn's matrix K, in balls, and the probabilities that they give.

An edge (b, w) has the probability K(b, w) K⁻¹(w, b), and several edges have the determinant of such
products (Kenyon). Column b of K⁻¹ solves the equations with a 1 on the right of b's. That 1 goes
to b's variable, over its pivot, and the unknowns then take the values that restore the constraints:

    K⁻¹(w, b) × (b's pivot) = D(w, b) − U(w) M⁻¹ C(b)

M is the reduced matrix, and U(w) has w's coefficients in the unknowns. D(w, b) and C(b) are the
effects of b's variable on w and on the constraints.
"""

import flint
import numpy as np

from tilingviz.arithmetic.balls import as_array, as_matrix, precision, solve, trying_precision
from tilingviz.arithmetic.fields import BALLS
from tilingviz.counting.sweep.elimination import Elimination
from tilingviz.counting.sweep.gradings import Held
from tilingviz.counting.sweep.kasteleyn import kasteleyn_matrix
from tilingviz.counting.sweep.plain_sweep import expand, reduced_matrix, run, unit_vectors
from tilingviz.counting.sweep.plane_graph import PlaneGraph
from tilingviz.model.arrays import Floats, Indices, LongNumbers
from tilingviz.model.progress import Progress, Report, renamed

_BITS_OF_A_DOUBLE = 62  # with some to spare
# Balls in memory at once, which is a few hundred megabytes.
_NUMBERS_HELD = 1_500_000
_MOST_UNKNOWNS = 400


def edge_probabilities(graph: PlaneGraph, report: Report, held: Held | None = None) -> Floats:
    """The graph must have a perfect matching that counts."""
    balls = probability_balls(graph, held, _BITS_OF_A_DOUBLE, report)
    return np.asarray(np.clip(list(map(float, balls)), 0, 1))


def probability_balls(
    graph: PlaneGraph, held: Held | None, accuracy: int, report: Report
) -> list[flint.arb]:
    """The balls get longer until their radii are below 2 to the −`accuracy`."""
    sweep, edges = Elimination.of(kasteleyn_matrix(graph)), len(graph.ends)
    graph.check_unknowns(sweep.order, _MOST_UNKNOWNS, "probabilities")
    # These are measured to suffice on hexagons and diamonds.
    bits = accuracy + 66 + 8 * sweep.order
    if held is not None:
        exponents = np.resize(held.grading.numbers, len(sweep.source.rows))
        sweep = sweep.exposing(np.flatnonzero(exponents))
    # Less suffices for the mixing, which loses about as much as its rule's factors are long.
    mixing_bits = accuracy + 66 + (12 * len(held.grading.sums) if held else 0)
    bits = max(bits, mixing_bits + 6 * sweep.order)
    while True:
        with trying_precision(bits):
            reduced = flint.arb_mat(reduced_matrix(sweep, report, BALLS))
            report(Progress(f"Inverting a matrix of order {sweep.order}"))
            gains: dict[int, flint.arb] = {}
            inverse = _inverse(reduced)
            if held is not None:
                inverse, gains = _held_inverse(sweep, inverse, held, mixing_bits, report)
            balls = _probabilities(sweep, inverse, np.arange(edges), report)
            balls = [ball + gains.get(edge, 0) for edge, ball in enumerate(balls)]
            greatest = flint.arb(2) ** -accuracy
            if all(ball.rad() < greatest for ball in balls):
                return balls
        bits, mixing_bits = 2 * bits, 2 * mixing_bits


def _inverse(matrix: flint.arb_mat) -> flint.arb_mat:
    return solve(matrix, flint.arb_mat(matrix.nrows(), matrix.nrows(), 1))


def _held_inverse(
    sweep: Elimination, inverse: flint.arb_mat, held: Held, bits: int, report: Report
) -> tuple[flint.arb_mat, dict[int, flint.arb]]:
    """What stands for M⁻¹ when a sum is held, and what the edges that add to it gain besides.

    Give those edges their powers D of z. They are exposed, so nothing but M depends on z, and the
    probabilities are linear in M⁻¹. So the rule that picks a coefficient from the total weights for
    z = 1, 2, 3, … also mixes the inverses. By Woodbury's identity each comes from the small matrix
    Y = (1 + (D − 1) L)⁻¹, where L is the kernel of those edges.
    """
    source, (numbers, sums) = sweep.source, held.grading
    exponents = np.resize(numbers, len(source.rows))
    entries, is_skew = np.flatnonzero(exponents), len(exponents) > len(numbers)
    rows = sweep.variables[source.rows[entries]] - sweep.constraints.start
    columns = np.searchsorted(sweep.unknowns, source.columns[entries])
    whole = as_array(inverse)
    after = -_over_pivots(sweep, entries)[:, None] * whole[columns]
    kernel, identity = after[:, rows], np.eye(len(entries), dtype=object)
    mixed, diagonal, total = 0 * kernel, 0 * kernel.diagonal(), flint.arb(0)
    for point, factor in enumerate(held.rule()[0], 1):
        report(Progress("Mixing the levels", point / len(sums)))
        z = flint.arb(point)
        changes = np.array([z**exponent - 1 for exponent in exponents[entries].tolist()], object)
        with precision(bits):
            matrix = as_matrix(identity + changes[:, None] * kernel)
            y, ratio = as_array(_inverse(matrix)), matrix.det()
        weight = (ratio.sqrt() if is_skew else ratio) * factor / z**sums.start
        mixed, diagonal = mixed + y * (changes * weight), diagonal + y.diagonal() * weight
        total += weight
    correction = as_matrix(whole[:, rows]) * as_matrix(mixed / total) * as_matrix(after)
    return inverse - correction, dict(zip(entries.tolist(), 1 - diagonal / total, strict=True))


def _probabilities(
    sweep: Elimination, inverse: flint.arb_mat, entries: Indices, report: Report
) -> list[flint.arb]:
    """One sweep gives every U(w), and one backward every M⁻¹ C(b), for a block of unknowns at a
    time. For neighbours, D(w, b) is 1 if w is b's pivot, and otherwise 0, as w is defined earlier.
    """
    variables = sweep.variables[sweep.source.rows[entries]].tolist()
    pairs = list(zip(sweep.source.columns[entries].tolist(), variables, strict=True))
    totals = [flint.arb(int(column == variable)) for column, variable in pairs]
    width = max(_NUMBERS_HELD // (2 * sweep.constraints.stop + 1), 1)
    for first in range(0, sweep.order, width):
        block = range(sweep.order)[first : first + width]
        relay = renamed(report, "Probabilities", first / sweep.order)
        units = unit_vectors(sweep.unknowns[block].tolist(), BALLS)
        columns = {
            constraint: flint.arb_mat([[inverse[unknown, number]] for unknown in block])
            for number, constraint in enumerate(sweep.constraints)
        }
        row, column = flint.arb_mat(1, len(block)), flint.arb_mat(len(block), 1)
        ahead = run(sweep, units, relay, field=BALLS, zero=row)
        behind = run(sweep, columns, relay, field=BALLS, zero=column, backward=True)
        for index, (w, b) in enumerate(pairs):
            if not index % 4096:
                relay(Progress(""))
            totals[index] -= (ahead[w] * behind[b])[0, 0]
    return list(_over_pivots(sweep, entries) * np.array(totals, object))


def correlation_kernel(sweep: Elimination, entries: Indices, report: Report) -> flint.arb_mat:
    """[i, j]: K(bᵢ, wᵢ) K⁻¹(wᵢ, bⱼ) for a few entries, up to conjugation by a diagonal matrix."""
    order, rows = sweep.order, sweep.source.rows[entries]
    variables, variable_of_entry = np.unique(sweep.variables[rows], return_inverse=True)
    inputs = [*sweep.unknowns.tolist(), *variables.tolist()]
    outputs = [*sweep.constraints, *sweep.source.columns[entries].tolist()]
    table = np.array(expand(sweep, inputs, outputs, report, BALLS), object)
    table[order:] *= _over_pivots(sweep, entries)[:, None]
    of_unknowns, of_entries = table[:, :order], table[:, order + variable_of_entry]
    d = flint.arb_mat(of_entries[order:].tolist())
    if not order:
        return d
    report(Progress("Exact cut"))
    m, u = (flint.arb_mat(part.tolist()) for part in np.split(of_unknowns, [order]))
    return d - u * solve(m, flint.arb_mat(of_entries[:order].tolist()))


def _over_pivots(sweep: Elimination, entries: Indices) -> LongNumbers:
    """Each of these entries over the pivot of its row."""
    signs = sweep.signs[entries].astype(object)
    if sweep.ratios is None:
        return signs
    ratios = sweep.ratios.on(entries).numbers(BALLS)
    return np.asarray(signs * [1 if ratio is None else ratio for ratio in ratios])
