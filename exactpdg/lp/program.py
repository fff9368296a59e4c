"""A linear program over nonnegative variables, for callers with no starting basis."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpq

from .rows import Pool, Row
from .simplex import Infeasible, Optimal, Simplex, Unbounded


class LinearProgram:
    """Minimise objective·y over y ≥ 0 and the rows added. Row ("sign", j) is y_j ≥ 0."""

    def __init__(self, objective: Sequence[int]) -> None:
        size = len(objective)
        self._signs = [
            Row(("sign", j), [int(k == j) for k in range(size)], fmpq(0)) for j in range(size)
        ]
        self._pool = Pool(self._signs)
        self.set_objective(objective)

    def set_objective(self, objective: Sequence[int]) -> None:
        self._objective = objective
        self._simplex: Simplex | None = None

    def add_rows(self, rows: Iterable[Row]) -> None:
        """The next `solve` goes on from the last basis."""
        self._pool.add(rows)

    @property
    def pivots(self) -> int:
        return self._simplex.pivots if self._simplex else 0

    def solve(self) -> Optimal | Infeasible | Unbounded:
        if self._simplex is None:
            start = self._dual_feasible_basis()
            if isinstance(start, Unbounded):
                # A ray shows the program unbounded only if some point is feasible.
                feasibility = Simplex([0] * len(self._signs), self._signs, self._pool)
                return feasibility.optimise() or start
            self._simplex = Simplex(self._objective, start, self._pool)
        if infeasible := self._simplex.optimise():
            return infeasible
        return self._simplex.optimum()

    def _dual_feasible_basis(self) -> list[Row] | Unbounded:
        """Phase one: the steepest ray, over the rows with bounds 0 and Σy ≤ 1.

        If no ray lowers the objective, the optimum is y = 0 and its basis serves any bounds.
        """
        steepest = min(self._objective)
        if steepest >= 0:
            return self._signs
        cap = Row("cap", [-1] * len(self._signs), fmpq(-1))
        cone = [Row(k, row.coefficients, fmpq(0)) for k, row in enumerate(self._pool.rows)]
        basis = cone[: len(self._signs)]
        # Of the steepest variables, the last keeps every edge lexicographically positive.
        last = max(j for j, cost in enumerate(self._objective) if cost == steepest)
        basis[last] = cap
        simplex = Simplex(self._objective, basis, Pool(chain(cone, [cap])))
        simplex.optimise()
        best = simplex.optimum()
        if best.value < 0:
            return Unbounded(best.point)
        return [self._pool.rows[row.key] for row in simplex.basis if isinstance(row.key, int)]
