"""Checking on several processes."""

import io
import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.verification.support import ROOT, document, encoded, sample
from verifier import Limits, Malformed, WrongProof
from verifier.rules.base import Bound
from verifier.work import Work, serve


def rule(check):
    return SimpleNamespace(check=partial(*check))


def work_of(*checks, steps=10**6):
    work = Work(Limits(), 10**6)
    work._costs = SimpleNamespace(of=lambda _: steps)
    work.add((f"check {i}", rule(check)) for i, check in enumerate(checks))
    return work


def at_most_zero(number):
    return Bound(0, strict=False).require, number, "it"


@pytest.mark.parametrize(("jobs", "first"), [(1, 1), (2, 3)])
def test_the_first_failure_is_reported(jobs, first):
    work = work_of(*(at_most_zero(i - first + 1) for i in range(5)))
    with pytest.raises(WrongProof, match=f"^check {first}: it = 1, which is not <= 0$"):
        work.run(jobs)


def test_a_worker_can_name_a_long_number():
    with pytest.raises(WrongProof, match=r"^check 0: it = 10{5000}, which"):
        work_of(at_most_zero(10**5000)).run(2)


def test_a_worker_answers_every_check(monkeypatch):
    checks = pickle.dumps([rule(at_most_zero(number)) for number in (1, 0)])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(checks)))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(answers := io.BytesIO()))
    serve()
    answers.seek(0)
    assert [pickle.load(answers) for _ in range(2)] == ["it = 1, which is not <= 0", None]


def test_checks_run_in_other_processes(tmp_path):
    files = [tmp_path / name for name in "abc"]
    note = "import os, pathlib; pathlib.Path({!r}).write_text(str(os.getpid()))"
    work_of(*((exec, note.format(str(file))) for file in files)).run(2)
    assert len({file.read_text() for file in files} - {str(os.getpid())}) == 2


def test_one_job_or_little_work_starts_no_process():
    ran = []
    work_of((ran.append, "much")).run(1)
    work_of((ran.append, "little"), steps=1).run(2)
    assert ran == ["much", "little"]


def test_workers_load_no_installed_package():
    isolated = "import sys; sys.exit() if 'site' in sys.modules or not sys.flags.isolated else None"
    work_of((exec, isolated), (exec, isolated)).run(2)
    with pytest.raises(SystemExit):  # so the check can fail
        exec(isolated)


@pytest.mark.parametrize("check", [(sys.exit, 0), (int, "crash")])
def test_a_dead_worker_proves_nothing(check, capfd):
    with pytest.raises(Malformed, match="a worker process failed"):
        work_of(at_most_zero(0), check).run(2)
    assert capfd.readouterr().err == ""


def command(path, jobs):
    return [sys.executable, "-m", "verifier", str(path), "--jobs", str(jobs)]


def repeated(tmp_path, times, **changes):
    [claim] = sample("value-deep")["claims"]
    path = tmp_path / "large.json"
    path.write_bytes(encoded(document(*[claim] * times, claim | changes)))
    return path


@pytest.mark.parametrize(("changes", "code"), [({}, 0), ({"value": "-1/100"}, 1)])
def test_process_gives_the_same_report_with_jobs(tmp_path, changes, code):
    path = repeated(tmp_path, 8, **changes)
    one, two = (subprocess.run(command(path, n), cwd=ROOT, capture_output=True) for n in (1, 2))
    assert (one.returncode, one.stdout, one.stderr) == (code, two.stdout, b"")
    assert (two.returncode, two.stderr) == (code, b"")


# The command, with rules that keep two workers busy until they are stopped.
SLOW_RULES = """
import sys, time
from tests.verification.test_jobs import work_of
from verifier import cli
cli.check = lambda *_: work_of(*[(time.sleep, 0.05)] * 10**4).run(2)
sys.exit(cli.main(["README.md"]))
"""


def running(group):
    """The live processes of a process group."""
    found = 0
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, its_group = stat.read_text().rpartition(")")[2].split()[:3]
            found += state != "Z" and int(its_group) == group
    return found


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize(
    ("send", "number", "code", "said"),
    [
        ("killpg", "SIGINT", 130, b"verify: interrupted\n"),
        ("kill", "SIGINT", 130, b"verify: interrupted\n"),
        ("kill", "SIGKILL", -9, b""),
    ],
)
def test_process_leaves_no_worker_and_no_traceback(send, number, code, said):
    with subprocess.Popen(
        [sys.executable, "-c", SLOW_RULES],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        wait_until(lambda: running(process.pid) == 3)
        getattr(os, send)(process.pid, getattr(signal, number))
        assert (*process.communicate(), process.returncode) == (b"", said, code)
    wait_until(lambda: running(process.pid) == 0)
