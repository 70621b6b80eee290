"""Picks a product's staircases out of many thousands, by orthogonal matching pursuit.

The second ratio N(x + h) N(x − h) / N(x)², for a step h along one parameter, keeps only a few
numbers of each staircase. So the staircases of different forms have little in common there, and
one that is in the product stands out by the primes that it explains.
"""

import itertools
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tilingviz.guessing.fitting.sample import Triple
from tilingviz.guessing.fitting.staircases import (
    Staircase,
    Staircases,
    Tables,
    largest_prime,
    smooth_exponents,
)
from tilingviz.guessing.laws import direction_of
from tilingviz.guessing.points import Point
from tilingviz.guessing.rings import Ring, combined
from tilingviz.guessing.terms import Value
from tilingviz.model.arrays import Floats, Integers
from tilingviz.model.progress import Progress, Report

# The least and the greatest coefficient of a form. The first that gives few enough is taken.
_COEFFICIENTS = ((-6, 12), (-4, 8), (-3, 6), (-2, 4), (-2, 3), (-1, 3), (-1, 2), (0, 2), (0, 1))
# Forms that are multiples of these may have a longer step, as (3j + 1)! and 1 + q^(2j + 1) need.
_SCALES = (1, 2, 3)
_MULTIPLES = (2, 3, 4, 6)
_MOST_ROUNDS, _PICKS, _NEIGHBOURS = 12, 50, 2
# So many staircases are kept from one round to the next, or this share of the triples if less.
_MOST_KEPT, _SHARE_KEPT = 200, 1.5
# One wrong exponent leaves a misfit of 1 or more.
_NO_MISFIT = 0.01
# The search ends when two rounds have left more than this share of the misfit.
_STALLED = 0.85


def coefficients_for(dimension: int, most_forms: int) -> range:
    ranges = [range(low, high + 1) for low, high in _COEFFICIENTS]
    return next((each for each in ranges if len(each) ** dimension <= most_forms), ranges[-1])


class _SecondRatios:
    """Arrays over them are indexed by [triple, prime]."""

    def __init__(self, points: Integers, ring: Ring, limit: int) -> None:
        self.points = points  # [triple, 3, parameter]
        self.tables = Tables(ring, limit)
        self.weights = ring.weights(self.tables.primes)
        self._axes = (points[:, 2] - points[:, 1]).argmax(axis=1)

    def of_staircase(self, staircase: Staircase) -> Floats:
        before, centre, after = self.tables.of_staircase(staircase, self.points).swapaxes(0, 1)
        return np.asarray(before - 2 * centre + after)

    def centred(self, exponents: Floats) -> Floats:
        """Weighted and flat, and without what a power leaves: a constant for each parameter."""
        rest = exponents.copy()
        for axis in set(self._axes.tolist()):
            rest[self._axes == axis] -= rest[self._axes == axis].mean(axis=0)
        return np.asarray(rest * self.weights).ravel()


