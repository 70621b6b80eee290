"""Draw, count and sample tilings: by lozenges, by dominoes, and on any planar graph.

The names in `__all__` are the public interface. They load on first use, so that the command line
can set up its handling of Ctrl-C before NumPy is imported.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tilingviz.api import (
        Family,
        Formula,
        InputError,
        NoTilingError,
        Region,
        Tiling,
        aztec,
        count,
        export,
        family,
        from_cells,
        from_graph,
        from_polygons,
        guess,
        hexagon,
        hole_map,
        load,
        polygonal_hole,
        polynomial,
        probabilities,
        sample,
        samples,
        tilings,
        triangular_hole,
    )

__version__ = "0.1.0"
__all__ = [
    "Family",
    "Formula",
    "InputError",
    "NoTilingError",
    "Region",
    "Tiling",
    "aztec",
    "count",
    "export",
    "family",
    "from_cells",
    "from_graph",
    "from_polygons",
    "guess",
    "hexagon",
    "hole_map",
    "load",
    "polygonal_hole",
    "polynomial",
    "probabilities",
    "sample",
    "samples",
    "tilings",
    "triangular_hole",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'tilingviz' has no attribute {name!r}")
    import tilingviz.api

    return getattr(tilingviz.api, name)


def __dir__() -> list[str]:
    return __all__
