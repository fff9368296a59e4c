"""Condition 3 by a pass over all 2^n coalitions, in integers."""

from collections.abc import Iterator, Sequence
from itertools import compress, count
from operator import sub
from typing import cast

from . import work
from .coalitions import subset_sums
from .games import Markets, Table
from .levels import Floors
from .rationals import Rational, common_denominator, room_for, scaled


def _room(floors: Floors, scale: int) -> Iterator[int]:
    """For each S in turn, x(S) − ε_t(S): the largest v(S) that condition 3 allows."""
    x, floor = floors.in_integers(scale)
    room_for(max(map(abs, x + floor)), 2 ** len(x))
    work.spend(2 ** len(x), max(scale, *map(abs, x)))
    signatures, level_by_length = floors.span.signatures()
    needed = [floor[level] for level in level_by_length]
    half = (len(x) + 1) // 2
    low = list(zip(subset_sums(x[:half]), subset_sums(signatures[:half])))
    for paid, signature in zip(subset_sums(x[half:]), subset_sums(signatures[half:])):
        yield from [paid + p - needed[(signature + s).bit_length()] for p, s in low]


def _compare(values: Sequence[int], game_scale: int, floors: Floors) -> None:
    """Only a coalition that may be below the highest floor needs its own."""
    n = len(floors.x)
    scale = floors.scale(game_scale, 2**n)
    (x, floor), factor, half = floors.in_integers(scale), scale // game_scale, (n + 1) // 2
    room_for(max(map(abs, x + floor)), 2**n)
    work.spend(2**n, max(scale, *map(abs, x)))
    signatures, level_by_length = floors.span.signatures()
    low, low_signatures = subset_sums(x[:half]), subset_sums(signatures[:half])
    rounded_down = [paid // factor for paid in low]
    highs = zip(subset_sums(x[half:]), subset_sums(signatures[half:]))
    for start, (paid, signature) in zip(count(0, len(low)), highs):
        row, enough = values[start : start + len(low)], -((paid - max(floor)) // factor)
        for s in compress(count(), map(enough.__gt__, map(sub, rounded_down, row))):
            needed = floor[level_by_length[(signature + low_signatures[s]).bit_length()]]
            if paid + low[s] - factor * row[s] < needed:
                raise floors.broken_by(start + s)


def check_table(game: Table, floors: Floors) -> None:
    if game.sign > 0 and set(map(type, game.values)) == {int}:
        _compare(cast(list[int], game.values), 1, floors)
    else:
        scale = common_denominator(game.values, len(game.values))
        _compare(scaled(game.values, game.sign * scale), scale, floors)


def check_markets(game: Markets, floors: Floors) -> None:
    """Build the table of an uncapacitated game from equation (3), a market at a time."""
    size = 2 ** len(game.players)
    room_for(game.largest, size)
    work.spend(2 * size * len(game.order), game.largest)
    values = [0] * size
    for profit, demand in zip(game.whole_profit, game.whole_demand):
        best = [0]
        for own in profit:
            best += [other if other > own else own for other in best]
        values = [v + a * d for v, a, d in zip(values, best, subset_sums(demand.parts))]
    _compare(values, game.scale, floors)


def check_bounds(bounds: list[list[Rational]], floors: Floors) -> None:
    """Each of `bounds` is additive and at least v. Every coalition needs one that fits its room."""
    n = len(floors.x)
    scale, half = floors.scale(1, 2**n), n // 2
    room, low_bits = list(_room(floors, scale)), (1 << half) - 1
    unsettled = list(range(1, 2**n))
    for bound in bounds:
        extra = common_denominator(bound, 2 ** (n - half))
        parts = scaled(bound, scale * extra)
        work.spend(len(unsettled) + 2 ** (n - half), max(extra, *parts))
        low, high = subset_sums(parts[:half]), subset_sums(parts[half:])
        unsettled = [s for s in unsettled if low[s & low_bits] + high[s >> half] > extra * room[s]]
    if unsettled:
        raise floors.broken_by(unsettled[0])
