"""Committee monotonicity."""

from functools import partial

from certgen.api.proving import prove
from certgen.cells.rankings.question import Question
from certgen.certificate import Certificate
from certgen.runs.run import Options, Run


def ranking(
    m: int, *, axiom: str = "core", quota: str = "hare", options: Options | None = None
) -> Certificate:
    """Does every election on m candidates have a ranking whose prefixes all satisfy the axiom?"""
    question = Question(m, axiom, quota)

    from certgen.cells.rankings.search import ranking_claim

    run = Run(options or Options())
    run.checkpoint.open(question.claim(), {}, run.reporter)
    return prove({str(question): partial(ranking_claim, question)}, run)
