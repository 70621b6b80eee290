"""Boards and lists as people have them, in every wrapping."""

import base64
import io
import json
import random

import numpy as np
import oracle
import pytest

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.files.sources import open_source, open_text

SYMBOLS = ["#.", ".X", ".*", "10", "■□", "X#", "xo", "# ", "o ", "⬛⬜"]


def joined(separator, before="", after=""):
    return lambda rows: "\n".join(before + separator.join(row) + after for row in rows)


WRAPPINGS = {
    "bare": joined(""),
    "commas": joined(","),
    "semicolons": joined("; "),
    "tabs": lambda rows: joined("\t")([[cell.strip() for cell in row] for row in rows]),
    "spaces": joined(" ", "   "),
    "size line": lambda rows: f"{len(rows)} {len(rows[0])}\n" + joined("")(rows),
    "title": lambda rows: "My first board (see below):\n\n" + joined("")(rows),
    "fence": lambda rows: "Here it is:\n```text\n" + joined("")(rows) + "\n```\nThanks!",
    "quoted lines": joined("", '"', '",'),
    "strings": lambda rows: "board = " + json.dumps(rows, ensure_ascii=False),
    "braces": lambda rows: "{" + ", ".join(f'"{row}"' for row in rows) + "}",
    "characters": lambda rows: str([list(row) for row in rows]),
    "table": lambda rows: joined(" | ", "| ", " |")(rows).replace(
        "\n", "\n" + "|---" * len(rows[0]) + "|\n", 1
    ),
}


def read(text, cell=None):
    return open_text(text, cell).document.scene.region


def cells_from_the_corner(region):
    cells = oracle.cells_of(region) - region.holes
    left, bottom = (min(cell[axis] for cell in cells) for axis in (0, 1))
    return {(x - left, y - bottom) for x, y in cells}


def random_board(seed):
    rng = random.Random(seed)
    rows = ["".join(rng.choices("#.", (3, 1), k=5)) for _ in range(3)]
    rows.insert(rng.randrange(4), "#####")
    return ["##.##", *rows, "##" + rng.choice("#.") + "##"]


@pytest.mark.parametrize("wrapping", WRAPPINGS)
@pytest.mark.parametrize("symbols", SYMBOLS)
def test_any_two_symbols_in_any_wrapping(symbols, wrapping):
    for seed in range(4):
        rows = random_board(seed)
        opened = open_text(
            WRAPPINGS[wrapping]([row.translate(str.maketrans("#.", symbols)) for row in rows])
        )
        assert cells_from_the_corner(opened.document.scene.region) == oracle.cells_of(
            oracle.board(" ".join(rows))
        )
        assert f"'{symbols[0]}' as a cell" in opened.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "[[1, 1, 1], [1, 1, 0], [1, 0, 0]]",
        "{{1,1,1},\n {1,1,0},\n {1,0,0}}",
        "array([[1., 1., 1.],\n       [1., 1., 0.],\n       [1., 0., 0.]])",
        "[[ True  True  True]\n [ True  True False]\n [ True False False]]",
        "[1 1 1]\n[1 1 0]\n[1 0 0]",
        "A = [1 1 1; 1 1 0; 1 0 0];",
        "1.000000000000000000e+00 1.0e+00 1.0\n1.0 1.0 0.0\n1.0 0.0 0.0",
        "3 3\n1 1 1\n1 1 0\n1 0 0",
        "1\n3 3\n111\n110\n100\n0 0\n",
        "0,1,2\n1,1,1\n1,1,0\n1,0,0",
        '"1","1","1"\n"1","1",""\n"1","",""',
        "1,1,1\n1,1,\n1,,",
        "[3, 2, 1]",
        "{3,2,1,0}",
        "(3, 2, 1)",
        "3 2 1",
        "3\n2\n1\n",
        "3 3\n...\n..X\n.XX\n0 0\n",
        "In [2]: a\nOut[2]:\narray([[1, 1, 1],\n [1, 1, 0],\n [1, 0, 0]])",
        "young:3,2,1",
    ],
)
def test_the_staircase_as_other_programs_print_it(text):
    assert cells_from_the_corner(read(text)) == oracle.cells_of(oracle.board("### ##. #.."))


def test_rows_that_start_with_a_hash_are_not_lost_as_comments():
    assert tv.count(read("#XXX\nXXXX\nXXX#\n")) == oracle.count(oracle.board(".### #### ###."))
    assert tv.count(read("XX\n##\nXX\n")) == 1


def test_spaced_letters_stay_vax_and_the_command_tells_how_to_get_the_board(capsys, monkeypatch):
    for arguments, output, advice in (
        ([], "1\n", "--cell 'X' gives"),
        (["--cell", "X"], "3\n", "a space between"),
    ):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"X X X\nX X X\n")))
        assert cli.main(["count", "-", *arguments]) == 0
        said = capsys.readouterr()
        assert (said.out, advice in said.err) == (output, True)


