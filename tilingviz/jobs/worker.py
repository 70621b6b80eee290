"""The far side of a `ComputeProcess`."""

import ctypes
import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from tilingviz.jobs.thread import REPORT_SECONDS, Finished, describe_failure
from tilingviz.model.progress import Cancelled, Progress

_PR_SET_PDEATHSIG = 1


def die_with_parent() -> None:
    """On Linux, have the kernel kill this process when the thread that started it ends."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def serve(pipe: Any, prepare: Callable[[], None] | None, nice: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the window to act on
    if sys.platform != "win32":
        os.nice(nice)
    multiprocessing.current_process().daemon = False  # or a task could start no `Crew`
    die_with_parent()  # the listener below cannot run while FLINT holds the GIL
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    cancelled = threading.Event()
    threading.Thread(target=_listen, args=(pipe, requests, cancelled), daemon=True).start()
    if prepare is not None:
        prepare()
    try:
        pipe.send(Finished())
        while True:
            task, arguments = requests.get()
            pipe.send(_run(pipe, task, arguments, cancelled))
    except OSError:
        os._exit(0)


def _listen(pipe: Any, requests: "queue.SimpleQueue[Any]", cancelled: threading.Event) -> None:
    try:
        while True:
            request = pipe.recv()
            if request is None:
                cancelled.set()
            else:
                cancelled.clear()
                requests.put(request)
    finally:  # the window has gone, or the request could not even be read
        os._exit(0)


def _run(pipe: Any, task: Any, arguments: tuple[object, ...], cancelled: threading.Event) -> object:
    due, stage = 0.0, ""

    def report(progress: Progress) -> None:
        nonlocal due, stage
        if cancelled.is_set():
            raise Cancelled
        # A new stage with no fraction may be one long call, so it is announced at once.
        if time.monotonic() >= due or (progress.fraction is None and progress.stage != stage):
            due, stage = time.monotonic() + REPORT_SECONDS, progress.stage
            pipe.send(progress)

    try:
        for result in task(*arguments, report):
            pipe.send(result)
    except (Cancelled, BrokenPipeError):
        return Finished()
    except Exception as error:
        return describe_failure(error)
    return Finished()
