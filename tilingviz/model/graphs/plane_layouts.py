"""Drawings that are plane by construction, though they may be crowded."""

from collections import defaultdict
from collections.abc import Iterable

import networkx as nx
import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import depth_first_order
from scipy.sparse.linalg import SuperLU, splu

from tilingviz.model.arrays import Floats, Indices, Points
from tilingviz.model.digraph import digraph
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.segments import cross

Face = list[int]  # the vertices round it, in either direction

_BUSY = 12  # a vertex on more faces is not tried as a hinge, as that would take quadratic time


def embedding_of(graph: "nx.Graph[int]") -> "nx.PlanarEmbedding[int]":
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        raise InputError("the graph is not planar, so it cannot be drawn without crossings")
    return embedding


def factored(laplacian: "csr_array[np.float64]") -> SuperLU:
    """A positive definite matrix needs no pivoting, which would only fill it in."""
    return splu(laplacian.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})


def grid_drawing(size: int, edges: Indices) -> Points:
    """Chrobak and Payne's drawing on integer points: ugly, but no part of it is tiny."""
    graph = nx.empty_graph(size)
    graph.add_edges_from(edges.tolist())
    places = nx.combinatorial_embedding_to_pos(embedding_of(graph))
    return np.array([places[vertex] for vertex in range(size)], float)


def tree_drawing(size: int, edges: Indices) -> Points:
    """Each leaf has an equal range of directions, and an edge points amid those of its leaves.

    Branches stay in disjoint wedges, since the root is chosen so that none is over a half turn.
    """
    tree = digraph(edges[:, 0], edges[:, 1], size)
    is_leaf = np.bincount(edges.ravel()) == 1

    def rooted(root: int) -> tuple[Indices, Indices, Floats]:
        order, parent = depth_first_order(tree, root, directed=False)
        share = is_leaf / is_leaf.sum()
        for vertex in order[:0:-1]:
            share[parent[vertex]] += share[vertex]
        return order, parent, share

    order, _, share = rooted(int(is_leaf.argmin()))
    order, parent, share = rooted(order[share[order] > 0.5 + 1e-9][-1])
    leaves_before = np.cumsum(is_leaf[order]) - is_leaf[order]
    angles = 2 * np.pi * (leaves_before / is_leaf.sum() + share[order] / 2)
    points = np.zeros((size, 2))
    for vertex, angle in zip(order[1:], angles[1:], strict=True):
        points[vertex] = points[parent[vertex]] + [np.cos(angle), np.sin(angle)]
    return points


def tutte_drawing(size: int, edges: Indices) -> Points:
    """A largest face on a circle, and each other vertex at an average of its neighbours.

    For a triangulation that is plane with any positive weights (Tutte, Floater). Equal weights
    crowd the middle, so vertices among large triangles are made to pull harder, again and again.
    """
    triangles, outline = _triangulated(roomy_faces(edges), size)
    total = triangles.max() + 1
    points = np.zeros((total, 2))
    angles = 2 * np.pi * np.arange(len(outline)) / len(outline)
    points[outline] = np.column_stack([np.cos(angles), np.sin(angles)])
    inner = np.setdiff1d(np.arange(total), outline)
    tails, heads = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    pull = np.ones(len(triangles))
    for _ in range(10 if len(inner) else 0):
        weights = csr_array((np.repeat(pull, 3), (tails, heads)), shape=(total, total))
        weights += weights.T
        rows = (diags_array(weights.sum(axis=1)) - weights).tocsr()[inner]
        try:
            solver = factored(rows[:, inner])
        except RuntimeError:
            break  # the weights have grown too unequal for floating point
        points[inner] = solver.solve(-rows[:, outline] @ points[outline])
        a, b, c = points[triangles.T]
        areas = abs(cross(b - a, c - a))
        pull *= np.sqrt(np.maximum(areas / areas.mean(), 1e-16))
    return points[:size]


def _triangulated(faces: list[Face], size: int) -> tuple[Indices, Indices]:
    """(t, 3) triangles that fill all faces but a largest, and their outline. Vertices are added."""
    triangles: list[tuple[int, int, int]] = []
    outer = outline = max(faces, key=len)
    for face in faces:
        ring = face
        if len(set(face)) < len(face):
            # Spokes to a vertex that the face meets twice would coincide, so line it with a ring.
            ring = list(range(size, size + len(face)))
            size += len(face)
            for k in range(len(face)):
                triangles += [(face[k - 1], face[k], ring[k]), (face[k - 1], ring[k], ring[k - 1])]
        if face is outer:
            outline = ring
        elif len(ring) == 3:
            triangles.append((ring[0], ring[1], ring[2]))
        else:
            triangles += [(ring[k - 1], ring[k], size) for k in range(len(ring))]
            size += 1
    return np.array(triangles), np.array(outline)


