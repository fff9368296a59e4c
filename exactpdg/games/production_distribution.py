"""The production-distribution game (Section 1)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import comb
from operator import sub
from typing import TYPE_CHECKING, Any, ClassVar, Self

from .. import limits
from ..arithmetic.exact import is_infinite, text
from ..display.preview import Preview, counted
from ..door import accept_conversion
from ..errors import InputError
from . import fields
from .coalitions import mask_of, unit_vector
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
NAMED_LOSSES = 5


def _like_demand(given: object, key: str, n: int, m: int) -> Matrix:
    rows = fields.matrix(given, key, signed=True)
    if (len(rows), len(rows[0])) != (n, m):
        raise InputError(f"{key}: is {len(rows)} x {len(rows[0])}, but demand is {n} x {m}")
    return rows


def _market_prices(given: object, m: int) -> Vector:
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    return fields.vector(given, "price", m, "market")


def _without_losses(margins: Vector) -> Vector:
    return tuple(margin if margin >= 0 else Fraction(0) for margin in margins)


def _capacity(given: object, player: int) -> Fraction | None:
    if given is None or is_infinite(given):
        return None
    return fields.amount(given, f"capacity, player {player}", signed=False)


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
    # The unit profits as given; `profit` has 0 in place of a negative one.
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
        """A negative unit profit counts as 0, since nobody has to serve at a loss."""
        fields.check_kind(kind, KIND)
        if demand is None:
            raise InputError("demand: is missing")
        by_profit = profit is not None and price is None and cost is None
        by_price = profit is None and price is not None and cost is not None
        if not (by_profit or by_price):
            raise InputError("profit: give either 'profit', or both 'price' and 'cost'")
        values, names = align(
            {
                "profit": (profit, "players", "markets"),
                "cost": (cost, "players", "markets"),
                "demand": (demand, "players", "markets"),
                "price": (price, "markets"),
                "capacity": (capacity, "players"),
            },
            {"players": players, "markets": markets},
        )
        demands = fields.matrix(values["demand"], "demand", signed=False)
        n = len(demands)
        m = len(demands[0])
        limits.within(n, limits.ONE_MARKET_PLAYERS, "players")
        prices = costs = None
        if by_profit:
            margins = _like_demand(values["profit"], "profit", n, m)
        else:
            costs = _like_demand(values["cost"], "cost", n, m)
            prices = _market_prices(values["price"], m)
            margins = tuple(tuple(map(sub, prices, row)) for row in costs)
        capacities = [None] * n
        if capacity is not None:
            capacities = fields.entries(values["capacity"], "capacity", n, "player")
        fields.freeze(
            self,
            players=fields.names(names["players"], "players", n),
            markets=fields.names(names["markets"], "markets", m),
            profit=tuple(map(_without_losses, margins)),
            demand=demands,
            capacity=tuple(_capacity(given, i) for i, given in enumerate(capacities, 1)),
            price=prices,
            cost=costs,
            _margins=margins,
        )
        fields.freeze(self, notes=self._loss_notes())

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

    @property
    def _has_capacities(self) -> bool:
        """Whether any is given, even one that cannot bind."""
        return any(capacity is not None for capacity in self.capacity)

    def _capacity_heading(self) -> list[str]:
        return ["capacity"] if self._has_capacities else []

    def _capacity_cells(self) -> list[list[str | Fraction]]:
        """What ends each player's rows: nothing, if there is no column of capacities."""
        if not self._has_capacities:
            return [[] for _ in self.players]
        return [["unlimited" if capacity is None else capacity] for capacity in self.capacity]

    def _size(self) -> str:
        return f"{counted(len(self.players), 'player')} in {counted(len(self.markets), 'market')}"

    def _preview_rows(self) -> Cells:
        for i, capacity in enumerate(self._capacity_cells()):
            for market, demand, profit in zip(self.markets, self.demand[i], self.profit[i]):
                yield [self.players[i], market, demand, profit, *capacity]

    def _preview(self) -> Preview:
        title = f"ProductionDistributionGame: {self._size()}"
        header = ["player", "market", "demand", "profit", *self._capacity_heading()]
        height = len(self.players) * len(self.markets)
        return Preview(title, header, self._preview_rows(), height, left=2)

    def _summary(self) -> str:
        return self._size() if self.uncapacitated else f"{self._size()}, with capacities"

    def _cells(self) -> Cells:
        priced = ["price", "cost"] if self.price else []
        yield ["player", "market", "demand", *priced, "profit", *self._capacity_heading()]
        for i, capacity in enumerate(self._capacity_cells()):
            for j, market in enumerate(self.markets):
                if (i, j) in self._reading.absent:
                    continue
                row: list[str | Fraction] = [self.players[i], market, self.demand[i][j]]
                if self.price and self.cost:
                    row += [self.price[j], self.cost[i][j]]
                yield [*row, self._margins[i][j], *capacity]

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
    def _shape(self) -> tuple[int, int]:
        return len(self.players), len(self.markets)

    @property
    def _uncapacitated(self) -> IntegerMarkets | None:
        return self._markets if self.uncapacitated else None

    @property
    def _planner(self) -> Planner | None:
        if self.uncapacitated:
            return None
        n, m = self._shape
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
        n, m = self._shape
        names = [f"capacity of {name}" for name in self.players]
        names += [f"demand in {name}" for name in self.markets]
        if self._planner:
            return self._linear._grand_coalition()._replace(names=names, rows=n, width=m)
        prices = [Fraction(0)] * n
        plan = {}
        for j, (order, demand) in enumerate(zip(self._markets.order, zip(*self.demand))):
            leader = order[0]
            price = self.profit[leader][j]
            prices.append(price)
            if price and any(demand):
                plan[leader * m + j] = sum(demand, Fraction(0))
        return GrandCoalition(tuple(prices), names, plan, n, m)

    def _worth_at(self, prices: Vector) -> Vector:
        """An unlimited capacity is never scarce, so optimal prices pay nothing for it."""
        for_demand = row_values(self.demand, prices[len(self.players) :])
        capacities = zip(prices, self.capacity, for_demand)
        return tuple(price * (capacity or 0) + own for price, capacity, own in capacities)

    @property
    def _market_names(self) -> tuple[str, ...]:
        return self.markets

    def _loss_notes(self) -> tuple[str, ...]:
        losses = [
            f"{player} in market {market}"
            for player, row in zip(self.players, self._margins)
            for market, margin in zip(self.markets, row)
            if margin < 0
        ]
        if not losses:
            return ()
        named = "; ".join(losses[:NAMED_LOSSES])
        if len(losses) > NAMED_LOSSES:
            named += f" and {len(losses) - NAMED_LOSSES} more"
        return (f"A negative unit profit counts as 0: {named}.",)

    @cached_property
    def _markets(self) -> IntegerMarkets:
        return IntegerMarkets(self.profit, self.demand)

    @cached_property
    def uncapacitated(self) -> bool:
        """Whether no capacity can bind: each covers all the demand its player could lead."""
        if not self._has_capacities:
            return True
        load = [Fraction(0)] * len(self.players)
        for j, order in enumerate(self._markets.order):
            reachable = sum(row[j] for row in self.demand)
            for i in order:
                if self.profit[i][j]:
                    load[i] += reachable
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
        n, m = self._shape
        limits.within((n + m) * n * m, limits.CELLS, "entries of Lemma 1's technology")
        pairs = [(i, j) for i in range(n) for j in range(m)]
        # A unit that i serves in market j uses one of i's capacity and one of j's demand.
        recipes = [unit_vector(i, n) + unit_vector(j, m) for i, j in pairs]
        unlimited = sum(map(sum, self.demand)) + 1
        endowments = []
        for i, capacity in enumerate(self.capacity):
            owned: list[Fraction | int] = [0] * n
            owned[i] = unlimited if capacity is None else capacity
            endowments.append([*owned, *self.demand[i]])
        technology = list(zip(*recipes))
        prices = [self.profit[i][j] for i, j in pairs]
        converted = LinearProductionGame(technology, prices, endowments, players=self.players)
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
        if self._has_capacities:
            document["capacity"] = [None if q is None else text(q) for q in self.capacity]
        return document
