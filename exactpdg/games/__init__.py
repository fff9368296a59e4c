"""The kinds of game, and coalitions."""

from ..errors import InputError
from ..quoting import quoted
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
    "require_game",
]


def require_game(game: object) -> None:
    if not isinstance(game, Game):
        raise InputError(f"expected a game, found {quoted(game)}; read_game() reads a file")
