"""What the terminal says about the projects that a budget funds, in a resident's words."""

from collections.abc import Iterable
from fractions import Fraction
from math import floor

from certgen.certificate import Certificate
from certgen.definitions.cell import Json
from certgen.elections import spell_money
from certgen.latex.outcome import Group, Money, Outcome
from certgen.latex.voters import Voters
from certgen.terminal.naming import listed, percent
from verifier.errors import quoted

_NAME_WIDTH = len("priceable")
_COUNTED = {"cost": "the money spent on", "count": "the number of funded"}
_HOLDS = {
    "core": "no group's share of the budget pays for projects that each of them prefers",
    "ejr+": "in every group that approves an unfunded project, somebody would with it get more "
    "than the group's share of the budget",
    "priceable": "from equal shares, voters can pay for the funded projects that they approve, "
    "and no other project's voters have more than its cost left",
}
_EMPTY_CORE = (
    "The core is empty: whatever is funded, some group's share of the budget pays for projects "
    "that each of them prefers."
)


def outcome_verdicts(certificate: Certificate) -> list[str]:
    claims = certificate.data["claims"]
    reading = f"A voter counts {_COUNTED[claims[0]['utility']]} projects that she approves."
    if claims[0]["kind"] == "empty-core":
        return [reading, _EMPTY_CORE]
    words = _Words(certificate.data["election"], claims[0])
    return [*words.listing(), reading, *map(words.verdict, claims)]


class _Words:
    def __init__(self, election: Json, claim: Json) -> None:
        self._election = election
        self._projects: dict[int, Json] = dict(enumerate(election["candidates"], 1))
        self._money = Money.read(election, claim["utility"])
        funded = frozenset(
            c for c, each in self._projects.items() if each["id"] in claim["outcome"]
        )
        self._outcome = Outcome(Voters.of(election), funded, money=self._money)

    def listing(self) -> list[str]:
        if not (funded := sorted(self._outcome.members)):
            return ["The outcome funds no project."]
        costs = {c: self._cost([c]) for c in funded}
        width = max(map(len, costs.values()))
        lines = [f"The outcome costs {self._cost(funded)}:"]
        for c, cost in costs.items():
            labels = dict.fromkeys([self._projects[c]["id"], self._projects[c]["name"]])
            lines.append(f"  {cost:>{width}}  {' '.join(map(quoted, labels))}")
        return lines

    def verdict(self, claim: Json) -> str:
        axiom = claim["axiom"]
        if claim["holds"]:
            return f"{axiom:<{_NAME_WIDTH}}  holds  {_HOLDS[axiom]}"
        explain = {"core": self._blocked, "ejr+": self._left_out, "priceable": self._no_payments}
        return f"{axiom:<{_NAME_WIDTH}}  fails  {explain[axiom](claim['refutation'])}"

    def _blocked(self, refutation: Json) -> str:
        group = self._outcome.group("core", refutation["deviation"])
        each = "she" if _heads(group) == 1 else "each of them"
        return (
            f"{self._who(group)}, which pays for {self._names(group.wanted)} "
            f"({self._cost(group.wanted)}), and {each} prefers that"
        )

    def _left_out(self, refutation: Json) -> str:
        group = self._outcome.group("ejr+", refutation["objection"])
        alone = _heads(group) == 1
        approve = "approves" if alone else "all approve"
        gets = "she would get no" if alone else "none of them would get"
        return (
            f"{self._who(group)} and {approve} {self._names(group.wanted)} "
            f"({self._cost(group.wanted)}); even with it, {gets} more than "
            f"{self._amount(group.asks)}"
        )

    def _no_payments(self, refutation: Json) -> str:
        multipliers = dict(enumerate(map(Fraction, refutation["multipliers"]), 1))
        if rich := [c for c in self._outcome.losers if multipliers[c] > 0]:
            return (
                "however voters pay for the funded projects from equal shares, those of "
                f"{self._names(rich, 'or')} have more than its cost left"
            )
        unloved = [c for c, y in multipliers.items() if y < 0]
        return f"nobody approves {self._names(unloved)}, so nobody would pay for that"

    def _who(self, group: Group) -> str:
        weighted, share = self._outcome.voters.weighted, percent(group.share)
        money = self._amount(floor(group.share * self._money.budget))
        if (heads := _heads(group)) == 1:
            return f"one voter ({share}{' of the weight' * weighted}) has a share of {money}"
        whole = "voters by weight" if weighted else "voters"
        return f"these {share} of {whole} ({heads:,} people) have a share of {money}"

    def _names(self, numbers: Iterable[int], word: str = "and") -> str:
        return listed(self._election, sorted(numbers), word)

    def _cost(self, projects: Iterable[int]) -> str:
        return self._amount(self._outcome.cost(projects))

    def _amount(self, units: int) -> str:
        return spell_money(units * self._money.unit, self._money.currency)


def _heads(group: Group) -> int:
    return sum(ballot.voters for ballot in group.ballots)
