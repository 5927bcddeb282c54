"""The rules take for granted that every set lies within 1..m, so reading must check it."""

import copy
import re

import pytest

from tests.verification.claims import ranking
from tests.verification.support import FILES, sample
from verifier import Limits, Rejected
from verifier.reading.claims import Certificate

NO_RANKING = ranking("pjr", 3, False, {"ballots": {"1": 1}, "blocked": {"2,3": "1,2;3"}})
CERTIFICATES = {name: sample(name) for name in FILES} | {"no-ranking": NO_RANKING}
FOR_ONE_M = [name for name, data in CERTIFICATES.items() if data["claims"][0].get("m") != "any"]


def with_99(text):
    """The text with a stranger in one of its sets, in each way."""
    ends = [digit.end() for digit in re.finditer(r"\d(?=;|$)", text)]
    return [f"{text[:end]},99{text[end:]}" for end in ends]


def spoil(node, seen, fields=()):
    """Change one key or string in place, yield it, and undo that. Like places are taken once."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        value, place = node[key], (*fields, re.sub(r"[\d,]+", "#", str(key)))[-4:]
        if place not in seen:
            seen.add(place)
            for text in with_99(key) if isinstance(key, str) else ():
                node[text] = value
                yield text
                del node[text]
            for text in with_99(value) if isinstance(value, str) else ():
                node[key] = text
                yield text
                node[key] = value
        if isinstance(value, dict | list):
            yield from spoil(value, seen, place)


def is_read(data):
    try:
        certificate = Certificate(data, Limits())
        for claim in certificate.claims + certificate.lemmas:
            list(certificate.read(claim).rules())  # which reads the evidence, and checks no rule
    except Rejected:
        return False
    return True


@pytest.mark.parametrize("name", FOR_ONE_M)
def test_no_stranger_reaches_the_rules(name):
    data = copy.deepcopy(CERTIFICATES[name])
    assert is_read(data)
    parts = [data["claims"], data.get("lemmas", []), data.get("election", {}).get("ballots", {})]
    verdicts = {(text, is_read(data)) for text in spoil(parts, set())}
    assert {read for _, read in verdicts} == {False}, verdicts
