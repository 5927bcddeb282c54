import json
import math
import os
import signal
import sys

import numpy as np
import pytest

from certgen import InputError, Options, Undecided, emit, interrupts
from certgen.errors import OutOfTime
from certgen.solvers import Model, Rows, Variables
from tests.support import both_solvers, certgen, needs_gurobi, needs_small_licence, new_run, ticking

OPTIMIZE = ("optimize", "optimizeAsync")


def textbook(run, integer=None):
    """Maximise 3a + 5b with a <= 4, 2b <= 12 and 3a + 2b <= 18: 36 at (2, 6)."""
    model = Model(run, Variables(np.array([-3.0, -5]), np.zeros(2), np.full(2, np.inf), integer))
    model.add(Rows.dense(np.array([[1, 0], [0, 2], [3, 2]]), np.array([4, 12, 18])))
    return model


@both_solvers
def test_values_duals_and_basis_have_one_convention(solver):
    model = textbook(new_run(solver))
    solution = model.solve()
    assert solution.objective == pytest.approx(-36)
    assert solution.values == pytest.approx([2, 6])
    assert solution.duals == pytest.approx([0, 1.5, 1])
    assert model.basis() == ([0, 1], [1, 2])


@both_solvers
def test_rows_can_follow_a_solve_and_make_it_infeasible(solver):
    model = textbook(new_run(solver))
    model.solve()
    model.add(Rows.dense(np.array([[0, 1]]), 1, equal=True))
    assert model.solve().values == pytest.approx([4, 1])
    model.add(Rows.dense(np.array([[-1, 0]]), -5))
    assert model.solve_if_feasible() is None


@both_solvers
def test_integer_variables(solver):
    model = textbook(new_run(solver), np.ones(2, bool))
    model.add(Rows.dense(np.array([[0, 2]]), 11))
    assert model.solve().objective == pytest.approx(-31)


@both_solvers
def test_no_solve_starts_after_the_time_limit(solver):
    with pytest.raises(OutOfTime):
        textbook(new_run(solver, time_limit=1, clock=ticking())).solve()


def too_large(run):
    model = Model(run, Variables(np.ones(2001), np.zeros(2001), np.ones(2001)))
    model.add(Rows.dense(-np.ones((1, 2001)), -7))
    return model.solve().objective


@needs_small_licence
def test_a_model_past_the_licence_moves_to_highs_and_says_so_once():
    run = new_run()
    assert [too_large(run), too_large(run)] == pytest.approx([7, 7])
    assert len(run.reporter.notices) == 1
    assert "too large" in run.reporter.notices[0]
    with pytest.raises(InputError, match="too large for this Gurobi licence"):
        too_large(new_run("gurobi"))


@pytest.mark.parametrize("licence", [None, "TYPE=NODE\nVERSION=99\nEXPIRATION=2020-01-01\nKEY=X\n"])
def test_a_missing_or_expired_licence(tmp_path, licence):
    file = tmp_path / "own.lic"
    if licence:
        file.write_text(licence)
    done = certgen(tmp_path, "table --max-m 3", GRB_LICENSE_FILE=str(file))
    assert done.returncode == 0
    assert done.stderr.count("using HiGHS") == len(done.stderr.splitlines()) == 1
    assert ("expired 2020" in done.stderr) == bool(licence)
    assert len(json.loads((tmp_path / "certificate.json").read_text())["claims"]) == 3
    done = certgen(tmp_path, "table --max-m 3 --solver gurobi", GRB_LICENSE_FILE=str(file))
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_without_gurobipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    monkeypatch.delitem(sys.modules, "certgen.solvers.gurobi", raising=False)
    run = new_run()
    assert textbook(run).solve().objective == pytest.approx(-36)
    assert run.reporter.notices == ["gurobipy is not installed; using HiGHS instead"]


