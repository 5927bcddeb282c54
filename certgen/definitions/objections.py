"""The group axioms. Each is a family of objections to a committee W, and one row of `AXIOMS`."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, product
from typing import TYPE_CHECKING, Literal, NamedTuple

from certgen.definitions.cell import spell, unspell

if TYPE_CHECKING:
    from certgen.arrays import Array

Candidates = tuple[int, ...]
Blocks = Sequence[Sequence[int]]  # groups of candidates that are interchangeable
Counts = Callable[[Iterable[int]], "Array"]  # for each ballot, how many of these it approves


class Objection(NamedTuple):
    wanted: Candidates  # T
    level: int = 0  # b or l, where the axiom has one
    within: Candidates = ()  # X, where the axiom has one


class Approvals(NamedTuple):
    """For each ballot, how many candidates it approves in T, in W and in X."""

    wanted: "Array"
    held: "Array"
    within: "Array"


class Axiom(NamedTuple):
    name: str
    title: str
    supports: Callable[[Objection, Approvals], "Array"]
    seats: Callable[[Objection], int] = lambda o: len(o.wanted)
    one_loser: bool = False  # T is a single candidate outside W
    detail: Literal["level", "within"] | None = None  # what an objection names besides T
    details: Callable[[int, int], Iterable[int]] = lambda size, k: [0]  # levels, or sizes of X

    def spell(self, objection: Objection) -> str:
        if self.detail is None:
            return spell(objection.wanted)
        detail = objection.level if self.detail == "level" else spell(objection.within)
        return f"{spell(objection.wanted)};{detail}"

    def parse(self, text: str) -> Objection:
        """For a spelling that is known to be right."""
        wanted, _, detail = text.partition(";")
        if self.detail == "level":
            return Objection(tuple(unspell(wanted)), level=int(detail))
        return Objection(tuple(unspell(wanted)), within=tuple(unspell(detail)))

    def supporters(self, objection: Objection, counts: Counts, held: "Array") -> "Array":
        """Booleans by ballot. `counts` is like `Electorate.counts`, and `held` is that of W."""
        within = counts(objection.within) if objection.within else 0 * held
        return self.supports(objection, Approvals(counts(objection.wanted), held, within))

    def objections(self, committee: Collection[int], blocks: Blocks) -> Iterator[Objection]:
        """Those with T not inside W, one for each way to choose up to symmetry within blocks.

        A block lies inside W or outside it. With a block for each candidate, these are all.
        """
        k, elected = len(committee), set(committee)
        seated = [block for block in blocks if elected.issuperset(block)]
        for size in [1] if self.one_loser else range(1, k + 1):
            for wanted in selections(blocks, size):
                if elected.issuperset(wanted):
                    continue
                for number in self.details(size, k):
                    if self.detail == "within":
                        for within in selections(split(seated, wanted), number):
                            yield Objection(wanted, within=within)
                    else:
                        yield Objection(wanted, level=number)


def selections(blocks: Blocks, size: int) -> Iterator[Candidates]:
    """The sets of this size that take the first few candidates of each block."""
    if size == 0:
        yield ()
        return
    left = sum(map(len, blocks))
    for position, block in enumerate(blocks):
        if left < size:  # or there would be exponentially many dead ends
            return
        left -= len(block)
        for taken in range(min(size, len(block)), 0, -1):
            for rest in selections(blocks[position + 1 :], size - taken):
                yield tuple(sorted(chain(block[:taken], rest)))


def split(blocks: Blocks, candidates: Collection[int]) -> list[Candidates]:
    """Each block as its part among these candidates and its other part."""
    parts = (
        tuple(c for c in block if (c in candidates) == inside)
        for block, inside in product(blocks, (True, False))
    )
    return [part for part in parts if part]


_TABLE = (
    Axiom("jr", "JR", lambda o, a: (a.wanted == 1) & (a.held == 0), one_loser=True),
    Axiom(
        "pjr",
        "PJR",
        lambda o, a: (a.wanted == len(o.wanted)) & (a.held == a.within),
        detail="within",
        details=lambda size, k: [size - 1],
    ),
    Axiom("ejr", "EJR", lambda o, a: (a.wanted == len(o.wanted)) & (a.held < len(o.wanted))),
    Axiom(
        "pjr+",
        "PJR+",
        lambda o, a: (a.wanted == 1) & (a.held == a.within),
        seats=lambda o: len(o.within) + 1,
        one_loser=True,
        detail="within",
        details=lambda size, k: range(k),
    ),
    Axiom(
        "ejr+",
        "EJR+",
        lambda o, a: (a.wanted == 1) & (a.held < o.level),
        seats=lambda o: o.level,
        one_loser=True,
        detail="level",
        details=lambda size, k: range(1, k + 1),
    ),
    Axiom(
        "fjr",
        "FJR",
        lambda o, a: (a.wanted >= o.level) & (a.held < o.level),
        detail="level",
        details=lambda size, k: range(1, size + 1),
    ),
    Axiom("core", "the core", lambda o, a: a.wanted > a.held),
)
AXIOMS = {axiom.name: axiom for axiom in _TABLE}
