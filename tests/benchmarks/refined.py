"""Counts, polynomials and samples with a symmetry, with weights and with a held height; and
the map of the next hole.
"""

import statistics

from harness import duration, heading, row, timed, with_ten_defects

import tilingviz as tv
from tilingviz.model.regions.groups import subgroups
from tilingviz.model.shapes.polygons import cells_in_polygon
from tilingviz.sampling.warm_up import warm_up


def sampling(region):
    return statistics.median(timed(tv.sample, region, seed) for seed in range(3))


def slowest_group(plain, measure):
    groups = subgroups(plain.shape, plain.holes).values()
    regions = (plain.with_symmetry(*names) for names in groups)
    seconds, names = max((measure(r), r.refinement.symmetry) for r in regions if tv.count(r))
    return f"{duration(seconds)}, {' and '.join(names)}"


def held_in_a_hexagon(side, hole, level):
    plain = tv.hexagon(side)
    centre = plain.shape.centre()
    corners = centre + (plain.shape.corners() - centre) * hole / side
    cells = cells_in_polygon(plain.lattice, corners)
    return plain.with_holes(*cells).with_height(cells[0], level)


def main():
    warm_up()
    heading("the slowest group of", "count", "sample")
    for source in ("hexagon:30", "aztec:30", "hexagon:60", "aztec:60"):
        plain = tv.load(source)
        counted = slowest_group(plain, lambda region: timed(tv.count, region))
        row(
            source,
            counted,
            slowest_group(plain, lambda region: timed(tv.sample, region, 1))
            if "30" in source
            else "",
        )
    heading("region", "count", "sample")
    for title, region, is_counted in (
        ("hexagon:50, q = 49/50", tv.hexagon(50).with_weights(q="49/50"), True),
        ("hexagon:100, q = 99/100", tv.hexagon(100).with_weights(q="99/100"), False),
        ("two-periodic:300", tv.load("two-periodic:300"), False),
        ("two-periodic:40, ten defects", with_ten_defects(tv.load("two-periodic:40"), 0), True),
        ("hexagon:50, a hole of side 8 held", held_in_a_hexagon(50, 8, 30), True),
        ("hexagon:100, a hole of side 15 held", held_in_a_hexagon(100, 15, 70), False),
    ):
        row(
            title,
            duration(timed(tv.count, region)) if is_counted else "",
            duration(sampling(region)),
        )
    heading("map of the next hole", "time")
    for side in (12, 30, 60):
        row(f"aztec:{side}", duration(timed(tv.hole_map, tv.aztec(side).with_holes((3, 3)))))
    heading("polynomial by volume", "time")
    for side in (10, 20):
        row(f"hexagon:{side}", duration(timed(tv.polynomial, tv.hexagon(side), "volume")))


if __name__ == "__main__":
    main()
