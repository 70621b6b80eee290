"""The commands that change a whole region."""

from dataclasses import replace
from functools import partial

from tilingviz.document.landmarks import after_motion
from tilingviz.families.redrawing import moved
from tilingviz.gui.commands import Command, Menu, Section
from tilingviz.gui.sentences import sentence
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.state.results import Results
from tilingviz.model.errors import InputError
from tilingviz.model.geometry.motion import Motion
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.model.regions.edits import Edit

# Turning a stored tiling is quick up to about side 200; beyond that a new one is sampled.
_MOST_CELLS_TURNED = 250_000


def clear_defects(editor: Editor) -> None:
    family = editor.scene.family
    if family is not None and editor.scene.no_member:
        with editor.attempt():  # the outline itself may be why there is no member
            editor.set_family(family.with_parts(defects=()), "Clear defects")
    else:
        editor.apply(Edit(editor.region.without_defects()), "Clear defects")


def _move(editor: Editor, results: Results, turns: int, mirrored: bool) -> None:
    """Turn or mirror the region, with its defects and the tiling on show."""
    scene, sampled = editor.scene, results.sampled
    lattice = scene.region.row_lattice
    try:
        region, motion = scene.checked().region.moved(
            Motion(lattice, turns % lattice.cells_at_vertex, mirrored)
        )
    except InputError as error:
        editor.noted.emit(sentence(str(error)))
        return
    if region.refinement.height:  # a turn or a mirror can count the levels from the other end
        region = region.without_height()
        editor.noted.emit("The height is no longer held. Undo restores that.")
    small = region.cell_count() <= _MOST_CELLS_TURNED and region.refinement.weights.q == 1
    tiling = sampled.tiling.carried(motion, region) if sampled and small else None
    family = scene.family and moved(scene.family, motion, region).refined_like(region)
    image = replace(scene, region=region, tiling=tiling, family=family)
    if scene.labels:
        image = replace(
            image, labels=after_motion(scene.labels, scene.landmarks, image.landmarks, motion)
        )
    editor.show_scene(image, "Mirror" if mirrored else "Turn")


def region_commands(editor: Editor, results: Results) -> list[Section]:
    move = partial(_move, editor, results)

    def why_not() -> str:
        return why_not_rows(editor.region.lattice)

    commands = [
        Command("clear", "C&lear all defects", partial(clear_defects, editor), ("Ctrl+Backspace",)),
        Command("turn left", "Turn region lef&t", partial(move, 1, False), ("[",), why_not=why_not),
        Command(
            "turn right", "Turn region ri&ght", partial(move, -1, False), ("]",), why_not=why_not
        ),
        Command("mirror", "&Mirror region", partial(move, 0, True), ("M",), why_not=why_not),
    ]
    return [Section(Menu.EDIT, commands)]
