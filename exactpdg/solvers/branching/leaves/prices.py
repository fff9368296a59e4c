"""Leaves of a capacitated or linear production game: feasible dual prices (version 3).

A node's prices come from the program with fractional membership. Each coalition that is valued
leaves its own prices behind, and together they bound the values that the local search looks at.
"""

from typing import NamedTuple

import numpy as np
from flint import fmpq

from ....arithmetic.arrays import Array, IntegerMatrix
from ....arithmetic.exact import over_common_denominator
from ....games.coalitions import everyone
from ....games.planner import Planner, Production
from ....games.warm_planner import WarmPlanner
from ....lp.tableau import COST_BITS, Tableau, shifted
from ..bounds import Bounds
from ..floors import Floors
from ..nodes import ONE, Leaf, Node, Open, doubt_of, leaf_of, least_of, mask_from
from .pseudo_costs import PseudoCosts

ROUGH_BITS = 40  # of v(N), as a rough amount
NEAREST = (
    48  # known price vectors that bound a coalition's neighbours. More are sharper and dearer.
)
# The tableau's rounding errors grow with its pivots. These trade pivots against exact work, and
# are fitted again by timing the benchmark's games with capacities.
ERROR_BITS = 20  # a rough excess is trusted to this many bits of v(N)
WHOLE_BITS = 18  # a price is taken as whole if it is so to this many bits of the largest
CLEAR_ERRORS = 16  # a bound that passes by this many errors needs no more pivots
PIVOTS_PER_ROW = 4  # at one node, at most
RENEWAL_PIVOTS = 10  # for each player, after which a tableau is no longer handed on
# Steps of work, beside those for each entry. `Meter` says how to fit them.
PIVOT_STEPS = 30_000
LEAF_STEPS = 40_000
Prices = tuple[list[int], int]  # in the planner's integers, over a denominator


class _Parent(NamedTuple):
    """What a node leaves to its children."""

    floors: Floors
    tableau: Tableau
    free: Array
    membership: Array
    least: int


