"""From claims to the bytes of a certificate."""

import gzip
import hashlib
import json
from collections.abc import Iterator, Sequence
from typing import Any

import verifier
from certgen.definitions.cell import Json, spell
from certgen.elections import Budget, Election

MOST_LIMIT_FACTOR = 16  # a certificate that needs more is too large to hand to a referee
_WIDTH = 100
_KINDS_OF_VERSION_1 = ("value", "nonempty", "dual", "axiom", "least-core", "comparison", "minimal")
_KINDS_OF_VERSION_3 = ("rule", "factor", "worst-factor")
AXIOMS_OF_VERSION_1 = ("core", "droop-core", "weak", "lindahl", "priceable")


def document(
    claims: Sequence[Json], election: Election | None = None, lemmas: Sequence[Json] = ()
) -> Json:
    """In the lowest version that suffices, so that older verifiers can read it."""
    version = _version([*claims, *lemmas], election, bool(lemmas))
    data: Json = {"format": "certgen-certificate", "version": version, "claims": list(claims)}
    if lemmas:
        data["lemmas"] = list(lemmas)
    if election is not None:
        data["election"] = _election(election)
        if version == 3 and (funded := election.funded_ids()) is not None:
            data["election"]["funded"] = funded
    return data


def _version(claims: Sequence[Json], election: Election | None, has_lemmas: bool) -> int:
    budget = election.budget if election else None
    if (election and election.excluded) or (budget and budget.source_limit is not None):
        return 3
    if any(_needs_version_3(claim, election) for claim in claims):
        return 3
    return 2 if has_lemmas or budget or not all(map(_is_of_version_1, claims)) else 1


def _needs_version_3(claim: Json, election: Election | None) -> bool:
    if claim["kind"] in _KINDS_OF_VERSION_3 or "theorem" in claim.get("upper", ()):
        return True
    if any("branches" in tree for tree in claim.get("proof", {}).get("flows", {}).values()):
        return True
    return election is not None and len(claim.get("committee", ())) == len(election.ids)


def _is_of_version_1(claim: Json) -> bool:
    if claim["kind"] not in _KINDS_OF_VERSION_1:
        return False
    if claim["kind"] == "axiom" and claim["axiom"] not in AXIOMS_OF_VERSION_1:
        return False
    nodes = [claim[part] for part in ("proof", "refutation", "upper") if part in claim]
    while nodes:
        node = nodes.pop()
        if "from" in node or "mixture" in node:
            return False
        nodes += [branch["proof"] for branch in node.get("branches", ())]
        nodes += [node[part] for part in ("rest", "core") if part in node]
    return True


def _election(election: Election) -> Json:
    ballots = {spell(ballot.approved): ballot for ballot in election.ballots}
    candidates = zip(election.ids, election.names, strict=True)
    data: Json = {
        "sha256": election.sha256,
        "notes": list(election.notes),
        "candidates": [{"id": id_, "name": name} for id_, name in candidates],
    }
    if (budget := election.budget) is not None:
        data |= {"costs": list(map(str, budget.costs)), "budget": str(budget.limit)}
        data |= {"currency": budget.currency} if budget.currency else {}
        data |= {} if budget.source_limit is None else {"source_budget": str(budget.source_limit)}
    if election.excluded:
        data["excluded"] = [
            {"id": e.id, "name": e.name, "votes": e.votes}
            | ({} if budget is None else {"cost": str(e.cost)})
            for e in election.excluded
        ]
        data |= {"min_votes": election.min_votes} if election.min_votes else {}
    data["ballots"] = {key: ballot.voters for key, ballot in ballots.items()}
    if weights := {key: str(b.weight) for key, b in ballots.items() if b.weight != b.voters}:
        data["weights"] = weights
    return data


def fingerprint(election: Election) -> str:
    """What `verify` prints for a certificate about this election."""
    return fingerprints(election)[0]


def fingerprints(election: Election) -> tuple[str, str]:
    """With any costs, and without. Not by the verifier, which would first check each ballot."""
    candidates = zip(election.ids, election.names, strict=True)
    lines = [f"candidate {_code_points(id_)} {_code_points(name)}\n" for id_, name in candidates]
    numeral = [str(c) for c in range(len(election.ids) + 1)].__getitem__
    lines += [
        f"ballot {','.join(map(numeral, ballot.approved))} {ballot.voters} {ballot.weight!s}\n"
        for ballot in election.ballots
    ]
    plain = hashlib.sha256("".join(lines).encode())
    priced = plain.copy()
    for digest, budget in ((priced, election.budget), (plain, None)):
        digest.update("".join(f"{line}\n" for line in _last_lines(election, budget)).encode())
    return priced.hexdigest(), plain.hexdigest()


def _last_lines(election: Election, budget: Budget | None) -> Iterator[str]:
    if budget is not None:
        yield from (f"cost {cost}" for cost in budget.costs)
        yield f"budget {budget.limit}"
        if budget.source_limit is not None:
            yield f"source_budget {budget.source_limit}"
    for each in election.excluded:
        cost = "" if budget is None else f" {each.cost}"
        yield f"excluded {_code_points(each.id)} {_code_points(each.name)} {each.votes}{cost}"
    if election.excluded and election.min_votes:
        yield f"min_votes {election.min_votes}"


def _code_points(text: str) -> str:
    return ",".join(str(ord(character)) for character in text)


def fingerprint_of(election: Json) -> str:
    return verifier.fingerprint(election, verifier.Limits(MOST_LIMIT_FACTOR))


def serialise(data: Json) -> bytes:
    return (_layout(data, 0) + "\n").encode()


def compressed(content: bytes) -> bytes:
    return gzip.compress(content, mtime=0)  # no time stamp, so the same bytes every time


def _layout(value: Any, depth: int) -> str:
    """Short lists and objects on one line, and others with a line for each item."""
    if isinstance(value, dict):
        parts = [f"{json.dumps(key)}: {_layout(item, depth + 1)}" for key, item in value.items()]
        left, right = "{}"
    elif isinstance(value, list):
        parts = [_layout(item, depth + 1) for item in value]
        left, right = "[]"
    else:
        return json.dumps(value)
    if sum(map(len, parts)) + 2 * len(parts) <= _WIDTH:
        return left + ", ".join(parts) + right
    indent = "\n" + " " * min(depth, 20)
    return f"{left}{indent} " + f",{indent} ".join(parts) + indent + right
