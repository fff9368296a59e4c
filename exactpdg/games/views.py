"""What the rest of the package asks of a game, whatever its kind."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..errors import Doubt, InputError
from ..quoting import quoted
from . import Game, NettingGame, ProductionDistributionGame
from .coalitions import everyone
from .fields import Matrix, Reading, freeze
from .integer_markets import IntegerMarkets
from .kind import Cells, GrandCoalition, Input, Kind
from .planner import Planner

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array
    from .integer_meters import IntegerMeters


def require_game(game: object) -> None:
    if not isinstance(game, Game):
        raise InputError(f"expected a game, found {quoted(game)}; read_game() reads a file")


def sign_of(game: Game) -> int:
    """−1 for a cost game, whose values and shares the solvers see negated."""
    return game._sign


def sense_of(game: Game) -> str:
    return "cost" if game._sign < 0 else "profit"


def uncapacitated_markets(game: Game) -> IntegerMarkets | None:
    require_game(game)
    return game._uncapacitated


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


def integer_meters(game: NettingGame) -> "IntegerMeters":
    return game._meters


def planner_of(game: Game) -> Planner | None:
    return game._planner


def grand_coalition(game: Game) -> GrandCoalition | None:
    return game._grand_coalition()


def best_plan(game: ProductionDistributionGame) -> GrandCoalition:
    return game._grand_coalition()


def value_table(game: Game) -> "tuple[Array, int]":
    return game._table()


def as_given(game: Game) -> dict[str, Any]:
    return game._as_given()


def terms_of(game: Game) -> dict[str, Any]:
    return game._terms()


def game_summary(game: Game) -> str:
    return game._summary()


def game_cells(game: Game) -> Cells:
    return game._cells()


def name_columns(game: Game) -> int:
    return game._name_columns


def subgame(game: Game, kept: list[int]) -> Game:
    return game._replace(players=[game.players[i] for i in kept], **game._only(kept))


def paired_inputs(before: Kind, after: Kind) -> tuple[Iterator[Input], list[str]]:
    """The figures that both games have, and sentences on the rest."""
    if type(before)._inputs is not type(after)._inputs:
        return iter(()), ["The games are of different kinds, so their inputs are not compared."]
    return before._inputs(after), list(before._unpaired(after))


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
