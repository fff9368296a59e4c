"""A netting game in integers, the form its solvers work on."""

from collections.abc import Iterator

import numpy as np

from .. import limits
from ..arithmetic.arrays import Array, integer_type, subset_sums
from .coalitions import members
from .fields import Matrix, Vector
from .scaling import require_room, shared_scale, whole_rows


class IntegerMeters:
    """`net[i, t]` and `profit[t]` keep only the periods that have both a surplus and a need.

    The lesser of the two is half of (Σ|a_it| − |Σa_it|). So `scale` is doubled, and v·`scale` is
    the members' `turnover`, less the profit on what stays unmatched.
    """

    def __init__(self, net: Matrix, profit: Vector) -> None:
        self.n = len(net)
        self.per_net = shared_scale(net)
        per_profit = shared_scale([profit])
        self.scale = 2 * self.per_net * per_profit
        (rates,) = whole_rows([profit], per_profit)
        rows: list[Array] = []
        traded = 0
        for row in whole_rows(net, self.per_net):
            size = sum(map(abs, row))
            rows.append(np.array(row, integer_type(size)))
            traded += size
        # No sum over members and periods exceeds this, so it decides whether int64 will do.
        self.largest = traded * max(1, *rates) + max(rates)
        self._all: Array = np.array(rows, integer_type(self.largest))
        live = (self._all > 0).any(0) & (self._all < 0).any(0)
        self.net: Array = np.ascontiguousarray(self._all[:, live])
        self.profit: Array = np.array(rates, self._all.dtype)[live]
        self.turnover: list[int] = (np.abs(self.net) @ self.profit).tolist()

    def value(self, mask: int) -> int:
        listed = members(mask)
        unmatched = np.abs(self.net[listed].sum(0)) @ self.profit
        return sum(map(self.turnover.__getitem__, listed)) - int(unmatched)

    def sides(self) -> Iterator[tuple[int, int]]:
        """All the members' surplus and need in every period, times `per_net`."""
        surplus = np.maximum(self._all, 0).sum(0)
        need = surplus - self._all.sum(0)
        return zip(surplus.tolist(), need.tolist())

    def table(self) -> Array:
        limits.within(self.n, limits.TABLE_PLAYERS, "players in a table of all coalitions")
        limits.within(len(self.profit) << self.n, limits.TABLE_WORK, "coalitions times periods")
        require_room(self.largest, 1 << self.n)
        dtype = integer_type(self.largest)
        table = subset_sums(self.turnover, dtype)
        for profit, net in zip(self.profit.tolist(), self.net.T.tolist()):
            table -= np.abs(subset_sums([profit * a for a in net], dtype))
        return table
