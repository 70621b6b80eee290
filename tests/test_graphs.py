"""Any planar graph: from pairs, NetworkX, polygons and text."""

import json
import random
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.io
from graph_oracle import (
    buckminsterfullerene,
    check_against,
    matchings,
    random_case,
    random_planar_graph,
    with_random_defects,
)
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.cli.main import main
from tilingviz.counting.obstruction import obstruction
from tilingviz.counting.sweep import determinant
from tilingviz.document.style import Style
from tilingviz.figure.compose import draw
from tilingviz.figure.picture import Picture
from tilingviz.files.sources import open_source, open_text
from tilingviz.model.errors import TooLargeError
from tilingviz.model.geometry.cells import cell_list

SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def count_of(text):
    return tv.count(open_text(text).document.scene.region)


@pytest.mark.parametrize("seed", first_in_ci(25, range(400)))
def test_random_planar_graphs_match_enumeration(seed):
    def draw(rng):
        graph = random_planar_graph(rng, rng.choice([4, 7, 8, 10, 12]))
        return tv.from_graph(graph), graph

    region, weights = random_case(seed, draw)
    check_against(region, weights)
    assert (obstruction(region) is None) == bool(weights)


@pytest.mark.parametrize("seed", first_in_ci(10, range(200)))
def test_the_reason_for_no_matching_is_true(seed):
    rng, graph = random.Random(seed), nx.Graph()
    while nx.is_bipartite(graph) or 2 * len(nx.max_weight_matching(graph)) == len(graph):
        graph = random_planar_graph(rng, rng.randint(9, 24))
        graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    region = tv.from_graph(graph)
    found = obstruction(region)
    helpful, neighbours = (
        set(map(region.lattice.name_of, cell_list(cells)))
        for cells in (found.helpful, found.neighbours)
    )
    assert helpful == {
        vertex
        for vertex in graph
        if 2 * len(nx.max_weight_matching(graph.subgraph(set(graph) - {vertex}))) == len(graph) - 1
    }
    if not helpful:
        rest = nx.connected_components(graph.subgraph(set(graph) - neighbours))
        assert sum(len(part) % 2 for part in rest) == found.groups > len(neighbours)


def test_c60_has_12500_kekule_structures_in_every_form(tmp_path):
    graph = buckminsterfullerene()
    region = tv.from_graph(graph)
    assert tv.count(region) == 12_500
    assert tv.from_graph(list(graph.edges)[::-1]) == region
    assert sorted({round(p, 9) for p in tv.probabilities(region).values()}) == [0.28, 0.44]
    for name, write in [
        ("c60.g6", nx.write_graph6),
        ("c60.s6", nx.write_sparse6),
        ("c60.txt", nx.write_edgelist),
    ]:
        write(graph, tmp_path / name)
        assert tv.count(open_source(tmp_path / name).document.scene.region) == 12_500
    assert count_of(nx.to_graph6_bytes(graph, header=False).decode()) == 12_500


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        ([], 1),
        ([(1, 1)], 0),
        ([(1, 2), (2, 2)], 1),
        ([(1, 2), (2, 1), (2, 3), (3, 2), (3, 4), (4, 3)], 1),
        ({"a": "bd", "b": "c", "c": "d"}, 2),
        (np.array([(0, 1), (1, 2), (2, 3), (3, 0)]), 2),
        (nx.empty_graph(2), 0),
        (nx.disjoint_union(nx.complete_graph(4), nx.cycle_graph(6)), 6),
        (nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)), 0),
        (nx.disjoint_union(nx.star_graph(2), nx.star_graph(2)), 0),
        (nx.barbell_graph(3, 2), 1),
        (nx.grid_2d_graph(4, 4), 36),
        (nx.hexagonal_lattice_graph(2, 2), 6),
        (nx.wheel_graph(300), 299),
    ],
)
def test_odd_graphs_get_the_right_count_and_a_sample(graph, count):
    region = tv.from_graph(graph)
    assert tv.count(region) == count
    assert not count or 2 * len(tv.sample(region, 1).tiles) == region.cell_count()


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (nx.complete_graph(5), "not planar"),
        (nx.complete_bipartite_graph(3, 3), "not planar"),
        ([(1, 2), (2, 3), (2, 1)], "between 1 and 2 is repeated.*weight 2"),
        (nx.MultiGraph([(1, 2), (1, 2), (1, 2)]), "weight 3"),
        ([(1, 2, 3)], "is not an edge"),
        (["ab"], "is not an edge"),
        ([({}, 1)], "cannot be a label"),
        (5, "pairs of labels"),
    ],
)
def test_a_faulty_graph_is_refused_with_the_cause(graph, words):
    with pytest.raises(tv.InputError, match=words):
        tv.from_graph(graph)


