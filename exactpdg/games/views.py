"""What the rest of the package asks of a game, whatever its kind."""

from proofs_checks.errors import quoted

from ..errors import InputError
from . import ExplicitGame, Game, LinearProductionGame, ProductionDistributionGame
from .markets import Markets


def require_game(game: object) -> None:
    if not isinstance(game, Game):
        raise InputError(f"expected a game, found {quoted(game)}; read_game() reads a file")


def sign_of(game: Game) -> int:
    """−1 for a cost game, whose values and shares the solvers see negated."""
    return game._sign if isinstance(game, ExplicitGame) else 1


def uncapacitated_markets(game: Game) -> Markets | None:
    require_game(game)
    if isinstance(game, ProductionDistributionGame) and game.uncapacitated:
        return game._markets
    return None


def linear_form(game: ProductionDistributionGame | LinearProductionGame) -> LinearProductionGame:
    return game if isinstance(game, LinearProductionGame) else game._linear
