import csv
import errno
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import oracle
import pypdf
import pytest

import tilingviz as tv
from tilingviz.cli import main as cli
from tilingviz.families.growth import grown
from tilingviz.resources import resource

COMMAND = [sys.executable, "-m", "tilingviz"]
NO_DISPLAY = {
    k: v
    for k, v in os.environ.items()
    if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def output(*arguments, status=0):
        assert cli.main([str(argument) for argument in arguments]) == status
        out, errors = capsys.readouterr()
        if status:
            assert not out
            assert 1 <= len(errors.splitlines()) <= 2
        return errors if status else out

    return output


def test_count(run):
    assert run("count", "hexagon:3,4,3") == "4116\n"
    assert run("count", "hexagon:2,3,2,3,2,3") == run("count", "aztec:3,4") == "0\n"
    assert run("count", "aztec:5", "--method", "sweep") == "32768\n"
    assert json.loads(run("count", "propp1:2", "--json")) == {
        "count": "1372",
        "method": "closed-form",
        "factors": [["2", 2], ["7", 3]],
        "leftover": None,
    }
    assert json.loads(run("count", "mutilated:2", "--json"))["factors"] == []


def test_counts_longer_than_python_will_print(run):
    digits = run("count", "aztec:200").strip()
    assert (len(digits), digits[-9:]) == (6051, f"{pow(2, 20100, 10**9):09}")
    assert json.loads(run("count", "aztec:200", "--json"))["count"] == digits
    assert run("table", "aztec", "200..200") == f"200 {digits}\n"


def test_sample_streams_what_python_gives(run):
    lines = [
        json.loads(line)
        for line in run("sample", "propp1:3", "--seed", 7, "--samples", 3).splitlines()
    ]
    region = tv.load("propp1:3")
    for seed, line in enumerate(lines, 7):
        assert (line["seed"], line["method"]) == (seed, "cftp")
        assert line["tiles"] == json.loads(json.dumps(tv.sample(region, seed).tiles))
        assert oracle.is_tiling(region, line["tiles"])
    assert len(lines) == 3


def test_a_saved_seed_is_used_unless_another_is_given(run):
    run("export", "aztec:6", "-o", "a.tiling", "--seed", 11, "--method", "shuffle")
    assert run("sample", "a.tiling") == run(
        "sample", "aztec:6", "--seed", 11, "--method", "shuffle"
    )
    assert json.loads(run("sample", "a.tiling", "--seed", 0))["seed"] == 0


def test_probabilities(run):
    rows = list(csv.DictReader(run("probabilities", "hexagon:3,4,3").splitlines()))
    found = {
        ((int(r["x1"]), int(r["y1"])), (int(r["x2"]), int(r["y2"]))): float(r["probability"])
        for r in rows
    }
    assert found == pytest.approx(oracle.tile_shares(tv.hexagon(3, 4, 3)), abs=1e-14)


def test_table(run):
    assert run("table", "propp2", "1..3") == "1 2\n2 54\n3 4320\n"
    assert run("table", "propp10", "1..3", "--format", "list") == "2, 96, 92160\n"
    assert (
        run("table", "propp1", "2", "--format", "csv")
        == "n,count,factorisation,ratio\n2,1372,2^2 * 7^3,1/3\n"
    )
    assert r"$2$ & $1372$ & $2^{2} \cdot 7^{3}$ & $\frac{1}{3}$ \\" in run(
        "table", "propp1", "2", "--format", "latex"
    )


def test_a_table_grows_a_drawing_about_its_centre(run):
    run("export", "propp2:1", "-o", "mine.tiling")
    assert run("table", "mine.tiling", "1..5") == run("table", "propp2", "1..5")
    assert grown(tv.load("propp10:2"), 2) == tv.load("propp10:3")
    assert tv.count(grown(tv.load("odd-square:1"), 2)) == tv.count(tv.load("odd-square:3"))
    drawn = tv.from_cells("triangles", oracle.cells_of(tv.hexagon(1, 2, 1)))
    assert tv.count(grown(drawn, 2)) == 4116


def test_all_scenes_as_one_pdf(run, tmp_path):
    run("export", resource("One third.tiling"), "-o", "all.pdf", "--scenes", "--count")
    pages = pypdf.PdfReader(tmp_path / "all.pdf").pages
    assert len(pages) == 13
    assert "2744 tilings" in " ".join(pages[7].extract_text().split())
    assert len({tuple(page.mediabox) for page in pages}) == 1


def test_options_apply_to_all_scenes(run, tmp_path):
    run(
        "export",
        resource("One third.tiling"),
        *["-o", "a.pdf", "--scenes", "--seed", "99", "--caption", "zz"],
    )
    read = pypdf.PdfReader(tmp_path / "a.pdf")
    assert all("zz" in page.extract_text() for page in read.pages)
    seeds = re.findall(r"Seed: (\d+)", read.metadata.title)
    assert (set(seeds), len(seeds) > 5) == ({"99"}, True)


def test_closed_streams_give_no_traceback(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert "standard output is closed" in run("count", "aztec:2", status=2)
    monkeypatch.setattr(sys, "stderr", None)
    assert run("count", "aztec:2") == "8\n"
    assert cli.main(["count", "aztec:x"]) == 2
    assert run("count", "aztec:2") == "8\n"  # the error did not land on standard output


def test_python_refuses_what_it_would_ignore_or_could_not_read_back(tmp_path):
    region, path = tv.hexagon(2), tmp_path / "a.tiling"
    for function in (tv.count, tv.sample, tv.probabilities, lambda s: tv.export(s, path)):
        with pytest.raises(TypeError, match="load"):
            function("hexagon:2")
    with pytest.raises(tv.InputError, match="its own seed"):
        tv.export(tv.sample(region, 1), path, seed=5)
    with pytest.raises(TypeError, match="caption"):
        tv.export(region, path, caption=5)
    with pytest.raises(tv.InputError, match="limit"):
        tv.from_cells("squares", [(1_500_000_000, 0)])
    tv.export(region, path, turned=1)
    assert tv.load(path) == tv.hexagon(2, 2, 2)


def test_a_region_with_no_tiling(run):
    assert "no tiling" in run("sample", "mutilated:2", status=1)
    run("probabilities", "mutilated:2", status=1)
    run("export", "mutilated:2", "-o", "a.png", status=1)
    run("export", "mutilated:2", "-o", "a.png", "--views", "grid")
    run("export", "mutilated:2", "-o", "a.tiling", "--seed", 1)
    assert run("count", "a.tiling") == "0\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("count missing.tiling", "missing.tiling: cannot be read"),
        ("count .", "cannot be read"),
        ("count hexagon:1,2", "three or six"),
        ("count hexagon:a", "whole numbers"),
        ("count aztec:-1", "negative"),
        ("count propp1:0", "starts at 1"),
        ("count propp1:99999999", "16 million"),
        ("count window:99999999", "16 million"),
        ("count dented-aztec:99999999", "16 million"),
        ("count semihexagon:99999999", "16 million"),
        ("count circle:3", "no family"),
        ("count aztec:3 --method hankel", "does not apply"),
        ("count aztec:3 --method magic", "invalid choice"),
        ("count", "required"),
        ("cuont aztec:3", "unknown command"),
        ("sample aztec:3 --seed -1", "seed"),
        ("sample aztec:3 --samples 0", "1 or more"),
        ("sample propp2:2 --method shuffle", "does not apply"),
        ("export aztec:3 -o a.pdf --scenes", "scenes"),
        ("table propp1 5..1", "rising"),
        ("table propp1 1..9999", "16 million"),
        ("table nothing 1..3", "no family"),
    ],
)
def test_bad_input_is_status_2_with_the_cause(run, arguments, cause):
    assert cause in run(*arguments.split(), status=2)


