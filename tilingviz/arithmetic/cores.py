"""Calls of a kernel, shared out among threads."""

import itertools
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from tilingviz.model.arrays import AnyArray, Floats
from tilingviz.model.progress import Progress, Report

_POLL_SECONDS = 0.01
_MOST_THREADS = 16
_CACHE_LINE = 64
Result = TypeVar("Result")


def usable_cores() -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(len(allowed) or os.cpu_count() or 1, _MOST_THREADS)


def aligned_empty(size: int, dtype: type[np.float64 | np.uint64]) -> AnyArray:
    """An array of 8-byte items that starts on a cache line, so that no vector straddles two."""
    spare = np.empty(size + _CACHE_LINE // 8, dtype)
    return spare[-spare.ctypes.data % _CACHE_LINE // 8 :][:size]


def at_once(calls: Sequence[Callable[[], Result]]) -> list[Result]:
    """Their results. The first call runs on this thread, and each other on a thread of its own.

    A thread takes about 0.2 ms to start, and a cancel waits for them all. So calls should take some
    milliseconds, and not much more.
    """
    if len(calls) == 1 or usable_cores() == 1:
        return [call() for call in calls]
    with ThreadPoolExecutor(len(calls) - 1, "kernel") as threads:
        others = [threads.submit(call) for call in calls[1:]]
        return [calls[0](), *(other.result() for other in others)]


def shares(size: int, least: int) -> list[tuple[int, int]]:
    """`range(size)` as starts and stops of parts: one for each core, if each then has `least`."""
    parts = max(min(usable_cores(), size // max(least, 1)), 1)
    return list(itertools.pairwise(size * part // parts for part in range(parts + 1)))


def on_every_core(
    work: Callable[[int, Floats], None], number: int, doubles: int, stage: str, report: Report
) -> None:
    """Calls `work` with each index below `number`, and with so many `doubles` of its thread's own.

    This thread only reports, so a cancel does not wait for a kernel to return.
    """
    indices, stopped, begun = itertools.count(), threading.Event(), [0]

    def serve() -> None:
        scratch = aligned_empty(doubles, np.float64)
        while not stopped.is_set() and (index := next(indices)) < number:
            begun[0] = index
            work(index, scratch)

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
