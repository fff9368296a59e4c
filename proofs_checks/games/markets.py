"""A production-distribution game."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from operator import mul
from typing import Self

from .. import limits, work
from ..coalitions import Additive, mask_of
from ..document import items, record
from ..errors import Malformed, Rejected
from ..rationals import (
    Rational,
    common_denominator,
    has_negative,
    length,
    longest,
    number,
    pay_for,
    quotient,
    scaled,
)
from .game import Compared, Game, Pair, Plan, described, paired, read_matrix, read_names
from .technology import Technology

# `value` bisects a ranking's blocks for the leader, and scans one. Smaller blocks shorten the scan,
# and need more masks. To fit it again, time the check of one market with thousands of players.
BLOCK = 32


@dataclass
class Markets(Game):
    """`profit` (α) and `demand` (d) are by market, then player."""

    players: list[str]
    profit: list[list[Rational]]
    demand: list[list[Rational]]
    capacity: list[Rational | None]
    markets: list[str]

    def __post_init__(self) -> None:
        cells = len(self.players) * len(self.profit)
        per_profit = common_denominator(chain(*self.profit), cells)
        per_demand = common_denominator(chain(*self.demand), cells)
        work.spend(10 * cells + 100 * len(self.profit))
        work.products(1, per_profit.bit_length(), per_demand.bit_length())
        self.scale = per_profit * per_demand
        self.profit_scale = per_profit
        self.demand_scale = per_demand
        self.whole_profit = [scaled(column, per_profit) for column in self.profit]
        self.whole_demand = [Additive(scaled(column, per_demand)) for column in self.demand]
        self.profit_bits = longest(chain(*self.whole_profit))
        self.demand_bits = longest(demand.total for demand in self.whole_demand)
        self.value_bits = self.profit_bits + self.demand_bits + len(self.profit).bit_length()
        self.product_steps = work.product_steps(self.profit_bits, self.demand_bits)
        everyone = range(len(self.players))
        # Best first; the sort is stable, so a tie goes to the earlier player.
        self.order = [sorted(everyone, key=a.__getitem__, reverse=True) for a in self.whole_profit]

    @cached_property
    def _demand_ratios(self) -> list[tuple[list[int], list[int]]]:
        """For each market, the numerators and the denominators."""
        return [([d.numerator for d in row], [d.denominator for d in row]) for row in self.demand]

    @cached_property
    def _ratio_bits(self) -> int:
        return max(map(length, chain(*self.demand)))

    def sales(self, market: int, price: int, players: Iterable[int]) -> list[int]:
        """Each one's demand times `price`, which is a multiple of `demand_scale`.

        The demands are taken in lowest terms, as they can be far shorter than their scale.
        """
        tops, bottoms = self._demand_ratios[market]
        if self.demand_scale == 1:
            return [price * tops[player] for player in players]
        return [price // bottoms[player] * tops[player] for player in players]

    def sale_steps(self, price_bits: int) -> int:
        """The work of one of `sales`, and of adding it. A short division is four passes' worth."""
        passes = 6 * (price_bits + self._ratio_bits) * work.DIGIT_BITS // work.BIT_PAIRS
        return 2 + passes + work.product_steps(price_bits, self._ratio_bits)

    @cached_property
    def uncapacitated(self) -> bool:
        """Whether each player could serve all the demand it can lead, in all markets at once."""
        if all(q is None for q in self.capacity):
            return True
        load = [0] * len(self.players)
        work.products(4 * len(load) * len(self.order), self.demand_bits)
        work.store(len(load), self.demand_bits)
        for profit, demand, order in zip(self.profit, self.whole_demand, self.order):
            behind = 0
            for player in reversed(order):
                behind += demand.parts[player]
                if profit[player] > 0:
                    load[player] += behind
        for q, most in zip(self.capacity, load):
            if q is not None:
                pay_for(q, max(most, self.demand_scale))
                if q.numerator * self.demand_scale < most * q.denominator:
                    return False
        return True

    @property
    def value_steps(self) -> int | None:
        return len(self.players) * len(self.order) if self.uncapacitated else None

    @cached_property
    def _heads(self) -> list[list[int]]:
        """For each market, the masks of its best BLOCK players, its best 2·BLOCK, and so on."""
        n = len(self.players)
        work.products(2 * n * len(self.order), n)
        starts = range(0, n - BLOCK, BLOCK)
        return [
            list(accumulate(mask_of(order[k : k + BLOCK]) for k in starts)) for order in self.order
        ]

    def value(self, mask: int) -> Fraction:
        """Equation (3), for a nonempty coalition of an uncapacitated game."""
        n = len(self.players)
        search_steps = 20 + min(n, BLOCK) * work.product_steps(n)
        work.spend(len(self.order) * (search_steps + self.product_steps))
        total = 0
        for profit, demand, order, heads in zip(
            self.whole_profit, self.whole_demand, self.order, self._heads
        ):
            start = BLOCK * bisect_left(heads, True, key=lambda head: bool(head & mask))
            best = next(profit[i] for i in order[start : start + BLOCK] if mask >> i & 1)
            total += best * demand(mask)
        return quotient(total, self.scale)

    def alone(self, player: int) -> Rational:
        """On its own, a player serves its best markets first."""
        own = [(a[player], d.parts[player]) for a, d in zip(self.whole_profit, self.whole_demand)]
        q = self.capacity[player]
        unit = 1 if q is None else q.denominator
        sold_bits = self.demand_bits + unit.bit_length()
        work.products(8 * len(own), self.value_bits + length(q or 0))
        work.products(len(own), self.demand_bits, unit.bit_length())
        work.products(len(own), self.profit_bits, sold_bits)
        if q is None:
            return quotient(sum(profit * demand for profit, demand in own), self.scale)
        pay_for(q, self.scale)
        earned = 0
        left = q.numerator * self.demand_scale
        for profit, demand in sorted(own, reverse=True):
            sold = min(demand * unit, left)
            earned += profit * sold
            left -= sold
        return quotient(earned, self.scale * unit)

    @cached_property
    def technology(self) -> Technology:
        """Lemma 1. Product (i, j) uses a unit of i's capacity and a unit of j's demand."""
        n = len(self.players)
        m = len(self.profit)
        work.spend(12 * n * m + 20 * n + m * work.product_steps(self.demand_bits))
        unlimited = quotient(sum(d.total for d in self.whole_demand), self.demand_scale) + 1
        recipes: list[dict[int, Rational]] = [{i: 1, n + j: 1} for i in range(n) for j in range(m)]
        prices = [self.profit[j][i] for i in range(n) for j in range(m)]
        endowments = []
        for i, capacity in enumerate(self.capacity):
            owned = {i: unlimited if capacity is None else capacity}
            endowments.append(owned | {n + j: self.demand[j][i] for j in range(m)})
        return Technology(self.players, n + m, recipes, prices, endowments)

    @property
    def leaf_length(self) -> int | None:
        return None if self.uncapacitated else len(self.markets)

    @cached_property
    def _whole_capacity(self) -> tuple[list[int], int]:
        """Each capacity, and a denominator that also serves the demands."""
        capacity = [owned[i] for i, owned in enumerate(self.technology.endowments)]
        scale = common_denominator([*capacity, Fraction(1, self.demand_scale)], len(capacity))
        return scaled(capacity, scale), scale

    def leaf_worth(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """Owen's γ at the market prices β, with the least feasible price for each capacity."""
        if min(given) < 0:
            raise Rejected("optimality", "condition 3: a leaf has a negative price")
        capacity, scale = self._whole_capacity
        n = len(capacity)
        m = len(given)
        profit_bits = max(self.profit_bits, self.profit_scale.bit_length())
        given_bits = longest([unit, *given])
        price_bits = profit_bits + given_bits
        amount_bits = max(longest(capacity), self.demand_bits + scale.bit_length())
        work.products((n + 1) * m, profit_bits, given_bits)
        work.products(n * m, price_bits, self.demand_bits)
        work.products(2 * n + 1, price_bits + self.demand_bits, amount_bits)
        work.spend(n * (24 + m))
        work.store(2 * m + n, price_bits + amount_bits)
        prices = [k * self.profit_scale for k in given]
        factor = scale // self.demand_scale
        profits = zip(*self.whole_profit)
        demands = zip(*(demand.parts for demand in self.whole_demand))
        worth = []
        for q, profit, demand in zip(capacity, profits, demands):
            capacity_price = max(0, *[a * unit - price for a, price in zip(profit, prices)])
            worth.append(q * capacity_price + factor * sum(map(mul, prices, demand)))
        return worth, unit * self.profit_scale * scale

    def served(self, plan: Plan) -> list[tuple[str, int, Rational, Rational]]:
        work.spend(work.FRACTION * len(plan))
        m = len(self.markets)
        places = sorted((product % m, product // m, y) for product, y in plan.items())
        return [(self.markets[j], i, y, self.profit[j][i]) for j, i, y in places if y]

    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        markets = list(paired(self.markets, other.markets))
        for name, i, h in players:
            yield described(f"the capacity of {name}", self.capacity[i], other.capacity[h])
            matrices = [
                ("demand", self.demand, other.demand),
                ("profit", self.profit, other.profit),
            ]
            for key, own, theirs in matrices:
                for market, j, k in markets:
                    own_figure = 0 if j is None else own[j][i]
                    their_figure = 0 if k is None else theirs[k][h]
                    yield described(f"the {key} of {name} in {market}", own_figure, their_figure)


def limit_players(value: object) -> None:
    """No proof covers more players in several markets. The shape tells, before any arithmetic."""
    match value:
        case {"kind": "production-distribution", "profit": [[_, _, *_], *others]}:
            limits.within(1 + len(others), limits.PLAYERS, "players")


def read_markets(value: object) -> Markets:
    game = record(value, "game", "kind profit demand", "players markets capacity")
    limits.within(len(items(game["profit"], "game.profit")), limits.ONE_MARKET_PLAYERS, "players")
    profit = read_matrix(game["profit"], "game.profit", signed=True)
    demand = read_matrix(game["demand"], "game.demand", signed=False)
    n = len(profit)
    m = len(profit[0])
    if (len(demand), len(demand[0])) != (n, m):
        raise Malformed("game.demand: its shape differs from that of game.profit")
    given = items(game.get("capacity", [None] * n), "game.capacity", n)
    capacity = [None if q is None else number(q, "game.capacity") for q in given]
    if has_negative(q for q in capacity if q is not None):
        raise Malformed("game.capacity: has a negative entry")
    return Markets(
        read_names(game, "players", n),
        [[a if a.numerator >= 0 else 0 for a in column] for column in zip(*profit)],
        list(map(list, zip(*demand))),
        capacity,
        read_names(game, "markets", m),
    )
