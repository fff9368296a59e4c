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
from ..games.views import sign_of, value_of


@dataclass(frozen=True)
class Witness:
    """The coalition gets `amount` and is worth `value`, so has `excess`; it is due `required`.

    `kind` is "total" (N must have excess 0), "player" or "coalition" (it does better alone, and
    need not), or "level": the allocation matches the nucleolus on the levels before `level`, and
    from there every coalition still open can be given `required`, as the nucleolus shows.
    """

    kind: str
    coalition: Coalition
    amount: Fraction
    value: Fraction
    excess: Fraction
    required: Fraction
    level: int | None
    message: str


def _witness(
    game: Game, shares: Vector, kind: str, mask: int, level: int | None, required: Fraction
) -> Witness:
    coalition, value = Coalition(mask, game.players), value_of(game, mask)
    amount = sum((x for i, x in enumerate(shares) if mask >> i & 1), Fraction(0))
    excess, is_cost = sign_of(game) * (amount - value), sign_of(game) < 0
    gets, earns = ("pays", "costs") if is_cost else ("gets", "earns")
    subject = f"Player {coalition}" if len(coalition) == 1 else f"The coalition of {coalition}"
    message = f"{subject} {gets} {readable(amount)} and {earns} {readable(value)} alone"
    if kind == "total":
        message = f"The total is wrong: {readable(amount)}, where it must be {readable(value)}."
    elif kind == "level":
        message += (
            f", an excess of {readable(excess)}. It is worse off than it need be: at level {level} "
            f"every coalition not yet settled can have {readable(required)}."
        )
    else:
        message += ", so it does better on its own."
    return Witness(kind, coalition, amount, value, excess, required, level, message)


def _deviations(game: Game, solution: Solution, shares: Vector) -> Iterator[dict[int, Fraction]]:
    """For each level, how much better off each of its coalitions is than at the nucleolus."""
    gaps = [sign_of(game) * (y - x) for y, x in zip(shares, solution.allocation)]
    scale = lcm(*{gap.denominator for gap in gaps})
    parts = times(gaps, scale)
    total = sum(parts)

    def gap_of(mask: int) -> int:
        if 2 * mask.bit_count() > len(parts):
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


def find_witness(game: Game, solution: Solution, shares: Vector, *slacks: Fraction) -> Witness:
    """The plainest fault larger than the first slack that leaves any; in the end, of any size."""
    n, zero = len(shares), Fraction(0)
    has_core = solution.least_core_value is None or solution.least_core_value >= 0
    rational = has_core or solution.concept == "nucleolus"
    alone = min((sign_of(game) * (x - value_of(game, 1 << i)), i) for i, x in enumerate(shares))
    for slack in dict.fromkeys([*slacks, zero]):
        if total_gap(shares, solution) > slack:
            return _witness(game, shares, "total", everyone(n), None, zero)
        if rational and alone[0] < -slack:
            return _witness(game, shares, "player", 1 << alone[1], None, zero)
        if has_core and (worst := worst_excess(game, shares)) and worst.excess < -slack:
            return _witness(game, shares, "coalition", worst.coalition.mask, None, zero)
        if wrong := first_wrong_level(game, solution, shares, slack):
            k, mask = wrong
            return _witness(game, shares, "level", mask, k, solution.levels[k - 1].excess)
    raise CheckError("the allocation differs from the nucleolus, yet no level shows it")
