"""The three kinds of game, and coalitions."""

from .coalitions import Coalition
from .explicit import ExplicitGame
from .linear_production import LinearProductionGame
from .production_distribution import ProductionDistributionGame

Game = ProductionDistributionGame | LinearProductionGame | ExplicitGame

__all__ = [
    "Coalition",
    "ExplicitGame",
    "Game",
    "LinearProductionGame",
    "ProductionDistributionGame",
]
