"""What a scene shows as a slide, besides its picture, its caption and its count."""

from dataclasses import dataclass

SLIDE_EXTRAS = {
    "none": "Nothing more",
    "factors": "The factorisation",
    "step": "A step of the method",
    "formula": "The guessed formula",
}


@dataclass(frozen=True)
class Slide:
    """`step` counts from 1, and matters only if that is the `extra`."""

    title: str = ""
    extra: str = "none"
    step: int = 1
