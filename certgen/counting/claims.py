"""The `rule` claim."""

from certgen.counting.choices import Clock
from certgen.counting.counts import Count, add_one, count
from certgen.counting.poll import Poll
from certgen.definitions.cell import Json, spell
from certgen.elections import Election


def rule_claim(election: Election, poll: Poll, name: str, check_clock: Clock) -> Json:
    if name == "equal-shares-add1":
        endowment, result, following = add_one(poll, check_clock)
        proof = {"endowment": endowment, **_row(result)}
        if following is not None:
            proof["next"] = _row(following)
    else:
        result = count(poll, name, check_clock)
        proof = _row(result)
    setting = {"k": poll.limit} if poll.utility is None else {"utility": poll.utility}
    outcome = election.ids_of(result.outcome)
    return {"kind": "rule", "rule": name, "outcome": outcome, **setting, "proof": proof}


def _row(result: Count) -> Json:
    ties = spell(choice.candidate for choice in result.choices if choice.tied)
    return {"order": result.order, "ties": ties}
