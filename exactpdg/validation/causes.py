"""What a wrong allocation is instead. Each cause is tested, never guessed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import count, permutations

from ..allocations.excess import worst_excess
from ..allocations.market_sum import market_sum
from ..allocations.owen import DECOMPOSITION, owen_allocation, require_uncapacitated
from ..allocations.shapley import shapley_value
from ..arithmetic.exact import decimal
from ..certifying.solution import Solution, solve
from ..errors import InputError, NoImputationError
from ..games import ExplicitGame, Game
from ..games.fields import Vector
from ..games.orders import ORDERS
from .export import export_values
from .witness import first_wrong_level, total_gap

REREAD_PLAYERS = 16  # rereading the table another way means solving it again, up to 21 times


@dataclass(frozen=True)
class Cause:
    """A true statement about the allocation, which likely explains it. `code` is for programs."""

    code: str
    message: str


def largest_gap(first: Vector, second: Vector) -> Fraction:
    return max(abs(a - b) for a, b in zip(first, second))


def _lookalikes(
    game: Game, solution: Solution, shares: Vector, tolerance: Fraction, orders: Sequence[str]
) -> Iterator[tuple[str, str, Callable[[], Vector]]]:
    pre = solution.concept == "prenucleolus"
    if (solution.least_core_value or 0) < 0:
        other = "nucleolus" if pre else "prenucleolus"
        yield other, f"It is the {other}.", lambda: solve(game, pre=not pre).allocation
    yield "shapley", "It is the Shapley value.", lambda: shapley_value(game)
    yield "owen", "It is Owen's core point.", lambda: owen_allocation(game)
    if len(getattr(game, "markets", ())) > 1:
        yield (
            "market-sum",
            "It is the sum of the markets' nucleoli.",
            lambda: market_sum(require_uncapacitated(game, DECOMPOSITION)),
        )
    message = "It fits cost and profit swapped: every sign is reversed."
    yield "sense", message, lambda: tuple(-share for share in solution.allocation)
    if len(game.players) > REREAD_PLAYERS:
        return
    sense = getattr(game, "sense", "profit")
    swapped = "cost" if sense == "profit" else "profit"

    exported = cache(partial(export_values, game))

    @cache
    def answer(misread: ExplicitGame) -> Vector:
        try:
            return solve(misread, pre=pre).allocation
        except NoImputationError:  # as is usual once cost and profit are swapped
            return solve(misread, pre=True).allocation

    def reread(written: str, read: str, sense: str) -> Vector:
        values = exported(written)
        total = values[len(game.players) - 1 if read == "dictionary" else -1]
        if abs(total - sum(shares)) > tolerance * len(shares):
            raise InputError("the total alone rules this reading out")
        return answer(ExplicitGame(values, order=read, sense=sense))

    for written, read in (pair for pair in permutations(ORDERS, 2) if pair[0] in orders):
        message = f"It fits another coalition order: values in {written} order, read as {read}."
        yield "order", message, partial(reread, written, read, sense)
    message = f"It fits cost and profit swapped: the values read as a {swapped} game."
    yield "sense", message, lambda: reread("binary", "binary", swapped)


def _right_decimals(shares: Vector, exact: Vector) -> int | None:
    """The most decimals k with every share within 10^-k; 0 only for an answer in whole numbers."""
    gap = largest_gap(shares, exact)
    places = next(k for k in count() if gap * 10**k >= 1) - 1
    whole = all(share.denominator == 1 for share in shares)
    significant = 20 * gap < max(abs(share) for share in exact)
    return places if significant and places >= (0 if whole else 1) else None


def likely_causes(
    game: Game,
    solution: Solution,
    shares: Vector,
    tolerance: Fraction,
    in_sums: Fraction,
    orders: Sequence[str],
) -> tuple[Cause, ...]:
    """`in_sums` is the tolerance of a sum. The solver may have had the values in `orders`."""
    causes = []
    if (places := _right_decimals(shares, solution.allocation)) is not None:
        message = f"It is right to {places} decimal{'s' * (places != 1)}."
        causes.append(Cause("decimals", message))
    for code, message, compute in _lookalikes(game, solution, shares, tolerance, orders):
        with suppress(InputError):  # that allocation does not exist here, or is past a limit
            if (gap := largest_gap(shares, compute())) <= tolerance:
                if gap * 10**9 > max(map(abs, shares)):
                    message += f" The largest difference is {decimal(gap)}, as rounding may give."
                causes.append(Cause(code, message))
    wrong = first_wrong_level(game, solution, shares, in_sums)
    if wrong and wrong[0] > 1 and total_gap(shares, solution) <= in_sums:
        worst, first = worst_excess(game, shares), solution.levels[0]
        if worst and worst.excess >= first.excess - in_sums:
            among = " among imputations" if first.bounds else ""
            message = f"It is in the least core{among}, but wrong from level {wrong[0]}."
            causes.append(Cause("least-core", message))
    return tuple(causes)
