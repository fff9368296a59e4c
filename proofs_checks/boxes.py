"""Condition 3 for an uncapacitated game, one box of coalitions at a time (Lemmas 5 and 6).

A box fixes each market's leader, its best member. Every nonempty coalition is in exactly one.
"""

from collections.abc import Iterator
from itertools import chain
from operator import sub

from . import work
from .coalitions import mask_of
from .games import Markets
from .levels import Floors
from .rationals import longest, scaled

# A market, the leaders up to it, and the players left by rank. Its leader has the given place.
Box = tuple[int, frozenset[int], list[int], int]


def _split(
    market: int, leaders: frozenset[int], allowed: list[int], rank: dict[int, int]
) -> Iterator[Box]:
    """One part for each possible leader of the market. No earlier leader may be cut."""
    work.spend(20 + 2 * len(allowed))
    ranked = sorted(allowed, key=rank.__getitem__)
    for place, player in enumerate(ranked):
        if player in leaders:
            yield market, leaders, ranked, place
            return
        work.spend(12 + len(leaders) // 2)
        yield market, leaders | {player}, ranked, place


def partial_boxes(game: Markets) -> Iterator[Box]:
    """Each choice of leaders for the first markets, depth first."""
    work.spend(2 * len(game.players) * len(game.order))
    ranks = [{player: place for place, player in enumerate(order)} for order in game.order]
    stack = [_split(0, frozenset(), game.order[0], ranks[0])]
    while stack:
        box = next(stack[-1], None)
        if box is None:
            stack.pop()
            continue
        yield box
        market, leaders, ranked, place = box
        if market + 1 < len(ranks):
            stack.append(_split(market + 1, leaders, ranked[place:], ranks[market + 1]))


def _check_box(
    floors: Floors,
    floor: list[int],
    alone: list[int],
    leaders: frozenset[int],
    free: list[tuple[int, int]],
    excess: int,
    test_steps: int,
) -> None:
    """The two tests of one box. `free` pairs a player with its gain, and `excess` is that of M."""
    cheapest = [*leaders, *(player for player, gain in free if gain < 0)]
    # Members whose singletons enter at a level this excess reaches cannot make it fail.
    late = [player for player in cheapest if alone[player] > excess]
    work.spend(40 + len(free) * test_steps + 2 * len(late) * work.product_steps(len(alone)))
    if excess < floor[floors.span.entry_level(mask_of(late))]:
        raise floors.broken_by(mask_of(cheapest))
    for player, gain in free:
        if excess + abs(gain) < alone[player]:
            raise floors.broken_by(mask_of(cheapest) ^ (1 << player))


def check_boxes(game: Markets, floors: Floors) -> None:
    """In a box the excess is additive, and the cheapest coalition M is found greedily.

    Any other S in it differs from M by some players l, and t(S) is at most the largest of t(M)
    and their t({l}). So it is enough to test M at t(M), and M with one l flipped at t({l}).

    Among boxes that differ in the last leader alone, the price falls from one to the next, so
    gains only rise. A player who gains `enough` is never in M again, and its flip always passes.
    """
    n = len(game.players)
    m = len(game.order)
    scale = floors.scale(game.scale, n)
    x, floor = floors.in_integers(scale)
    prices = [scaled(column, scale) for column in game.profit]
    bits = max(longest(x + floor), game.value_bits + scale.bit_length() - game.scale.bit_length())
    work.store(n * (m + 2), bits)
    gain_steps = game.sale_steps(longest(chain(*prices))) + work.product_steps(bits)
    test_steps = 2 * work.product_steps(bits)
    alone = [floor[floors.span.entry_level(1 << player)] for player in range(n)]
    enough = [needed - floor[0] for needed in alone]
    before = [dict(enumerate(x))]  # entry j: the gains with only the markets before j paid for
    live: list[int] = []
    for market, leaders, ranked, place in partial_boxes(game):
        del before[market + 1 :]
        unpaid = before[market]
        price = prices[market][ranked[place]]
        if market + 1 < m:
            allowed = ranked[place:]
            work.spend(24 + len(allowed) * gain_steps)
            sales = zip(allowed, game.sales(market, price, allowed))
            before.append({player: unpaid[player] - sale for player, sale in sales})
            continue
        if place == 0:
            live = ranked
        work.spend(40 + (len(live) + len(leaders)) * (gain_steps + test_steps))
        free = [player for player in live if player not in leaders]
        players = [*free, *leaders]
        last_sales = game.sales(market, price, players)
        gains = list(map(sub, map(unpaid.__getitem__, players), last_sales))
        leaders_gain = sum(gains[len(free) :])
        excess = leaders_gain + sum([gain for gain in gains[: len(free)] if gain < 0])
        if excess < floor[-1]:
            _check_box(floors, floor, alone, leaders, list(zip(free, gains)), excess, test_steps)
        live = [player for player, gain in zip(free, gains) if gain < enough[player]]
