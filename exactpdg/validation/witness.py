"""Why an allocation is not the nucleolus, in a form a calculator can confirm."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from ..allocations.excess import worst_excess
from ..arithmetic.exact import readable
from ..certifying.solution import Solution
from ..errors import CheckError
from ..games import Coalition, Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector
from ..games.scaling import times
from .concept import Expected


@dataclass(frozen=True)
class Witness:
    """A coalition that shows an allocation to be wrong.

    - `kind`: "total" (N must have excess 0), "player" or "coalition" (it does better alone, and
      need not), or "level": the allocation matches the nucleolus on the levels before `level`, and
      from there every coalition still open can be given `required`, as the nucleolus shows.
    - `coalition`: the coalition.
    - `amount`: what its members get, or pay, in all.
    - `value`: what it earns, or pays, alone.
    - `excess`: how much better off it is than alone, divided by `weight`.
    - `required`: the excess that it is due, likewise.
    - `level`: the number of the first wrong level, from 1. None for the other kinds.
    - `message`: all this in words.
    - `weight`: the coalition's weight, at a level of a weighted nucleolus. Otherwise it is 1.
    """

    kind: str
    coalition: Coalition
    amount: Fraction
    value: Fraction
    excess: Fraction
    required: Fraction
    level: int | None
    message: str
    weight: Fraction = Fraction(1)


def subject(coalition: Coalition) -> str:
    return f"Player {coalition}" if len(coalition) == 1 else f"The coalition of {coalition}"


def _witness(game: Game, shares: Vector, kind: str, mask: int) -> Witness:
    """A coalition whose plain excess should be at least 0, or for N exactly 0."""
    coalition = Coalition(mask, game.players)
    value = game._value(mask)
    amount = sum((shares[player] for player in members(mask)), Fraction(0))
    excess = game._sign * (amount - value)
    if kind == "total":
        message = f"The total is wrong: {readable(amount)}, where it must be {readable(value)}."
    else:
        message = f"{_standing(game, coalition, amount, value)}, so it does better on its own."
    return Witness(kind, coalition, amount, value, excess, Fraction(0), None, message)


def _standing(game: Game, coalition: Coalition, amount: Fraction, value: Fraction) -> str:
    gets, earns = ("pays", "costs") if game._sign < 0 else ("gets", "earns")
    return f"{subject(coalition)} {gets} {readable(amount)} and {earns} {readable(value)} alone"


def _level_witness(
    game: Game, expected: Expected, shares: Vector, level: int, mask: int
) -> Witness:
    """A coalition of this level that has less than the level's excess."""
    coalition = Coalition(mask, game.players)
    value = game._value(mask)
    amount = sum((shares[player] for player in members(mask)), Fraction(0))
    plain_excess = game._sign * (amount - value)
    weight = expected.weight(mask)
    excess = plain_excess / weight
    required = expected.solution.levels[level - 1].excess
    has = f"an excess of {readable(plain_excess)}"
    due = readable(required)
    if expected.weights is not None:
        has += f", or {readable(excess)} once divided by its weight of {readable(weight)}"
        due = f"a weighted excess of {due}"
    message = (
        f"{_standing(game, coalition, amount, value)}, {has}. It is worse off than it need be: "
        f"at level {level} every coalition not yet settled can have {due}."
    )
    return Witness("level", coalition, amount, value, excess, required, level, message, weight)


def _deviations(game: Game, solution: Solution, shares: Vector) -> Iterator[dict[int, Fraction]]:
    """For each level, how much better off each of its coalitions is than at the nucleolus."""
    gaps = [game._sign * (y - x) for y, x in zip(shares, solution.allocation)]
    scale = lcm(*{gap.denominator for gap in gaps})
    parts = times(gaps, scale)
    total = sum(parts)

    def gap_of(mask: int) -> int:
        if 2 * mask.bit_count() > len(parts):  # its complement is the shorter sum
            return total - gap_of(mask ^ everyone(len(parts)))
        return sum(parts[player] for player in members(mask))

    for level in solution.levels:
        yield {c.mask: Fraction(gap_of(c.mask), scale) for c in level.coalitions + level.bounds}


def total_gap(shares: Vector, solution: Solution) -> Fraction:
    return abs(sum(shares, Fraction(0)) - sum(solution.allocation))


def first_wrong_level(
    game: Game, solution: Solution, shares: Vector, tolerance: Fraction
) -> tuple[int, int] | None:
    """The first level that differs by more than `tolerance`, and its worst-off coalition.

    The level's weights balance, so if the earlier levels match, one of its coalitions has lost.
    """
    for k, gaps in enumerate(_deviations(game, solution, shares), 1):
        if max(abs(gap) for gap in gaps.values()) > tolerance:
            mask = min((c.mask for c in solution.levels[k - 1].coalitions), key=gaps.__getitem__)
            return (k, mask) if gaps[mask] < 0 else None
    return None


def find_witness(game: Game, expected: Expected, shares: Vector, *slacks: Fraction) -> Witness:
    """The plainest fault larger than the first slack that leaves any; in the end, of any size.

    Under any weights, both nucleoli lie in a core that is not empty. So only a level needs them.
    """

    solution = expected.solution
    has_core = expected.has_core
    must_be_rational = has_core or not expected.concept.pre
    gains = [game._sign * (share - own) for share, own in zip(shares, game._stand_alone)]
    least_gain = min(gains)
    for slack in dict.fromkeys([*slacks, Fraction(0)]):
        if total_gap(shares, solution) > slack:
            return _witness(game, shares, "total", everyone(len(shares)))
        if must_be_rational and least_gain < -slack:
            return _witness(game, shares, "player", 1 << gains.index(least_gain))
        worst = worst_excess(game, shares) if has_core else None
        if worst and worst.excess < -slack:
            return _witness(game, shares, "coalition", worst.coalition.mask)
        if wrong := first_wrong_level(game, solution, shares, slack):
            k, mask = wrong
            return _level_witness(game, expected, shares, k, mask)
    raise CheckError("the allocation differs from the nucleolus, yet no level shows it")
