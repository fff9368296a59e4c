"""The kinds of game, and coalitions."""

from .coalitions import Coalition
from .explicit import ExplicitGame
from .linear_production import LinearProductionGame
from .netting import NettingGame
from .production_distribution import ProductionDistributionGame

Game = ProductionDistributionGame | LinearProductionGame | ExplicitGame | NettingGame

__all__ = [
    "Coalition",
    "ExplicitGame",
    "Game",
    "LinearProductionGame",
    "NettingGame",
    "ProductionDistributionGame",
]
