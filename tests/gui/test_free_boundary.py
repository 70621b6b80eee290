"""Free sides and cells, with the mouse."""

from PySide6.QtCore import QPoint
from user import CTRL

import tilingviz as tv

TRAPEZOID = "hexagon:3,2,3,0,5,0"
BELOW_THE_BASE = (4, -1)


def test_a_side_and_single_cells_are_freed_and_closed(launch):
    user = launch(TRAPEZOID)
    user.key("U")
    user.click(BELOW_THE_BASE)
    assert (user.count(), user.region) == (35, tv.load(TRAPEZOID).with_free(side="bottom"))
    assert "with 5 free cells" in user.window.count_panel.title.text()
    assert user.canvas.picture.tiling.region == user.region
    user.click((4, 0))
    assert (len(user.region.free), user.count()) == (4, tv.count(user.region))
    user.click((4, 1))
    assert ("on the outer rim" in user.notice, len(user.region.free)) == (True, 4)
    user.drag((0, 0), (1, 0), (2, 0))
    assert user.region.free == {(6, 0), (8, 0)}
    user.key("Z", CTRL)
    assert len(user.region.free) == 4
    user.press(user.window.count_panel.clear)
    assert (user.count(), user.region) == (0, tv.load(TRAPEZOID))


def test_a_dent_leaves_the_side_free(launch):
    user = launch("free-trapezoid:3")
    first = user.region
    user.click((4, 0))
    assert (len(user.region.free), user.count()) == (5, tv.count(user.region))
    user.click((4, 0))
    assert (user.region, user.editor.scene.family.free.sides) == (first, (4,))


def test_a_family_s_side_stays_free_as_it_grows_and_turns(launch):
    user = launch("semihexagon:3")
    user.key("Backspace", CTRL)
    user.key("U")
    user.click(BELOW_THE_BASE)
    assert tv.count(user.editor.scene.family(n=5)) == 28314
    user.key("BracketLeft")
    assert (user.count(), tv.count(user.editor.scene.family(n=5))) == (35, 28314)


def test_a_dragged_side_takes_its_free_cells_along(launch):
    user = launch("aztec:3")
    user.show(user.window.tilings_panel)
    panel = user.window.refinements
    user.press(panel.folds["free"].heading)
    user.press(panel.free.whole)
    assert user.count() == tv.count(tv.aztec(3).with_free(side="all"))
    user.key("V")
    handle = QPoint(*user.canvas.handle_pixels()[0].astype(int).tolist())
    user.drag(handle, handle + (handle - user.canvas.rect().center()) * 0.5)
    assert user.region.shape != tv.aztec(3).shape
    assert user.region == user.region.with_free(side="all")
    user.press(panel.free.close_all)
    assert not user.region.refinement


def test_closing_a_side_leaves_its_neighbour_free_and_a_loss_is_told(launch):
    user = launch("chessboard:2")
    user.key("U")
    for outside in ((1, -1), (-1, 1), (1, -1)):
        user.click(outside)
    assert user.editor.scene.family(n=4).free == {(0, y) for y in range(8)}
    user.settle()
    left = user.canvas.pixels_of(user.region.lattice.polygons([(-1, 0)]))
    assert left.min() >= 0
    user.click((0, 1))
    assert "no longer grows" in user.notice


def test_clear_is_the_way_out_when_a_free_cell_is_off_the_rim(launch):
    user = launch("chessboard:6")
    user.key("U")
    user.click((2, 0))
    user.editor.set_family(user.editor.scene.family.with_values({"n": 1}), "Set n")
    assert "off the rim" in user.window.count_panel.factors.text()
    user.press(user.window.count_panel.clear)
    assert user.count() == 2
