"""A region's graph, for other systems. Fixed tiles and barriers are already taken out."""

import numpy as np

from tilingviz.counting.drawing import shown_matrix
from tilingviz.files.graph_lists import EDGES_HEADING, ISOLATED, spelt
from tilingviz.model.geometry.cells import cell_list
from tilingviz.model.graphs.graph import Graph
from tilingviz.model.regions.region import Region


def matrix_market(region: Region) -> str:
    graph = Graph.of(region)
    matrix = shown_matrix(graph)
    entries = np.stack([matrix.rows + 1, matrix.columns + 1, matrix.signs], axis=1)
    meaning = [
        "% Kasteleyn matrix: the number of tilings is its absolute determinant.",
        "% Rows are the free black cells and columns the white, by y and then by x.",
    ]
    if graph.blacks is None:
        meaning = [
            "% Skew Kasteleyn matrix: the number of tilings is the square root of its determinant.",
            "% Rows and columns are the free cells, by y and then by x.",
        ]
    lines = [
        "%%MatrixMarket matrix coordinate integer general",
        *meaning,
        "{} {} {}".format(*matrix.shape, len(entries)),
        *(f"{row} {column} {sign}" for row, column, sign in entries.tolist()),
    ]
    return "\n".join(lines) + "\n"


def edge_list(region: Region) -> str:
    """If any label could not be read back, the vertices are numbered instead."""
    graph, lattice = Graph.of(region), region.lattice
    cells = cell_list(graph.cells)
    if lattice.is_periodic:
        names = [f"{x},{y}" for x, y in cells]
    else:
        names = spelt(list(map(lattice.name_of, cells))) or [str(x) for x, _ in cells]
    isolated = np.setdiff1d(np.arange(len(names)), np.append(graph.tails, graph.heads))
    is_coloured = lattice.is_periodic and lattice.is_bipartite
    ends = "black cell x,y and white cell x,y" if is_coloured else "its two ends"
    lines = [
        f"# {EDGES_HEADING}: {ends}. Tilings are the perfect matchings.",
        *(f"# {ISOLATED} {names[index]}" for index in isolated),
        *(f"{names[a]} {names[b]}" for a, b in zip(graph.tails, graph.heads, strict=True)),
    ]
    return "\n".join(lines) + "\n"
