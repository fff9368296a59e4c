"""The netting game: the capacitated game of one market with equal margins, added over periods."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from .. import limits
from ..display.preview import Preview, counted
from . import fields
from .coalitions import mask_of
from .fields import Matrix, Names, Number, Numbers, Reading, Vector
from .kind import Cells, Energy, GrandCoalition, Input, Kind, common, only_in_one
from .labelled import align
from .scaling import in_integers
from .timed_frames import by_period, members_down

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array
    from .integer_meters import IntegerMeters

KIND = "netting"


def _unit_profits(given: object, periods: int) -> Vector:
    """One for each period, from a list or from one number."""
    if not fields.is_list(given):
        return (fields.amount(given, "profit", signed=False),) * periods
    listed = fields.entries(given, "profit", periods, "period")
    (profits,) = fields.amounts([listed], signed=False, place_of=lambda _, t: f"profit, period {t}")
    return profits


@dataclass(frozen=True, init=False, repr=False)
class NettingGame(Kind):
    """v(S) = Σ_t c_t·min(surplus of S in t, need of S in t).

    `net` (a) is players × periods, and a surplus is positive. `profit` (c) is what a matched unit
    earns: one number, or one for each period. Mappings and pandas objects are aligned by label.
    A DataFrame with times down its index, also as text, is periods × players, as a meter export is.

    >>> NettingGame({"roof": [5, 2], "shop": [-3, -4]}, "0.1", periods=["noon", "dusk"])
    NettingGame: 2 members over 2 periods
    period  profit  roof  shop
    ------  ------  ----  ----
    noon       0.1     5    -3
    dusk       0.1     2    -4
    """

    players: tuple[str, ...]
    periods: tuple[str, ...]
    net: Matrix
    profit: Vector
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _reading: Reading = field(default=Reading(), compare=False, repr=False)

    _is_community: ClassVar[bool] = True

    def __init__(
        self,
        net: Numbers,
        profit: Number | Numbers,
        *,
        players: Names | None = None,
        periods: Names | None = None,
        kind: str = KIND,
    ) -> None:
        """Turn a meter export's frame to members × periods, then align and check the fields."""
        fields.check_kind(kind, KIND)
        net, notes = members_down(net)
        values, names = align(
            {"net": (net, "players", "periods"), "profit": (by_period(profit), "periods")},
            {"players": players, "periods": periods},
        )
        amounts = fields.matrix(values["net"], "net", signed=True, most=limits.METER_CELLS)
        count = len(amounts[0])
        limits.within(len(amounts), limits.MEMBERS, "net: members, which are its rows")
        profits = _unit_profits(values["profit"], count)
        fields.freeze(
            self,
            players=fields.names(names["players"], "players", len(amounts)),
            periods=fields.names(names["periods"], "periods", count),
            net=amounts,
            profit=profits,
            notes=tuple(notes),
        )

    if TYPE_CHECKING:

        def replace(
            self,
            *,
            net: Numbers = ...,
            profit: Number | Numbers = ...,
            players: Names | None = ...,
            periods: Names | None = ...,
        ) -> Self: ...

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("net", "profit", "players", "periods")}

    def _size(self) -> str:
        return f"{counted(len(self.players), 'member')} over {counted(len(self.periods), 'period')}"

    def _summary(self) -> str:
        return f"netting game, {self._size()}"

    def _cells(self) -> Cells:
        yield ["period", "profit", *self.players]
        yield from map(list, zip(self.periods, self.profit, *self.net))

    def _preview(self) -> Preview:
        rows = self._cells()
        header = list(map(str, next(rows)))
        return Preview(f"NettingGame: {self._size()}", header, rows, len(self.periods))

    @cached_property
    def _meters(self) -> "IntegerMeters":
        from .integer_meters import IntegerMeters

        return IntegerMeters(self.net, self.profit)

    def value(self, coalition: Iterable[str | int]) -> Fraction:
        """v(S), for the players with these names.

        >>> NettingGame([[5, 2], [-3, -4]], 10).value(["1", "2"])
        Fraction(50, 1)
        """
        return self._value(mask_of(coalition, self.players))

    def _value(self, mask: int) -> Fraction:
        return Fraction(self._meters.value(mask), self._meters.scale)

    def _table(self) -> "tuple[Array, int]":
        return self._meters.table(), self._meters.scale

    def _grand_coalition(self) -> GrandCoalition:
        """The scarcer side gets a period's whole unit profit, and each side half in a tie."""
        prices = []
        plan = {}
        for t, (profit, (surplus, need)) in enumerate(zip(self.profit, self._meters.sides())):
            if surplus < need:
                prices.append(profit)
            elif surplus == need:
                prices.append(profit / 2)
            else:
                prices.append(Fraction(0))
            plan[t] = Fraction(min(surplus, need), self._meters.per_net)
        names = [f"surplus in {period}" for period in self.periods]
        return GrandCoalition(tuple(prices), names, plan, 1, len(prices))

    def _worth_at(self, prices: Vector) -> Vector:
        """A surplus is paid the period's price, and a need the rest of its unit profit."""
        rows, per_amount = in_integers(self.net)
        (paid, profits), per_price = in_integers([prices, self.profit])
        rates = [(price, price - profit) for price, profit in zip(paid, profits)]
        shares = []
        for row in rows:
            worth = sum([net * (up if net > 0 else down) for net, (up, down) in zip(row, rates)])
            shares.append(Fraction(worth, per_amount * per_price))
        return tuple(shares)

    def _energy(self) -> Energy:
        rows, scale = in_integers(self.net)
        surplus = [sum([net for net in row if net > 0]) for row in rows]
        need = [own - sum(row) for own, row in zip(surplus, rows)]
        return Energy(
            tuple(Fraction(own, scale) for own in surplus),
            tuple(Fraction(own, scale) for own in need),
        )

    def _only(self, kept: list[int]) -> dict[str, Any]:
        return {"net": [self.net[i] for i in kept]}

    def _inputs(self, other: Self) -> Iterator[Input]:
        players = common(self.players, other.players)
        for period, t, u in common(self.periods, other.periods):
            yield "profit", (period,), self.profit[t], other.profit[u]
            for player, i, h in players:
                yield "net", (player, period), self.net[i][t], other.net[h][u]

    def _unpaired(self, other: Self) -> Iterable[str]:
        return only_in_one("Periods", self.periods, other.periods)

    def to_dict(self) -> dict[str, Any]:
        """The game as a JSON game file holds it.

        >>> NettingGame([[5, 2], [-3, -4]], "0.1").to_dict()["profit"]
        '1/10'
        """
        (profit,) = fields.texts((self.profit,))
        return {
            "kind": KIND,
            "players": list(self.players),
            "periods": list(self.periods),
            "profit": profit if len(set(profit)) > 1 else profit[0],
            "net": fields.texts(self.net),
        }
