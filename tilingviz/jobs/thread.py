"""A thread that works on the newest job only."""

import threading
import time
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from tilingviz.model.errors import InputError, NoTilingError
from tilingviz.model.progress import Cancelled, Progress, Report

# A job yields its results as it gets them. Its `Report` raises once the job is cancelled.
Work = Callable[[Report], Iterable[object]]
REPORT_SECONDS = 0.05
WORKING = Progress("Working")  # until a job names a stage of its own


class WorkerError(RuntimeError):
    """A compute process died, or failed in a way that is no fault of the input."""


@dataclass(frozen=True)
class Failure:
    """`kind` tells a refusal, and a region with no tiling, from something that went wrong."""

    message: str
    kind: type[Exception] = WorkerError


@dataclass(frozen=True)
class Finished:
    """The last message of a job that was not cancelled, whether or not it failed."""


def describe_failure(error: BaseException) -> Failure:
    for kind in (InputError, NoTilingError, WorkerError):
        if isinstance(error, kind):
            return Failure(str(error), kind)
    if isinstance(error, MemoryError):
        return Failure("the computation ran out of memory")
    traceback.print_exception(error)
    return Failure(f"internal error: {type(error).__name__}: {error}")


class JobThread:
    """`deliver` is called on that thread with the job's number and each message."""

    def __init__(self, name: str, deliver: Callable[[int, object], None]) -> None:
        self._deliver = deliver
        self._wake = threading.Condition()
        self._pending: Work | None = None
        self._closed = False
        self._thread = threading.Thread(target=self._serve, name=f"tilingviz {name}", daemon=True)
        self.latest = 0

    def submit(self, job: Work | None) -> None:
        """Cancel what is running or waiting, and queue this job, if there is one."""
        with self._wake:
            self.latest += 1
            self._pending = job
            self._wake.notify()
        if job is not None and self._thread.ident is None and not self._closed:
            self._thread.start()

    def close(self) -> None:
        self._closed = True
        self.submit(None)

    def join(self, seconds: float) -> None:
        if self._thread.is_alive():
            self._thread.join(seconds)

    def _serve(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._pending is not None or self._closed)
                if self._closed or self._pending is None:
                    return
                job, number, self._pending = self._pending, self.latest, None
            self._run(job, number)
            del job  # it may hold a large region

    def _run(self, job: Work, number: int) -> None:
        due = time.monotonic() + REPORT_SECONDS

        def send(message: object) -> None:
            if number != self.latest:
                raise Cancelled
            self._deliver(number, message)

        def report(progress: Progress) -> None:
            nonlocal due
            if number != self.latest or time.monotonic() >= due:
                due = time.monotonic() + REPORT_SECONDS
                send(progress)

        try:
            try:
                for result in job(report):
                    send(result)
            except Cancelled:
                raise
            except Exception as error:
                send(describe_failure(error))
            send(Finished())
        except Cancelled:
            return
