import json
import os
import random
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import oracle
import pytest
from seeding import first_in_ci

import tilingviz as tv
from tilingviz.document.scene import Document, Scene
from tilingviz.document.style import VIEWS, Style
from tilingviz.files import atomic
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source, open_text

VERSION_1 = Path(__file__).parent / "data" / "version1.tiling"
PLAIN = {"format": "tilingviz", "version": 1, "region": {"kind": "hexagon", "sides": [3, 4, 3]}}


def opened(**changes):
    return open_text(json.dumps({**PLAIN, **changes}))


def test_a_version_1_document_opens_whole():
    """Every later version must pass this with the file unchanged."""
    result = open_source(VERSION_1)
    scene, scenes = result.document.scene, result.document.scenes
    assert result.warnings == ()
    assert scene.region == (
        tv.hexagon(2, 2, 2)
        .with_holes((-1, 0), (0, 0))
        .with_fixed(((2, 1), (2, 2)))
        .with_barriers(((0, 2), (1, 2)))
    )
    assert (scene.seed, scene.method, scene.caption) == (12, "cut", "Erdős's 50% <b>share</b>")
    colours = ("#112233", "#445566", "#778899", "#aabbcc")
    assert scene.style == Style(
        frozenset({"axis", "paths", "tiles"}), "custom", colours, False, True, 1.5, "vertical"
    )
    assert oracle.is_tiling(scene.region, scene.tiling.tiles)
    assert (scene.tiling.seed, scene.tiling.method) == (12, "cut")
    assert [tv.count(s.region) for s in scenes] == [2, 2, 1, 2]
    assert scenes[1].tiling.tiles == (((0, 0), (1, 0)), ((0, 1), (1, 1)))
    assert (scenes[0].seed, scenes[0].caption, scenes[2].style.palette) == (3, "First", "greyscale")


def test_unknown_keys_are_saved_again_where_they_stood():
    saved = json.loads(document_bytes(open_source(VERSION_1).document))
    assert saved["x-notes"] == {"keep": [1, 2.5, None, "me"]}
    assert (saved["region"]["x-origin"], saved["style"]["glow"]) == ("a test", 2)
    assert saved["scenes"][0]["x-minutes"] == 2


@pytest.mark.parametrize("seed", range(60))
def test_random_documents_make_the_round_trip(seed):
    rng = random.Random(seed)

    def scene():
        region = oracle.random_region(rng.randrange(10**6), 3)
        tiling = tv.sample(region, 4) if tv.count(region) and rng.random() < 0.7 else None
        style = Style(frozenset(rng.sample(sorted(VIEWS), 3)), turned=rng.random() < 0.5)
        caption = "".join(rng.choices('aé"\\\n\t{[\u2028\xa0😀\ud800', k=rng.randrange(9)))
        return Scene(region, style, rng.choice([None, 0, 2**64 - 1]), "cftp", caption, tiling)

    document = Document(scene(), tuple(scene() for _ in range(rng.randrange(3))))
    saved = document_bytes(document)
    again = open_text(saved.decode())
    assert (again.document, again.warnings) == (document, ())
    assert document_bytes(again.document) == saved


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"version": 4}, "newer"),
        ({"version": "1"}, "whole number"),
        ({"format": "other"}, "must be"),
        ({"region": None}, "missing"),
        ({"region": {"kind": "circle"}}, "circle"),
        ({"region": {"kind": "hexagon", "sides": [1, 2, 3, 4, 5, 6]}}, "do not close"),
        ({"region": {"kind": "hexagon", "sides": [1, -2, 3]}}, "negative"),
        ({"region": {"kind": "hexagon", "sides": [1, 2.5, 3]}}, "whole number"),
        ({"region": {"kind": "hexagon", "sides": [True, 2, 3]}}, "whole number"),
        ({"region": {"kind": "hexagon", "sides": [10**40] * 3}}, "16 million"),
        ({"region": {"kind": "aztec", "size": [3]}}, "two numbers"),
        ({"region": {"kind": "squares", "cells": [[0, 0], [9999, 9999]]}}, "16 million"),
        ({"holes": [[0, 0], [1]]}, r"entry 2 of \"holes\", \[1\]"),
        ({"holes": [[10**30, 0]]}, "limit"),
        ({"holes": [[99, 0]]}, r"\[99, 0\] is outside"),
        ({"fixed": [[[3, 2], [3, 1]]]}, "not neighbours"),
        ({"seed": -1}, "seed"),
        ({"style": {"colours": ['"/><script>'] * 4}}, "#rrggbb"),
        ({"style": {"line_width": float("nan")}}, "line_width"),
        ({"scenes": [{"region": {"kind": "aztec"}}]}, "scene 1: .*size"),
        ({"Holes": [], "holes": []}, "twice"),
    ],
)
def test_bad_documents_are_refused_with_the_cause(changes, message):
    with pytest.raises(tv.InputError, match=message):
        opened(**changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(PLAIN)[:-9], "cut short"),
        ('{"holes": [], "holes": []}', "twice"),
        ("[" * 100_000, "nested too deeply"),
        ("[" * 3_000_000, "nested too deeply"),
        (json.dumps(PLAIN)[:-1] + ', "x": ' + "[" * 200 + "]" * 200 + "}", "nested too deeply"),
        ('{"region": {"cells": [' + "[1, 2], " * 400_000, "cut short"),
        ('{"version": ' + "9" * 5000 + "}", "thousands of digits"),
        ('{\n\n"a": oops}', "line 3"),
        ('{"a": 1}', "neither"),
        ("[[2, 1], [1, 0", "cut short"),
        (" \n", "empty"),
    ],
    ids=range(11),
)
def test_malformed_text_is_refused_with_the_cause(text, message):
    with pytest.raises(tv.InputError, match=message):
        open_text(text)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as stream:
        stream.truncate(129 * 2**20)
    with pytest.raises(tv.InputError, match="128 MB"):
        tv.load(tmp_path / "huge")


