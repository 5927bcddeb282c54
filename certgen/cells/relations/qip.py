"""The paper's non-convex program LinQIP and its weak form, in Gurobi."""

import numpy as np

from certgen.cells.relations.cones import every_ray
from certgen.cells.relations.facts import Premises
from certgen.cells.relations.known import Lead
from certgen.cells.relations.rays import Rays, improving_sets
from certgen.cells.relations.voters import Voters, exact_voters
from certgen.errors import Undecided
from certgen.exact.rounding import nearest
from certgen.prices.guesses import simple_weights
from certgen.runs.run import Run
from certgen.solvers import Array, LicenceError, Rows, Variables
from certgen.solvers.model import gurobi

_OTHERWISE = "leave out --witness qip to use the default search over cones"
_DENOMINATORS = (12, 60)
# Any clearly stable solution will do, and proving one optimal takes far longer than finding it.
_GOOD_ENOUGH = {"hare": -1e-3, "droop": 1e-7}  # the largest excess
_SHARE_OF_TIME = 0.9  # the rest is for rounding


def qip_counterexample(premises: Premises, m: int, axiom: str, run: Run) -> tuple[Lead, Voters]:
    """Round t, then x; if x does not survive that, take the exact optimal x for the rounded t."""
    rays = every_ray(premises, m, axiom)
    try:
        x, t = _solve(rays, run)
    except LicenceError as error:
        raise Undecided(f"--witness qip needs Gurobi, and {error}; {_OTHERWISE}") from None
    except TimeoutError:
        raise Undecided(f"{run.out_of_time()} in the program; {_OTHERWISE}") from None
    for guess in simple_weights(t):
        if (lead := rays.lead(tuple(guess.tolist()), run)) is None:
            continue
        facts = [lead.supposition.supposed, *rays.known.everything(run).values()]
        for voters, _ in nearest(x, np.zeros(len(x), int), _DENOMINATORS):
            if all(fact.holds(voters) for fact in facts):
                return lead, {ballot: n for ballot, n in enumerate(voters) if n}
        return lead, exact_voters(lead)
    raise Undecided(f"no rounding of the program's solution is a counterexample; {_OTHERWISE}")


def _solve(rays: Rays, run: Run) -> tuple[Array, Array]:
    k, m, ballots = rays.premises.k, rays.types.m, rays.market.electorate.ballots
    sets = [
        (a, s) for a, ballot in enumerate(ballots) for s in improving_sets(rays.axiom, ballot, k)
    ]
    t, mu = len(ballots), len(ballots) + m  # the variables are x, t, mu and g
    count = mu + 1 + len(sets)
    cost, lower, upper = np.zeros(count), np.zeros(count), np.ones(count)
    cost[mu], lower[mu], upper[t:mu] = 1, -1, k
    model = gurobi(run, Variables(cost, lower, upper))
    place = np.arange(count)
    model.add(Rows.dense(np.array([place < t, place > mu]), 1, equal=True))
    model.add(Rows.dense(np.array([(t <= place) & (place < mu)]), k))
    excess = np.zeros((len(rays.known.everything(run)), mu + 1))
    excess[:, :t] = [fact.values / fact.unit for fact in rays.known.everything(run).values()]
    excess[:, mu] = -1
    model.add(Rows.dense(excess, 0))
    uses: dict[tuple[int, int], list[int]] = {}
    for g, (a, improving) in enumerate(sets, mu + 1):
        for c in improving:
            uses.setdefault((a, c), []).append(g)
    for (a, c), terms in uses.items():
        model.add_product(terms, t + c - 1, a)
    solution = model.solve(_SHARE_OF_TIME * run.remaining(), _GOOD_ENOUGH[rays.premises.quota])
    if solution is None:
        raise Undecided(f"Gurobi finds the program infeasible; {_OTHERWISE}")
    return solution.values[:t], solution.values[t:mu]
