"""Finished work outlives the time limit, damage and every other command."""

import json
import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pytest

from certgen import Options, Undecided, emit
from certgen.cells.case_trees import search
from certgen.cli import proving
from certgen.errors import OutOfTime
from certgen.runs.checkpoint import Checkpoint
from certgen.runs.trees import Expansion, Tree, grow
from tests.support import new_run, ticking
from verifier.reading import limits

CELL = {"m": 8, "k": 6, "quota": "droop"}
EMIT = "emit --m 8 --k 6 --quota droop"
TABLE = "table --quota droop --max-m"
LOG = Path("certificate.json.checkpoint")
FROZEN = (Path(__file__).parent / "samples" / "v1-droop-8-6.checkpoint").read_bytes()


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The certificate and the checkpoint of an undisturbed run."""
    file = tmp_path_factory.mktemp("finished") / "log"
    return emit(**CELL, options=Options(checkpoint=file)).content, file.read_bytes()


@pytest.fixture
def tasks(monkeypatch):
    """The paths that are expanded in this process."""
    paths, expand = [], search.expand
    monkeypatch.setattr(search, "expand", lambda *task: paths.append(task[1]) or expand(*task))
    return paths


@pytest.fixture
def stopped(run, monkeypatch):
    """Runs a command whose time is up as soon as it has saved something; gives its log."""

    def command(line):
        def clock():
            return 10**6 * LOG.exists()

        with monkeypatch.context() as patch:
            patch.setattr(proving, "Options", partial(Options, clock=clock))
            code, _, err = run(line)
        assert code == 3
        assert " open, first: best committee {1,2,3,4,5,6}" in err
        assert f"resumes from {LOG}\n" in err
        return LOG.read_bytes()

    return command


def logs():
    return {path.name: path.read_bytes() for path in Path().glob("*.checkpoint*")}


def resume(file, log, **cell):
    file.write_bytes(log)
    certificate = emit(**(cell or CELL), options=Options(checkpoint=file))
    return certificate.content, " ".join(certificate.notes)


def test_finished_splits_are_not_searched_again(tmp_path, finished, tasks):
    lines = finished[1].splitlines(keepends=True)
    content, notes = resume(tmp_path / "log", b"".join(lines[:-2]))
    assert (content, len(tasks)) == (finished[0], 2 + 2)
    assert "resuming" in notes
    assert (tmp_path / "log").read_bytes() == finished[1]


@pytest.mark.parametrize(
    "damage",
    [lambda log: log[:-9], lambda log: log[:20], lambda log: log.replace(b'"1/2"', b'"1/3"')],
    ids=["cut in a record", "cut in the header", "changed"],
)
def test_a_damaged_checkpoint_is_noticed_and_mended(tmp_path, finished, damage):
    content, notes = resume(tmp_path / "log", damage(finished[1]))
    assert (content, (tmp_path / "log").read_bytes()) == finished
    assert "cut short" in notes


@pytest.mark.parametrize(
    "other", [FROZEN.replace(b"droop", b"hare"), b"my notes"], ids=["log", "text"]
)
def test_another_file_in_the_place_is_not_used_and_not_touched(tmp_path, finished, tasks, other):
    content, notes = resume(tmp_path / "log", other)
    assert (content, (tmp_path / "log").read_bytes()) == (finished[0], other)
    assert "another problem" in notes
    tasks.clear()
    assert emit(**CELL, options=Options(checkpoint=tmp_path / "log")).content == finished[0]
    assert [len(path) for path in tasks] == [0, 1]


def test_a_wrong_proof_with_right_checksums_is_not_trusted(tmp_path, finished, monkeypatch):
    put, file = Checkpoint.put, tmp_path / "log"

    def put_wrong(self, tree, path, fields):
        split, cases, _ = fields
        wrong = [split, [[case, 0] for case, _ in cases], [[{}, "1"]]]
        put(self, tree, path, wrong if len(path) == 3 else fields)

    with monkeypatch.context() as patch:
        patch.setattr(Checkpoint, "put", put_wrong)
        emit(**CELL, options=Options(checkpoint=file))
    content, notes = resume(file, file.read_bytes())
    assert (content, file.read_bytes()) == finished
    assert "wrong proof" in notes


def test_a_proof_too_large_to_verify_keeps_its_checkpoint(tmp_path, finished, tasks, monkeypatch):
    monkeypatch.setitem(limits.DEFAULTS, "candidates", 0)
    with pytest.raises(Undecided, match="too large to verify"):
        resume(tmp_path / "log", finished[1])
    assert (len(tasks), (tmp_path / "log").read_bytes()) == (2, finished[1])


@pytest.mark.parametrize("name", [str(LOG), f"{LOG}.0123abcd"], ids=["in place", "set aside"])
def test_the_frozen_checkpoint_of_version_1_opens_whole(run, tasks, name):
    Path(name).write_bytes(FROZEN)
    assert run(f"{EMIT} --claim weak --time-limit 1e-9")[0] == 3
    assert logs() == {name: FROZEN}
    code, _, err = run(EMIT)
    assert (code, tasks, logs()) == (0, [()], {})
    assert f"holds {FROZEN.count(10) - 1} splits" in err


def test_a_log_without_a_goal_stays_while_it_holds_other_trees(run):
    LOG.write_bytes(FROZEN)
    checkpoint = Checkpoint(LOG)
    checkpoint.open(json.loads(FROZEN.splitlines()[0])["command"], {}, Options().reporter)
    checkpoint.get("another tree", [])
    checkpoint.remove()
    assert logs() == {LOG.name: FROZEN}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (f"{TABLE} 8", f"{TABLE} 3"),
        (f"{EMIT} --claim value", f"{EMIT} --claim nonempty"),
        (EMIT, "emit --m 10 --k 8"),
    ],
)
def test_another_command_leaves_a_checkpoint_as_it_is(run, stopped, first, second):
    log = stopped(first)
    assert run(second)[0] == 0
    assert logs() == {LOG.name: log}
    code, _, err = run(first)
    assert (code, logs()) == (0, {})
    assert "resuming" in err


def test_a_command_borrows_another_ones_work(run, finished, tasks):
    LOG.write_bytes(finished[1])
    assert run(f"{EMIT} --claim nonempty")[0] == 0
    assert ([len(path) for path in tasks], logs()) == ([0, 1], {LOG.name: finished[1]})


@pytest.mark.skipif(os.name != "posix", reason="needs file locks")
@pytest.mark.parametrize("second", [EMIT, "emit --m 10 --k 8"])
def test_a_live_checkpoint_is_left_to_its_run(run, finished, monkeypatch, second):
    put = Checkpoint.put

    def put_and_start_another(*arguments):
        put(*arguments)
        monkeypatch.setattr(Checkpoint, "put", put)
        assert run(second)[0] == 0

    monkeypatch.setattr(Checkpoint, "put", put_and_start_another)
    emit(**CELL, options=Options(checkpoint=LOG))
    assert logs() == {LOG.name: finished[1]}


@dataclass(frozen=True)
class Words(Tree):
    """Another kind of tree: a node names the word so far, and words of three letters are leaves."""

    expanded = []  # noqa: RUF012

    def __str__(self):
        return "words"

    def expand(self, path, run):
        word = tuple(step.case for step in path)
        self.expanded.append(word)
        leaf = json.dumps({"a": word.count("a")}) if len(word) == 2 else None
        return Expansion(word, {"a": leaf, "b|[": leaf})

    def header(self, split):
        return {"word": list(split)}

    def describe(self, step):
        return step.case

    read_split, read_case = tuple, str


def test_another_kind_of_tree_resumes_from_its_turn_and_from_a_checkpoint(tmp_path):
    def start(**options):
        run = new_run(checkpoint=tmp_path / "log", **options)
        run.checkpoint.open({"kind": "words"}, {}, run.reporter)
        return run

    whole = grow(Words(), new_run())
    assert whole["leaves"] == [{"a": 2}, {"a": 1}, {"a": 0}]
    assert whole["tree"]["cases"]["a"]["cases"]["a"] == {
        "word": ["a", "a"],
        "cases": {"a": 0, "b|[": 0},
    }
    nodes = Words.expanded[:]
    Words.expanded.clear()
    with start(clock=ticking()) as run:
        for _ in "12":
            with pytest.raises(OutOfTime, match="open, first: "):
                grow(Words(), run.slice(3))
    assert 2 < len(Words.expanded) < len(nodes)
    with start() as run:
        assert grow(Words(), run) == whole
    assert Words.expanded == nodes


def test_progress_that_cannot_be_saved_is_no_failure(tmp_path, finished):
    certificate = emit(**CELL, options=Options(checkpoint=tmp_path / "missing" / "log"))
    assert certificate.content == finished[0]
    assert "progress is not saved" in certificate.notes[0]
