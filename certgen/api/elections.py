"""Claims about one election, with seats or with a budget."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from certgen.api.budgets import UTILITIES, audit_outcome, elect_outcome
from certgen.api.committees import audit_committee
from certgen.api.guarantees import elect_committee
from certgen.certificate import Certificate
from certgen.definitions.cell import QUOTAS, check_choice
from certgen.elections import Election, as_election
from certgen.elections.pabulib import ONE_SEAT
from certgen.errors import InputError
from certgen.runs.run import Options, Run

Costs = Mapping[Any, object] | Iterable[object]


def audit(
    election: Any,
    committee: str | Iterable[str | int] | None = None,
    *,
    axioms: Iterable[str] = (),
    quota: str = "hare",
    utility: str | None = None,
    costs: Costs | None = None,
    budget: object = None,
    options: Options | None = None,
) -> Certificate:
    """Each axiom's verdict. `election`, `costs` and `budget` are as for `as_election`.

    A `committee` takes one seat for each member. With `utility` ("cost" or "count") or `costs`, it
    is an outcome within the budget instead. Without one, the funded projects are audited.
    """
    if committee is not None and utility is None and costs is None and budget is None:
        election = _with_seats(election)
        return audit_committee(election, committee, axioms, quota, _start(election, options))
    utility = _budget_utility(utility, quota)
    election = _with_budget(election, costs, budget)
    return audit_outcome(election, committee, axioms, utility, _start(election, options))


def elect(
    election: Any,
    k: int | None = None,
    *,
    axiom: str = "core",
    quota: str = "hare",
    least_core: bool = False,
    utility: str | None = None,
    costs: Costs | None = None,
    budget: object = None,
    options: Options | None = None,
) -> Certificate:
    """A committee of `k` in the core, core+ or the sizewise-least core.

    Without `k`: a core-stable outcome within the budget, or a proof that there is none. The
    other arguments are as for `audit`.
    """
    if k is not None:
        if utility is not None or costs is not None or budget is not None:
            raise InputError(
                "--k counts seats, while --utility, costs and a budget count money; "
                "leave out one or the other"
            )
        election = _with_seats(election)
        return elect_committee(election, k, axiom, quota, least_core, _start(election, options))
    if least_core or axiom != "core":
        what = "the least core" if least_core else axiom
        raise InputError(f"{what} is about committees; give the number of seats with --k")
    utility = _budget_utility(utility, quota)
    election = _with_budget(election, costs, budget)
    return elect_outcome(election, utility, _start(election, options))


def _budget_utility(utility: str | None, quota: str) -> str:
    check_choice("quota", quota, QUOTAS)
    if quota != "hare":
        raise InputError(
            f"the quota {quota} is about seats; with a budget, a group's share of the money is "
            "its share of the votes"
        )
    utility = "cost" if utility is None else utility
    check_choice("utility", utility, UTILITIES)
    return utility


def _with_seats(source: Any) -> Election:
    election = as_election(source)
    if election.budget is None:
        return election
    return replace(election, budget=None, notes=(*election.notes, ONE_SEAT))


def _with_budget(source: Any, costs: Costs | None, budget: object) -> Election:
    return as_election(source, costs=True if costs is None else costs, budget=budget)


def _start(election: Election, options: Options | None) -> Run:
    run = Run(options or Options())
    for note in election.notes:
        run.reporter.notice(note)
    return run
