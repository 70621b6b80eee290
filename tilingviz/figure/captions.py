"""Lines of text under a drawing."""

from dataclasses import replace

from tilingviz.document.scene import Scene
from tilingviz.figure.drawing import Drawing
from tilingviz.figure.letters import printable
from tilingviz.figure.mathematics import escaped
from tilingviz.figure.picture import CM_IN_TEN_POINTS
from tilingviz.figure.typesetting import paragraph


def captioned(
    drawing: Drawing,
    texts: list[str],
    colour: str,
    serif: bool = False,
    printed_cm: float | None = None,
) -> Drawing:
    """In a figure that is `printed_cm` wide, the text is of 10 points."""
    text, bounds = "\n".join(filter(None, texts)), drawing.bounds
    if not printable(text).strip():
        return drawing
    if printed_cm is None:  # a narrow figure is widened, to hold lines of 24 ems
        size = max(bounds.width / 32, bounds.height / 48)
        spare = max(24 * size - bounds.width, 0) / 2
        bounds = bounds._replace(left=bounds.left - spare, right=bounds.right + spare)
    else:
        size = min(bounds.width * CM_IN_TEN_POINTS / printed_cm, bounds.width / 10)
    box = bounds.grown(-0.015 * bounds.width)._replace(top=bounds.bottom - 0.4 * size)
    labels, height = paragraph(text, box, size, colour, serif, centred=True)
    bounds = bounds._replace(bottom=box.top - height - 0.3 * size)
    return replace(drawing, bounds=bounds, layers=[*drawing.layers, *labels])


def caption_of(scene: Scene) -> str:
    """The caption, in the form in which $…$ is mathematics."""
    return scene.caption if scene.math else escaped(scene.caption)
