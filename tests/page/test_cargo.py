"""What a page carries, and the command that writes it."""

import base64
import gzip
import hashlib
import io
import json
import shutil
import zipfile
from dataclasses import replace

import pytest

import certgen
from certgen.cli import main
from certgen.page import runtime
from tests.page.support import cargo, carried
from tests.support import ROOT

VALUE = ROOT / "certificates" / "value-5-3.json"


def test_the_verifier_is_unchanged(town_page):
    archive = zipfile.ZipFile(io.BytesIO(base64.b64decode(cargo(town_page)["verifier"])))
    sources = {path.relative_to(ROOT).as_posix(): path for path in ROOT.glob("verifier/**/*.py")}
    assert {name: archive.read(name) for name in archive.namelist()} == {
        name: path.read_bytes() for name, path in sources.items()
    }


def test_only_a_large_certificate_is_packed(town, town_page):
    assert carried(town_page) == town.content and town.sha256 in town_page
    large = replace(town, content=town.content + b" " * 10**6)
    html = certgen.render(large, html=True)
    assert gzip.decompress(carried(html)) == large.content
    assert hashlib.sha256(carried(html)).hexdigest() in html
    assert "verify certificate.json.gz" in html
    assert carried(certgen.render(replace(town, content=carried(html)), html=True)) == carried(html)


def test_the_pins_are_those_of_the_package(node_modules):
    wanted = json.loads((ROOT / "tests" / "page" / "package.json").read_text())
    assert wanted["devDependencies"]["pyodide"] == runtime.VERSION
    assert sum(map(len, runtime.read_runtime(node_modules / "pyodide").values())) == runtime.SIZE


def test_another_runtime_is_refused(node_modules, town, tmp_path):
    with pytest.raises(certgen.InputError, match=r"cannot read .*npm install pyodide@"):
        certgen.render(town, html=True, runtime=tmp_path)
    folder = shutil.copytree(node_modules / "pyodide", tmp_path / "pyodide")
    (folder / "python_stdlib.zip").write_bytes(b"PK")
    with pytest.raises(certgen.InputError, match=r"python_stdlib\.zip is not that of Pyodide"):
        certgen.render(town, html=True, runtime=folder)


def test_the_command_writes_what_python_returns(tmp_path, capsysbinary):
    expected = certgen.render(certgen.Certificate.load(VALUE), html=True, title="Łódź").encode()
    command = ["render", str(VALUE), "--html", "--title", "Łódź"]
    assert main([*command, "-o", str(tmp_path / "page.html")]) == 0
    assert main(command) == 0
    assert (tmp_path / "page.html").read_bytes() == capsysbinary.readouterr().out == expected


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("good.json good.json --html", "one certificate, not 2"),
        ("good.json --runtime .", "add --html"),
        ("good.json --title Town", "add --html"),
        ("good.json --html --runtime nowhere", "cannot read nowhere"),
        ("wrong.json --html", "does not verify"),
    ],
)
def test_a_refused_page_is_not_written(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.json").write_text(VALUE.read_text())
    (tmp_path / "wrong.json").write_text(VALUE.read_text().replace("-1/12", "-1/11"))
    assert main(["render", *arguments.split(), "-o", "page.html"]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "page.html").exists()
