"""The Shapley value: in closed form without capacities, else by its definition."""

from fractions import Fraction
from math import comb

from flint import fmpq

from ..arithmetic.exact import to_fraction
from ..errors import CheckError
from ..games import Game, require_game
from ..games.coalitions import everyone
from ..games.integer_markets import IntegerMarkets


def shapley_value(game: Game) -> tuple[Fraction, ...]:
    """Each player's marginal contribution, averaged over all orders of arrival.

    >>> print(*shapley_value(ExplicitGame.voting([2, 1, 1], 3)))
    2/3 1/6 1/6
    """
    require_game(game)
    markets = game._uncapacitated
    shares = _by_markets(markets) if markets else _by_definition(game)
    result = tuple(game._sign * to_fraction(share) for share in shares)
    if game._sign * to_fraction(sum(shares, fmpq(0))) != game._value(everyone(len(shares))):
        raise CheckError("the Shapley value does not add up to v(N), and is withheld")
    return result


def _by_markets(game: IntegerMarkets) -> list[fmpq]:
    """The paper's formula, with its sign corrected and its binomial sums in closed form.

    With players ranked by α and δ_h = α_h − α_{h+1}, a market is the sum over h of the games
    δ_h·d(S)·[S meets the best h]. In that game each of the best h keeps its own demand. Any other
    keeps h/(h + 1) of its demand, and the best h share the rest equally.
    """
    shares = [fmpq(0)] * game.n
    for profit, demand, order in zip(game.profit, game.demand, game.order):
        ranked = [profit[player] for player in order]
        drops = [a - b for a, b in zip(ranked, [*ranked[1:], 0])]
        rate = fmpq(0)  # what a unit of demand keeps in the games of those who rank above
        for h, (player, drop) in enumerate(zip(order, drops), 1):
            shares[player] += (profit[player] + rate) * demand[player]
            rate += fmpq(drop * h, h + 1)
        bonus = fmpq(0)  # a player's part of what those behind it give up
        behind = 0
        for h in range(game.n, 0, -1):
            bonus += fmpq(drops[h - 1] * behind, h * (h + 1))
            shares[order[h - 1]] += bonus
            behind += demand[order[h - 1]]
    return [share / game.scale for share in shares]


def _by_definition(game: Game) -> list[fmpq]:
    """Σ over S ∋ i of (v(S) − v(S∖i)) / (n·C(n − 1, |S| − 1)), with the terms grouped by size."""
    import numpy as np

    from ..arithmetic.arrays import integer_type

    table, scale = game._table()
    n = len(game.players)
    table = table.astype(integer_type(int(abs(table).max()) << (n + 1)))
    sizes = np.bitwise_count(np.arange(1 << n))
    shares = [fmpq(0)] * n
    for size in range(1, n + 1):
        masks = np.flatnonzero(sizes == size)
        for player in range(n):
            joined = masks[(masks >> player & 1) == 1]
            gain = int((table[joined] - table[joined ^ (1 << player)]).sum())
            shares[player] += fmpq(gain, n * comb(n - 1, size - 1) * scale)
    return shares
