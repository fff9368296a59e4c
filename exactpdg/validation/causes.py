"""What a wrong allocation is instead. Each cause is tested, never guessed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import chain, count, permutations

from ..allocations.market_sum import market_sum
from ..allocations.owen import DECOMPOSITION, owen_allocation, require_uncapacitated
from ..allocations.shapley import shapley_value
from ..arithmetic.exact import decimal
from ..certifying.solution import Solution
from ..errors import InputError, NoImputationError
from ..games import ExplicitGame, Game
from ..games.fields import Vector
from ..games.orders import ORDERS
from .concept import Concept, Expected
from .export import export_values
from .kernel import kernel_violation
from .least_core import describe_least_core
from .precision import largest_gap
from .relatives import matching_relatives
from .surplus import TABULATED_PLAYERS

REREAD_PLAYERS = 16  # rereading the table another way means solving it again, up to 21 times
# A code, a message, and how to compute the shares.
Candidate = tuple[str, str, Callable[[], Vector]]


@dataclass(frozen=True)
class Cause:
    """A true statement about the allocation, which likely explains it.

    - `code`: a fixed word for programs, such as "shapley", "order" or "decimals".
    - `message`: the statement, as a sentence.
    """

    code: str
    message: str


def _lookalikes(game: Game, solution: Solution) -> Iterator[Candidate]:
    """Well-known allocations of this game that are no nucleolus."""
    yield "shapley", "It is the Shapley value.", lambda: shapley_value(game)
    yield "owen", "It is Owen's core point.", lambda: owen_allocation(game)
    if len(game._market_names) > 1:
        yield (
            "market-sum",
            "It is the sum of the markets' nucleoli.",
            lambda: market_sum(require_uncapacitated(game, DECOMPOSITION)),
        )
    message = "It fits cost and profit swapped: every sign is reversed."
    yield "sense", message, lambda: tuple(-share for share in solution.allocation)


def _misreadings(
    game: Game, concept: Concept, shares: Vector, tolerance: Fraction, orders: Sequence[str]
) -> Iterator[Candidate]:
    """The right answers to the same values, read in another order or in the other sense."""
    if len(game.players) > REREAD_PLAYERS:
        return
    sense = game._sense
    swapped = "cost" if sense == "profit" else "profit"

    exported = cache(partial(export_values, game))

    @cache
    def answer(misread: ExplicitGame) -> Vector:
        try:
            return concept.solve(misread).allocation
        except NoImputationError:  # as is usual once cost and profit are swapped
            return Concept(True, concept.weighting).solve(misread).allocation

    def reread(written: str, read: str, sense: str) -> Vector:
        values = exported(written)
        total = values[len(game.players) - 1 if read == "dictionary" else -1]
        if abs(total - sum(shares)) > tolerance * len(shares):
            raise InputError("the total alone rules this reading out")
        return answer(ExplicitGame(values, order=read, sense=sense))

    for written, read in permutations(ORDERS, 2):
        if written not in orders:
            continue
        message = f"It fits another coalition order: values in {written} order, read as {read}."
        yield "order", message, partial(reread, written, read, sense)
    message = f"It fits cost and profit swapped: the values read as a {swapped} game."
    yield "sense", message, lambda: reread("binary", "binary", swapped)


def _right_decimals(shares: Vector, exact: Vector) -> int | None:
    """The most decimals k with every share within 10^-k; 0 only for an answer in whole numbers."""
    gap = largest_gap(shares, exact)
    places = next(k for k in count() if gap * 10**k >= 1) - 1
    if 20 * gap >= max(abs(share) for share in exact):  # any tiny shares agree to many decimals
        return None
    is_whole = all(share.denominator == 1 for share in shares)
    fewest = 0 if is_whole else 1
    return places if places >= fewest else None


def _cause(code: str, message: str, difference: Fraction, shares: Vector) -> Cause:
    """It owns up to a difference that is more than a float's error."""
    if difference * 10**9 > max(map(abs, shares)):
        message += f" The largest difference is {decimal(difference)}, as rounding may give."
    return Cause(code, message)


def _name_relative(found: Concept, asked: Concept) -> tuple[str, str]:
    """A code and a message. The code is the weighting, if that is another named one."""
    if found.weighting == asked.weighting:
        return found.unweighted_name, f"It is the {found.name}."
    if found.weighting is None:
        return found.name, f"It is the plain {found.name}, with no weights."
    return str(found.weighting), f"It is the {found.name}."


def _kernel(game: Game, expected: Expected, shares: Vector, slack: Fraction) -> Cause | None:
    """The kernel is always that of the plain excesses."""
    if len(shares) > TABULATED_PLAYERS:
        return None
    try:
        violation = kernel_violation(game, shares, expected.concept.pre)
    except InputError:  # its table is past a limit
        return None
    if violation > slack:
        return None
    # The nucleolus is in the kernel, so a near miss of it almost is. That explains nothing.
    is_near_miss = largest_gap(shares, expected.solution.allocation) <= slack * len(shares)
    if violation > 0 and is_near_miss:
        return None
    kernel = "prekernel" if expected.concept.pre else "kernel"
    return _cause("kernel", f"It is a point of the {kernel}.", violation, shares)


def likely_causes(
    game: Game,
    expected: Expected,
    shares: Vector,
    tolerance: Fraction,
    in_sums: Fraction,
    orders: Sequence[str],
) -> tuple[Cause, ...]:
    """`in_sums` is the tolerance of a sum. The solver may have had the values in `orders`."""
    causes = []
    places = _right_decimals(shares, expected.solution.allocation)
    if places is not None:
        noun = "decimal" if places == 1 else "decimals"
        causes.append(Cause("decimals", f"It is right to {places} {noun}."))
    relatives = dict(matching_relatives(game, expected, shares, tolerance))
    for relative, gap in relatives.items():
        code, message = _name_relative(relative, expected.concept)
        causes.append(_cause(code, message, gap, shares))
    candidates = chain(
        _lookalikes(game, expected.solution),
        _misreadings(game, expected.concept, shares, tolerance, orders),
    )
    for code, message, compute in candidates:
        with suppress(InputError):  # that allocation does not exist here, or is past a limit
            gap = largest_gap(shares, compute())
            if gap <= tolerance:
                causes.append(_cause(code, message, gap, shares))
    is_plain_nucleolus = any(relative.weighting is None for relative in relatives)
    if not is_plain_nucleolus:
        kernel = _kernel(game, expected, shares, in_sums)
        if kernel is not None:
            causes.append(kernel)
    least_core = describe_least_core(game, expected, shares, in_sums, bool(relatives))
    if least_core is not None:
        causes.append(Cause("least-core", least_core))
    return tuple(causes)
