"""A coalition's production problem, solved through its dual: the cheapest resource prices."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpz_mat

from .. import limits
from ..errors import InputError
from ..lp import LinearProgram, Optimal, Row
from .coalitions import members
from .fields import Matrix, Vector
from .scaling import in_integers


@dataclass(frozen=True)
class Production:
    """v(S), a plan (product → amount) that earns it, and prices that show no plan earns more."""

    value: fmpq
    plan: dict[int, fmpq]
    prices: list[fmpq]


@dataclass(frozen=True)
class Vertex(Production):
    """The basis has the products made, by number, and the idle resources after them."""

    basis: list[int]
    basis_inverse: fmpz_mat


class ProductionProgram:
    """A linear production game in integers. `recipes[k]` is what a unit of product k uses."""

    def __init__(self, technology: Matrix, prices: Vector, endowments: Matrix) -> None:
        limits.within(len(technology), limits.RESOURCES, "resources")
        limits.within(len(prices), limits.PRODUCTS, "products")
        self.n = len(endowments)
        self.resources = len(technology)
        self.recipes, per_recipe = in_integers(list(zip(*technology)))
        self.endowments, self._per_stock = in_integers(endowments)
        (whole,), self.per_price = in_integers([prices])
        # In integers, resource prices P/`per_price` are feasible if `recipes`·P ≥ `prices`.
        self.prices = [price * per_recipe for price in whole]
        self.per_amount = fmpq(per_recipe, self._per_stock)
        # Times `unit`, a production-distribution game's values are all integers.
        self.unit = self._per_stock * self.per_price
        self._rows = [
            Row(product, recipe, fmpq(price, self.per_price))
            for product, (recipe, price) in enumerate(zip(self.recipes, self.prices))
        ]

    def stock(self, mask: int) -> list[int]:
        owned = [self.endowments[player] for player in members(mask)]
        return [sum(row[r] for row in owned) for r in range(self.resources)]

    def solve(self, mask: int) -> Vertex:
        """By the exact simplex alone. Its prices are the lexicographically least optimal ones."""
        program = LinearProgram(self.stock(mask))
        program.add_rows(self._rows)
        best = program.solve()
        if not isinstance(best, Optimal):
            raise InputError(
                "technology: is unbounded: some mix of products earns a profit and uses up "
                "no resource"
            )
        # A product's row is keyed by its number, and its dual value is the amount to make.
        plan = {k: made * self.per_amount for k, made in best.duals.items() if isinstance(k, int)}
        tight = {key for key in best.basis if isinstance(key, int)}
        idle = [r for r in range(len(best.point)) if ("sign", r) in best.basis]
        basis = sorted(tight) + [len(self.prices) + r for r in idle]
        return Vertex(best.value / self._per_stock, plan, best.point, basis, best.basis_inverse)

    def worth(self, prices: Sequence[fmpq]) -> list[fmpq]:
        """Each player's endowment at these prices."""
        return [
            sum((price * amount for price, amount in zip(prices, row) if amount), fmpq(0))
            / self._per_stock
            for row in self.endowments
        ]

    def basic_amounts(self, production: Vertex) -> list[list[int]]:
        """Additive functions of S. Where none is negative, `production`'s prices are optimal."""
        amounts = fmpz_mat(self.endowments) * production.basis_inverse
        return [list(map(int, column)) for column in amounts.transpose().tolist()]
