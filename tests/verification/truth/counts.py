"""Every outcome that a rule can give, by trying every way to break its ties."""

from tests.verification.naive.counts import State, best, is_over, overspent, stops

OVERSPENT = "overspent"


def results(poll, endowment=None):
    found, states = set(), [State.first(poll, endowment)]
    for state in states:
        if overspent(poll, state):
            found.add(frozenset(state.chosen[:-1]) if stops(poll) else OVERSPENT)
        elif is_over(poll, state):
            found.add(frozenset(state.chosen))
        else:
            states += best(poll, state).values()
    return found
