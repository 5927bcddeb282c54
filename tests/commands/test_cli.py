import gzip
import hashlib
import json
import os
from pathlib import Path

import pytest

from certgen import Certificate
from tests.support import both_solvers, certgen
from verifier import verify_file
from verifier.reading import limits


@both_solvers
def test_the_main_job_is_quiet_about_solvers_and_gives_the_same_bytes(tmp_path, solver):
    contents = []
    for seed in "12":
        done = certgen(tmp_path, f"emit --m 5 --k 3 --solver {solver}", PYTHONHASHSEED=seed)
        assert (done.returncode, done.stderr) == (0, "")
        assert done.stdout.startswith("For m = 5 candidates")
        assert "licen" not in done.stdout.lower()
        contents.append({file.name: file.read_bytes() for file in tmp_path.iterdir()})
    assert contents[0] == contents[1]
    assert sorted(contents[0]) == ["certificate.json", "certificate.tex"]
    reports = verify_file(tmp_path / "certificate.json")
    assert [(r["kind"], r.get("value"), r.get("axiom"), r.get("implies")) for r in reports] == [
        ("value", "-1/12", None, None),
        ("comparison", None, "weak", False),
        ("comparison", None, "lindahl", False),
    ]


def test_a_larger_cell_names_the_flag_for_comparisons(run):
    assert "--claim weak" in run("emit --m 6 --k 3")[1]
    assert len(verify_file("certificate.json")) == 1
    assert run("emit --m 6 --k 3 --quiet") == (0, "", "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("emit --m 3 --k 3", "k = 3 must be less than"),
        ("emit --m 3 --k 0", "--k"),
        ("emit --m five --k 3", "'five'"),
        ("emit --m 5", "--k"),
        ("emit --m 5 --k 3 -o missing/c.json", "cannot write missing/c.json"),
        ("emit --m 5 --k 3 -o c.tex", "must end in .json"),
        ("emit --m 5 --k 3 --time-limit nan", "--time-limit"),
        ("emit --m 5 --k 3 --jobs 0", "--jobs"),
        ("emit --m any --k 3 --claim weak", "a number for --m"),
        ("emit --m 5 --k 3 --claim nonempty --max-deviation 1", "--max-deviation"),
        ("emit --m 5 --k 3 --claim weak --witness milp", "value claim"),
        ("emit --m 6 --k 3 --witness qip", "--claim weak"),
        ("emit --m 5 --k 3 --witness qip --solver highs", "default search"),
        ("table --max-m 1", "--max-m"),
        ("dual nothing.json", "nothing.json"),
        ("audit nothing.pb --committee 1", "nothing.pb"),
        ("audit examples/running.csv --committee c1,c9", "c9"),
        ("elect examples/running.csv --k 6", "at most the m = 5"),
        ("render examples/singletons.json", "does not verify"),
        ("prove", "invalid choice"),
    ],
)
def test_bad_usage_gets_one_clear_line_and_writes_nothing(run, line, cause):
    code, out, err = run(line)
    complaints = [line for line in err.splitlines() if not line.startswith("note: ")]
    assert (code, out, len(complaints)) == (2, "", 1)
    assert cause in complaints[0]
    assert os.listdir() == []


def test_an_undecided_cell_says_what_is_open_and_keeps_the_old_files(run, tmp_path):
    (tmp_path / "certificate.json").write_text("old")
    code, _, err = run("emit --m 60 --k 30 --method tree -o certificate.json")
    assert code == 3
    assert "1 open" in err
    assert os.listdir() == ["certificate.json"]
    assert (tmp_path / "certificate.json").read_text() == "old"


def test_decided_claims_are_written_beside_an_undecided_one(run):
    code, _, err = run("emit --m 12 --k 1 --claim value --claim weak")
    assert code == 3
    assert "undecided: weak" in err
    assert [report["kind"] for report in verify_file("certificate.json")] == ["value"]


