"""Owen's linear production game (Section 2)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING, Any, Self

from ..arithmetic.exact import plain, text, to_fraction
from ..display.preview import Preview, counted
from ..errors import InputError
from . import fields
from .coalitions import everyone, mask_of
from .fields import Matrix, Names, Numbers, Reading, Vector
from .kind import Cells, GrandCoalition, Input, Kind, common
from .labelled import align
from .planner import Planner
from .scaling import row_values

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array

KIND = "linear-production"


@dataclass(frozen=True, init=False, repr=False)
class LinearProductionGame(Kind):
    """v(S) = max {c·y : A·y ≤ Σ_{i∈S} b^i, y ≥ 0}.

    `technology` (A) is resources × products, `prices` (c) has one entry per product, and
    `endowments` (b) is players × resources.

    >>> LinearProductionGame([[1], [2]], [5], [[3, 0], [0, 4]])
    LinearProductionGame: 2 players, 1 product
    player  resource 1  resource 2
    ------  ----------  ----------
    1                3           0
    2                0           4
    """

    players: tuple[str, ...]
    technology: Matrix
    prices: Vector
    endowments: Matrix
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)
    _reading: Reading = field(default=Reading(), compare=False, repr=False)

    def __init__(
        self,
        technology: Numbers,
        prices: Numbers,
        endowments: Numbers,
        *,
        players: Names | None = None,
        kind: str = KIND,
    ) -> None:
        """Refuse a game whose shapes disagree, or in which profit has no bound."""
        fields.check_kind(kind, KIND)
        values, names = align(
            {
                "technology": (technology, "resources", "products"),
                "prices": (prices, "products"),
                "endowments": (endowments, "players", "resources"),
            },
            {"players": players},
        )
        uses = fields.matrix(values["technology"], "technology", signed=True)
        owned = fields.matrix(values["endowments"], "endowments", signed=False)
        if len(owned[0]) != len(uses):
            raise InputError(
                f"endowments: has {len(owned[0])} columns, but technology has {len(uses)} rows; "
                "both are one per resource"
            )
        fields.freeze(
            self,
            players=fields.names(names["players"], "players", len(owned)),
            technology=uses,
            prices=fields.vector(values["prices"], "prices", len(uses[0]), "product"),
            endowments=owned,
        )
        self._require_bounded()

    def _require_bounded(self) -> None:
        for product, (price, recipe) in enumerate(zip(self.prices, zip(*self.technology)), 1):
            if price > 0 and max(recipe) <= 0:
                raise InputError(
                    f"technology: is unbounded: product {product} sells at {plain(price)} "
                    "and uses up no resource"
                )
        if min(map(min, self.technology)) < 0:
            # By-products can feed each other without end. Then even the empty coalition's
            # program is unbounded, and solving it raises the error.
            self._planner.solve(0)

    if TYPE_CHECKING:

        def replace(
            self,
            *,
            technology: Numbers = ...,
            prices: Numbers = ...,
            endowments: Numbers = ...,
            players: Names | None = ...,
        ) -> Self: ...

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        keys = ("technology", "prices", "endowments", "players")
        return {key: getattr(self, key) for key in keys}

    def _size(self) -> str:
        return f"{counted(len(self.players), 'player')}, {counted(len(self.prices), 'product')}"

    def _preview(self) -> Preview:
        header = ["player", *self._resources()]
        rows: list[list[str | Fraction]] = [
            [player, *owned] for player, owned in zip(self.players, self.endowments)
        ]
        return Preview(f"LinearProductionGame: {self._size()}", header, rows, len(rows))

    def _summary(self) -> str:
        return f"linear production game, {self._size()}"

    def _cells(self) -> Cells:
        yield ["", *self._resources(), "price"]
        for k, (recipe, price) in enumerate(zip(zip(*self.technology), self.prices), 1):
            yield [f"product {k} uses", *recipe, price]
        for player, owned in zip(self.players, self.endowments):
            yield [f"{player} owns", *owned, ""]

    def _resources(self) -> list[str]:
        return [f"resource {r + 1}" for r in range(len(self.technology))]

    def _worth_at(self, prices: Vector) -> Vector:
        return row_values(self.endowments, prices)

    def _only(self, kept: list[int]) -> dict[str, Any]:
        return {"endowments": [self.endowments[i] for i in kept]}

    def _inputs(self, other: Self) -> Iterator[Input]:
        for k, (old, new) in enumerate(zip(self.prices, other.prices), 1):
            yield "price", (f"product {k}",), old, new
        for resource, *rows in zip(self._resources(), self.technology, other.technology):
            for k, (old, new) in enumerate(zip(*rows), 1):
                yield "technology", (resource, f"product {k}"), old, new
        for player, i, h in common(self.players, other.players):
            for name, old, new in zip(self._resources(), self.endowments[i], other.endowments[h]):
                yield "endowment", (player, name), old, new

    def _unpaired(self, other: Self) -> Iterator[str]:
        if (len(self.technology), len(self.prices)) != (len(other.technology), len(other.prices)):
            yield "The numbers of resources or products differ. They are paired in order."

    def _table(self) -> "tuple[Array, int]":
        from .value_table import production_table

        products = len(self.prices)
        most_bases = comb(len(self.technology) + products, products)
        return production_table(self._planner, most_bases)

    def _grand_coalition(self) -> GrandCoalition:
        best = self._planner.solve(everyone(len(self.players)))
        plan = {product: to_fraction(amount) for product, amount in best.plan.items()}
        prices = tuple(map(to_fraction, best.prices))
        return GrandCoalition(prices, self._resources(), plan, 1, len(self.prices))

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self.technology, self.prices, self.endowments)

    def value(self, coalition: Iterable[str | int]) -> Fraction:
        """v(S), for the players with these names.

        >>> LinearProductionGame([[1], [2]], [5], [[3, 0], [0, 4]]).value(["1", "2"])
        Fraction(10, 1)
        """
        return self._value(mask_of(coalition, self.players))

    def _value(self, mask: int) -> Fraction:
        return self._planner.value(mask)

    def to_dict(self) -> dict[str, Any]:
        """The game as a JSON game file holds it.

        >>> LinearProductionGame([[1], [2]], ["2.5"], [[3, 0], [0, 4]]).to_dict()["prices"]
        ['5/2']
        """
        return {
            "kind": KIND,
            "players": list(self.players),
            "technology": fields.texts(self.technology),
            "prices": [text(price) for price in self.prices],
            "endowments": fields.texts(self.endowments),
        }
