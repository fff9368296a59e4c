"""What each player's resources are worth. At optimal prices, that is Owen's point."""

from fractions import Fraction
from operator import mul

from . import Game, LinearProductionGame, NettingGame, ProductionDistributionGame
from .fields import Matrix, Vector
from .scaling import in_integers


def _at_prices(owned: Matrix, prices: Vector) -> Vector:
    rows, per_amount = in_integers(owned)
    (whole,), per_price = in_integers([prices])
    return tuple(Fraction(sum(map(mul, row, whole)), per_amount * per_price) for row in rows)


def _of_members(game: NettingGame, prices: Vector) -> Vector:
    """A surplus is paid the period's price, and a need the rest of its unit profit."""
    rows, per_amount = in_integers(game.net)
    (paid, profits), per_price = in_integers([prices, game.profit])
    rates = [(price, price - profit) for price, profit in zip(paid, profits)]
    shares = []
    for row in rows:
        worth = sum([net * (up if net > 0 else down) for net, (up, down) in zip(row, rates)])
        shares.append(Fraction(worth, per_amount * per_price))
    return tuple(shares)


def _of_firms(game: ProductionDistributionGame, prices: Vector) -> Vector:
    """An unlimited capacity is never scarce, so optimal prices pay nothing for it."""
    n = len(game.players)
    for_demand = _at_prices(game.demand, prices[n:])
    capacities = zip(prices, game.capacity, for_demand)
    return tuple(price * (capacity or 0) + own for price, capacity, own in capacities)


def worth_at(game: Game, prices: Vector) -> Vector:
    if isinstance(game, NettingGame):
        return _of_members(game, prices)
    if isinstance(game, ProductionDistributionGame):
        return _of_firms(game, prices)
    if isinstance(game, LinearProductionGame):
        return _at_prices(game.endowments, prices)
    raise TypeError("a table has no prices")