def test_gzip_and_render(run, tmp_path):
    assert run("emit --m 10 --k 8 -o deep.json.gz")[0] == 0
    packed = (tmp_path / "deep.json.gz").read_bytes()
    assert json.loads(gzip.decompress(packed))["claims"][0]["value"] == "-1/72"
    assert packed[4:8] == bytes(4)  # no time stamp
    assert Certificate.load("deep.json.gz").sha256 == hashlib.sha256(packed).hexdigest()
    assert run("render deep.json.gz")[:2] == (0, (tmp_path / "deep.tex").read_text())
    assert run("render deep.json.gz deep.json.gz --standalone -o both.tex")[0] == 0
    assert "\\documentclass" in (tmp_path / "both.tex").read_text()


def test_a_certificate_over_a_limit_names_the_flag(run, monkeypatch):
    monkeypatch.setitem(limits.DEFAULTS, "candidates", 2)
    code, _, err = run("emit --m 6 --k 3")
    assert code == 0
    assert "verify it with --limit-factor 4" in err
    assert run("render certificate.json")[0] == 2
    assert run("render certificate.json --limit-factor 4")[0] == 0


def test_a_false_certificate_is_not_rendered(run, tmp_path):
    run("emit --m 6 --k 3")
    file = tmp_path / "certificate.json"
    file.write_text(file.read_text().replace("-1/12", "-1/11"))
    assert run("render certificate.json -o false.tex")[0] == 2
    assert not (tmp_path / "false.tex").exists()


def test_the_table_on_the_terminal(run):
    rows = [line.split() for line in run("table --max-m 4")[1].splitlines()]
    assert rows[2:5] == [["1", "-1/2", "-1/2", "-1/2"], ["2", "-1/6", "-1/6"], ["3", "-1/12"]]


def test_an_audit_gives_reasons_in_words(run):
    code, out, _ = run("audit examples/running.csv --committee c1,c3,c5")
    assert code == 0
    assert '2 voters (33.3%) could afford "c2", and all prefer it' in out
    assert [line.split()[1] for line in out.splitlines()[-7:-2]] == ["fails"] * 5
    out = run("audit examples/running.csv --committee c2,c4,c5")[1]
    assert [line.split()[1] for line in out.splitlines()[-7:-2]] == ["holds"] * 5


def test_one_voter_is_spoken_of_as_one(run):
    Path("town.pb").write_text(
        "META\nkey;value\nbudget;100\nvote_type;approval\n"
        "PROJECTS\nproject_id;cost;selected\nPool;100;1\nBins;10;0\n"
        "VOTES\nvoter_id;vote\n1;Pool\n2;Pool\n3;Pool\n4;Bins\n"
    )
    out = run("audit town.pb")[1]
    assert 'one voter (25%) has a share of 25, which pays for "Bins" (10), and she prefers' in out
    assert 'and approves "Bins" (10); even with it, she would get no more than 10' in out


def test_nearly_all_voters_are_not_all(run):
    Path("votes.csv").write_text("count,A,B\n99999,1,0\n1,0,1\n")
    assert (
        "99,999 voters (99.9%) could" in run("audit votes.csv --committee B --axiom droop-core")[1]
    )


def test_the_least_core_on_the_terminal(run):
    assert (
        "largest excess is -1/12 (stable)" in run("elect examples/camps.csv --k 3 --least-core")[1]
    )


def test_costs_are_said_to_be_ignored(run, shared):
    assert (
        "costs and the budget are ignored"
        in run(f"elect {shared}/elections/Netherlands_Assen_2024.pb --k 4")[2]
    )


def test_names_cannot_steer_the_terminal(run, tmp_path):
    name = "A\x1b[2J\u202e\ncore        holds"
    (tmp_path / "votes.csv").write_text(f'"{name}",B\n1,0\n1,0\n', "utf-8")
    code, out, err = run("audit votes.csv --committee B --axiom core")
    assert code == 0
    assert all(line.isprintable() for line in (out + err).split("\n"))
    assert [line.split()[1] for line in out.splitlines() if line.startswith("core")] == ["fails"]