@pytest.mark.parametrize(
    "key",
    [
        "hole",
        "Hole",
        "barrier",
        "fixed_tiles",
        "fix",
        "holse",
        "fixedTiles",
        "fixedtiles",
        "_holes",
        "myHoles",
    ],
)
def test_a_misspelt_key_draws_a_warning(key):
    (warning,) = opened(**{key: [[0, 0]]}).warnings
    assert key in warning
    assert "did you mean" in warning


def test_defects_inside_the_region_object_draw_a_warning():
    (warning,) = opened(region={**PLAIN["region"], "holes": [[0, 0]]}).warnings
    assert 'beside "region"' in warning


@pytest.mark.parametrize("key", ["fixed", "barriers"])
def test_a_sample_does_not_pass_for_one_of_a_freer_region(key):
    region = tv.load("propp1:2").with_barriers(((1, 1), (2, 1)))
    saved = json.loads(document_bytes(Document(Scene(region, tiling=tv.sample(region, 4)))))
    result = open_text(json.dumps({**saved, key: []}))
    assert result.document.scene.tiling is None
    assert "other fixed tiles or barriers" in result.warnings[0]


def test_an_outdated_tiling_costs_only_the_tiling():
    region = tv.hexagon(3, 4, 3)
    saved = json.loads(document_bytes(Document(Scene(region, tiling=tv.sample(region, 1)))))
    result = open_text(json.dumps({**saved, "holes": [[0, 0], [1, 0]]}))
    assert (result.document.scene.tiling, len(result.document.scene.region.holes)) == (None, 2)
    assert "does not fit" in result.warnings[0]


@pytest.mark.parametrize("seed", first_in_ci(4, range(8)))
def test_damaged_documents_open_or_are_refused_but_never_crash(seed):
    rng, outcomes = random.Random(seed), set()
    strangers = [
        None,
        True,
        -1,
        0,
        1.5,
        10**25,
        "",
        "x",
        "é\ud800",
        [],
        [[]],
        {},
        [0, 0],
        [[0, 0]],
        {"a": 1},
    ]

    def damage(value):
        if not value or not isinstance(value, dict | list) or rng.random() < 0.15:
            return rng.choice(strangers)
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = damage(value[key])
        return value

    for _ in range(300):
        try:
            result = open_text(json.dumps(damage(json.loads(VERSION_1.read_bytes()))))
        except tv.InputError as error:
            outcomes.add("refused")
            assert len(str(error)) < 400  # noqa: PT017 - either outcome is right
        else:
            outcomes.add("opened")
            assert (
                open_text(document_bytes(result.document).decode()).document.scenes
                == result.document.scenes
            )
    assert outcomes == {"refused", "opened"}


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.tiling"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(tv.InputError, match="No space left"):
        atomic.write_atomically(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name == "nt", reason="needs links and modes")
def test_saving_follows_a_link_and_keeps_the_mode(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    atomic.write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_a_saved_tiling_is_kept_even_if_the_seed_would_give_another():
    region = tv.aztec(5)
    scene = replace(Scene(region, seed=1), tiling=tv.sample(region, 2))
    assert open_text(document_bytes(Document(scene)).decode()).document.scene.tiling == tv.sample(
        region, 2
    )


@pytest.mark.parametrize("entry", [[1], [1, 2.5], [[1, 2]], "oops"])
def test_a_faulty_cell_far_down_a_list_is_named(entry):
    cells = [[x, y] for y in range(300) for x in range(400)]
    with pytest.raises(tv.InputError, match='entry 120001 of "cells"'):
        opened(region={"kind": "squares", "cells": [*cells, entry]})


@pytest.mark.parametrize(
    "keys", [*permutations(["x", "y", "z"]), *permutations(["tiles", "period", "pattern"])]
)
def test_of_several_faulty_keys_the_first_is_named(keys):
    region = {"kind": "aztec", "size": [2, 2]}
    weights = dict.fromkeys(keys, 1)
    text = json.dumps({"format": "tilingviz", "version": 2, "region": region, "weights": weights})
    with pytest.raises(tv.InputError, match=f"['\"]{keys[0]}['\"]"):
        open_text(text)


def test_a_new_title_does_not_turn_an_old_caption_into_mathematics():
    old = Scene(tv.hexagon(2), caption="$5 and $6", math=False)
    new = Scene(old.region, math=True, slide=replace(old.slide, title="Prices"))
    assert not new.with_missing_words_from(old).math
    assert new.with_missing_words_from(replace(old, caption="plain")).math
