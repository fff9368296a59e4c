"""What each member of a community fed in and took, over all periods."""

from fractions import Fraction
from typing import NamedTuple

from ..games import NettingGame
from ..games.fields import Vector
from ..games.scaling import in_integers


class Energy(NamedTuple):
    surplus: Vector
    need: Vector


def energy_of(game: NettingGame) -> Energy:
    rows, scale = in_integers(game.net)
    surplus = [sum([net for net in row if net > 0]) for row in rows]
    need = [own - sum(row) for own, row in zip(surplus, rows)]
    return Energy(
        tuple(Fraction(own, scale) for own in surplus),
        tuple(Fraction(own, scale) for own in need),
    )