class ResourcePrices(Bounds):
    starts = 4

    def __init__(self, planner: Planner) -> None:
        """It values each player alone and all but each, which are the first known prices."""
        super().__init__()
        self.n = planner.n
        self.scale = planner.unit
        self._planner = planner
        self._warm = WarmPlanner(planner)
        self._owned = IntegerMatrix(planner.endowments)
        self._recipes = IntegerMatrix(planner.recipes)
        bits = int((self._warm.whole.value * self.scale).ceil()).bit_length()
        self.up = max(0, ROUGH_BITS - bits)
        self.down = max(0, bits - ROUGH_BITS)
        self.error = 1 << (ROUGH_BITS - ERROR_BITS)

        self._solved: dict[int, Production] = {}
        # The distinct rough w of the prices found. They fill the first rows of `_known`.
        self._rows: set[bytes] = set()
        self._known: Array = np.zeros((64, self.n), np.int64)

        full = everyone(self.n)
        players = range(self.n)
        total = self.value(full)
        marginal = [total - self.value(full ^ (1 << i)) for i in players]
        self._marginal = self.amounts(*over_common_denominator(marginal))
        adds = [marginal[i] - self.value(1 << i) for i in players]
        self.order = sorted(players, key=adds.__getitem__)
        self._stakes = self._highest_worth()
        self._pseudo_costs = PseudoCosts(self._stakes.tolist())

        # The shifts that turn the tableau's costs into rough amounts, and into prices.
        places = self._warm.start.places
        shifts = np.array(places[: self.n]) + self.up - self.down
        self._left = np.clip(shifts, 0, 16)
        self._right = np.clip(-shifts, 0, 62)
        self._price_places = places[-len(planner.endowments[0]) :]
        self._fine = max(0, -min(self._price_places))

        self._floors: Floors | None = None
        self._last: Tableau = self._warm.start

    def _highest_worth(self) -> Array:
        """A player can matter as much as its endowment at the highest prices seen."""
        dearest = map(max, zip(*(found.prices for found in self._solved.values())))
        prices, unit = over_common_denominator(price * self._planner.per_price for price in dearest)
        worth: Array = self.amounts(self._owned.times(prices), unit) + 1
        return worth.astype(object)

    def production(self, mask: int) -> Production:
        if mask not in self._solved:
            before = self._warm.steps
            self._solved[mask] = self._warm.solve(mask)
            self.meter.spend(self._warm.steps - before)
            self._remember(*self._exact_prices(self._solved[mask]))
        return self._solved[mask]

    def _remember(self, prices: list[int], unit: int) -> None:
        row = np.minimum(self.amounts(self._owned.times(prices), unit), 4 << ROUGH_BITS)
        count = len(self._rows)
        if count == len(self._known):
            self._known = np.concatenate([self._known, self._known])
        self._known[count] = row
        self._rows.add(row.tobytes())

    def _exact_prices(self, production: Production) -> Prices:
        return over_common_denominator(p * self._planner.per_price for p in production.prices)

    def value(self, mask: int) -> fmpq:
        return self.production(mask).value * self.scale

    def rough_value(self, inside: Array) -> int:
        self.meter.spend(len(self._rows) * self.n // 4)
        return int(np.einsum("ki,i->k", self._known[: len(self._rows)], inside.astype(int)).min())

    def flipped_values(self, inside: Array) -> Array:
        """The prices that bound a coalition best are likely to bound its neighbours well."""
        known = self._known[: len(self._rows)]
        self.meter.spend(len(inside) * (known.size // 4 + NEAREST * self.n))
        totals = np.einsum("bi,ki->bk", inside.astype(np.int64), known)
        count = min(NEAREST, len(known))
        nearest = np.argpartition(totals, count - 1)[:, :count]
        moved = known[nearest] * np.where(inside, -1, 1)[:, None]
        values: Array = (np.take_along_axis(totals, nearest, 1)[:, :, None] + moved).min(1)
        return values

    def _feasible(self, prices: list[int], unit: int) -> list[int] | None:
        """The prices, all raised by what rounding left some product short of."""
        for _ in range(2):
            costs = zip(self._planner.prices, self._recipes.times(prices), self._recipes.totals)
            short = [
                (price * unit - cost, used) for price, cost, used in costs if price * unit > cost
            ]
            if not short:
                return prices
            rise = max(-(-gap // max(used, 1)) for gap, used in short)
            prices = [price + rise for price in prices]
        return None

    def _listed(self, prices: list[int]) -> list[int]:
        return prices

    def _leaf(self, node: Node, prices: list[int], unit: int) -> Leaf | None:
        self.meter.spend(LEAF_STEPS + self._recipes.size)
        feasible = self._feasible(prices, unit)
        if feasible is None:
            return None
        listed = [unit * self._planner.per_price, *self._listed(feasible)]
        return leaf_of(node, self._owned.times(feasible), unit, listed)

    def _rounded(self, tableau: Tableau) -> Prices:
        """Whole prices if the tableau's are that close, since a tight coalition needs its own."""
        costs = tableau.costs[-len(self._price_places) :].tolist()
        fine = self._fine
        shifts = [places + fine for places in self._price_places]
        prices = [max(0, cost) << shift for cost, shift in zip(costs, shifts)]
        near = [shifted(1, shift + COST_BITS - WHOLE_BITS) for shift in shifts]
        half = (1 << fine) // 2
        whole = [(price + half) >> fine for price in prices]
        if all(abs(price - (k << fine)) <= most for price, k, most in zip(prices, whole, near)):
            return whole, 1
        return prices, 1 << fine

    def _fresh(self, floors: Floors) -> Tableau:
        tableau = self._warm.start.copy()
        tableau.pay(floors.rough_shares.tolist(), self.down - self.up)
        return tableau

    def _tableau_for(self, node: Node, floors: Floors) -> Tableau:
        """The parent's if it is for these shares. Else the last one, renewed before it drifts."""
        if node.start and node.start.floors is floors:
            self._last = node.start.tableau.copy()
        elif self._floors is not floors or self._last.pivots > RENEWAL_PIVOTS * self.n:
            self._floors = floors
            self._last = self._fresh(floors)
        else:
            self._last = self._last.copy()
        return self._last

    def close(self, nodes: list[Node], floors: Floors) -> list[Leaf | Open]:
        return [self._close(node, floors) for node in nodes]

    def _close(self, node: Node, floors: Floors) -> Leaf | Open:
        tableau = self._tableau_for(node, floors)
        leaf, gains = self._search(node, floors, tableau)
        if leaf is None and not tableau.is_optimal:
            # Rounding has led the tableau astray.
            tableau = self._last = self._fresh(floors)
            leaf, gains = self._search(node, floors, tableau)
        least = least_of(gains)
        self._learn(node, floors, least)
        if leaf is not None:
            return leaf
        membership = tableau.membership(ONE)
        free = node.free.nonzero()[0]
        urgency = self._urgency(free, membership[free], floors)
        parent = _Parent(floors, tableau, node.free, membership, least)
        return Open(gains, membership[free], urgency, parent)

    def _learn(self, node: Node, floors: Floors, least: int) -> None:
        """Record what the branching that made this node has gained."""
        parent = node.start
        if parent is None or parent.floors is not floors:
            return
        player = int((parent.free != node.free).argmax())
        is_taken = bool(node.required[player])
        membership = int(parent.membership[player])
        self._pseudo_costs.record(player, is_taken, membership, least - parent.least)

    def _urgency(self, free: Array, membership: Array, floors: Floors) -> Array:
        """The fourth power of a player's doubt times the geometric mean of four guides.

        They are its stake, what it adds to all the others beyond its share, and its two
        pseudo-costs. The mix left the fewest leaves on `capacitated` and `tight` games.

        If a player is paid all that it adds, coalitions tie at an excess of 0 and most branchings
        raise no bound. Only the stake is a guide then: on `tight_ties` the mix is far worse.
        """
        unpaid = self._marginal - floors.rough_shares
        if unpaid.min() <= self.error:
            by_stake: Array = (self._stakes[free] // ONE + 1) * doubt_of(membership)
            return by_stake
        guides = self._stakes[free] * unpaid[free] * self._pseudo_costs.products(free)
        urgency: Array = guides * doubt_of(membership) ** 4
        return urgency

    def _search(self, node: Node, floors: Floors, tableau: Tableau) -> tuple[Leaf | None, Array]:
        """Pivot until the bound passes or is the best. Returns any leaf, and the last gains."""
        test = floors.at(node)
        last_pivot = tableau.pivots + PIVOTS_PER_ROW * len(tableau.basis)
        tableau.bound(node.required, node.free)
        fixed = node.required.nonzero()[0]
        free = node.free.nonzero()[0]
        gains = np.zeros(1 + len(free), np.int64)

        def closing(prices: Prices) -> Leaf | None:
            leaf = self._leaf(node, *prices)
            return leaf if leaf and test.is_met(leaf) else None

        while True:
            self.meter.spend(PIVOT_STEPS + tableau.size // 4)
            costs = tableau.costs[: self.n] << self._left >> self._right
            gains[0] = costs[fixed].sum()
            gains[1:] = costs[free]
            gap = test.gap(gains)
            if gap <= -CLEAR_ERRORS * self.error or tableau.pivots >= last_pivot:
                break
            if not tableau.pivot():
                break
        is_close = gap <= self.error
        if is_close:
            leaf = closing(self._rounded(tableau))
            if leaf:
                return leaf, gains
        if len(free) and not is_close:
            return None, gains
        membership = tableau.membership(ONE)
        if len(free) and (membership % ONE).any():
            return None, gains
        # The relaxation's optimum is a coalition, whose own prices bound it exactly.
        inside = node.required | (node.free & (membership > 0))
        return closing(self._exact_prices(self.production(mask_from(inside)))), gains


class MarketPrices(ResourcePrices):
    """A leaf lists only the markets' prices β. Each capacity gets the least price they allow."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self._profit = IntegerMatrix(np.reshape(np.array(planner.prices, object), (self.n, -1)))

    def _feasible(self, prices: list[int], unit: int) -> list[int]:
        beta = prices[self.n :]
        profit = self._profit.fitting(max(unit, *beta))
        gaps = profit * unit - np.array(beta, profit.dtype)
        return [*gaps.max(1, initial=0).tolist(), *beta]

    def _listed(self, prices: list[int]) -> list[int]:
        return prices[self.n :]
