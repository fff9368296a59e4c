"""Values of a linear production game without an LP: a plan from below, prices from above."""

from collections import defaultdict

from . import work
from .coalitions import members, show
from .errors import Rejected
from .games import Technology
from .games.game import Plan
from .rationals import Rational, common_denominator, text


def _spend(game: Technology, rows: int, factors: list[Rational], copies: int) -> None:
    """Pay for `rows` sums over the resources, of the game's numbers times these."""
    largest = common_denominator(factors, copies) * max([1, *(abs(f.numerator) for f in factors)])
    work.spend(rows * game.widest * work.FRACTION, largest * game.largest)


def revenue(game: Technology, mask: int, plan: Plan, claim: str) -> Rational:
    """What a feasible plan earns, so at most v(S)."""
    _spend(game, len(plan) + mask.bit_count(), list(plan.values()), game.resources)
    left: dict[int, Rational] = defaultdict(int)
    for player in members(mask):
        for resource, amount in game.endowments[player].items():
            left[resource] += amount
    for product, made in plan.items():
        if made < 0:
            raise Rejected(claim, f"the plan of {show(mask)} makes a negative amount")
        for resource, amount in game.recipes[product].items():
            left[resource] -= made * amount
    for resource, amount in left.items():
        if amount < 0:
            reason = f"the plan of {show(mask)} overdraws resource {resource + 1}"
            raise Rejected(claim, f"{reason} by {text(-amount)}")
    return sum(game.prices[product] * made for product, made in plan.items())


def worth(game: Technology, prices: list[Rational], name: str, claim: str) -> list[Rational]:
    """Each player's endowment at feasible dual prices. Summed over S, it is at least v(S)."""
    _spend(game, len(game.recipes) + len(game.players), prices, len(game.players))
    if min(prices) < 0:
        raise Rejected(claim, f"{name} has a negative price")
    for product, (recipe, price) in enumerate(zip(game.recipes, game.prices), 1):
        if sum(prices[resource] * amount for resource, amount in recipe.items()) < price:
            raise Rejected(claim, f"{name} is infeasible: it undervalues product {product}")
    return [sum(prices[r] * amount for r, amount in owned.items()) for owned in game.endowments]


def planned_value(game: Technology, plans: dict[int, Plan], mask: int) -> Rational:
    if mask not in plans:
        raise Rejected("optimality", f"there is no plan for {show(mask)}")
    return revenue(game, mask, plans[mask], "optimality")


def proved_value(
    game: Technology, plans: dict[int, Plan], bounds: list[list[Rational]], mask: int
) -> Rational:
    """v(S), where the coalition's plan earns as much as some bound allows."""
    earned, listed = planned_value(game, plans, mask), members(mask)
    work.spend(len(bounds) * len(listed) * work.FRACTION, earned.numerator * earned.denominator)
    if not any(sum(bound[player] for player in listed) == earned for bound in bounds):
        raise Rejected("optimality", f"no price vector shows the plan of {show(mask)} to be best")
    return earned
