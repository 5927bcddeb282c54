"""The splits of a case tree, and the blocks into which they cut the candidates, as bit masks."""

from functools import lru_cache
from typing import NamedTuple

from certgen.definitions.cell import Json, members, spell


class Split(NamedTuple):
    """Over the deviation from `own`, or over the best committee that contains `own`."""

    own: int
    inactive: tuple[int, ...] | None = None  # None for a deviation split

    @property
    def best(self) -> bool:
        return self.inactive is not None

    def header(self) -> Json:
        if self.inactive is None:
            return {"committee": spell(members(self.own))}
        return {"fixed": spell(members(self.own)), "inactive": list(self.inactive)}


Cases = tuple[tuple[Split, int], ...]  # from the root to a node: each split with its case


@lru_cache(maxsize=256)
def blocks(path: Cases) -> dict[str, int]:
    """By the name that the certificate gives them. Candidates outside the path have none."""
    if not path:
        return {}
    above, (split, case) = blocks(path[:-1]), path[-1]
    own, rest = split.own, ~(split.own | case)
    if split.best:
        parts = {"FW": own, "W": case & ~own, "-": rest}
    else:
        parts = {"WT": own & case, "W": own & ~case, "T": case & ~own, "-": rest}
    named = {f"{name}/": block for name, block in above.items()}
    named["-/" * (len(path) - 1)] = (own | case) & ~sum(above.values())
    return {
        prefix + letters: block & part
        for prefix, block in named.items()
        for letters, part in parts.items()
        if block & part
    }
