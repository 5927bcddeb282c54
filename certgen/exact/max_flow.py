"""Maximum flow in whole numbers, from ballots to the members that they approve (Dinic's method)."""

from collections.abc import Mapping

import numpy as np

from certgen.runs.run import Run
from certgen.solvers import Array


class Transport:
    """An entry is one payer's approval of one member. No payer's leftover ever grows."""

    def __init__(self, payer: Array, member: Array, paid: list[int], left: list[int]) -> None:
        """`payer`, `member` and `paid` are by entry, and `left` is by payer."""
        self.paid, self.left = paid, left
        self._payer: list[int] = payer.tolist()
        self._member: list[int] = member.tolist()
        self._to = _positions(member)
        self._from = _positions(payer)

    def top_up(self, prices: Mapping[int, int], run: Run) -> set[int]:
        """Bring the members as near to their prices as possible; none may start above it.

        Returns members whose supporters have spent everything on them and still fall short: all
        that are short, and those that they could take payments from. Empty if all are paid.
        """
        missing = {
            c: price - sum(self.paid[entry] for entry in self._to.get(c, ()))
            for c, price in prices.items()
        }
        while True:
            run.check_clock()
            short = [c for c in missing if missing[c] > 0]
            depth, payer_depth, money = self._layers(short)
            if not money:
                return set(depth)
            # What is left to try in this phase, from each member and each payer.
            gains = {
                c: [e for e in self._to.get(c, ()) if payer_depth.get(self._payer[e]) == level]
                for c, level in depth.items()
            }
            losses = {
                p: [e for e in self._from[p] if depth.get(self._member[e]) == level + 1]
                for p, level in payer_depth.items()
            }
            for c in sorted(short, key=lambda c: len(gains[c])):
                while missing[c] and (path := self._path(c, gains, losses)):
                    missing[c] -= self._push(path, missing[c])

    def _layers(self, short: list[int]) -> tuple[dict[int, int], dict[int, int], bool]:
        """How far members and payers are from those short, and whether money is in reach."""
        depth, payer_depth = dict.fromkeys(short, 0), dict[int, int]()
        queue, money = list(short), False
        for c in queue:
            for entry in self._to.get(c, ()):
                if (p := self._payer[entry]) in payer_depth:
                    continue
                payer_depth[p] = depth[c]
                money = money or self.left[p] > 0
                for other in self._from[p]:
                    if self.paid[other] and self._member[other] not in depth:
                        depth[self._member[other]] = depth[c] + 1
                        queue.append(self._member[other])
        return depth, payer_depth, money

    def _path(
        self, start: int, gains: dict[int, list[int]], losses: dict[int, list[int]]
    ) -> list[int]:
        """Entries that gain and lose in turn, the last of a payer with money left; or none."""
        path: list[int] = []
        while True:
            if len(path) % 2 == 0:
                options = gains[self._member[path[-1]] if path else start]
            elif self.left[self._payer[path[-1]]]:
                return path
            else:
                options = losses[self._payer[path[-1]]]
                while options and not self.paid[options[-1]]:
                    options.pop()
            if options:
                path.append(options[-1])
            elif not path:
                return path
            elif len(path) % 2:
                gains[self._member[path.pop()]].pop()
            else:
                losses[self._payer[path.pop()]].pop()

    def _push(self, path: list[int], most: int) -> int:
        gaining, losing, last = path[::2], path[1::2], self._payer[path[-1]]
        amount = min(most, self.left[last], *(self.paid[entry] for entry in losing))
        self.left[last] -= amount
        for entry in gaining:
            self.paid[entry] += amount
        for entry in losing:
            self.paid[entry] -= amount
        return amount


def _positions(keys: Array) -> dict[int, list[int]]:
    order = np.argsort(keys, kind="stable")
    unique, firsts = np.unique(keys[order], return_index=True)
    ends, flat = [*firsts.tolist(), len(keys)], order.tolist()
    return {key: flat[ends[i] : ends[i + 1]] for i, key in enumerate(unique.tolist())}
