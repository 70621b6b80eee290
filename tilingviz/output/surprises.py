"""Warnings for a figure that was written, but not quite as its options suggest."""

from tilingviz.document.scene import Document
from tilingviz.document.style import probability_maps_on
from tilingviz.figure.letters import printable
from tilingviz.figure.mathematics import problems
from tilingviz.figure.omissions import omissions
from tilingviz.model.geometry.row_lattice import why_not_rows
from tilingviz.output.options import ExportOptions


def surprises(document: Document, kind: str, options: ExportOptions) -> list[str]:
    """`kind` is the file's ending."""
    scene, found = document.scene, []
    scenes = document.scenes if options.scenes else [scene]
    for each in scenes:
        tiles, lattice = each.style.heat, each.region.lattice
        if "probabilities" in each.style.views and tiles not in probability_maps_on(lattice):
            found.append(
                f"no {lattice.tile_name} is '{tiles}', so the view of probabilities shows all tiles"
            )
        words = [each.slide.title, each.caption] if options.scenes else [each.caption]
        texts = [*(words if each.math else ()), *(label.text or "" for label in each.labels)]
        found += [problem for text in texts for problem in problems(text)]
        found += omissions(each)
    if kind == "gif" and options.transparent:
        found.append("a GIF is never transparent")
    if kind == "gif" and options.animation == "cftp":
        method = scene.tiling.method if scene.tiling else scene.method
        if reason := why_not_rows(scene.region.lattice, "CFTP"):
            found.append(f"{reason}, so the animation shows samples")
        elif method in ("shuffle", "given"):  # a given tiling was read from a file
            found.append("the tiling does not come from CFTP, so the animation ends on another")
    if kind in ("png", "pdf", "gif") and options.caption:
        from tilingviz.paint.raster import missing_letters

        captions = [each.caption for each in scenes]
        if missing := missing_letters(printable("".join(captions))):
            found.append(f"no installed font has {missing[:10]!r}; SVG keeps such letters as text")
    return found
