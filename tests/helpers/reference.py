"""Slow answers from the definitions. Nothing here uses the package's algorithms."""

from fractions import Fraction
from itertools import permutations

from exactpdg import ExplicitGame, LinearProductionGame, NettingGame


def _standard_form(columns, costs, target):
    """min costs·y with Σ y_j·columns[j] = target, y ≥ 0: a two-phase tableau with Bland's rule."""
    size, width = len(target), len(columns)
    signs = [-1 if b < 0 else 1 for b in target]
    rows = [
        [Fraction(s * column[i]) for column in columns]
        + [Fraction(i == k) for k in range(size)]
        + [Fraction(s * target[i])]
        for i, s in enumerate(signs)
    ]
    basis = list(range(width, width + size))

    def pivot(i, j):
        rows[i] = [a / rows[i][j] for a in rows[i]]
        for k, row in enumerate(rows):
            if k != i and row[j]:
                rows[k] = [a - row[j] * b if b else a for a, b in zip(row, rows[i])]
        basis[i] = j

    def price(cost, j):
        return sum(cost[b] * row[j] for b, row in zip(basis, rows) if cost[b] and row[j])

    def run(cost):
        while (j := next((j for j in range(width) if cost[j] < price(cost, j)), None)) is not None:
            ratios = [(row[-1] / row[j], basis[i], i) for i, row in enumerate(rows) if row[j] > 0]
            if not ratios:
                return None
            pivot(min(ratios)[2], j)
        return price(cost, -1)

    if run([0] * width + [1] * size):
        return "infeasible"
    for i in range(size):
        if basis[i] >= width and any(rows[i][:width]):
            pivot(i, next(j for j in range(width) if rows[i][j]))
    cost = [*costs, *[0] * size]
    if (value := run(cost)) is None:
        return "unbounded"
    return value, [s * price(cost, width + i) for i, s in enumerate(signs)]


def maximise(objective, at_least, equal=()):
    """(value, point) of max objective·x over rows (a, b), or "infeasible" or "unbounded"."""
    rows = [*at_least, *equal, *(([-a for a in row], -b) for row, b in equal)]
    columns, costs = [[-a for a in row] for row, _ in rows], [-b for _, b in rows]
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
    bounds = [(indicator(1 << i, n + 1), v[1 << i]) for i in range(n) if rational]
    weights = weights or [1] * 2**n
    unsettled = [mask for mask in family or range(1, 2**n) if mask != 2**n - 1 and weights[mask]]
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
    rows, total = [(indicator(mask, n), v[mask]) for mask in range(1, 2**n)], [([1] * n, v[-1])]
    return [
        tuple(s * maximise([s * a for a in indicator(1 << i, n)], rows, total)[0] for s in (-1, 1))
        for i in range(n)
    ]


def in_core(v, x):
    return sum(x) == v[-1] and all(paid(x, mask) >= worth for mask, worth in enumerate(v))


def shapley(v):
    n = len(v).bit_length() - 1
    totals, orders = [Fraction(0)] * n, list(permutations(range(n)))
    for order in orders:
        mask = 0
        for player in order:
            totals[player] += v[mask | 1 << player] - v[mask]
            mask |= 1 << player
    return tuple(total / len(orders) for total in totals)


def rank(masks, n):
    rows, found = [list(map(Fraction, indicator(mask, n))) for mask in masks], 0
    for column in range(n):
        if pivot := next((row for row in rows if row[column]), None):
            rows = [
                [a - row[column] / pivot[column] * b for a, b in zip(row, pivot)] for row in rows
            ]
            found += 1
    return found