def test_cells_are_labels_even_where_labels_look_like_cells():
    region = tv.from_graph(nx.grid_2d_graph(2, 3))
    assert tv.sample(region.with_holes((0, 0), (1, 0)).with_fixed(((0, 1), (0, 2))), 1).tiles == (
        ((0, 1), (0, 2)),
        ((1, 1), (1, 2)),
    )
    assert (
        tv.count(region.with_weights(tiles=lambda tile: 2 if tile[0][1] == tile[1][1] else 1)) == 12
    )
    with pytest.raises(tv.InputError, match=r"there is no vertex \(3, 0\)"):
        region.with_holes((3, 0))
    with pytest.raises(
        tv.InputError, match=r"\[\[0, 0\], \[1, 1\]\]: the cells are not neighbours"
    ):
        region.with_barriers(((0, 0), (1, 1)))


def test_a_region_gives_its_defects_back_by_label():
    ring = tv.from_graph(nx.cycle_graph("abcdefgh"))
    region = ring.with_holes("a", "b").with_fixed(("d", "c")).with_barriers(("f", "g"))
    assert (region.holes, region.fixed, region.barriers) == ({"a", "b"}, {("c", "d")}, {("f", "g")})
    again = ring.with_holes(*region.holes).with_fixed(*region.fixed).with_barriers(*region.barriers)
    assert again == region
    with pytest.raises(TypeError, match="labels go to with_holes"):
        tv.Region(region.shape, region.holes)


def test_a_seed_s_matching_does_not_depend_on_the_drawing():
    graph = nx.grid_2d_graph(16, 15)
    graph.add_edge((0, 0), (1, 1))
    mirrored, sheared = ({(x, y): (k * x + y / 3, y) for x, y in graph} for k in (-1, 2))
    first, second = (tv.sample(tv.from_graph(graph, at), 5) for at in (mirrored, sheared))
    assert first.region != second.region
    assert first.tiles == second.tiles


def test_positions_at_which_edges_cross_are_not_trusted():
    assert tv.count(tv.from_graph(nx.complete_graph(4), dict(enumerate(SQUARE)))) == 3


def test_a_graph_that_leaves_too_many_unknowns_is_refused(monkeypatch):
    monkeypatch.setattr(determinant, "_MOST_UNKNOWNS", 1)
    with pytest.raises(TooLargeError, match="the limit for a count is 1"):
        tv.count(tv.from_graph(nx.octahedral_graph()))
    assert tv.count(tv.hexagon(3), "sweep") == 980


def test_polygons_may_be_rounded_turned_closed_and_run_either_way():
    rng, turn = np.random.default_rng(1), np.array([(0.8, 0.6), (-0.6, 0.8)])
    squares = [
        (np.add(SQUARE, (x, y))) @ turn + rng.normal(0, 1e-5, (4, 2))
        for x in range(4)
        for y in range(4)
    ]
    region = tv.from_polygons(
        [[*own, own[0]] if k % 2 else own[::-1] for k, own in enumerate(squares)]
    )
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4))
    check_against(*with_random_defects(region, graph, random.Random(2)))
    assert tv.count(region) == 36


