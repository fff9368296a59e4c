"""Tables of all 2^n values, in integers."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from .. import limits
from ..arithmetic.arrays import Array, integer_type, subset_sums, sums_at
from ..arithmetic.exact import over_common_denominator
from ..work.progress import report
from .integer_markets import IntegerMarkets
from .planner import Planner
from .production_program import Vertex
from .scaling import require_room, times


def given_table(values: Sequence[int | Fraction], scale: int, sign: int) -> Array:
    whole = values if scale == 1 else times(values, scale)
    table: Array = np.array(whole, integer_type(int(max(max(whole), -min(whole)))))
    table *= sign
    return table


def market_table(game: IntegerMarkets) -> Array:
    """Equation (3) for every coalition: in each market, its best profit times its demand."""
    limits.within(game.n, limits.TABLE_PLAYERS, "players in a table of all coalitions")
    limits.within(2**game.n * game.m, limits.TABLE_WORK, "coalitions times markets")
    largest = max(game.value(2**game.n - 1), *map(max, game.profit), *map(sum, game.demand))
    require_room(largest, 2**game.n)
    dtype = integer_type(largest)
    table: Array = np.zeros(2**game.n, dtype)
    best = np.zeros_like(table)
    for profit, demand in zip(game.profit, game.demand):
        for player, own in enumerate(profit):
            np.maximum(best[: 1 << player], own, out=best[1 << player : 2 << player])
        table += best * subset_sums(demand, dtype)
    return table


def _where_optimal(planner: Planner, production: Vertex, masks: Array) -> Array:
    """Those of the coalitions for which the basis is feasible, so that its prices value them."""
    for parts in planner.basic_amounts(production):
        if min(parts) < 0:
            amounts = sums_at(parts, masks, integer_type(sum(map(abs, parts))))
            masks = masks[amounts >= 0]
    return masks


def production_table(planner: Planner, vertices: int) -> tuple[Array, int]:
    """One LP for each optimal basis: it values every coalition for which it stays feasible."""
    n = planner.n
    limits.within(n, limits.TABLE_PLAYERS, "players in a table of all coalitions")
    bases = min(vertices, 2**n)
    limits.within(bases, limits.TABLE_BASES, "linear programs to value every coalition")
    limits.within(bases * 2**n, limits.TABLE_BASES_WORK, "linear programs times coalitions")
    pending = np.ones(2**n, bool)
    pieces = []
    while pending.any():
        open_masks = np.flatnonzero(pending)
        report(f"valuing coalitions: {len(open_masks):,} left")
        production = planner.solve(int(open_masks[-1]))
        masks = _where_optimal(planner, production, open_masks)
        pending[masks] = False
        parts, unit = over_common_denominator(planner.worth(production.prices))
        pieces.append((masks, parts, unit))
    scale = lcm(*(unit for _, _, unit in pieces))
    require_room(scale, 2**n)
    dtype = integer_type(max(sum(parts) * (scale // unit) for _, parts, unit in pieces))
    table: Array = np.zeros(2**n, dtype)
    for masks, parts, unit in pieces:
        table[masks] = sums_at([part * (scale // unit) for part in parts], masks, dtype)
    return table, scale
