"""Many coalitions' programs in a row. A tableau proposes each basis, and fractions confirm it."""

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ..lp.tableau import Tableau
from .coalitions import everyone, indicator, unit_vector
from .production_program import Production, ProductionProgram

# The tableau rounds, so it may cycle. After this many pivots a row, its basis is tried as it is.
PIVOTS_PER_ROW = 10
# What each part costs in steps of the work budget: a fixed cost of the calls, and one that grows
# with the size. To fit them again, time each part on capacitated games of several sizes, against
# the time of a step elsewhere in the search. A change moves the point where a search gives up.
STEPS_PER_PIVOT = 20_000
PIVOTED_ENTRIES_PER_STEP = 4
STEPS_PER_CONFIRMATION = 50_000
STEPS_PER_BASIS_ENTRY = 300
STEPS_PER_EXACT_ENTRY = 50  # of the tableau, in each of about one exact pivot a row


class WarmPlanner:
    """Where several plans or prices are best, which one it finds depends on the earlier calls."""

    def __init__(self, planner: ProductionProgram) -> None:
        self._planner = planner
        size = planner.resources
        self.whole = planner.solve(everyone(planner.n))
        self.start = Tableau(planner.recipes, planner.prices, planner.endowments, self.whole.basis)
        self._tableau = self.start.copy()
        idle_columns = [unit_vector(resource, size) for resource in range(size)]
        self._columns = planner.recipes + idle_columns
        self._costs = planner.prices + [0] * size
        self._constraints = fmpz_mat([[*a, -c] for a, c in zip(self._columns, self._costs)])
        self.steps = 0  # the work so far, for a caller's budget

    def solve(self, mask: int) -> Production:
        """From the last basis. If fractions do not confirm the new one, by the exact simplex."""
        n = self._planner.n
        tableau = self._tableau
        rows = len(tableau.basis)
        inside = np.array(indicator(mask, n), bool)
        tableau.bound(inside, np.zeros(n, bool))
        for _ in range(PIVOTS_PER_ROW * rows):
            self.steps += STEPS_PER_PIVOT + tableau.size // PIVOTED_ENTRIES_PER_STEP
            if not tableau.pivot():
                break
        self.steps += STEPS_PER_CONFIRMATION + STEPS_PER_BASIS_ENTRY * rows**2
        basis = (tableau.basis - n).tolist()  # the tableau's first n columns are the players
        if found := self._confirmed(basis, self._planner.stock(mask)):
            return found
        self._tableau = self.start.copy()
        self.steps += STEPS_PER_EXACT_ENTRY * rows * tableau.size
        return self._planner.solve(mask)

    def _confirmed(self, basis: list[int], stock: list[int]) -> Production | None:
        """The basis is optimal if its plan and its prices are both feasible."""
        planner = self._planner
        size = len(basis)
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
        plan = {product: amount * planner.per_amount for product, amount in made.items()}
        return Production(value, plan, prices)
