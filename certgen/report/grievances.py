"""Who is wronged by a failed axiom, and by how much: read from a verified certificate."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from certgen.definitions.cell import Cell, Json, unspell
from certgen.definitions.implications import Property
from certgen.definitions.objections import AXIOMS, Approvals, Objection


class Group(NamedTuple):
    ballots: list[str]  # as the election spells them
    voters: int
    share: Fraction  # of the total weight


class Blocking(NamedTuple):
    """Against a group axiom."""

    group: Group
    axiom: str
    objection: Objection
    seats: int
    needed: Fraction  # the share that those seats ask for


class Domination(NamedTuple):
    """Against `pareto`: the group gains by this exchange, and nobody loses."""

    group: Group
    leaving: list[int]
    joining: list[int]


class Overcharge(NamedTuple):
    """Against `weak`, `lindahl` and `core+`: some of these candidates has at least this load."""

    group: Group  # those whose prices for them cannot all be 0
    candidates: list[int]
    seats: Fraction  # the load, times Q


class Leftover(NamedTuple):
    """Against the two kinds of payments: the voters of one of these could outbid the price."""

    group: Group  # all who approve one of them
    losers: list[int]
    surplus: Fraction  # by at least this much, where a voter's budget is her weight


class Unapproved(NamedTuple):
    """Against the two kinds of payments: nobody can pay for these members."""

    members: list[int]


Grievance = Blocking | Domination | Overcharge | Leftover | Unapproved


def source(data: Json, claim: Json) -> Json:
    """The claim or lemma that holds this `axiom` claim's evidence: itself, unless it borrows."""
    evidence = claim["proof" if claim["holds"] else "refutation"]
    if "from" not in evidence:
        return claim
    lender: Json = [*data["claims"], *data.get("lemmas", ())][evidence["from"] - 1]
    return lender


def grievance(election: Json, claim: Json) -> Grievance:
    """For a failed `axiom` claim with a refutation of its own."""
    case, (axiom, quota) = _Case(election, claim["committee"]), Property.of_claim(claim)
    refutation, q = claim["refutation"], Cell(None, len(case.committee), quota).q
    if axiom in AXIOMS:
        return case.blocking(axiom, refutation.get("objection") or refutation["deviation"], q)
    if axiom == "pareto":
        return case.domination(frozenset(unspell(refutation["committee"])))
    y = [Fraction(0), *map(Fraction, refutation.get("t") or refutation["multipliers"])]
    if axiom in ("priceable", "stable-priceable"):
        return case.leftover(axiom, y)
    if axiom == "core+":
        paid = {key: case.share(key) * case.rate(axiom, key, y) for key in case.ballots}
    else:
        paid = {key: Fraction(sum(map(Fraction, g.values()))) for key, g in refutation["g"].items()}
    group = case.group(lambda key: paid.get(key, 0) > 0)
    load = Fraction(sum(paid.values()), sum(y))
    return Overcharge(group, [c for c, n in enumerate(y) if n], load * q)


class _Case:
    def __init__(self, election: Json, ids: list[str]) -> None:
        numbers = {candidate["id"]: c for c, candidate in enumerate(election["candidates"], 1)}
        self.committee = frozenset(numbers[id_] for id_ in ids)
        self.voters: dict[str, int] = election["ballots"]
        self.ballots = {key: frozenset(unspell(key)) for key in self.voters}
        self.weights: dict[str, Fraction | int] = {**self.voters}
        self.weights.update((key, Fraction(w)) for key, w in election.get("weights", {}).items())
        self.total = Fraction(sum(self.weights.values()))

    def share(self, key: str) -> Fraction:
        return self.weights[key] / self.total

    def group(self, belongs: Callable[[str], bool]) -> Group:
        keys = list(filter(belongs, self.ballots))
        weight = sum(self.weights[key] for key in keys)
        return Group(keys, sum(self.voters[key] for key in keys), weight / self.total)

    def blocking(self, name: str, text: str, q: int) -> Blocking:
        axiom = AXIOMS[name]
        objection = axiom.parse(text)

        def supports(key: str) -> bool:
            sets = objection.wanted, self.committee, objection.within
            counts: list[Any] = [len(self.ballots[key].intersection(each)) for each in sets]
            return bool(axiom.supports(objection, Approvals(*counts)))

        seats = axiom.seats(objection)
        return Blocking(self.group(supports), name, objection, seats, Fraction(seats, q))

    def domination(self, rival: frozenset[int]) -> Domination:
        ballots, committee = self.ballots, self.committee
        group = self.group(lambda key: len(ballots[key] & rival) > len(ballots[key] & committee))
        return Domination(group, sorted(committee - rival), sorted(rival - committee))

    def leftover(self, axiom: str, y: list[Fraction]) -> Leftover | Unapproved:
        losers = [c for c, n in enumerate(y) if n > 0 and c not in self.committee]
        if not losers:
            return Unapproved([c for c, n in enumerate(y) if n < 0])
        surplus = sum(weight * self.rate(axiom, key, y) for key, weight in self.weights.items())
        group = self.group(lambda key: not self.ballots[key].isdisjoint(losers))
        return Leftover(group, losers, Fraction(surplus) / sum(y[c] for c in losers))

    def rate(self, axiom: str, key: str, y: list[Fraction]) -> Fraction:
        ballot = self.ballots[key]
        offer = sum(y[c] for c in ballot - self.committee if y[c])
        return least_rate(axiom, offer, [y[c] for c in ballot & self.committee])


def least_rate(axiom: str, offer: Fraction | int, members: Iterable[Fraction | int]) -> Fraction:
    """The least that a ballot adds to the loads, weighted by y, in `core+` or a kind of payments.

    `offer` is the sum of y over its losers, and `members` are the y of its members.
    """
    if axiom == "priceable":
        return Fraction(min([offer, *members]))
    parts = [0, *sorted(members)] if axiom == "core+" else sorted([0, *members])
    total, count = offer + parts[0], 1
    while count < len(parts) and parts[count] * count < total:  # the first dip is the lowest
        total, count = total + parts[count], count + 1
    return Fraction(total, count)
