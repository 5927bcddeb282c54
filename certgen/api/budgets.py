"""`audit` and `elect` for participatory budgets, where projects have costs."""

from collections.abc import Iterable
from functools import partial

from certgen.api.committees import AUDIT_CHOICES
from certgen.api.proving import prove
from certgen.certificate import Certificate
from certgen.definitions.cell import choices
from certgen.elections import Budget, Election, check_outcome, find_candidates
from certgen.elections.candidates import split_names
from certgen.errors import InputError
from certgen.runs.run import Run

UTILITIES = ("cost", "count")
AXIOMS = {"cost": ("core", "ejr+", "priceable"), "count": ("core", "priceable")}


def audit_outcome(
    election: Election,
    projects: str | Iterable[str | int] | None,
    axioms: Iterable[str],
    utility: str,
    run: Run,
) -> Certificate:
    """Without `projects`, those that the election says were funded."""
    names, outcome = _axioms(axioms, utility), _outcome(election, projects)

    from certgen.axioms.budgets import audit_claim
    from certgen.prices.instance import Instance

    instance = Instance.of(election, _budget(election), utility)
    searches = {name: partial(audit_claim, election, instance, outcome, name) for name in names}
    return prove(searches, run, election=election, last=("core",))


def elect_outcome(election: Election, utility: str, run: Run) -> Certificate:
    from certgen.electing.claims import elect_outcome_claim
    from certgen.prices.instance import Instance

    instance = Instance.of(election, _budget(election), utility)
    return prove({"core": partial(elect_outcome_claim, election, instance)}, run, election=election)


def _axioms(asked: Iterable[str], utility: str) -> list[str]:
    names = choices("axiom", asked, AUDIT_CHOICES)
    for name in names:
        if name == "ejr+" and utility != "cost":
            raise InputError(
                "with a budget, ejr+ is defined only for the utility cost; "
                f"under {utility}, ask for {' or '.join(AXIOMS[utility])}"
            )
        if name not in (*AXIOMS[utility], "all"):
            raise InputError(
                f"{name} is about committees; with costs, ask for {', '.join(AXIOMS[utility])}. "
                "To give each project one seat, use --committee without --utility"
            )
    return names if names and "all" not in names else list(AXIOMS[utility])


def _outcome(election: Election, projects: str | Iterable[str | int] | None) -> tuple[int, ...]:
    if projects is not None:
        names = split_names(projects)
        outcome = find_candidates(election, names) if names else ()
    elif (funded := _budget(election).funded) is not None:
        outcome = funded
    else:
        raise InputError(
            "the election does not say which projects were funded (Pabulib's column 'selected'); "
            "name them with --committee A,B,C, together with --utility cost or count"
        )
    check_outcome(election, outcome)
    return outcome


def _budget(election: Election) -> Budget:
    if election.budget is None:
        raise InputError("the election has no costs; give `costs` and `budget`")
    return election.budget
