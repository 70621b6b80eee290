"""Reading the `.tiling` format."""

import difflib
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from tilingviz.document.scene import Document, Scene
from tilingviz.document.slide import Slide
from tilingviz.document.style import MAX_LINE_WIDTH, PALETTES, PROBABILITY_MAPS, VIEWS, Style
from tilingviz.families.copies import with_all_copies
from tilingviz.families.family import Family
from tilingviz.files.document_writer import ARROWS, FORMAT, VERSION, tiles_check
from tilingviz.files.family_format import read_family
from tilingviz.files.json_values import brief, expect, integer_array, kept, lower_keys
from tilingviz.files.label_format import read_labels, read_slide
from tilingviz.files.mesh_format import A_CELL, MESH_KEYS, read_mesh_shape
from tilingviz.files.opened import Opened
from tilingviz.files.refinement_format import REFINEMENT_KEYS, read_refinement
from tilingviz.model.arrays import Cells, Tiles
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.cells import cell_list, tile_array
from tilingviz.model.geometry.grid import Box, Grid
from tilingviz.model.geometry.row_lattice import ROW_LATTICES
from tilingviz.model.regions.checks import checked_tiles
from tilingviz.model.regions.edits import reweighted
from tilingviz.model.regions.region import Region
from tilingviz.model.seeds import SAMPLING_METHODS, check_seed
from tilingviz.model.shapes.aztec import Aztec
from tilingviz.model.shapes.free_form import shape_of
from tilingviz.model.shapes.hexagon import Hexagon
from tilingviz.model.shapes.shape import Shape
from tilingviz.model.tilings.tiling import Tiling
from tilingviz.sampling.routes import method_of_old_shuffle

_DEFECT_KEYS = ("holes", "fixed", "barriers")
_DEFECT_WORD = re.compile("(?<![a-z])(?:hole|fixed|barrier)")
_SCENE_KEYS = ("region", *_DEFECT_KEYS, "seed", "method", "caption", "style", "tiling")
# An earlier release kept these as unknown keys, so a fault in one must not refuse the document.
_ADDED_KEYS = ("family", "labels", "math", "slide", "replay")
_ADDED_STYLE_KEYS = {
    "look": str,
    "holes": str,
    "axis_numbers": bool,
    "side_by_side": bool,
    "tilt": list,
    "axis_shift": int,
}
_STYLE_KEYS = ("views", "palette", "colours", "four_colours", "turned", "line_width", "heat")
_SHAPE_KEYS = {
    "hexagon": ("sides",),
    "aztec": ("size",),
    "triangles": ("cells",),
    "squares": ("cells",),
    **MESH_KEYS,
}
_TILE = "a tile [[x, y], [x, y]]"
_BATCH = 100_000
Value = TypeVar("Value")


def read_document(data: dict[str, Any]) -> Opened:
    heading = lower_keys(data)
    name = heading.get("format")
    if not isinstance(name, str) or name.lower() != FORMAT:
        raise InputError(f'"format" must be "{FORMAT}", not {brief(name)}')
    version = expect(heading.get("version"), int, '"version"')
    if version > VERSION:
        raise InputError(
            f"this document has format version {brief(version)}, from a newer tilingviz; "
            f"this one reads up to version {VERSION}"
        )
    if version < 1:
        raise InputError(f"there is no format version {brief(version)}")
    reader = _Reader(version)
    scene = reader.scene(data, ("format", "version", "scenes"))
    scenes, has_old_shuffle = [], reader.has_old_shuffle
    for number, entry in enumerate(expect(heading.get("scenes", []), list, '"scenes"'), 1):
        reader.place = f"scene {number}: "
        try:
            scenes.append(reader.scene(expect(entry, dict, "a scene")))
        except InputError as error:
            raise InputError(f"{reader.place}{error}") from None
    document, warnings = Document(scene, tuple(scenes)), tuple(reader.warnings[:20])
    return Opened(document, warnings, native=True, has_old_shuffle=has_old_shuffle)


