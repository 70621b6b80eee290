"""Whether a text is a graph, and its list of edges if it is no graph6."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from tilingviz.document.scene import Scene
from tilingviz.files.graph6 import graph6_readings, is_graph6
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.unwrapping import Typed
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.graphs.given_graphs import region_of_graph

# A file with one of these endings needs no comment to say that it is a graph.
GRAPH_ENDINGS = (".edges", ".edgelist", ".g6", ".s6")
EDGES_HEADING = "An edge a line"
ISOLATED = "isolated vertex, so there is no perfect matching:"

_LABEL = r"""(?: \( \ *+ -?\d{1,9} (?: \ *+ , \ *+ -?\d{1,9} )++ \ *+ \)   # as NetworkX has it
    | "[^"\n]*+" | '[^'\n]*+'
    | -? \w++ (?: [.']\w*+ )*+
)"""
_CELL = r"-?\d{1,9} (?: , -?\d{1,9} )++"  # 0,1 as in our own lists
_JOINT = r"(?: [ \t]*+ (?: <-> | -- | [,;–—] | -(?!\d) | (?<=\w)- ) [ \t]*+ | [ \t]++ )"
_WEIGHT = (
    r"(?: [ \t,;]++ (?: \{\} | \{ ['\"]weight['\"] : \ *+ ([\d./e+-]++) \} | ([\d./e+-]++) ) )?"
)
_LINES = [
    re.compile(rf"({_CELL}) [ \t]++ ({_CELL}) {_WEIGHT}", re.VERBOSE),
    re.compile(rf"({_LABEL}) {_JOINT} ({_LABEL}) {_WEIGHT} [,;]?", re.VERBOSE),
]
_ALONE = re.compile(rf"{_CELL} | {_LABEL}", re.VERBOSE)
_LITERAL = rf"(?![^\W\d]) {_LABEL}"  # a bare word there, such as null, is no label
_PAIR = rf"[\[({{] \s*+ ({_LITERAL}) \s*+ , \s*+ ({_LITERAL}) \s*+ [\])}}]"
_IN_BRACKETS = re.compile(_PAIR, re.VERBOSE)
_BRACKETED_LIST = re.compile(
    rf"\s*+ (?: [\[{{] \s*+ )? {_PAIR} (?: (?: \s* , | \ * \n ) \s*+ {_PAIR} )*+ [\s,\]}}]*+",
    re.VERBOSE,
)
# After two words, a brace is NetworkX's, and makes them an edge.
_TITLE = r"(?:edges|edge list|graph)[^\w\n{]*$"
_COLUMNS = r""""?source[^\w\n]+target(?:[^\w\n]+weight)?[^\w\n{]*$"""
_TITLE_IN_A_COMMENT = re.compile(rf"^ *[#%][#% ]*{_TITLE}", re.I | re.M)
_FIRST_HEADING = re.compile(rf"\A(\s*)(?:{_TITLE}|{_COLUMNS})", re.I | re.M)
_NAMED = re.compile(rf"^[#% ]*(?:{_TITLE}|{_COLUMNS})", re.I | re.M)
_BY_NETWORKX = re.compile(r"[^{}\n]{3,200} \{(?:'weight': [^{}\n]*)?\}\n")
_BY_MATHEMATICA = re.compile(r"\s*+(?:Graph\[)?\{[^{}()<]++<->[^{}()]*+\}\]?[;\s]*+")
_COMMENT = re.compile("[#%].*")
# In a label, it would start a comment or a heading.
_MISLEADING = re.compile(r"[#%]|^\W*(?:source|edge)\W*$", re.I)
_SIZED_VAX = re.compile(r"\s*+\d++ ++\d++\s++[XAV]++ *+(?:\n[XAV\s]*+)?")


_Edge = tuple[Hashable, Hashable]


class _Listing(NamedTuple):
    edges: list[_Edge]
    weights: list[str | None]
    isolated: list[Hashable]


def label_of(text: str) -> Hashable:
    """Whole numbers, and several with commas between them, are numbers. Anything else is text."""
    if re.fullmatch(r"\(? *-?[0-9]{1,18}( *, *-?[0-9]{1,18})* *\)?", text):
        first, *rest = map(int, text.strip("()").split(","))
        return (first, *rest) if rest else first
    return text[1:-1] if text[0] in "\"'" else text


def spelt(labels: list[Hashable]) -> list[str] | None:
    """As an edge list reads them back, if it can."""
    # Beside another kind of label, 0,1 would be taken for an edge.
    brackets = "{}" if all(isinstance(label, tuple) for label in labels) else "({})"

    def name_of(label: Hashable) -> str:
        if isinstance(label, tuple):
            return brackets.format(",".join(map(str, label)))
        return f'"{label}"' if isinstance(label, str) and not label.isidentifier() else str(label)

    def reads_back(name: str, label: Hashable) -> bool:
        is_safe = name.isprintable() and _ALONE.fullmatch(name) and not _MISLEADING.search(name)
        return bool(is_safe and label_of(name) == label)

    names = list(map(name_of, labels))
    return names if all(map(reads_back, names, labels)) else None


def _body(text: str) -> str:
    """Without comments, titles, or the heading of the columns. Lines keep their numbers."""
    body = _COMMENT.sub("", text)
    if not _TITLE_IN_A_COMMENT.search(text):  # otherwise those words are labels, further down
        body = re.sub(rf"^ *{_TITLE}", "", body, flags=re.I | re.M)
    return _FIRST_HEADING.sub(r"\1", body)


def _rows(body: str) -> list[tuple[int, str]]:
    """What should be an edge each, with the number of its line."""
    if _BY_MATHEMATICA.fullmatch(body):
        lines = enumerate(re.sub(r"(?:Graph\[)?\{|\}\]?", "", body).split("\n"), 1)
        return [(number, row) for number, line in lines for row in line.split(",")]
    return list(enumerate(body.split("\n"), 1))


def _edge_in(line: str) -> re.Match[str] | None:
    return _LINES[0].fullmatch(line) or _LINES[1].fullmatch(line)


def _listing(text: str, is_named: bool) -> _Listing | None:
    """None if it is no list of edges. One that says it is one has its first bad line named."""
    found = _Listing([], [], list(map(label_of, re.findall(f"^# {ISOLATED} (.+)$", text, re.M))))
    if _BRACKETED_LIST.fullmatch(body := _body(text)):
        pairs = [(label_of(a), label_of(b)) for a, b in _IN_BRACKETS.findall(body)]
        return _Listing(pairs, [None] * len(pairs), [])
    for number, row in _rows(body):
        line = row.strip().rstrip(",;")  # a spreadsheet writes its empty cells too
        if match := _edge_in(line):
            found.edges.append((label_of(match[1]), label_of(match[2])))
            found.weights.append(match[3] or match[4])
            if match[4] and not is_named:  # three columns are more often a table or a board
                return None
        elif is_named and _ALONE.fullmatch(line):
            found.isolated.append(label_of(line))
        elif line and is_named:
            raise InputError(f"line {number}, {excerpt(line)}, is not two labels and any weight")
        elif line:
            return None
    return found


def _fit_of(edges: list[_Edge]) -> Fit | None:
    """Of a list that does not say what it is. Its edges must meet, and it must be neither a board
    of two symbols nor a table of counts. Vertices that are numbered without a gap make it plain.
    """
    labels = {end for edge in edges for end in edge}
    numbers = [(a, b) for a, b in edges if isinstance(a, int) and isinstance(b, int)]
    has_heading = numbers and numbers == edges[1:] and not any(isinstance(x, int) for x in edges[0])
    if has_heading or not 3 <= len(labels) < 2 * len(edges):
        return None
    has_loops = any(first == second for first, second in edges)
    if len(numbers) == len(edges):
        firsts, seconds = zip(*numbers, strict=True)
        is_by_n = list(firsts) == sorted(set(firsts))
        if is_by_n and (has_loops or max(seconds) > firsts[-1] + 1):
            return None
        if len(edges) <= 3:  # so few pairs are more often cells
            return Fit.REMOTE
        is_gapless = any(labels == set(range(least, least + len(labels))) for least in (0, 1))
        may_be_a_plane_partition = all(first >= second for first, second in numbers)
        if is_gapless and not (has_loops or may_be_a_plane_partition):
            return Fit.PLAIN
    return Fit.REMOTE if has_loops else Fit.POSSIBLE


def _has_title(text: str) -> bool:
    return bool(_NAMED.search(f"{text[:1000]}\n{text[-100:]}"))


def _is_a_board(body: str) -> bool:
    """In the VAX format with its size, or rows of 0 and 1 that are not just one edge both ways."""
    if re.search(r"[^01,\s]|[01]{2}", body):
        return bool(_SIZED_VAX.fullmatch(body))
    rows = re.sub("[ \t,]", "", body).split()
    return len(rows) > 1 and sorted(rows) != ["01", "10"]


def is_named_a_graph(text: str) -> bool:
    """A board may have the title "graph" too, so there must be an edge, and no board."""
    if _BY_NETWORKX.match(text) or text.startswith((f"# {EDGES_HEADING}", ">>graph6", ">>sparse6")):
        return True
    first_line = text.lstrip().partition("\n")[0].rstrip()
    if len(first_line) > 8 and len(set(first_line)) > 2 and is_graph6(first_line):
        return True
    if "<->" in text[:1000] and _BY_MATHEMATICA.fullmatch(_body(text)):
        return True
    if not _has_title(text) or _is_a_board(body := _body(text)):
        return False
    lines = (line.strip() for line in body.split("\n", 100)[:100])
    return any(is_graph6(line) or _edge_in(line) or _IN_BRACKETS.search(line) for line in lines)


def _edges_in(text: str) -> tuple[_Listing, Fit] | None:
    is_named = is_named_a_graph(text)
    found = _listing(text, is_named)
    fit = found and (Fit.NAMED if is_named else _fit_of(found.edges))
    return (found, fit) if found and fit else None


def refuse_bad_edge(text: str) -> None:
    """For a text that no reader takes: if it calls itself a graph, name the line at fault."""
    if _has_title(text):
        _listing(text, is_named=True)


def _each_once(edges: list[_Edge], weights: list[str | None]) -> dict[_Edge, str]:
    """A list may give each edge in both directions."""
    found: dict[_Edge, str] = {}
    for (first, second), weight in zip(edges, weights, strict=True):
        edge = (second, first) if (second, first) in found else (first, second)
        if first != second and found.setdefault(edge, weight or "1") != (weight or "1"):
            raise InputError(
                f"the edge between {excerpt(first)} and {excerpt(second)} has two weights"
            )
    return found


def _edge_readings(text: str) -> list[Reading]:
    if (found := _edges_in(text)) is None:
        return []
    (edges, weights, isolated), fit = found
    region, notes = region_of_graph(edges, isolated), []
    if any(weights):
        region = region.with_weights(tiles=_each_once(edges, weights))
        notes.append("a number after an edge was read as its weight")
    if any(first == second for first, second in edges):
        notes.append("loops were left out, as no matching uses one")
    if edges[:1] == [(len({end for edge in edges[1:] for end in edge}), len(edges) - 1)]:
        notes.append("the first line was read as an edge; delete it if it gives the graph's size")
    if heading := _FIRST_HEADING.match(_COMMENT.sub("", text)):
        words = re.findall(r"\w+", heading[0])
        if any(end in words for edge in edges for end in edge):
            notes.append(f"the first line, '{' '.join(words)}', was read as a heading")
    if fit < Fit.NAMED:
        notes.append("read as the edges of a graph")
    return [Reading("the edges of a graph", Scene(region), fit, tuple(notes), keyword="edges")]


def graph_readings(typed: Typed) -> list[Reading]:
    if typed.cell is not None:
        return []
    lines = [line.strip() for line in _NAMED.sub("", typed.text).strip().split("\n")]
    if all(map(is_graph6, lines)):
        return graph6_readings(lines, is_named_a_graph(typed.text))
    return _edge_readings(typed.text)


def may_be_a_graph(text: str) -> bool:
    """Whether reading it may have to find a drawing, which can take seconds."""
    if re.search(r'"kind"\s*:\s*"graph"', text, re.I):
        return True  # even with positions, as edges may cross there
    return bool(is_named_a_graph(text) or is_graph6(text.strip()) or _edges_in(text))
