"""A process for work that holds the GIL or cannot be interrupted. It can be killed and replaced."""

import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any, TypeVar

from tilingviz.jobs.thread import WORKING, Failure, Finished, WorkerError
from tilingviz.jobs.worker import serve
from tilingviz.model.progress import LOADING, Cancelled, Progress, Report

Result = TypeVar("Result")
# A module-level generator function, called with its arguments and then a `Report`.
Task = Callable[..., Iterable[Result]]
_POLL_SECONDS = 0.01
# A task that has run for less than the first gets at least the second to stop in.
_BRIEF_SECONDS, _BRIEF_GRACE = 0.2, 0.6
_STARTING = Progress("Starting")
_HIDING = threading.Lock()


# Linux can copy each process from a server that has loaded the libraries, in a few milliseconds.
_HAS_SERVER = sys.platform == "linux" and not getattr(sys, "frozen", False)


def start_server() -> None:
    """Let the server load while this process does other things. It dies with the calling thread."""
    # A new Python would look in the current folder first, where a user may keep a fractions.py.
    os.environ.update(PYTHONSAFEPATH="1", PYTHONPATH=os.pathsep.join(sys.path))
    if _HAS_SERVER:
        from multiprocessing import forkserver

        forkserver.set_forkserver_preload(["tilingviz.jobs.preloaded"])
        with suppress(OSError):  # it needs a folder for its socket
            forkserver.ensure_running()
            ComputeProcess.start_method = "forkserver"


@contextmanager
def _without_main_script() -> Iterator[None]:
    """A new process would run the user's script again, which no task needs."""
    with _HIDING:
        main = sys.modules["__main__"]
        sys.modules["__main__"] = ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


class ComputeProcess:
    """Started on first use. A task that has not stopped `grace` seconds after being cancelled is
    killed with its process. `prepare` runs in each new process, to load what the tasks need.
    """

    start_method = "spawn"  # until there is a server

    def __init__(
        self, prepare: Callable[[], None] | None = None, grace: float = 0.08, nice: int = 3
    ) -> None:
        self._prepare, self._grace, self._nice = prepare, grace, nice
        self._in_use = threading.Lock()
        self._lifetime = threading.Lock()
        self._process: Any = None
        self._pipe: Any = None
        self._ready = self._closed = False

    @property
    def pid(self) -> int | None:
        process = self._process
        return None if process is None else int(process.pid)

    def is_ready(self) -> bool:
        """Whether it has been started, and a task would not have to wait for it to load."""
        return self._process is not None and (self._ready or self._pipe.poll())

    def call(self, task: Task[Result], *arguments: object, report: Report) -> Iterator[Result]:
        """Run a task, yielding its results. Blocks, so it is for a job thread."""
        while not self._in_use.acquire(timeout=_POLL_SECONDS):
            report(_STARTING)
        running, progress, began = False, _STARTING, 0.0
        try:
            self._await_ready(report)
            self._pipe.send((task, arguments))
            running, progress, began = True, WORKING, time.monotonic()
            while running:
                message = self._pipe.recv() if self._pipe.poll(_POLL_SECONDS) else progress
                if isinstance(message, Progress):
                    report(progress := message)
                elif isinstance(message, Failure):
                    running = False
                    raise message.kind(message.message)
                elif isinstance(message, Finished):
                    running = False
                else:
                    yield message
        except (EOFError, OSError):
            running = False
            self._kill()
            raise WorkerError(
                "the compute process stopped; it may have run out of memory"
            ) from None
        finally:
            if running:
                # A new process takes longer than the rest of a quick task, or of loading.
                is_brief = progress == LOADING or time.monotonic() - began < _BRIEF_SECONDS
                self._stop_task(max(self._grace, _BRIEF_GRACE) if is_brief else self._grace)
            self._in_use.release()

    def close(self) -> None:
        with self._lifetime:
            self._closed = True
            if self._process is not None:
                self._process.kill()
                self._process.join()

    def start(self) -> None:
        """Start the process if it is not running, without waiting for it."""
        if self._ready and not self._process.is_alive():
            self._kill()  # it died while idle, so nothing was lost
        with self._lifetime:
            if self._closed:
                raise Cancelled
            if self._process is None:
                try:
                    self._launch()
                except (OSError, EOFError):  # the server is lost, as when its socket is swept away
                    ComputeProcess.start_method = "spawn"
                    self._launch()

    def _launch(self) -> None:
        context: Any = multiprocessing.get_context(self.start_method)
        self._pipe, far_end = context.Pipe()
        process = context.Process(
            target=serve, args=(far_end, self._prepare, self._nice), daemon=True
        )
        with far_end, _without_main_script():
            process.start()
        self._process = process

    def _await_ready(self, report: Report) -> None:
        self.start()
        # Cancelling leaves a starting process alone, or quick edits would never let one start.
        while not self._ready:
            if self._pipe.poll(_POLL_SECONDS):
                self._pipe.recv()
                self._ready = True
            report(_STARTING)

    def _stop_task(self, grace: float) -> None:
        deadline = time.monotonic() + grace
        with suppress(EOFError, OSError):
            self._pipe.send(None)
            while self._pipe.poll(max(deadline - time.monotonic(), 0)):
                if isinstance(self._pipe.recv(), Finished | Failure):
                    return
        self._kill()

    def _kill(self) -> None:
        with self._lifetime:
            if self._process is not None:
                self._process.kill()
                self._process.join()
                self._pipe.close()
            self._process, self._ready = None, False
