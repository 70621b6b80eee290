"""Tilings by brute force, with no determinant and none of the program's geometry."""

import random
from collections import Counter
from functools import cache

import tilingviz as tv


def cells_of(region):
    return {tuple(cell) for cell in region.shape.mask().cells().tolist()}


def neighbours(region, cell):
    x, y = cell
    if region.lattice.name == "squares":
        return [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]
    return [(x - 1, y), (x + 1, y), (x, y + 1 if (x + y) % 2 else y - 1)]


def possible_tiles(region):
    cells = cells_of(region) - region.holes
    return sorted((a, b) for a in cells for b in neighbours(region, a) if a < b and b in cells)


def rim(region):
    """The cells next to those that a flood from far away reaches."""
    cells = cells_of(region) - region.holes
    xs, ys = ([cell[k] for cell in cells] for k in (0, 1))
    around = {
        (x, y) for x in range(min(xs) - 3, max(xs) + 4) for y in range(min(ys) - 2, max(ys) + 3)
    }
    flooded, dry = [min(around)], around - cells
    for cell in flooded:
        flooded += (wet := dry.intersection(neighbours(region, cell)))
        dry -= wet
    return sorted(cell for cell in cells if not set(flooded).isdisjoint(neighbours(region, cell)))


def _options(region):
    free = cells_of(region) - region.holes - {cell for tile in region.fixed for cell in tile}
    later = {cell: [] for cell in free}
    for a, b in possible_tiles(region):
        if a in free and b in free and (a, b) not in region.barriers:
            later[a].append(b)
    return frozenset(free), later


def count(region):
    free, later = _options(region)

    @cache
    def ways(left):
        if not left:
            return 1
        first = min(left)
        covered = sum(ways(left - {first, other}) for other in later[first] if other in left)
        return covered + (ways(left - {first}) if first in region.free else 0)

    return ways(free)


def tilings(region):
    free, later = _options(region)

    @cache
    def complete(left):
        if not left:
            return [region.fixed]
        first = min(left)
        others = (other for other in later[first] if other in left)
        covered = [rest | {(first, o)} for o in others for rest in complete(left - {first, o})]
        return covered + (complete(left - {first}) if first in region.free else [])

    return complete(free)


def tile_shares(region):
    every = tilings(region)
    uses = Counter(tile for tiling in every for tile in tiling)
    return {tile: uses[tile] / len(every) for tile in possible_tiles(region)}


def is_tiling(region, tiles):
    tiles = {tuple(sorted(map(tuple, tile))) for tile in tiles}
    covered = sorted(cell for tile in tiles for cell in tile)
    return (
        covered == sorted(cells_of(region) - region.holes)
        and all(b in neighbours(region, a) for a, b in tiles)
        and region.fixed <= tiles
        and not region.barriers & tiles
    )


def random_region(seed, size=4):
    """Any outline on either lattice, with defects that mostly keep the colours balanced."""
    rng = random.Random(seed)
    kind = rng.choice(["hexagon", "six", "aztec", "squares", "triangles"])
    a, b, c = (rng.randint(1, size) for _ in range(3))
    if kind in ("hexagon", "six"):
        m = rng.randint(1, 2) * (kind == "six")
        region = tv.hexagon(a, b + m, c, a + m, b, c + m)
    elif kind == "aztec":
        region = tv.aztec(a, max(a + rng.randint(-1, 1), 1))
    else:
        x0, y0 = rng.randint(-9, 9), rng.randint(-9, 9)
        box = [(x0 + x, y0 + y) for x in range(2 * a + 2) for y in range(b + 2)]
        region = tv.from_cells(kind, [cell for cell in box if rng.random() < 0.96])
    return with_random_defects(region, rng)


def with_random_defects(region, rng):
    black, white = ([c for c in sorted(cells_of(region)) if sum(c) % 2 == p] for p in (0, 1))
    keep = max(min(len(black), len(white)) - rng.randint(0, 2), 0)
    holes = rng.sample(black, len(black) - keep) + rng.sample(white, len(white) - keep)
    region = region.with_holes(*holes[rng.random() < 0.05 :])
    tiles = possible_tiles(region)
    chosen = rng.sample(tiles, min(len(tiles), rng.randint(0, 3)))
    fixed = chosen[: rng.randint(0, 1)]
    return region.with_fixed(*fixed).with_barriers(*chosen[len(fixed) :])


def tileable_regions(number, size=3):
    regions = (random_region(seed, size) for seed in range(10**6))
    return [
        region for region, _ in zip((r for r in regions if count(r)), range(number), strict=False)
    ]


def board(picture):
    rows = picture.split()[::-1]
    return tv.from_cells(
        "squares", [(x, y) for y, r in enumerate(rows) for x, c in enumerate(r) if c == "#"]
    )
