"""Condition 3 by a pass over all 2^n coalitions, in integers.

A coalition's *room* is x(S) − ε_t(S), the largest v(S) that condition 3 allows. The pass takes a
row at a time: the coalitions that differ in the first few players alone. No whole table is built.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, compress, count
from math import gcd
from operator import sub
from typing import cast

from . import work
from .coalitions import subset_sums
from .games import Markets, Table
from .lanes import Lanes
from .levels import Floors
from .production import Bound
from .rationals import Rational, common_denominator, in_integers, longest, scaled

ROW_PLAYERS = 8  # rows of 256 outweigh Python's cost for an operation; longer ones gain nothing


def _compare(values: Sequence[int], game_scale: int, floors: Floors) -> None:
    """Only a coalition that may be below the highest floor needs its own."""
    n = len(floors.x)
    scale = floors.scale(game_scale, 2**n)
    x, floor = floors.in_integers(scale)
    factor = scale // game_scale
    half = (n + 1) // 2
    signatures, level_by_length = floors.span.signatures()
    bits = longest(x + floor)
    top = max(floor)
    work.products(2 ** (half + 1), bits, factor.bit_length())
    low = subset_sums(x[:half])
    low_signatures = subset_sums(signatures[:half])
    rounded_down = [paid // factor for paid in low]
    highs = zip(subset_sums(x[half:]), subset_sums(signatures[half:]))
    # Where a value is much longer than x, either it is not tested or the test ends the pass.
    test_steps = 4 + work.product_steps(bits, factor.bit_length())
    test_steps += work.product_steps(longest(signatures)) + 3 * work.product_steps(bits)
    for start, (paid, signature) in zip(count(0, len(low)), highs):
        work.products(2 * len(low), bits)
        row = values[start : start + len(low)]
        enough = -((paid - top) // factor)  # what the top floor still asks for, rounded up
        # These are chained built-ins, since every coalition passes through them.
        spare = map(sub, rounded_down, row)
        is_doubtful = map(enough.__gt__, spare)
        doubtful = list(compress(count(), is_doubtful))
        work.spend(len(doubtful) * test_steps)
        for s in doubtful:
            needed = floor[level_by_length[(signature + low_signatures[s]).bit_length()]]
            if paid + low[s] - factor * row[s] < needed:
                raise floors.broken_by(start + s)


def check_table(game: Table, floors: Floors) -> None:
    work.spend(len(game.values))
    if game.sign > 0 and set(map(type, game.values)) == {int}:
        _compare(cast(list[int], game.values), 1, floors)
    else:
        scale = common_denominator(game.values, len(game.values))
        _compare(scaled(game.values, game.sign * scale), scale, floors)


def check_weighted_table(game: Table, weights: list[Rational], floors: Floors) -> None:
    """x(S) − v(S) ≥ ε_t(S)·w(S), one coalition at a time."""
    n = len(floors.x)
    values, per_value = in_integers(game.values)
    whole_weights, per_weight = in_integers(weights)
    scale = floors.scale(per_value, 2**n)
    x, floor = floors.in_integers(scale)
    per_share = game.sign * (scale // per_value)
    signatures, level_by_length = floors.span.signatures()
    bits = longest(x + floor) + longest(values) + per_share.bit_length()
    work.products(12 << n, bits, longest(whole_weights) + per_weight.bit_length())
    work.products(1 << n, longest(values), per_share.bit_length())
    work.store(2 << n, bits + longest(signatures))
    for mask, (paid, signature) in enumerate(zip(subset_sums(x), subset_sums(signatures))):
        excess = paid - per_share * values[mask]
        needed = floor[level_by_length[signature.bit_length()]] * whole_weights[mask]
        if excess * per_weight < needed:
            raise floors.broken_by(mask)


def _row_players(n: int) -> int:
    """Under half of them, since `_rooms` keeps a row for each coalition of these at each rise."""
    return min(2 * n // 5, ROW_PLAYERS)


def _beyond(signature: int, length: int) -> int:
    """The digits of a signature from bit `length` up. Those below may have either sign."""
    return (signature + (1 << (length - 1))) >> length


def _rooms(x: list[int], floor: list[int], floors: Floors, lanes: Lanes) -> Iterator[int]:
    """The rooms, row by row. Each starts from the top floor, and regains the rises above its own.

    A coalition lies below a rise if the later digits of its two parts' signatures cancel.
    """
    signatures, level_by_length = floors.span.signatures()
    low = lanes.players
    low_signatures = subset_sums(signatures[:low])
    key_steps = 6 + 3 * work.product_steps(longest(signatures))
    rises: list[tuple[int, dict[int, int]]] = []
    for length in range(len(level_by_length) - 1, 0, -1):
        level = level_by_length[length]
        before = level_by_length[length - 1]
        if level == before or floor[level] == floor[before]:
            continue
        work.store(len(low_signatures), lanes.row_bits)
        regained: dict[int, int] = defaultdict(int)
        rise = floor[level] - floor[before]
        for mask, signature in enumerate(low_signatures):
            regained[-_beyond(signature, length)] += rise << (lanes.width * mask)
        rises.append((length, regained))
    shared = lanes.sums(x[:low]) - lanes.spread(floor[level_by_length[-1]], lanes.everyone)
    for paid, signature in zip(subset_sums(x[low:]), subset_sums(signatures[low:])):
        work.spend(lanes.spread_steps + lanes.sum_steps + key_steps)
        row = shared + lanes.spread(paid, lanes.everyone)
        for length, regained in rises:
            key = _beyond(signature, length)
            if key not in regained:
                break
            work.spend(lanes.sum_steps + key_steps)
            row += regained[key]
        yield row


def _terms(game: Markets, scale: int, bits: int) -> dict[int, int]:
    """c, such that equation (3) gives `scale`·v(S) = Σ c_T over the T that hold S.

    In a market, let T be a player and all ranked behind it. The leader's α is the sum of the
    changes in α down the ranking, over those T that hold S. There, d(S) is d(T) less each d_i
    for which T∖{i} still holds S.
    """
    n = len(game.players)
    most = len(game.order) * n * (n + 3) // 2
    work.store(min(most, 2**n), bits)
    terms: dict[int, int] = defaultdict(int)
    for market, order in enumerate(game.order):
        prices = scaled(game.profit[market], scale)
        work.spend(n * (10 + (n + 1) * (2 + game.sale_steps(longest(prices))) // 2))
        behind = (1 << n) - 1
        above = 0
        for place, leader in enumerate(order):
            if change := prices[leader] - above:
                sales = game.sales(market, change, order[place:])
                terms[behind] += sum(sales)
                for player, sale in zip(order[place:], sales):
                    terms[behind ^ (1 << player)] -= sale
            behind ^= 1 << leader
            above = prices[leader]
    return terms


def _superset_sums(rows: dict[int, int], players: int, lanes: Lanes) -> Iterator[int]:
    """For each coalition of `players` in turn, the sum of the rows whose masks hold it."""
    if not players:
        yield rows.get(0, 0)
        return
    work.spend(40 + 4 * len(rows))
    last = 1 << (players - 1)
    with_last = {mask ^ last: row for mask, row in rows.items() if mask & last}
    either = {mask: row for mask, row in rows.items() if not mask & last}
    work.spend(len(with_last) * lanes.sum_steps)
    for mask, row in with_last.items():
        either[mask] = either[mask] + row if mask in either else row
    yield from _superset_sums(either, players - 1, lanes)
    yield from _superset_sums(with_last, players - 1, lanes)


def table_steps(game: Markets) -> int:
    """About the work of `check_markets`. Fitted to random games of 12 to 24 players."""
    n = len(game.players)
    m = len(game.order)
    return (1 << n) * (game.value_bits + 64) // 64 + m * n * n * game.sale_steps(game.value_bits)


def check_markets(game: Markets, floors: Floors) -> None:
    """Compare each value of an uncapacitated game with its room."""
    n = len(game.players)
    scale = floors.scale(game.scale, n)
    x, floor = floors.in_integers(scale)
    bits = max(longest(x + floor), game.value_bits + (scale // game.scale).bit_length())
    lanes = Lanes(_row_players(n), bits + (n + 2).bit_length())
    terms = _terms(game, scale, bits)
    work.spend(len(terms) * (lanes.spread_steps + lanes.sum_steps))
    # The partial sums of `_superset_sums` take as much memory again.
    work.store(2 * len({mask >> lanes.players for mask in terms}), lanes.row_bits)
    rows: dict[int, int] = defaultdict(int)
    for mask, term in terms.items():
        rows[mask >> lanes.players] += lanes.spread(term, mask)
    values = _superset_sums(rows, n - lanes.players, lanes)
    for high, (room, value) in enumerate(zip(_rooms(x, floor, floors, lanes), values)):
        work.spend(10 + 3 * lanes.sum_steps)
        if short := lanes.negatives(room - value):
            raise floors.broken_by(high << lanes.players | lanes.first(short))


def _rounded_down(bound: Bound, scale: int) -> list[int]:
    parts, denominator = bound
    bits = longest(parts)
    work.products(len(parts), bits, scale.bit_length())
    work.products(4 * len(parts), bits + scale.bit_length(), denominator.bit_length())
    work.store(len(parts), bits + scale.bit_length())
    return [part * scale // denominator for part in parts]


def _spare_bits(bounds: list[Bound], scale: int, n: int) -> int:
    """With this many more bits, rounding each player's amount down changes no comparison.

    Times `scale`, a room is whole, and a bound is a multiple of some 1/q. So a bound above its
    room is above by 1/q at least, and the n roundings together take less than that.
    """
    most = 1
    for _, denominator in bounds:
        work.fractions(1, scale.bit_length(), denominator.bit_length())
        most = max(most, denominator // gcd(scale, denominator))
    return 0 if most == 1 else (n * most).bit_length()


def _first_to_fit(packed: list[tuple[list[int], int]], mask: int, room: int) -> int | None:
    inside = [mask >> player & 1 for player in range(mask.bit_length())]
    for place, (parts, _) in enumerate(packed):
        if sum(compress(parts, inside)) <= room:
            return place
    return None


def check_bounds(bounds: list[Bound], floors: Floors) -> None:
    """Each of `bounds` is additive and at least v. Every coalition needs one that fits its room.

    A bound that fits one coalition is tried on its whole row, and is the first tried for the next.
    So a bound that is repeated or never needed sinks to the end, and costs nothing more.
    """
    n = len(floors.x)
    scale = floors.scale(1, n)
    scale <<= _spare_bits(bounds, scale, n)
    x, floor = floors.in_integers(scale)
    rounded = [_rounded_down(bound, scale) for bound in bounds]
    bits = longest(chain(x, floor, *rounded)) + (2 * n + 1).bit_length()
    low = _row_players(n)
    lanes = Lanes(low, bits)
    work.spend(len(bounds) * 3 * (low * low + lanes.spread_steps))
    work.store(len(bounds), lanes.row_bits)
    packed = [(parts, lanes.sums(parts[:low])) for parts in rounded]
    fit_steps = 5 + n * work.product_steps(bits) // 3
    row_steps = 50 + 2 * n + lanes.spread_steps + 7 * lanes.sum_steps + len(bounds) // 64
    for high, rooms in enumerate(_rooms(x, floor, floors, lanes)):
        start = high << low
        inside = [start >> player & 1 for player in range(n)]
        unsettled = lanes.all()
        if high == 0:
            unsettled &= unsettled - 1  # the empty coalition needs no bound
        while unsettled:
            first = lanes.first(unsettled)
            place = _first_to_fit(packed, start | first, lanes.entry(rooms, first))
            if place is None:
                raise floors.broken_by(start | first)
            # One search is less work than packing the rows was, so it may be paid for afterwards.
            work.spend((place + 1) * fit_steps + row_steps)
            parts, row = packed.pop(place)
            packed.insert(0, (parts, row))
            shared = lanes.spread(sum(compress(parts, inside)), lanes.everyone)
            unsettled &= lanes.negatives(rooms - row - shared)
