"""What each section of the report shows, beyond the statement's own figures."""

from fractions import Fraction
from typing import Any

from .. import door, limits
from ..allocations.analysis import RULES, Attempts, other_rules
from ..allocations.owen import owen_allocation
from ..allocations.stability import Stability
from ..arithmetic.exact import text
from ..certifying.solution import Solution
from ..errors import LimitError
from ..games import Game
from ..games.fields import Vector
from ..research.core import signed_ranges
from ..research.ranges import Range
from ..statements.figures import Statement
from ..statements.formulas import formulas_of
from ..statements.money import Money
from ..statements.reasons import lines_of
from ..statements.wording import Words
from ..work.budget import part_of_budget
from . import drawings

FORMULA_PLAYERS = 60  # a formula can name every player, so the pages grow with n²
QUICK_PLAYERS = 14  # with more, the core's ranges and some rules would hold up the report
STAYS = "In the core: no group would leave."
TAKES_LONG = "it takes long to work out; use exactpdg analyze"
ONE_MARKET_RANGE_PLAYERS = 1_000  # one market's ranges are quick, but each is a row of the page
RULES_BUDGET_DIVISOR = 32  # the other rules are an aside, and must not hold up the statement

CHECKS = {
    "optimality": "No other split treats the worst-off groups better. All groups were covered.",
    "core-membership": "With the exact shares, no group does better on its own.",
    "characterization-set": "The groups listed in the certificate determine the split.",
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
    "pro_rata": "In each period, half the gain goes to those with a surplus and half to those with "
    "a need, in proportion to their readings.",
}
# Alone, a member earns nothing, so these rules have nothing to go by.
_NOT_FOR_COMMUNITIES = ("proportional", "equal_profit")
_COMMUNITY_DEFINITIONS = {
    "owen": "Each period's whole gain goes to the side that is scarce in it.",
    "equal_gain": "Every member gets the same.",
    "separable_costs": "The gain is divided in proportion to what each adds.",
}


def reasons(game: Game, figures: Statement, words: Words) -> dict[str, Any] | None:
    n = len(game.players)
    if n > FORMULA_PLAYERS:
        return None
    total = sum(figures.solution.allocation, Fraction(0))
    formulas = formulas_of(game, figures.solution, list(range(n))).formulas
    names = door.spelt(game.players)
    return {
        "adds": game._adds,
        "lines": [lines_of(terms, names, i, total, words) for i, terms in enumerate(formulas)],
    }


def prices(game: Game) -> list[tuple[str, Fraction]]:
    """Owen's, by resource, but for those of 0."""
    best = game._grand_coalition()
    if best is None:
        return []
    return [(name, price) for name, price in zip(best.names, best.prices) if price]


def ranges(game: Game, solution: Solution) -> list[tuple[Range, float | None]] | None:
    """Each range in the core, and where in it the share lies. None if that would take long."""
    markets = game._uncapacitated
    has_one_market = markets is not None and markets.m == 1
    most_players = ONE_MARKET_RANGE_PLAYERS if has_one_market else QUICK_PLAYERS
    if len(game.players) > most_players:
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
    slow = []
    alone = game._stand_alone
    # Where equal profit is undefined or past its limit, it says so itself, and at once.
    is_defined = min(alone) > 0 or max(alone) < 0
    if is_defined and len(alone) <= limits.EQUAL_PROFIT_PLAYERS:
        slow.append("equal_profit")
    if not game._is_table and not game._uncapacitated:
        slow.append("shapley")
    return slow


def _outcome(game: Game, verdict: Stability | None, words: Words, money: Money) -> str:
    if verdict is None:
        return "Too large to test."
    if verdict.would_leave is None or verdict.shortfall is None:
        return STAYS
    group = verdict.would_leave.mask
    gain = text(verdict.shortfall)
    leaving = door.better_apart(game.players, group, gain, words.total, money.places)
    return f"Not in the core: {leaving}."


def _shown_rules(game: Game, words: Words) -> dict[str, str]:
    """Their titles. A community's usual rule comes first."""
    titles = {name: rule.title.capitalize() for name, rule in RULES.items()}
    if not game._is_table:
        titles = {"owen": "Owen"} | titles
    if words.total == "cost":
        titles |= {"equal_gain": "Equal saving", "equal_profit": "Equal percentage saving"}
    usual = titles.pop("pro_rata")
    if not game._is_community:
        return titles
    return {"pro_rata": usual} | {k: titles[k] for k in titles if k not in _NOT_FOR_COMMUNITIES}


def rules(
    game: Game, concept: str, words: Words, money: Money
) -> tuple[dict[str, Vector], list[list[str]]]:
    """The other splits by title, and each rule's title, definition and outcome."""
    titles = _shown_rules(game, words)
    titles.pop(concept, None)
    slow = _slow_rules(game)
    attempt = Attempts([(name, TAKES_LONG) for name in slow], when_spent=TAKES_LONG)
    with part_of_budget(RULES_BUDGET_DIVISOR):
        splits, verdicts = other_rules(game, attempt, {*slow, *(RULES.keys() - titles.keys())})
    outcomes = {name: f"Not shown: {why}." for name, why in attempt.omitted}
    for name in splits:
        outcomes[name] = _outcome(game, verdicts.get(name), words, money)
    if "owen" in titles:
        splits["owen"] = owen_allocation(game)
        outcomes["owen"] = STAYS

    definitions = _DEFINITIONS
    if game._is_community:
        definitions = _DEFINITIONS | _COMMUNITY_DEFINITIONS
    terms = words._asdict() | {"gain": words.gain.lower()}
    rows = [[titles[name], definitions[name].format(**terms), outcomes[name]] for name in titles]
    return {title: splits[name] for name, title in titles.items() if name in splits}, rows
