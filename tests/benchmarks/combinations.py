"""Each combination of refinements at side 30, over the dearer of its parts alone."""

import itertools

from harness import duration, heading, row, timed

import tilingviz as tv
from tilingviz.counting import bounds
from tilingviz.counting.levels import levels_of
from tilingviz.sampling.warm_up import warm_up

UNIT_HEXAGON = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
UNIT_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
PATTERN = {((0, 0), (1, 0)): "1/2"}


def parts_for(region, symmetries):
    """By kind. The hole is held at its middle level."""
    cell = min(region.holes)
    level = levels_of(region, cell).top // 2
    return [
        {name: lambda r, name=name: r.with_symmetry(name) for name in symmetries},
        {
            "q = 29/30": lambda r: r.with_weights(q="29/30"),
            "pattern": lambda r: r.with_weights(period=(2, 2), pattern=PATTERN),
        },
        {"height": lambda r: r.with_height(cell, level)},
    ]


def choices(kinds, sizes):
    for size in sizes:
        for chosen in itertools.combinations(kinds, size):
            yield from itertools.product(*(kind.items() for kind in chosen))


def refined(region, choice):
    for _, change in choice:
        region = change(region)
    return region


def best(measure, region):
    """The least of up to five runs, of which none inherits from the one before."""
    times = []
    while len(times) < 5 and sum(times) < 3:
        bounds._latest.cache_clear()
        times.append(measure(region))
    return min(times)


def compare(title, region, symmetries):
    measures = {
        "count": lambda r: timed(tv.count, r),
        "sample": lambda r: sum(timed(tv.sample, r, seed) for seed in range(3)) / 3,
        "probabilities": lambda r: timed(tv.probabilities, r),
    }
    heading(title, *measures)
    alone = {}
    for choice in choices(parts_for(region, symmetries), (1, 2, 3)):
        names = [name for name, _ in choice]
        seconds = [best(measure, refined(region, choice)) for measure in measures.values()]
        if len(names) == 1:
            alone[names[0]] = seconds
            row(names[0], *map(duration, seconds))
        else:
            dearer = map(max, *(alone[name] for name in names))
            row(", ".join(names), *(f"{x / y:.1f} ×" for x, y in zip(seconds, dearer, strict=True)))


def compare_polynomials(title, region, symmetries, by):
    """The parts alone all cost less than the polynomial."""
    heading(f"{title}, by {by}", "polynomial")

    def seconds(counted):
        return best(lambda r: timed(tv.polynomial, r, by), counted)

    row("alone", duration(alone := seconds(region)))
    for choice in choices(parts_for(region, symmetries), (1,)):
        try:
            row(choice[0][0], f"{seconds(refined(region, choice)) / alone:.1f} ×")
        except tv.InputError:
            row(choice[0][0], "over the limit")


def main():
    warm_up()
    hexagon = tv.polygonal_hole(tv.hexagon(30), UNIT_HEXAGON), ("mirror-0", "third-turn")
    diamond = tv.polygonal_hole(tv.aztec(30), UNIT_SQUARE), ("mirror-0", "half-turn")
    compare("hexagon", *hexagon)
    compare("diamond", *diamond)
    compare_polynomials("diamond", *diamond, "vertical")
    compare_polynomials("hexagon", *hexagon, "volume")
    heading("region", "count", "sample")
    for title, region in {
        "free-trapezoid:30": tv.load("free-trapezoid:30"),
        "free-trapezoid:60": tv.load("free-trapezoid:60"),
        "hexagon:30, all free": tv.hexagon(30).with_free(side="all"),
        "aztec:30, all free": tv.aztec(30).with_free(side="all"),
        "hexagon:30, up to all": tv.hexagon(30).counted_up_to("all"),
    }.items():
        row(title, duration(timed(tv.count, region)), duration(timed(tv.sample, region, 1)))


if __name__ == "__main__":
    main()
