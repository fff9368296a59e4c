"""An answer that gets the scheme's first level right, and a later one wrong."""

from collections.abc import Iterator
from fractions import Fraction

from ..allocations.excess import worst_excess
from ..arithmetic.exact import readable
from ..games import Coalition, Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector
from .concept import Expected
from .surplus import TABULATED_PLAYERS, surpluses
from .witness import first_wrong_level, subject, total_gap

POSSIBLE_BUG = "One cause may be fixing every coalition that is tight at one optimum."
CLASSIC_BUG = (
    "The classic bug behind this is fixing every coalition that is tight at one optimum. "
    "Fix only those with a positive dual value."
)


def _is_rational(game: Game, shares: Vector, slack: Fraction) -> bool:
    gains = (game._sign * (share - own) for share, own in zip(shares, game._stand_alone))
    return min(gains) >= -slack


def _reaches_first_level(game: Game, expected: Expected, shares: Vector, slack: Fraction) -> bool:
    first = expected.solution.levels[0]
    if first.bounds and not _is_rational(game, shares, slack):
        return False
    if expected.weights is None:
        worst = worst_excess(game, shares)
        return worst is not None and worst.excess >= first.excess - slack
    surplus = surpluses(game, shares)
    proper = range(1, everyone(len(shares)))
    return all(-surplus[mask] >= first.excess * expected.weight(mask) - slack for mask in proper)


def _losers(
    game: Game, expected: Expected, shares: Vector, wrong_level: int, slack: Fraction
) -> Iterator[tuple[int, Fraction]]:
    """Coalitions with less than at the nucleolus, and their plain excesses.

    A game too large to tabulate offers only those of the first wrong level.
    """
    solution = expected.solution
    if len(shares) <= TABULATED_PLAYERS:
        given = surpluses(game, shares)
        right = surpluses(game, solution.allocation)
        for mask in range(1, everyone(len(shares))):
            if given[mask] > right[mask] + slack:
                yield mask, -given[mask]
        return
    for coalition in solution.levels[wrong_level - 1].coalitions:
        amount = sum(shares[i] for i in members(coalition.mask))
        due = sum(solution.allocation[i] for i in members(coalition.mask))
        if game._sign * (due - amount) > slack:
            yield coalition.mask, game._sign * (amount - game._value(coalition.mask))


def _held_too_early(
    game: Game, expected: Expected, shares: Vector, wrong_level: int, slack: Fraction
) -> str | None:
    """A sentence on a coalition left at an earlier level's excess, which the nucleolus lifts.

    Fixing a coalition that is tight at one optimum, but not at all, nearly always leaves one.
    """
    earlier = expected.solution.levels[: wrong_level - 1]
    for mask, excess in _losers(game, expected, shares, wrong_level, slack):
        weight = expected.weight(mask)
        if weight == 0:  # a player that has only its bound, and no level
            continue
        for number, level in enumerate(earlier, 1):
            if abs(excess - level.excess * weight) <= slack:
                who = subject(Coalition(mask, game.players))
                what = "excess" if expected.weights is None else "weighted excess"
                return f"{who} is held at level {number}'s {what}, {readable(level.excess)}."
    return None


def describe_least_core(
    game: Game, expected: Expected, shares: Vector, slack: Fraction, is_explained: bool
) -> str | None:
    """None unless the allocation is in the least core, under the weights if there are any.

    One that `is_explained` is right for another concept, so no bug is blamed for it.
    """
    solution = expected.solution
    wrong = first_wrong_level(game, solution, shares, slack)
    if wrong is None or total_gap(shares, solution) > slack:
        return None
    level, _ = wrong
    if level == 1 or not _reaches_first_level(game, expected, shares, slack):
        return None
    place = "least core"
    if expected.weights is not None:
        place = f"{expected.weights.name} {place}"
    if solution.levels[0].bounds:
        place += " among imputations"
    message = f"It is in the {place}, but wrong from level {level}."
    if is_explained:
        return message
    held = _held_too_early(game, expected, shares, level, slack)
    if held is None:
        return f"{message} {POSSIBLE_BUG}"
    return f"{message} {held} {CLASSIC_BUG}"
