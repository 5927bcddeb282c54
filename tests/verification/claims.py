"""Short ways to write certificates of versions 2 and 3, and to ask both checkers about them."""

from tests.verification import naive
from tests.verification.support import document, election, outcome

WITH_QUOTA = ("jr", "pjr", "ejr", "pjr+", "ejr+", "fjr", "core+")
QUOTAS = ("hare", "droop")


def accepted(data):
    """The verdict, on which the two checkers must agree."""
    code, message = outcome(data)
    assert naive.accepts(data) == (code == 0), (message, data)
    return code == 0


def assert_rejected(data, words, exit_code=1):
    code, message = outcome(data)
    assert (code, words in message) == (exit_code, True), message
    assert not naive.accepts(data)


def version_2(*claims, **fields):
    return document(*claims, version=2, **fields)


def version_3(*claims, **fields):
    return document(*claims, version=3, **fields)


def verdict(flag, yes, evidence):
    return {flag: yes, "proof" if yes else "refutation": evidence}


def ids(chosen):
    return [name for name in chosen.split(",") if name]


def axiom_claim(axiom, committee, holds, evidence, quota="hare"):
    """Candidates' ids are their numbers. The quota is left out where the axiom has none."""
    name = "droop-core" if (axiom, quota) == ("core", "droop") else axiom
    claim = {"kind": "axiom", "axiom": name, "committee": ids(committee)}
    if axiom in WITH_QUOTA:
        claim["quota"] = quota
    return claim | verdict("holds", holds, evidence)


def committee(m, ballots, w, axiom, holds, evidence, quota="hare", **fields):
    claim = axiom_claim(axiom, w, holds, evidence, quota)
    return version_2(claim, election=election(m, ballots, **fields))


def with_costs(costs, budget, ballots, **fields):
    return election(len(costs), ballots, costs=list(map(str, costs)), budget=str(budget), **fields)


def funded(costs, budget, ballots, w, axiom, holds, evidence, utility="cost", **fields):
    claim = {"kind": "budget", "axiom": axiom, "utility": utility, "outcome": ids(w)}
    claim |= verdict("holds", holds, evidence)
    return version_2(claim, election=with_costs(costs, budget, ballots, **fields))


def empty_core(costs, budget, ballots, deviations, utility="cost"):
    claim = {"kind": "empty-core", "utility": utility, "deviations": deviations}
    return version_2(claim, election=with_costs(costs, budget, ballots))


def implication(premises, conclusion, m, k, implies, evidence, quota="hare"):
    claim = {"kind": "implication", "m": m, "k": k, "quota": quota}
    claim |= {"if": premises.split(), "then": conclusion}
    return version_2(claim | verdict("implies", implies, evidence))


def first_counterexample(premises, conclusion, max_m, first, earlier, quota="hare", **fields):
    claim = {"kind": "first-counterexample", "quota": quota, "max_m": max_m, "first": first}
    claim |= {"if": premises.split(), "then": conclusion, "earlier": earlier}
    return version_2(claim | fields)


def ranking(axiom, m, exists, evidence, quota="hare"):
    claim = {"kind": "ranking", "m": m, "quota": quota, "axiom": axiom}
    return version_2(claim | verdict("exists", exists, evidence))


def branch(*entries, rest):
    """Each entry is a candidate or ("member", c), and the node below it."""
    branches = [
        dict([choice if isinstance(choice, tuple) else ("candidate", choice)], proof=node)
        for choice, node in entries
    ]
    return {"branches": branches, "rest": rest}
