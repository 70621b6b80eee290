"""The command line's grammar."""

import argparse
import re
from typing import Any, NoReturn

from tilingviz import __version__
from tilingviz.cli.commands import COMMANDS
from tilingviz.counting.result import METHODS
from tilingviz.document.style import HOLE_STYLES, PALETTES, PRESETS, PROBABILITY_MAPS, VIEWS
from tilingviz.figure.slides import ASPECTS
from tilingviz.files import atlas
from tilingviz.model.errors import InputError
from tilingviz.model.seeds import SAMPLING_METHODS
from tilingviz.output.formats import ENDINGS
from tilingviz.output.options import ANIMATIONS

_SOURCE = "a file, - for standard input, or a name such as hexagon:3,4,3, aztec:5 or propp2:4"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -3..3 is no option

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300]}\nsee '{self.prog} --help'")


def _positive(text: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) < 1:
        raise argparse.ArgumentTypeError("must be a whole number, 1 or more")
    return int(text)


def _ranges(text: str) -> list[range]:
    ranges = []
    for part in text.split(","):
        found = re.fullmatch(r"(-?[0-9]{1,9})(?:\.\.(-?[0-9]{1,9}))?", part)
        if not found or int(found[1]) > int(found[2] or found[1]):
            raise argparse.ArgumentTypeError("must be a rising range such as 1..8")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return ranges


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _character(text: str) -> str:
    text = text.replace("\ufe0f", "")  # the variation selector that follows an emoji
    if len(text) != 1:
        raise argparse.ArgumentTypeError("must be one character")
    return text


def _height(text: str) -> tuple[tuple[int, int], int]:
    found = re.fullmatch("(-?[0-9]{1,10}),(-?[0-9]{1,10}):([0-9]{1,9})", text.replace(" ", ""))
    if not found:
        raise argparse.ArgumentTypeError("must be a cell and a level from 0 up, such as 1,2:1")
    return (int(found[1]), int(found[2])), int(found[3])


def parse(arguments: list[str]) -> argparse.Namespace:
    if arguments and arguments[0] in COMMANDS:
        name, *arguments = arguments
        parser = _Parser(prog=f"tilingviz {name}", description=COMMANDS[name].capitalize() + ".")
        _add_options(name, parser)
    else:
        name, parser = "window", _window_parser()
        if len(arguments) > 1 and not any(word.startswith("-") for word in arguments[:2]):
            parser.error(f"unknown command {arguments[0]!r}; there are {', '.join(COMMANDS)}")
    parser.set_defaults(command=name)
    _add_source_options(parser)
    return parser.parse_args(arguments)


