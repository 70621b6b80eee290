"""Graphs as text: a list of edges, or one line of graph6 or sparse6 (McKay)."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from tilingviz.document.scene import Scene
from tilingviz.files.opened import Fit, Reading
from tilingviz.files.unwrapping import Typed
from tilingviz.model.errors import InputError, excerpt
from tilingviz.model.geometry.mesh import check_cell_count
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
_NAMED = re.compile(
    r"^[#% ]*(?:edges|edge list|graph|source\W+target(?:\W+weight)?)\W*$",
    re.I | re.M,
)
_BY_NETWORKX = re.compile(r"[^{}\n]{3,200} \{(?:'weight': [^{}\n]*)?\}\n")
_BY_MATHEMATICA = re.compile(r"\s*+(?:Graph\[)?\{([^{}()]*+)\}\]?\s*+")
_COMMENT = re.compile("[#%].*")
# Of 0 and 1 in several rows, or in the VAX format with its size.
_BOARD = re.compile(r"\s*+(?:[01][ ,]*+){2,}+\n\s*+[01][01,\s]*+|\s*+\d++ ++\d++\s++[XAV][XAV\s]*+")
_GRAPH6 = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]++)")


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
    found = []
    for label in labels:
        plain = brackets.format(",".join(map(str, label))) if isinstance(label, tuple) else label
        fitting = (text for text in (str(plain), f'"{plain}"') if _ALONE.fullmatch(text))
        name = next((text for text in fitting if label_of(text) == label), "")
        if not name or _COMMENT.search(name):
            return None
        found.append(name)
    return found


def _body(text: str) -> str:
    """Without comments or a heading. Mathematica's {1 <-> 2, 2 <-> 3} gets a line for each edge."""
    body = _COMMENT.sub("", text)
    first, _, rest = body.lstrip().partition("\n")
    if _NAMED.fullmatch(first) and not text.startswith(f"# {EDGES_HEADING}"):
        words = "|".join(re.findall(r"\w+", first))
        if not re.search(rf"\b(?:{words})\b", rest):  # or else they are labels
            body = body.replace(first, "", 1)
    found = _BY_MATHEMATICA.fullmatch(body)
    return found[1].replace(",", "\n") if found and "<->" in body else body


def _edge_in(line: str) -> re.Match[str] | None:
    return _LINES[0].fullmatch(line) or _LINES[1].fullmatch(line)


def _listing(text: str, is_named: bool) -> _Listing | None:
    """None if it is no list of edges. One that says it is one has its first bad line named."""
    found = _Listing([], [], list(map(label_of, re.findall(f"^# {ISOLATED} (.+)$", text, re.M))))
    if _BRACKETED_LIST.fullmatch(body := _body(text)):
        pairs = [(label_of(a), label_of(b)) for a, b in _IN_BRACKETS.findall(body)]
        return _Listing(pairs, [None] * len(pairs), [])
    for number, row in enumerate(body.split("\n"), 1):
        line = row.strip().strip(",;")  # a spreadsheet writes its empty cells too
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


def is_named_a_graph(text: str) -> bool:
    """A board may have the title "graph" too, so there must be an edge, and no board."""
    if _BY_NETWORKX.match(text) or text.startswith((f"# {EDGES_HEADING}", ">>graph6", ">>sparse6")):
        return True
    first_line = text.lstrip().partition("\n")[0].rstrip()
    if len(first_line) > 8 and len(set(first_line)) > 2 and is_graph6(first_line):
        return True
    if not _NAMED.search(f"{text[:1000]}\n{text[-100:]}"):
        return False
    body = _body(text)
    if _BOARD.fullmatch(body):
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
    if _NAMED.search(f"{text[:1000]}\n{text[-100:]}"):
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
        notes.append("the first line was read as an edge; if it counts vertices and edges, cut it")
    if fit < Fit.NAMED:
        notes.append("read as the edges of a graph")
    return [Reading("the edges of a graph", Scene(region), fit, tuple(notes), keyword="edges")]


def _size_of(code: str) -> tuple[int, int]:
    """The number of vertices in graph6 or sparse6, and of the letters that give it. From 258,048
    vertices on, the first is too small.
    """
    codes = [ord(letter) - 63 for letter in code[:4]]
    if codes[0] == 63 and len(codes) == 4:
        return (codes[1] * 64 + codes[2]) * 64 + codes[3], 4
    return codes[0], 1


def is_graph6(line: str) -> bool:
    """By its letters and its length. A row of a board has too few different letters."""
    found = _GRAPH6.fullmatch(line)
    if not found:
        return False
    size, heading = _size_of(found[2])
    is_whole = found[1] or len(found[2]) == heading + -(-size * (size - 1) // 12)
    return bool(is_whole and (line.startswith(">>") or not set(line) <= set("XAVxav")))


def _graph6_readings(lines: list[str], is_named: bool) -> list[Reading]:
    if len(lines) > 1:
        raise InputError(f"it holds {len(lines):,} graphs in graph6; open one line at a time")
    import networkx as nx

    code = lines[0].rpartition("<<")[2].encode()
    check_cell_count(_size_of(code.decode().lstrip(":"))[0])  # ten letters can ask for billions
    try:
        graph = nx.from_sparse6_bytes(code) if code[:1] == b":" else nx.from_graph6_bytes(code)
    except (nx.NetworkXError, ValueError, IndexError):
        raise InputError("it is not valid graph6 or sparse6") from None
    meaning, scene = "a graph in graph6", Scene(region_of_graph(graph.edges(), graph.nodes))
    if is_named:
        return [Reading(meaning, scene, Fit.NAMED)]
    fit = Fit.POSSIBLE if graph.number_of_edges() else Fit.REMOTE
    return [Reading(meaning, scene, fit, (f"read as {meaning}",), keyword="graph")]


def graph_readings(typed: Typed) -> list[Reading]:
    if typed.cell is not None:
        return []
    lines = [line.strip() for line in _NAMED.sub("", typed.text).strip().split("\n")]
    if all(map(is_graph6, lines)):
        return _graph6_readings(lines, is_named_a_graph(typed.text))
    return _edge_readings(typed.text)


def may_be_a_graph(text: str) -> bool:
    """Whether reading it may have to find a drawing, which can take seconds."""
    if re.search(r'"kind"\s*:\s*"graph"', text, re.I):
        return True  # even with positions, as edges may cross there
    return bool(is_named_a_graph(text) or is_graph6(text.strip()) or _edges_in(text))
