"""Lemma 7 and Theorem 2: in a one-market game, each level is one step of the primal-dual method.

With "1" the leader, write z_l = α_1·d_l − x_l. The iterate x^k has z_l = min(z_l, ε_k) for
l ≠ 1, and the leader takes the rest.
"""

from collections.abc import Sequence
from fractions import Fraction

from . import work
from .certificate import Certificate, Level
from .coalitions import Additive, members, show
from .errors import Rejected
from .games import Markets
from .levels import check_total
from .rationals import Rational, common_denominator, number, quotient, scaled, text

CLAIM = "single-step-primal-dual"


def _minimiser(level: Level, k: int, leader: int, fixed: int, n: int) -> int:
    """S̄, if the level is N∖{i} for each unfixed i in S̄, in order, then S̄, all with weight 1."""
    chosen = level.coalitions[-1][0] if level.coalitions else 0
    if chosen >> leader & 1 or not chosen & ~fixed:
        raise Rejected(CLAIM, f"step {k}: {show(chosen)} holds the leader or fixes nobody")
    fresh = members(chosen & ~fixed)
    work.products(8 * len(fresh), n)
    dual = [((1 << n) - 1 - (1 << player), 1) for player in fresh]
    if level.coalitions != [*dual, (chosen, 1)]:
        raise Rejected(CLAIM, f"step {k}: the level is not Lemma 7's dual for {show(chosen)}")
    return chosen


def _shortfalls(game: Markets, x: list[Rational]) -> list[Rational]:
    best = game.profit[0][game.order[0][0]]
    return [best * demand - share for demand, share in zip(game.demand[0], x)]


def check_steps(game: Markets, x: list[Rational], levels: list[Level]) -> None:
    """Each step is feasible, keeps H_k and meets its dual's value.

    Feasibility has two halves. A coalition with the leader has excess z(N∖S) ≥ ε_k at x^k, as
    0 ≤ ε_1 ≤ ε_2 ≤ … (here). One without gets no less from x^k than from x (condition 3).
    """
    check_total(x, game.value)
    n = len(x)
    leader = game.order[0][0]
    excesses = [level.excess for level in levels]
    scale = common_denominator([*x, *excesses, Fraction(1, game.scale)], n)
    factor = scale // game.scale
    work.products(1, game.profit_bits, factor.bit_length())
    best = game.whole_profit[0][leader] * factor
    work.products(n, best.bit_length(), game.demand_bits)
    work.store(2 * n, best.bit_length() + game.demand_bits)
    owen = [best * demand for demand in game.whole_demand[0].parts]
    z = [start - share for start, share in zip(owen, scaled(x, scale))]
    given_up = Additive(z)
    at_start = Additive(owen)
    fixed = previous = 0
    for k, (level, excess) in enumerate(zip(levels, scaled(excesses, scale)), 1):
        chosen = _minimiser(level, k, leader, fixed, n)
        if excess < previous:
            raise Rejected(CLAIM, f"step {k}: infeasible, as μ is negative at {show(chosen)}")
        fresh = members(chosen & ~fixed)
        for player in fresh:
            if z[player] != excess:
                found = text(quotient(z[player], scale))
                reason = f"N without {{{player + 1}}} has excess {found}"
                raise Rejected(CLAIM, f"step {k}: H_k fails: {reason}, not {text(level.excess)}")
        [value] = scaled([game.value(chosen)], scale)
        surplus = at_start(chosen) - given_up(chosen & fixed) - value
        if surplus != excess * (1 + len(fresh)):
            dual = quotient(surplus, scale * (1 + len(fresh)))
            reason = f"the dual on {show(chosen)} has value {text(dual)}"
            raise Rejected(CLAIM, f"step {k}: {reason}, not {text(level.excess)}")
        fixed |= chosen
        previous = excess


def check_iterates(proof: Certificate, iterates: Sequence[Sequence[object]]) -> None:
    """The points a solver really visited are the x^k that `check_steps` vouches for."""
    game = proof.game
    if not isinstance(game, Markets) or len(iterates) != len(proof.levels):
        raise Rejected(CLAIM, "expected a one-market game and one iterate for each level")
    z = _shortfalls(game, proof.allocation)
    leader = game.order[0][0]
    for k, (level, point) in enumerate(zip(proof.levels, iterates), 1):
        work.spend(6 * work.FRACTION * len(z))
        expected = [x + max(0, short - level.excess) for x, short in zip(proof.allocation, z)]
        expected[leader] -= sum(expected) - sum(proof.allocation)
        visited = [s if isinstance(s, Fraction) else number(s, "iterate") for s in point]
        if visited != expected:
            raise Rejected(CLAIM, f"step {k}: the iterate is not Lemma 7's x^k")
