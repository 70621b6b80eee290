"""Calls of a kernel, shared out among threads."""

import itertools
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from tilingviz.model.arrays import AnyArray, Floats
from tilingviz.model.progress import Cancelled, Progress, Report

_POLL_SECONDS = 0.01
_MOST_THREADS = 16
_CACHE_LINE = 64
Result = TypeVar("Result")
# A report whose words are already chosen. It raises `Cancelled` to stop the work.
Checkpoint = Callable[[], None]


def usable_cores() -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(len(allowed) or os.cpu_count() or 1, _MOST_THREADS)


def aligned_empty(size: int, dtype: type[np.float64 | np.uint64]) -> AnyArray:
    """An array of 8-byte items that starts on a cache line, so that no vector straddles two."""
    spare = np.empty(size + _CACHE_LINE // 8, dtype)
    return spare[-spare.ctypes.data % _CACHE_LINE // 8 :][:size]


def at_once(
    calls: Sequence[Callable[[Checkpoint], Result]], checkpoint: Checkpoint
) -> list[Result]:
    """Their results. The first call runs on this thread, and each other on a thread of its own.

    A long call passes a checkpoint every few milliseconds. If this thread's raises an error, so do
    the others', and all have stopped before it is passed on. A thread takes 0.3 ms to start.
    """
    if len(calls) == 1:
        return [calls[0](checkpoint)]
    stopped = threading.Event()

    def unless_stopped() -> None:
        if stopped.is_set():
            raise Cancelled

    with ThreadPoolExecutor(len(calls) - 1, "kernel") as threads:
        try:
            others = [threads.submit(call, unless_stopped) for call in calls[1:]]
            first = calls[0](checkpoint)
            while wait(others, _POLL_SECONDS).not_done:
                checkpoint()
                for other in filter(Future.done, others):
                    other.result()  # if one has failed, another may be waiting for it
            return [first, *(other.result() for other in others)]
        finally:
            stopped.set()


def shares(size: int, least: int) -> list[range]:
    """`range(size)` in parts: one for each core, as long as each has the `least` length."""
    most = size // max(least, 1)
    parts = min(usable_cores(), most) if most > 1 else 1
    return [range(size * part // parts, size * (part + 1) // parts) for part in range(parts)]


def on_every_core(
    work: Callable[[int, Floats], None],
    number: int,
    doubles: int,
    stage: str,
    report: Report,
    is_brief: bool = False,
) -> None:
    """Calls `work` with each index below `number`, and with so many `doubles` of its thread's own.

    This thread only reports, so a cancel does not wait for a kernel to return. But it does all
    the work if that `is_brief`: a few milliseconds, less than starting and waking threads costs.
    """
    indices, stopped, begun = itertools.count(), threading.Event(), [0]

    def serve() -> None:
        scratch = aligned_empty(doubles, np.float64)
        while not stopped.is_set() and (index := next(indices)) < number:
            begun[0] = index
            work(index, scratch)

    if is_brief:
        serve()
        return
    count = max(min(usable_cores(), number), 1)
    threads = ThreadPoolExecutor(count, "kernel")
    try:
        futures = [threads.submit(serve) for _ in range(count)]
        while wait(futures, _POLL_SECONDS).not_done:
            report(Progress(stage, begun[0] / max(number, 1)))
        for future in futures:
            future.result()
    finally:
        stopped.set()
        threads.shutdown(wait=False)
