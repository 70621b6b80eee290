"""Takes the screenshots in docs/images anew. It needs a screen, or Xvfb, of 1400 × 900 or more."""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from harness import pause, real_window, spin_until
from PIL import Image
from PySide6.QtCore import QPoint

import tilingviz as tv
from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import Style
from tilingviz.model.progress import silent
from tilingviz.output.options import ExportOptions
from tilingviz.output.writing import export

TESTS = Path(__file__).parents[1]
IMAGES = TESTS.parent / "docs" / "images"
VIEWS = ["tiles,outlines", "matching", "outlines,paths", "heights", "probabilities", "tiles,split"]


class Waiting:
    def waitUntil(self, condition, timeout):
        spin_until(condition)


def image_of(widget):
    pause(0.6)
    return Image.fromqpixmap(widget.grab()).convert("RGB")


def finished(user):
    user.settle()
    user.wait(lambda: not user.results.busy)
    return image_of(user.window)


def clicks(user):
    user.window.resize(1000, 560)
    user.open("hexagon:6")
    frames = [finished(user)]
    for key, place in [
        *(("H", cell) for cell in ((2, 4), (9, 8), (3, 8), (8, 2))),
        ("F", ((5, 4), (5, 5))),
    ]:
        user.key(key)
        user.hover(place)
        frames.append(finished(user))
        user.click(place)
        frames.append(finished(user))
    first, *rest = frames
    first.save(IMAGES / "clicks.gif", save_all=True, append_images=rest, duration=1100, loop=0)


def holes(user):
    user.window.resize(1200, 680)
    user.open("hexagon:9")
    user.key("H")
    user.click((4, 5))
    user.hover((11, 11))
    finished(user).save(IMAGES / "one-hole.png")
    user.click((11, 11))
    user.key("F")
    user.click(((9, 4), (9, 5)))
    user.key("H")
    user.hover(QPoint(5, 5))
    finished(user)
    user.click_row(user.window.region_panel.defects.list, 2)
    finished(user).save(IMAGES / "window.png")


def coupling(user):
    user.open("hexagon:24")
    user.show(user.window.tilings_panel)
    user.settle()
    user.key("W")
    user.wait(lambda: (frame := user.results.frame) and frame.start < -600 and frame.gap < 0.45)
    user.key("W")
    finished(user).save(IMAGES / "cftp.png")


def tutorial(user):
    window = user.window
    window.resize(1300, 760)
    user.show(window.region_panel)
    user.open("cored:6,6,6,3")
    finished(user).save(IMAGES / "tutorial-sliders.png")
    user.press(window.families.controls.table)
    user.choose(window.families.table.down.name, "m")
    user.wait(lambda: not window.families.table.is_busy)
    finished(user).save(IMAGES / "tutorial-table.png")
    user.press(window.families.controls.guess)
    user.wait(lambda: window.families.guess.formula)
    user.wait(lambda: not window.families.guess.page.runner.busy)
    finished(user).save(IMAGES / "tutorial-formula.png")


def views(folder):
    sheet = Image.new("RGB", (262 * len(VIEWS), 2 * 282), "white")
    for line, source in enumerate(("propp2:4", "propp10:3")):
        for place, names in enumerate(VIEWS):
            tv.export(tv.load(source), folder / "view.png", views=names.split(","), pixels=750)
            image = Image.open(folder / "view.png").convert("RGB")
            image.thumbnail((250, 270), Image.Resampling.LANCZOS)
            sheet.paste(image, (262 * place + 6, 282 * line + (282 - image.height) // 2))
    sheet.quantize().save(IMAGES / "views.png")


def fortress(folder):
    """One tiling twice: by the tiles' directions, and with just the square tiles dark."""
    colours = ("#f7e6b5", "#1d3f6e", "#f7e6b5", "#2f6ba3")
    plain, tiling = Style(frozenset({"tiles"})), tv.sample(tv.load("fortress:110"), 1)
    sheet = Image.new("RGB", (1600, 800), "white")
    two_tone = replace(plain, palette="custom", colours=colours, four_colours=False)
    for place, style in enumerate((plain, two_tone)):
        document = Document(Scene(tiling.region, style, tiling=tiling))
        export(document, folder / "large.png", ExportOptions(pixels=1600), silent)
        sheet.paste(Image.open(folder / "large.png").convert("RGB").reduce(2), (800 * place, 0))
    sheet.quantize(96, dither=Image.Dither.NONE).save(IMAGES / "fortress.png", optimize=True)


def main():
    sys.path.append(str(TESTS))
    from user import User

    with real_window("hexagon:6") as window, tempfile.TemporaryDirectory() as folder:
        views(Path(folder))
        tv.export(
            tv.family("cored:2").with_values({"a": 4, "b": 4}),
            IMAGES / "cored.png",
            preset="paper",
            pixels=420,
        )
        fortress(Path(folder))
        for take in (clicks, holes, coupling, tutorial):
            take(User(window, Waiting()))


if __name__ == "__main__":
    main()
