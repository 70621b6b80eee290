"""The atlas's entries, and the files that hold them."""

import itertools
import json
import random
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.figure.mathematics import problems
from tilingviz.files import atlas
from tilingviz.files.document_writer import document_bytes
from tilingviz.files.sources import open_source, open_text
from tilingviz.files.theorem_format import read_entry
from tilingviz.theorems.evaluation import value_of
from tilingviz.theorems.latex import lines_of

PAGE = (Path(__file__).parent.parent / "docs" / "atlas.md").read_text("utf-8")
STRIP = json.loads(re.search("```tiling\n(.*?)```", PAGE, re.S)[1])
# Checksums of what the release before the atlas saved for NAME:1, NAME:2 and NAME:5.
# A seed's tiling depends on it all.
RELEASED = {
    "propp1": 2071470677,
    "propp2": 3346356995,
    "propp10": 1820398154,
    "semihexagon": 3765445809,
    "dented-aztec": 3179720952,
    "arctic": 1779766068,
    "two-periodic": 3513250136,
    "cored": 1863473173,
    "bowtie": 3795962537,
    "shamrock": 3571539250,
    "next-hole": 2398919842,
    "window": 1820458013,
    "chessboard": 2786772996,
    "mutilated": 2684102422,
    "odd-square": 3286841876,
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copy(atlas.FOLDER / "propp1.tiling", tmp_path)
    monkeypatch.setattr(atlas, "FOLDER", tmp_path)
    return tmp_path


def strip(**changes):
    theorem = {key: x for key, x in (STRIP["theorem"] | changes).items() if x is not None}
    return json.dumps({**STRIP, "theorem": theorem})


def test_every_file_is_an_entry_with_a_source_and_words_that_can_be_typeset():
    entries, faults = atlas.contents()
    assert (faults, len(entries)) == ([], len(list(atlas.FOLDER.iterdir())))
    assert len(entries) >= 25
    for entry in entries:
        lines = lines_of(entry.formula, entry.family.values) if entry.formula else []
        assert entry.source
        assert problems("\n".join([entry.statement, *lines])) == []
        assert entry.family.member(entry.values_for(1)).cell_count() < 500


@pytest.mark.parametrize("name", atlas.names())
def test_each_formula_agrees_with_the_sweep(name):
    entry = atlas.entry(name)
    if entry.formula is None:
        assert entry.status in ("unknown", "published")
        return
    names = list(entry.family.values)
    points = list(itertools.product(range(-1, 9 if len(names) <= 2 else 5), repeat=len(names)))
    random.Random(name).shuffle(points)
    members = (dict(zip(names, point, strict=True)) for point in points)
    claims = ((values, value_of(entry.formula, values)) for values in members)
    claimed = list(itertools.islice((x for x in claims if x[1] is not None), 15))
    assert len(claimed) >= 8
    for values, stated in claimed:
        assert stated == tv.count(entry.family.member(values), "sweep"), values


@pytest.mark.parametrize(
    ("source", "residue"),
    [
        ("proctor:11,5,8", 646721372),
        ("weighted-proctor:9,4,7", 697908865),
        ("semihexagon:17", 585862415),
        ("intrusion:6,9,5,8", 207106655),
        ("long-fern:9,7", 84972891),
        ("aztec-triangle:15", 169135121),
        ("cruciform:5,3,2,6,4", 149860003),
        ("three-dents:13,9", 51228787),
    ],
)
def test_distant_members_have_the_reference_counts(source, residue):
    """The counts were computed apart from this program. Their numerators are taken mod 10⁹ + 7."""
    scene = open_source(source).document.scene
    counted = tv.count(scene.region)
    assert counted.numerator % (10**9 + 7) == residue
    assert counted == value_of(atlas.entry(scene.family.gallery).formula, scene.values)


def test_the_pillows_have_the_counts_of_the_oeis():
    """A071100 has what is left of each count without a square."""
    counts = [tv.count(tv.load(f"pillow:{n}")) for n in range(1, 5)]
    assert counts == [5, 3**2 * 13, 19**2 * 37, 263**2 * 109]


@pytest.mark.parametrize("name", RELEASED)
def test_released_names_keep_their_cells_and_style(name):
    saved = (json.loads(document_bytes(open_source(f"{name}:{n}").document)) for n in (1, 2, 5))
    keys = ("region", "holes", "fixed", "weights", "style")
    text = json.dumps([[data.get(key) for key in keys] for data in saved], sort_keys=True)
    assert zlib.crc32(text.encode()) == RELEASED[name]


@pytest.mark.parametrize("name", ["weighted-proctor", "tsscpp", "two-periodic"])
def test_a_name_s_table_has_each_member_s_own_weights_and_symmetry(name, capsys):
    assert cli.main(["table", name, "1..3"]) == 0
    rows = [f"{n} {tv.count(tv.load(f'{name}:{n}'))}" for n in (1, 2, 3)]
    assert capsys.readouterr().out.splitlines() == rows


def test_a_file_that_is_dropped_in_is_an_entry_and_follows_its_edits(folder):
    path = folder / "Strip.tiling"
    path.write_text(strip())
    assert [entry.name for entry in atlas.contents().entries] == ["propp1", "strip"]
    assert tv.count(tv.load("strip:10")) == value_of(atlas.entry("strip").formula, {"n": 10}) == 89
    cases = [{"if": "n < 3", "then": "n"}, {"then": "-1"}]
    path.write_text(strip(order=-1, named={"n": "2n"}, formula=cases))
    assert [heading.name for heading in atlas.headings()] == ["strip", "propp1"]
    assert tv.count(tv.load("strip:5")) == 89
    assert [value_of(atlas.entry("strip").formula, {"n": n}) for n in (-1, 2, 3)] == [None, 2, -1]


def test_a_saved_drawing_becomes_an_entry_by_one_key(folder):
    tv.export(tv.family("propp1"), folder / "mine.tiling")
    saved = json.loads((folder / "mine.tiling").read_text())
    theorem = {"title": "Mine", "statement": "", "status": "published"}
    (folder / "mine.tiling").write_text(json.dumps({**saved, "theorem": theorem}))
    assert (tv.load("mine:3"), atlas.entry("mine").formula) == (tv.load("propp1:3"), None)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (strip()[:60], "cut short"),
        ("[]", "must be an object"),
        (json.dumps({**STRIP, "theorem": None}), '"theorem" must be an object'),
        (json.dumps({**STRIP, "symmetry": ["half-turn"]}), 'needs "version": 2'),
        (json.dumps({**STRIP, "family": None, "region": {"kind": "aztec", "size": [1, 1]}}), "fam"),
        (strip(title=None), '"title" must be text'),
        (strip(formla="n"), "has the key 'formla'"),
        (strip(formula="m!"), "m is no parameter"),
        (strip(formula=[]), '"formula" must be text'),
        (strip(formula=None, range=None), '"published" or "unknown"'),
        (strip(status=["unknown"]), '"theorem" or "conjecture"'),
        (strip(named={"m": 1}), "no parameter 'm'"),
        (strip(named={"n": "n/2"}), "whole number for each n"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_broken_file_says_why_and_leaves_the_others(text, reason, folder):
    (folder / "strip.tiling").write_text(text)
    entries, (fault,) = atlas.contents()
    assert [entry.name for entry in entries] == ["propp1"]
    assert "strip.tiling" in fault
    assert reason in fault
    assert tv.count(tv.load("propp1:2")) == 1372
    with pytest.raises(tv.InputError, match=re.escape(fault)):
        tv.load("strip:2")


@pytest.mark.parametrize("stem", ["my strip", "young", "c"])
def test_a_file_s_name_must_be_able_to_name_a_source(stem, folder):
    (folder / f"{stem}.tiling").write_text(strip())
    assert atlas.names() == ["propp1"]
    assert "its name must be" in atlas.contents().problems[0]


def test_no_drawing_carries_a_theorem_and_an_entry_s_file_is_not_saved_over():
    by_file = open_source(atlas.FOLDER / "cored.tiling")
    assert (by_file.native, by_file.document.scene.region) == (False, tv.load("cored:4"))
    for opened in (by_file, open_source("cored:4")):
        assert "theorem" not in json.loads(document_bytes(opened.document))
    note = open_text(json.dumps({**STRIP, "theorem": "a note of my own"}))
    assert note.native
    assert json.loads(document_bytes(note.document))["theorem"] == "a note of my own"


def test_a_command_reads_only_the_entry_that_it_names():
    script = (
        "import sys; from tilingviz.cli.main import main; import tilingviz.jobs.tasks\n"
        "from tilingviz.files.atlas import _parsed\n"
        "main(['count', 'propp1:2'])\n"
        "print(_parsed.cache_info().misses, 'tilingviz.theorems.evaluation' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert output.split() == ["1372", "1", "False"]


def test_a_file_with_an_entry_s_name_is_not_hidden(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for text, first in (("####\n####\n", "1 5"), ("", "1 112")):
        (tmp_path / "chain").write_text(text)
        assert cli.main(["table", "chain", "1..1"]) == 0
        assert capsys.readouterr().out.strip() == first


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"formula": "1", "where": [f"k{i} = 1" for i in range(21)]}, "20 definitions"),
        ({"formula": [{"then": "3"}, {"if": "n > 1", "then": "7"}]}, "only the last case"),
        ({"status": "unknown", "range": "((("}, 'need a "formula"'),
    ],
)
def test_a_formula_that_would_mislead_is_refused(keys, reason):
    family = {"values": {"n": 2}, "outline": {"kind": "diamond", "size": "n"}}
    theorem = {"title": "", "statement": "", **keys}
    with pytest.raises(tv.InputError, match=reason):
        read_entry(
            "mine", {"format": "tilingviz", "version": 1, "family": family, "theorem": theorem}
        )
