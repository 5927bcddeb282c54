"""A model on the solver that the user chose, moved to HiGHS where Gurobi's licence ends."""

from typing import TYPE_CHECKING

from certgen.errors import InputError, Undecided
from certgen.runs.run import Run
from certgen.solvers.base import Backend, LicenceError, Rows, Solution, Variables

if TYPE_CHECKING:
    from certgen.solvers.gurobi import Gurobi


def gurobi(run: Run, variables: Variables) -> "Gurobi":
    try:
        from certgen.solvers.gurobi import Environment, Gurobi
    except ImportError:
        raise LicenceError("gurobipy is not installed") from None
    return Gurobi(run.resources.get(Environment), variables)


class Model:
    """Each model starts on Gurobi again, so that no result depends on what was solved before."""

    def __init__(self, run: Run, variables: Variables) -> None:
        self._run, self._variables = run, variables
        self._rows: list[Rows] = []
        self._backend: Backend
        try:
            self._backend = (
                self._highs() if run.options.solver == "highs" else gurobi(run, variables)
            )
        except LicenceError as error:
            self._leave_gurobi(error)

    def add(self, rows: Rows) -> None:
        self._rows.append(rows)
        try:
            self._backend.add(rows)
        except LicenceError as error:
            self._leave_gurobi(error)

    def solve(self, target: float | None = None) -> Solution:
        """For a model that is known to be feasible."""
        solution = self.solve_if_feasible(target)
        if solution is None:
            raise Undecided("the solver lost accuracy; try the other --solver")
        return solution

    def solve_if_feasible(
        self, target: float | None = None, *, nodes: int | None = None
    ) -> Solution | None:
        """With `nodes`, None also means that so many nodes gave no integer solution."""
        self._run.check_clock()
        try:
            return self._backend.solve(self._run.remaining(), target, nodes)
        except LicenceError as error:
            self._leave_gurobi(error)
            return self.solve_if_feasible(target, nodes=nodes)
        except TimeoutError:
            raise self._run.out_of_time() from None

    def basis(self) -> tuple[list[int], list[int]]:
        try:
            return self._backend.basis()
        except LicenceError as error:
            self._leave_gurobi(error)
            self.solve()
            return self._backend.basis()

    def _leave_gurobi(self, error: LicenceError) -> None:
        if self._run.options.solver == "gurobi":
            raise InputError(f"{error}; use --solver auto or --solver highs") from None
        self._run.reporter.notice(f"{error}; using HiGHS instead")
        self._backend = self._highs()

    def _highs(self) -> Backend:
        from certgen.solvers.highs import Highs

        backend = Highs(self._variables)
        for rows in self._rows:
            backend.add(rows)
        return backend
