"""An uncapacitated game in integers, the form its solvers work on."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from .coalitions import members
from .scaling import in_integers


class IntegerMarkets:
    """`profit[j][i]` is α_ij and `demand[j][i]` is d_ij, scaled so that values are v·`scale`."""

    def __init__(
        self, profit: Sequence[Sequence[Fraction]], demand: Sequence[Sequence[Fraction]]
    ) -> None:
        self.n = len(profit)
        self.m = len(profit[0])
        self.profit, self.profit_scale = in_integers(list(zip(*profit)))
        self.demand, per_demand = in_integers(list(zip(*demand)))
        self.scale = self.profit_scale * per_demand
        # Each market's players, best first; a tie goes to the earlier player.
        self.order = [sorted(range(self.n), key=a.__getitem__, reverse=True) for a in self.profit]

    def value(self, mask: int) -> int:
        """Equation (3): in each market, the best member serves all the members' demand."""
        listed = members(mask)
        return sum(
            max(map(profit.__getitem__, listed), default=0) * sum(map(demand.__getitem__, listed))
            for profit, demand in zip(self.profit, self.demand)
        )

    def values_alone(self) -> list[int]:
        pairs = zip(zip(*self.profit), zip(*self.demand))
        return [sum(map(mul, profit, demand)) for profit, demand in pairs]

    def values_without(self) -> list[int]:
        """v(N∖i) for every i. Only without its leader does a market's price change."""
        values = [0] * self.n
        for profit, demand, (leader, *others) in zip(self.profit, self.demand, self.order):
            total = sum(demand)
            if others:
                values[leader] += profit[others[0]] * (total - demand[leader])
            for player in others:
                values[player] += profit[leader] * (total - demand[player])
        return values

    def leaders_last(self) -> list[int]:
        """The players by their best rank in any market, worst first.

        At the nucleolus most players sit near their marginal contribution and the leaders share
        what is left, so this is the order in which to push shares up.
        """
        best = [self.n] * self.n
        for order in self.order:
            for rank, player in enumerate(order):
                best[player] = min(best[player], rank)
        return sorted(range(self.n), key=best.__getitem__, reverse=True)
