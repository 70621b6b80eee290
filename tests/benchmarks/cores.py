"""Long computations on all cores and on one, in turn with other checkouts.

Give the folders of those checkouts as arguments. Holding a process to one core needs Linux.
"""

import os
import statistics
import subprocess
import sys
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from harness import duration, heading, megabytes, row, timed

import tilingviz as tv
from tilingviz.sampling.dispatch import Sampler
from tilingviz.sampling.warm_up import warm_up

PATTERN = {"period": (2, 2), "pattern": {((0, 0), (1, 0)): "1/2", ((1, 1), (2, 1)): "1/2"}}


def sample(region, method, seed, report):
    try:
        sampler = Sampler(region, method, report)
    except tv.InputError:  # an earlier release cannot shuffle a patterned hexagon
        sampler = Sampler(region, "auto", report)
    sampler.sample(seed)


def hole_map(side, _, report):
    try:
        from tilingviz.counting.hole_map import hole_map
    except ImportError:  # where 46b53f4 has it
        from tilingviz.counting.sweep.hole_map import hole_map

    hole_map(tv.load(f"next-hole:{side // 2}"), report)


def held_count(_, report):
    from tilingviz.counting.dispatch import count

    hole = (tv.hexagon(15).shape.mask().cells() + 85).tolist()
    count(tv.hexagon(100).with_holes(*hole).with_height(hole[0], 70), report=report)


def patterned(side):
    return partial(sample, tv.hexagon(side).with_weights(**PATTERN), "shuffle")


def plain(side, method):
    return partial(sample, tv.hexagon(side), method)


# What is done for a seed and a report, how often here, and how often in the other checkouts.
WORK = {
    "patterned hexagon, side 80": (patterned(80), 7, 3),
    "patterned hexagon, side 120": (patterned(120), 7, 1),
    "patterned hexagon, side 300": (patterned(300), 3, 0),
    "CFTP, side 30": (plain(30, "cftp"), 31, 31),
    "CFTP, side 100": (plain(100, "cftp"), 15, 15),
    "CFTP, side 150": (plain(150, "cftp"), 11, 11),
    "CFTP, side 200": (plain(200, "cftp"), 11, 11),
    "shuffling, side 30": (plain(30, "shuffle"), 31, 31),
    "shuffling, side 500": (plain(500, "shuffle"), 5, 5),
    "map of the next hole, side 12": (partial(hole_map, 12), 9, 9),
    "map of the next hole, side 60": (partial(hole_map, 60), 3, 1),
    "count at a held height, side 100": (held_count, 3, 1),
}


def serve(title, cores):
    """For each seed that is read: the time, the longest time between reports, and the memory."""
    if cores == "one":
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    warm_up()
    print(flush=True)
    for line in sys.stdin:
        moments = [time.perf_counter()]
        seconds = timed(
            WORK[title][0], int(line), lambda _, m=moments: m.append(time.perf_counter())
        )
        silence = max(b - a for a, b in pairwise([*moments, time.perf_counter()]))
        print(seconds, silence, megabytes(peak=True), flush=True)


def server(checkout, title, cores):
    path = os.pathsep.join(map(str, (checkout, Path(__file__).parent)))
    command = [sys.executable, "-P", __file__, "serve", title, cores]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    child = subprocess.Popen(command, env={**os.environ, "PYTHONPATH": path}, **pipes)
    child.stdout.readline()
    return child


def main():
    here, others = Path(__file__).parents[2], list(map(Path, sys.argv[1:]))
    names = (checkout.name for checkout in others)
    heading("work", "all cores", "one core", *names, "longest without a report", "peak memory")
    for title, (_, runs, runs_of_others) in WORK.items():
        plans = [(here, "all", runs), (here, "one", runs)]
        plans += [(checkout, "all", runs_of_others) for checkout in others]
        children = {server(checkout, title, cores): number for checkout, cores, number in plans}
        found = {child: [] for child in children}
        for seed in range(runs):
            for child, number in children.items():
                if seed < number:
                    print(seed, file=child.stdin)
                    found[child].append(list(map(float, child.stdout.readline().split())))
        for child in children:
            child.communicate()
        medians = [list(map(statistics.median, zip(*own, strict=True))) for own in found.values()]
        _, silence, memory = medians[0]
        times = (duration(own[0]) if own else "" for own in medians)
        row(title, *times, duration(silence), f"{memory:.0f} MB")


if __name__ == "__main__":
    if sys.argv[1:2] == ["serve"]:
        serve(*sys.argv[2:])
    else:
        main()
