"""A counterexample, proved like any audit."""

from certgen.axioms.searches import evidence
from certgen.cells.relations.facts import Premises
from certgen.cells.relations.voters import Voters
from certgen.definitions.cell import Json, members, spell
from certgen.definitions.premises import RULES
from certgen.errors import Undecided
from certgen.prices.electorate import Electorate
from certgen.runs.run import Run


def counterexample(premises: Premises, conclusion: str, m: int, voters: Voters, run: Run) -> Json:
    """The voters may come from fewer than m candidates; nobody approves the others."""
    ballots = {tuple(members(bits)): n for bits, n in sorted(voters.items())}
    electorate, committee = Electorate(m, ballots), premises.committee

    def shown(name: str, holds: bool) -> Json:
        if name in RULES:
            orders = {"seqpav": committee, "revseqpav": range(m, premises.k, -1)}
            return {"order": list(orders[name])} if name in orders else {}
        verdict = evidence(electorate, committee, name, premises.quota, run)
        if verdict.holds != holds:
            raise Undecided("the solver's counterexample does not hold up in exact arithmetic")
        return verdict.evidence

    return {
        "ballots": {spell(ballot): n for ballot, n in ballots.items()},
        "premises": {name: shown(name, holds=True) for name in premises.names},
        "conclusion": shown(conclusion, holds=False),
    }