class _Dictionary:
    """The staircases of one step: each of the `slopes` with each of the `offsets`."""

    def __init__(self, ratios: _SecondRatios, slopes: Integers, offsets: range, step: int) -> None:
        self.offsets, self.step = offsets, step
        heights = ratios.points.astype(np.float32) @ slopes.T.astype(np.float32)
        lowest, highest = heights.min(axis=(0, 1)), heights.max(axis=(0, 1))
        is_useful = (lowest + offsets[-1] >= 0) & (highest + offsets[0] <= ratios.tables.limit)
        self.slopes, heights = slopes[is_useful], heights[:, 1:, is_useful].astype(np.int32)
        ends = np.add.outer(lowest[is_useful], offsets), np.add.outer(highest[is_useful], offsets)
        # It must be defined at all the points, with its neighbours inside the tables.
        self._is_allowed = (ends[0] >= -step) & (ends[1] + _NEIGHBOURS <= ratios.tables.limit)
        # A second ratio depends on the argument at the centre, and on its distance from the others.
        distances, places = np.unique(abs(heights[:, 1] - heights[:, 0]), return_inverse=True)
        arguments = np.arange(-len(offsets), ratios.tables.limit + 2 * len(offsets))
        starts = (heights[:, 0] + offsets[0] - arguments[0]).clip(0, len(arguments) - len(offsets))
        self._starts = (places.reshape(starts.shape) * len(arguments) + starts).astype(np.int32)
        table = ratios.tables.of_step(step) * ratios.weights
        around = np.multiply.outer((-1, 0, 1), distances)[..., None] + arguments
        before, centre, after = table[around.clip(0, len(table) - 1)]
        # [distance and argument, prime]
        self._shapes = (before - 2 * centre + after).reshape(-1, table.shape[1]).astype(np.float32)
        # Small primes divide so often that they must not count towards a staircase's size.
        usual = (ratios.tables.integers * ratios.weights).mean(axis=0)
        masses = np.repeat((distances / step) ** 2, len(arguments))
        squares = ((self._shapes - np.outer(masses, usual)) ** 2).sum(axis=1).astype(np.float32)
        norms = np.sqrt(self._summed(np.tile(squares, (len(starts), 1))) + 1e-6)
        self._scales = self._is_allowed / norms / _oddness(self.slopes[:, None], np.array(offsets))

    def _summed(self, amounts: Floats) -> Floats:
        """From [triple, distance and argument] to each staircase's total, by [slope, offset]."""
        total = np.zeros(self._is_allowed.shape, np.float32)
        if len(self.slopes):
            windows = sliding_window_view(amounts, len(self.offsets), axis=1)
            for own, starts in zip(windows, self._starts, strict=True):
                total += own[starts]
        return total

    def best(self, misfit: Floats) -> list[tuple[float, Staircase]]:
        """The staircases that have most in common with the misfit, each with how much."""
        amounts = misfit.reshape(len(self._starts), -1).astype(np.float32) @ self._shapes.T
        scores = abs(self._summed(amounts)) * self._scales
        found = []
        for row in np.argsort(-scores.max(axis=1), kind="stable")[:_PICKS]:
            form = (*self.slopes[row].tolist(), self.offsets[int(scores[row].argmax())])
            found.append((float(scores[row].max()), Staircase(form, self.step)))
        return [pair for pair in found if pair[0] > 0]


def _oddness(slopes: Integers, offsets: Integers) -> Floats:
    """A factor from 1 up, by which an unusual form must fit better than a usual one."""
    sizes = (abs(slopes) - 1).clip(0).sum(axis=-1) + (slopes < 0).sum(axis=-1)
    return np.asarray(1 + 0.1 * sizes + 0.15 * abs(offsets))


