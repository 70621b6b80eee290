"""A region's graph, for other systems. Fixed tiles and barriers are already taken out."""

import numpy as np

from tilingviz.counting.drawing import shown_matrix
from tilingviz.model.arrays import Cells
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.region import Region


def _names(cells: Cells) -> list[str]:
    return [f"{x},{y}" for x, y in cells.tolist()]


def matrix_market(region: Region) -> str:
    graph = Graph.of(region)
    entries = np.stack([graph.tails + 1, graph.white_end + 1, shown_matrix(graph).signs], axis=1)
    lines = [
        "%%MatrixMarket matrix coordinate integer general",
        "% Kasteleyn matrix: the number of tilings is its absolute determinant.",
        "% Rows are the free black cells and columns the white, by y and then by x.",
        f"{len(graph.black_cells)} {len(graph.white_cells)} {len(entries)}",
        *(f"{row} {column} {sign}" for row, column, sign in entries.tolist()),
    ]
    return "\n".join(lines) + "\n"


def edge_list(region: Region) -> str:
    graph = Graph.of(region)
    blacks, whites = _names(graph.black_cells), _names(graph.white_cells)
    isolated = [
        names[index]
        for names, ends in ((blacks, graph.tails), (whites, graph.white_end))
        for index in np.setdiff1d(np.arange(len(names)), ends)
    ]
    lines = [
        "# An edge a line: black cell x,y and white cell x,y. Tilings are the perfect matchings.",
        *(f"# isolated vertex, so there is no perfect matching: {name}" for name in isolated),
        *(f"{blacks[b]} {whites[w]}" for b, w in zip(graph.tails, graph.white_end, strict=True)),
    ]
    return "\n".join(lines) + "\n"
