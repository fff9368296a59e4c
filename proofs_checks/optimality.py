"""The four conditions that make an allocation the nucleolus."""

from functools import partial
from itertools import islice

from . import limits, tables
from .boxes import check_boxes, partial_boxes
from .certificate import Certificate
from .errors import Rejected
from .games import Markets, Table
from .levels import Floors, Value, check_levels, check_total, failed
from .production import planned_value, proved_value, worth
from .rationals import Rational, pay_for
from .span import Span
from .tree import check_tree
from .weights import check_weights

BOX_STEPS = 200  # counting a partial box and testing it, on average, in random games of 20 players


def _check_uncapacitated(game: Markets, floors: Floors) -> None:
    """Boxes or the whole table, whichever is less work. Both cover every coalition."""
    n = len(game.players)
    table_fits = n <= limits.TABLE_PLAYERS
    budget = limits.BOXES
    if table_fits:
        box_steps = BOX_STEPS + n * game.sale_steps(game.value_bits) // 4
        budget = min(budget, tables.table_steps(game) // box_steps)
    if next(islice(partial_boxes(game), budget, None), None) is None:
        check_boxes(game, floors)
    elif table_fits:
        tables.check_markets(game, floors)
    else:
        limits.within(budget + 1, limits.BOXES, "boxes")


def _check_rationality(proof: Certificate) -> None:
    """Only an explicit game needs this; in any other, `check_core` implies it."""
    if isinstance(proof.game, Table) and proof.is_rational:
        for player, share in enumerate(proof.allocation):
            pay_for(share, alone := proof.game.value(1 << player))
            if share < alone:
                raise failed("individual rationality", f"{{{player + 1}}} does better alone")
    elif any(level.bounds for level in proof.levels):
        raise failed("individual rationality", "only an explicit game's nucleolus may use bounds")


def check_optimality(proof: Certificate) -> Span:
    game, x, n = proof.game, proof.allocation, len(proof.allocation)
    value: Value
    if isinstance(game, Table) and proof.weights:
        check_weights(proof.weights, proof.is_rational)
        value, check_rest = game.value, partial(tables.check_weighted_table, game, proof.weights)
    elif isinstance(game, Table):
        value, check_rest = game.value, partial(tables.check_table, game)
    elif proof.tree and game.value_steps is not None:
        value, check_rest = game.value, partial(check_tree, game, proof.tree)
    elif isinstance(game, Markets) and game.uncapacitated:
        value, check_rest = game.value, partial(_check_uncapacitated, game)
    elif technology := game.technology:
        bounds = [
            worth(technology, prices, f"price vector {k}", "optimality")
            for k, prices in enumerate(proof.prices, 1)
        ]
        plans = proof.plans | ({2**n - 1: proof.owen[1]} if proof.owen else {})
        value = partial(proved_value, technology, plans, bounds)
        check_rest = partial(tables.check_bounds, bounds)
        if proof.tree:
            # A plan shows that an excess is at most its level's, and the tree that it is no less.
            value = partial(planned_value, technology, plans)
            check_rest = partial(check_tree, game, proof.tree)
    check_total(x, value)
    _check_rationality(proof)
    anchor = game.order[0][0] if isinstance(game, Markets) else 0
    span = check_levels(x, value, proof.levels, anchor, proof.weights)
    if span.rank < n:
        raise failed("condition 4", f"the levels reach rank {span.rank}, not {n}")
    if n > 1 or proof.tree:
        check_rest(Floors(x, [level.excess for level in proof.levels], span))
    return span


def least_core_value(proof: Certificate) -> Rational | None:
    """The largest ε that some efficient allocation gives every proper coalition.

    It is ε_1, unless bounds hold level 1 below zero, or there are weights. Then it has its own
    one-level proof.
    """
    game = proof.game
    if proof.least_core is None or not isinstance(game, Table):
        if proof.levels and proof.weights:
            raise Rejected("core-membership", "the levels have weights, so 'least_core' is needed")
        if proof.levels and proof.levels[0].bounds and proof.levels[0].excess < 0:
            raise Rejected("core-membership", "level 1 uses bounds, so 'least_core' is needed")
        return proof.levels[0].excess if proof.levels else None
    point, level = proof.least_core
    try:
        if level.bounds:
            raise failed("individual rationality", "the least core has no bounds")
        check_total(point, game.value)
        span = check_levels(point, game.value, [level], 0)
        for player in range(len(point)):
            span.add(1 << player, 1)
        tables.check_table(game, Floors(point, [level.excess], span))
    except Rejected as error:
        raise Rejected("core-membership", f"least_core: {error.reason}") from None
    return level.excess
