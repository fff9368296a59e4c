"""Slow answers from the definitions. Nothing here uses the package's algorithms."""

from fractions import Fraction
from itertools import permutations

from exactpdg import ExplicitGame, LinearProductionGame, NettingGame


class _Tableau:
    """Rows with an artificial variable each, which are the first basis. The last column is b."""

    def __init__(self, columns, target):
        self.width = len(columns)
        self.signs = [-1 if b < 0 else 1 for b in target]
        self.rows = []
        for i, sign in enumerate(self.signs):
            row = [sign * column[i] for column in columns]
            row += indicator(1 << i, len(target))
            row.append(sign * target[i])
            self.rows.append(list(map(Fraction, row)))
        self.basis = list(range(self.width, self.width + len(target)))

    def pivot(self, i, j):
        rows = self.rows
        rows[i] = [a / rows[i][j] for a in rows[i]]
        for k, row in enumerate(rows):
            if k != i and row[j]:
                rows[k] = [a - row[j] * b if b else a for a, b in zip(row, rows[i])]
        self.basis[i] = j

    def price(self, cost, j):
        return sum(cost[b] * row[j] for b, row in zip(self.basis, self.rows) if cost[b] and row[j])

    def minimise(self, cost):
        """By Bland's rule. None if there is no minimum."""
        while True:
            j = next((j for j in range(self.width) if cost[j] < self.price(cost, j)), None)
            if j is None:
                return self.price(cost, -1)
            ratios = [
                (row[-1] / row[j], self.basis[i], i)
                for i, row in enumerate(self.rows)
                if row[j] > 0
            ]
            if not ratios:
                return None
            _, _, leaving = min(ratios)
            self.pivot(leaving, j)

    def drive_out_artificials(self):
        for i, basic in enumerate(self.basis):
            if basic >= self.width and any(self.rows[i][: self.width]):
                self.pivot(i, next(j for j in range(self.width) if self.rows[i][j]))


def _standard_form(columns, costs, target):
    """min costs·y with Σ y_j·columns[j] = target, y ≥ 0, in two phases: the value and the duals."""
    tableau = _Tableau(columns, target)
    width = len(columns)
    if tableau.minimise([0] * width + [1] * len(target)):
        return "infeasible"
    tableau.drive_out_artificials()
    cost = [*costs, *[0] * len(target)]
    value = tableau.minimise(cost)
    if value is None:
        return "unbounded"
    return value, [sign * tableau.price(cost, width + i) for i, sign in enumerate(tableau.signs)]


def maximise(objective, at_least, equal=()):
    """(value, point) of max objective·x over rows (a, b), or "infeasible" or "unbounded"."""
    rows = [*at_least, *equal, *(([-a for a in row], -b) for row, b in equal)]
    columns = [[-a for a in row] for row, _ in rows]
    costs = [-b for _, b in rows]
    result = _standard_form(columns, costs, objective)
    if (
        result == "infeasible"
        and _standard_form(columns, costs, [0] * len(objective)) != "unbounded"
    ):
        return "unbounded"
    return "infeasible" if isinstance(result, str) else result


def indicator(mask, n):
    return [mask >> i & 1 for i in range(n)]


def paid(x, mask):
    return sum(share for i, share in enumerate(x) if mask >> i & 1)


def _production(recipes, prices, stock):
    signs = [(indicator(1 << k, len(prices)), 0) for k in range(len(prices))]
    return maximise(prices, signs + [([-a for a in row], -b) for row, b in zip(recipes, stock)])[0]


def value(game, mask):
    """v(S) by the game's own program. Costs come back negated."""
    inside = [i for i in range(len(game.players)) if mask >> i & 1]
    if not inside:
        return 0
    if isinstance(game, NettingGame):
        own = [row for i, row in enumerate(game.net) if mask >> i & 1]
        return sum(
            c * min(sum(a for a in net if a > 0), sum(-a for a in net if a < 0))
            for c, net in zip(game.profit, zip(*own))
        )
    if isinstance(game, ExplicitGame):
        return game.values[mask - 1] * (-1 if game.sense == "cost" else 1)
    if isinstance(game, LinearProductionGame):
        stock = [sum(column[i] for i in inside) for column in zip(*game.endowments)]
        return _production(game.technology, game.prices, stock)
    markets = range(len(game.markets))
    demand = [sum(game.demand[i][j] for i in inside) for j in markets]
    limited = [i for i in inside if game.capacity[i] is not None]
    if not limited:
        return sum(demand[j] * max(game.profit[i][j] for i in inside) for j in markets)
    pairs = [(i, j) for i in inside for j in markets]
    recipes = [[int(j == k) for _, j in pairs] for k in markets]
    recipes += [[int(i == k) for i, _ in pairs] for k in limited]
    stock = demand + [game.capacity[i] for i in limited]
    return _production(recipes, [game.profit[i][j] for i, j in pairs], stock)


def table(game):
    return [value(game, mask) for mask in range(2 ** len(game.players))]


def nucleolus(v, family=None, rational=True, fault=None, weights=None):
    """The textbook scheme: a tight coalition is fixed only if a second LP cannot improve it."""
    n = len(v).bit_length() - 1
    equal = [([1] * n + [0], v[-1])]
    bounds = []
    if rational:
        bounds = [(indicator(1 << i, n + 1), v[1 << i]) for i in range(n)]
    weights = weights or [1] * 2**n
    family = family or range(1, 2**n)
    unsettled = [mask for mask in family if mask != 2**n - 1 and weights[mask]]
    x = [v[-1]]
    while unsettled:
        rows = bounds + [([*indicator(mask, n), -weights[mask]], v[mask]) for mask in unsettled]
        excess, (*x, _) = maximise([0] * n + [1], rows, equal)
        if fault == "one LP":
            break
        at_optimum = [*equal, ([0] * n + [1], excess)]
        due = {mask: v[mask] + excess * weights[mask] for mask in unsettled}
        for mask in [mask for mask in unsettled if paid(x, mask) == due[mask]]:
            row = indicator(mask, n + 1)
            if fault == "fix tight" or maximise(row, rows, at_optimum)[0] == due[mask]:
                equal.append((row, due[mask]))
                unsettled.remove(mask)
    return tuple(x)


def core_extent(v):
    """Each player's least and greatest payoff over the core."""
    n = len(v).bit_length() - 1
    rows = [(indicator(mask, n), v[mask]) for mask in range(1, 2**n)]
    total = [([1] * n, v[-1])]
    extents = []
    for i in range(n):
        payoff = indicator(1 << i, n)
        least = -maximise([-a for a in payoff], rows, total)[0]
        greatest = maximise(payoff, rows, total)[0]
        extents.append((least, greatest))
    return extents


def in_core(v, x):
    return sum(x) == v[-1] and all(paid(x, mask) >= worth for mask, worth in enumerate(v))


def shapley(v):
    n = len(v).bit_length() - 1
    totals = [Fraction(0)] * n
    orders = list(permutations(range(n)))
    for order in orders:
        mask = 0
        for player in order:
            totals[player] += v[mask | 1 << player] - v[mask]
            mask |= 1 << player
    return tuple(total / len(orders) for total in totals)


def rank(masks, n):
    rows = [list(map(Fraction, indicator(mask, n))) for mask in masks]
    found = 0
    for column in range(n):
        if pivot := next((row for row in rows if row[column]), None):
            rows = [
                [a - row[column] / pivot[column] * b for a, b in zip(row, pivot)] for row in rows
            ]
            found += 1
    return found
