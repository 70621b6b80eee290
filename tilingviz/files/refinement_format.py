"""The keys "symmetry", "weights" and "height", which make a document version 2."""

from typing import Any

from tilingviz.files.json_values import expect, known_fields
from tilingviz.model.regions.refinement import Refinement, WeightedTiles
from tilingviz.model.regions.region import Region

REFINEMENT_KEYS = ("symmetry", "weights", "height")


def read_refinement(region: Region, known: dict[str, Any]) -> Region:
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
    return region


def refinement_data(refinement: Refinement) -> dict[str, Any]:
    """Its keys, without those that are empty or at their defaults."""

    def listed(tiles: WeightedTiles) -> list[Any]:
        return [[tile, str(weight)] for tile, weight in tiles]

    weights = refinement.weights
    parts = {
        "q": str(weights.q) if weights.q != 1 else None,
        "tiles": listed(weights.tiles),
        "period": weights.period if weights.pattern else None,
        "pattern": listed(weights.pattern),
    }
    data = {
        "symmetry": refinement.symmetry,
        "weights": {key: value for key, value in parts.items() if value},
        "height": refinement.height and refinement.height._asdict(),
    }
    return {key: value for key, value in data.items() if value}
