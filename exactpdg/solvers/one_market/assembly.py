"""From the steps of Lemma 7 to the nucleolus and its levels."""

from collections.abc import Iterable

from flint import fmpq

from ...games.coalitions import everyone, members
from ...games.integer_markets import IntegerMarkets
from ...work.progress import report
from ..scheme.maschler import Level


def assemble(
    game: IntegerMarkets, steps: Iterable[tuple[fmpq, int]]
) -> tuple[list[fmpq], list[Level]]:
    """A player fixed at ε gets α_1·d − ε. The level is the dual in the lemma's proof."""
    (profit,) = game.profit
    (demand,) = game.demand
    (order,) = game.order
    shares = [fmpq(profit[order[0]] * own) for own in demand]
    levels = []
    fixed = 0
    one = fmpq(1)
    for excess, minimiser in steps:
        fresh = members(minimiser & ~fixed)
        for player in fresh:
            shares[player] -= excess
            shares[order[0]] += excess
        family = [*(everyone(game.n) ^ (1 << player) for player in fresh), minimiser]
        levels.append(Level(excess / game.scale, dict.fromkeys(family, one)))
        fixed |= minimiser
        report(f"solving: {fixed.bit_count():,} of {game.n:,} shares fixed")
    return [share / game.scale for share in shares], levels
