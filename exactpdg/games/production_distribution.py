"""The production-distribution game (Section 1)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING, Any, ClassVar, Self

from .. import limits
from ..arithmetic.exact import is_infinite, text
from ..display.preview import Preview, counted
from ..door import accept_conversion
from ..errors import InputError
from . import fields
from .coalitions import mask_of
from .fields import Capacities, Many, Matrix, Names, Number, Numbers, Reading, Vector
from .integer_markets import IntegerMarkets
from .kind import Cells, GrandCoalition, Input, Kind, common, only_in_one
from .labelled import align
from .linear_production import LinearProductionGame
from .planner import Planner
from .scaling import row_values

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array

KIND = "production-distribution"


@dataclass(frozen=True, init=False, repr=False)
class ProductionDistributionGame(Kind):
    """Players pool their demand (d) in each market, and the most profitable (α) serve it.

    Rows are players and columns are markets; a flat list is one market. `price`, one per market,
    with `cost` may replace `profit`. A `capacity` (q) of None or inf is unlimited. A negative unit
    profit counts as 0, and `notes` says so. Mappings and pandas objects are aligned by label.

    >>> ProductionDistributionGame(profit={"A": 9, "B": "6.5"}, demand={"A": 2, "B": 7})
    ProductionDistributionGame: 2 players in 1 market
    player  market  demand  profit
    ------  ------  ------  ------
    A       1            2       9
    B       1            7     6.5
    """

    players: tuple[str, ...]
    markets: tuple[str, ...]
    profit: Matrix
    demand: Matrix
    capacity: tuple[Fraction | None, ...]
    price: Vector | None = field(compare=False, repr=False)
    cost: Matrix | None = field(compare=False, repr=False)
    notes: tuple[str, ...] = field(compare=False, repr=False)
    _margins: Matrix = field(compare=False, repr=False)
    _reading: Reading = field(default=Reading(), compare=False, repr=False)

    _name_columns: ClassVar[int] = 2

    def __init__(
        self,
        profit: Numbers | None = None,
        demand: Numbers | None = None,
        *,
        price: Number | Many[Number] | None = None,
        cost: Numbers | None = None,
        capacity: Capacities | None = None,
        players: Names | None = None,
        markets: Names | None = None,
        kind: str = KIND,
    ) -> None:
        fields.check_kind(kind, KIND)
        if demand is None:
            raise InputError("demand: is missing")
        if not (price is None) == (cost is None) == (profit is not None):
            raise InputError("profit: give either 'profit', or both 'price' and 'cost'")
        by_both = {"profit": profit, "cost": cost, "demand": demand}
        values, names = align(
            {key: (value, "players", "markets") for key, value in by_both.items()}
            | {"price": (price, "markets"), "capacity": (capacity, "players")},
            {"players": players, "markets": markets},
        )
        profit, cost, demand, price, capacity = values.values()
        players, markets = names["players"], names["markets"]
        demands = fields.matrix(demand, "demand", signed=False)
        n, m = len(demands), len(demands[0])
        limits.within(n, limits.ONE_MARKET_PLAYERS, "players")
        key = "cost" if profit is None else "profit"
        margins = fields.matrix(cost if profit is None else profit, key, signed=True)
        if (shape := (len(margins), len(margins[0]))) != (n, m):
            raise InputError(f"{key}: is {shape[0]} x {shape[1]}, but demand is {n} x {m}")
        prices = costs = None
        if profit is None:
            listed = (
                price if isinstance(price, Iterable) and not isinstance(price, str) else [price]
            )
            prices, costs = fields.vector(listed, "price", m, "market"), margins
            margins = tuple(tuple(r - c for r, c in zip(prices, row)) for row in costs)
        limits_given = fields.entries(
            [None] * n if capacity is None else capacity, "capacity", n, "player"
        )
        fields.freeze(
            self,
            players=fields.names(players, "players", n),
            markets=fields.names(markets, "markets", m),
            profit=tuple(tuple(a if a >= 0 else Fraction(0) for a in row) for row in margins),
            demand=demands,
            capacity=tuple(
                None
                if q is None or is_infinite(q)
                else fields.amount(q, f"capacity, player {i}", signed=False)
                for i, q in enumerate(limits_given, 1)
            ),
            price=prices,
            cost=costs,
            _margins=margins,
        )
        fields.freeze(self, notes=self._loss_notes(margins))

    if TYPE_CHECKING:

        def replace(
            self,
            *,
            profit: Numbers | None = ...,
            demand: Numbers = ...,
            price: Number | Many[Number] | None = ...,
            cost: Numbers | None = ...,
            capacity: Capacities | None = ...,
            players: Names | None = ...,
            markets: Names | None = ...,
        ) -> Self: ...

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        margins: dict[str, Any] = {"profit": self._margins, "price": None, "cost": None}
        if {"price", "cost"} & changes.keys() or (self.price and "profit" not in changes):
            margins = {"profit": None, "price": self.price, "cost": self.cost}
        names = {"players": self.players, "markets": self.markets}
        return {**margins, "demand": self.demand, "capacity": self.capacity, **names}

    def _preview(self) -> Preview:
        n, m, unlimited = len(self.players), len(self.markets), self.capacity.count(None)
        header = ["player", "market", "demand", "profit", *["capacity"] * (unlimited < n)]
        rows = (
            (player, market, d, a, "unlimited" if q is None else q)[: len(header)]
            for i, (player, q) in enumerate(zip(self.players, self.capacity))
            for market, d, a in zip(self.markets, self.demand[i], self.profit[i])
        )
        title = f"ProductionDistributionGame: {counted(n, 'player')} in {counted(m, 'market')}"
        return Preview(title, header, rows, n * m, left=2)

    def _summary(self) -> str:
        size = f"{counted(len(self.players), 'player')} in {counted(len(self.markets), 'market')}"
        return size if self.uncapacitated else f"{size}, with capacities"

    def _cells(self) -> Cells:
        limited = any(q is not None for q in self.capacity)
        priced = ["price", "cost"] if self.price else []
        yield ["player", "market", "demand", *priced, "profit", *["capacity"] * limited]
        for i, (player, q) in enumerate(zip(self.players, self.capacity)):
            capacity: list[str | Fraction] = ["unlimited" if q is None else q] * limited
            for j, market in enumerate(self.markets):
                if (i, j) not in self._reading.absent:
                    terms = [self.price[j], self.cost[i][j]] if self.price and self.cost else []
                    yield [
                        player,
                        market,
                        self.demand[i][j],
                        *terms,
                        self._margins[i][j],
                        *capacity,
                    ]

    def _only(self, kept: list[int]) -> dict[str, Any]:
        margins = {"cost": self.cost} if self.cost else {"profit": self._margins}
        rows = {**margins, "demand": self.demand, "capacity": self.capacity}
        return {key: [entries[i] for i in kept] for key, entries in rows.items()}

    def _inputs(self, other: Self) -> Iterator[Input]:
        markets = common(self.markets, other.markets)
        tables = {"demand": (self.demand, other.demand)}
        if self.price and self.cost and other.price and other.cost:
            yield from (("price", (name,), self.price[j], other.price[k]) for name, j, k in markets)
            tables["cost"] = self.cost, other.cost
        else:
            tables["profit"] = self._margins, other._margins
        for player, i, h in common(self.players, other.players):
            yield "capacity", (player,), self.capacity[i], other.capacity[h]
            for market, j, k in markets:
                for key, (old, new) in tables.items():
                    yield key, (player, market), old[i][j], new[h][k]

    def _unpaired(self, other: Self) -> Iterable[str]:
        return only_in_one("Markets", self.markets, other.markets)

    def _terms(self) -> dict[str, Any]:
        margins = (margin for row in self._margins for margin in row)
        losses = {str(k): text(a) for k, a in enumerate(margins, 1) if a < 0}
        return {"losses": losses, "price": list(map(text, self.price or ()))}

    @property
    def _uncapacitated(self) -> IntegerMarkets | None:
        return self._markets if self.uncapacitated else None

    @property
    def _planner(self) -> Planner | None:
        if self.uncapacitated:
            return None
        n, m = len(self.players), len(self.markets)
        limits.within(n + m, limits.RESOURCES, "with capacities, players plus markets")
        limits.within(n * m, limits.PRODUCTS, "with capacities, players times markets")
        return self._linear._planner

    def _table(self) -> "tuple[Array, int]":
        from .value_table import market_table, production_table

        if planner := self._planner:  # a transportation dual has at most this many vertices
            m = len(self.markets)
            return production_table(planner, comb(len(self.players) + m, m))
        return market_table(self._markets), self._markets.scale

    def _grand_coalition(self) -> GrandCoalition:
        """Without capacities each market's leader serves it, and sets its price."""
        n, m = len(self.players), len(self.markets)
        names = [f"capacity of {name}" for name in self.players]
        names += [f"demand in {name}" for name in self.markets]
        if self._planner:
            return self._linear._grand_coalition()._replace(names=names, rows=n, width=m)
        prices, plan = [Fraction(0)] * n, {}
        for j, (order, demand) in enumerate(zip(self._markets.order, zip(*self.demand))):
            prices.append(self.profit[order[0]][j])
            if prices[-1] and any(demand):
                plan[order[0] * m + j] = sum(demand, Fraction(0))
        return GrandCoalition(tuple(prices), names, plan, n, m)

    def _worth_at(self, prices: Vector) -> Vector:
        """An unlimited capacity is never scarce, so optimal prices pay nothing for it."""
        for_demand = row_values(self.demand, prices[len(self.players) :])
        capacities = zip(prices, self.capacity, for_demand)
        return tuple(price * (capacity or 0) + own for price, capacity, own in capacities)

    @property
    def _market_names(self) -> tuple[str, ...]:
        return self.markets

    def _loss_notes(self, margins: Matrix) -> tuple[str, ...]:
        losses = [
            f"{player} in market {market}"
            for player, row in zip(self.players, margins)
            for market, margin in zip(self.markets, row)
            if margin < 0
        ]
        more = f" and {len(losses) - 5} more" if len(losses) > 5 else ""
        note = f"A negative unit profit counts as 0: {'; '.join(losses[:5])}{more}."
        return (note,) if losses else ()

    @cached_property
    def _markets(self) -> IntegerMarkets:
        return IntegerMarkets(self.profit, self.demand)

    @cached_property
    def uncapacitated(self) -> bool:
        """Whether no capacity can bind: each covers all the demand its player could lead."""
        if all(q is None for q in self.capacity):
            return True
        load = [Fraction(0)] * len(self.players)
        for j, order in enumerate(self._markets.order):
            reachable = sum(row[j] for row in self.demand)
            for i in order:
                load[i] += reachable if self.profit[i][j] else 0
                reachable -= self.demand[i][j]
        return all(q is None or q >= most for q, most in zip(self.capacity, load))

    def value(self, coalition: Iterable[str | int]) -> Fraction:
        """v(S), for the players with these names.

        >>> ProductionDistributionGame([9, 6, 4], [2, 7, 3]).value(["2", "3"])
        Fraction(60, 1)
        """
        return self._value(mask_of(coalition, self.players))

    def _value(self, mask: int) -> Fraction:
        if planner := self._planner:
            return planner.value(mask)
        return Fraction(self._markets.value(mask), self._markets.scale)

    def to_linear_production(self) -> LinearProductionGame:
        """The same game in Owen's form (Lemma 1).

        The resources are the n capacities, then the m markets' demands. Product i·m + j, counting
        from 0, is player i serving market j. An unlimited capacity is the total demand plus 1.

        >>> game = ProductionDistributionGame([9, 6], [2, 7], capacity=[5, 9])
        >>> print(*game.to_linear_production().endowments[0])
        5 0 2
        """
        return self._linear

    @cached_property
    def _linear(self) -> LinearProductionGame:
        n, m = len(self.players), len(self.markets)
        limits.within((n + m) * n * m, limits.CELLS, "entries of Lemma 1's technology")
        pairs = [(i, j) for i in range(n) for j in range(m)]
        unlimited = sum(map(sum, self.demand)) + 1
        capacity = [unlimited if q is None else q for q in self.capacity]
        converted = LinearProductionGame(
            [[int(r in (i, n + j)) for i, j in pairs] for r in range(n + m)],
            [self.profit[i][j] for i, j in pairs],
            [[capacity[i] * (r == i) for r in range(n)] + list(self.demand[i]) for i in range(n)],
            players=self.players,
        )
        accept_conversion(self.to_dict(), converted.to_dict())
        return converted

    def to_dict(self) -> dict[str, Any]:
        """The game as a JSON game file holds it, with `profit` in place of price and cost.

        >>> ProductionDistributionGame(price=10, cost=[1, 4], demand=[2, 7]).to_dict()["profit"]
        [['9'], ['6']]
        """
        document: dict[str, Any] = {
            "kind": KIND,
            "players": list(self.players),
            "markets": list(self.markets),
            "profit": fields.texts(self.profit),
            "demand": fields.texts(self.demand),
        }
        if any(q is not None for q in self.capacity):
            document["capacity"] = [None if q is None else text(q) for q in self.capacity]
        return document
