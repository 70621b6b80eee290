"""The scene as shapes with sizes, whether it is a family or a plain drawing."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from tilingviz.families.family import Family
from tilingviz.families.form import OUTLINE_KINDS, Form
from tilingviz.families.reading import outline_readings, read
from tilingviz.gui.state.editor import Editor
from tilingviz.gui.widgets.controls import sentence
from tilingviz.model.boundary import MOST_CELLS_TRACED, boundary_loops, corners_of
from tilingviz.model.errors import InputError
from tilingviz.model.holes import holes_of
from tilingviz.model.region import Region
from tilingviz.model.shapes import FreeForm, Shape

# Reading a drawing beyond these would hold up the window, and nobody could use the result.
_MOST_CORNERS, MOST_DEFECTS = 400, 60


@lru_cache(maxsize=2)
def _outline_of(shape: Shape) -> Form | None:
    if isinstance(shape, FreeForm):
        if shape.box.width * shape.box.height > MOST_CELLS_TRACED:
            return None
        if (
            sum(len(corners_of(loop)) for loop in boundary_loops(shape.lattice, shape.mask()))
            > _MOST_CORNERS
        ):
            return None
    return next(outline_readings(shape)).form.simplest(OUTLINE_KINDS)


@lru_cache(maxsize=2)
def _family_of(region: Region) -> Family | None:
    number = len(holes_of(region.lattice, region.holes)) + len(region.fixed) + len(region.barriers)
    is_readable = number <= MOST_DEFECTS and len(region.holes) <= MOST_CELLS_TRACED
    return read(region) if is_readable and _outline_of(region.shape) else None


class Design:
    """`outline` and `family` are None for a drawing that is too intricate to list."""

    def __init__(self, editor: Editor) -> None:
        self.editor = editor

    @property
    def outline(self) -> Form | None:
        family = self.editor.scene.family
        return family.outline if family else _outline_of(self.editor.region.shape)

    @property
    def family(self) -> Family | None:
        return self.editor.scene.family or _family_of(self.editor.region)

    def whole_family(self) -> Family:
        if self.family is None:
            raise InputError(
                f"that needs a drawing with at most {_MOST_CORNERS} corners and "
                f"{MOST_DEFECTS} defects"
            )
        return self.family

    def new_letters(self, form: Form) -> dict[str, int]:
        """A first value for each letter of a polygon that is no parameter yet."""
        known = self.editor.scene.family.values if self.editor.scene.family else {}
        return {name: 2 for size in form.sizes for name in size.names if name not in known}

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A refusal becomes a notice."""
        try:
            yield
        except InputError as refusal:
            self.editor.noted.emit(sentence(str(refusal)))
