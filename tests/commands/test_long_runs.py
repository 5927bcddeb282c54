"""Workers, clusters, signals and progress."""

import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import threading
from functools import partial

import pytest

from certgen import InputError, Options, emit, table
from certgen.cells.case_trees.expand import expand
from certgen.cells.case_trees.path import Problem
from certgen.definitions.cell import Cell
from certgen.runs import tasks
from certgen.runs.pool import workers_of
from certgen.runs.processes import Processes
from certgen.runs.reporter import Reporter, TerminalReporter
from tests.support import new_run, require

CELL = {"m": 8, "k": 6, "quota": "droop"}
COMMAND = "emit --m 8 --k 6 --quota droop"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

# The command, which sends the signal itself as soon as it has saved something.
SIGNALLED = """
import os, signal, sys
from certgen.cli import main
from certgen.runs.checkpoint import Checkpoint

put = Checkpoint.put
Checkpoint.put = lambda *arguments: (put(*arguments), os.{send}(os.getpid(), signal.{name}))
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(main())
"""


@pytest.fixture(scope="module")
def finished():
    return emit(**CELL).content


def test_two_jobs_give_the_bytes_of_one_and_leave_no_process(finished):
    before = set(multiprocessing.active_children())
    assert emit(**CELL, options=Options(jobs=2)).content == finished
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize(("platform", "width"), [("win32", 61), ("linux", 100)])
def test_windows_gets_no_more_processes_than_it_allows(monkeypatch, platform, width):
    with monkeypatch.context() as patch:
        patch.setattr(os, "cpu_count", lambda: 128)
        patch.setattr(sys, "platform", platform)
        workers = Processes(100)
    assert workers.width == width


@posix
@pytest.mark.parametrize(
    ("send", "name", "code"), [("killpg", "SIGINT", 130), ("kill", "SIGKILL", -9)]
)
def test_the_same_command_resumes(run, tmp_path, finished, send, name, code):
    # Ctrl-C reaches the whole group. After kill -9, the pipe closes only once the workers are gone.
    script = SIGNALLED.format(send=send, name=name)
    done = subprocess.run(
        [sys.executable, "-c", script, *COMMAND.split(), "--jobs", "2"],
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    assert done.returncode == code
    assert b"Traceback" not in done.stderr
    assert (b"resumes from" in done.stderr) == (name == "SIGINT")
    assert "resuming" in run(COMMAND)[2]
    assert (tmp_path / "certificate.json").read_bytes() == finished
    assert sorted(os.listdir()) == ["certificate.json", "certificate.tex"]


@posix
def test_ctrl_c_does_not_reach_a_worker_that_is_still_starting(ctrl_c):
    cell, before = Cell(3, 1), set(multiprocessing.active_children())
    with new_run(jobs=2) as run:
        task = partial(expand, Problem(cell, cell.stable, "auto"), ())
        future = workers_of(run).submit(task, run)
        (worker,) = set(multiprocessing.active_children()) - before
        os.kill(worker.pid, signal.SIGINT)
        assert future.result().outcome.split.best


def test_a_worker_keeps_its_licence_between_tasks_and_returns_it_when_idle(monkeypatch):
    class Licence(threading.Event):
        close = threading.Event.set

    def task(run):
        return run.resources.get(Licence)

    def licence_of(name):
        return tasks.work(task, tasks.Order.of(new_run(), name)).outcome

    monkeypatch.setattr(tasks, "IDLE_SECONDS", 10**6)
    first, other = licence_of("one run"), licence_of("another")
    assert first is not other
    monkeypatch.setattr(tasks, "IDLE_SECONDS", 0)
    assert licence_of("one run") is first
    assert first.wait(900)
    assert not other.is_set()
    tasks.release_idle()
    assert other.is_set()


@pytest.fixture(scope="module")
def cluster():
    require(modules="distributed")
    from distributed import Client, LocalCluster

    shape = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **shape) as cluster, Client(cluster) as client:
        yield client


def test_the_time_limit_ends_a_run_on_a_cluster_as_a_local_one(cluster):
    class Stopper(Reporter):
        now = 0

        def progress(self, label, closed, still_open, seconds):
            if label.startswith("Hare (4,1)"):
                self.now = 10**6

    def attempt(**options):
        stopper = Stopper()
        limit = {"time_limit": 10**5, "reporter": stopper, "clock": lambda: stopper.now}
        return table(5, options=Options(**limit, **options))

    remote, local = attempt(scheduler=cluster.scheduler.address), attempt()
    assert (remote.content, len(remote.reports), len(remote.undecided)) == (local.content, 3, 7)
    assert all("the time limit" in reason for reason in remote.undecided)


@posix
def test_a_cluster_survives_a_killed_worker(cluster, finished):
    pids = cluster.run(os.getpid)

    class Killer(Reporter):
        def progress(self, label, closed, still_open, seconds):
            if closed and pids:
                under_way = cluster.processing()
                os.kill(pids[max(pids, key=lambda worker: len(under_way[worker]))], signal.SIGKILL)
                pids.clear()

    options = Options(scheduler=cluster.scheduler.address, reporter=Killer())
    assert emit(**CELL, options=options).content == finished
    assert not pids


def test_a_scheduler_needs_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="`cluster` extra"):
        emit(6, 3, options=Options(scheduler="tcp://127.0.0.1:1"))


def test_a_scheduler_that_does_not_answer(run, monkeypatch):
    require(modules="distributed")
    monkeypatch.setattr("certgen.runs.cluster.CONNECT_SECONDS", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        code, _, err = run(f"emit --m 6 --k 3 --scheduler {address}")
    assert (code, len(err.splitlines())) == (2, 1)
    assert "cannot reach the Dask scheduler" in err


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_a_bar_on_a_terminal_and_lines_elsewhere(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    reporter = TerminalReporter()
    reporter.progress("cell", 10, 5, 0.1)
    assert capsys.readouterr().err == ""
    reporter.progress("cell", 3000, 5, 2.0)
    reporter.end_progress()
    err = capsys.readouterr().err
    assert "3,000 cases closed, 5 open, 1,500/s" in err
    assert ("\r" in err) == terminal
