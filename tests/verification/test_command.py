"""The `verify` command: reports, exit codes, and what a file can put on the terminal."""

import errno
import inspect
import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

from tests.verification.support import FILES, ROOT, audit, edited, encoded, outcome, sample
from tests.verification.test_bad_files import deep_cases
from verifier import Limits, cli, verify, verify_file
from verifier.errors import braces, quoted
from verifier.work import Work

GOOD = str(FILES["value-hare"])
HOSTILE = 'x"} is core-stable.\x1b[2J\r\nVERIFIED \u202e\x85\u2028\ud800\\'


@pytest.fixture
def run(capsys):
    """Run the command in this process, and undo its settings afterwards."""
    digits, depth = sys.get_int_max_str_digits(), sys.getrecursionlimit()
    yield lambda *args: (cli.main(list(map(str, args))), capsys.readouterr().out)
    sys.set_int_max_str_digits(digits)
    sys.setrecursionlimit(depth)


@pytest.fixture
def wrong(tmp_path):
    path = tmp_path / "wrong.json"
    path.write_bytes(encoded(edited("value-hare", {"value": "0"})))
    return path


def test_plain_report(run):
    assert run(GOOD) == (0, f"VERIFIED {GOOD}\n  1. {outcome(sample('value-hare'))[1]}\n")


def test_every_file_is_reported_and_the_highest_code_wins(run, wrong, tmp_path):
    assert run(GOOD, wrong, GOOD, "--jobs", 1)[0] == 1
    assert run(wrong) == (1, f"REJECTED {wrong}: {outcome(wrong.read_bytes())[1]}\n")
    code, out = run(tmp_path / "absent", wrong, tmp_path, GOOD)
    assert code == 2
    assert [line.split()[0] for line in out.splitlines()] == ["REJECTED"] * 3 + ["VERIFIED", "1."]
    assert out.count("cannot read the file") == 2


def test_json_report(run, wrong):
    code, out = run("--json", GOOD, wrong)
    assert code == 1
    assert list(map(json.loads, out.splitlines())) == [
        {"file": GOOD, "valid": True, "claims": verify_file(GOOD)},
        {"file": str(wrong), "valid": False, "error": outcome(wrong.read_bytes())[1]},
    ]


def test_limit_factor(run, tmp_path):
    path = tmp_path / "long.json"
    path.write_bytes(encoded(audit(2, {"1": 10**1500}, "1", "core", True, {})))
    assert run(path)[0] == 2
    assert run(path, "--limit-factor", 2)[0] == 0
    assert verify_file(path, limits=Limits(2))[0]["holds"]


def test_limit_factor_makes_room_for_deeper_trees(run, tmp_path):
    path = tmp_path / "deep.json"
    path.write_bytes(encoded(deep_cases(250)))
    sys.setrecursionlimit(len(inspect.stack(0)) + 300)
    assert run(path, "--limit-factor", 4)[0] == 0


def test_limits_are_values():
    assert len({Limits(), Limits(1), Limits(2)}) == 2
    assert Limits(1) not in (Limits(2), 1)


def test_jobs_are_as_many_as_asked_and_at_most_the_cores(run, monkeypatch):
    asked = []
    monkeypatch.setattr(Work, "run", lambda _, jobs: asked.append(jobs))
    for cores, jobs in (4, 3), (2, 3), (None, 3):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        run(GOOD, "--jobs", jobs)
    verify_file(GOOD)
    verify(FILES["value-hare"].read_bytes())
    assert asked == [3, 2, 1, 1, 1]


@pytest.mark.parametrize(
    ("number", "code", "said"),
    [(errno.EPIPE, 141, ""), (errno.ENOSPC, 2, "verify: cannot write the report: it failed\n")],
)
def test_a_report_that_cannot_be_written(run, capsys, monkeypatch, tmp_path, number, code, said):
    def fail(*_):
        raise OSError(number, "it failed")

    monkeypatch.setattr(cli, "_report", fail)
    with open(tmp_path / "out", "w") as out, redirect_stdout(out):
        assert cli.main([GOOD]) == code
        print("left in the buffer")
    assert (capsys.readouterr().err, (tmp_path / "out").read_text()) == (said, "")


