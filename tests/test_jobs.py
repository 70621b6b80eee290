import os
import queue
import threading

import pytest

from tilingviz.jobs.process import ComputeProcess
from tilingviz.jobs.thread import Failure, Finished, JobThread, WorkerError
from tilingviz.model.progress import Cancelled, Progress, silent


def own_pid(report):
    yield os.getpid()


def endless(listens, report):
    report(Progress("Going"))
    while True:
        if listens:
            report(Progress("Going"))
    yield


def out_of_memory(report):
    yield bytearray(2**60)


def cancel_once_going(progress):
    if progress.stage == "Going":
        raise Cancelled


@pytest.mark.parametrize(("listens", "grace"), [(True, 60), (False, 0.05)])
def test_a_cancelled_task_stops_or_is_killed(listens, grace):
    process = ComputeProcess(grace=grace)
    try:
        before = list(process.call(own_pid, report=silent))
        with pytest.raises(Cancelled):
            list(process.call(endless, listens, report=cancel_once_going))
        assert (list(process.call(own_pid, report=silent)) == before) == listens
        with pytest.raises(WorkerError, match="out of memory"):
            list(process.call(out_of_memory, report=silent))
    finally:
        process.close()


def test_a_job_thread_drops_a_late_answer_and_skips_to_the_newest_job():
    messages, started, release = queue.Queue(), threading.Event(), threading.Event()

    def slow(report):
        started.set()
        release.wait()
        yield "late"

    job_thread = JobThread("test", lambda number, message: messages.put(message))
    job_thread.submit(slow)
    started.wait()
    job_thread.submit(lambda report: ["skipped"])
    job_thread.submit(lambda report: ["newest"])
    release.set()
    assert [messages.get(), messages.get()] == ["newest", Finished()]
    job_thread.submit(out_of_memory)
    assert messages.get() == Failure("the computation ran out of memory")
    job_thread.close()
    job_thread.join(60)
