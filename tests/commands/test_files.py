"""Which files a command may replace, and what happens when it cannot write."""

import gzip
import json
import os
import shutil
import stat
from dataclasses import replace
from pathlib import Path

import pytest

from certgen import Certificate, InputError, api, files
from tests.support import EXAMPLES, ROOT

CERTIFICATE = ROOT / "certificates" / "value-5-3.json"
EMIT = "emit --m 3 --k 1 --claim value"
PAPER = b"\\documentclass{article}\n% Written by certgen, says my second line\n"


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(
    ("name", "content", "flags"),
    [
        ("paper.tex", PAPER, " -o paper.json"),
        ("paper.tex", PAPER, " -o paper.json.gz"),
        ("paper.tex", b"\xff\xfe\x00", " -o paper.json"),
        ("paper.tex", b"\x1f\x8b not gzip", " -o paper.json"),
        ("paper.tex", CERTIFICATE.read_bytes(), " -o paper.json"),
        ("certificate.tex", PAPER, ""),
        ("certificate.json", b'{"issuer": "me"}', ""),
    ],
    ids=["paper", "gzip", "binary", "false gzip", "certificate", "default tex", "default json"],
)
def test_a_file_that_the_user_did_not_name_needs_force(run, monkeypatch, name, content, flags):
    Path(name).write_bytes(content)
    with monkeypatch.context() as patch:
        patch.setattr(api, "emit", lambda *_, **__: pytest.fail("the search began"))
        code, out, err = run(EMIT + flags)
    assert (code, out, len(err.splitlines())) == (2, "", 1)
    assert name in err
    assert "--force" in err
    assert folder() == {name: content}
    assert run(f"{EMIT}{flags} --force")[0] == 0
    assert folder()[name] != content


@pytest.mark.parametrize(
    "old",
    [
        b"",
        # The first lines that the first release wrote.
        b"% Written by certgen. Use it with \\input, for example after \\appendix.\n",
        b"% Written by certgen. Compile it with pdflatex.\r\n",
    ],
)
def test_empty_files_and_our_own_are_replaced(run, old):
    Path("certificate.tex").write_bytes(old)
    assert run("emit --m 3 --k 2 --claim value")[0] == 0
    first = folder()
    assert run(EMIT)[0] == 0
    assert all(old != first[name] != content for name, content in folder().items())


def test_named_files_are_replaced(run):
    Path("mine.json").write_text("mine")
    Path("other.tex").write_bytes(PAPER)
    assert run(f"{EMIT} -o mine.json")[0] == 0
    assert run("render mine.json -o other.tex")[0] == 0
    assert folder()["other.tex"] == folder()["mine.tex"]


@pytest.mark.parametrize(
    "saved",
    [
        lambda content: content,
        gzip.compress,
        lambda content: b"\xef\xbb\xbf" + content,
        lambda content: json.dumps({"a": "x" * 2**21, **json.loads(content)}).encode(),
    ],
    ids=["plain", "gzip", "byte order mark", "format comes late"],
)
def test_latex_does_not_replace_a_certificate(run, saved):
    shutil.copy(CERTIFICATE, "one.json")
    Path("other.json").write_bytes(saved(CERTIFICATE.read_bytes()))
    before = folder()
    code, _, err = run("render one.json -o other.json")
    assert (code, folder()) == (2, before)
    assert "it is a certificate" in err
    assert run("render one.json -o other.json --force")[0] == 0
    assert folder()["other.json"].startswith(b"% Written by certgen")


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
def test_a_citys_own_pabulib_file_needs_force_even_if_it_is_named(tmp_path, start):
    path, town = tmp_path / "town.pb", (EXAMPLES / "town.pb").read_text()
    ours = town.replace("key;value\n", "key;value\ncomment;Written by certgen\n")
    path.write_bytes(start + town.replace("\n", "\r\n").encode())
    with pytest.raises(InputError, match=r"it holds ballots.*--force"):
        files.write_output(path, ours)
    files.write_output(path, ours, force=True)
    files.write_output(path, "again")
    assert path.read_text() == "again"


def test_an_input_is_never_overwritten(run):
    shutil.copy(EXAMPLES / "singletons.json", "certificate.json")
    code, _, err = run("dual certificate.json --force")
    assert code == 2
    assert "it is an input" in err


