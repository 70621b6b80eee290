"""Other lattices and graphs in the window."""

import networkx as nx
import numpy as np
import pytest
from graph_oracle import buckminsterfullerene
from PySide6.QtWidgets import QApplication
from user import RIGHT

import tilingviz as tv
from tilingviz.gui.canvas.text_box import TextBox


def side_of(user, tile):
    """A point just off the middle of the side that the tile crosses."""
    lattice = user.region.lattice
    return 0.9 * lattice.sides_between(np.array([tile]))[0].mean(axis=0) + 0.1 * lattice.centres(
        tile[0]
    )


def test_a_fortress_is_chosen_slid_and_clicked(user):
    outline = user.window.region_panel.outline
    user.choose(outline.kind, "fortress")
    assert user.count() == 5**25
    user.type_into(user.window.region_panel.sliders.by_name["n"].box, "4")
    assert (user.count(), outline.kind.name) == (625, "fortress")
    assert user.results.sampled.route == "Exact dissection"
    plain, (first, second, third) = user.region, user.results.tiling.tiles[4::8][:3]

    user.click(first[0])
    assert user.count() == 0
    user.wait(lambda: "one more" in user.window.count_panel.factors.text())
    user.click(first[1])
    user.key("F")
    user.click(side_of(user, second))
    user.key("B")
    user.click(side_of(user, third))
    assert user.region == plain.with_holes(*first).with_fixed(second).with_barriers(third)
    assert user.count() == tv.count(user.region)

    rows = user.window.region_panel.defects.list
    user.wait(lambda: rows.count() == 4)
    texts = [rows.item(row).text() for row in range(4)]
    assert all(any(f"now at {cell}" in text for text in texts) for cell in (*first, min(second)))

    user.type_into(user.window.region_panel.sliders.by_name["n"].box, "5")
    assert (user.region.defect_count(), user.editor.scene.no_member) == (4, "")
    user.choose(outline.kind, "hexagon")
    assert user.region.lattice.has_rows
    assert user.count() == tv.count(user.region) > 0


def test_cells_are_painted_on_an_empty_page(user):
    user.window.menus.actions["new honeycomb"].trigger()
    user.drag((0, 0), (3, 0), (2, 1), (1, 1))
    assert set(map(tuple, user.region.covered().cells())) == {
        (0, 0),
        (1, 0),
        (2, 0),
        (3, 0),
        (2, 1),
        (1, 1),
    }
    assert user.count() == tv.count(user.region) == 2


def test_what_needs_triangles_or_squares_is_greyed_with_the_reason(user):
    user.key("T")
    user.open("dragon:3")
    user.settle()
    actions = user.window.menus.actions
    for name in (
        "block",
        "free",
        "zigzag",
        "tilt",
        "watch",
        "top",
        "mirror",
        "view heights",
        "export VAX…",
        "export csv",
    ):
        assert not actions[name].isEnabled()
        assert "needs triangles or squares" in actions[name].statusTip()
    assert user.canvas.tool.name == "hole"
    folds = user.window.refinements.folds
    assert [name for name in folds if folds[name].heading.isEnabled()] == ["weights"]
    user.open("hexagon:2")
    assert actions["block"].isEnabled()
    assert all(fold.heading.isEnabled() for fold in folds.values())


def test_a_tilted_picture_lies_flat_on_another_lattice(user):
    user.window.menus.actions["preset surface"].trigger()
    user.choose(user.window.region_panel.outline.kind, "dragon")
    user.settle()
    assert (user.canvas.picture.is_tilted, user.canvas.tool.name) == (False, "hole")


def test_a_pasted_graph_is_drawn_and_edited_by_its_vertices_and_edges(user):
    graph = buckminsterfullerene()
    QApplication.clipboard().setText("".join(f"C{a} C{b}\n" for a, b in graph.edges))
    user.window.menus.actions["paste"].trigger()
    user.wait(lambda: user.region.lattice.is_graph)
    assert user.count() == 12_500
    plain, named = user.region, user.region.lattice.cell_named
    first, second, third = user.results.tiling.tiles[:3]
    pointed = []
    user.canvas.pointed.connect(pointed.append)
    user.hover(named(first[0]))
    assert pointed[-1] == f"vertex {first[0]}"

    user.click(named(first[0]))
    user.wait(lambda: "odd number of vertices" in user.window.count_panel.factors.text())
    user.click(named(first[0]), RIGHT)
    for key, edge in (("F", first), ("B", second), ("Q", third)):
        user.key(key)
        user.click(tuple(map(named, edge)))
    assert user.region == plain.with_fixed(first).with_barriers(second).with_weights(
        tiles={third: 0.5}
    )
    assert not user.window.menus.actions["brush"].isEnabled()


def test_a_pasted_graph_that_is_not_planar_is_refused_as_pasted_text(user):
    QApplication.clipboard().setText(">>graph6<<D~{")
    user.window.menus.actions["paste"].trigger()
    assert user.complaint().startswith("Cannot open the pasted text: the graph is not planar")


@pytest.mark.parametrize("source", ["dragon:3", "hex-dungeon:1,2", "fortress:4", ">>graph6<<EhEG"])
def test_an_arrow_joins_what_was_pointed_at_and_shows_only_what_is_typed(user, source, tmp_path):
    if source.startswith(">>"):
        (source, graph6) = str(tmp_path / "ring.g6"), source
        (tmp_path / "ring.g6").write_text(graph6)
    user.open(source)
    user.wait(lambda: not user.region.lattice.has_rows)
    user.key("A")
    user.settle()
    cells = user.region.covered().cells()
    start, end = user.region.lattice.centres(cells[[1, -2]])
    user.drag(start, (start + end) / 2, end)
    user.settle()
    (arrow,) = user.canvas.picture.placed_labels
    assert arrow.text == ""
    user.type_into(user.canvas.findChild(TextBox), "$2n$")
    user.key("H")
    user.click(tuple(cells[0].tolist()))
    user.settle()
    (arrow,) = user.canvas.picture.placed_labels
    assert arrow.text == "$2n$"
    ends = user.editor.scene.landmarks.points(arrow.annotation.anchors)
    assert ends == pytest.approx(np.array([start, end]), abs=0.01)


@pytest.mark.parametrize("is_graph", [False, True])
@pytest.mark.parametrize("many", ["weights", "barriers", "holes"])
def test_more_defects_than_are_listed_open_and_can_be_edited(user, tmp_path, is_graph, many):
    plain = tv.from_graph(nx.grid_2d_graph(18, 18)) if is_graph else tv.load("fortress:10")
    tiles = tv.sample(plain, seed=1).tiles
    region = {
        "weights": plain.with_weights(tiles=dict.fromkeys(tiles[2:], 2)),
        "barriers": plain.with_barriers(*tiles[2:]),
        "holes": plain.with_holes(*(first for first, _ in tiles[2:])),
    }[many]
    tv.export(region, tmp_path / "many.tiling")
    user.open(str(tmp_path / "many.tiling"))
    user.wait(lambda: user.region == region)
    user.settle()
    user.click(region.lattice.cell_named(tiles[0][0]))
    user.settle()
    assert user.region.holes == region.holes | {tiles[0][0]}
