"""A netting game in integers, the form its solvers work on."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..arithmetic.arrays import Array, integer_type, subset_sums
from ..work import limits
from .coalitions import members
from .fields import Matrix, Vector
from .scaling import in_integers, require_room


class IntegerMeters:
    """`net[i, t]` and `profit[t]` keep only the periods that have both a surplus and a need.

    The lesser of the two is half of (Σ|a_it| − |Σa_it|). So `scale` is doubled, and v·`scale` is
    the members' `turnover`, less the profit on what stays unmatched.
    """

    def __init__(self, net: Matrix, profit: Vector) -> None:
        (amounts, self._per_net), ((rates,), per_profit) = in_integers(net), in_integers([profit])
        self.n, self.scale = len(net), 2 * self._per_net * per_profit
        self.largest = sum(sum(map(abs, row)) for row in amounts) * max(1, *rates) + max(rates)
        self._all: Array = np.array(amounts, integer_type(self.largest))
        live = (self._all > 0).any(0) & (self._all < 0).any(0)
        self.net: Array = np.ascontiguousarray(self._all[:, live])
        self.profit: Array = np.array(rates, self._all.dtype)[live]
        self.turnover: list[int] = (np.abs(self.net) @ self.profit).tolist()

    def value(self, mask: int) -> int:
        listed = members(mask)
        unmatched = np.abs(self.net[listed].sum(0)) @ self.profit
        return sum(map(self.turnover.__getitem__, listed)) - int(unmatched)

    def sides(self) -> Iterator[tuple[Fraction, Fraction]]:
        """All the members' surplus and need, in every period."""
        totals = (np.maximum(sign * self._all, 0).sum(0).tolist() for sign in (1, -1))
        for surplus, need in zip(*totals):
            yield Fraction(surplus, self._per_net), Fraction(need, self._per_net)

    def table(self) -> Array:
        limits.within(self.n, limits.TABLE_PLAYERS, "players in a table of all coalitions")
        limits.within(len(self.profit) << self.n, limits.TABLE_WORK, "coalitions times periods")
        require_room(self.largest, 1 << self.n)
        dtype = integer_type(self.largest)
        table = subset_sums(self.turnover, dtype)
        for profit, net in zip(self.profit.tolist(), self.net.T.tolist()):
            table -= np.abs(subset_sums([profit * a for a in net], dtype))
        return table
