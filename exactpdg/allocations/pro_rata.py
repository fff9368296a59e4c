"""The key by which most energy communities split their gain."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm
from operator import mul

from ..errors import InputError
from ..games import Game
from ..games.fields import Vector

# Each period brings a denominator of its own. Past this common one, the shares are rounded.
LONGEST_DENOMINATOR = 10**12
# The sums before that rounding are then too low by less than one part in this many of a unit.
GUARD = 10**20
MILLIONTH = Fraction(1, 10**6)


def _short_denominator(rates: Iterable[Fraction]) -> int | None:
    common = 1
    for rate in rates:
        common = lcm(common, rate.denominator)
        if common > LONGEST_DENOMINATOR:
            return None
    return common


def _rounded(shares: list[Fraction], total: Fraction) -> Vector:
    """By largest remainder, to a millionth, or finer if the total is below 1.

    The last to be rounded up takes only what is left, so the shares add up to the total.
    """
    unit = MILLIONTH
    while total * MILLIONTH < unit:
        unit /= 10
    amounts = [share // unit * unit for share in shares]
    spare = total - sum(amounts)
    for member in sorted(range(len(shares)), key=lambda i: shares[i] % unit, reverse=True):
        added = min(unit, spare)
        amounts[member] += added
        spare -= added
    return tuple(amounts)


def pro_rata(game: Game) -> Vector:
    """In each period, half the gain goes to those with a surplus and half to those with a need.

    Within each side it goes in proportion to the readings.
    """
    meters = game._meters
    if meters is None:
        raise InputError("it is for a netting game")
    surpluses = meters.net.clip(min=0).sum(0).tolist()
    needs = (-meters.net).clip(min=0).sum(0).tolist()
    # In units of 1/scale, half a period's gain is its profit times what is matched.
    halves = list(map(mul, meters.profit.tolist(), map(min, surpluses, needs)))
    per_surplus = list(map(Fraction, halves, surpluses))
    per_need = list(map(Fraction, halves, needs))

    exact_scale = _short_denominator(per_surplus + per_need)
    scale = exact_scale or GUARD * 10**6 * (1 + sum(surpluses) + sum(needs))
    rates = [(int(up * scale), -int(down * scale)) for up, down in zip(per_surplus, per_need)]
    shares = []
    for row in meters.net.tolist():
        paid = sum([net * (up if net > 0 else down) for net, (up, down) in zip(row, rates)])
        shares.append(Fraction(paid, scale * meters.scale))
    if exact_scale:
        return tuple(shares)
    return _rounded(shares, Fraction(2 * sum(halves), meters.scale))
