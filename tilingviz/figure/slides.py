"""A scene as a slide. The lecture on screen and its PDF share this layout."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tilingviz.arithmetic.notation import with_subscripts
from tilingviz.counting.result import Step
from tilingviz.document.scene import Scene
from tilingviz.document.style import Style
from tilingviz.figure.compose import draw
from tilingviz.figure.drawing import Bounds, Drawing, Label, Layer, moved_layers
from tilingviz.figure.mathematics import escaped, pieces
from tilingviz.figure.palette import mix, palette_of
from tilingviz.figure.picture import Picture
from tilingviz.figure.typesetting import paragraph

ASPECTS = {"16:9": 16 / 9, "4:3": 4 / 3}
# A slide is this many units high, whatever its width.
HEIGHT = 100
_MARGIN, _TITLE_SIZE, _BODY_SIZE, _COUNT_SIZE, _LEAST_SIZE = 4.5, 5.4, 3.9, 6.2, 1.2
COUNT_TOP = _MARGIN + 17
_ACCENT = "#2f6ba3"


@dataclass(frozen=True)
class SlideWords:
    """In each, $…$ is mathematics. `extra` is the factors, a step or a formula."""

    title: str = ""
    body: str = ""
    extra: str = ""
    count: str = ""
    detail: str = ""
    place: str = ""


def title_of(scene: Scene) -> str:
    return scene.slide.title if scene.math else escaped(scene.slide.title)


def step_text(steps: Sequence[Step], number: int) -> str:
    step = steps[min(number, len(steps)) - 1]
    return escaped(step.text) + "".join(f"$${formula}$$" for formula in step.formulas)


def _with_names_set(text: str) -> str:
    """The program's own words, with a parameter a_1 written as the figure and the formula do."""
    return "".join(
        escaped(with_subscripts(piece.text)) if piece.kind == "text" else piece.source()
        for piece in pieces(text)
    )


def figure_box(aspect: float, has_title: bool) -> Bounds:
    top = HEIGHT - _MARGIN - (11 if has_title else 0)
    share = 0.52 if aspect > 1.5 else 0.48
    return Bounds(_MARGIN / 2, _MARGIN, share * aspect * HEIGHT, top)


def word_layers(words: SlideWords, aspect: float, dark: bool) -> list[Layer]:
    palette, right = palette_of(Style(), dark), aspect * HEIGHT - _MARGIN
    quiet = mix(palette.ink, palette.paper, 0.35)
    accent = mix(_ACCENT, palette.ink, 0.5) if dark else _ACCENT
    figure = figure_box(aspect, bool(words.title))
    title_box = Bounds(_MARGIN, figure.top + 3, right, HEIGHT - _MARGIN + 1)
    # The count keeps its place from slide to slide, under the words.
    column = Bounds(figure.right + _MARGIN, COUNT_TOP + 1, right, figure.top)
    count_box = column._replace(top=COUNT_TOP, bottom=_MARGIN + 8)
    detail_box = column._replace(top=_MARGIN + 8.5, bottom=_MARGIN - 0.5)
    extra, detail = _with_names_set(words.extra), _with_names_set(words.detail)
    texts = [(words.body, _BODY_SIZE, palette.ink), (extra, 0.9 * _BODY_SIZE, palette.ink)]
    layers: list[Layer] = [
        *_fitted([(words.title, _TITLE_SIZE, accent)], title_box),
        *_fitted([(words.count.replace(" ", "\xa0"), _COUNT_SIZE, accent)], count_box),
        *_fitted([(detail, 2.9, quiet)], detail_box),
        *_fitted(texts, column),
    ]
    if words.place:
        layers.append(Label(words.place, right - 2, 2.4, 2, quiet))
    return layers


def _fitted(texts: Sequence[tuple[str, float, str]], box: Bounds) -> list[Label]:
    """Paragraphs, each with its size and colour, made smaller together until they fit."""
    scale = 1.0
    while True:
        labels, top = [], box.top
        for text, size, colour in (entry for entry in texts if entry[0]):
            lines, height = paragraph(text, box._replace(top=top), scale * size, colour)
            labels += lines
            top -= height + 0.7 * scale * size
        first_size = scale * texts[0][1]
        if top + first_size >= box.bottom or first_size < _LEAST_SIZE:
            return labels
        scale *= 0.94


def slide(picture: Picture, words: SlideWords, aspect: float) -> Drawing:
    box, drawing = figure_box(aspect, bool(words.title)), draw(picture)
    scale = min(box.width / drawing.bounds.width, box.height / drawing.bounds.height)
    layers = moved_layers(drawing.layers, box.centre() - scale * drawing.bounds.centre(), scale)
    page = Bounds(0, 0, aspect * HEIGHT, HEIGHT)
    return replace(
        drawing, bounds=page, layers=[*layers, *word_layers(words, aspect, picture.dark)]
    )
