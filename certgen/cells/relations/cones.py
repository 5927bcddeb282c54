"""The search for a cone tree, which ends early if it meets a ray with a counterexample.

A cone first gets the prices that are cheapest at its centre. If they fail, one LP chooses prices
for all its rays together, which closes each tree of `pav` with m <= 8 at its root.
"""

import time
from collections.abc import Sequence
from contextlib import closing
from functools import lru_cache
from math import gcd
from typing import NamedTuple

import numpy as np

from certgen.cells.relations.ballots import singletons
from certgen.cells.relations.cone_prices import shared_prices
from certgen.cells.relations.facts import Premises, first
from certgen.cells.relations.rays import Ray, Rays
from certgen.definitions.cell import Json
from certgen.errors import OutOfTime, Undecided
from certgen.prices.market import Prices
from certgen.runs.run import Run
from certgen.runs.turns import in_order
from verifier import Limits

MOST_CANDIDATES = 9  # a cone has prices for all ballots
_MOST_CONES = 20_000
_LEAST_SHARE = 1e-9  # so that a cut is found even if no ballot in use overpays

Address = tuple[int, ...]  # which piece of each cut, from the root
Plane = tuple[int, ...]


class Cone(NamedTuple):
    premises: Premises
    axiom: str
    rays: tuple[Ray, ...]
    plane: Plane | None = None  # being cut along; all pieces finish it before the next


class Node(NamedTuple):
    fields: Json  # in the certificate, besides the pieces
    pieces: tuple[Cone, ...] = ()


class Unpriceable(NamedTuple):
    ray: Ray  # at which there is a counterexample


class _OpenRay(NamedTuple):
    ray: Ray
    shares: dict[int, float]  # of ballots that meet the premises and overpay at it


def every_ray(premises: Premises, m: int, axiom: str) -> Rays:
    """Ballot number A is the ballot with that bit mask."""
    return Rays(premises, singletons(first(m)), axiom)


@lru_cache(1)
def _remembered(premises: Premises, m: int, axiom: str, solver: str) -> Rays:
    """Tasks in one process share its answers, which depend on the solver and nothing else."""
    return every_ray(premises, m, axiom)


def cone_tree(premises: Premises, m: int, axiom: str, run: Run) -> Json | Unpriceable:
    rays = (
        tuple(int(c in block and c <= last) for c in first(m))
        for block in premises.blocks(m)
        for last in block
    )
    root = Cone(premises, axiom, tuple(rays))
    growth: _Growth = run.paused.setdefault(root, _Growth(root))
    try:
        return growth.finish(f"cones for ({m},{premises.k})", run) or growth.tree(())
    except OutOfTime as error:
        raise OutOfTime(f"{error}; {growth.closed:,} cones are closed, and others open") from None
    finally:
        run.reporter.end_progress()


class _Growth:
    def __init__(self, root: Cone) -> None:
        self.open: dict[Address, Cone] = {(): root}
        self.done: dict[Address, Node] = {}
        self.closed = 0

    def finish(self, label: str, run: Run) -> Unpriceable | None:
        start = time.monotonic()
        while level := dict(self.open):
            with closing(in_order(_settle, level.values(), run)) as nodes:
                for path, node in zip(level, nodes, strict=True):
                    if isinstance(node, Unpriceable):
                        return node
                    self.record(path, node)
                    seconds = time.monotonic() - start
                    run.reporter.progress(label, self.closed, len(self.open), seconds)
        return None

    def record(self, path: Address, node: Node) -> None:
        if self.closed + len(self.open) > _MOST_CONES or len(path) >= Limits()["levels in a tree"]:
            raise Undecided(f"the cone tree grows too large; {self.closed:,} cones are closed")
        del self.open[path]
        self.done[path] = node
        self.open |= {(*path, side): piece for side, piece in enumerate(node.pieces)}
        self.closed += not node.pieces

    def tree(self, path: Address) -> Json:
        fields, pieces = self.done[path]
        below = [self.tree((*path, side)) for side in range(len(pieces))]
        return {**fields, "pieces": below} if below else fields


def _settle(cone: Cone, run: Run) -> Node | Unpriceable:
    run.check_clock()
    rays = _remembered(cone.premises, len(cone.rays), cone.axiom, run.options.solver)
    central = rays.market.alone(rays.cheapest(tuple(map(sum, zip(*cone.rays, strict=True)))))
    failure = _leaf(rays, cone.rays, central, run)
    if isinstance(failure, Node):
        return failure
    if isinstance(rays.refute(rays.unpriceable(failure.ray), run), dict):
        return Unpriceable(failure.ray)
    # With strict facts alone most rays are exact ties, where the LP's prices gain little.
    tied = all(fact.strict for fact in rays.known.everything(run).values())
    for prices in () if tied else shared_prices(rays, cone.rays, run):
        if isinstance(leaf := _leaf(rays, cone.rays, prices, run), Node):
            return leaf
    if cone.plane is not None and min(sides := _sides(cone, cone.plane)) < 0 < max(sides):
        return _cut(cone, cone.plane)
    return _cut(cone, _plane(rays, central, failure))


def _leaf(rays: Rays, cone: Sequence[Ray], prices: Prices, run: Run) -> Node | _OpenRay:
    table, proofs = rays.table(prices.numerators), []
    for ray in cone:
        weights = rays.refute(rays.overpaid(table, prices.unit, ray), run)
        if isinstance(weights, dict):
            return _OpenRay(ray, weights)
        facts = zip(rays.known.everything(run), weights, strict=True)
        proofs.append({given.name: str(y * max(ray)) for given, y in facts if y})
    return Node({"prices": rays.market.table(prices), "rays": proofs})


def _plane(rays: Rays, central: Prices, failure: _OpenRay) -> Plane:
    """Where the ballot that overpays most at the failing ray changes its cheapest prices."""
    own = rays.market.alone(rays.cheapest(failure.ray))
    change = rays.table(central.numerators - own.numerators)
    overpaid = change @ np.array(failure.ray, dtype=object)
    ballot = max(
        range(len(change)), key=lambda a: overpaid[a] * (failure.shares.get(a, 0) + _LEAST_SHARE)
    )
    return tuple(change[ballot].tolist())


def _sides(cone: Cone, plane: Plane) -> list[int]:
    return [sum(n * entry for n, entry in zip(plane, ray, strict=True)) for ray in cone.rays]


def _cut(cone: Cone, plane: Plane) -> Node:
    """The edge between the rays that lie furthest on either side, where it meets the plane."""
    rays, sides = cone.rays, _sides(cone, plane)
    slopes = np.array([side / sum(ray) for side, ray in zip(sides, rays, strict=True)])
    i, j = int(slopes.argmax()), int(slopes.argmin())
    a, b = (side // gcd(sides[i], sides[j]) for side in (-sides[j], sides[i]))
    mixed = [a * s + b * t for s, t in zip(rays[i], rays[j], strict=True)]
    new = tuple(entry // gcd(*mixed) for entry in mixed)
    pieces = (cone._replace(rays=(*rays[:n], new, *rays[n + 1 :]), plane=plane) for n in (i, j))
    return Node({"edge": [i, j], "mix": [a, b]}, tuple(pieces))
