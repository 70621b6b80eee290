"""The formats that hold a tiling as numbers, and what each of them loses."""

from collections.abc import Callable, Iterator
from functools import partial

from tilingviz.files.numbers import array_text, heights_code, heights_csv, heights_npy
from tilingviz.files.obj import obj_text
from tilingviz.files.petrov import petrov_json
from tilingviz.model.progress import Report
from tilingviz.model.tilings.tiling import Tiling

TEXTS: dict[str, Callable[[Tiling], str]] = {
    "py": partial(array_text, for_mathematica=False),
    "wl": partial(array_text, for_mathematica=True),
    "csv": heights_csv,
    "npy": heights_code,
    "json": petrov_json,
    "obj": obj_text,
}


def tiling_bytes(tiling: Tiling, kind: str) -> bytes:
    return heights_npy(tiling) if kind == "npy" else TEXTS[kind](tiling).encode()


def losses(tiling: Tiling, kind: str) -> list[str]:
    region = tiling.region
    if kind in ("csv", "npy") and len(tiling.height_function().cut):
        return [
            "round an unbalanced hole the height is many-valued, so it jumps on a line to its right"
        ]
    lost = [
        *["fixed tiles"] * bool(region.fixed),
        *["barriers"] * bool(region.barriers),
        *region.refinement.kinds,
    ]
    return [f"that holds the tiling, but cannot hold {' or '.join(lost)}"] * bool(
        lost and kind in ("json", "py", "wl")
    )


def for_clipboard(tiling: Tiling, kind: str, report: Report) -> Iterator[tuple[str, list[str]]]:
    """A task for a compute process."""
    yield TEXTS[kind](tiling), losses(tiling, kind)
