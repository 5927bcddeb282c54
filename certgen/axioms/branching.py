"""What the trees for the core, PJR and Pareto optimality have in common."""

from certgen.definitions.cell import Json
from certgen.errors import Undecided
from certgen.prices.electorate import Electorate

_MOST_APPROVALS = 2 * 10**8  # leaves times approvals; more would take the verifier minutes


def subtree(branches: list[Json], rest: Json) -> Json:
    """`rest` is the leaf for the case that takes none of the branches."""
    return {"branches": branches, "rest": rest} if branches else rest


def check_size(tree: str, leaves: int, electorate: Electorate) -> None:
    if leaves * len(electorate.candidate) > _MOST_APPROVALS:
        raise Undecided(f"the {tree} is too large to check at {leaves:,} leaves")
