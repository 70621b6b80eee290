import os
import queue
import subprocess
import sys
import textwrap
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


WITH_A_SERVER = """
import shutil
from multiprocessing.util import get_temp_dir
from tilingviz.jobs.counting import COUNT
from tilingviz.jobs.process import ComputeProcess, start_server
from tilingviz.model.progress import silent
import tilingviz

start_server()
for _ in range(2):
    process = ComputeProcess()
    facts, *_ = process.call(COUNT.compute, tilingviz.hexagon(2), report=silent)
    print(facts.count, process.start_method)
    process.close()
    shutil.rmtree(get_temp_dir(), ignore_errors=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the server")
def test_the_server_runs_no_file_of_the_user_s_and_can_be_lost(tmp_path):
    for name in ("fractions", "flint", "random"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    environment = {name: x for name, x in os.environ.items() if name != "PYTHONSAFEPATH"}
    # With -P the new processes would inherit the flag, which an installed command does not have.
    (script := tmp_path / "elsewhere" / "start.py").parent.mkdir()
    script.write_text("if __name__ == '__main__':" + textwrap.indent(WITH_A_SERVER, "    "))
    done = subprocess.run(
        [sys.executable, script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.stdout == "20 forkserver\n20 spawn\n"
