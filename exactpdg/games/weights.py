"""The weights w(S) by which a weighted nucleolus divides each excess."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias, get_args

from .. import limits
from ..arithmetic.exact import number, plain
from ..errors import InputError
from ..quoting import quoted
from . import Coalition, ExplicitGame, Game
from .coalitions import everyone
from .fields import Number

WeightName = Literal["per-capita", "proportional"]
WEIGHT_NAMES = get_args(WeightName)
Weighting: TypeAlias = WeightName | Callable[[Coalition], Number]


@dataclass(frozen=True)
class Weights:
    """`name` is "weighted" for a user's function. `by_mask` has 0 for nobody and for everyone."""

    name: str
    by_mask: tuple[Fraction, ...]


def _require_table(game: Game) -> ExplicitGame:
    if not isinstance(game, ExplicitGame):
        raise InputError(
            "weights are for a table of coalitions. `exactpdg export GAME --order binary --format "
            "json > table.json` writes this game as one. In Python, use ExplicitGame("
            "export_values(game, 'binary'), order='binary', players=game.players)"
        )
    limits.within(len(game.players), limits.WEIGHTED_PLAYERS, "weights: players")
    return game


def _proper_weights(game: ExplicitGame, weighting: Weighting) -> list[Fraction]:
    masks = range(1, everyone(len(game.players)))
    if callable(weighting):
        coalitions = (Coalition(mask, game.players) for mask in masks)
        return [number(weighting(group), f"weights: of {group}") for group in coalitions]
    if weighting == "per-capita":
        sizes = [Fraction(size) for size in range(len(game.players))]
        return [sizes[mask.bit_count()] for mask in masks]
    if weighting == "proportional":
        return list(game.values[:-1])
    expected = f"{', '.join(WEIGHT_NAMES)} or a function"
    raise InputError(f"weights: expected {expected}, found {quoted(weighting)}")


def _not_positive(coalition: Coalition, weight: Fraction, weighting: Weighting) -> InputError:
    names = quoted("+".join(coalition))
    cause = f"weights: that of {names} is {plain(weight)}, and must be positive"
    if weighting == "proportional":
        cause += ". Under proportional weights it is the coalition's value"
    if len(coalition) == 1 and weight == 0:
        cause += ". A player may have 0 only in a nucleolus, and only if some other weight is not 0"
    return InputError(cause)


def read_weights(game: Game, weighting: Weighting, individually_rational: bool) -> Weights:
    """All are positive, except that the nucleolus lets a single player have 0.

    Such a player keeps only its bound. Two players cannot both, or nothing would settle the split.
    """
    table = _require_table(game)
    proper = _proper_weights(table, weighting)
    for mask, weight in enumerate(proper, 1):
        is_only_bound = individually_rational and mask.bit_count() == 1 and weight == 0
        is_allowed = weight > 0 or (is_only_bound and any(proper))
        if not is_allowed:
            raise _not_positive(Coalition(mask, table.players), weight, weighting)
    name = "weighted" if callable(weighting) else weighting
    return Weights(name, (Fraction(0), *proper, Fraction(0)))
