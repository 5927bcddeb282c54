"""By how much does a group axiom hold or fail? The search behind `audit --factor`.

The factor is the largest ratio of an objection: its supporters' share of the voters, over the share
of the seats or of the budget that it asks for. It is at most b exactly if the axiom holds under the
quota of that factor. So we put that question to the axiom's own search, and raise b to the ratio of
each objection that it answers with (Dinkelbach's method).
"""

from contextlib import suppress
from fractions import Fraction

from certgen.axioms.budgets import budget_evidence
from certgen.axioms.searches import evidence
from certgen.axioms.verdict import Verdict
from certgen.definitions.cell import Json, Quota
from certgen.definitions.objections import AXIOMS
from certgen.elections import Election
from certgen.errors import InputError, Undecided
from certgen.prices.instance import Instance, Outcome, electorate_of
from certgen.runs.run import Run

_ONE_PERCENT = Fraction(101, 100)
_INFINITE = "inf"


def factor_claim(
    election: Election, outcome: Outcome, axiom: str, utility: str | None, run: Run
) -> Json:
    """With no `utility`, for seats. When time runs out, it has the best interval so far."""
    question = (
        _Seats(election, outcome, axiom)
        if utility is None
        else _Money(election, outcome, axiom, utility)
    )
    interval = _Interval(question)
    with suppress(Undecided):
        interval.narrow(Fraction(1), run)
    return {
        "kind": "factor",
        "axiom": axiom,
        "outcome": election.ids_of(outcome),
        **({} if utility is None else {"utility": utility}),
        **interval.fields(),
    }


def within_one_percent(claim: Json) -> bool:
    """For a `factor` claim or its report."""
    low, high = claim["at_least"], claim["at_most"]
    return low == high or (high != _INFINITE and Fraction(high) <= Fraction(low) * _ONE_PERCENT)


class _Seats:
    def __init__(self, election: Election, committee: Outcome, axiom: str) -> None:
        self._electorate, self._committee = electorate_of(election), committee
        self._axiom, self.whole = AXIOMS[axiom], len(committee)

    def verdict(self, quota: Quota, run: Run) -> Verdict:
        return evidence(self._electorate, self._committee, self._axiom.name, quota, run)

    def support_and_cost(self, spelled: str) -> tuple[Fraction, int]:
        objection, counts = self._axiom.parse(spelled), self._electorate.counts
        supporters = self._axiom.supporters(objection, counts, counts(self._committee))
        return self._electorate.share(supporters), self._axiom.seats(objection)


class _Money:
    def __init__(self, election: Election, outcome: Outcome, axiom: str, utility: str) -> None:
        if election.budget is None:
            raise InputError("the election has no costs; give `costs` and `budget`")
        self._instance = Instance.of(election, election.budget, utility)
        self._outcome, self._axiom, self.whole = outcome, axiom, self._instance.limit

    def verdict(self, quota: Quota, run: Run) -> Verdict:
        return budget_evidence(self._instance, self._outcome, self._axiom, quota, run)

    def support_and_cost(self, spelled: str) -> tuple[Fraction, int]:
        wanted, level, _ = AXIOMS[self._axiom].parse(spelled)
        deviations, electorate = self._instance.deviations(self._outcome), self._instance.electorate
        if self._axiom == "core":
            return deviations.support(wanted), deviations.cost(wanted)
        would_have = electorate.utility([*self._outcome, *wanted], deviations.costs)
        return electorate.share((electorate.counts(wanted) > 0) & (would_have <= level)), level


class _Interval:
    """What is proved so far. None is infinity."""

    def __init__(self, question: _Seats | _Money) -> None:
        self._question = question
        self.low: Fraction | None = Fraction(0)
        self.high: Fraction | None = None
        self._proofs: Json = {}

    def narrow(self, slack: Fraction, run: Run) -> None:
        """Until the upper end is at most `slack` times the lower."""
        while self.low is not None and (self.high is None or self.high > self.low * slack):
            self.ask(self.low * slack, run)

    def ask(self, factor: Fraction, run: Run) -> None:
        whole = self._question.whole
        holds, found = self._question.verdict(Quota.of_factor(factor, whole), run)
        if holds:
            self.high, self._proofs["upper"] = factor, found
        else:
            support, cost = self._question.support_and_cost(*found.values())
            self.low, self._proofs["lower"] = support * whole / cost if cost else None, found

    def fields(self) -> Json:
        low, high = (_INFINITE if end is None else str(end) for end in (self.low, self.high))
        return {"at_least": low, "at_most": high, **dict(sorted(self._proofs.items()))}
