"""The commands that start, open and save a document."""

from functools import partial

from PySide6.QtGui import QGuiApplication

from tilingviz.document.scene import Scene
from tilingviz.files.lattice_format import lattice_names, read_lattice
from tilingviz.gui.canvas.canvas import Canvas
from tilingviz.gui.commands import Command, Menu, Section, Submenu
from tilingviz.gui.files.documents import DocumentFiles
from tilingviz.gui.files.opening import Opener
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.lattice import Lattice
from tilingviz.model.geometry.row_lattice import ROW_LATTICES
from tilingviz.model.regions.region import Region
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.rectangle import Rectangle
from tilingviz.model.shapes.shape import Shape


def _empty_page(lattice: Lattice) -> Shape:
    return shape_of(lattice, Grid.zeros(Box(0, 0, 0, 0)))


_NEW_SHAPES: dict[str, Shape] = {
    "Hexagon": Hexagon((6, 6, 6)),
    "Aztec diamond": Aztec(8, 8),
    "Aztec rectangle": Aztec(5, 6),
    "Rectangle": Rectangle(Box(0, 0, 8, 8)),
    **{f"Empty page of {name}": _empty_page(on) for name, on in ROW_LATTICES.items()},
}


def file_commands(files: DocumentFiles, opener: Opener, canvas: Canvas) -> list[Section]:
    def start(shape: Shape) -> None:
        files.start(Scene(Region(shape)))
        if not canvas.editor.region.cell_count():
            canvas.choose_tool("polygon" if shape.lattice.has_rows else "brush")

    def start_on(name: str) -> None:
        with canvas.editor.attempt():
            start(_empty_page(read_lattice(name)))

    def recent() -> list[Command]:
        return [
            Command(name, name.replace("&", "&&"), partial(opener.open, name))
            for name in files.recent
        ]

    def paste() -> None:
        data = QGuiApplication.clipboard().mimeData()
        if not (data and opener.open_data(data)):
            canvas.notice.say("There is no text on the clipboard.")

    new = [
        Command(f"new {title}", title, partial(start, shape), () if index else ("Ctrl+N",))
        for index, (title, shape) in enumerate(_NEW_SHAPES.items())
    ]
    on_meshes = [
        Command(f"new {name}", f"Empty page of the {name} lattice", partial(start_on, name))
        for name in lattice_names()
        if name not in ROW_LATTICES
    ]
    opening: list[Command | Submenu] = [
        Submenu("&New", new),
        Submenu("New on another &lattice", on_meshes),
        Command("open", "&Open…", opener.choose_and_open, ("Ctrl+O",)),
        Submenu("Open &recent", recent),
    ]
    saving = [
        Command("save", "&Save", files.save, ("Ctrl+S",)),
        Command("save as", "Save &as…", files.save_as, ("Ctrl+Shift+S",)),
    ]
    return [
        Section(Menu.FILE, opening),
        Section(Menu.FILE, saving),
        Section(Menu.EDIT, [Command("paste", "&Paste region or numbers", paste, ("Ctrl+V",))]),
    ]