def _first_stray(shape: Shape, defects: Cells | Tiles) -> Any:
    """The first cell or tile that leaves the shape, in a list; or an empty list."""
    for start in range(0, len(defects), _BATCH):
        batch = defects[start : start + _BATCH]
        inside = shape.contains(batch.reshape(-1, 2)).reshape(len(batch), -1).all(axis=1)
        if not inside.all():
            return batch[~inside][:1].tolist()
    return []


def _partners(rows: list[Any], box: Box) -> Grid:
    """A tiling's `partners`, from its rows of `ARROWS`, top row first."""
    if len(rows) != box.height or any(len(expect(row, str, "a row")) != box.width for row in rows):
        raise InputError("its rows have another size")
    letters = np.frombuffer("".join(rows[::-1]).lower().encode("ascii", "replace"), np.uint8)
    if len(letters) != box.width * box.height:
        raise InputError("its rows have other letters")
    codes = np.zeros(256, np.uint8)
    codes[list(ARROWS)] = range(len(ARROWS))
    return Grid(box.x, box.y, codes[letters].reshape(box.height, box.width))


class _Reader:
    """Reads scenes, and collects warnings. `place` says in them which scene is meant."""

    def __init__(self, version: int) -> None:
        self._version = version
        self.warnings: list[str] = []
        self.place = ""
        self.has_old_shuffle = False  # of the latest scene
        self._unknown: dict[str, dict[str, Any]] = {}

    def _warn(self, text: str) -> None:
        self.warnings.append(self.place + text)

    def _known(self, data: dict[str, Any], keys: tuple[str, ...], owner: str) -> dict[str, Any]:
        """The entries that have a meaning here. The others are set aside, to be saved again."""
        known: dict[str, Any] = {}
        for key, value in data.items():
            if key.lower() in known:
                raise InputError(f"the key {excerpt(key)} appears twice in one object")
            if key.lower() in keys:
                known[key.lower()] = value
                continue
            self._unknown.setdefault(owner, {})[key] = kept(value)
            if len(self.warnings) <= 20 and len(self._unknown[owner]) <= 200:
                self._warn_if_misspelt(key, keys)
        return {key: value for key, value in known.items() if value is not None}

    def _warn_if_misspelt(self, key: str, keys: tuple[str, ...]) -> None:
        """Compares its first word, or any word in it that names a defect, with the known keys."""
        words = re.sub("(?<=[a-z])(?=[A-Z])", " ", key[:40]).lower()
        defect = _DEFECT_WORD.search(words)
        stem = defect[0] if defect else re.split("[ _-]", key[:40].lower().strip(" _-"))[0]
        for near in difflib.get_close_matches(stem, {*keys, *_DEFECT_KEYS}, n=1, cutoff=0.75):
            advice = f'did you mean "{near}"' + ("?" if near in keys else ', beside "region"?')
            self._warn(f"the key {excerpt(key)} is not known and has no effect; {advice}")

    def scene(self, data: dict[str, Any], more_keys: tuple[str, ...] = ()) -> Scene:
        self._unknown = {}
        known = self._known(
            data, (*_SCENE_KEYS, *_ADDED_KEYS, *REFINEMENT_KEYS, *more_keys), "scene"
        )
        for key in data:
            if (needed := REFINEMENT_KEYS.get(key.lower(), 1)) > self._version:
                known.pop(key.lower(), None)
                self._set_aside(key, data[key], f'it needs "version": {needed}')
        if "region" in known:
            region, family = self._region(known), self._added_key(known, "family", read_family)
        elif "family" in known:
            family = with_all_copies(read_family(known["family"]))
            region = family.member(family.values)
        else:
            raise InputError('the key "region" is missing')
        if self._version > 1:
            # A typed family's member has the weights of its sides and rows, which stay.
            own_weights = region.refinement.weights.tiles
            region = reweighted(read_refinement(region.unrefined(), known), own_weights)
            family = family and family.refined_like(region)
        scene = Scene(
            region,
            style=self._style(expect(known.get("style", {}), dict, '"style"')),
            seed=check_seed(known["seed"]) if "seed" in known else None,
            method=self._method(known.get("method", "auto"), region),
            caption=expect(known.get("caption", ""), str, '"caption"'),
            tiling=self._tiling(region, known["tiling"]) if "tiling" in known else None,
            unknown=self._unknown,
        )
        if family is not None:
            scene = self._with_family(scene, family, known["family"])
        return replace(
            scene,
            labels=self._added_key(known, "labels", read_labels) or (),
            math=self._added_flag(known, "math"),
            replay=self._added_flag(known, "replay"),
            slide=self._added_key(known, "slide", read_slide) or Slide(),
        )

    def _method(self, value: Any, region: Region) -> str:
        method = self._choice(value, SAMPLING_METHODS, "method", "auto")
        self.has_old_shuffle = method == "shuffle" and self._version < 3
        return method_of_old_shuffle(region) if self.has_old_shuffle else method

    def _added_key(
        self, known: dict[str, Any], key: str, read: Callable[[Any], Value]
    ) -> Value | None:
        """What `read` makes of the key, or None if it is missing or has to be set aside."""
        try:
            return read(known[key]) if key in known else None
        except InputError as error:
            self._set_aside(key, known[key], str(error))
            return None

    def _added_flag(self, known: dict[str, Any], key: str) -> bool:
        return bool(self._added_key(known, key, lambda value: expect(value, bool, f'"{key}"')))

    def _set_aside(self, key: str, value: Any, reason: str, owner: str = "scene") -> None:
        self._unknown.setdefault(owner, {})[key] = kept(value)
        self._warn(f'the key "{key}" is kept, but has no effect: {reason}')

    def _with_family(self, scene: Scene, family: Family, data: Any) -> Scene:
        """The region is what is on show, even if a release without families has edited it."""
        member = scene.with_family(family)
        # A list of no cells does not say which empty shape it was.
        are_empty = not (member.region.shape.cell_count() or scene.region.shape.cell_count())
        if member.region == scene.region or are_empty:
            return member
        if member.region.shape == scene.region.shape and not member.no_member:
            self._warn("the defects differ from the family's, so the family has taken them over")
            return replace(member.with_region(scene.region), tiling=scene.tiling)
        self._set_aside(
            "family", data, 'its member is not the "region"; leave "region" out to use it'
        )
        return scene

    def _region(self, known: dict[str, Any]) -> Region:
        shape = self._shape(expect(known["region"], dict, '"region"'))
        if not shape.lattice.is_periodic:  # whose cells have names
            defects = (expect(known.get(key, []), list, f'"{key}"') for key in _DEFECT_KEYS)
            return Region.checked(shape, *defects)
        holes = integer_array(known.get("holes", []), (2,), '"holes"', A_CELL)
        fixed, barriers = (
            integer_array(known.get(key, []), (2, 2), f'"{key}"', _TILE)
            for key in ("fixed", "barriers")
        )
        # A stray is refused before millions of entries become Python objects.
        Region.checked(shape, *(_first_stray(shape, each) for each in (holes, fixed, barriers)))
        return Region.checked(shape, cell_list(holes), fixed.tolist(), barriers.tolist())

    def _shape(self, data: dict[str, Any]) -> Shape:
        given = next((value for key, value in data.items() if key.lower() == "kind"), None)
        kind = expect(given, str, 'the region\'s "kind"').lower()
        if kind not in _SHAPE_KEYS:
            raise InputError(f"unknown region kind {brief(given)}; use {', '.join(_SHAPE_KEYS)}")
        key = _SHAPE_KEYS[kind][0]
        fields = self._known(data, ("kind", *_SHAPE_KEYS[kind]), "region")
        if (value := fields.get(key)) is None:
            raise InputError(f'a region of kind "{kind}" needs "{key}"')
        if kind in MESH_KEYS:
            return read_mesh_shape(kind, fields)
        if kind in ROW_LATTICES:
            cells = integer_array(value, (2,), '"cells"', A_CELL)
            return shape_of(ROW_LATTICES[kind], Grid.of_cells(cells))
        for number in expect(value, list, f'"{key}"')[:7]:
            expect(number, int, f'each of "{key}"')
        if len(value) not in ((3, 6) if kind == "hexagon" else (2,)):
            amount = "three or six" if kind == "hexagon" else "two"
            raise InputError(f'"{key}" must have {amount} numbers, not {len(value)}')
        return Hexagon(tuple(value)) if kind == "hexagon" else Aztec(*value)

    def _choice(self, value: Any, choices: dict[str, str], noun: str, default: str) -> str:
        name: str = expect(value, str, f'"{noun}"').lower()
        if name in choices:
            return name
        self._warn(f"the {noun} {excerpt(value)} is not known, and is ignored")
        return default

    def _style(self, data: dict[str, Any]) -> Style:
        known = self._known(data, (*_STYLE_KEYS, *_ADDED_STYLE_KEYS), "style")
        style = Style()
        for key in sorted(known.keys() & _ADDED_STYLE_KEYS):
            try:
                style = style.changed(
                    **{key: expect(known[key], _ADDED_STYLE_KEYS[key], f'"{key}"')}
                )
            except InputError as error:
                self._set_aside(key, known[key], str(error), "style")
        views = expect(known.get("views", sorted(style.views)), list, '"views"')
        colours = expect(known.get("colours", list(style.colours)), list, '"colours"')
        if len(colours) != 4 or not all(
            re.fullmatch("#[0-9a-fA-F]{6}", brief(c).strip('"')) for c in colours
        ):
            raise InputError('"colours" must be four of the form "#rrggbb"')
        width = known.get("line_width", style.line_width)
        if type(width) not in (int, float) or not 0 <= width <= MAX_LINE_WIDTH:
            raise InputError(f'"line_width" must be a number from 0 to {MAX_LINE_WIDTH:g}')
        return replace(
            style,
            views=frozenset(self._choice(view, VIEWS, "view", "") for view in views) - {""},
            palette=self._choice(known.get("palette", "default"), PALETTES, "palette", "default"),
            colours=tuple(colour.lower() for colour in colours),
            four_colours=expect(known.get("four_colours", True), bool, '"four_colours"'),
            turned=expect(known.get("turned", False), bool, '"turned"'),
            line_width=float(width),
            heat=self._choice(known.get("heat", "auto"), PROBABILITY_MAPS, "heat", "auto"),
        )

    def _tiling(self, region: Region, data: Any) -> Tiling | None:
        """Someone who edits the holes by hand outdates the tiling; that costs only the tiling."""
        try:
            key = "rows" if region.lattice.has_rows else "tiles"
            known = self._known(
                expect(data, dict, '"tiling"'), (key, "seed", "method", "check"), "tiling"
            )
            listed = expect(known.get(key), list, f'"{key}"')
            if region.lattice.has_rows:
                tiles = Tiling(region, _partners(listed, region.shape.box)).pairs()
            else:
                tiles = tile_array(checked_tiles(region.shape, listed, "the tile"))
            seed = check_seed(known["seed"]) if "seed" in known else None
            if seed is not None and known.get("check", 0) != tiles_check(region):
                raise InputError("it was drawn for other fixed tiles or barriers, or other weights")
            is_sample = seed is not None and known.get("method") in list(SAMPLING_METHODS)
            method = known["method"] if is_sample else "given"
            return Tiling.checked(region, tiles, seed, method)
        except InputError as error:
            self._warn(f"the saved tiling does not fit the region, and is ignored: {error}")
            return None
