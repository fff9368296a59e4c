"""Exact linear programming."""

from .program import LinearProgram
from .rows import Row
from .simplex import Infeasible, Optimal, Simplex, Unbounded

__all__ = ["Infeasible", "LinearProgram", "Optimal", "Row", "Simplex", "Unbounded"]