def test_the_note_gives_both_sizes_and_any_symbol_can_be_the_cell():
    assert "(2 of them; with '.' there would be 4)" in open_text("#..\n#..").warnings[0]
    assert "does not match" in open_text("3 7\n...\n...").warnings[0]
    assert read("abb\nabb", "a").cell_count() == 2
    with pytest.raises(tv.InputError, match="not on this board"):
        read("abb\nabb", "c")


def test_named_rectangles_and_whole_numbers_with_a_point():
    assert (tv.count(tv.load("rectangle:8,8")), tv.load("rectangle:5,2").shape.box[2:]) == (
        12_988_816,
        (5, 2),
    )
    document = {
        "format": "tilingviz",
        "version": 1.0,
        "region": {"kind": "aztec", "size": [3.0, 3e0]},
    }
    assert read(f"```json\n{json.dumps(document)}\n```") == tv.aztec(3)
    with pytest.raises(tv.InputError, match="must not grow"):
        tv.load("young:2,4")


def link(kind, parameter, text):
    encoded = base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")
    return f"https://lpetrov.cc/{kind}-draw/?zoom=2&{parameter}={encoded}&palette=3"


def test_share_links_are_decoded_and_lozenges_open_turned():
    assert cells_from_the_corner(tv.load(link("domino", "c", "0,0;0,1;1,1;2,1"))) == {
        (0, 1),
        (0, 0),
        (1, 0),
        (2, 0),
    }
    scene = open_source(
        link("lozenge", "t", "0,0,1;0,0,2;0,1,1;-1,0,2;-1,1,1;-1,1,2")
    ).document.scene
    assert (scene.region, scene.style.turned) == (tv.hexagon(1), True)
    with pytest.raises(tv.InputError, match="damaged or cut short"):
        tv.load(link("domino", "c", "0,0;0,"))


@pytest.mark.parametrize(
    ("data", "looks"),
    [
        (b"x,y,colour\n0,0,red\n2,0,blue\n", "a table with column headings"),
        (b"+--+--+\n|     |\n+--+--+\n", "a line drawing"),
        (b"\x89PNG\r\n\x1a\n" + bytes(40), "an image"),
        (b"Dear colleague, here is the region.\nBest wishes\n", "ordinary text"),
        (b"[[1, 2, 3], [4, 5, 6]]", "numbers that"),
        (b"[[[1]], [[0, 1], [1, 0]]]", "a list of matrices"),
        (b'{"name": "other"}', "JSON"),
        (b'[{"x": 1, "y": 2}, {"x": 3, "y": 4}]', "JSON"),
        (b"<svg xmlns='x'><path d='M0 0'/></svg>", "an SVG"),
    ],
)
def test_a_stranger_is_told_what_it_looks_like_and_what_opens(data, looks, tmp_path):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(tv.InputError, match=f"looks like {looks}.*opens.*boards"):
        tv.load(tmp_path / "a")


def test_vax_comments_that_mention_x_are_still_comments():
    assert [tv.count(read(text)) for text in ("2 1\nX\nX\n# X\n", "% a\nXX\n#X\n")] == [1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "n/a,1,1,1\n1,0,0,1\n1,1,1,1",
        "#o.#\n####\n####",
        "[[null, 1], [1, 0]]",
        "[[1,0,1],[1,-1,1]]",
        "[2, 4, 4]",
        "[[1 1 ... 1 1]\n ...\n [1 1 ... 1 1]]",
        "2 2\n..\n..\n2 2\n..\n..",
    ],
)
def test_a_part_of_a_board_never_passes_for_the_whole(text):
    with pytest.raises(tv.InputError):
        read(text)


