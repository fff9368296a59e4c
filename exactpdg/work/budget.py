"""How much work a search may do. Work is counted and never timed, so every run stops alike."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from fractions import Fraction
from math import ceil
from typing import Any

from .. import limits
from ..arithmetic.exact import any_number
from ..errors import InputError, LimitError

INSTEAD = "`exactpdg analyze` and market_sum() still give the market sum, which is in the core"
# The cost of an exact pivot. `Meter` says how to fit these.
PIVOT_ENTRY_STEPS = 50
PIVOT_OVERHEAD_ROWS = 20  # they stand for the work that even a small pivot has
_factor: ContextVar[Fraction] = ContextVar("factor", default=Fraction(1))


@contextmanager
def work_budget(factor: Any) -> Iterator[None]:
    """Within the block, each search and each check may do `factor` times the usual work.

    >>> with work_budget(4):
    ...     nucleolus(ProductionDistributionGame([2, 1], [1, 1]), "branching").allocation
    (Fraction(5, 2), Fraction(3, 2))
    """
    exact = any_number(factor, "budget")
    if exact <= 0:
        raise InputError("budget: must be positive")
    token = _factor.set(exact)
    try:
        yield
    finally:
        _factor.reset(token)


def part_of_budget(divisor: int) -> AbstractContextManager[None]:
    return work_budget(_factor.get() / divisor)


def checking_budget() -> int:
    """The factor for a check. It is rounded up, so a check never gets less than the usual."""
    return ceil(_factor.get())


class BudgetSpent(LimitError):
    """A search has used up its work."""


class Meter:
    """The work of one search, in steps.

    A step stands for about 4 ns. Each count that is given to `spend` estimates a piece of work in
    that unit: a fixed part for the calls, and a part for each entry of the arrays. To fit one
    again, time that piece on benchmark games of several sizes and divide by 4 ns. The counts decide
    when a search is refused, and never what it answers.
    """

    def __init__(self) -> None:
        self.allowed = ceil(_factor.get() * limits.BRANCHING_WORK)
        self.spent = 0
        self._is_aside = False

    @property
    def percent(self) -> int:
        return 100 * self.spent // self.allowed

    def spend_on_pivots(self, pivots: int, players: int) -> None:
        """Those of the exact simplex. Each updates an inverse with a row for each player."""
        entries = (players + PIVOT_OVERHEAD_ROWS) ** 2
        self.spend(pivots * entries * PIVOT_ENTRY_STEPS)

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.allowed and not self._is_aside:
            raise BudgetSpent(
                f"the search used up its budget of {self.allowed:,} steps. --budget K, or "
                f"work_budget(K), allows K times the usual work."
            )

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Work in the block is not charged, so it must be bounded in some other way."""
        before = self.spent
        self._is_aside = True
        try:
            yield
        finally:
            self.spent = before
            self._is_aside = False