def test_polygons_whose_centres_mislead_still_count_rightly():
    """Two nested rings of brackets, whose centres of mass all lie near the middle."""

    def bracket(radius, start):
        angles = np.radians(np.arange(start, start + 121, 20))
        arc = np.stack([np.cos(angles), np.sin(angles)], axis=1)
        return [*(radius + 1) * arc, *radius * arc[::-1]]

    rings = [
        bracket(radius, start + 60 * (radius % 2)) for radius in (7, 8) for start in (0, 120, 240)
    ]
    graph = nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))
    nx.add_cycle(graph, [0, 4, 1, 5, 2, 3])  # from one ring to the other
    check_against(tv.from_polygons(rings), dict.fromkeys(matchings(graph), 1))


@pytest.mark.parametrize(
    ("polygons", "words"),
    [
        ([SQUARE, SQUARE + 0.5], "overlap"),
        ([SQUARE, np.add(SQUARE, (1, 0.5))], "part of a side"),
        ([SQUARE[:2]], "polygon 0 has 2 corners"),
        ([SQUARE, SQUARE[[0, 2, 1, 3]] + 5], "polygon 1 has no area, or crosses itself"),
        ([[(0, 0), (1, 0), (0, float("nan"))]], "polygon 0 must be a list of points"),
        ("abc", "lists of corners"),
    ],
)
def test_faulty_polygons_are_refused_with_the_cause(polygons, words):
    with pytest.raises(tv.InputError, match=words):
        tv.from_polygons(polygons)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("1 2\n2 3\n3 4\n4 1\n", 2),
        ("0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", 3),
        ("[(1, 2), (2, 3), (3, 4), (4, 1)]", 2),
        ("source,target\n1,2\n2,3\n3,4\n", 1),
        ("source,target\nC1,C2,\n,\nC2,C3,\nC3,C4,\n", 1),
        ("a,b\nb,c\nc,d\nd,a\n", 2),
        ("a -- b;\nb -- c;\nc -- d;\nd -- a;\n", 2),
        ("{1<->2, 2 <-> 3, 3<->4,\n 4<->1}", 2),
        ("Graph[{a <-> b, b <-> c, c <-> d}]", 1),
        ("1-2\n2-3\n3-4\n4-1\n", 2),
        ("[('a', 'b'), ('b', 'c'), ('c', 'd'), ('d', 'a')]", 2),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 1) (1, 0) {}\n(1, 0) (0, 0) {}\n", 2),
        ("# edges\na b\n", 1),
        ("# edges\na b\nc\n", 0),
        ("# edges\n1 2 1/2\n2 3\n3 4 {'weight': 3}\n4 1\n", Fraction(5, 2)),
        ("# graph\nXXX\nXXX\n", 3),
        ("# edges\nsource a\na b\nb target\nsource target\n", 2),
        ("source,target\nsource,a\na,b\nb,sink\n", 1),
        ("source,target,weight\nsource,a,2\na,b,1\nb,target,3\n", 6),
        ('"source","target"\n"a","b"\n"b","c"\n', 0),
        ('"source","target"\n"source","a"\n"a","b"\n"b","c"\n', 1),
        ("1 2\n2 3\n3 4\n4 1\nedges\n", 2),
        ("# edges\n00 01\n01 11\n11 10\n10 00\n", 2),
        ("# edges\n0 1\n1 0\n", 1),
        ("# edges\n1 2\nA V\n2 A\nV 1\n", 2),
        ("{1 <-> 2, 2 <-> 5, 5<->9};", 1),
        ("{a <-> b}", 1),
        ('{"v[1]" <-> "a", "a" <-> "v[1"}', 0),
        ("# edges\na edge\nedge list\nlist b\nb a\n", 2),
        ("# edges\na b\ngraph\n", 0),
        ("edges\na b\n# graph", 1),
        ("source target {}\ntarget a {}\na b {}\nb source {}\n", 2),
        ("# graph\n2 2\nXX \nXX\n", 2),
        ("# edges\n2 4\nAVAV\nVAVA", 1),
        ("# graph\n1 1\n1 1", 2),
        ("[[3, 4], [3, 5]]", 1),
        ("EhEG\n", 2),
        (">>graph6<<C~\n", 3),
    ],
)
def test_edges_are_read_as_people_type_them(text, count):
    assert count_of(text) == count


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# edges\na b\nb c d e\n", "line 3"),
        ("a b\nb c\nc b\nc d\n", "is repeated"),
        ("# edges\na b 2\nb a 3\n", "two weights"),
        ("# edges\nC-1 C-2\nC-2 C-3\n", "line 2"),
        (">>sparse6<<:~~~~~~~~~", "too large"),
        ("source,target,weight\n1,2,1\n,3,4\n", "line 3"),
        ("{1 <-> 2, 2 <-> 3,\n 3 <-> 4, 4 -> 1}", "line 2"),
        ("D~{\n", "not planar"),
        ("<?xml version='1.0'?>\n<graphml>\n<graph/></graphml>", "a graph in XML"),
        ("a b 2\nb c 1\nc d 3\nd a 1\n", "# edges"),
        ("# graph\nEhEG\nEhCG\n", "2 graphs in graph6"),
    ],
)
def test_faulty_edges_are_refused_with_the_cause(text, words):
    with pytest.raises(tv.InputError, match=words):
        open_text(text)


