"""What the terminal says about a committee."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from certgen.certificate import Certificate
from certgen.definitions.cell import Cell, Json
from certgen.definitions.implications import Property
from certgen.report.grievances import (
    Blocking,
    Domination,
    Grievance,
    Group,
    Leftover,
    Overcharge,
    Unapproved,
    grievance,
    source,
)
from certgen.terminal.naming import listed, percent
from verifier.errors import quoted

_MOST_MEMBERS = 100  # that are listed; the certificate has them all
_FIRST_MEMBERS = 10
_NAME_WIDTH = len("droop-core ")

_HOLDS = {
    "jr": "no group that deserves a seat and shares a candidate is left without a member",
    "pjr": "each group that deserves l seats and shares l candidates has l members among them",
    "ejr": "each group that deserves l seats and shares l candidates has a voter with l members",
    "pjr+": "each group that deserves l seats and shares a loser has l members among them",
    "ejr+": "each group that deserves l seats and shares a loser has a voter with l members",
    "fjr": "no group can afford candidates that give each of them more than any of them has now",
    "core": "no group can afford candidates that they all prefer",
    "core+": "the voters can pay towards the members so that no loser's voters keep a seat's worth",
    "weak": "there are prices at which no voter can add a candidate",
    "lindahl": "there are prices at which no voter can buy a set that they prefer",
    "pareto": "no committee is as good for every voter and better for some",
}


def verdicts(certificate: Certificate) -> list[str]:
    data = certificate.data
    election, claims = data["election"], data["claims"]
    lines, words = _committee(election, claims[0]["committee"]), _Words(election)
    if claims[0]["kind"] == "least-core":
        return [*lines, _least_core(election, claims[0])]
    width = max(_NAME_WIDTH, *(len(_label(claim)) for claim in claims))
    for claim in claims:
        lender = source(data, claim)
        if not claim["holds"]:
            reason = words.failure(lender)
            reason = reason if lender is claim else f"since {_label(lender)} fails: {reason}"
        elif lender is claim:
            reason = _success(election, claim)
        else:
            reason = f"follows from {_label(lender)}"
        lines.append(f"{_label(claim):<{width}} {'holds' if claim['holds'] else 'fails'}  {reason}")
    return lines


def _label(claim: Json) -> str:
    return f"{claim['axiom']} (Droop)" if claim.get("quota") == "droop" else str(claim["axiom"])


def _committee(election: Json, ids: Sequence[str]) -> list[str]:
    members = set(ids)
    chosen = [each for each in election["candidates"] if each["id"] in members]
    shown = chosen if len(chosen) <= _MOST_MEMBERS else chosen[:_FIRST_MEMBERS]
    lines = [f"The committee of {len(chosen):,}:"]
    if all(each["name"] == each["id"] for each in shown):
        lines.append("  " + ", ".join(quoted(each["id"]) for each in shown))
    else:
        lines += [f"  {quoted(each['id'])} {quoted(each['name'])}" for each in shown]
    if len(shown) < len(chosen):
        lines.append(f"  and {len(chosen) - len(shown):,} more, listed in the certificate")
    return lines


def _least_core(election: Json, claim: Json) -> str:
    bound = Cell(len(election["candidates"]), claim["k"], claim["quota"]).stable
    stable = "stable" if bound.admits(Fraction(claim["value"])) else "not stable"
    return (
        f"least core: its largest excess is {claim['value']} ({stable}), and no committee has less"
    )


def _success(election: Json, claim: Json) -> str:
    axiom, proof = Property.of_claim(claim).axiom, claim["proof"]
    if "price" in proof:
        verb = "keep" if axiom == "priceable" else "would offer"
        price = _decimal(Fraction(proof["price"]))
        return (
            f"{_purses(election)}, the voters can pay {price} for every member, and no loser's "
            f"voters {verb} more than that"
        )
    if axiom == "core":
        how = "branch and bound" if "branches" in proof else "prices"
        return f"{_HOLDS[axiom]} (proof by {how})"
    return _HOLDS[axiom]


class _Words:
    def __init__(self, election: Json) -> None:
        self._election = election
        self._said: dict[Property, str] = {}

    def failure(self, claim: Json) -> str:
        if (about := Property.of_claim(claim)) not in self._said:
            self._said[about] = self._sentence(grievance(self._election, claim), about.axiom)
        return self._said[about]

    def _sentence(self, wrong: Grievance, axiom: str) -> str:
        match wrong:
            case Blocking(group, _, _, seats, needed):
                deserve = f"{_count(seats, 'seat')} {'takes' if seats == 1 else 'take'}"
                return f"{self._who(group)} {self._complaint(wrong)}; {deserve} {percent(needed)}"
            case Domination(group, leaving, joining):
                exchange = f"{self._names(joining)} in place of {self._names(leaving)}"
                return f"{self._who(group)} would gain by {exchange}, and nobody would lose"
            case Overcharge(group, candidates, seats):
                what = "payments" if axiom == "core+" else "prices"
                return (
                    f"any {what} overcharge for {self._names(candidates, 'or')}: "
                    f"{self._who(group)} must put at least {_seats(seats)} on "
                    f"{'it' if len(candidates) == 1 else 'one of them'}"
                )
            case Leftover(group, losers, surplus):
                verb = "keep" if axiom == "priceable" else "would offer"
                return (
                    f"{_purses(self._election)} and at any price for a seat, the voters of "
                    f"{self._names(losers, 'or')} {verb} at least the price plus "
                    f"{_decimal(surplus)}; that concerns {self._who(group)}"
                )
            case Unapproved(members):
                return f"nobody approves {self._names(members)}, so nobody can pay for that seat"

    def _complaint(self, wrong: Blocking) -> str:
        objection = wrong.objection
        wanted, level = self._names(objection.wanted), objection.level or wrong.seats
        alone = wrong.group.voters == 1
        if wrong.axiom == "core":
            whom = "it" if wrong.seats == 1 else "them"
            return f"could afford {wanted}, and {'prefers' if alone else 'all prefer'} {whom}"
        if wrong.axiom == "fjr":
            wanted = f"at least {level} of {wanted}"
        how = "" if alone else " between them" if wrong.axiom in ("pjr", "pjr+") else " each"
        held = "no member" if level == 1 else f"at most {_count(level - 1, 'member')}{how}"
        return f"{'approves' if alone else 'all approve'} {wanted}, and {held}"

    def _who(self, group: Group) -> str:
        of_what = " of the weight" if "weights" in self._election else ""
        return f"{_count(group.voters, 'voter')} ({percent(group.share)}{of_what})"

    def _names(self, numbers: Sequence[int], word: str = "and") -> str:
        return listed(self._election, numbers, word)


def _purses(election: Json) -> str:
    return "with their weights to spend" if "weights" in election else "with 1 each to spend"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _seats(seats: Fraction) -> str:
    """Rounded down, since it follows "at least"."""
    rounded = Fraction(int(seats * 1000), 1000)
    return "a whole seat" if rounded == 1 else f"{float(rounded):g} seats"


def _decimal(number: Fraction) -> str:
    if len(text := str(number)) <= len("1234/567"):
        return text
    value = Decimal(number.numerator) / number.denominator
    return f"about {value:,.2f}" if 1 <= value < 10**9 else f"about {value:.3g}"