def test_figures_need_no_display_and_repeat_byte_for_byte(tmp_path):
    for name, hashing in (
        ("a.svg", "1"),
        ("b.svg", "2"),
        ("a.tex", "1"),
        ("b.tex", "2"),
        ("a.png", "1"),
    ):
        arguments = ["export", "cored:4", "-o", tmp_path / name, "--seed", "3"]
        done = subprocess.run(
            COMMAND + arguments, env={**NO_DISPLAY, "PYTHONHASHSEED": hashing}, capture_output=True
        )
        assert (done.returncode, done.stdout) == (0, b""), done.stderr
    for suffix in ("svg", "tex"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_window_without_a_display_says_so():
    done = subprocess.run(COMMAND, env=NO_DISPLAY, capture_output=True, text=True)
    assert (done.returncode, "no display" in done.stderr) == (2, True)


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["interrupt", "close"])
def test_ctrl_c_and_a_closed_pipe_end_a_command_quietly(how):
    arguments = ["sample", "aztec:8", "--samples", "100000000"]
    with subprocess.Popen(
        COMMAND + arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        if how == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (
            -signal.SIGINT if how == "interrupt" else 0,
            b"",
        )


def test_python_calls_import_no_qt(tmp_path):
    program = (
        "import sys, tilingviz as tv; r = tv.load('propp1:2');"
        "tv.count(r, 'sweep'); tv.sample(r, 1)._repr_svg_(); tv.probabilities(r);"
        "tv.export(r, 'a.svg'); tv.export(r, 'a.tex');"
        "print([m for m in sys.modules if 'PySide' in m], type(tv.count(r)), callable(tv.export))"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "[] <class 'int'> True\n", done.stderr


def test_data_for_other_programs_is_ascii(run):
    tv.export(tv.hexagon(9).with_holes((2, 2), (9, 12)), "a.tiling")
    written = run("table", "a.tiling", "1", "--format", "csv").split(",")[-1]
    assert written == f"{tv.count(tv.load('a.tiling')) / tv.count(tv.hexagon(9)):.6e}\n"


def test_a_pipe_closed_on_windows_ends_a_command_quietly(monkeypatch):
    invalid = OSError(errno.EINVAL, "Invalid argument")
    for platform, quiet in (("win32", True), ("linux", False)):
        monkeypatch.setattr(sys, "platform", platform)
        assert cli._is_closed_pipe(invalid) == quiet


def test_set_and_vary(run, capsys):
    cored = tv.family("cored")
    tv.export(cored, "mine.tiling")
    assert run("count", "mine.tiling", "--set", "a=6,m=3") == f"{tv.count(cored(a=6, m=3))}\n"
    assert run("count", "hexagon:3,4,3", "--set", "a=1", "--set", "b=1") == "4\n"
    assert run("table", "mine.tiling", "1..4", "--vary", "a") == "".join(
        f"{a} {tv.count(cored(a=a))}\n" for a in (2, 4)
    )
    assert (
        run("table", "hexagon:1,1,1", "1..2,1..2", "--vary", "a,c")
        == "1 1 2\n1 2 3\n2 1 3\n2 2 6\n"
    )
    assert "which parameter" in run("table", "mine.tiling", "1..4", status=2)
    assert "off the lattice" in run("count", "mine.tiling", "--set", "a=3", status=2)
    assert "no parameter 'z'" in run("count", "mine.tiling", "--set", "z=3", status=2)
    run("export", "aztec:2", "-o", "plain.tiling")
    assert "has none" in run("count", "plain.tiling", "--set", "n=3", status=2)


def test_a_member_of_the_gallery_is_still_grown(run):
    run("export", "propp2:3", "-o", "third.tiling")
    assert (
        run("table", "third.tiling", "1..2")
        == run("table", "propp2:3", "1..2")
        == "1 4320\n2 2500000\n"
    )


def test_a_family_s_table_has_factored_ratios_and_uses_a_pool(run, monkeypatch):
    monkeypatch.setattr("tilingviz.jobs.pool._ALONE_SECONDS", 0)
    rows = list(
        csv.DictReader(
            run("table", "hexagon:1,1,1", "1..4", "--vary", "a", "--format", "csv").splitlines()
        )
    )
    assert [(row["largest_prime"], row["first_ratio"], row["second_ratio"]) for row in rows] == [
        ("2", "", ""),
        ("3", "3 / 2", ""),
        ("2", "2^2 / 3", "2^3 / 3^2"),
        ("5", "5 / 2^2", "3 * 5 / 2^4"),
    ]


def test_guess(run, capsys):
    assert "256 (n^2 + 2n + 2)^2" in run("guess", "window")
    found = json.loads(run("guess", "1,2,7,42,429,7436,218348,10850216", "--json"))
    assert (found["status"], found["confirmed"]) == ("conjecture", [{"n": 7}, {"n": 8}])
    assert cli.main(["guess", "2,36,6728,12988816,258584046368,53060477521960000"]) == 1
    assert "prime factor" in capsys.readouterr().out


@pytest.mark.parametrize("wrong", [1.5, "two", [2], np.array([2, 3])])
def test_what_is_no_whole_number_is_an_input_error(wrong, tmp_path):
    region, path = tv.hexagon(2), tmp_path / "a.gif"
    for call in (
        tv.hexagon,
        tv.aztec,
        lambda x: tv.aztec(2, x),
        lambda x: tv.triangular_hole(region, x),
        lambda x: tv.samples(region, x),
        lambda x: tv.guess([1, 2, 3], start=x),
        tv.guess([2**n for n in range(12)]),
        lambda x: tv.export(region, path, pixels=x),
        lambda x: tv.export(region, path, frames=x),
    ):
        with pytest.raises(tv.InputError, match="whole number"):
            call(wrong)


@pytest.mark.parametrize("name", ["cm", "line_width"])
def test_a_width_that_is_no_number_is_an_input_error(name, tmp_path):
    with pytest.raises(tv.InputError, match=f"{name} must be a number"):
        tv.export(tv.hexagon(1), tmp_path / "a.svg", **{name: "wide"})


def test_true_is_a_size_of_1_as_it_is_in_python():
    assert (tv.hexagon(True), tv.aztec(True)) == (tv.hexagon(1), tv.aztec(1))


def test_a_table_of_ratios(run):
    assert run("table", "propp1", "1..2", "--over", "plain") == "1 1/3\n2 1/3\n"
    assert run("table", "spp", "1..2", "--over", "all", "--format", "list") == "1, 1/2\n"
    ratios = run(
        "table",
        "weighted-proctor:1,1,1",
        "1..2",
        "--vary",
        "c",
        "--over",
        "proctor",
        "--format",
        "csv",
    )
    assert ratios.splitlines()[:2] == [
        "c,ratio,ratio_factorisation,count,over,largest_prime,first_ratio,second_ratio",
        "1,2/3,2 / 3,2,3,3,,",
    ]
    assert run("table", "weighted-proctor", "1..1", "--over", "proctor") == "1 2/3\n"
    assert run("table", "propp2", "1..2", "--over", "plain") == ""  # no plain member has a tiling
    assert "must be among n" in run("table", "propp1", "1..2", "--over", "hexagon", status=2)


def test_a_guess_by_volume_and_of_a_ratio(run):
    assert "N(n; q) = prod((1 + q^(2j + 1))^(n - j)" in run("guess", "aztec", "--by", "volume")
    assert "R(n) = 1/3" in run("guess", "propp1", "--over", "plain")
    assert "is for a family" in run("guess", "1,2,3", "--by", "volume", status=2)


def test_a_failed_guess_gives_its_slices(capsys):
    assert cli.main(["guess", "rectangle:2,2", "--json"]) == 1
    along_first, _ = json.loads(capsys.readouterr().out)["slices"]
    assert list(along_first["held"].values()) == [2]
    assert "N(width) = N(width - 1) + N(width - 2)" in along_first["formula"]


@pytest.mark.parametrize("source", ["aztec:2", "hexagon:2", "cored", "propp2:3"])
def test_a_source_over_itself_is_one(run, source):
    assert run("table", source, "1..2", "--over", source) == "1 1\n2 1\n"


@pytest.mark.parametrize("form", ["b-file", "csv", "latex"])
def test_a_table_of_ratios_is_read_back_as_ratios(run, form):
    Path("ratios").write_text(run("table", "propp1", "1..8", "--over", "plain", "--format", form))
    assert "N(n) = 1/3" in run("guess", "ratios", "--numbers")
