"""Gurobi, silent and deterministic."""

import os
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise

import gurobipy as gp
import numpy as np
from gurobipy import GRB

from certgen.errors import Undecided
from certgen.solvers.base import LicenceError, Rows, Solution, Variables
from certgen.solvers.thread import SolverThread

_SECURITY = 10032  # a failed authentication, for which GRB.Error has no name
_SERVER_ERRORS = (
    GRB.Error.NETWORK,
    GRB.Error.JOB_REJECTED,
    GRB.Error.CLOUD,
    GRB.Error.CSWORKER,
    _SECURITY,
)


class Environment:
    """One run's licence seat. Gurobi frees it once the models and then the environment are gone."""

    def __init__(self) -> None:
        self.thread = SolverThread()
        self._env: gp.Env | None = None
        self._failure: str | None = None  # kept, so that a run asks a licence server only once
        self._models: list[tuple[weakref.ref[Gurobi], gp.Model]] = []

    def new_model(self, user: "Gurobi") -> gp.Model:
        """Disposes of the models whose users are gone, which a finalizer could not do safely."""
        if self._env is None and self._failure is None:
            self._start()
        if self._failure is not None:
            raise LicenceError(self._failure)
        in_use = []
        for earlier, model in self._models:
            if earlier() is None:
                _dispose(model)
            else:
                in_use.append((earlier, model))
        model = gp.Model(env=self._env)
        self._models = [*in_use, (weakref.ref(user), model)]
        return model

    def _start(self) -> None:
        try:
            self._env = env = gp.Env(empty=True)
            env.setParam("OutputFlag", 0)  # before start(), or the banner is printed
            env.setParam("LogToConsole", 0)  # a gurobi.env may turn the output on again
            env.start()
            # A gurobi.env in the folder has had its say on the licence. It gets none on the search.
            env.resetParams()
            env.setParam("OutputFlag", 0)
            env.setParam("Threads", 1)
            env.setParam("Method", 1)  # dual simplex: restarts well after rows, and gives a basis
        except gp.GurobiError as error:
            self._failure = f"Gurobi has no usable licence ({_one_line(error)})"

    @contextmanager
    def translated_errors(self) -> Iterator[None]:
        try:
            yield
        except gp.GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise LicenceError("a model is too large for this Gurobi licence") from None
            if error.errno == GRB.Error.NO_LICENSE:
                self._failure = f"Gurobi has no usable licence ({_one_line(error)})"
            elif error.errno in _SERVER_ERRORS:
                self._failure = self._failure or f"Gurobi's server failed ({_one_line(error)})"
            else:
                raise Undecided(f"Gurobi failed: {_one_line(error)}") from None
            raise LicenceError(self._failure) from None

    def close(self) -> None:
        self.thread.close()
        for _, model in self._models:
            _dispose(model)
        if self._env is not None:
            _dispose(self._env)
        self._env, self._models = None, []


def _dispose(thing: gp.Model | gp.Env) -> None:
    with suppress(gp.GurobiError):  # its server may be gone
        thing.dispose()


def _one_line(error: gp.GurobiError) -> str:
    return " ".join(str(error).split())


class Gurobi:
    def __init__(self, environment: Environment, variables: Variables) -> None:
        self._translated_errors = environment.translated_errors  # any call may go to a server
        self._thread = environment.thread
        self._linear = variables.integer is None
        self._rows: list[gp.Constr] = []
        kinds = "C" if variables.integer is None else np.where(variables.integer, "I", "C")
        with self._translated_errors():
            self._model = environment.new_model(self)
            self._variables: list[gp.Var] = self._model.addMVar(
                len(variables.cost), variables.lower, variables.upper, variables.cost, kinds
            ).tolist()
            if self._linear:
                self._model.setParam("Presolve", 0)
            else:
                self._model.setParam("Threads", min(2, os.cpu_count() or 1))

    def add(self, rows: Rows) -> None:
        values = rows.values.tolist()
        variables = [self._variables[j] for j in rows.columns.tolist()]
        sense = GRB.EQUAL if rows.equal else GRB.LESS_EQUAL
        with self._translated_errors():
            for (a, b), rhs in zip(pairwise(rows.starts.tolist()), rows.rhs.tolist(), strict=True):
                left = gp.LinExpr(values[a:b], variables[a:b])
                self._rows.append(self._model.addLConstr(left, sense, rhs))

    def add_product(self, terms: Sequence[int], first: int, second: int) -> None:
        """The sum of the variables `terms` is at most the product of two others."""
        v = self._variables
        self._linear = False
        with self._translated_errors():
            self._model.setParam("NonConvex", 2)
            self._model.addQConstr(gp.quicksum(v[j] for j in terms) <= v[first] * v[second])

    def solve(
        self, seconds: float, target: float | None, nodes: int | None = None
    ) -> Solution | None:
        model = self._model
        with self._translated_errors():
            model.setParam("TimeLimit", min(seconds, GRB.INFINITY))
            if target is not None:
                model.setParam("BestObjStop", target)
            if nodes is not None:
                model.setParam("NodeLimit", nodes)
                model.setParam("Threads", 1)  # or where it stops would depend on the cores
            self._thread.run(self._optimize, model.terminate)
            return self._solution()

    def _optimize(self) -> None:
        if GRB.VERSION_MAJOR >= 14:
            self._model.optimize()
        else:  # there, optimize() takes Ctrl-C over from any thread
            self._model.optimizeAsync()
            self._model.sync()

    def _solution(self) -> Solution | None:
        model = self._model
        status = model.Status
        if status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD):  # none of our models is unbounded
            return None
        if status == GRB.TIME_LIMIT and (self._linear or model.SolCount == 0):
            raise TimeoutError
        if status == GRB.NODE_LIMIT and model.SolCount == 0:
            return None
        complete = status in (GRB.OPTIMAL, GRB.SUBOPTIMAL, GRB.USER_OBJ_LIMIT)
        if not complete and status not in (GRB.TIME_LIMIT, GRB.NODE_LIMIT):
            raise Undecided(f"Gurobi stopped with status {status}")
        values = np.array(model.getAttr("X", self._variables))
        duals = -np.array(model.getAttr("Pi", self._rows) if self._linear else [])
        return Solution(model.ObjVal, values, duals, complete)

    def basis(self) -> tuple[list[int], list[int]]:
        with self._translated_errors():
            columns = self._model.getAttr("VBasis", self._variables)
            rows = self._model.getAttr("CBasis", self._rows)
        return (
            [j for j, status in enumerate(columns) if status == GRB.BASIC],
            [i for i, status in enumerate(rows) if status != GRB.BASIC],
        )