def market_split(run):
    """An integer program that branch and bound does not finish, with slack so that 0 solves it."""
    weights = np.random.default_rng(1).integers(0, 100, (6, 50))
    cost = np.r_[np.zeros(50), np.ones(6)]
    upper = np.r_[np.ones(50), np.full(6, np.inf)]
    model = Model(run, Variables(cost, np.zeros(56), upper, np.arange(56) < 50))
    model.add(Rows.dense(np.hstack([weights, np.eye(6)]), weights.sum(axis=1) // 2, equal=True))
    return model


@both_solvers
def test_a_node_limit_stops_at_the_same_solution_each_time(solver):
    first, second = (market_split(new_run(solver)).solve_if_feasible(nodes=5) for _ in "12")
    assert not first.complete
    assert first.values.tolist() == second.values.tolist()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@both_solvers
def test_ctrl_c_stops_a_long_solve(solver, ctrl_c, monkeypatch):
    def press():  # once the solver is at work, and the main thread waits for it
        os.kill(os.getpid(), signal.SIGINT)
        interrupts.check_ctrl_c()

    with pytest.raises(KeyboardInterrupt), new_run(solver, time_limit=math.inf) as run:
        model = market_split(run)
        monkeypatch.setattr("certgen.solvers.thread.check_ctrl_c", press)
        monkeypatch.setattr("certgen.solvers.highs.check_ctrl_c", press)
        model.solve()


@pytest.fixture
def gurobipy(monkeypatch):
    """With lists of the environments and the models that are not yet disposed of."""
    import gurobipy

    def tracked(base):
        class Tracked(base):
            live, made = [], []

            def __init__(self, *arguments, **keywords):
                super().__init__(*arguments, **keywords)
                Tracked.live.append(self)
                Tracked.made.append(len(Tracked.live))

            def dispose(self):
                Tracked.live[:] = [other for other in Tracked.live if other is not self]
                super().dispose()

        return Tracked

    for name in ("Env", "Model"):
        monkeypatch.setattr(gurobipy, name, tracked(getattr(gurobipy, name)))
    return gurobipy


def fail(monkeypatch, gurobipy, kind, method, code):
    def failing(*_):
        raise gurobipy.GurobiError(code, "the server\nhung up")

    for name in OPTIMIZE if method == "optimize" else [method]:
        monkeypatch.setattr(getattr(gurobipy, kind), name, failing)


@needs_gurobi
def test_ctrl_c_in_a_solve_that_ends_in_time_is_not_lost(gurobipy, ctrl_c, monkeypatch):
    pressed = []

    def press(model, where):
        if not pressed and where == gurobipy.GRB.Callback.SIMPLEX and not model.cbGet(infeasible):
            pressed.append(signal.raise_signal(signal.SIGINT))

    infeasible = gurobipy.GRB.Callback.SPX_PRIMINF
    for name in OPTIMIZE:
        method = getattr(gurobipy.Model, name)
        monkeypatch.setattr(gurobipy.Model, name, lambda model, method=method: method(model, press))
    with pytest.raises(KeyboardInterrupt), new_run("gurobi") as run:
        textbook(run).solve()
    assert gurobipy.Env.live == []


@needs_gurobi
def test_a_run_takes_one_seat_and_gives_it_back_however_it_ends(gurobipy):
    emit(6, 3)
    assert (gurobipy.Env.made, gurobipy.Env.live, gurobipy.Model.live) == ([1], [], [])
    assert max(gurobipy.Model.made) < 3 < len(gurobipy.Model.made)
    with pytest.raises(Undecided):
        emit(6, 3, options=Options(time_limit=12, clock=ticking()))
    assert (gurobipy.Env.made, gurobipy.Env.live, gurobipy.Model.live) == ([1, 1], [], [])


@needs_gurobi
def test_a_licence_failure_is_remembered_for_one_run_only(gurobipy, monkeypatch):
    with monkeypatch.context() as patch:
        fail(patch, gurobipy, "Env", "start", gurobipy.GRB.Error.NO_LICENSE)
        assert "using HiGHS" in emit(6, 3).notes[0]
    assert (gurobipy.Env.made, gurobipy.Env.live) == ([1], [])
    assert emit(6, 3).notes == ()


@needs_gurobi
@pytest.mark.parametrize("method", ["optimize", "addMVar", "addLConstr", "getAttr"])
@pytest.mark.parametrize("name", ["NETWORK", "JOB_REJECTED", "CLOUD", "CSWORKER"])
def test_a_server_that_fails_is_left_for_highs(gurobipy, monkeypatch, method, name):
    fail(monkeypatch, gurobipy, "Model", method, getattr(gurobipy.GRB.Error, name))
    with new_run() as run:
        assert [textbook(run).solve().objective for _ in "12"] == pytest.approx([-36, -36])
    assert len(gurobipy.Model.made) == 1
    assert run.reporter.notices == [
        "Gurobi's server failed (the server hung up); using HiGHS instead"
    ]
    with pytest.raises(InputError, match="server failed"), new_run("gurobi") as run:
        textbook(run).solve()


@needs_gurobi
def test_a_basis_survives_the_server(gurobipy, monkeypatch):
    with new_run() as run:
        model = textbook(run)
        model.solve()
        fail(monkeypatch, gurobipy, "Model", "getAttr", gurobipy.GRB.Error.NETWORK)
        assert model.basis() == ([0, 1], [1, 2])


@needs_gurobi
def test_a_gurobi_env_file_has_no_say_in_the_search(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    plain = emit(4, 2, options=Options("gurobi")).content
    settings = "Seed 7\nScaleFlag 3\nIterationLimit 1\nOutputFlag 1\nResultFile a.sol"
    (tmp_path / "gurobi.env").write_text(settings + "\n")
    assert emit(4, 2, options=Options("gurobi")).content == plain
    assert (os.listdir(), *capfd.readouterr()) == (["gurobi.env"], "", "")
