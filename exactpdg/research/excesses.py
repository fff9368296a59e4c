"""The excesses of an allocation, in rising order."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from heapq import heapify, heappop, heappush
from itertools import groupby, islice
from operator import itemgetter, mul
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
    """One coalition's excess.

    - `members`: the coalition S.
    - `excess`: x(S) − v(S), or c(S) − x(S) for costs.
    """

    members: Coalition
    excess: Fraction


@dataclass(frozen=True, repr=False)
class Excesses(Previewed):
    """The excesses of an allocation.

    - `players`: the names.
    - `allocation`: the shares x.
    - `excesses`: each `Excess`, in rising order. Nobody and everyone are left out.
    - `complete`: whether all other coalitions are there. If not, these are the lowest few.
    - `tie_is_cut`: whether too many coalitions share the last excess to list them all.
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
    masks = np.argsort(excess, kind="stable")
    return ((fmpq(int(excess[mask]), unit * scale), int(mask)) for mask in masks)


def _by_boxes(game: IntegerMarkets, boxes: list[Box], shares: list[fmpq]) -> Rising:
    """In a box the excess is additive, so its coalitions can be listed from the cheapest up.

    A flip moves one free player in or out, at a cost. With the flips in rising order, each set of
    them comes from just one set that costs no more: by adding the flip after that set's last, or
    by making it instead of the last. One heap merges all the boxes.
    """
    paid, unit = over_common_denominator(share * game.scale for share in shares)
    demands = list(zip(*game.demand))

    def gains_in(box: Box) -> dict[int, int]:
        """What each allowed player adds to the excess."""
        prices = [unit * profit[leader] for profit, leader in zip(game.profit, box.leaders)]
        return {i: paid[i] - sum(map(mul, prices, demands[i])) for i in members(box.allowed)}

    def cheapest_in(box: Box) -> tuple[int, int]:
        gains = gains_in(box)
        mask = box.required | sum(1 << i for i, gain in gains.items() if gain < 0)
        return sum(gains[i] for i in members(mask)), mask

    @cache
    def flips_in(place: int) -> list[tuple[int, int]]:
        """The cost and the bit of each."""
        box = boxes[place]
        gains = gains_in(box)
        return sorted((abs(gains[i]), 1 << i) for i in members(box.allowed & ~box.required))

    waiting = [(*cheapest_in(box), place, 0) for place, box in enumerate(boxes)]
    heapify(waiting)
    while waiting:
        excess, mask, place, next_flip = heappop(waiting)
        yield fmpq(excess, unit * game.scale), mask
        flips = flips_in(place)
        if next_flip == len(flips):
            continue
        cost, bit = flips[next_flip]
        heappush(waiting, (excess + cost, mask ^ bit, place, next_flip + 1))
        if next_flip > 0:
            saved, undone = flips[next_flip - 1]
            heappush(waiting, (excess + cost - saved, mask ^ bit ^ undone, place, next_flip + 1))


def _rising(game: Game, shares: list[fmpq], count: int, most: int) -> Rising:
    """At least the lowest `count` and their ties, or `most` of them."""
    n = len(shares)
    markets = game._uncapacitated
    if game._is_table or n <= limits.LISTED_PLAYERS:
        try:
            return _by_table(game, shares)
        except LimitError:
            if game._is_table:
                raise
    if markets:
        boxes = list_boxes(markets, limits.BOX_CELLS // (n * markets.m))
        if boxes:
            return _by_boxes(markets, boxes, shares)
    limits.within(
        n, limits.BRANCHING_PLAYERS, "too large to list excesses (docs/limits.md): players"
    )
    from ..solvers.branching.method import Branching

    search = Branching(game)
    found = search.lowest([share * search.scale for share in shares], count, most)
    return ((excess / search.scale, mask) for excess, mask in found)


def _whole_levels(rising: Rising, count: int, most: int) -> list[tuple[fmpq, int]]:
    """The first `count` and those that tie with the last, but never more than `most`."""
    found: list[tuple[fmpq, int]] = []
    for _, level in groupby(rising, itemgetter(0)):
        if len(found) >= count:
            break
        found += sorted(islice(level, most - len(found)))
        if len(found) == most:
            break
    return found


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
    proper_count = 2**n - 2
    if lowest is None:
        lowest = proper_count if n <= limits.LISTED_PLAYERS else LOWEST
    count = min(lowest, proper_count)
    limits.within(count, limits.LISTED_EXCESSES, "excesses to list")
    given = solve(game, pre=prenucleolus) if allocation is None else allocation
    shares = read_shares(game, given)
    most = count + limits.LISTED_TIES
    # One more than can be listed shows whether the last tie is cut.
    rising = _rising(game, [game._sign * to_fmpq(share) for share in shares], count, most + 1)
    proper = ((excess, mask) for excess, mask in rising if 0 < mask < everyone(n))
    found = _whole_levels(proper, count, most + 1)
    listed = (Excess(Coalition(mask, game.players), to_fraction(e)) for e, mask in found[:most])
    is_cut = len(found) > most
    is_complete = not is_cut and len(found) == proper_count
    return Excesses(game.players, shares, tuple(listed), is_complete, is_cut)
