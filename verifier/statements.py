"""The words for what was proved, made from the same values that the rules checked."""

import unicodedata
from fractions import Fraction
from functools import cached_property

from verifier.election import Election
from verifier.errors import quoted
from verifier.reading.claims import Claim
from verifier.rules.base import Set, spell
from verifier.rules.cell import Cell, Setting
from verifier.rules.cell_claims import ByTheorem, Nonempty, Value
from verifier.rules.counts import Counted
from verifier.rules.dual import Dual
from verifier.rules.election_claims import BudgetVerdict, EmptyCore, LeastCore, Verdict
from verifier.rules.factors import Factor
from verifier.rules.implications import WITH_QUOTA
from verifier.rules.rankings import NoRanking
from verifier.rules.relation_claims import (
    Counterexample,
    FirstCounterexample,
    Implication,
    Ranking,
    WorstFactor,
)

ADJECTIVES = {
    "core": "core-stable",
    "weak": "weakly priceable",
    "lindahl": "Lindahl priceable",
    "priceable": "priceable (Peters and Skowron)",
    "stable-priceable": "stably priceable",
    "pareto": "Pareto optimal",
    "pav": "among the tied winners of PAV",
    "seqpav": "among the tied winners of sequential PAV",
    "revseqpav": "among the tied winners of reverse sequential PAV",
}
_BY_THEOREM = (
    " The upper bound rests on the general theorem that the Droop core is never empty, whose proof "
    "is in the format's specification and not in this certificate."
)
_METHODS = {
    "greedy": "the greedy rule",
    "greedy-no-skip": "the greedy rule that stops at the first that does not fit",
    "phragmen": "sequential Phragmen",
    "equal-shares": "Equal Shares",
    "seqpav": "sequential PAV",
}
_MOST_IDS, _MOST_NUMBERS = 8, 70  # that a statement lists
_LETTERS_AND_DIGITS = ("Lu", "Ll", "Lo", "Nd")


class Statements:
    def __init__(self, election: Election | None) -> None:
        self._about_it = None if election is None else _AboutAnElection(election)

    def of(self, claim: Claim) -> str:
        match claim:
            case Value():
                return _value(claim) + _BY_THEOREM * rests_on_theorem(claim)
            case Nonempty(cell):
                stable = _adjective("core", cell.quota)
                said = f"{_scope(cell)}, every election has a {stable} committee."
                return said + _BY_THEOREM * rests_on_theorem(claim)
            case Dual():
                return _dual(claim)
            case Implication():
                return _implication(claim)
            case FirstCounterexample():
                return _first_counterexample(claim)
            case WorstFactor():
                return _worst_factor(claim)
            case Ranking():
                return _ranking(claim)
        if self._about_it is None:
            raise TypeError("this claim needs an election")
        return self._about_it.of(claim) + self._about_it.changes


def rests_on_theorem(claim: Claim) -> bool:
    return isinstance(claim, Value | Nonempty) and isinstance(claim.upper, ByTheorem)


def _adjective(name: str, quota: str) -> str | None:
    return "Droop core-stable" if (name, quota) == ("core", "droop") else ADJECTIVES.get(name)


def _has(name: str, quota: str, holds: bool = True) -> str:
    """As in "the committee ..."."""
    if adjective := _adjective(name, quota):
        return f"is {adjective}" if holds else f"is not {adjective}"
    axiom = name if name == "core+" else name.upper()
    under = f" under the {quota.title()} quota" if name in WITH_QUOTA else ""
    return f"{'satisfies' if holds else 'violates'} {axiom}{under}"


def _scope(cell: Cell) -> str:
    m = f"every m > {cell.k}" if cell.m is None else f"m = {cell.m}"
    return f"For {m} candidates and committees of size k = {cell.k}"


def _value(claim: Value) -> str:
    cell, value = claim.cell, claim.value
    only = f", counting only deviations of size at most {cell.largest}" if claim.limited else ""
    return (
        f"{_scope(cell)}{only}, the value under the {cell.quota.title()} quota is exactly {value}: "
        f"every election has a committee whose largest excess is at most {value}, and in some "
        "election no committee has less."
    )


def _dual(claim: Dual) -> str:
    bounds = [solution.bound for _, solution in claim.constructions]
    return (
        f"{_scope(claim.cell)}, the certificate's deviation function has the DLP value "
        f"{claim.upper.bound} under the {claim.cell.quota.title()} quota."
    ) + "".join(f" A further lottery meets the paper's bound {bound}." for bound in bounds)


