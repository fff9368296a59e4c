"""The value tables of voting, bankruptcy and airport games, by mask."""

from collections.abc import Callable
from fractions import Fraction
from operator import add
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic.exact import plain
from ..errors import InputError
from . import fields
from .labelled import align

Amount = int | Fraction


class Classic(NamedTuple):
    players: tuple[str, ...]
    values: list[Amount]


def _amount(value: object, place: str) -> Amount:
    amount = fields.amount(value, place, signed=False)
    return amount.numerator if amount.denominator == 1 else amount


def _combined(given: Any, place: str, players: Any, join: Callable[[Any, Any], Any]) -> Classic:
    """Each coalition's entry is its members' amounts, joined."""
    values, names = align({place: (given, "players")}, {"players": players})
    listed = fields.entries(values[place], place)
    if not listed:
        raise InputError(f"{place}: is empty")
    limits.within(len(listed), limits.TABLE_PLAYERS, "players of an explicit game")
    table: list[Amount] = [0]
    for k, entry in enumerate(listed, 1):
        own = _amount(entry, f"{place}, entry {k}")
        table += [join(others, own) for others in table]
    return Classic(fields.names(names["players"], "players", len(listed)), table)


def voting(weights: Any, quota: Any, players: Any) -> Classic:
    names, votes = _combined(weights, "weights", players, add)
    needed = _amount(quota, "quota")
    if not 0 < needed <= votes[-1]:
        total = plain(Fraction(votes[-1]))
        raise InputError(f"quota: must be positive, and at most the total weight {total}")
    return Classic(names, [int(count >= needed) for count in votes])


def bankruptcy(claims: Any, estate: Any, players: Any) -> Classic:
    names, claimed = _combined(claims, "claims", players, add)
    shortfall = claimed[-1] - _amount(estate, "estate")
    if shortfall < 0:
        raise InputError(f"estate: is more than the claims' total {plain(Fraction(claimed[-1]))}")
    return Classic(names, [max(0, amount - shortfall) for amount in claimed])


def airport(costs: Any, players: Any) -> Classic:
    return _combined(costs, "costs", players, max)