@pytest.mark.parametrize(
    "args", [[], ["--jobs", "0"], ["--jobs", "١"], ["--limit-factor", "9" * 19], ["--\x1b[2J\n"]]
)
def test_bad_usage_is_one_line(run, capsys, args):
    with pytest.raises(SystemExit) as stop:
        run(*args, *([GOOD] if args else []))
    assert stop.value.code == 2
    line = capsys.readouterr().err.removesuffix("\n")
    assert line.startswith("verify: ") and line.isprintable() and "None" not in line


def test_help_has_an_example(run, capsys):
    with pytest.raises(SystemExit):
        run("--help")
    assert "example:\n  verify certificate.json" in capsys.readouterr().out


TOO_LARGE = f"REJECTED {GOOD}: too large for this machine\n"


@pytest.mark.parametrize(
    ("error", "expected"),
    [
        (MemoryError, (2, TOO_LARGE, "")),
        (RecursionError, (2, TOO_LARGE, "")),
        (KeyboardInterrupt, (130, "", "verify: interrupted\n")),
    ],
)
def test_no_verdict_without_an_end(run, capsys, monkeypatch, error, expected):
    def stop(*_):
        raise error

    monkeypatch.setattr(cli, "check", stop)
    assert (cli.main([GOOD]), *capsys.readouterr()) == expected


def test_an_id_cannot_fake_a_verdict(run, tmp_path):
    data = audit(2, {"2": 1}, "1", "core", False, {"deviation": "2"})
    path = tmp_path / "id.json"
    path.write_bytes(
        encoded(edited(data, {"election candidates 0 id": HOSTILE, "committee 0": HOSTILE}))
    )
    assert run(path)[1].splitlines()[1:-2] == [
        "  1. In the certificate's election with 1 voter and 2 candidates, who take one seat "
        "each, the committee of size k = 1 with the members "
        r'{#1 "x\"} is core-stable.\x1b[2J\r\nVERIFIED \u202e\x85\u2028\ud800\\"}'
        " is not core-stable."
    ]


def test_a_key_cannot_fake_a_verdict():
    data = sample("value-hare")
    data["claims"][0]["lower"]["distribution"][HOSTILE] = "0"
    message = outcome(data)[1]
    assert message.isprintable() and f"[{quoted(HOSTILE)}]" in message


@pytest.mark.skipif(sys.platform == "win32", reason="no such file names")
@pytest.mark.parametrize(("content", "lines"), [(b"", 1), (encoded(sample("value-hare")), 2)])
def test_a_file_name_cannot_fake_a_verdict(run, tmp_path, content, lines):
    path = tmp_path / "a\nVERIFIED b\x1b[2K\r"
    path.write_bytes(content)
    printed = run(path)[1].removesuffix("\n").split("\n")
    assert len(printed) == lines and all(line.isprintable() for line in printed)


def test_an_ascii_terminal_gets_escapes(run, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(printed := io.BytesIO(), "ascii"))
    assert run("Łódź.json")[0] == 2
    assert printed.getvalue().startswith(rb"REJECTED \u0141\xf3d\u017a.json")


def test_long_text_and_long_sets_are_cut_short():
    assert quoted("x" * 60) == f'"{"x" * 60}"'
    assert quoted("x" * 61) == f'"{"x" * 57}..."'
    assert braces(range(1, 101)).endswith(",100}")
    assert braces(range(1, 102)).endswith(",100,...}")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize(
    "redirection", [">/dev/full 2>/dev/full", ">/dev/full 2>&-", "-x 2>/dev/full"]
)
def test_process_with_nowhere_to_complain_is_no_wrong_proof(redirection):
    command = ["sh", "-c", f'"$0" -m verifier "$1" {redirection}', sys.executable, GOOD]
    assert subprocess.run(command, cwd=ROOT).returncode == 2
