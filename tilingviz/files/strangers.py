"""What to tell someone whose file is nothing that can be opened."""

import re

from tilingviz.model.errors import InputError

WHAT_OPENS = (
    "tilingviz opens its own .tiling documents, boards typed with two symbols such as # and ., a "
    "list of row lengths, a plane partition, the files and links of Petrov's simulators, and "
    "pictures made of the letters X, A and V (the VAX format)"
)
_BY_FIRST_BYTES = {
    (b"\x89PNG", b"GIF8", b"\xff\xd8\xff"): "an image",
    (b"%PDF",): "a PDF",
    (b"PK\x03\x04",): "a spreadsheet or an archive (a sheet can be saved as CSV)",
    (b"\x93NUMPY",): "a binary NumPy array (numpy.savetxt writes one as text)",
}
_BY_TEXT = {
    r"\s*<(\?xml|svg|!doctype|html)": "an SVG drawing or a web page",
    r"(?s).*\\(begin|documentclass|draw)\b": "LaTeX",
    r"\s*https?://\S+\s*$": "a web address (nothing is fetched)",
    r"\s*\"?[a-z_][\w ]*\"?([,;\t] *\"?[a-z_][\w ]*\"?)+\n.*\d": "a table with column headings",
    r"[\s/\\_|+\-─│┌┐└┘├┤┬┴┼]+$": "a line drawing of tiles",
    r"(?:[][{}()\s,;.\d-]|#.*+|\*[^*]*+\*)++$": (
        "numbers that are neither a board of 0 and 1 nor fall along rows and columns"
    ),
    r"\s*[\[{]": "JSON of some other program",
    r"(?s).*[a-z]{3,} [a-z]": "ordinary text",
}


def refusal(looks: str) -> InputError:
    return InputError(f"this looks like {looks}. {WHAT_OPENS}")


def refuse_known_binary(data: bytes) -> None:
    for starts, looks in _BY_FIRST_BYTES.items():
        if data.startswith(starts):
            raise refusal(looks)


def looks_of(text: str) -> str | None:
    start = text[:2000]
    return next((looks for p, looks in _BY_TEXT.items() if re.match(p, start, re.IGNORECASE)), None)
