"""The fast form of the one-market primal-dual algorithm.

Let g_i = α_1 − α_i be a player's gap to the leader and z_i = α_1·d_i − x_i what it gives up. In
Lemma 7 an unfixed player has z = ε and a fixed one keeps its z, so the next ε is the least

    (g_i·d(S) − z(S ∩ F)) / (1 + |S ∖ F|)    over i in S, the leader not in S, S not within F.

i need not be S's best member: a worse one only overstates the ratio. For one i, the best S adds
the fixed players with z/d > g_i and the unfixed ones of least demand; both are prefix sums. An i's
ratio never falls as players get fixed, so a heap of old ratios needs only its top recomputed.
"""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import heapify, heappop, heapreplace
from typing import NamedTuple

from flint import fmpq

from ...games.coalitions import members
from ...games.integer_markets import IntegerMarkets


class _Unfixed:
    """The unfixed players by rising demand, in a Fenwick tree of counts and demands."""

    def __init__(self, players: list[int], demand: list[int]) -> None:
        self._demand = demand
        self._players = sorted(players, key=demand.__getitem__)
        self._place = {player: place for place, player in enumerate(self._players, 1)}
        self._counts = [0] * (len(players) + 1)
        self._sums = [0] * (len(players) + 1)
        self._first = 0
        self.present = set(players)
        for player in players:
            self._change(player, 1)

    def _change(self, player: int, sign: int) -> None:
        place = self._place[player]
        amount = sign * self._demand[player]
        while place < len(self._counts):
            self._counts[place] += sign
            self._sums[place] += amount
            place += place & -place

    def smallest(self) -> int:
        while self._players[self._first] not in self.present:
            self._first += 1
        return self._players[self._first]

    def remove(self, player: int) -> None:
        self.present.remove(player)
        self._change(player, -1)

    def before(self, end: int) -> list[int]:
        return [player for player in self._players[self._first : end] if player in self.present]

    def least_ratio(self, base: fmpq, gap: int, forced: int) -> tuple[fmpq, int]:
        """min (base + gap·d(T)) / (1 + |T|) over T ∋ `forced`, and where T's prefix ends.

        A player lowers the ratio while gap·d is below it, so the best T is `forced` and a prefix.
        One descent of the tree finds the longest prefix whose last player does not raise it.
        """
        top = int(base.p)
        scale = int(base.q)
        own_place = self._place[forced]
        own = self._demand[forced]
        end = 0
        count = 2
        total = own
        step = 1 << len(self._players).bit_length()
        while step > 1:
            step >>= 1
            place = end + step
            if place >= len(self._counts):
                continue
            new_count = count + self._counts[place]
            new_total = total + self._sums[place]
            if end < own_place <= place:  # `forced` is counted already
                new_count -= 1
                new_total -= own
            last = self._demand[self._players[place - 1]]
            if gap * (last * new_count - new_total) * scale <= top:
                end = place
                count = new_count
                total = new_total
        return (base + gap * total) / count, end


class _Fixed:
    """A Fenwick tree over the gaps g: the z, demand and mask of the fixed with z > g·d."""

    def __init__(self, gaps: set[int]) -> None:
        self._gaps = sorted(gaps)
        self._nodes = [(fmpq(0), 0, 0)] * (len(gaps) + 1)

    def add(self, player: int, given_up: fmpq, demand: int) -> None:
        place = bisect_left(self._gaps, True, key=lambda gap: gap * demand >= given_up)
        while place:
            z, d, mask = self._nodes[place]
            self._nodes[place] = z + given_up, d + demand, mask | (1 << player)
            place -= place & -place

    def worth_adding(self, gap: int) -> tuple[fmpq, int]:
        """Σ (g·d − z) over those players, and their mask."""
        place = bisect_left(self._gaps, gap) + 1
        total = fmpq(0)
        everyone = 0
        while place < len(self._nodes):
            z, d, mask = self._nodes[place]
            if mask:
                total += gap * d - z
                everyone |= mask
            place += place & -place
        return total, everyone


class _Best(NamedTuple):
    """The best S for one i."""

    ratio: fmpq
    helpers: int  # the mask of its fixed players
    forced: int  # an unfixed player that it must hold
    end: int  # of its prefix of the unfixed


def steps(game: IntegerMarkets) -> Iterator[tuple[fmpq, int]]:
    """Each step's ε, times the scale, and its minimiser S̄."""
    (profit,) = game.profit
    (demand,) = game.demand
    (order,) = game.order
    leader, *others = order
    gap = {player: profit[leader] - profit[player] for player in others}
    unfixed = _Unfixed(others, demand)
    fixed = _Fixed(set(gap.values()))
    slack: dict[int, fmpq] = {}  # max(0, g·d − z), for a fixed player
    tightest: dict[int, int] = {}  # for each gap, the fixed player that beats the others

    def best_for(player: int) -> _Best:
        base, helpers = fixed.worth_adding(gap[player])
        forced = unfixed.smallest() if player in slack else player
        ratio, end = unfixed.least_ratio(base + slack.get(player, 0), gap[player], forced)
        return _Best(ratio, helpers, forced, end)

    heap = [(best_for(player).ratio, player) for player in others]
    heapify(heap)
    done = 0
    while unfixed.present:
        stale, player = heap[0]
        if player in slack and tightest[gap[player]] != player:
            heappop(heap)
            continue
        excess, helpers, forced, end = best_for(player)
        if excess > stale:
            heapreplace(heap, (excess, player))
            continue
        minimiser = helpers | sum(1 << i for i in {player, forced, *unfixed.before(end)})
        for fresh in members(minimiser & ~done):
            unfixed.remove(fresh)
            fixed.add(fresh, excess, demand[fresh])
            slack[fresh] = max(fmpq(0), gap[fresh] * demand[fresh] - excess)
            if slack[fresh] <= slack[tightest.get(gap[fresh], fresh)]:
                tightest[gap[fresh]] = fresh
        done |= minimiser
        yield excess, minimiser
