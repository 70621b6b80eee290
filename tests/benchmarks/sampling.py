"""One exact sample, preparation included, beside CFTP that flips one face at a time."""

import time
from itertools import pairwise

import numba
import numpy as np
from harness import duration, heading, median_time, row, with_ten_defects

import tilingviz as tv
from tilingviz.model.shapes.polygons import cells_in_polygon
from tilingviz.sampling.dispatch import Sampler
from tilingviz.sampling.warm_up import warm_up


@numba.njit
def one_face_at_a_time(side, seed):
    """Monotone CFTP on a pile of cubes: branch-free, in sweeps, with 64 coins to a random word."""
    back = 2 * side * side
    while True:
        piles = np.zeros((2, side + 2, side + 2), np.int32)
        piles[:, 0, :] = piles[:, :, 0] = side
        piles[0, 1:-1, 1:-1] = side
        for sweep in range(back, 0, -1):
            word = np.uint64(0)
            for i in range(1, side + 1):
                for j in range(1, side + 1):
                    if j % 64 == 1:
                        word = np.uint64(((seed << 24) + sweep) * side * side + i * side + j)
                        word *= np.uint64(0x9E3779B97F4A7C15)
                        word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
                        word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
                    step = 2 * np.int32(word >> np.uint64(63)) - 1
                    word <<= np.uint64(1)
                    for k in range(2):
                        highest = min(piles[k, i - 1, j], piles[k, i, j - 1])
                        lowest = max(piles[k, i + 1, j], piles[k, i, j + 1])
                        piles[k, i, j] = max(min(piles[k, i, j] + step, highest), lowest)
        if (piles[0] == piles[1]).all():
            return piles[0]
        back *= 2


def with_hole(side, hole):
    region = tv.hexagon(side, side, side)
    centre = region.shape.centre()
    return region.with_holes(
        *cells_in_polygon(region.lattice, centre + (region.shape.corners() - centre) * hole / side)
    )


def sample_time(make, method, runs):
    cases = [(make(seed), seed) for seed in range(runs)]
    return median_time(lambda case: tv.sample(*case, method), cases)


def longest_silence(region, method):
    """A cancel takes effect at the next report, so this is the worst wait for one."""
    moments = [time.perf_counter()]
    Sampler(region, method, lambda _: moments.append(time.perf_counter())).sample(1)
    return max(later - earlier for earlier, later in pairwise(moments))


def main():
    warm_up()
    heading("region", "time")
    for source, defects, method, runs in (
        ("hexagon:30", True, "cftp", 15),
        ("aztec:30", True, "cftp", 15),
        ("aztec:100", False, "cftp", 7),
        ("hexagon:100", True, "cftp", 7),
        ("aztec:100", True, "cftp", 7),
        ("aztec:1000", False, "shuffle", 3),
    ):
        plain = tv.load(source)
        make = (lambda s, r=plain: with_ten_defects(r, s)) if defects else (lambda _, r=plain: r)
        row(
            f"{source}{', ten defects' * defects}, {method}",
            duration(sample_time(make, method, runs)),
        )
    row(
        "hexagon:50, hole of side 15",
        duration(sample_time(lambda _: with_hole(50, 15), "cftp", 7)),
    )

    one_face_at_a_time(2, 0)
    baseline = median_time(lambda seed: one_face_at_a_time(60, seed), range(7))
    ours = sample_time(lambda _: tv.load("hexagon:60"), "cftp", 7)
    row("hexagon:60, one face at a time (baseline)", duration(baseline))
    row("hexagon:60, cftp", f"{duration(ours)}, {baseline / ours:.0f} ×")
    silence = longest_silence(tv.load("aztec:1000"), "shuffle")
    row("aztec:1000, shuffle, longest wait for a cancel", duration(silence))


if __name__ == "__main__":
    main()
