"""Priceability in the sense of Peters and Skowron: payments, or multipliers against them."""

from fractions import Fraction

from verifier.election import Profile
from verifier.errors import WrongProof, braces
from verifier.fields import Field, Set, scaled, width
from verifier.work import Work

Paid = dict[Set, list[Fraction]]  # by ballot, for each member that it approves


def payments(field: Field, profile: Profile, committee: Set, work: Work) -> None:
    field.only("price", "payments")
    if (price := field["price"].rational()) <= 0:
        raise field["price"].wrong(f"the price {price} is not positive")
    rows = profile.by_ballot(field["payments"])
    paid = {a: [item.weight() for item in row.items(len(a & committee))] for a, row in rows}
    unit = field.limits.denominator(amount for row in paid.values() for amount in row)
    work.add(field, profile.size * width(unit), _balance, profile, committee, price, paid, unit)


def _balance(profile: Profile, committee: Set, price: Fraction, paid: Paid, unit: int) -> None:
    one = unit * profile.unit
    money = dict.fromkeys(committee, 0)  # received by a member, or left to a non-member's voters
    for ballot, weight in profile.weights.items():
        left = weight * unit
        if ballot in paid:
            for c, amount in zip(sorted(ballot & committee), paid[ballot], strict=True):
                money[c] += scaled(amount, one)
                left -= scaled(amount, one)
        if left < 0:
            raise WrongProof(f"the ballot {braces(ballot)} overspends by {Fraction(-left, one)}")
        for c in ballot - committee:
            money[c] = money.get(c, 0) + left
    for c, total in money.items():
        amount = Fraction(total, one)
        if c in committee and amount != price:
            raise WrongProof(f"member {c} receives {amount}, which is not the price {price}")
        if amount > price:
            raise WrongProof(f"the voters of {c} have {amount} left, which is not <= {price}")


def no_payments(field: Field, profile: Profile, committee: Set, work: Work) -> None:
    field.only("multipliers")
    items = enumerate(field["multipliers"].items(profile.m), 1)
    y = {c: item.rational() if c in committee else item.weight() for c, item in items}
    unit = field.limits.denominator(y.values())
    whole = {c: scaled(multiplier, unit) for c, multiplier in y.items()}
    work.add(field, profile.size * width(unit), _check_multipliers, profile, committee, whole, unit)


def _check_multipliers(profile: Profile, committee: Set, y: dict[int, int], unit: int) -> None:
    cost = sum(
        weight * min([sum(y[c] for c in ballot - committee), *(y[c] for c in ballot & committee)])
        for ballot, weight in profile.weights.items()
    )
    left, right = Fraction(cost, unit * profile.unit), Fraction(sum(y.values()), unit)
    if not (left >= 0 >= right and left > right):
        raise WrongProof(f"K = {left} and S = {right}, but the proof needs K >= 0 >= S and K > S")
