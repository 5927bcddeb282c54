"""Counts, with every score found anew at every choice, and money that is really earned."""

from fractions import Fraction
from typing import NamedTuple

from tests.verification.naive.branches import total
from tests.verification.naive.notation import harmonic, subsets
from tests.verification.naive.spelling import integer, members, need, typed

STOPPING = ("greedy-no-skip", "phragmen")


class Poll(NamedTuple):
    rule: str
    weights: dict
    cost: dict
    utility: dict
    budget: int
    seats: bool

    def voters(self, c):
        return [a for a in self.weights if c in a]


class State(NamedTuple):
    chosen: tuple
    money: dict  # of each voter of a ballot, for a unit of weight

    @staticmethod
    def first(poll, endowment=None):
        if endowment is None:
            equal = Fraction(poll.budget) / sum(poll.weights.values())
            endowment = equal if poll.rule == "equal-shares" else Fraction(0)
        return State((), dict.fromkeys(poll.weights, endowment))


def largest_payment(poll, money, c):
    """The least amount up to which the voters must pay, by trying each group as the poor."""
    voters, amounts = poll.voters(c), []
    for poor in subsets(range(len(voters)))[:-1]:
        paid = sum(poll.weights[voters[i]] * money[voters[i]] for i in poor)
        others = sum(poll.weights[a] for i, a in enumerate(voters) if i not in poor)
        amounts.append((poll.cost[c] - paid) / others)
    enough = (
        amount
        for amount in amounts
        if sum(poll.weights[a] * min(money[a], amount) for a in voters) == poll.cost[c]
    )
    return min(enough, default=None) if poll.cost[c] or not voters else Fraction(0)


def by_shares(poll, state, c):
    if (amount := largest_payment(poll, state.money, c)) is None:
        return None
    money = {a: left - min(left, amount) * (c in a) for a, left in state.money.items()}
    return amount / poll.utility[c] if amount else 0, money


def by_earning(poll, state, c):
    if not (voters := poll.voters(c)):
        return (1, 0), state.money
    held = sum(poll.weights[a] * state.money[a] for a in voters)
    wait = (poll.cost[c] - held) / total(poll.weights, voters)
    return (0, wait), {a: (left + wait) * (c not in a) for a, left in state.money.items()}


def options(poll, state):
    """For each eligible candidate, its score and the money after it is chosen."""
    rest, money = [c for c in poll.cost if c not in state.chosen], state.money
    if poll.rule == "greedy":
        rest = [c for c in rest if total(poll.cost, [*state.chosen, c]) <= poll.budget]
    if poll.rule.startswith("greedy"):
        return {c: (-total(poll.weights, poll.voters(c)), money) for c in rest}
    if poll.rule == "seqpav":
        sets = {c: {*state.chosen, c} for c in rest}
        scores = {
            c: sum(n * harmonic(len(a & sets[c])) for a, n in poll.weights.items()) for c in rest
        }
        return {c: (-scores[c], money) for c in rest}
    if poll.rule != "phragmen":
        affordable = {c: found for c in rest if (found := by_shares(poll, state, c))}
        if affordable or not poll.seats:
            return affordable
    return {c: by_earning(poll, state, c) for c in rest if poll.cost[c] <= poll.budget}


def best(poll, state):
    """The states that the best choices lead to."""
    found = options(poll, state)
    least = min((score for score, _ in found.values()), default=None)
    return {c: State((*state.chosen, c), money) for c, (s, money) in found.items() if s == least}


def overspent(poll, state):
    return total(poll.cost, state.chosen) > poll.budget


def stops(poll):
    return poll.seats or poll.rule in STOPPING


def is_over(poll, state):
    room, left = poll.budget - total(poll.cost, state.chosen), options(poll, state)
    return not any(poll.cost[c] <= room for c in left) if stops(poll) else not left


def follow(poll, proof, endowment=None):
    state, ties = State.first(poll, endowment), set()
    for c in typed(proof["order"], list):
        need(not overspent(poll, state) and integer(c, 1) in (leaders := best(poll, state)))
        state, ties = leaders[c], ties | ({c} if len(leaders) > 1 else set())
    need(members(proof["ties"], len(poll.cost)) == ties)
    return state


def wins(poll, w, proof, endowment=None):
    state = follow(poll, proof, endowment)
    if overspent(poll, state):
        need(stops(poll) and set(state.chosen[:-1]) == w)
    else:
        need(is_over(poll, state) and set(state.chosen) == w)


def wanted(poll):
    return {c for c in poll.cost if poll.voters(c) and poll.cost[c] <= poll.budget}
