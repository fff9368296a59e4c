"""The kinds of leaf. Each bounds a node's values by an additive w (docs/certificate.md)."""

from ....games import Game, NettingGame, ProductionDistributionGame
from ..bounds import Bounds
from .discounts import Discounts
from .prices import MarketPrices, ResourcePrices
from .weights import Weights


def bounds_for(game: Game) -> Bounds:
    if isinstance(game, NettingGame):
        return Weights(game._meters)
    if planner := game._planner:
        has_markets = isinstance(game, ProductionDistributionGame)
        return MarketPrices(planner) if has_markets else ResourcePrices(planner)
    if markets := game._uncapacitated:
        return Discounts(markets)
    raise TypeError("a table has no leaves")
