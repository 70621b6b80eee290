"""What to tell someone whose file is nothing that can be opened."""

import re

from tilingviz.model.errors import InputError

WHAT_OPENS = (
    "tilingviz opens its own .tiling documents, boards typed with two symbols such as # and ., a "
    "list of cells or of row lengths, a plane partition, the JSON and the links of Petrov's "
    "simulators, pictures made of the letters X, A and V (the VAX format), and a planar graph as a "
    "list of edges or in graph6"
)
WHERE_COUNTS_GO = "Counts go to 'tilingviz guess', or to Guess from numbers in the Family menu"
_BY_FIRST_BYTES = {
    (b"\x89PNG", b"GIF8", b"\xff\xd8\xff"): "an image",
    (b"%PDF",): "a PDF",
    (b"PK\x03\x04",): "a spreadsheet or an archive (a sheet can be saved as CSV)",
    (b"\x93NUMPY",): "a binary NumPy array (numpy.savetxt writes one as text)",
}
_PAIR = r"""(?:
    [\[{]? \( \d++ , [ ]* \d++ \) ,?            # (1, 2), perhaps the first in a list
  | \d++ [ \t,;]++ \d++ [ ]* $                  # 1 2 alone on a line
  | -?\d++ , -?\d++ [ ] -?\d++ , -?\d++ $       # 0,1 1,1 as in our own list of edges
)"""
_TWO_SIDES = re.compile(r"\s*(\d{1,9}) *[ \t,;x×] *(\d{1,9})\s*", re.IGNORECASE)
# The headings of the tables of tiles and of triangles, without their blanks and quotes.
_PETROV_HEADINGS = re.compile(r"x,y,w(idth)?,h(eight)?\b|x1,y1,x2,y2\b|n,j,t(ype)?\b")
# Each pattern is matched at the start of the text, in either case. The first that fits is taken.
_BY_TEXT = {
    r"(?s)\s*<(.*<)?(graphml|gexf)": "a graph in XML (NetworkX can write it as a list of edges)",
    r"\s*<(\?xml|svg|!doctype|html)": "an SVG drawing or a web page",
    r"(?s).*\\(begin|documentclass|draw)\b": "LaTeX",
    r"\s*https?://\S+\s*$": "a web address (nothing is fetched)",
    r"""(?x)
        \s* "? [a-z_][\w ]* "?                  # a name, perhaps in quotes
        ( [,;\t] [ ]* "? [a-z_][\w ]* "? )+     # more names, each after a separator
        \n .* \d                                # a digit on the next line
    """: "a table with column headings",
    rf"""(?mx)
        (?: \s* \# .*+ )*+                      # any comments
        (?: \s*+ {_PAIR} ){{2}}                 # two pairs
    """: "pairs that are neither neighbouring cells nor edges that meet, as a table of counts is",
    r"(?:\s*+[a-z]\w*+[ \t,]++\w++[ \t,]++[\d./]++(?:\n|$)){2}": (
        "edges with weights, which need the comment '# edges' above them"
    ),
    r"[\s/\\_|+\-─│┌┐└┘├┤┬┴┼]+$": "a line drawing of tiles",
    r"""(?x)
        (?: [][{}()\s,;.\d-]                    # nothing but numbers, brackets and separators,
          | \# .*+                              # comments of Python,
          | \* [^*]*+ \*                        # and the insides of Mathematica's (* comments *)
        )++ $
    """: "numbers that are neither a board of 0 and 1 nor fall along rows and columns",
    r"\s*[\[{]": "JSON of some other program",
    r"(?s).*[a-z]{3,} [a-z]": "ordinary text",  # a word, and the start of another
}


def refusal(looks: str) -> InputError:
    return InputError(f"this looks like {looks}. {WHAT_OPENS}")


def refuse_known_binary(data: bytes) -> None:
    for starts, looks in _BY_FIRST_BYTES.items():
        if data.startswith(starts):
            raise refusal(looks)


def refuse_known_table(text: str) -> None:
    """Its small numbers could pass for a board's symbols, or for slips in one."""
    heading = re.sub(r'[ "]', "", text[:200].lstrip().partition("\n")[0]).lower()
    if _PETROV_HEADINGS.match(re.sub("[;\t]", ",", heading)):
        raise InputError(
            "this looks like a CSV of tiles or triangles, as Petrov's simulators export. That "
            "table is not read: export the shape as JSON there, or copy its share link"
        )


def rectangle_advice(width: int, height: int) -> str:
    return f"for a rectangle with these sides, open rectangle:{width},{height}"


def refusal_of_text(text: str) -> InputError:
    """The error for a text that no reader can take."""
    start = text[:2000]
    if sides := _TWO_SIDES.fullmatch(start):
        return InputError(
            f"two numbers are no region; {rectangle_advice(*map(int, sides.groups()))}"
        )
    looks = (looks for pattern, looks in _BY_TEXT.items() if re.match(pattern, start, re.I))
    return refusal(next(looks, "a picture with more than two symbols"))
