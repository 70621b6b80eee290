"""Symmetry, weight and statistics straight from their definitions, over all of `oracle.tilings`."""

import cmath
import math
import random
from collections import Counter
from fractions import Fraction

import oracle
import pytest
from scipy.stats import chisquare

import tilingviz as tv

TURNS = {"half-turn": 180, "third-turn": 120, "quarter-turn": 90, "sixth-turn": 60}


def _point(region, cell):
    x, y = cell
    if region.lattice.name == "squares":
        return complex(x, y)
    return complex(x / 2, (y + (1 + (x + y) % 2) / 3) * math.sqrt(3) / 2)


def cell_map(region, name):
    """None if the region lacks the symmetry."""
    cells = sorted(oracle.cells_of(region) - region.holes)
    centre = sum(_point(region, cell) for cell in cells) / len(cells)

    def key(z):
        return round(z.real * 1000 + 0.0123), round(z.imag * 1000 + 0.0123)

    def image(z):
        if name in TURNS:
            return z * cmath.rect(1, math.radians(TURNS[name]))
        return z.conjugate() * cmath.rect(1, math.radians(2 * int(name[7:])))

    places = {key(_point(region, cell) - centre): cell for cell in cells}
    found = {cell: places.get(key(image(_point(region, cell) - centre))) for cell in cells}
    return None if None in found.values() else found


def statistic(region, by, tiling):
    vertical = [
        (x, y + 1, 1 if (x + y + 1) % 2 == 0 else -1) for (x, y), (u, _) in tiling if u == x
    ]
    if by == "vertical":
        return len(vertical)
    is_triangles = region.lattice.name == "triangles"
    if by == "volume":
        return Fraction(sum(sign * x for x, _, sign in vertical), 1 + is_triangles)
    left, line = map(int, by[7:].split(","))
    line += is_triangles and (left + line) % 2
    return sum(sign for x, y, sign in vertical if x > left and y == line)


def values(region, by):
    found = {tiling: statistic(region, by, tiling) for tiling in oracle.tilings(region)}
    least = 0 if by == "vertical" else min(found.values(), default=0)
    return {tiling: int(value - least) for tiling, value in found.items()}


def polynomial(region, by):
    tally, of_tiling = Counter(), values(region, by)
    for tiling, weight in distribution(region).items():
        tally[of_tiling[tiling]] += weight
    return [tally[value] for value in range(max(tally, default=0) + 1)]


def distribution(region):
    """The weight of each tiling that counts."""
    symmetry, weights, height = (
        getattr(region.refinement, n) for n in ("symmetry", "weights", "height")
    )
    levels = height and values(region, "height:{},{}".format(*height.at))
    maps = [cell_map(region, name) for name in symmetry]

    def weight(tile):
        found = dict(weights.tiles).get(tile, 1)
        for own, value in weights.pattern:
            shifts = {(a[0] - b[0], a[1] - b[1]) for a, b in zip(tile, own, strict=True)}
            if len(shifts) == 1 and not any(
                d % p for d, p in zip(*shifts, weights.period, strict=True)
            ):
                found *= value
        return found

    return {
        tiling: weights.q**volume * math.prod(map(weight, tiling))
        for tiling, volume in values(region, "volume").items()
        if all(tuple(sorted((m[a], m[b]))) in tiling for m in maps for a, b in tiling)
        and (not height or levels[tiling] == height.level)
    }


def assert_agrees_with_enumeration(region):
    from tilingviz.counting.probabilities import forced_tiles
    from tilingviz.model.geometry.cells import tile_list
    from tilingviz.model.tilings.partners import tiles_of

    weights = distribution(region)
    total = sum(weights.values())
    assert tv.count(region) == total
    listed = [frozenset(tiling.tiles) for tiling in tv.tilings(region)]
    assert (set(listed), len(listed)) == (set(weights), len(weights))
    if not total:
        assert forced_tiles(region) is None
        with pytest.raises(tv.NoTilingError):
            tv.sample(region)
        return
    uses = Counter()
    for tiling, weight in weights.items():
        uses.update(dict.fromkeys(tiling, weight))
    expected = {tile: float(uses[tile] / total) for tile in oracle.possible_tiles(region)}
    assert tv.probabilities(region) == pytest.approx(expected, abs=1e-14)
    always = frozenset.intersection(*weights) - region.fixed
    assert set(tile_list(tiles_of(region.lattice, forced_tiles(region)))) == always
    assert frozenset(tv.sample(region, 1).tiles) in weights


def random_weights(region, rng):
    def some(number):
        tiles = oracle.possible_tiles(region)
        return [
            (t, Fraction(rng.randint(1, 5), rng.randint(1, 4)))
            for t in rng.sample(tiles, min(number, len(tiles)))
        ]

    steps = (2, 4) if region.lattice.name == "triangles" else (1, 2, 3)
    kinds = rng.sample(["q", "tiles", "pattern"], rng.randint(1, 3))
    return region.with_weights(
        q=rng.choice(["9/10", 2, "2/7"]) if "q" in kinds and not region.free else 1,
        tiles=some(3 * ("tiles" in kinds)),
        period=(rng.choice(steps), rng.choice(steps)),
        pattern=some(3 * ("pattern" in kinds)),
    )


def random_symmetric(seed):
    """A region with holes that keep a random one of its groups, and other defects that need not."""
    from tilingviz.model.regions.groups import subgroups

    rng = random.Random(seed)
    a, b = rng.randint(2, 3), rng.randint(1, 4)
    plain = rng.choice(
        [
            tv.hexagon(a),
            tv.hexagon(a, b, a),
            tv.hexagon(2, 3, 2, 3, 2, 3).with_holes((1, 2)),
            tv.aztec(a + 1),
            tv.from_cells("squares", [(x, y) for x in range(a + 3) for y in range(b + 2)]),
            tv.from_cells(
                "squares", [(x, y) for x in range(5) for y in range(5) if (x, y) != (2, 2)]
            ),
        ]
    )
    names = rng.choice(list(subgroups(plain.shape, plain.holes).values()))
    maps, cells = (
        [cell_map(plain, name) for name in names],
        sorted(oracle.cells_of(plain) - plain.holes),
    )
    for _ in range(20):
        holes = set(rng.sample(cells, rng.randint(0, 2)))
        for _ in range(6):
            holes |= {m[cell] for m in maps for cell in holes}
        region = plain.with_holes(*holes) if len(holes) < len(cells) else plain
        if not region.imbalance():
            break
    tiles = oracle.possible_tiles(region)
    chosen = rng.sample(tiles, min(rng.choice([0, 0, 1, 2]), len(tiles)))
    cut = rng.randint(0, 1)
    return region.with_fixed(*chosen[:cut]).with_barriers(*chosen[cut:]).with_symmetry(*names)


def p_value(region, draw, number=1500):
    """Tilings that are too rare for the test are taken together."""
    weights = distribution(region)
    seen = Counter(frozenset(draw(seed).tiles) for seed in range(number))
    assert set(seen) <= set(weights)
    total, bins = sum(weights.values()), [[0, 0.0]]
    for tiling in sorted(weights, key=lambda each: (weights[each], sorted(each))):
        if bins[-1][1] >= 6:
            bins.append([0, 0.0])
        bins[-1][0] += seen[tiling]
        bins[-1][1] += float(number * Fraction(weights[tiling]) / total)
    assert len(bins) > 1
    return chisquare(*zip(*bins, strict=True)).pvalue
