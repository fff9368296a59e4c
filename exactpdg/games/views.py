"""What the rest of the package asks of a game, whatever its kind."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from ..errors import Doubt, InputError
from ..quoting import quoted
from . import ExplicitGame, Game, LinearProductionGame, ProductionDistributionGame
from .coalitions import everyone
from .explicit import all_small_integers
from .fields import Matrix, Reading, freeze
from .integer_markets import IntegerMarkets
from .planner import Planner


def require_game(game: object) -> None:
    if not isinstance(game, Game):
        raise InputError(f"expected a game, found {quoted(game)}; read_game() reads a file")


def sign_of(game: Game) -> int:
    """−1 for a cost game, whose values and shares the solvers see negated."""
    return game._sign if isinstance(game, ExplicitGame) else 1


def sense_of(game: Game) -> str:
    return game.sense if isinstance(game, ExplicitGame) else "profit"


def uncapacitated_markets(game: Game) -> IntegerMarkets | None:
    require_game(game)
    if isinstance(game, ProductionDistributionGame) and game.uncapacitated:
        return game._markets
    return None


def value_of(game: Game, mask: int) -> Fraction:
    """v(S), or the cost c(S)."""
    return game._value(mask)


def stand_alone(game: Game) -> tuple[Fraction, ...]:
    if markets := uncapacitated_markets(game):
        return tuple(Fraction(value, markets.scale) for value in markets.values_alone())
    return tuple(game._value(1 << player) for player in range(len(game.players)))


def values_without(game: Game) -> tuple[Fraction, ...]:
    """For each player i, v(N∖i) or c(N∖i)."""
    if markets := uncapacitated_markets(game):
        return tuple(Fraction(value, markets.scale) for value in markets.values_without())
    n = len(game.players)
    return tuple(game._value(everyone(n) ^ 1 << player) for player in range(n))


def integer_markets(game: ProductionDistributionGame) -> IntegerMarkets:
    return game._markets


def planner_of(game: ProductionDistributionGame | LinearProductionGame) -> Planner:
    return (game if isinstance(game, LinearProductionGame) else game._linear)._planner()


def as_given(game: Game) -> dict[str, Any]:
    """`to_dict`, except that a table of small integers stays one, which spares 2^n strings."""
    if isinstance(game, ExplicitGame):
        values = list(islice(game._given, 1, None))
        if all_small_integers(values):
            return game._document(values)
    return game.to_dict()


def reading_of(game: Game) -> Reading:
    return game._reading


def remarks_of(game: Game) -> tuple[str, ...]:
    """Its warnings and notes, in the form that `with_reading` takes."""
    return (*game._reading.warnings, *game.notes)


def with_reading(game: Game, notes: Iterable[str], reading: Reading | None = None) -> Game:
    """For the readers, on a game they have just built. A `Doubt` becomes a warning."""
    said, reading = list(notes), reading or game._reading
    doubts = (*(note for note in said if isinstance(note, Doubt)), *reading.warnings)
    rest = (*(note for note in said if not isinstance(note, Doubt)), *game.notes)
    freeze(game, notes=rest, _reading=reading._replace(warnings=doubts))
    return game


def given_margins(game: ProductionDistributionGame) -> Matrix:
    """The unit profits before a negative one is counted as 0."""
    return game._margins
