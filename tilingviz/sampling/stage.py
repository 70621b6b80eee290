"""One step toward a chain: find the faces, and cut open large holes and weighted tiles."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tilingviz.counting.drawing import drawn
from tilingviz.counting.sweep.weights import EdgeWeights
from tilingviz.model.arrays import Indices, Mask
from tilingviz.model.graphs.faces import Faces
from tilingviz.model.graphs.matching import Structure, analyse, settled_tiles
from tilingviz.model.graphs.twists import gains
from tilingviz.model.progress import Report, silent
from tilingviz.model.regions.region import Region
from tilingviz.model.tilings.partners import partners_of
from tilingviz.sampling.cftp import Pair
from tilingviz.sampling.chain import Chain, state_with
from tilingviz.sampling.cut import Cut
from tilingviz.sampling.planes import Planes
from tilingviz.sampling.remembered import remembered
from tilingviz.sampling.separators import edges_to_unweight

# Holes further apart than this many sides were never seen to jam, and need no trial run.
_CROWDED_WITHIN = 8


class Start(NamedTuple):
    """What is left to tile once so many edges are `decided`. The `held` faces are never twisted."""

    structure: Structure
    weights: EdgeWeights | None
    decided: int = 0
    held: Sequence[int] = ()


class Stage:
    """The tilings that agree with the decided edges. Deciding more can force other tiles and so
    open a new large face, which is why there may be a further stage.

    Faces with more cells round them than `longest` are cut open.
    """

    def __init__(self, region: Region, start: Start, longest: int) -> None:
        structure, self._weights, self._decided, held = start
        self._region, self.structure, self._longest = region, structure, longest
        self._varying = structure.varying
        self._graph = structure.graph.with_edges(self._varying)
        self._faces = Faces.of(self._graph)
        self._held = np.isin(np.arange(len(self._faces.perimeter)), held)
        self._is_ring = self._faces.longer_than(region.row_lattice.cells_at_vertex)
        self._cut_edges: Indices | None = None
        self._cuts: list[tuple[Indices, Cut]] | None = None
        self._chain: Chain | None = None
        # Small regions meet the same outcome again and again.
        self.after = remembered(self._after, 256 if len(self._varying) < 1000 else 1)

    def cut_edges(self, report: Report) -> Indices:
        """The edges to decide exactly before this stage's chain can be trusted to coalesce."""
        if self._cut_edges is None:
            self._cut_edges = self._choose_cut(report)
        return self._cut_edges

    def _choose_cut(self, report: Report) -> Indices:
        if self._held.any():
            return self._varying[:0]
        if self._weights and self._weights.kinds[self._varying].any():
            return edges_to_unweight(self.structure, self._weights.kinds > 0)
        chosen = self._faces.longer_than(self._longest)
        if not chosen.any() and self._rings_jam(report):
            chosen = self._is_ring
        if not chosen.any():
            return self._varying[:0]
        return self._varying[self._faces.cut_to_outside(chosen)]

    def jams_while_held(self, report: Report) -> bool:
        """Its cuts know nothing of a held face, so the other holes must twist."""
        others = self._is_ring & ~self._held
        has_both = bool(self._held.any() and others.any())
        return has_both and not Pair(self.chain(), report).meets_in_trial(report)

    def _rings_jam(self, report: Report) -> bool:
        """Small holes close together, such as a dotted wall, can block like one large hole.

        A trial run tells. Its randomness is fixed, so the answer depends on the region alone.
        """
        chain = self.chain()
        rings = self._faces.an_edge_of(self._is_ring)
        if len(rings) < 2:
            return False
        places = self._graph.lattice.centres(chain.cells[rings])
        if len(rings) < 100:
            gaps = np.linalg.norm(places[:, None] - places, axis=-1)
            if (gaps < _CROWDED_WITHIN).sum() == len(rings):
                return False
        return not Pair(chain, report).meets_in_trial(report)

    def decide(self, seed: int, report: Report) -> bytes:
        cut_edges = self.cut_edges(report)
        if self._cuts is None:
            found, is_cut = [], np.zeros(len(self.structure.component), bool)
            is_cut[cut_edges] = True
            for edges in self.structure.components():
                local = np.flatnonzero(is_cut[edges])
                if len(local):
                    weights = self._weights and self._weights.on(edges)
                    graph = drawn(self.structure.graph.spanned_by(edges), weights)
                    found.append((edges[local], Cut(graph, local)))
            self._cuts = found
        used = np.zeros(len(cut_edges), bool)
        for edges, cut in self._cuts:
            places = np.searchsorted(cut_edges, edges)
            used[places] = cut.decide(seed, (self._decided + places).tolist(), report)
        return used.tobytes()

    def _after(self, outcome: bytes) -> "Stage":
        cut_edges = self.cut_edges(silent)
        graph, used = self.structure.graph, cut_edges[np.frombuffer(outcome, bool)]
        keep = ~np.isin(graph.tails, graph.tails[used])
        keep[cut_edges] = False
        keep[used] = True
        edges = np.flatnonzero(keep)
        structure = analyse(graph.with_edges(edges))
        assert structure is not None, "each decision had a positive probability"
        weights, decided = self._weights and self._weights.on(edges), self._decided + len(outcome)
        return Stage(self._region, Start(structure, weights, decided), self._longest)

    def chain(self) -> Chain:
        if self._chain is None:
            self._chain = self._build_chain()
        return self._chain

    def _build_chain(self) -> Chain:
        graph, faces, lattice = self._graph, self._faces, self._region.row_lattice
        cells = graph.black_cells.take(graph.tails, axis=0)
        sides = lattice.sides(cells, graph.direction)
        # The faces' extremes are found on the outer boundaries, which are few edges.
        outer = sides[~(faces.bounded[faces.left] & faces.bounded[faces.right])].reshape(-1, 2)
        planes = Planes.fitting(lattice, outer if len(outer) else np.zeros((1, 2), np.int64))
        words, bits = planes.locate(sides)
        matched = self.structure.matched[self._varying]
        is_unit, is_twisted_ring = faces.bounded & ~self._is_ring, self._is_ring & ~self._held
        ring_edges = faces.edges_round(is_twisted_ring)
        return Chain(
            self._region,
            settled=partners_of(self._region, settled_tiles(self._region, self.structure)),
            cells=cells,
            directions=graph.direction,
            words=words,
            bits=bits,
            start=state_with(planes.size, words[matched], bits[matched]),
            plane_words=planes.words,
            face_edges=planes.face_edges(),
            # A unit face is the vertex at the end of the side that each of its edges crosses.
            face_masks=planes.face_masks(sides[faces.an_edge_of(is_unit), 1]),
            ring_starts=np.append(0, np.cumsum(faces.perimeter[is_twisted_ring])),
            ring_words=words[ring_edges],
            ring_bits=bits[ring_edges],
            cut_edges=self._decided,
            odds=self._odds(is_unit, is_twisted_ring),
            motions=self._region.motions()[1:],
        )

    def _odds(self, is_unit: Mask, is_ring: Mask) -> tuple[Fraction, ...]:
        """Only q is left by now. A twist changes the volume by the vertices inside the face."""
        if self._weights is None or self._weights.q == 1 or not len(self._varying):
            return ()
        changes = gains(self._faces, self._weights.exponents[self._varying])
        of_units = changes[is_unit][:1].tolist() or [0]
        return tuple(self._weights.q**change for change in of_units + changes[is_ring].tolist())
