"""A linear production game."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import mul
from typing import Any, Self

from .. import work
from ..document import items, record
from ..errors import Malformed, Rejected
from ..rationals import Rational, common_denominator, numbers, scaled
from .game import Compared, Game, Pair, Row, read_matrix, read_names


@dataclass
class Technology(Game):
    """Recipes and endowments map a resource to its amount."""

    players: list[str]
    resources: int
    recipes: list[dict[int, Rational]]
    prices: list[Rational]
    endowments: list[dict[int, Rational]]

    @property
    def technology(self) -> "Technology":
        return self

    @cached_property
    def widest(self) -> int:
        """The mean number of resources in a recipe or an endowment, rounded up."""
        rows = self.recipes + self.endowments
        return 1 + sum(map(len, rows)) // len(rows)

    @cached_property
    def largest(self) -> int:
        """About how long a sum of the game's numbers can be."""
        rows = self.recipes + self.endowments
        amounts = [*self.prices, *(a for row in rows for a in row.values())]
        return common_denominator(amounts, 1) * max(1, *(abs(a.numerator) for a in amounts))

    @property
    def leaf_length(self) -> int:
        return self.resources

    @cached_property
    def _in_integers(self) -> tuple[list[list[int]], list[int], list[list[int]], int]:
        """Recipes, prices and endowments over one denominator, and that denominator."""
        resources = range(self.resources)
        rows = [[row.get(r, 0) for r in resources] for row in self.recipes + self.endowments]
        scale = common_denominator(chain(self.prices, *rows), len(rows) * self.resources)
        whole, products = [scaled(row, scale) for row in rows], len(self.prices)
        return whole[:products], scaled(self.prices, scale), whole[products:], scale

    def leaf_worth(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """Each endowment at these prices, if they are feasible."""
        recipes, prices, endowments, scale = self._in_integers
        largest = self.largest * max(unit, *map(abs, given))
        work.spend((len(recipes) + len(endowments)) * (self.resources + 4), largest)
        if min(given) < 0:
            raise Rejected("optimality", "condition 3: a leaf has a negative price")
        for product, (recipe, price) in enumerate(zip(recipes, prices), 1):
            if sum(map(mul, recipe, given)) < price * unit:
                raise Rejected("optimality", f"condition 3: a leaf undervalues product {product}")
        return [sum(map(mul, owned, given)) for owned in endowments], unit * scale

    def rows(self, given: Mapping[str, Any]) -> Iterator[Row]:
        resources = range(self.resources)
        yield ["", *(f"Resource {r + 1}" for r in resources), "Price"]
        for k, (recipe, price) in enumerate(zip(self.recipes, self.prices), 1):
            yield [f"product {k} uses", *(recipe.get(r, 0) for r in resources), price]
        for player, owned in zip(self.players, self.endowments):
            yield [f"{player} owns", *(owned[r] for r in resources), ""]

    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        yield "the number of resources", self.resources, other.resources
        yield "the number of products", len(self.prices), len(other.prices)
        for k, (own, theirs) in enumerate(zip(self.recipes, other.recipes)):
            yield f"the price of product {k + 1}", self.prices[k], other.prices[k]
            for r in sorted({*own, *theirs}):
                what = f"the technology of product {k + 1} in resource {r + 1}"
                yield what, own.get(r, 0), theirs.get(r, 0)
        for name, i, h in players:
            for r, amount in self.endowments[i].items():
                yield f"the endowment of {name} in resource {r + 1}", amount, other.endowments[h][r]


def read_technology(value: object) -> Technology:
    game = record(value, "game", "kind technology prices endowments", "players")
    uses = read_matrix(game["technology"], "game.technology", signed=True)
    owned = read_matrix(game["endowments"], "game.endowments", signed=False)
    if len(owned[0]) != len(uses):
        raise Malformed("game.endowments: expected one column for each row of game.technology")
    return Technology(
        read_names(game, "players", len(owned)),
        len(uses),
        [{r: amount for r, amount in enumerate(column) if amount} for column in zip(*uses)],
        numbers(items(game["prices"], "game.prices", len(uses[0])), "game.prices"),
        [dict(enumerate(row)) for row in owned],
    )
