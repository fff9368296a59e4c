"""The excesses of an allocation, in rising order."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import groupby, islice
from operator import itemgetter
from typing import TYPE_CHECKING

from flint import fmpq

from .. import limits
from ..allocations.excess import Allocation, read_shares
from ..arithmetic.exact import over_common_denominator, to_fmpq, to_fraction
from ..certifying.solution import solve
from ..display.frames import frame
from ..display.preview import Preview, Previewed
from ..errors import InputError, LimitError
from ..games import Coalition, Game, require_game
from ..games.coalitions import everyone, in_full, members
from ..games.fields import Vector
from ..games.integer_markets import IntegerMarkets
from ..solvers.oracles.box_list import Box, list_boxes

if TYPE_CHECKING:
    from pandas import DataFrame

LOWEST = 20  # coalitions of a large game, by default
Rising = Iterator[tuple[fmpq, int]]


@dataclass(frozen=True)
class Excess:
    """x(S) − v(S), or c(S) − x(S) for costs."""

    members: Coalition
    excess: Fraction


@dataclass(frozen=True, repr=False)
class Excesses(Previewed):
    """`excesses` rise, and leave out nobody and everyone. Unless they are `complete`, they are the
    lowest few. `tie_is_cut` means that too many coalitions share the last excess to list them all.
    """

    players: tuple[str, ...]
    allocation: Vector
    excesses: tuple[Excess, ...]
    complete: bool
    tie_is_cut: bool

    @property
    def levels(self) -> dict[Fraction, tuple[Coalition, ...]]:
        """The coalitions at each excess."""
        levels = groupby(self.excesses, lambda entry: entry.excess)
        return {excess: tuple(entry.members for entry in level) for excess, level in levels}

    def to_frame(self) -> "DataFrame":
        """A row for each coalition, named in full, with its `size` and its `excess` as a Fraction.

        It needs pandas.

        >>> table = excesses(ProductionDistributionGame([9, 6, 4], [2, 7, 3])).to_frame()
        >>> table.loc["1 and 2", "excess"]
        Fraction(15, 2)
        """
        names = [in_full(entry.members) for entry in self.excesses]
        sizes = [len(entry.members) for entry in self.excesses]
        amounts = [entry.excess for entry in self.excesses]
        return frame("coalition", names, {"size": sizes, "excess": amounts})

    def _preview(self) -> Preview:
        rows: Iterator[tuple[str, Fraction]]
        rows = ((in_full(entry.members), entry.excess) for entry in self.excesses)
        title = "Excesses" if self.complete else "Excesses: the lowest"
        return Preview(title, ["coalition", "excess"], rows, len(self.excesses))


def _by_table(game: Game, shares: list[fmpq]) -> Rising:
    import numpy as np

    from ..arithmetic.arrays import integer_type, subset_sums

    table, scale = game._table()
    whole, unit = over_common_denominator(share * scale for share in shares)
    dtype = integer_type(sum(map(abs, whole)) + max(1, int(abs(table).max())) * unit)
    excess = subset_sums(whole, dtype) - table.astype(dtype) * unit
    return ((fmpq(int(excess[s]), unit * scale), int(s)) for s in np.argsort(excess, kind="stable"))


def _by_boxes(game: IntegerMarkets, boxes: list[Box], shares: list[fmpq]) -> Rising:
    """In a box the excess is additive. Each step flips one more player, or the next one instead."""
    paid, unit = over_common_denominator(share * game.scale for share in shares)

    def opened(box: Box) -> tuple[int, int, list[tuple[int, int]]]:
        prices = [unit * profit[leader] for profit, leader in zip(game.profit, box.leaders)]
        gains = {
            i: paid[i] - sum([price * demand[i] for price, demand in zip(prices, game.demand)])
            for i in members(box.allowed)
        }
        cheapest = box.required | sum(1 << i for i, gain in gains.items() if gain < 0)
        flips = sorted((abs(g), 1 << i) for i, g in gains.items() if not box.required >> i & 1)
        return sum(gains[i] for i in members(cheapest)), cheapest, flips

    waiting = [(*opened(box)[:2], k, -1) for k, box in enumerate(boxes)]
    heapify(waiting)
    flips: dict[int, list[tuple[int, int]]] = {}
    while waiting:
        excess, mask, k, last = heappop(waiting)
        yield fmpq(excess, unit * game.scale), mask
        if k not in flips:
            flips[k] = opened(boxes[k])[2]
        for cost, bit in flips[k][last + 1 : last + 2]:
            heappush(waiting, (excess + cost, mask ^ bit, k, last + 1))
            for undone, other in flips[k][last : last + 1] if last >= 0 else ():
                heappush(waiting, (excess + cost - undone, mask ^ bit ^ other, k, last + 1))


def _rising(game: Game, shares: list[fmpq], count: int, most: int) -> Rising:
    """At least the lowest `count` and their ties, or `most` of them."""
    n, markets = len(shares), game._uncapacitated
    if game._is_table or n <= limits.LISTED_PLAYERS:
        try:
            return _by_table(game, shares)
        except LimitError:
            if game._is_table:
                raise
    if markets and (boxes := list_boxes(markets, limits.BOX_CELLS // (n * markets.m))):
        return _by_boxes(markets, boxes, shares)
    limits.within(
        n, limits.BRANCHING_PLAYERS, "too large to list excesses (docs/limits.md): players"
    )
    from ..solvers.branching.method import Branching

    search = Branching(game)
    found = search.lowest([share * search.scale for share in shares], count, most)
    return ((excess / search.scale, mask) for excess, mask in found)


def excesses(
    game: Game,
    allocation: Allocation | None = None,
    *,
    lowest: int | None = None,
    prenucleolus: bool = False,
) -> Excesses:
    """Every excess of an allocation, which is the nucleolus unless one is given.

    With `lowest`, only that many and any that tie with the last. Past 14 players, it is 20 unless
    another is given.

    >>> excesses(ProductionDistributionGame([9, 6, 4], [2, 7, 3]), lowest=3)
    Excesses: the lowest
    coalition  excess
    ---------  ------
    1 and 2       7.5
    3             7.5
    2            10.5
    1 and 3      10.5
    """
    require_game(game)
    if lowest is not None and (type(lowest) is not int or lowest < 1):
        raise InputError("lowest: expected a positive whole number")
    n = len(game.players)
    count = min(lowest or (2**n if n <= limits.LISTED_PLAYERS else LOWEST), 2**n - 2)
    limits.within(count, limits.LISTED_EXCESSES, "excesses to list")
    given = solve(game, pre=prenucleolus) if allocation is None else allocation
    shares, most = read_shares(game, given), count + limits.LISTED_TIES
    rising = _rising(game, [game._sign * to_fmpq(share) for share in shares], count, most + 1)
    found: list[tuple[fmpq, int]] = []
    proper = (entry for entry in rising if 0 < entry[1] < everyone(n))
    for _, level in groupby(proper, itemgetter(0)):
        if len(found) >= count:
            break
        found += sorted(islice(level, most + 1 - len(found)))
        if len(found) > most:
            break
    listed = (Excess(Coalition(mask, game.players), to_fraction(e)) for e, mask in found[:most])
    is_cut = len(found) > most
    return Excesses(
        game.players, shares, tuple(listed), not is_cut and len(found) == 2**n - 2, is_cut
    )