def _window_parser() -> _Parser:
    listing = "\n".join(f"  {name:15}{text}" for name, text in COMMANDS.items())
    parser = _Parser(
        prog="tilingviz",
        usage="tilingviz [SOURCE] | tilingviz COMMAND ...",
        description="Draw, count and sample tilings. With no command, opens the window.",
        epilog=f"commands, each with its own --help:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("source", metavar="SOURCE", nargs="?", help=_SOURCE)
    parser.add_argument("--version", action="version", version=f"tilingviz {__version__}")
    return parser


def _add_source_options(parser: argparse.ArgumentParser) -> None:
    """The options that change what SOURCE means, which every command has."""
    add = parser.add_argument
    add("--cell", type=_character, metavar="C", help="the symbol that is a cell on a typed board")
    add("--set", action="append", metavar="a=5,m=3", help="that member of the family")
    add(
        "--symmetry",
        action="extend",
        type=_names,
        metavar="S,S",
        help="only the tilings with these, such as mirror-0,third-turn or TSSCPP",
    )
    add("--q", metavar="9/10", help="weigh each tiling by q to its volume")
    add("--height", type=_height, metavar="X,Y:L", help="hold the hole at a cell at a level")
    add(
        "--up-to",
        type=str.lower,
        choices=["all", "turns", "none"],
        help="tilings that a symmetry of the region carries to each other count once",
    )


def _add_options(command: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if command in ("table", "guess"):
        names = ", ".join(atlas.names())
        add("source", metavar="SOURCE", help=f"a file, a name, or one of {names}")
        add("--vary", type=_names, metavar="m", help="the parameters that run, such as m or a,m")
        add(
            "--over",
            metavar="OTHER",
            help="the ratio to another family; or 'plain' for that to the count without defects, "
            "or 'all' for that to the count without a symmetry, weights or a height",
        )
    if command == "table":
        add("ranges", metavar="RANGE", type=_ranges, help="such as 1..8, or 1..4,0..3 for two")
        add("--format", choices=["b-file", "list", "csv", "latex"], default="b-file")
        return
    if command == "guess":
        add("more", metavar="NUMBER", nargs="*", help="SOURCE may be numbers, or a file of them")
        add("--numbers", action="store_true", help="read a file as numbers, even if it is a region")
        add("--from", dest="start", type=int, metavar="N", help="the n of the first number (1)")
        add("--by", metavar="WHAT", help="a formula in q, by volume, vertical or height:X,Y")
        add("--effort", type=_positive, default=1, metavar="K", help="K times as many members")
        add("--json", action="store_true", help="with the formula as LaTeX and as code")
        return
    add("source", metavar="SOURCE", help=_SOURCE)
    if command == "count":
        add("--method", choices=METHODS, default="auto")
        add("--by", metavar="WHAT", help="count by volume, vertical or height:X,Y")
        add("--json", action="store_true", help="add the method and the factors")
        add("--factor-seconds", type=float, default=2.0, metavar="S", help="time for factoring")
    if command in ("sample", "export"):
        add("--seed", type=int, metavar="S")
        add(
            "--method",
            choices=list(SAMPLING_METHODS),
            help="shuffle is the quickest for a pattern of weights",
        )
    if command == "sample":
        add("--samples", type=_positive, default=1, metavar="N", help="of consecutive seeds")
    if command == "export":
        endings = ", ".join(ENDINGS)
        add("-o", "--output", required=True, metavar="OUT", help=f"ending in {endings}")
        add("--preset", choices=list(PRESETS), help="a style; the other options override it")
        add("--holes", choices=list(HOLE_STYLES))
        add("--tilt", metavar="A,B", help="degrees across and upward, to see the surface")
        add("--math", action="store_true", help="$...$ in the caption is mathematics")
        add("--all-tilings", action="store_true", help="every tiling, on one sheet")
        add("--aspect", choices=list(ASPECTS), default="16:9", help="of the slides of --scenes")
        add("--views", metavar="V,V", help=f"any of {', '.join(VIEWS)}")
        add("--palette", choices=list(PALETTES))
        add("--heat", choices=list(PROBABILITY_MAPS), help="what the probabilities view shows")
        add("--turned", action=argparse.BooleanOptionalAction, help="by 90°, or 45° for squares")
        add("--line-width", type=float, metavar="W", help="relative to the usual 1")
        add("--caption", metavar="TEXT")
        add("--count", action="store_true", help="print the count under the figure")
        add("--pixels", type=int, metavar="N", help="width of a PNG (1600) or GIF (640)")
        add("--cm", type=float, default=12.0, help="width of an SVG, PDF or TikZ figure (12)")
        add("--transparent", action="store_true")
        add("--dark", action="store_true")
        add("--standalone", action="store_true", help="TikZ as a whole LaTeX file")
        add("--animation", choices=list(ANIMATIONS), default="cftp", help="what a GIF shows")
        add("--frames", type=_positive, metavar="N", help="of a GIF; for cftp, of each run (12)")
        add("--scenes", action="store_true", help="all the document's scenes, as one PDF")
        add("--sized-vax", action="store_true", help="the VAX dialect with a 'rows columns' line")
