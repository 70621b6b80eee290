"""The keys that say which tilings are meant, and the version that a document needs for them."""

from typing import Any

from tilingviz.files.json_values import expect, integer_array, known_fields
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.regions.checks import named_tiles
from tilingviz.model.regions.refinement import Refinement, WeightedTiles
from tilingviz.model.regions.region import Region

# The version from which each has a meaning.
REFINEMENT_KEYS = {"symmetry": 2, "weights": 2, "height": 2, "free": 3, "up_to": 3}


def least_version(refinement: Refinement) -> int:
    """Readers of version 2 refuse any two together."""
    versions = [version for key, version in REFINEMENT_KEYS.items() if getattr(refinement, key)]
    return 3 if len(versions) > 1 else max(versions, default=1)


def read_refinement(region: Region, known: dict[str, Any]) -> Region:
    if "free" in known:
        cells = integer_array(known["free"], (2,), '"free"', "a cell [x, y] of whole numbers")
        region = region.with_free(*cell_list(cells))
    if "symmetry" in known:
        region = region.with_symmetry(*expect(known["symmetry"], list, '"symmetry"'))
    if "weights" in known:
        fields = known_fields(known["weights"], '"weights"', ("q", "tiles", "period", "pattern"))
        for key, value in fields.items():
            if key != "q":
                expect(value, list, f'"{key}"')
        region = region.with_weights(**fields)
    if "height" in known:
        fields = known_fields(known["height"], '"height"', ("at", "level"))
        at = expect(fields.get("at"), list, '"at"')
        region = region.with_height(at, expect(fields.get("level"), int, '"level"'))
    if "up_to" in known:
        region = region.counted_up_to(known["up_to"])
    return region


def refinement_data(region: Region) -> dict[str, Any]:
    """The keys of its refinement, without those that are empty or at their defaults."""
    refinement = region.refinement

    def listed(tiles: WeightedTiles) -> list[Any]:
        named = named_tiles(region.lattice, (tile for tile, _ in tiles))
        return [[tile, str(weight)] for tile, (_, weight) in zip(named, tiles, strict=True)]

    weights = refinement.weights
    parts = {
        "q": str(weights.q) if weights.q != 1 else None,
        "tiles": listed(weights.tiles),
        "period": weights.period if weights.pattern else None,
        "pattern": listed(weights.pattern),
    }
    data = {
        "free": sorted(refinement.free),
        "symmetry": refinement.symmetry,
        "weights": {key: value for key, value in parts.items() if value},
        "height": refinement.height and refinement.height._asdict(),
        "up_to": refinement.up_to,
    }
    return {key: value for key, value in data.items() if value}
