"""All that a release offered is still there."""

from pathlib import Path

import pytest

import certgen
from tests.commands.surface import broken, read, surface

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.txt"))


@pytest.fixture(scope="module")
def present():
    return surface()


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.stem)
def test_nothing_is_lost_and_nothing_more_is_required(present, release):
    assert list(broken(read(release), present)) == []


def test_a_lost_name_a_moved_parameter_and_a_new_demand_are_noticed(present, monkeypatch):
    monkeypatch.delattr(certgen.Budget, "cost")
    monkeypatch.setattr(certgen, "minimal", lambda quota, axiom, *, options=None: None)
    found = set(broken(present, surface()))
    assert found == {
        "certgen.Budget has lost .cost",
        "certgen.Budget.cost has lost candidates",
        "certgen.Budget.cost has lost candidates@1",
        "certgen.minimal has lost axiom@1",
        "certgen.minimal now needs quota!",
    }