def _committee_that(premises: tuple[str, ...], quota: str) -> str:
    if premises == ("core",):
        return f"{_adjective('core', quota)} committee"
    return "committee that " + " and ".join(_has(name, quota) for name in premises)


def _relation(premises: tuple[str, ...], conclusion: str, quota: str, holds: bool) -> str:
    committee, verdict = _committee_that(premises, quota), _has(conclusion, quota, holds)
    if holds:
        return f"every {committee} {verdict}"
    return f"some election has a {committee} {'that' if premises == ('core',) else 'but'} {verdict}"


def _implication(claim: Implication) -> str:
    cell, holds = claim.premises.cell, True
    if isinstance(claim.evidence, Counterexample):
        cell, holds = cell._replace(m=claim.evidence.profile.m), False
    relation = _relation(claim.premises.names, claim.conclusion, cell.quota, holds)
    not_all = "" if cell == claim.premises.cell else " So the implication fails for some m."
    return f"{_scope(cell)}, {relation}.{not_all}"


def _first_counterexample(claim: FirstCounterexample) -> str:
    relation = _relation(claim.premises, claim.conclusion, claim.quota, claim.first is None)
    if claim.first is None:
        return f"For every m <= {claim.max_m} candidates and every size k < m, {relation}."
    (m, k), _ = claim.first
    return (
        f"{_scope(Cell(m, k, claim.quota, largest=k))}, {relation}. "
        f"There is none for a smaller m, nor for m = {m} and a smaller k."
    )


def _factor_for(axiom: str) -> str:
    return f"factor for {'the core' if axiom == 'core' else axiom.upper()}"


def _worst_factor(claim: WorstFactor) -> str:
    (cell, names), factor = claim.premises, claim.factor
    together = " for all those m at once" * (cell.m is None)
    return (
        f"{_scope(cell)}, every {_committee_that(names, cell.quota)} has a "
        f"{_factor_for(claim.conclusion)} of at most {factor}. That is the least bound that holds"
        f"{together}."
    )


def _ranking(claim: Ranking) -> str:
    m, quota, axiom = claim.question
    exists = not isinstance(claim.evidence, NoRanking)
    return (
        f"For m = {m} candidates, {'every election has a' if exists else 'some election has no'} "
        f"ranking of the candidates in which, for each k from 1 to {m - 1}, the committee of the "
        f"first k {_has(axiom, quota)}."
    )


class _AboutAnElection:
    def __init__(self, election: Election) -> None:
        self.election = election

    def of(self, claim: Verdict | LeastCore | BudgetVerdict | EmptyCore | Counted | Factor) -> str:
        match claim:
            case Verdict(_, committee, (name, quota), holds):
                return f"{self._seats(committee)} {_has(name, quota, holds)}."
            case LeastCore(_, cell, committee, value):
                return (
                    f"{self._seats(committee)} is in the sizewise-least core under the "
                    f"{cell.quota.title()} quota: its largest excess is {value}, and no committee "
                    f"of {cell.k} has less."
                )
            case BudgetVerdict(_, setting, axiom, holds):
                verdict = _has(axiom, "hare", holds)
                if axiom == "ejr+":
                    verdict = f"{'satisfies' if holds else 'violates'} EJR+ up to any project"
                if axiom == "priceable":
                    verdict = f"is {'' if holds else 'not '}priceable from at least that budget"
                return f"{self._subject(setting)} {verdict}."
            case EmptyCore(_, setting):
                return f"{self._money(setting)}, no outcome within the budget is core-stable."
            case Counted():
                return f"{self._subject(claim.row.setting)} {_counted(claim)}"
            case Factor():
                return f"{self._subject(claim.setting)} {_factor(claim)}"

    @cached_property
    def changes(self) -> str:
        """Where the election departs from its file."""
        money, least, said = self.election.money, self.election.min_votes, ""
        if money is not None and money.source_budget is not None:
            said += f" The budget of {money.budget} overrides the file's {money.source_budget}."
        if few := [each.id for each in self.election.excluded if each.votes < least]:
            said += f" Excluded from the election for having fewer than {least} votes: {_ids(few)}."
        if named := [each.id for each in self.election.excluded if each.votes >= least]:
            said += f" Excluded from the election by choice: {_ids(named)}."
        return said

    def _subject(self, setting: Setting) -> str:
        if setting.costs is None:
            return self._seats(setting.committee)
        funded = f"{len(setting.committee)} of them, {self._members(setting.committee)},"
        return f"{self._money(setting)}, the outcome that funds {funded}"

    def _seats(self, committee: Set) -> str:
        size = f"{self._voters} and {len(self.election.ids)} candidates, who take one seat each"
        members = f"of size k = {len(committee)} with {self._members(committee)}"
        return f"In the certificate's election with {size}, the committee {members}"

    def _money(self, setting: Setting) -> str:
        budget = self.election.money and self.election.money.budget
        measure = "number" if setting.utilities is None else "cost"
        return (
            f"In the certificate's election with {self._voters}, whose utility is the {measure} of "
            f"the funded projects that they approve, a budget of {budget} and "
            f"{len(self.election.ids)} project{'s' * (len(self.election.ids) > 1)} with costs"
        )

    @cached_property
    def _voters(self) -> str:
        voters, weights = self.election.voters, self.election.weights
        heads = sum(voters.values())
        count = f"{heads} voter{'s' * (heads > 1)}"
        if weights == voters:
            return count
        each = [Fraction(weights[ballot], voters[ballot]) for ballot in voters]
        spread = _spread(Fraction(max(each), min(each)))
        return f"{count} (shares are by weight, and {spread})"

    def _members(self, members: Set) -> str:
        """No two sets read alike: their numbers are all there, or else a hash of these."""
        numbers = sorted(members)
        if len(numbers) <= _MOST_IDS:
            ids = ", ".join(f"#{c} {_plain(self.election.ids[c - 1])}" for c in numbers)
            return f"the members {{{ids}}}"
        marked = [f"#{c}" for c in numbers]  # a file's ids are often numbers too
        if len(numbers) <= _MOST_NUMBERS:
            return f"the members at the positions {{{','.join(marked)}}}"
        import hashlib

        digest = hashlib.sha256(spell(numbers).encode()).hexdigest()
        start = f"{{{','.join(marked[:_MOST_IDS])},...}}"
        return f"the members at the positions {start} (the whole list has the SHA-256 {digest})"


