"""The ranking tree as a tree that a run can grow, and the claim that comes of it.

Suppose that every ranking has a blocked prefix. A node names one ranking, and has a case for each
objection to each of its prefixes. An LP closes a case if that objection cannot block together with
those above it. A distribution that keeps a case open is also tested for having no stable ranking.

In a checkpoint, a node's `split` is its ranking, a case is "k:o", and `entries` are the leaves.
"""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from certgen.cells.rankings.named import best_ranking
from certgen.cells.rankings.nodes import Entries, Node, node_at
from certgen.cells.rankings.prefixes import Break, Ranking, prefixes_of
from certgen.cells.rankings.question import Question
from certgen.cells.rankings.refutation import NoRanking, refutation
from certgen.cells.rankings.root import root_entries
from certgen.cells.relations.facts import first
from certgen.definitions.cell import Json, mask, spell
from certgen.errors import Undecided
from certgen.runs.run import Run
from certgen.runs.trees import Expansion, Step, Steps, Tree, grow

Breaks = Steps[Ranking, str]  # a case is "k:o", as in the certificate


def ranking_claim(question: Question, run: Run) -> Json:
    tree = RankingTree(question, root_entries(question, run))
    try:
        grown = grow(tree, run)
    except Undecided as error:  # of a task's error, only the message comes back
        if not str(error).startswith(NoRanking.MESSAGE) or not (cut := _first_cut(tree, run)):
            raise
        prefixes = tree.node((), run).prefixes
        return question.claim(exists=False, refutation=refutation(prefixes, cut, run))
    return question.claim(exists=True, proof=_with_leaves(grown["tree"], grown["leaves"]))


@dataclass(frozen=True)
class RankingTree(Tree[Ranking, str]):
    question: Question
    root: Entries = field(compare=False)

    def __str__(self) -> str:
        return str(self.question)

    def expand(self, path: Breaks, run: Run) -> Expansion[Ranking, str]:
        if not path:
            return Expansion(first(self.question.m), self.root)
        node = self.node(path, run)
        ranking = best_ranking(node, run)
        parts = (node.entries(prefix, run) for prefix in prefixes_of(ranking))
        return Expansion(ranking, {key: entry for part in parts for key, entry in part.items()})

    def worth_saving(self, path: Breaks, split: Ranking) -> bool:
        return bool(path)  # the root has records of its own

    def node(self, path: Breaks, run: Run) -> Node:
        node = node_at(self.question, run.options.solver, ())
        for step in path:
            if (case := node.prefixes.keys(mask(_prefix(step))).get(step.case)) is None:
                raise Undecided("the checkpoint names a case that does not exist; delete it")
            node = node_at(self.question, run.options.solver, (*node.path, case))
        return node

    def header(self, split: Ranking) -> Json:
        return {"ranking": list(split)}

    def describe(self, step: Step[Ranking, str]) -> str:
        return f"objection {step.case.partition(':')[2]} to {{{spell(_prefix(step))}}}"

    def read_split(self, saved: Any) -> Ranking:
        if sorted(saved) != list(first(self.question.m)):
            raise ValueError(saved)
        return tuple(map(int, saved))

    def read_case(self, saved: Any) -> str:
        if not 1 <= int(str.partition(saved, ":")[0]) < self.question.m:
            raise ValueError(saved)
        return str(saved)


def _prefix(step: Step[Ranking, str]) -> Ranking:
    return step.split[: int(step.case.partition(":")[0])]


def _with_leaves(node: Json | int, leaves: list[Json]) -> Json:
    """A ranking tree has each leaf in its place."""
    if isinstance(node, int):
        return leaves[node]
    return node | {"cases": {key: _with_leaves(n, leaves) for key, n in node["cases"].items()}}


def _first_cut(tree: RankingTree, run: Run) -> list[Break]:
    """Searches again in a fixed order, so that the result does not depend on a race."""
    waiting: deque[Breaks] = deque([()])
    try:
        while waiting:
            path = waiting.popleft()
            ranking, leaves = tree.expand(path, run)
            waiting += [(*path, Step(ranking, key)) for key, leaf in leaves.items() if leaf is None]
    except NoRanking as found:
        return found.cut
    return []
