"""Sentences and rows about a game and its solution. They return plain, unescaped text."""

from collections.abc import Iterator
from fractions import Fraction

from ..allocations.rounding import Rounded
from ..arithmetic.exact import decimal, places_of, plain, readable
from ..certifying.solution import Solution
from ..games import Game


def game_rows(game: Game) -> Iterator[list[str]]:
    """The game as it was read: a header, then the rows. Every number is exact."""
    return ([c if isinstance(c, str) else plain(c) for c in row] for row in game._cells())


def core_sentence(solution: Solution) -> str:
    least = solution.least_core_value
    if least is not None and least < 0:
        return (
            f"The core is empty: the least-core value is {readable(least)}, so under any split "
            "some coalition does better on its own."
        )
    return "The exact split is in the core: no coalition does better on its own."


def payable(amount: Fraction, unit: Fraction) -> str:
    """With as many decimals as the unit has."""
    places = places_of(unit)
    return plain(amount) if places is None else decimal(amount, places)


def rounding_sentences(rounded: Rounded, is_cash: bool = True) -> list[str]:
    """Where the amounts are not the cash that each ends with, only a warning judges stability."""
    total = payable(rounded.total, rounded.unit)
    said = [
        f"Rounded to {plain(rounded.unit)} by largest remainder, the amounts add up to {total}."
    ]
    if rounded.total_gap:
        said.append(f"That total differs from the exact one by {readable(rounded.total_gap)}.")
    if not rounded.is_judged:
        said.append("Whether rounding lets some group gain by leaving was not tested.")
    elif not is_cash:
        said.append("Payments are whole units, so each ends with up to one unit more or less.")
    elif worst := rounded.worst:
        said.append(
            f"The worst excess after rounding is {readable(worst.excess)}, for {worst.coalition}."
        )
        if worst.excess < 0:
            said.append("That coalition does better on its own: the amounts are not in the core.")
        elif rounded.in_core:
            said.append("The amounts are still in the core.")
        else:
            said.append("No smaller coalition does better on its own.")
    return said
