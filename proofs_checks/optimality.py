"""The four conditions that make an allocation the nucleolus."""

from collections.abc import Callable
from functools import partial
from itertools import islice

from . import limits, tables
from .boxes import check_boxes, partial_boxes
from .certificate import Certificate
from .errors import Rejected
from .games import Markets, Table, Technology, technology_of
from .levels import Floors, Value, check_levels, check_total, failed
from .production import planned_value, proved_value, worth
from .rationals import Rational, pay_for
from .span import Span
from .tree import check_tree
from .weights import check_weights

BOX_STEPS = 200  # counting a partial box and testing it, on average, in random games of 20 players

# How v(S) is known for conditions 1 and 2, and the test of condition 3.
Route = tuple[Value, Callable[[Floors], None]]


def _check_uncapacitated(game: Markets, floors: Floors) -> None:
    """Boxes or the whole table, whichever is less work. Both cover every coalition."""
    n = len(game.players)
    table_fits = n <= limits.TABLE_PLAYERS
    budget = limits.BOXES
    if table_fits:
        box_steps = BOX_STEPS + n * game.sale_steps(game.value_bits) // 4
        budget = min(budget, tables.table_steps(game) // box_steps)
    first_too_many = next(islice(partial_boxes(game), budget, None), None)
    if first_too_many is None:
        check_boxes(game, floors)
    elif table_fits:
        tables.check_markets(game, floors)
    else:
        limits.within(budget + 1, limits.BOXES, "boxes")


def _check_rationality(proof: Certificate) -> None:
    """Only an explicit game needs this; in any other, `check_core` implies it."""
    if isinstance(proof.game, Table) and proof.is_rational:
        for player, share in enumerate(proof.allocation):
            alone = proof.game.value(1 << player)
            pay_for(share, alone)
            if share < alone:
                raise failed("individual rationality", f"{{{player + 1}}} does better alone")
    elif any(level.bounds for level in proof.levels):
        raise failed("individual rationality", "only an explicit game's nucleolus may use bounds")


def _explicit_route(proof: Certificate, game: Table) -> Route:
    """Every coalition is tested."""
    if not proof.weights:
        return game.value, partial(tables.check_table, game)
    check_weights(proof.weights, proof.is_rational)
    return game.value, partial(tables.check_weighted_table, game, proof.weights)


def _priced_route(proof: Certificate, technology: Technology) -> Route:
    """Plans bound v from below. Price vectors, or the leaves of a tree, bound it from above."""
    bounds = [
        worth(technology, prices, f"price vector {k}", "optimality")
        for k, prices in enumerate(proof.prices, 1)
    ]
    plans = dict(proof.plans)
    if proof.owen:
        everyone = (1 << len(technology.players)) - 1
        _, plans[everyone] = proof.owen
    if proof.tree:
        # A plan shows that an excess is at most its level's, and the tree that it is no less.
        value = partial(planned_value, technology, plans)
        return value, partial(check_tree, proof.game, proof.tree)
    return partial(proved_value, technology, plans, bounds), partial(tables.check_bounds, bounds)


def _route(proof: Certificate) -> Route:
    """The cases of "Checking condition 3" and "The tree" in docs/certificate.md."""
    game = proof.game
    if isinstance(game, Table):
        return _explicit_route(proof, game)
    if proof.tree and game.value_steps is not None:
        return game.value, partial(check_tree, game, proof.tree)
    if isinstance(game, Markets) and game.uncapacitated:
        return game.value, partial(_check_uncapacitated, game)
    technology = technology_of(game)
    if technology is None:
        raise NotImplementedError(type(game).__name__)
    return _priced_route(proof, technology)


def _check_full_rank(span: Span) -> None:
    if span.rank < span.n:
        raise failed("condition 4", f"the levels reach rank {span.rank}, not {span.n}")


def check_optimality(proof: Certificate) -> Span:
    """Efficiency, individual rationality and the four conditions. Returns the chain of spans.

    Condition 3 comes last, since t(S) is defined for every S only at full rank.
    """
    game = proof.game
    x = proof.allocation
    value, check_floors = _route(proof)
    check_total(x, value)
    _check_rationality(proof)
    anchor = game.order[0][0] if isinstance(game, Markets) else 0
    span = check_levels(x, value, proof.levels, anchor, proof.weights)
    _check_full_rank(span)
    if len(x) > 1 or proof.tree:
        check_floors(Floors(x, [level.excess for level in proof.levels], span))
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
