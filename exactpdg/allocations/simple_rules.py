"""Three rules that have a formula. Each reads the same for profits and for costs."""

from ..errors import InputError
from ..games import Game
from ..games.coalitions import everyone
from ..games.fields import Vector


def proportional(game: Game) -> Vector:
    """v(N), in proportion to the stand-alone values."""
    alone = game._stand_alone
    if not sum(alone):
        raise InputError("the stand-alone values add up to 0")
    rate = game._value(everyone(len(alone))) / sum(alone)
    return tuple(rate * own for own in alone)


def equal_gain(game: Game) -> Vector:
    """Each player's stand-alone value, and an equal part of what is left of v(N)."""
    alone = game._stand_alone
    gain = (game._value(everyone(len(alone))) - sum(alone)) / len(alone)
    return tuple(own + gain for own in alone)


def separable_costs(game: Game) -> Vector:
    """SCRB: m_i = v(N) − v(N∖i), and the remainder in proportion to the benefits v({i}) − m_i.

    This is the Gately point: the split of v(N) on the line from the v({i}) to the m_i.
    """
    total = game._value(everyone(len(game.players)))
    separable = game._adds
    benefits = [own - added for own, added in zip(game._stand_alone, separable)]
    remainder = total - sum(separable)
    if not remainder:
        return separable
    whole = sum(benefits)
    if not whole:
        raise InputError("the benefits add up to 0, so they cannot divide the remainder")
    return tuple(added + remainder * part / whole for added, part in zip(separable, benefits))
