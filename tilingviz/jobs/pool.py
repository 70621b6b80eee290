"""One task for each of many items, on several processes at once."""

import os
import queue
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import islice
from typing import TypeVar

from tilingviz.jobs.process import ComputeProcess, Result, Task
from tilingviz.model.progress import Cancelled, Progress, Report

Item = TypeVar("Item")
_POLL_SECONDS = 0.02


def make_pool() -> list[ComputeProcess]:
    """A process for each core, up to four. None starts before it is needed."""
    return [ComputeProcess(grace=0.4) for _ in range(min(os.cpu_count() or 1, 4))]


def in_parallel(
    pool: Sequence[ComputeProcess],
    task: Task[Result],
    arguments: tuple[object, ...],
    items: Iterable[Item],
    report: Report,
) -> Iterator[Result]:
    """The results in the order of the items. Each item is the task's last argument."""
    idle: queue.SimpleQueue[ComputeProcess] = queue.SimpleQueue()
    for process in pool:
        idle.put(process)
    stopped, latest = threading.Event(), [Progress("Starting")]

    def relay(progress: Progress) -> None:
        if stopped.is_set():
            raise Cancelled
        latest[0] = progress

    def run(item: Item) -> list[Result]:
        process = idle.get()
        try:
            return list(process.call(task, *arguments, item, report=relay))
        finally:
            idle.put(process)

    # On Linux a spawned process dies with the thread that started it, so this thread starts them.
    for process in pool:
        process.start()
    with ThreadPoolExecutor(len(pool), "tilingviz pool") as threads:
        futures = (threads.submit(run, item) for item in items)
        waiting = deque(islice(futures, 4 * len(pool)))
        try:
            while waiting:
                while not wait([waiting[0]], _POLL_SECONDS).done:
                    report(latest[0])
                yield from waiting.popleft().result()
                waiting.extend(islice(futures, 1))
        finally:
            stopped.set()
            threads.shutdown(cancel_futures=True)
