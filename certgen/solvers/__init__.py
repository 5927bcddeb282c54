"""Floating-point solvers. Only the adapters in this package import one."""

from certgen.arrays import Array
from certgen.solvers.base import LicenceError, Rows, Solution, Variables
from certgen.solvers.model import Model

__all__ = ["Array", "LicenceError", "Model", "Rows", "Solution", "Variables"]