@pytest.mark.parametrize(
    ("text", "box"),
    [
        ("3 2\n2 1\n1 1\n1 0\n", (4, 2, 3)),
        ("3 2\n2 1\n2 1\n1 1\n", (4, 2, 3)),
        ("2 2\n2 2\n2 2\n", (3, 2, 2)),
        ("5 4\n1 1\n1 0\n", (3, 2, 5)),
        ("# a plane partition\n2 2\n1 1\n1 1\n", (3, 2, 2)),
    ],
)
def test_the_first_row_of_a_plane_partition_is_no_size_line(text, box):
    assert tv.count(read(text)) == tv.count(tv.hexagon(*box))


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        ("2 2\n1 1\n1 1\n", 2, 50),
        ("[[0, 0], [1, 0], [0, 1], [1, 1]]", 0, 2),
        ("2 1\n2 0\n1 0\n0 0\n", 50, 1),
        ("X X X\nX X X\n", 1, 3),
    ],
)
def test_a_text_that_fits_two_readers_offers_both(text, taken, other):
    opened = open_text(text)
    first, *_, last = opened.readings
    assert "may also be" in opened.warnings[-1]
    assert (tv.count(first.scene.region), tv.count(last.scene.region)) == (taken, other)
    chosen = read(text, last.cell) if last.cell else read(f"# {last.keyword}\n{text}")
    assert chosen == last.scene.region


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 6\n7 8\n1 2\n2 1\n", "edge between 1 and 2 is repeated"),
        ("0 1\n1 2\n2 0\n0 1\n1 0\n", "edge between 0 and 1 is repeated"),
        ("3 7\n1 1 1\n1 1 1\n", "neither a row"),
        ("12 34 56\n1 0 1\n1 1 1\n", "numbers"),
        ("# tilings by squares\n1 1\n2 2\n3 3\n4 5\n", "table of counts"),
        ("x,y\n1,2\n2,8\n3,64\n", "table with column headings"),
        ("# plane partition\n1 2\n3 4\n", "must not grow"),
        ("2 7", "rectangle:2,7"),
        ("1 10\n", "rectangle:1,10"),
        ("8x8", "rectangle:8,8"),
        ("x,y,width,height,color\n0,0,4,2,blue\n", "Petrov.*JSON"),
        ("n,j,type\n0,0,1\n0,0,2\n0,1,1\n", "Petrov.*JSON"),
        ("x1;y1;x2;y2\n0;0;1;0\n0;1;1;1\n", "Petrov.*JSON"),
    ],
)
def test_numbers_that_are_no_region_lose_no_line_and_name_the_cause(text, cause):
    with pytest.raises(tv.InputError, match=cause):
        read(text)


def test_two_falling_numbers_stay_a_young_diagram_and_mention_the_rectangle():
    opened = open_text("6 4")
    assert opened.document.scene.region == tv.load("young:6,4")
    assert "rectangle:6,4" in opened.warnings[0]


CELL_LISTS = {
    "tuples": str,
    "lists": lambda cells: "cells = " + json.dumps(cells),
    "set": lambda cells: str(set(cells)),
    "Mathematica": lambda cells: json.dumps(cells).translate(str.maketrans("[]", "{}")),
    "NumPy": lambda cells: repr(np.array(cells)),
    "lines": lambda cells: "\n".join(f"{x} {y}" for x, y in cells),
    "CSV": lambda cells: "x,y\n" + "".join(f"{x},{y}\n" for x, y in cells),
    "y first": lambda cells: "y;x\n" + "".join(f"{y};{x}\n" for x, y in cells),
}


@pytest.mark.parametrize("form", CELL_LISTS)
def test_a_list_of_cells_opens(form):
    for seed in range(4):
        board = oracle.cells_of(oracle.board(" ".join(random_board(seed))))
        cells = sorted((x - seed, y) for x, y in board)
        assert cells_from_the_corner(read(CELL_LISTS[form](cells))) == board


@pytest.mark.parametrize(
    "text",
    [
        "A board of squares\n1 1\n1 1\n1 1",
        "squares = [[1, 1], [1, 1], [1, 1]]",
        "My board\n22\n22\n22",
    ],
)
def test_a_word_above_a_narrow_board_leaves_it_a_board(text):
    assert read(text) == tv.load("rectangle:2,3")


def test_listed_cells_are_triangles_if_the_list_says_so():
    cells = sorted(oracle.cells_of(tv.hexagon(2)))
    assert read(f"triangles = {cells}") == tv.hexagon(2)


@pytest.mark.parametrize(
    "above", ["// a note", "# a {note}", "/* two\nlines */", "% one\n\n% two", "My diamond:"]
)
def test_json_opens_under_a_comment_and_is_not_saved_over_it(above):
    document = {"format": "tilingviz", "version": 1, "region": {"kind": "aztec", "size": [3, 3]}}
    opened = open_text(f"{above}\n{json.dumps(document, indent=1)}\n// the end")
    assert (opened.document.scene.region, opened.native) == (tv.aztec(3), False)
    with pytest.raises(tv.InputError, match=f"line {above.count(chr(10)) + 2}"):
        open_text(f'{above}\n{{"format": tilingviz}}')


@pytest.mark.parametrize(
    "matrix", [np.ones((5, 2), int), np.ones((2, 4)), np.eye(2, dtype=bool), [[1, 1], [1, 1]]]
)
def test_a_matrix_is_taken_neither_for_cells_nor_for_weights(matrix):
    with pytest.raises(tv.InputError, match="argwhere"):
        tv.from_cells("squares", matrix)
    assert tv.from_cells("squares", np.argwhere(matrix)).cell_count() == np.sum(matrix)
    for weights in ({"tiles": matrix}, {"pattern": matrix, "period": (2, 2)}):
        with pytest.raises(tv.InputError, match="no matrix, but pairs"):
            tv.aztec(2).with_weights(**weights)


def test_an_end_mark_with_no_board_above_it_is_refused():
    with pytest.raises(tv.InputError, match="this looks like"):
        open_text("[[],[0,0]]")
