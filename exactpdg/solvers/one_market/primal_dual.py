"""The one-market primal-dual algorithm of Section 6, as the paper writes it: O(n^4)."""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from ...arithmetic.exact import over_common_denominator
from ...games.integer_markets import IntegerMarkets


class Iterate(NamedTuple):
    """One step of Lemma 7: μ, its minimiser S̄, and the new point (x^k, ε^k), times the scale."""

    increase: fmpq
    minimiser: int
    shares: list[fmpq]
    excess: fmpq


def iterates(game: IntegerMarkets) -> Iterator[Iterate]:
    """Apply Lemma 7 from Owen's point until every player but the leader is fixed (F^k)."""
    (profit,) = game.profit
    (demand,) = game.demand
    (order,) = game.order
    leader, *others = order
    shares = [fmpq(profit[leader] * own) for own in demand]
    excess = fmpq(0)
    fixed_players: set[int] = set()
    while unfixed := [player for player in others if player not in fixed_players]:
        increase, minimiser = _largest_step(game, shares, excess, fixed_players)
        shares = list(shares)
        shares[leader] += increase * len(unfixed)
        for player in unfixed:
            shares[player] -= increase
        excess += increase
        fixed_players.update(minimiser)
        yield Iterate(increase, sum(1 << player for player in minimiser), shares, excess)


def _largest_step(
    game: IntegerMarkets, shares: list[fmpq], excess: fmpq, fixed_players: set[int]
) -> tuple[fmpq, list[int]]:
    """μ and S̄ by the proof of Theorem 1: try each best member i and each t = |S ∖ F|."""
    (profit,) = game.profit
    (demand,) = game.demand
    (order,) = game.order
    (*paid, current), unit = over_common_denominator([*shares, excess])

    def candidates() -> Iterator[tuple[fmpq, list[int]]]:
        for rank, best in enumerate(order[1:], 1):
            weight = {i: paid[i] - unit * profit[best] * demand[i] for i in order[rank:]}
            behind = order[rank + 1 :]
            always = [best, *(i for i in behind if i in fixed_players and weight[i] < 0)]
            free = sorted((i for i in behind if i not in fixed_players), key=weight.__getitem__)
            t_without_free = 0 if best in fixed_players else 1
            for t in range(1, t_without_free + len(free) + 1):
                coalition = always + free[: t - t_without_free]
                slack = sum(map(weight.__getitem__, coalition)) - current
                yield fmpq(slack, unit * (1 + t)), coalition

    return min(candidates(), key=lambda candidate: candidate[0])
