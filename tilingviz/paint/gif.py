"""Drawings as the frames of an animated GIF."""

import io
import math
from collections.abc import Iterable

from PIL import Image

from tilingviz.figure.drawing import Drawing
from tilingviz.model.errors import InputError
from tilingviz.model.progress import Report, renamed
from tilingviz.paint.raster import render

_MOST_PIXELS = 1_000_000_000


def gif_bytes(frames: Iterable[tuple[Drawing, int]], width: int, report: Report) -> bytes:
    """Each frame comes with the milliseconds that it stays. The last one gives the metadata."""
    images: list[Image.Image] = []
    durations, comment = [], ""
    for drawing, milliseconds in frames:
        painted = render(drawing, width, renamed(report, f"Frame {len(images) + 1}"))
        size = painted.width(), painted.height()
        if (len(images) + 1) * math.prod(size) > _MOST_PIXELS:
            raise InputError(
                "the animation is over the limit of 1000 million pixels; make it smaller"
            )
        image = Image.frombytes("RGB", size, bytes(painted.constBits()), "raw", "BGRX")
        images.append(image.quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE))
        durations.append(milliseconds)
        comment = drawing.metadata_line
    encoded = io.BytesIO()
    images[0].save(
        encoded,
        "GIF",
        save_all=True,
        append_images=images[1:],
        duration=durations,
        loop=0,
        comment=comment,
    )
    return encoded.getvalue()
