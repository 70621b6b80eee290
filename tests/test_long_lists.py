"""Files of megabytes take another way through the reader, and must come out the same."""

import json
import random
import re

import pytest

import tilingviz as tv
from tilingviz.files import json_values, long_lists
from tilingviz.files.sources import open_text

HEAD = {"format": "tilingviz", "version": 1}
CELLS = [[x, -y] for y in range(300) for x in range(400)]
BOARD = {"kind": "squares", "cells": CELLS}
TILES = [[[x, y], [x + 1, y]] for x, y in CELLS[::2]]
RECORDS = [{"x": x, "y": -y} for x, y in CELLS]


def scene_of(text):
    assert long_lists.set_aside(text)[1]
    return open_text(text).document.scene


@pytest.mark.parametrize("indent", [None, 1])
def test_cells_tiles_and_unknown_keys(indent):
    extra = {"cells": [[0.5, 1], *CELLS]}
    data = {**HEAD, "x-copy": extra, "region": BOARD, "Barriers": TILES}
    scene = scene_of(json.dumps(data, indent=indent))
    assert scene.region == tv.from_cells("squares", CELLS).with_barriers(*TILES)
    assert scene.unknown == {"scene": {"x-copy": extra}}


@pytest.mark.parametrize("indent", [None, 1])
def test_petrov_s_records(indent):
    expected = tv.from_cells("squares", CELLS)
    assert scene_of(json.dumps({"vertices": RECORDS}, indent=indent)).region == expected


def test_a_caption_that_looks_like_a_list_stays_text():
    caption = f'"holes": {json.dumps(CELLS)}'
    assert scene_of(json.dumps({**HEAD, "caption": caption, "region": BOARD})).caption == caption


def test_non_breaking_blanks_change_nothing():
    text = json.dumps({**HEAD, "region": BOARD}).replace(" ", "\xa0")
    assert open_text(text).document.scene.region == tv.from_cells("squares", CELLS)


@pytest.mark.parametrize(
    "entry",
    ["[1]", "[1, 2.5]", "[1 2, 3]", "[, 1 2]", "[-, 1]", "[1-2, 3]", "[[1, 2]]", "7[1, 2]", "oops"],
)
def test_a_faulty_cell_is_named(entry):
    with pytest.raises(tv.InputError, match='entry 119601 of "cells"'):
        scene_of(json.dumps({**HEAD, "region": BOARD}).replace("[0, -299]", entry))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({**HEAD, "region": BOARD, "fixed": [*TILES, [0, 0]]}, 'entry 60001 of "fixed"'),
        ({**HEAD, "region": BOARD, "holes": [*CELLS, [-1, 0]]}, r"hole \[-1, 0\] is outside"),
        ({**HEAD, "region": {"kind": "hexagon", "sides": CELLS}}, '"sides" has far too many'),
        ({**HEAD, "region": BOARD, "scenes": RECORDS}, 'scene 1: the key "region" is missing'),
        ({"vertices": [*RECORDS, {"x": 1}]}, 'entry 120001 of "vertices"'),
        ({"points": CELLS}, "neither"),
    ],
    ids=range(6),
)
def test_other_faults_are_named(data, message):
    with pytest.raises(tv.InputError, match=message):
        open_text(json.dumps(data))


@pytest.mark.parametrize("entries", [CELLS[-60:], TILES[-40:], RECORDS[-40:]], ids=range(3))
def test_damaged_lists_are_read_as_the_json_parser_reads_them(entries, monkeypatch):
    monkeypatch.setattr(long_lists, "LONG", 150)
    monkeypatch.setattr(long_lists, "_FEWEST_ENTRIES", 3)
    shape = {dict: None, list: (2,) if entries[0] in CELLS else (2, 2)}[type(entries[0])]

    def read(parse, text):
        try:
            value = parse(text)["list"]
            if shape:
                return json_values.integer_array(value, shape, "", "").tolist()
            return list(json_values.entries(value, ""))
        except (ValueError, KeyError):
            return None

    rng, whole, refused = random.Random(0), json.dumps({"list": entries, "after": [1]}), 0
    assert long_lists.set_aside(whole)[1]
    for _ in range(1500):
        at = rng.randrange(len(whole))
        text = whole[:at] + rng.choice(["", *'[]{},"-7 ']) + whole[at + rng.randrange(2) :]
        expected = read(json.loads, re.sub(r"\b0+(?=\d)", "", text))  # leading zeros may pass
        assert read(json_values.parse, text) in (expected, read(json.loads, text)), text
        refused += expected is None
    assert 300 < refused < 1400
