"""A netting game: in each period, surplus is matched with need."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from operator import mul
from typing import Self

from .. import limits, work
from ..coalitions import members
from ..document import items, record
from ..errors import Malformed, Rejected
from ..rationals import (
    Rational,
    common_denominator,
    has_negative,
    in_integers,
    longest,
    number,
    numbers,
    quotient,
    scaled,
)
from .game import Compared, Game, Pair, described, paired, read_matrix, read_names
from .packed import PackedRows


@dataclass
class Netting(Game):
    """`net` (a) is by member, then period. `profit` (c) is by period."""

    players: list[str]
    net: list[list[Rational]]
    profit: list[Rational]
    periods: list[str]

    def __post_init__(self) -> None:
        """Only the periods with both a surplus and a need can earn anything."""
        n = len(self.players)
        cells = len(self.players) * len(self.periods)
        per_net = common_denominator(chain(*self.net), cells)
        per_profit = common_denominator(self.profit, cells)
        work.spend(3 * cells + 30 * len(self.periods))
        work.products(1, per_net.bit_length(), per_profit.bit_length())
        profits = scaled(self.profit, per_profit)
        readings = [scaled(row, per_net) for row in self.net]
        columns = zip(profits, zip(*readings))
        live = [(profit, net) for profit, net in columns if min(net) < 0 < max(net)]
        self._scale = 2 * per_net * per_profit
        self._profit = [profit for profit, _ in live]
        self._sizes = [sum(map(abs, net)) for _, net in live]
        self._size_bits = longest(self._sizes)
        self._profit_bits = longest(self._profit)
        self._product_steps = work.product_steps(self._size_bits, self._profit_bits)
        work.spend(n * len(live) * (4 + self._product_steps))
        work.store(n * len(live), self._size_bits + self._profit_bits)
        earnings = [[profit * a for a in net] for profit, net in live]
        self._turnover = [sum(abs(row[i]) for row in earnings) for i in range(n)]
        by_member = [[net[i] for _, net in live] for i in range(n)]
        self._by_member = PackedRows(by_member, len(live))
        self._by_period = PackedRows(earnings, n)

    @property
    def value_steps(self) -> int:
        return len(self.players) * len(self.periods)

    def value(self, mask: int) -> Fraction:
        """The lesser of surplus and need is half their sum, less half their difference."""
        work.spend(len(self._sizes) * (1 + self._product_steps))
        work.products(4 * len(self.players), self._size_bits + self._profit_bits)
        left = self._by_member.combined([mask >> i & 1 for i in range(len(self.players))], 1)
        unmatched = sum(map(mul, self._profit, map(abs, left)))
        return quotient(sum(self._turnover[i] for i in members(mask)) - unmatched, self._scale)

    def alone(self, player: int) -> Rational:
        return 0

    @property
    def leaf_length(self) -> int:
        return len(self.players)

    def leaf_worth(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """Any tilts s_t in [−1, 1] give a bound, so the weights are not tested."""
        largest = max(map(abs, given))
        bits = longest([unit, largest])
        work.spend(len(self._sizes) * (1 + work.product_steps(bits, self._size_bits)))
        turnover_bits = max(self._size_bits + self._profit_bits, self._scale.bit_length())
        work.products(2 * len(given), bits, turnover_bits)
        weighted = zip(self._by_member.combined(given, largest), self._sizes)
        tilts = []
        for amount, size in weighted:  # in this loop, `min` and `max` would be the main cost
            tilt = amount // size
            if tilt > unit:
                tilt = unit
            elif tilt < -unit:
                tilt = -unit
            tilts.append(tilt)
        tilted = self._by_period.combined(tilts, unit)
        return [unit * a - b for a, b in zip(self._turnover, tilted)], unit * self._scale

    def owen_point(self, given: object) -> list[Rational]:
        """Lemma 2. A surplus is paid its period's price, and a need the rest of the unit profit."""
        listed = items(record(given, "owen", "prices")["prices"], "owen.prices", len(self.profit))
        prices = numbers(listed, "owen.prices")
        whole, unit = in_integers([*prices, *self.profit])
        pairs = list(zip(whole, whole[len(prices) :]))
        if not all(0 <= price <= profit for price, profit in pairs):
            raise Rejected("owen-core-point", "a period's price is outside 0 to its unit profit")
        per_net = common_denominator(chain(*self.net), self.value_steps)
        bits = longest(whole)
        paid = []
        for row in self.net:
            net = scaled(row, per_net)
            work.spend(len(net) * (2 + work.product_steps(longest(net), bits)))
            paid.append(sum([a * (p if a > 0 else p - c) for a, (p, c) in zip(net, pairs)]))
        scale = unit * per_net
        if quotient(sum(paid), scale) != self.value((1 << len(paid)) - 1):
            raise Rejected("owen-core-point", "the prices pay out more than all earn together")
        return [quotient(amount, scale) for amount in paid]

    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        """Some members' own file may lack the periods in which they have 0, as before joining."""
        is_own_file = len(players) < len(self.players)
        for period, t, u in paired(self.periods, other.periods):
            if is_own_file and t is not None and u is None:
                work.spend(len(players))
                if not any(self.net[i][t] for _, i, _ in players):
                    continue
            if t is None or u is None:
                counts = (0, 1) if t is None else (1, 0)
                yield f"the number of periods named {period}", *counts
                continue
            yield described(f"the profit in {period}", self.profit[t], other.profit[u])
            for name, i, h in players:
                what = f"the net amount of {name} in {period}"
                yield described(what, self.net[i][t], other.net[h][u])


def read_netting(value: object) -> Netting:
    game = record(value, "game", "kind net profit", "players periods")
    limits.within(len(items(game["net"], "game.net")), limits.MEMBERS, "members")
    net = read_matrix(game["net"], "game.net", signed=True, most=limits.METER_CELLS)
    given = game["profit"]
    count = len(net[0])
    if isinstance(given, list):
        profit = numbers(items(given, "game.profit", count), "game.profit")
    else:
        profit = [number(given, "game.profit")] * count
    if has_negative(profit):
        raise Malformed("game.profit: has a negative entry")
    players = read_names(game, "players", len(net))
    periods = read_names(game, "periods", count)
    return Netting(players, net, profit, periods)
