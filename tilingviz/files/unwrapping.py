"""Takes off what people put round a board or a list: fences, titles, brackets and quotes."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tilingviz.files.pictures import lines_of
from tilingviz.files.strangers import refusal
from tilingviz.model.errors import InputError

_FENCED = re.compile(r"^[ \t]*(```|~~~)[^\n]*\n(.*?)(?:^[ \t]*\1|\Z)", re.MULTILINE | re.DOTALL)
_INNERMOST = re.compile(r"\[([^][{}]*+)\]|\{([^][{}]*+)\}")
_TUPLE = re.compile(r"\(([\d\s]*+,[\d\s,]*+)\)")
_QUOTED = re.compile("\"([^\"\n]*+)\"|'([^'\n]*+)'|[“‘]([^”’\n]*+)[”’]")
COMMENT_MARK = "(?:#|%|//)"
_COMMENT = re.compile(
    r"""(?: \# (?! N/A | [A-Z/0]++ [!?] )       # not a spreadsheet's #N/A or #DIV/0!
          | (?<!\d) (?: % | // )                # not 50%, nor Julia's 3//4
        ) [^\n]*+
      | \(\* (?: [^*] | \* (?!\)) (?<!\(\*) )*+ \*\)    # (* with no other one opened inside *)
      | /\*  (?: [^*] | \* (?!/)  (?<!/\*)  )*+ \*/     # /* likewise */
    """,
    re.VERBOSE,
)


def unfenced(text: str) -> str:
    """What is inside the first Markdown fence, if there is one."""
    found = _FENCED.search(text) if "```" in text or "~~~" in text else None
    return found[2] if found else text


def without_comments(text: str) -> str:
    """Removes the comments of Python, TeX, C and Mathematica. The lines keep their numbers."""
    return _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)


def without_prompts(text: str) -> str:
    """Removes the prompts of IPython and Mathematica, whose numbers would pass for lists."""
    if "In" not in text and "Out" not in text:
        return text
    text = re.sub(r"(?s)^\s*In ?\[\d+\].*?(?=Out ?\[\d+\])", "", text)
    return re.sub(r"\b(?:In|Out) ?\[\d+\]\s*:?=?", "", text)


def check_brackets_match(text: str) -> None:
    if sum(map(text.count, "[{")) != sum(map(text.count, "]}")):
        raise InputError("its brackets do not match, so the list may be cut short")


class Rows(NamedTuple):
    """`depth` is 0 for plain lines, 1 for one list, and 2 for a list of lists or of strings."""

    lines: list[str]
    depth: int


@dataclass(frozen=True)
class Typed:
    """A text in the forms that its readers share, and the user's choice of a board's `cell`."""

    text: str
    cell: str | None

    @cached_property
    def lines(self) -> list[str]:
        return lines_of(self.text)

    @cached_property
    def unprompted(self) -> str:
        return without_prompts(self.text)

    @cached_property
    def rows(self) -> Rows:
        is_same = self.unprompted == self.text
        return _rows_of(self.unprompted, self.lines if is_same else lines_of(self.unprompted))


def _rows_of(text: str, lines: list[str]) -> Rows:
    """The rows, wherever brackets or quotes mark them. Words outside those are left out."""
    if not any(mark in text for mark in "[{(\"'”’"):  # seen at once, even in a huge board
        return Rows(lines, 0)
    is_nested = re.search(r"[\[{(]\s*[\[{]|\(\s*\(", text) is not None
    lists = _innermost_lists(text, is_nested)
    strings = []
    if lists or re.search("[\"'”’][ ,;+\\\\)]*$", text.rstrip()):
        strings = ["".join(parts) for parts in _QUOTED.findall("\n".join(lists) or text)]
    if any(len(string) > 1 for string in strings):  # each string is a row
        return Rows([string.removesuffix("\\n") for string in strings], 2)
    depth = 0
    if lists:
        if len(lists) == 1 and not is_nested and _is_matlab_matrix(lists[0]):
            lists = re.split(r"\s*[;\n]\s*", lists[0].strip())
        lines = [" ".join(row.split()) for row in lists]
        depth = 2 if is_nested or len(lists) > 1 else 1
    if strings:  # each string is a cell
        lines = [_QUOTED.sub(lambda found: "".join(found.groups("")), line) for line in lines]
    return Rows(lines, depth)


def _innermost_lists(text: str, is_nested: bool) -> list[str]:
    """Their contents. Round brackets count only round numbers, in a text with no others."""
    has_brackets = re.search(r"[\[{]", text) and re.search(r"[]}]", text)
    if has_brackets:
        lists = [square or curly for square, curly in _INNERMOST.findall(text)]
    else:
        lists = _TUPLE.findall(text)
    # A lone pair of brackets in a title does not make a list of what follows it.
    if len(lists) == 1 and not is_nested and _is_followed_by_rows(text):
        return []
    if lists and has_brackets:
        _check_is_whole(text)
    return lists


def _is_matlab_matrix(content: str) -> bool:
    """Whether semicolons, or the ends of lines with no comma, divide one list into rows."""
    if not re.search(r"\S[ ,]+\S+\s*[;\n]\s*\S+[ ,]+\S", content):
        return False
    return ";" in content or not re.search(r",\s*\n", content)


def _check_is_whole(text: str) -> None:
    """Refuses a list of which only a part would be read."""
    check_brackets_match(text)
    if re.search(r"\d\.?,? \.\.\.,? +\d|[]}],?\s+\.\.\.,?\s+[\[{]", text):
        raise InputError("entries are left out of it as '...'; numpy.savetxt writes them all")
    if re.search(r"(?:[\[{]\s*+){3}", text):
        raise refusal("a list of matrices, which is one level too deep for a board")


def _is_followed_by_rows(text: str) -> bool:
    """Whether two lines or more that are no comments stand below the last bracket."""
    _, *below = text[max(map(text.rfind, "]})")) :].split("\n")
    rows = [line for line in below if line.strip() and not line.lstrip().startswith(("# ", "(*"))]
    return len(rows) > 1
