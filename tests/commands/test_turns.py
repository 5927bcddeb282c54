"""How searches share a run's time, and Ctrl-C."""

import os
import signal
import sys
from contextlib import closing, suppress
from functools import partial
from itertools import count, islice

import pytest

from certgen import Undecided, emit
from certgen.api.proving import prove
from certgen.cells.values.value import value_claim
from certgen.definitions.cell import Cell
from certgen.document import document
from certgen.errors import OutOfTime
from certgen.runs.turns import in_order, take_turns
from tests.support import new_run

NEVER = 10**6


def turns(**needs):
    """Searches that need so many seconds in one go: which of them end in 100, and every turn."""
    now, log = [0], []

    def search(name, run):
        log.append(name)
        for _ in range(needs[name]):
            if not run.remaining():
                raise Undecided("in its own words")
            now[0] += 1
        return name

    run = new_run(time_limit=100, clock=lambda: now[0])
    outcomes = take_turns({name: partial(search, name) for name in needs}, run)
    assert now[0] <= 100
    late = [outcome for outcome in outcomes.values() if isinstance(outcome, OutOfTime)]
    assert all(str(outcome) == "in its own words" for outcome in late)
    assert now[0] == 100 or not late
    return "".join(name for name in outcomes if outcomes[name] == name), "".join(log)


def test_a_slow_search_starves_no_other():
    assert turns(a=NEVER, b=30, c=30)[0] == "bc"
    assert turns(a=NEVER, b=NEVER, c=NEVER, d=25)[0] == "d"


def test_a_search_is_tried_again_with_what_the_others_left():
    assert turns(a=60, b=1, c=1) == ("abc", "abca")


def test_a_slow_last_search_leaves_time_for_a_second_try():
    assert turns(a=30, b=1, c=1, d=NEVER)[0] == "abc"


def test_no_time_is_kept_for_a_second_try_that_would_be_shorter():
    assert turns(a=NEVER, b=50)[0] == "b"


def test_many_searches_do_not_all_get_too_little():
    assert len(turns(**{chr(256 + n): 2 for n in range(200)})[0]) >= 45


def square(number, run):
    run.reporter.notice("squaring")
    if number == 3:
        raise Undecided("three")
    return number**2, os.getpid()


@pytest.mark.parametrize("jobs", [1, 2])
def test_independent_tasks_on_workers(jobs):
    with new_run(jobs=jobs) as run:
        outcomes = take_turns({n: partial(square, n) for n in range(20)}, run, parallel=True)
        assert str(outcomes.pop(3)) == "three"
        assert [result for result, _ in outcomes.values()] == [n * n for n in range(20) if n != 3]
        assert (os.getpid() in {pid for _, pid in outcomes.values()}) == (jobs == 1)
        assert run.reporter.notices == ["squaring"]
        with closing(in_order(square, count(), run)) as results:
            assert [result for result, _ in islice(results, 3)] == [0, 1, 4]
            with pytest.raises(Undecided, match="three"):
                next(results)


def die(_):
    os._exit(1)


def test_a_dead_worker_leaves_its_task_undecided():
    with new_run(jobs=2) as run:
        assert "worker process died" in str(take_turns({0: die}, run, parallel=True)[0])


def test_a_search_without_memory_costs_no_other_claim():
    def greedy(_):
        raise MemoryError

    certificate = prove(
        {"a": greedy, "b": partial(value_claim, Cell(3, 1), "auto", False)}, new_run()
    )
    assert (len(certificate.reports), certificate.undecided) == (1, ("a: out of memory",))


def test_a_document_can_be_assembled_from_any_results():
    def two(run):
        return [value_claim(Cell(3, k), "auto", False, run) for k in (1, 2)]

    certificate = prove({"two": two}, new_run(), assemble=lambda found: document(found["two"]))
    assert [report["value"] for report in certificate.reports] == ["-1/2", "-1/6"]


class Finalizer:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)


def swallow():
    with suppress(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("lose", [Finalizer, swallow])
def test_a_ctrl_c_that_python_drops_still_stops_the_command(run, ctrl_c, monkeypatch, lose):
    def search(*arguments):
        lose()
        value_claim(*arguments)
        pytest.fail("the search went on")

    hook = sys.unraisablehook
    with monkeypatch.context() as patch:
        patch.setattr("certgen.cells.values.value.value_claim", search)
        assert run("emit --m 6 --k 3") == (130, "", "certgen: interrupted\n")
        with pytest.raises(KeyboardInterrupt):
            emit(6, 3)
    assert os.listdir() == []
    assert (signal.getsignal(signal.SIGINT), sys.unraisablehook) == (
        signal.default_int_handler,
        hook,
    )
    assert run("emit --m 6 --k 3")[0] == 0