def _counted(claim: Counted) -> str:
    count, e = claim.row, claim.endowment
    ties = [
        "No tie had to be broken.",
        "That is under some way of breaking its ties.",
        "That is under some way of breaking its ties, which may differ between the two counts.",
    ][sum(1 for each in (count, claim.next) if each is not None and each.ties)]
    if e is None:
        completed = count.rule == "equal-shares" and count.setting.costs is None
        how = _METHODS[count.rule] + ", completed by sequential Phragmen" * completed
        return f"is the result of {how}. {ties}"
    if claim.next is None:
        end = "it has every project that somebody approves and that the budget could pay for"
    else:
        end = f"with {e + 1} the rule spends more than the budget"
    return (
        f"is the result of Equal Shares with an endowment of {e} for each voter (by weight), and "
        f"{end}. {ties} Nothing is claimed of lower endowments."
    )


def _factor(claim: Factor) -> str:
    least = 0 if claim.lower is None else claim.lower[0]
    most = None if claim.upper is None else claim.upper[0]
    if least is None:
        size = "is infinite"
    elif most is None:
        size = f"is at least {least}"
    else:
        size = f"is exactly {most}" if least == most else f"is at least {least} and at most {most}"
    axiom = _factor_for(claim.axiom)
    if claim.axiom == "ejr+" and claim.setting.costs is not None:
        axiom += " up to any project"
    return f"has a {axiom} that {size}."


def _ids(ids: list[str]) -> str:
    more = f" and {len(ids) - _MOST_NUMBERS} more" * (len(ids) > _MOST_NUMBERS)
    return ", ".join(map(_plain, ids[:_MOST_NUMBERS])) + more


def _spread(ratio: Fraction) -> str:
    """We know the weights by ballot, so those of single voters may differ by more."""
    if ratio == 1:
        return "every ballot has the same weight for each voter"
    whole, hundredths = divmod(int(ratio * 100), 100)
    if whole >= 10**12:
        times = f"10^{len(str(whole)) - 1}"
    else:
        times = f"{whole:,}" if whole >= 10 or whole == ratio else f"{whole}.{hundredths:02}"
    return f"some voters weigh at least {times} times as much as others"


def _plain(text: str) -> str:
    """In quotes, with every sign escaped that could pass for a quotation mark or a comma."""
    return "".join(
        c if c.isascii() or unicodedata.category(c) in _LETTERS_AND_DIGITS else ascii(c)[1:-1]
        for c in quoted(text)
    )
