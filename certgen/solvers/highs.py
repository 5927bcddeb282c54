"""HiGHS, silent and deterministic."""

from typing import Any

import highspy
import numpy as np

from certgen.errors import Undecided
from certgen.interrupts import POLL_SECONDS, check_ctrl_c, ctrl_c_deferred
from certgen.solvers.base import Rows, Solution, Variables

_STATUS = highspy.HighsModelStatus
_NODE_LIMIT = _STATUS.kSolutionLimit  # HiGHS has one status for all its counted limits
_LARGE = 50_000  # entries; a smaller LP is over in a moment


class Highs:
    def __init__(self, variables: Variables) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        count = len(variables.cost)
        everything = np.arange(count, dtype=np.int32)
        self._highs.addVars(count, variables.lower, variables.upper)
        self._highs.changeColsCost(count, everything, variables.cost)
        self._linear = variables.integer is None
        if variables.integer is None:
            self._highs.setOptionValue("presolve", "off")
            self._highs.setOptionValue("solver", "simplex")
        else:
            self._highs.changeColsIntegrality(count, everything, variables.integer.astype(np.uint8))

    def add(self, rows: Rows) -> None:
        lower = rows.rhs if rows.equal else np.full(len(rows.rhs), -np.inf)
        starts, columns = rows.starts[:-1].astype(np.int32), rows.columns.astype(np.int32)
        shape = len(lower), lower, rows.rhs, len(columns), starts, columns
        if self._highs.addRows(*shape, rows.values) == highspy.HighsStatus.kError:
            raise Undecided("HiGHS refuses a row: its numbers are too large")

    def solve(
        self, seconds: float, target: float | None, nodes: int | None = None
    ) -> Solution | None:
        highs = self._highs
        # The limit is on a clock that runs on over all solves of one model.
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        if target is not None:
            highs.setOptionValue("objective_target", target)
        if nodes is not None:
            highs.setOptionValue("mip_max_nodes", nodes)
        self._run()
        if highs.getModelStatus() == _STATUS.kUnknown:  # a warm start that ended off tolerance
            highs.clearSolver()
            self._run()
        status = highs.getModelStatus()
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return None
        solution = highs.getSolution()
        if status == _STATUS.kTimeLimit and (self._linear or not solution.value_valid):
            raise TimeoutError
        if status == _NODE_LIMIT and not solution.value_valid:
            return None
        complete = status in (_STATUS.kOptimal, _STATUS.kObjectiveTarget)
        if not complete and status not in (_STATUS.kTimeLimit, _NODE_LIMIT):
            raise Undecided(f"HiGHS stopped with status {highs.modelStatusToString(status)}")
        duals = -np.array(solution.row_dual if self._linear else [])
        return Solution(highs.getObjectiveValue(), np.array(solution.col_value), duals, complete)

    def _run(self) -> None:
        highs = self._highs
        if self._linear and highs.getNumNz() < _LARGE:
            highs.run()  # it holds back Ctrl-C until it is done
            return
        highs.HandleUserInterrupt = True
        with ctrl_c_deferred():
            thread = highs.startSolve()
            try:
                while not highs.wait(POLL_SECONDS)[0]:
                    check_ctrl_c()
            finally:
                highs.cancelSolve()
                thread.join()

    def basis(self) -> tuple[list[int], list[int]]:
        basis, basic = self._highs.getBasis(), highspy.HighsBasisStatus.kBasic
        return (
            [j for j, status in enumerate(basis.col_status) if status == basic],
            [i for i, status in enumerate(basis.row_status) if status != basic],
        )
