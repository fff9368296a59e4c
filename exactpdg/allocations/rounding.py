"""Payable amounts that add up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..arithmetic.exact import any_number, nearest_whole, plain, text
from ..display.preview import Preview, Previewed
from ..errors import InputError
from ..games import Game
from ..games.coalitions import everyone
from ..games.fields import Number
from .excess import Allocation, WorstExcess, read_shares, worst_excess


@dataclass(frozen=True, repr=False)
class Rounded(Previewed):
    """Payable amounts that add up.

    - `unit`: what was rounded to, such as 1/100.
    - `amounts`: a multiple of the unit for each player.
    - `total`: their sum.
    - `total_gap`: that sum less v(N).
    - `worst`: the coalition that the amounts treat worst, or None for one player or if not judged.
    - `is_judged`: False if nobody searched for it, as in a large game under Owen's rule.
    """

    unit: Fraction
    amounts: tuple[Fraction, ...]
    total: Fraction
    total_gap: Fraction
    worst: WorstExcess | None
    is_judged: bool = True

    def _preview(self) -> Preview:
        title = f"Rounded to {plain(self.unit)}"
        if self.is_judged:
            title += ": in the core" if self.in_core else ": not in the core"
        rows = ((str(place), amount) for place, amount in enumerate(self.amounts, 1))
        return Preview(title, ["place", "amount"], rows, len(self.amounts))

    @property
    def in_core(self) -> bool:
        """Whether the amounts add up to v(N) and it is shown that no coalition does better."""
        if self.total_gap or not self.is_judged:
            return False
        return self.worst is None or self.worst.excess >= 0


def read_unit(unit: Any) -> Fraction:
    step = any_number(unit, "rounding unit")
    if step <= 0:
        raise InputError(f"rounding unit: {text(step)} is not positive")
    return step


def largest_remainder(shares: Sequence[Fraction], step: Fraction) -> tuple[Fraction, ...]:
    total = nearest_whole(sum(shares, Fraction(0)) / step)
    units = [share // step for share in shares]
    by_remainder = sorted(range(len(shares)), key=lambda i: shares[i] % step, reverse=True)
    for player in by_remainder[: total - sum(units)]:
        units[player] += 1
    return tuple(count * step for count in units)


def round_allocation(game: Game, allocation: Allocation, unit: Number | float = "0.01") -> Rounded:
    """Round by largest remainder.

    The total goes to the nearest unit, halves away from zero. Each share is rounded down, and the
    units left over go to the largest remainders, the earlier player first in a tie.

    >>> print(*round_allocation(ExplicitGame.voting([1, 1, 1], 2), ["1/3"] * 3).amounts)
    17/50 33/100 33/100
    """
    rounded = round_only(game, read_shares(game, allocation), read_unit(unit))
    return replace(rounded, worst=worst_excess(game, rounded.amounts), is_judged=True)


def round_only(game: Game, shares: Sequence[Fraction], step: Fraction) -> Rounded:
    amounts = largest_remainder(shares, step)
    total = sum(amounts, Fraction(0))
    gap = total - game._value(everyone(len(amounts)))
    return Rounded(step, amounts, total, gap, worst=None, is_judged=False)
