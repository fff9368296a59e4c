"""A game's table of values, for other tools."""

from fractions import Fraction

from ..games import Game, require_game
from ..games.orders import check_order, masks_in


def export_values(game: Game, order: str) -> tuple[Fraction, ...]:
    """The 2^n − 1 values in one of the five orders of docs/files.md.

    >>> print(*export_values(ExplicitGame.airport([1, 2, 3]), "lexicographic"))
    1 2 3 2 3 3 3
    """

    require_game(game)
    check_order(order)
    table, scale = game._table()
    values = table.tolist()
    divisor = scale * game._sign
    masks = masks_in(order, len(game.players))
    return tuple(Fraction(values[mask], divisor) for mask in masks)
