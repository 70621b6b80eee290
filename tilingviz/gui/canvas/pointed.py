"""What the status bar says of the place under the pointer."""

from tilingviz.gui.state.results import Results
from tilingviz.jobs.picture import HOLE_MAP, PROBABILITIES
from tilingviz.model.arrays import Array


def describe_point(results: Results, point: Array, with_tile: bool) -> str:
    """The cell, and any probability on show there. `with_tile` asks for the nearest tile's."""
    lattice, style = results.scene.region.lattice, results.scene.style
    x, y = cell = lattice.cell_at(point)
    parts, probabilities = (
        [f"{lattice.name_cells((x + y) & 1)} ({x}, {y})"],
        results.answer(PROBABILITIES),
    )
    kind = style.probability_map(lattice) if "probabilities" in style.views else None
    if probabilities is not None and (with_tile or kind == "all"):
        if value := probabilities.describe(lattice.nearest_tile(point)):
            parts.insert(0, f"Probability of this {lattice.tile_name}: {value}")
    elif probabilities is not None and kind and (value := probabilities.describe_cell(cell, kind)):
        which = "the likeliest" if kind == "likeliest" else f"a{'n' * (kind == 'east')} {kind}"
        parts.insert(0, f"Probability of {which} {lattice.tile_name} here: {value}")
    hole_map = results.answer(HOLE_MAP)
    if hole_map is not None and (value := hole_map.describe(cell)):
        parts.insert(0, f"Tilings with a hole here: {value}")
    return style.as_shown("     ".join(parts))
