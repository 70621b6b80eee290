"""What the status bar says of the place under the pointer."""

from tilingviz.gui.state.results import Results
from tilingviz.jobs.picture import HOLE_MAP, PROBABILITIES
from tilingviz.model.arrays import Point
from tilingviz.model.errors import shortened
from tilingviz.model.geometry.mesh import NO_STEP

_ARTICLES = {"likeliest": "the", "east": "an"}


def describe_point(results: Results, point: Point, with_tile: bool) -> str:
    """The cell, and any probability on show there. `with_tile` asks for the nearest tile's."""
    lattice, style = results.scene.region.lattice, results.scene.style
    cell = lattice.cell_at(point)
    parts = []
    hole_map = results.answer(HOLE_MAP)
    if hole_map is not None and (value := hole_map.describe(cell)):
        parts.append(f"Tilings with a hole here: {value}")
    probabilities = results.answer(PROBABILITIES)
    kind = style.probability_map(lattice) if "probabilities" in style.views else None
    if probabilities is not None and (with_tile or kind == "all"):
        if value := probabilities.describe(lattice.nearest_tile(point)):
            parts.append(f"Probability of this {lattice.tile_name}: {value}")
    elif probabilities is not None and kind and (value := probabilities.describe_cell(cell, kind)):
        article = _ARTICLES.get(kind, "a")
        parts.append(f"Probability of {article} {kind} {lattice.tile_name} here: {value}")
    if lattice.is_periodic or cell != NO_STEP:
        name = shortened(str(lattice.name_of(cell)))
        parts.append(f"{lattice.name_cells(int(lattice.colours(cell)))} {name}")
    return style.with_turned_triangles("     ".join(parts))
