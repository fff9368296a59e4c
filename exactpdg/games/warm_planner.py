"""Many coalitions' programs in a row. A tableau proposes each basis, and fractions confirm it."""

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ..lp.tableau import Tableau
from .coalitions import everyone
from .planner import Planner, Production


class WarmPlanner:
    """Where several plans or prices are best, which one it finds depends on the earlier calls."""

    def __init__(self, planner: Planner) -> None:
        self._planner, size = planner, len(planner.endowments[0])
        self.whole = planner.solve(everyone(planner.n))
        self.start = Tableau(planner.recipes, planner.prices, planner.endowments, self.whole.basis)
        self._tableau = self.start.copy()
        self._columns = planner.recipes + [[int(r == k) for r in range(size)] for k in range(size)]
        self._costs = planner.prices + [0] * size
        self._constraints = fmpz_mat([[*a, -c] for a, c in zip(self._columns, self._costs)])
        self.steps = 0  # the work so far, for a caller's budget

    def solve(self, mask: int) -> Production:
        n, tableau = self._planner.n, self._tableau
        inside = np.array([mask >> player & 1 for player in range(n)], bool)
        tableau.bound(inside, np.zeros(n, bool))
        for _ in range(10 * len(tableau.basis)):
            self.steps += 20_000 + tableau.size // 4
            if not tableau.pivot():
                break
        self.steps += 50_000 + 300 * len(tableau.basis) ** 2
        if found := self._confirmed((tableau.basis - n).tolist(), self._planner.stock(mask)):
            return found
        self._tableau = self.start.copy()
        self.steps += 50 * len(tableau.basis) * tableau.size
        return self._planner.solve(mask)

    def _confirmed(self, basis: list[int], stock: list[int]) -> Production | None:
        """The basis is optimal if its plan and its prices are both feasible."""
        planner, size = self._planner, len(basis)
        square = fmpz_mat([self._columns[k] for k in basis])
        try:
            amounts = square.transpose().solve(fmpz_mat(size, 1, stock)).entries()
            solved = square.solve(fmpz_mat(size, 1, [self._costs[k] for k in basis]))
        except ZeroDivisionError:
            return None
        whole, unit = fmpq_mat(size, 1, solved.entries()).numer_denom()
        slacks = self._constraints * fmpz_mat(size + 1, 1, [*whole.entries(), unit])
        if min(amounts) < 0 or min(slacks.entries()) < 0:
            return None
        made = {k: a for k, a in zip(basis, amounts) if a and k < len(planner.prices)}
        value = sum((self._costs[k] * a for k, a in made.items()), fmpq(0)) / planner.unit
        prices = [price / planner.per_price for price in solved.entries()]
        return Production(value, {k: a * planner.per_amount for k, a in made.items()}, prices)
