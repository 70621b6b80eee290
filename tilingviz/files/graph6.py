"""One graph in a line of graph6 or sparse6 (McKay), which NetworkX decodes."""

import re

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.mesh import check_cell_count
from tilingviz.model.graphs.given_graphs import region_of_graph

_GRAPH6 = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]++)")


def _size_of(code: str) -> tuple[int, int]:
    """The number of vertices, and of the letters that give it. The form with eight letters, for
    258,048 vertices and more, is not decoded: it gives some number over our limit.
    """
    codes = [ord(letter) - 63 for letter in code[:4]]
    if codes[0] == 63 and len(codes) == 4:
        return (codes[1] * 64 + codes[2]) * 64 + codes[3], 4
    return codes[0], 1


def is_graph6(line: str) -> bool:
    """By its letters and its length. A row of a board has too few different letters."""
    found = _GRAPH6.fullmatch(line)
    if not found:
        return False
    size, heading = _size_of(found[2])
    is_whole = found[1] or len(found[2]) == heading + -(-size * (size - 1) // 12)
    return bool(is_whole and (line.startswith(">>") or not set(line) <= set("XAVxav")))


def graph6_readings(lines: list[str], is_named: bool) -> list[Reading]:
    if len(lines) > 1:
        raise InputError(f"it holds {len(lines):,} graphs in graph6; open one line at a time")
    import networkx as nx

    code = lines[0].rpartition("<<")[2].encode()
    check_cell_count(_size_of(code.decode().lstrip(":"))[0])  # ten letters can ask for billions
    try:
        graph = nx.from_sparse6_bytes(code) if code[:1] == b":" else nx.from_graph6_bytes(code)
    except (nx.NetworkXError, ValueError, IndexError):
        raise InputError("it is not valid graph6 or sparse6") from None
    meaning, scene = "a graph in graph6", Scene(region_of_graph(graph.edges(), graph.nodes))
    if is_named:
        return [Reading(meaning, scene, Fit.NAMED)]
    fit = Fit.POSSIBLE if graph.number_of_edges() else Fit.REMOTE
    return [Reading(meaning, scene, fit, (f"read as {meaning}",), keyword="graph")]
