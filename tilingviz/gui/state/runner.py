"""Background work whose messages arrive on the window's thread, unless it has been superseded."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from tilingviz.jobs.process import ComputeProcess, Result, Task
from tilingviz.jobs.thread import WORKING, Failure, Finished, JobThread, Work
from tilingviz.model.progress import Progress

_JOIN_SECONDS = 5


class Runner(QObject):
    """`progress` is None while idle. `failure` is that of the last job, if it failed."""

    state_changed = Signal()
    failed = Signal(str)  # the reason, just before `finished`
    finished = Signal()
    _arrived = Signal(object)

    def __init__(self, name: str, parent: QObject, *processes: ComputeProcess) -> None:
        """The processes end with the runner. `call` uses the first."""
        super().__init__(parent)
        self._processes = processes
        self.progress: Progress | None = None
        self.failure: Failure | None = None
        self._receive: Callable[[Any], None] | None = None
        self._thread = JobThread(
            name, lambda number, message: self._arrived.emit((number, message))
        )
        self._arrived.connect(self._dispatch, Qt.ConnectionType.QueuedConnection)

    @property
    def process(self) -> ComputeProcess:
        return self._processes[0]

    @property
    def busy(self) -> bool:
        return self.progress is not None

    def start(self, job: Work, receive: Callable[[Any], None]) -> None:
        """Run a job on the thread, in place of any earlier one."""
        self._thread.submit(job)
        self._receive, self.progress, self.failure = receive, WORKING, None
        self.state_changed.emit()

    def call(
        self, task: Task[Result], *arguments: object, receive: Callable[[Result], None]
    ) -> None:
        """Run a task in the process, in place of any earlier one."""
        self.start(lambda report: self.process.call(task, *arguments, report=report), receive)

    def cancel(self) -> None:
        self._thread.submit(None)
        if self.busy or self.failure:
            self._receive = self.progress = self.failure = None
            self.state_changed.emit()

    def _dispatch(self, envelope: tuple[int, object]) -> None:
        number, message = envelope
        if number != self._thread.latest or self._receive is None:
            return
        if isinstance(message, Progress):
            self.progress = message
            self.state_changed.emit()
        elif isinstance(message, Failure):
            self.failure = message
        elif isinstance(message, Finished):
            self._receive = self.progress = None
            self.state_changed.emit()
            if self.failure:
                self.failed.emit(self.failure.message)
            self.finished.emit()
        else:
            self._receive(message)

    def close(self) -> None:
        self._thread.close()
        for process in self._processes:
            process.close()

    def join(self) -> None:
        self._thread.join(_JOIN_SECONDS)


def shut_down(owner: QObject) -> None:
    """Stop every thread and process that belongs to an object or to its children."""
    runners = list(owner.findChildren(Runner))
    for runner in runners:
        runner.close()
    for runner in runners:
        runner.join()
