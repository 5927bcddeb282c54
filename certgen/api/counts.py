"""The searches behind `--rule`, for seats (with `k`) or a budget (with `utility`)."""

from collections.abc import Sequence

from certgen.api.proving import Search
from certgen.definitions.cell import Contest, Json
from certgen.elections import Election
from certgen.errors import InputError
from certgen.runs.run import Run

RULES = ("greedy", "greedy-no-skip", "equal-shares", "equal-shares-add1", "phragmen", "seqpav")


def count_searches(
    election: Election, rules: Sequence[str], k: int | None, utility: str | None
) -> dict[str, Search]:
    if not rules:
        return {}
    if k is None and "seqpav" in rules:
        raise InputError("seqpav fills seats and knows no costs; give their number with --k")
    if k is not None:
        Contest(len(election.ids), k)  # checks them
        if "equal-shares-add1" in rules:
            raise InputError(
                "equal-shares-add1 is for a budget, as a step of 1 would be a whole seat; "
                "for seats use equal-shares, which fills them all"
            )

    from certgen.counting.claims import rule_claim
    from certgen.counting.poll import Poll

    poll = Poll.of(election, k, utility)

    def search(rule: str) -> Search:
        def counted(run: Run) -> Json:
            return rule_claim(election, poll, rule, run.check_clock)

        return counted

    return {rule: search(rule) for rule in rules}
