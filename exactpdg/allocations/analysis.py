"""The nucleolus beside the other allocations, each where it applies and is within its limit."""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from ..certifying.solution import nucleolus
from ..display.frames import frame
from ..display.preview import Preview, Previewed, exact_and_decimal
from ..errors import InputError
from ..games import Game, require_game
from ..games.fields import Vector
from ..work.budget import BudgetSpent
from ..work.progress import report
from .equal_profit import equal_profit
from .market_sum import market_sum
from .owen import (
    DECOMPOSITION,
    SINGLETON_TEST,
    checked_owen,
    require_uncapacitated,
    second_core_point,
)
from .pro_rata import pro_rata
from .shapley import shapley_value
from .simple_rules import equal_gain, proportional, separable_costs
from .stability import Stability, StabilityTest

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


class Rule(NamedTuple):
    title: str
    compute: Callable[[Game], Vector]
    ends_in_core: bool = False  # its own last step proves it
    is_for_netting: bool = False


RULES = {
    "shapley": Rule("Shapley", shapley_value),
    "proportional": Rule("proportional", proportional),
    "equal_gain": Rule("equal gain", equal_gain),
    "separable_costs": Rule("separable costs", separable_costs),
    "equal_profit": Rule("equal profit", equal_profit, ends_in_core=True),
    "pro_rata": Rule("pro rata", pro_rata, is_for_netting=True),
}


def _in_decimals(share: Fraction) -> str:
    _, rounded = exact_and_decimal(share)
    return rounded


@dataclass(frozen=True, repr=False)
class Analysis(Previewed):
    """The nucleolus beside other splits. Each split has a share for each player, in their order.

    A field is None where it does not apply or is past a limit.

    - `players`: the names.
    - `nucleolus`: the nucleolus, checked.
    - `owen`: Owen's core point.
    - `owen_prices`: the dual prices that give it, as from `owen_prices`.
    - `shapley`: the Shapley value.
    - `shapley_in_core`: whether that is in the core.
    - `market_sum`: the sum of the markets' nucleoli.
    - `core_is_singleton`: whether Owen's point is the whole core.
    - `second_core_point`: another core point, if it is not.
    - `omitted`: the name of each calculation that was left out, paired with why.
    - `proportional`: v(N) in proportion to the stand-alone values.
    - `equal_gain`: the stand-alone values, and equal parts of the rest.
    - `separable_costs`: the separable costs, remaining benefits rule (SCRB).
    - `equal_profit`: the core point whose relative gains differ least.
    - `stability`: a `Stability` for each rule that need not be in the core, and for `equal_profit`.
    - `pro_rata`: each period's gain in proportion to the readings. It is for netting games alone,
      and is not in `omitted` for any other.
    """

    players: tuple[str, ...]
    nucleolus: Vector | None
    owen: Vector | None
    owen_prices: Vector | None
    shapley: Vector | None
    shapley_in_core: bool | None
    market_sum: Vector | None
    core_is_singleton: bool | None
    second_core_point: Vector | None
    omitted: tuple[tuple[str, str], ...]
    proportional: Vector | None = None
    equal_gain: Vector | None = None
    separable_costs: Vector | None = None
    equal_profit: Vector | None = None
    stability: tuple[Stability, ...] = ()
    pro_rata: Vector | None = None

    def to_frame(self) -> "DataFrame":
        """A row for each player, and a column of Fractions for each rule that has a split.

        It needs pandas.

        >>> analyze(ProductionDistributionGame([9, 6, 4], [2, 7, 3])).to_frame().loc["1", "owen"]
        Fraction(18, 1)
        """
        return frame("player", self.players, self._splits())

    def _splits(self) -> dict[str, Vector]:
        splits = {name: getattr(self, name) for name in ("nucleolus", "owen", "market_sum", *RULES)}
        return {name: shares for name, shares in splits.items() if shares is not None}

    def _preview(self) -> Preview:
        splits = self._splits()
        rows = (
            [player, *map(_in_decimals, shares)]
            for player, *shares in zip(self.players, *splits.values())
        )
        return Preview("Analysis", ["player", *splits], rows, len(self.players))


@dataclass
class Attempts:
    """Runs each calculation, and keeps the reason for any that does not apply or is too large."""

    omitted: list[tuple[str, str]] = field(default_factory=list)
    when_spent: str = ""  # the reason to give in place of a spent budget's own message

    def __call__(self, name: str, compute: Callable[[], T]) -> T | None:
        report(name.replace("_", " "))
        try:
            return compute()
        except InputError as error:
            if isinstance(error, BudgetSpent) and self.when_spent:
                self.omitted.append((name, self.when_spent))
            else:
                self.omitted.append((name, str(error)))
            return None

    def gave_up(self, name: str) -> bool:
        return name in dict(self.omitted)


def other_rules(
    game: Game, attempt: Attempts, without: Container[str] = ()
) -> tuple[dict[str, Vector], dict[str, Stability]]:
    """By name, the split of each of the `RULES` that applies, and whether it is in the core."""
    splits = {}
    verdicts = {}
    test = StabilityTest(game)
    for name, rule in RULES.items():
        if name in without or (rule.is_for_netting and not game._is_community):
            continue
        shares = attempt(name, partial(rule.compute, game))
        if shares is None:
            continue
        splits[name] = shares
        if rule.ends_in_core:
            verdicts[name] = Stability(name, True)
        elif verdict := attempt(f"{name}_in_core", partial(test, name, shares)):
            verdicts[name] = verdict
    return splits, verdicts


def analyze(game: Game) -> Analysis:
    """The nucleolus beside Owen's point, Shapley's value, the market sum and some simple rules.

    >>> analysis = analyze(ProductionDistributionGame([9, 6, 4], [2, 7, 3]))
    >>> print(*analysis.proportional)
    27 63 18
    >>> analysis.stability[1].in_core
    True
    """
    require_game(game)
    uncapacitated = game._uncapacitated is not None
    attempt = Attempts()
    solution = attempt("nucleolus", lambda: nucleolus(game))
    owen = attempt("owen", lambda: checked_owen(game))
    splits, verdicts = other_rules(game, attempt)
    summed = attempt("market_sum", lambda: market_sum(require_uncapacitated(game, DECOMPOSITION)))
    second = attempt(
        "core_is_singleton", lambda: second_core_point(require_uncapacitated(game, SINGLETON_TEST))
    )
    owen_prices = owen_point = None
    if owen:
        best, owen_point = owen
        owen_prices = best.prices
    return Analysis(
        players=game.players,
        nucleolus=solution.allocation if solution else None,
        owen=owen_point,
        owen_prices=owen_prices,
        shapley_in_core=verdicts["shapley"].in_core if "shapley" in verdicts else None,
        market_sum=summed,
        core_is_singleton=second is None if uncapacitated else None,
        second_core_point=second,
        omitted=tuple(attempt.omitted),
        stability=tuple(verdicts.values()),
        **{name: splits.get(name) for name in RULES},
    )
