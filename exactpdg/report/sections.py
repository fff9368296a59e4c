"""What each section of the report shows, beyond the statement's own figures."""

from fractions import Fraction
from typing import Any

from ..allocations.analysis import RULES, Attempts, other_rules
from ..allocations.owen import owen_allocation
from ..certifying.solution import Solution
from ..errors import LimitError
from ..games import ExplicitGame, Game
from ..games.fields import Vector
from ..games.views import stand_alone, uncapacitated_markets, values_without
from ..research.core import signed_ranges
from ..research.ranges import Range
from ..statements.figures import Statement
from ..statements.formulas import formulas_of
from ..statements.money import Money
from ..statements.reasons import lines_of
from ..statements.wording import Words, better_apart
from ..work import limits
from ..work.budget import part_of_budget
from . import drawings

FORMULA_PLAYERS = 60
QUICK_PLAYERS = 14  # with more, the core's ranges and some rules would hold up the report
TAKES_LONG = "it takes long to work out; use exactpdg analyze"
ONE_MARKET_RANGE_PLAYERS = 1_000
RULES_BUDGET_DIVISOR = 32  # the other rules are an aside, and must not hold up the statement

CHECKS = {
    "optimality": "No other split treats the worst-off groups better. All groups were covered.",
    "core-membership": "No group does better on its own. Does not apply if no split can do that.",
    "characterization-set": "The groups listed in this report are enough to determine the split.",
    "single-step-primal-dual": "With one market, each step of the paper's method is optimal.",
    "linear-production-form": "The best plan earns the same in the paper's two formulations.",
    "owen-core-point": "The plan is the best possible, and Owen's split is in the core.",
    "singleton-core": "Whether the core holds one split or many, by the paper's test.",
}
_DEFINITIONS = {
    "owen": "Each is paid for what it brings, at the pool's marginal prices.",
    "shapley": "Each one's share is what it adds on average, over all orders of joining.",
    "proportional": "The {total} is divided in proportion to what each would {earn} alone.",
    "equal_gain": "All have the same {gain} over going alone.",
    "separable_costs": "Each starts from what it adds. The rest of the {total} is divided in "
    "proportion to the difference between that and what it would {earn} alone. This is also "
    "called the Gately point.",
    "equal_profit": "Among the splits that no group would leave, the one whose percentage {gain}s "
    "differ least.",
}


def reasons(game: Game, figures: Statement, words: Words) -> dict[str, Any] | None:
    if (n := len(game.players)) > FORMULA_PLAYERS:
        return None
    total = sum(figures.solution.allocation, Fraction(0))
    formulas = formulas_of(game, figures.solution, list(range(n))).formulas
    return {
        "adds": [total - others for others in values_without(game)],
        "lines": [
            lines_of(terms, game.players, i, total, words) for i, terms in enumerate(formulas)
        ],
    }


def ranges(game: Game, solution: Solution) -> list[tuple[Range, float | None]] | None:
    """Each range in the core, and where in it the share lies. None if that would take long."""
    n, markets = len(game.players), uncapacitated_markets(game)
    if n > (QUICK_PLAYERS if not markets or markets.m > 1 else ONE_MARKET_RANGE_PLAYERS):
        return None
    try:
        with part_of_budget(RULES_BUDGET_DIVISOR):
            pairs = zip(signed_ranges(game) or (), solution.allocation)
    except LimitError:
        return None
    return [(ends, drawings.along(*ends, share)) for ends, share in pairs]


def _slow_rules(game: Game) -> list[str]:
    """Told by size, so that no time is spent on giving up."""
    if len(game.players) <= QUICK_PLAYERS:
        return []
    has_quick_shapley = isinstance(game, ExplicitGame) or uncapacitated_markets(game)
    is_defined = min(alone := stand_alone(game)) > 0 or max(alone) < 0
    is_allowed = len(alone) <= limits.EQUAL_PROFIT_PLAYERS
    return ["equal_profit"] * (is_defined and is_allowed) + ["shapley"] * (not has_quick_shapley)


def rules(game: Game, words: Words, money: Money) -> tuple[dict[str, Vector], list[list[str]]]:
    """The splits by title, and each rule's title, definition and outcome."""
    slow = _slow_rules(game)
    attempt = Attempts([(name, TAKES_LONG) for name in slow], when_spent=TAKES_LONG)
    with part_of_budget(RULES_BUDGET_DIVISOR):
        splits, verdicts = other_rules(game, attempt, slow)
    titles = {name: rule.title.capitalize() for name, rule in RULES.items()}
    if words.total == "cost":
        titles |= {"equal_gain": "Equal saving", "equal_profit": "Equal percentage saving"}
    outcomes = {name: f"Not shown: {why}." for name, why in attempt.omitted}
    stays = "In the core: no group would leave."
    for name in splits:
        verdict = verdicts.get(name)
        outcomes[name] = stays if verdict else "Too large to test."
        if verdict and verdict.would_leave and verdict.shortfall:
            leaving = better_apart(verdict.would_leave, money.gap(verdict.shortfall), words)
            outcomes[name] = f"Not in the core: {leaving}."
    if not isinstance(game, ExplicitGame):
        titles, outcomes["owen"] = {"owen": "Owen"} | titles, stays
        splits = {"owen": owen_allocation(game)} | splits
    terms = words._asdict() | {"gain": words.gain.lower()}
    rows = [[titles[name], _DEFINITIONS[name].format(**terms), outcomes[name]] for name in titles]
    return {titles[name]: shares for name, shares in splits.items()}, rows