def roomy_faces(edges: Indices) -> list[Face]:
    """The faces of a connected graph, with each block in the largest face at its cut vertex.

    A graph that one or two vertices cut apart has many embeddings, and NetworkX's may put half of
    it inside a triangle. So such parts are moved into the larger faces, where they have room.
    """
    faces: list[Face] = []
    faces_at: dict[int, list[Face]] = defaultdict(list)
    # In this order each block after the first meets the earlier ones in just one vertex.
    for block in reversed(list(nx.biconnected_component_edges(nx.Graph(edges.tolist())))):
        own = _faces_of_block(block)
        joint = next((vertex for edge in block for vertex in edge if vertex in faces_at), None)
        if joint is not None:
            host = max(faces_at[joint], key=len)
            outside = max((face for face in own if joint in face), key=len)
            own = [face for face in own if face is not outside]
            place = host.index(joint)
            host[place:place] = _starting_at(outside, joint)
            for vertex in set(outside) - {joint}:
                faces_at[vertex].append(host)
        faces += own
        for face in own:
            for vertex in face:
                faces_at[vertex].append(face)
    return faces


def _starting_at(face: Face, vertex: int) -> Face:
    place = face.index(vertex)
    return face[place:] + face[:place]


def _faces_of_block(edges: list[tuple[int, int]]) -> list[Face]:
    if len(edges) == 1:
        return [list(edges[0])]
    embedding = embedding_of(nx.Graph(edges))
    seen: set[tuple[int, int]] = set()
    block = _Block([embedding.traverse_face(*a, seen) for a in embedding.edges if a not in seen])
    # This ends, because each flip raises the sum of the squares of the faces' lengths.
    while sum(block.widen(f) for f, face in enumerate(block.faces) if len(face) > 3):
        pass
    return block.faces


class _Block:
    """The faces of a graph without a cut vertex. Each is a simple cycle.

    As a face has no direction, to mirror a part changes only the two faces beside that part.
    """

    def __init__(self, faces: list[Face]) -> None:
        self.faces = faces
        # `corners[v][f]` has the two neighbours of vertex v along face f.
        self.corners: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
        for f, face in enumerate(faces):
            self._note_corners(f, range(len(face)))

    def _note_corners(self, f: int, places: Iterable[int]) -> None:
        face = self.faces[f]
        for k in places:
            self.corners[face[k]][f] = face[k - 1], face[(k + 1) % len(face)]

    def widen(self, f: int) -> int:
        """Try a flip wherever another face meets this one twice. Return how many were made."""
        common = defaultdict(list)
        for vertex in self.faces[f]:
            if len(self.corners[vertex]) <= _BUSY:
                for g in self.corners[vertex].keys() - {f}:
                    common[g].append(vertex)
        return sum(
            self._flip(f, g, hinges[k - 1], hinges[k])
            for g, hinges in common.items()
            if len(hinges) > 1
            for k in range(len(hinges))
        )

    def _flip(self, f: int, g: int, u: int, v: int) -> bool:
        """Mirror the part between faces f and g from u to v, if that makes them less equal."""
        at_u, at_v = self.corners[u], self.corners[v]
        if not {f, g} <= at_u.keys() & at_v.keys() or (v in at_u[f] and v in at_u[g]):
            return False  # an earlier flip has parted them, or the part is only an edge
        one, other = _starting_at(self.faces[f], u), _starting_at(self.faces[g], u)
        if other[1] != self._last_before(u, one[1], f, g):
            other[1:] = other[:0:-1]
        i, j = one.index(v), other.index(v)  # the lengths of the part's two sides
        if (i - j) * ((len(one) - i) - (len(other) - j)) >= 0:
            return False
        for h, side in ((f, one[1:i]), (g, other[1:j])):
            for vertex in side:
                del self.corners[vertex][h]
        self.faces[f], self.faces[g] = other[:j] + one[i:], one[:i] + other[j:]
        self._note_corners(f, range(j + 1))
        self._note_corners(g, range(i + 1))
        return True

    def _last_before(self, centre: int, neighbour: int, f: int, g: int) -> int:
        """Go round the centre from face f, past this neighbour: the last one before face g."""
        corners = self.corners[centre]
        while (f := next(h for h in corners if h != f and neighbour in corners[h])) != g:
            neighbour = sum(corners[f]) - neighbour
        return neighbour
