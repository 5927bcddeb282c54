"""Every command fails in the same way."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from certgen import Certificate, Undecided
from certgen.cli import dispatch, main
from certgen.cli.dispatch import COMMANDS
from certgen.cli.output import checked_output
from certgen.runs.reporter import TerminalReporter
from tests.support import CERTGEN, ROOT

CERTIFICATE = ROOT / "certificates" / "value-5-3.json"
EMIT = "emit --m 3 --k 1 --claim value"
full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")


def shell(folder, line, before=""):
    shutil.copy(CERTIFICATE, folder / "one.json")
    command = ["sh", "-c", f'{before} "$@" {line}', "sh", *CERTGEN]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@full_device
@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("--help >/dev/full", 2, "No space left"),
        ("render one.json >/dev/full", 2, "No space left"),
        ("render one.json >&-", 2, "it is closed"),
        (f"{EMIT} >/dev/full", 2, "No space left"),
        (f"{EMIT} >&-", 0, "it is closed"),
    ],
)
def test_a_full_or_closed_standard_output_gives_one_line(tmp_path, line, code, cause):
    done = shell(tmp_path, line)
    assert (done.returncode, len(done.stderr.splitlines())) == (code, 1)
    assert f"standard output: {cause}" in done.stderr
    assert (tmp_path / "certificate.json").exists() == line.startswith("emit")


@full_device
@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_full_or_closed_standard_error_changes_no_exit_code(tmp_path, redirection):
    done = shell(tmp_path, f"show nothing.csv {redirection}")
    assert (done.returncode, done.stdout) == (2, "")


@full_device
def test_a_notice_that_cannot_be_printed_costs_no_certificate(run, monkeypatch):
    Path("certificate.json.checkpoint").write_text("another program's, which gives a notice")
    with open("/dev/full", "w") as full:
        monkeypatch.setattr(sys, "stderr", full)
        assert main(EMIT.split()) == 0
    assert Certificate.load("certificate.json").reports[0]["value"] == "-1/2"


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_for_a_reader_who_has_gone_is_dropped(monkeypatch, terminal):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        monkeypatch.setattr(pipe, "isatty", lambda: terminal)
        monkeypatch.setattr(sys, "stderr", pipe)
        with checked_output():
            reporter = TerminalReporter()
            reporter.progress("cell", 3000, 5, 2.0)
            reporter.end_progress()
        assert os.path.samestat(os.fstat(writer), os.stat(os.devnull))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_out_of_memory_in_any_command(run, monkeypatch, command):
    monkeypatch.setattr(dispatch, "COMMANDS", [command._replace(run=raising(MemoryError()))])
    assert run(f"{command.name} {command.example}") == (3, "", "undecided: out of memory\n")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory that holds")
def test_memory_that_really_runs_out(tmp_path):
    (tmp_path / "votes.csv").write_text("A,B\n" + "1,0\n" * 10**7)
    done = shell(tmp_path, "show votes.csv", before="ulimit -v 100000;")
    assert (done.returncode, done.stderr) == (3, "undecided: out of memory\n")


NO_MEMORY = ["undecided: out of memory", "certgen: nothing was written"]


@pytest.mark.parametrize(
    ("error", "code", "lines"),
    [
        (MemoryError(), 3, NO_MEMORY),
        (OSError(errno.ENOMEM, os.strerror(errno.ENOMEM)), 3, NO_MEMORY),
        (ImportError("_core.so: failed to map segment from shared object"), 3, NO_MEMORY),
        (RuntimeError("can't start new thread"), 3, NO_MEMORY),
        (OSError("a\nb"), 2, ["certgen: a\\nb", NO_MEMORY[1]]),
        (
            Undecided("\n".join("a" * 12)),
            3,
            [*["undecided: a"] * 10, "undecided: 2 more claims", NO_MEMORY[1]],
        ),
    ],
)
def test_a_failure_while_typesetting(run, monkeypatch, error, code, lines):
    monkeypatch.setattr(Certificate, "latex", raising(error))
    assert run(EMIT) == (code, "", "".join(f"{line}\n" for line in lines))
    assert os.listdir() == []


def test_a_failure_after_writing_says_so(run, monkeypatch):
    monkeypatch.setattr("certgen.cli.proving._show", raising(MemoryError()))
    assert run(EMIT) == (3, "", "undecided: out of memory\ncertgen: all claims were written\n")
    assert sorted(os.listdir()) == ["certificate.json", "certificate.tex"]


def test_a_fault_of_ours_is_not_passed_off_as_bad_input(run, monkeypatch):
    monkeypatch.setattr(Certificate, "latex", raising(RuntimeError("a bug")))
    with pytest.raises(RuntimeError, match="a bug"):
        run(EMIT)
