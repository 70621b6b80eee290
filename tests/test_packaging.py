import importlib.util
import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def script():
    spec = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def pins(name):
    return dict(re.findall(r"^(\S+)==(\S+)", (ROOT / "packaging" / name).read_text(), re.M))


def test_each_range_has_a_pin_and_starts_at_the_oldest_version_tested():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    ranges = dict(dependency.split(">=") for dependency in project["dependencies"])
    assert ranges == pins("oldest.txt")
    assert ranges.keys() <= pins("constraints.txt").keys()


def test_a_checkout_under_an_accented_name_is_linked_in_ascii(tmp_path):
    checkout = tmp_path / "Zoë" / "tilingviz"
    link = checkout / ".venv" / "Lib" / "site-packages" / "_editable_impl_tilingviz.pth"
    link.parent.mkdir(parents=True)
    link.write_text(str(checkout), "utf-8")
    script().link_checkout(checkout / ".venv")
    assert (link.parent / link.read_text("ascii").strip()).resolve() == checkout.resolve()


def test_the_ranges_are_tried_where_the_pins_have_no_wheels(monkeypatch):
    run, pinned = script(), []
    monkeypatch.setattr(
        run, "succeeds", lambda *words: pinned.append("-c" in words) or not pinned[-1]
    )
    run.install(".")
    assert pinned == [True, False]
