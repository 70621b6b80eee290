"""Where shuffling is much quicker than "auto", which has to keep the tilings of its seeds.

The times are rough, and fitted to hexagons and diamonds on two cores at 2 GHz.
"""

from tilingviz.model.regions.region import Region
from tilingviz.sampling.embedding import embedding_of
from tilingviz.sampling.routes import shuffled_shape

# Nobody would notice less.
_LEAST_SECONDS_SAVED = 0.1


def seconds_saved_by_shuffling(region: Region) -> float:
    """On one sample. It is 0 unless shuffling seems to apply, and to take under half as long."""
    usual = _seconds_without_shuffling(region)
    if usual < _LEAST_SECONDS_SAVED or shuffled_shape(region):
        return 0
    embedding = embedding_of(region)
    saved = usual - 1.5e-8 * embedding.order**3 if embedding else 0
    return saved if saved > max(usual / 2, _LEAST_SECONDS_SAVED) else 0


def _seconds_without_shuffling(region: Region) -> float:
    cells, weights = region.cell_count(), region.refinement.weights
    if weights.pattern or 20 * len(weights.tiles) > cells:
        return 5e-4 * cells  # exact cuts, line by line
    if abs(weights.q - 1) * cells**0.5 > 20 and not weights.tiles:
        return 5e-6 * cells  # the chains drift together
    return float((1.2e-7 if weights else 4e-8) * cells**1.5)
