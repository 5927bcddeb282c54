import json

import pytest

import certgen
import verifier
from certgen.api.show import show
from certgen.cli import main
from certgen.elections import ReadOptions
from certgen.errors import InputError
from tests.elections.test_inputs import INPUTS


def shown(capsys, *arguments):
    assert main(["show", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_json(capsys):
    summary = shown(capsys, INPUTS / "voting-power.csv", "--ballot-columns", "2-4")
    assert (summary["candidates"], summary["approvals"]) == (list("1234"), [1, 1, 3, 1])
    assert (summary["voters"], summary["weight"]) == (4, "3619/4")
    assert summary == show(INPUTS / "voting-power.csv", ReadOptions(ballot_columns="2-4"))


def test_text_lists_costs_and_both_fingerprints(capsys):
    summary = shown(capsys, INPUTS / "costs.pb")
    assert (summary["budget"], summary["funded"]) == ("1000", ["1"])
    assert summary["fingerprint"] != summary["fingerprint_without_costs"]
    assert main(["show", str(INPUTS / "costs.pb")]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "4 voters of total weight 4",
        "budget 1,000; 1 project funded, for 1,000",
        "3 projects:",
        "  approvals   cost  funded  id  name",
        "          3  1,000     yes   1  Pool",
        "          1    100      no   2  Bins",
        "          3    900      no   3  Hall",
        f"fingerprint: {summary['fingerprint']}",
        f"fingerprint without costs: {summary['fingerprint_without_costs']}",
    ]


@pytest.mark.parametrize(
    ("name", "field"), [("stakes.cat", "fingerprint"), ("costs.pb", "fingerprint_without_costs")]
)
def test_the_fingerprint_is_the_verifiers(name, field):
    certified = certgen.elect(INPUTS / name, 2).data["election"]
    assert verifier.fingerprint(certified, verifier.Limits()) == show(INPUTS / name)[field]


def test_a_file_with_bad_costs_is_shown_without_them(capsys, tmp_path):
    path = tmp_path / "city.pb"
    path.write_text((INPUTS / "costs.pb").read_text().replace("Bins;100", "Bins;lots"))
    summary = shown(capsys, path)
    assert "costs" not in summary
    assert summary["fingerprint"] == show(INPUTS / "costs.pb")["fingerprint_without_costs"]
    (note,) = summary["notes"]
    assert "line 10: project '2': the cost 'lots'" in note


def test_bad_input(capsys):
    assert main(["show", str(INPUTS / "unquoted-quote.pb")]) == 2
    assert "line 11" in capsys.readouterr().err
    with pytest.raises(InputError, match="only for a file"):
        show([{"a"}], ReadOptions())


def test_a_certificate_has_the_fingerprint_of_its_election(tmp_path):
    found = certgen.elect(INPUTS / "abstain.csv", 2)
    loaded = certgen.Certificate.load(found.write(tmp_path / "c.json")[0])
    built = certgen.Certificate(found.content, found.data, found.reports)
    expected = show(INPUTS / "abstain.csv")["fingerprint"]
    assert [each.fingerprint for each in (found, loaded, built)] == [expected] * 3


@pytest.mark.parametrize("terminal", [True, False])
@pytest.mark.parametrize("name", ["costs.pb", "votes.xlsx", "abstain.csv"])
def test_slow_reading_draws_a_bar_only_on_a_terminal(capsys, monkeypatch, name, terminal):
    monkeypatch.setattr("certgen.elections.progress._QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    assert main(["show", str(INPUTS / name), "--json"]) == 0
    out, err = capsys.readouterr()
    assert ("counting ballots |" in err, bool(err)) == (terminal, terminal)
    assert (json.loads(out), capsys.readouterr().err) == (show(INPUTS / name), "")
