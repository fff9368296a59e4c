"""The kinds of leaf. Each bounds a node's values by an additive w (docs/certificate.md)."""

from ....games import Game
from ..bounds import Bounds
from .discounts import Discounts
from .prices import MarketPrices, ResourcePrices
from .weights import Weights


def bounds_for(game: Game) -> Bounds:
    if meters := game._meters:
        return Weights(meters)
    if planner := game._planner:
        return MarketPrices(planner) if game._market_names else ResourcePrices(planner)
    if markets := game._uncapacitated:
        return Discounts(markets)
    raise TypeError("a table has no leaves")
