"""The three kinds of shuffling, and which of them a region gets."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from tilingviz.model.geometry.grid import Grid
from tilingviz.model.progress import Report
from tilingviz.model.regions.moved_refinement import moved_refinement
from tilingviz.model.regions.refinement import Weights
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.sampling import hexagon_shuffle
from tilingviz.sampling.aztec_shuffle import Coins, fair_coins, partners_from, shuffle
from tilingviz.sampling.embedding import embedding_of
from tilingviz.sampling.routes import shuffled_shape


class Shuffling(NamedTuple):
    """Its name, and what gives a seed's tiling on the region's box."""

    route: str
    partners: Callable[[int], Grid]


def shuffling_of(region: Region, report: Report) -> Shuffling:
    """The method "shuffle" must apply to the region."""
    if (found := shuffled_shape(region)) is None:
        from tilingviz.sampling.weighted_shuffle import WeightedShuffle  # it loads FLINT

        embedding = embedding_of(region)
        assert embedding is not None
        return Shuffling(
            "Generalised shuffling", WeightedShuffle(region, embedding, report).partners
        )
    shape, motion = found
    if isinstance(shape, Aztec):
        weights = moved_refinement(region.refinement, motion).weights
        route, standard = "Domino shuffling", _of_diamond(shape.a, weights, report)
    else:
        route = "Borodin–Gorin shuffling"
        standard = partial(hexagon_shuffle.shuffle, shape, report=report)
    dx, dy = shape.lattice.cell_shift(motion.shift).tolist()
    return Shuffling(route, lambda seed: standard(seed).shifted(-dx, -dy).on(region.shape.box))


def _of_diamond(order: int, weights: Weights, report: Report) -> Callable[[int], Grid]:
    coins: Callable[[int], Coins] = fair_coins
    if weights:
        from tilingviz.sampling.periodic_births import PeriodicBirths  # it loads FLINT

        coins = partial(PeriodicBirths(weights, order, report).coins, report=report)
    return lambda seed: partners_from(shuffle(order, coins(seed), report))
