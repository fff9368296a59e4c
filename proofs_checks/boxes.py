"""Condition 3 for an uncapacitated game, one box of coalitions at a time (Lemmas 5 and 6).

A box fixes each market's leader, its best member. Every nonempty coalition is in exactly one.
"""

from collections.abc import Iterator

from .coalitions import mask_of
from .games import Markets
from .levels import Floors
from .rationals import room_for

Box = tuple[tuple[int, ...], list[int]]


def _split(box: Box, rank: dict[int, int]) -> Iterator[Box]:
    """One part for each possible leader of the next market. No earlier leader may be cut."""
    leaders, allowed = box
    ranked = sorted(allowed, key=rank.__getitem__)
    for place, player in enumerate(ranked):
        yield (*leaders, player), ranked[place:]
        if player in leaders:
            return


def partial_boxes(game: Markets) -> Iterator[Box]:
    """(leaders of the first markets, the players who outrank none of them), depth first."""
    ranks = [{player: place for place, player in enumerate(order)} for order in game.order]
    stack = [_split(((), game.order[0]), ranks[0])]
    while stack:
        box = next(stack[-1], None)
        if box is None:
            stack.pop()
            continue
        yield box
        if len(box[0]) < len(ranks):
            stack.append(_split(box, ranks[len(box[0])]))


def check_boxes(game: Markets, floors: Floors) -> None:
    """In a box the excess is additive, and the cheapest coalition M is found greedily.

    Any other S in it differs from M by some players l, and t(S) is at most the largest of t(M)
    and their t({l}). So it is enough to test M at t(M), and M with one l flipped at t({l}).
    """
    n = len(game.players)
    scale = floors.scale(game.scale, n)
    x, floor = floors.in_integers(scale)
    room_for(max(map(abs, x)), n)
    alone = [floor[floors.span.entry_level(1 << player)] for player in range(n)]
    for leaders, allowed in partial_boxes(game):
        if len(leaders) < len(game.order):
            continue
        gains = [x[player] for player in allowed]
        for leader, profit, demand in zip(leaders, game.whole_profit, game.whole_demand):
            price, parts = profit[leader] * (scale // game.scale), demand.parts
            gains = [gain - price * parts[player] for gain, player in zip(gains, allowed)]
        excess = sum([gain for gain in gains if gain < 0])
        excess += sum(max(0, gains[allowed.index(leader)]) for leader in set(leaders))
        if excess >= floor[-1]:
            continue
        cheapest = mask_of(p for p, gain in zip(allowed, gains) if gain < 0 or p in leaders)
        if excess < floor[floors.span.entry_level(cheapest)]:
            raise floors.broken_by(cheapest)
        for player, gain in zip(allowed, gains):
            if excess + abs(gain) < alone[player] and player not in leaders:
                raise floors.broken_by(cheapest ^ 1 << player)
