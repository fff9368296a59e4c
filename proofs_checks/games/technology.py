"""A linear production game."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, islice
from operator import mul
from typing import Self

from .. import work
from ..document import items, record
from ..errors import Malformed, Rejected
from ..rationals import Rational, in_integers, longest, numbers
from .game import Compared, Game, Pair, described, read_matrix, read_names


class Amounts:
    """Rows that map a resource to an amount, end to end and in integers over one `scale`."""

    def __init__(self, rows: list[dict[int, Rational]]) -> None:
        self._lengths = list(map(len, rows))
        self._starts = [0, *accumulate(self._lengths)]
        self._resources = [resource for row in rows for resource in row]
        self._amounts, self.scale = in_integers([a for row in rows for a in row.values()])
        self._width = 1 + max(self._resources, default=0)
        self.bits = longest(self._amounts)

    def at(self, prices: list[int], price_bits: int) -> list[int]:
        """What each row costs at these prices."""
        rows = len(self._lengths)
        entries = len(self._amounts)
        work.spend(5 * rows + entries * (1 + work.product_steps(self.bits, price_bits)))
        work.store(rows, self.bits + price_bits)
        costs = map(mul, self._amounts, map(prices.__getitem__, self._resources))
        return [sum(islice(costs, length)) for length in self._lengths]

    def combined(self, weights: Mapping[int, int]) -> dict[int, int]:
        """The sum of the given rows times their weights, by resource."""
        entries = sum(self._lengths[row] for row in weights)
        bits = longest(weights.values())
        work.spend(10 * len(weights) + entries * (3 + work.product_steps(self.bits, bits)))
        work.store(min(entries, self._width), self.bits + bits)
        total: dict[int, int] = defaultdict(int)
        for row, weight in weights.items():
            for k in range(self._starts[row], self._starts[row + 1]):
                total[self._resources[k]] += weight * self._amounts[k]
        return total


@dataclass
class Technology(Game):
    """Recipes and endowments map a resource to its amount."""

    players: list[str]
    resources: int
    recipes: list[dict[int, Rational]]
    prices: list[Rational]
    endowments: list[dict[int, Rational]]

    @cached_property
    def whole_recipes(self) -> Amounts:
        return Amounts(self.recipes)

    @cached_property
    def whole_endowments(self) -> Amounts:
        return Amounts(self.endowments)

    @cached_property
    def whole_prices(self) -> tuple[list[int], int]:
        return in_integers(self.prices)

    @cached_property
    def _price_bits(self) -> int:
        return longest(self.whole_prices[0])

    def undervalued(self, unit: int, given: list[int]) -> int | None:
        """The first product, from 1, that sells for more than it costs at `given` over `unit`."""
        recipes = self.whole_recipes
        (prices, per_price) = self.whole_prices
        bits = longest(given)
        work.products(1, unit.bit_length(), recipes.scale.bit_length())
        costs = recipes.at(given, bits)
        per_cost = unit * recipes.scale
        steps = work.product_steps(recipes.bits + bits, per_price.bit_length())
        steps += work.product_steps(self._price_bits, per_cost.bit_length())
        work.spend(40 + len(prices) * steps)
        for product, (cost, price) in enumerate(zip(costs, prices), 1):
            if cost * per_price < price * per_cost:
                return product
        return None

    def endowments_at(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """Each endowment's worth at `given` over `unit`: numerators and a denominator."""
        endowments = self.whole_endowments
        work.products(1, unit.bit_length(), endowments.scale.bit_length())
        return endowments.at(given, longest(given)), unit * endowments.scale

    @property
    def leaf_length(self) -> int:
        return self.resources

    def leaf_worth(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """Each endowment at these prices, if they are feasible."""
        if min(given) < 0:
            raise Rejected("optimality", "condition 3: a leaf has a negative price")
        if product := self.undervalued(unit, given):
            raise Rejected("optimality", f"condition 3: a leaf undervalues product {product}")
        return self.endowments_at(unit, given)

    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        yield "the number of resources", self.resources, other.resources
        yield "the number of products", len(self.prices), len(other.prices)
        for k, (own, theirs) in enumerate(zip(self.recipes, other.recipes)):
            yield described(f"the price of product {k + 1}", self.prices[k], other.prices[k])
            for r in sorted({*own, *theirs}):
                what = f"the technology of product {k + 1} in resource {r + 1}"
                yield described(what, own.get(r, 0), theirs.get(r, 0))
        for name, i, h in players:
            for r, amount in self.endowments[i].items():
                what = f"the endowment of {name} in resource {r + 1}"
                yield described(what, amount, other.endowments[h][r])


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
