"""Threads change no result, and stop when they are told to."""

import threading

import pytest

import tilingviz as tv
from tilingviz.arithmetic import cores, determinant
from tilingviz.counting.sweep.determinant import KERNELS
from tilingviz.model.progress import Cancelled
from tilingviz.sampling import cftp, hexagon_shuffle
from tilingviz.sampling.dispatch import Sampler

HOLED = tv.hexagon(12, 15, 17).with_holes((4, 6), (13, 12))


@pytest.fixture
def threads_started(monkeypatch):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: (started.append(self), start(self)))
    return started


@pytest.mark.parametrize("region", [HOLED, HOLED.with_weights(q="9/10"), tv.aztec(15)], ids=repr)
def test_cftp_gives_the_same_tiling_on_any_number_of_cores(region, monkeypatch, threads_started):
    usual = tv.sample(region, 3)
    assert not threads_started
    monkeypatch.setattr(cftp, "_BATCH_WORDS", 20_000)
    monkeypatch.setattr(cftp, "_FIRST_DIGITS", 4)
    for number in (1, 2, 5):
        monkeypatch.setattr(cores, "usable_cores", lambda number=number: number)
        assert tv.sample(region, 3) == usual
        assert bool(threads_started) == (number > 1)


def test_a_cancel_stops_the_other_chain_and_spoils_no_later_sample(monkeypatch, threads_started):
    usual, reports = tv.sample(HOLED, 3), iter(range(10**9))
    monkeypatch.setattr(cftp, "_BATCH_WORDS", 2_000)
    monkeypatch.setattr(cores, "usable_cores", lambda: 2)

    def report(progress):
        if "coalesced" in progress.stage and next(reports) == 3:
            raise Cancelled

    sampler = Sampler(HOLED, "cftp", report)
    with pytest.raises(Cancelled):
        sampler.sample(3)
    assert {thread.is_alive() for thread in threads_started} == {False}
    assert sampler.sample(3) == usual


def test_a_small_map_starts_no_thread_for_its_minors(monkeypatch, threads_started):
    monkeypatch.setattr(type(KERNELS), "are_worth_using", lambda *_: True)
    region = tv.load("next-hole:4")
    usual = tv.hole_map(region)
    assert not threads_started
    monkeypatch.setattr(determinant, "_BRIEF_WORK", 0)
    assert tv.hole_map(region) == usual
    assert threads_started


def endless(checkpoint):
    while True:
        checkpoint()


def test_a_cancel_is_heard_while_waiting_for_another_thread():
    def cancel():
        raise Cancelled

    with pytest.raises(Cancelled):
        cores.at_once([lambda _: None, endless], cancel)


def test_an_error_on_another_thread_is_passed_on():
    with pytest.raises(ZeroDivisionError):
        cores.at_once([lambda _: 1, lambda _: 1 / 0, endless], lambda: None)


@pytest.mark.parametrize("number", [2, 5])
def test_bands_of_rows_give_the_tiling_of_the_whole(number, monkeypatch, threads_started):
    region = tv.hexagon(19, 8, 13)
    usual = tv.sample(region, 3, "shuffle")
    monkeypatch.setattr(hexagon_shuffle, "_LEAST_PARTICLES_A_THREAD", 1)
    monkeypatch.setattr(cores, "usable_cores", lambda: number)
    assert not threads_started
    assert tv.sample(region, 3, "shuffle") == usual
    assert threads_started

    def cancel(progress):
        if progress.fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        Sampler(region, "shuffle", cancel).sample(3)
    assert {thread.is_alive() for thread in threads_started} == {False}
