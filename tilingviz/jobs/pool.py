"""One task for each of many items, on several processes at once."""

import multiprocessing
import queue
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import chain, islice
from typing import TypeVar

from tilingviz.arithmetic.cores import usable_cores
from tilingviz.jobs.counting import load_counting
from tilingviz.jobs.process import ComputeProcess, Result, Task
from tilingviz.jobs.thread import WorkerError
from tilingviz.model.progress import Cancelled, Progress, Report

Item = TypeVar("Item")
_POLL_SECONDS = 0.02
# Starting the processes costs a few seconds of their own, which short work would not repay.
_ALONE_SECONDS = 1.5


def make_pool() -> list[ComputeProcess]:
    """A process for each core, up to four. None starts before it is needed."""
    return [ComputeProcess(grace=0.4) for _ in range(min(usable_cores(), 4))]


class Crew:
    """Runs tasks in this process at first, and on every core once they have taken a while.

    It is for a `with` block, whose end stops the processes.
    """

    def __init__(self) -> None:
        self._pool: list[ComputeProcess] = []
        self._seconds_alone = 0.0
        # A process of the user's own pool may have no children.
        self._may_start = usable_cores() > 1 and not multiprocessing.current_process().daemon

    def __enter__(self) -> "Crew":
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def __call__(
        self,
        task: Task[Result],
        arguments: tuple[object, ...],
        items: Iterable[Item],
        report: Report,
    ) -> Iterator[Result]:
        """As `in_parallel`. The work goes on here while the processes are loading."""
        items = iter(items)
        for item in items:
            if self._pool and all(process.is_ready() for process in self._pool):
                try:
                    yield from in_parallel(
                        self._pool, task, arguments, chain([item], items), report
                    )
                except WorkerError:
                    self._close()
                    raise
                return
            began = time.monotonic()
            results = list(task(*arguments, item, report))
            self._seconds_alone += time.monotonic() - began
            if self._may_start and self._seconds_alone > _ALONE_SECONDS:
                self._start()
            yield from results

    def _start(self) -> None:
        self._may_start = False
        self._pool = [ComputeProcess(load_counting, grace=0.1) for _ in range(usable_cores())]
        try:
            for process in self._pool:
                process.start()
        except OSError:
            self._close()

    def _close(self) -> None:
        for process in self._pool:
            process.close()
        self._pool = []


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
