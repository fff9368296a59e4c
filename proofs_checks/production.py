"""Values of a linear production game without an LP: a plan from below, prices from above."""

from itertools import compress

from . import work
from .coalitions import members, show
from .errors import Rejected
from .games import Technology
from .games.game import Plan
from .rationals import Rational, in_integers, longest, quotient, text

Bound = tuple[list[int], int]  # an amount for each player: numerators, and their denominator


def revenue(game: Technology, mask: int, plan: Plan, claim: str) -> Rational:
    """What a feasible plan earns, so at most v(S)."""
    amounts, unit = in_integers(list(plan.values()))
    if any(amount < 0 for amount in amounts):
        raise Rejected(claim, f"the plan of {show(mask)} makes a negative amount")
    made = dict(zip(plan, amounts))
    recipes = game.whole_recipes
    endowments = game.whole_endowments
    used = recipes.combined(made)
    per_used = unit * recipes.scale
    owned = endowments.combined(dict.fromkeys(members(mask), 1))
    per_owned = endowments.scale
    work.products(len(used), longest(used.values()), per_owned.bit_length())
    work.products(len(used), longest(owned.values()), per_used.bit_length())
    for resource in sorted(used):
        overdraft = used[resource] * per_owned - owned.get(resource, 0) * per_used
        if overdraft > 0:
            reason = f"the plan of {show(mask)} overdraws resource {resource + 1}"
            raise Rejected(claim, f"{reason} by {text(quotient(overdraft, per_used * per_owned))}")
    prices, per_price = game.whole_prices
    sold = [prices[product] for product in plan]
    work.products(3 * len(plan), longest(sold), longest(amounts))
    earned = sum(price * amount for price, amount in zip(sold, amounts))
    return quotient(earned, per_price * unit)


def worth(game: Technology, prices: list[Rational], name: str, claim: str) -> Bound:
    """Each player's endowment at feasible dual prices. Summed over S, it is at least v(S)."""
    given, unit = in_integers(prices)
    if min(given) < 0:
        raise Rejected(claim, f"{name} has a negative price")
    if product := game.undervalued(unit, given):
        raise Rejected(claim, f"{name} is infeasible: it undervalues product {product}")
    return game.endowments_at(unit, given)


def planned_value(game: Technology, plans: dict[int, Plan], mask: int) -> Rational:
    if mask not in plans:
        raise Rejected("optimality", f"there is no plan for {show(mask)}")
    return revenue(game, mask, plans[mask], "optimality")


def proved_value(
    game: Technology, plans: dict[int, Plan], bounds: list[Bound], mask: int
) -> Rational:
    """v(S), where the coalition's plan earns as much as some bound allows."""
    earned = planned_value(game, plans, mask)
    top = earned.numerator
    bottom = earned.denominator
    inside = [mask >> player & 1 for player in range(len(game.players))]
    for parts, denominator in bounds:
        bits = longest([*parts, denominator])
        work.spend(30 + len(parts) * work.product_steps(bits))
        work.products(2, bits, longest([top, bottom]))
        if sum(compress(parts, inside)) * bottom == top * denominator:
            return earned
    raise Rejected("optimality", f"no price vector shows the plan of {show(mask)} to be best")