@pytest.mark.parametrize("name", ["paper.tex", "paper.abc.yaml"])
def test_the_api_protects_what_goes_beside_a_certificate(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    text = "# Written by certgen.\nprofile: []\n"
    certificate = replace(Certificate.load(CERTIFICATE), attachments={".abc.yaml": text})
    Path(name).write_bytes(PAPER)
    with pytest.raises(InputError, match="certgen did not write it"):
        certificate.write("paper.json")
    assert folder() == {name: PAPER}
    certificate.write("paper.json", force=True)
    assert certificate.write("paper.json") == (Path("paper.json"), Path("paper.tex"))
    assert Path("paper.abc.yaml").read_text() == text


def test_a_counterexample_does_not_outlive_its_certificate(run):
    assert run("compare --m 3 --k 2 --if jr --then ejr -o a[1].json")[0] == 0
    assert "a[1].abc.yaml" in folder()
    code, _, err = run("compare --m 3 --k 2 --if ejr --then jr -o a[1].json")
    assert (code, sorted(folder())) == (0, ["a[1].json", "a[1].tex"])
    assert "a[1].abc.yaml was an earlier run's counterexample, and is removed" in err


def test_other_commands_keep_a_counterexample(run):
    assert run("compare --m 3 --k 2 --if jr --then ejr")[0] == 0
    assert "earlier run" not in run("audit certificate.abc.yaml --committee 0,1 --axiom ejr")[2]
    assert "certificate.abc.yaml is from an earlier run" in run(EMIT)[2]
    assert "certificate.abc.yaml" in folder()


def test_force_removes_no_file_of_the_users(run):
    Path("certificate.abc.yaml").write_bytes(PAPER)
    assert run("compare --m 3 --k 2 --if ejr --then jr --force")[0] == 0
    assert folder()["certificate.abc.yaml"] == PAPER


def test_a_weights_file_is_an_input(run):
    Path("votes.cat").write_text("1: 1\n1: 2\n")
    Path("votes.dat").write_text("1: 5\n2: 7\n")
    Path("out.json").symlink_to("votes.dat")
    code, _, err = run("elect votes.cat --k 1 -o out.json --force")
    assert (code, Path("votes.dat").read_text()) == (2, "1: 5\n2: 7\n")
    assert "it is an input" in err


def test_render_takes_one_certificate_but_no_path():
    certificate = Certificate.load(CERTIFICATE)
    assert api.render(certificate) == api.render([certificate])
    for path in CERTIFICATE, str(CERTIFICATE), [CERTIFICATE]:
        with pytest.raises(InputError, match=r"Certificate\.load"):
            api.render(path)


def test_a_failed_write_leaves_both_old_files(tmp_path, monkeypatch):
    old = {tmp_path / "a.json": b"old", tmp_path / "a.tex": b"old"}
    files.write_atomically(old)
    outcomes = [OSError(28, "No space left on device"), None]

    def fsync(_):
        if error := outcomes.pop():
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match=r"a\.tex: No space left"):
        files.write_atomically(dict.fromkeys(old, b"new"))
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == old


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes")
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666], ids=oct)
def test_a_replaced_file_keeps_its_mode_from_its_first_byte(run, monkeypatch, mode):
    def modes():
        return {path.name: stat.S_IMODE(path.stat().st_mode) for path in Path().iterdir()}

    Path("new").touch()
    assert run(EMIT)[0] == 0
    assert set(modes().values()) == {modes()["new"]}
    for path in Path().iterdir():
        path.chmod(mode)
    before, on_the_way = modes(), []
    monkeypatch.setattr(os, "fsync", lambda _: on_the_way.extend(modes().values()))
    assert run("emit --m 3 --k 2 --claim value")[0] == 0
    assert run("render certificate.json -o new")[0] == 0
    assert (modes(), set(on_the_way)) == (before, {mode})


@pytest.mark.skipif(os.name != "posix" or os.getuid() != 0, reason="needs to give files away")
def test_a_replaced_file_keeps_its_group_or_lets_no_other_group_read(tmp_path, monkeypatch):
    def replaced():
        files.write_atomically({path: b"new"})
        return path.stat().st_uid, path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)

    def refuse(*_):
        raise PermissionError

    path = tmp_path / "ballots.json"
    path.touch(0o640)
    os.chown(path, 12345, 54321)
    assert replaced() == (12345, 54321, 0o640)
    monkeypatch.setattr(os, "fchown", refuse)
    assert replaced() == (0, os.getgid(), 0o600)
