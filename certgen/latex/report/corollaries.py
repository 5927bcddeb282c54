"""Which verdicts follow from others, so that a report gives each argument once."""

from functools import cache
from typing import NamedTuple

from certgen.definitions.cell import Json
from certgen.definitions.implications import Property, steps
from certgen.definitions.objections import AXIOMS

Chain = tuple[Property, ...]  # each implies the next


class Verdict(NamedTuple):
    about: Property
    holds: bool
    evidence: Json
    lemma: bool
    claim: Json

    @classmethod
    def read(cls, claim: Json, *, lemma: bool = False) -> "Verdict":
        evidence = claim["proof" if claim["holds"] else "refutation"]
        return cls(Property.of_claim(claim), claim["holds"], evidence, lemma, claim)

    def gives(self, other: "Verdict") -> Chain:
        """The steps by which the other verdict follows from this one; empty if it does not."""
        stronger, weaker = (self, other) if self.holds else (other, self)
        return _chains(stronger.about).get(weaker.about, ()) if self.holds == other.holds else ()


def sources(verdicts: list[Verdict]) -> dict[int, int | None]:
    """For each position, that of the verdict that it follows from, or None for a theorem.

    They come in an order in which they can be stated: lemmas and theorems first.
    """
    positions = range(len(verdicts))
    own = [i for i in positions if "from" not in verdicts[i].evidence]
    own.sort(key=lambda i: not verdicts[i].lemma)
    found: dict[int, int | None] = {
        i: None for i in own if not any(_replaces(verdicts, j, i) for j in own)
    }
    # A verdict gives strictly more than any weaker one does, so this order has sources first.
    for i in sorted(positions, key=lambda i: -sum(bool(verdicts[i].gives(v)) for v in verdicts)):
        if i not in found:
            lengths = {j: len(chain) for j in found if (chain := verdicts[j].gives(verdicts[i]))}
            found[i] = min(lengths, key=lengths.__getitem__)
    return found


def _replaces(verdicts: list[Verdict], j: int, i: int) -> bool:
    """Version 1 has evidence for every claim. Only a different blocking group is worth a repeat."""
    source, verdict = verdicts[j], verdicts[i]
    if not verdict.holds and verdict.about.axiom in AXIOMS and source.evidence != verdict.evidence:
        return False
    return bool(source.gives(verdict)) and (source.about != verdict.about or j < i)


@cache
def _chains(start: Property) -> dict[Property, Chain]:
    """A shortest chain to everything that this property implies."""
    chains: dict[Property, Chain] = {start: (start,)}
    queue = [start]
    for stronger in queue:
        for weaker in steps(stronger):
            if weaker not in chains:
                chains[weaker] = (*chains[stronger], weaker)
                queue.append(weaker)
    return chains
