"""Counts on every core, and counts that are kept."""

import multiprocessing
import os
import subprocess
import sys

import pytest
from guessed import terms_of

import tilingviz as tv
from tilingviz.arithmetic.cores import usable_cores
from tilingviz.families.counts import kept_counts
from tilingviz.families.table import Tabulation, row_of
from tilingviz.jobs.pool import Crew
from tilingviz.model.progress import silent


def own_process(number, report):
    yield number, os.getpid()


needs_cores = pytest.mark.skipif(usable_cores() < 2, reason="there is one core")


@needs_cores
def test_a_crew_starts_here_and_goes_on_elsewhere_in_order(monkeypatch):
    monkeypatch.setattr("tilingviz.jobs.pool._ALONE_SECONDS", 0)
    results = []
    with Crew() as crew:
        for result in crew(own_process, (), range(10**9), silent):
            if result[1] != os.getpid() or not result[0]:
                results.append(result)
            if len(results) > 50:
                break
    numbers = [number for number, _ in results[1:]]
    assert (results[0], numbers) == ((0, os.getpid()), list(range(numbers[0], numbers[0] + 50)))
    assert not multiprocessing.active_children()


SCRIPT = """
import time
import tilingviz as tv
from tilingviz.jobs import pool

print("once")
pool._ALONE_SECONDS = 0
ready = pool.ComputeProcess.is_ready
pool.ComputeProcess.is_ready = lambda self: ready(self) or time.sleep(0.05) or self.is_ready()
print(tv.guess(lambda n: tv.aztec(n))(n=5))
"""


@needs_cores
def test_a_script_needs_no_guard_against_being_run_again(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    assert subprocess.check_output([sys.executable, script], text=True).split() == ["once", "32768"]


def test_a_table_and_a_guess_count_each_member_once(monkeypatch):
    family = tv.family("propp2")
    kept_counts(family).clear()
    table = Tabulation(family.with_values({"n": 9}), is_full=False)
    table.keep(*row_of(table, table.job({"n": 3}), silent))
    assert terms_of(family)((2,)) == 54
    monkeypatch.delattr("tilingviz.counting.dispatch.count")
    assert terms_of(family)((3,)) == 4320
    assert next(row_of(table, table.job({"n": 2}), silent)).count == 54


def test_another_series_has_counts_of_its_own():
    family = tv.family("hexagon")
    symmetric = family.refined_like(tv.hexagon(6).with_symmetry("half-turn"))
    assert [terms_of(each)((2, 2, 2)) for each in (family, symmetric, family)] == [20, 4, 20]
