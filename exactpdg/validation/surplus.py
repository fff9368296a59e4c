"""The surplus v(S) − x(S) of every coalition, in a game small enough to list them."""

from fractions import Fraction

from ..games import Game
from ..games.fields import Vector

# Up to this size, the causes of a wrong answer are sought among all coalitions. A pass over 2^16
# fractions takes under a second, and doubles with a player. No verdict depends on it.
TABULATED_PLAYERS = 16


def surpluses(game: Game, shares: Vector) -> list[Fraction]:
    """By mask. For costs it is x(S) − c(S), so a larger surplus is always a larger complaint."""
    table, scale = game._table()
    received = [Fraction(0)]
    for share in shares:
        gain = game._sign * share
        received += [amount + gain for amount in received]
    return [Fraction(value, scale) - amount for value, amount in zip(table.tolist(), received)]