def _slopes(dimension: int, coefficients: range, scale: int) -> Integers:
    """The multiples of `scale`, with coefficients that are not much larger than the others."""
    own = range(min(-(-coefficients[0] // scale), 0), max(coefficients[-1] // scale, 1) + 1)
    every = itertools.product(own, repeat=dimension)
    return scale * np.array([slope for slope in every if any(slope)])


def _multiples(staircases: Iterable[Staircase], dimension: int) -> Integers:
    directions = np.array(sorted({direction_of(each.form) for each in staircases}), int)
    return np.asarray(np.multiply.outer(_MULTIPLES, directions)).reshape(-1, dimension)


def pursued(
    members: Mapping[Point, Value],
    triples: Sequence[Triple],
    ring: Ring,
    forms: tuple[range, range],
    report: Report,
) -> Staircases | None:
    """The staircases of the members' product. `forms` has their coefficients and their offsets."""
    values = (combined((members[point] for point in triple), (1, -2, 1)) for triple in triples)
    exponents = [smooth_exponents({t[2]: value}) for t, value in zip(triples, values, strict=True)]
    factored = [each for (each,) in filter(None, exponents)]
    if len(factored) < len(triples):
        return None
    # A form that is always even may be twice the largest prime that it leaves.
    ratios = _SecondRatios(np.array(triples), ring, 2 * largest_prime(factored) + 30)
    coefficients, offsets = forms
    dictionaries = [
        _Dictionary(ratios, _slopes(len(triples[0][0]), coefficients, scale), offsets, 2 * scale)
        for scale in _SCALES
    ]
    target = ratios.centred(ratios.tables.of_values(factored))
    return _chosen(ratios, dictionaries, target, report)


def _chosen(
    ratios: _SecondRatios, dictionaries: Sequence[_Dictionary], target: Floats, report: Report
) -> Staircases | None:
    """The target as a combination of staircases. Each round adds those that fit it best."""
    columns: dict[Staircase, Floats] = {}
    multiples, misfit, misfits = np.zeros(0), target, [float(target @ target)]
    while misfits[-1] > _NO_MISFIT:
        is_stalled = len(misfits) > 2 and misfits[-1] > _STALLED * misfits[-3]
        if is_stalled or len(misfits) > _MOST_ROUNDS:
            return None
        report(Progress(f"Looking for factors, round {len(misfits)}"))
        best = sorted(pair for each in dictionaries for pair in each.best(misfit))[-_PICKS:]
        # H(2t) shows first as a part of it in t, and 2t may be beyond the dictionaries.
        slopes = _multiples([*columns, *(picked for _, picked in best)], ratios.points.shape[2])
        best += _Dictionary(ratios, slopes, dictionaries[0].offsets, 2).best(misfit)[: _PICKS // 3]
        for staircase in (near for _, picked in best for near in picked.near(_NEIGHBOURS)):
            if staircase not in columns:
                columns[staircase] = ratios.centred(ratios.of_staircase(staircase))
        if not columns:
            return None
        matrix = np.array(list(columns.values()))
        forms = np.array([staircase.form for staircase in columns])
        most = min(_MOST_KEPT, round(_SHARE_KEPT * len(ratios.points)))
        gram, products = matrix @ matrix.T, matrix @ target
        kept = _forward(gram, products, misfits[0], _oddness(forms[:, :-1], forms[:, -1]), 2 * most)
        kept = _backward(gram, products, kept, most)
        multiples = np.linalg.solve(gram[np.ix_(kept, kept)], products[kept])
        misfit = target - multiples @ matrix[kept]
        misfits.append(float(misfit @ misfit))
        columns = {
            staircase: columns[staircase] for staircase in map(list(columns).__getitem__, kept)
        }
    return dict(zip(columns, multiples.tolist(), strict=True))


def _forward(
    gram: Floats, products: Floats, misfit: float, oddness: Floats, most: int
) -> list[int]:
    """Takes the column that lowers the misfit most, again and again. It is a pivoted Cholesky
    factorisation of the columns' Gram matrix. `products` are those with the target.
    """
    norms, products, factor = gram.diagonal().copy(), products.copy(), np.zeros((most, len(gram)))
    taken: list[int] = []
    while len(taken) < most and misfit > _NO_MISFIT / 10:
        is_new = norms > 1e-9 * gram.diagonal() + 1e-6
        if not is_new.any():
            break
        gains = np.where(is_new, products**2 / norms.clip(1e-9), -1)
        best = int((gains / oddness**2).argmax())
        row = (gram[best] - factor[:, best] @ factor) / np.sqrt(norms[best])
        products -= row * products[best] / np.sqrt(norms[best])
        norms -= row**2
        factor[len(taken)] = row
        misfit -= gains[best]
        taken.append(best)
    return taken


def _backward(gram: Floats, products: Floats, taken: list[int], most: int) -> list[int]:
    """Drops the column that is missed least, until few are left and all of those are needed."""
    inverse, is_kept = np.linalg.inv(gram[np.ix_(taken, taken)]), np.ones(len(taken), bool)
    multiples = inverse @ products[taken]
    while is_kept.any():
        losses = np.where(is_kept, multiples**2 / inverse.diagonal().clip(1e-300), np.inf)
        worst = int(losses.argmin())
        if is_kept.sum() <= most and losses[worst] > _NO_MISFIT / 100:
            break
        column = inverse[worst] / inverse[worst, worst]
        multiples -= multiples[worst] * column
        inverse -= np.outer(column, inverse[worst])
        is_kept[worst] = False
    return list(itertools.compress(taken, is_kept))
