"""Compiles the kernels, or loads them from the cache, ahead of their first use."""

from tilingviz.counting.graded import polynomial
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.model.progress import silent
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.tilings.statistics import VOLUME
from tilingviz.sampling.dispatch import Sampler


def warm_up() -> None:
    KERNELS.load()
    for names in ((), ("mirror-0",)):
        polynomial(Region(Hexagon((2, 2, 2))).with_symmetry(*names), VOLUME, silent)
    plain = Region(Hexagon((2, 2, 2)))
    for region, method in ((plain, "cftp"), (plain, "shuffle"), (plain.with_weights(2), "shuffle")):
        Sampler(region, method, silent).sample(0)


if __name__ == "__main__":
    warm_up()