@pytest.mark.parametrize("source", ["propp1:2", "propp2:2", "honeycomb-triangle:7", "mutilated:4"])
def test_our_own_edges_and_matrices_give_the_same_count(source, tmp_path):
    region = tv.load(source)
    for ending in ("edges", "mtx"):
        tv.export(region, tmp_path / f"graph.{ending}")
    assert tv.count(tv.load(tmp_path / "graph.edges")) == tv.count(region)
    if count := tv.count(region):
        power = 1 if region.lattice.is_bipartite else 2
        matrix = scipy.io.mmread(tmp_path / "graph.mtx").toarray()
        assert abs(np.linalg.det(matrix)) == pytest.approx(count**power)


def test_cells_at_the_limit_on_coordinates_keep_their_names_in_an_edge_list(tmp_path):
    tv.export(tv.from_cells("squares", [(10**9, 0), (10**9, 1)]), tmp_path / "far.edges")
    assert (tmp_path / "far.edges").read_text().endswith("\n1000000000,0 1000000000,1\n")


def ring_through_a_file(labels, path):
    tv.export(tv.from_graph(nx.cycle_graph(labels)), path)
    region = tv.load(path)
    assert (tv.count(region), region.is_plain) == (len(labels) // 2, True)
    return set(region.lattice.labels)


@pytest.mark.parametrize("seed", range(30))
def test_any_mixture_of_labels_survives_an_edge_list(seed, tmp_path):
    labels = [(0, 0), (0, 1), (1, -2, 3), 5, -1, 0, 1, "target", "list", "a b", "C-1", "-x"]
    labels += ["1.5", "X", "graph", "a'", "5", "0,1", "01"]
    chosen = random.Random(seed).sample(labels, 4 if seed % 3 else 2)
    assert ring_through_a_file(chosen, tmp_path / "ring.edges") == set(chosen)


@pytest.mark.parametrize("label", ["source", "50%", "#", 1.5, 'say "a"', ("a", 1), "a\xa0b", "\r"])
def test_a_label_that_could_be_misread_makes_the_vertices_numbers(label, tmp_path):
    assert ring_through_a_file([label, "target"], tmp_path / "ring.edges") == {0, 1}


def test_a_first_line_that_may_be_a_heading_or_an_edge_is_pointed_out():
    assert "as a heading" in open_text("source target\nsource a\na b\nb target\n").warnings[-1]
    assert "as a heading" in open_text("Source Target\nTarget a\na b\nb Source\n").warnings[-1]
    assert not open_text("source target\nc a\na b\n").warnings
    assert "first line" in open_text("# edges\n4 4\n1 2\n2 3\n3 4\n4 1\n").warnings[-1]
    assert not open_text("# edges\n1 2\n2 3\n3 4\n4 1\n").warnings


@pytest.mark.parametrize(
    ("text", "is_graph"), [("# edges\n0 1 1\n", True), ("# graph\n0 1 0\n1 0 1\n0 1 0\n", False)]
)
def test_one_row_of_0_and_1_is_an_edge_and_several_are_a_board(text, is_graph):
    assert open_text(text).document.scene.region.lattice.is_graph == is_graph


def test_a_matched_edge_without_colour_is_two_lines_and_not_three():
    tiling = tv.sample(tv.from_graph(nx.cycle_graph(6)), 1)
    picture = Picture(tiling.region, Style(frozenset({"outlines"})), tiling=tiling)
    names = [layer.name for layer in draw(picture).layers]
    assert names.index("graph edge") < names.index("blank tile") < names.index("outline")


def test_neighbours_and_positions_are_checked():
    assert tv.count(tv.from_graph({0: [1, 3], 1: [0, 2], 2: [3]})) == 2
    with pytest.raises(tv.InputError, match="each of its 2 copies"):
        tv.from_graph({0: [1, 1], 1: [0, 0]})
    with pytest.raises(tv.InputError, match="positions are a dict"):
        tv.from_graph([(0, 1)], positions=np.eye(2))
    assert tv.sample(tv.from_graph([("a", "b")])).tile_at("b") == ("a", "b")


def test_an_isolated_vertex_and_odd_labels_survive_an_edge_list(tmp_path):
    graph = nx.Graph([("two words", "#"), (1, "1")])
    tv.export(tv.from_graph(graph), path := tmp_path / "graph.edges")
    assert tv.count(tv.load(path)) == 1
    graph.add_nodes_from("xy")
    tv.export(tv.from_graph(graph), path)
    assert tv.count(tv.load(path)) == 0


@pytest.mark.parametrize("kind", ["graph", "polygons"])
def test_a_document_keeps_labels_defects_and_the_tiling(kind, tmp_path):
    if kind == "graph":
        graph = nx.relabel_nodes(nx.cubical_graph(), {0: "<b>", 1: (2, "x")})
        region, first, second = tv.from_graph(graph), ("<b>", (2, "x")), (4, 5)
    else:
        region = tv.from_polygons([np.add(SQUARE, (x, y)) for x in range(4) for y in range(2)])
        first, second = (0, 1), (4, 5)
    region = region.with_fixed(first).with_weights(tiles={second: "1/2"})
    tv.export(region, path := tmp_path / "saved.tiling", seed=3)
    opened = open_source(path)
    assert (opened.warnings, opened.document.scene.tiling) == ((), tv.sample(region, 3))
    assert json.loads(path.read_text())["fixed"][0] in json.loads(json.dumps([first, first[::-1]]))


def test_commands_speak_of_labels(tmp_path, capfd):
    (path := tmp_path / "path.edges").write_text('a b\nb "=c"\n"=c" 4\n')
    assert main(["list", str(path)]) == main(["probabilities", str(path)]) == 0
    assert capfd.readouterr().out.splitlines() == [
        '{"tiles": [["a", "b"], ["=c", 4]]}',
        "cell1,cell2,probability",
        '"a","b",1',
        '"b","\'=c",0',
        '"\'=c",4,1',
    ]


def test_two_columns_that_could_be_edges_are_still_numbers_to_the_guesser(tmp_path, capfd):
    (path := tmp_path / "counts.txt").write_text("".join(f"{n} {n + 1}\n" for n in range(1, 14)))
    assert main(["guess", str(path)]) == 0
    assert "n + 1" in capfd.readouterr().out


def test_networkx_is_loaded_only_to_find_a_drawing():
    code = (
        "import sys, tilingviz as tv; tv.count(tv.load('octagons:3')); "
        "tv.count(tv.from_graph([(0, 1)], {0: (0, 0), 1: (1, 0)})); "
        "print('networkx' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip() == b"False"
    )
