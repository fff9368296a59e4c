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

INSTEAD = "The market sum, a core point at any size, is in `exactpdg analyze` and market_sum()"
_factor: ContextVar[Fraction] = ContextVar("factor", default=Fraction(1))


@contextmanager
def work_budget(factor: Any) -> Iterator[None]:
    """Within the block, each search and each check may do `factor` times the usual work.

    >>> with work_budget(4):
    ...     nucleolus(ProductionDistributionGame([2, 1], [1, 1]), "branching").allocation
    (Fraction(5, 2), Fraction(3, 2))
    """
    if (exact := any_number(factor, "budget")) <= 0:
        raise InputError("budget: must be positive")
    token = _factor.set(exact)
    try:
        yield
    finally:
        _factor.reset(token)


def part_of_budget(divisor: int) -> AbstractContextManager[None]:
    return work_budget(_factor.get() / divisor)


def checking_budget() -> int:
    return ceil(_factor.get())


class BudgetSpent(LimitError):
    """A search has used up its work."""


class Meter:
    """The work of one search."""

    def __init__(self) -> None:
        self.allowed = ceil(_factor.get() * limits.BRANCHING_WORK)
        self.spent = 0
        self._is_aside = False

    @property
    def percent(self) -> int:
        return 100 * self.spent // self.allowed

    def spend_on_pivots(self, pivots: int, players: int) -> None:
        """Those of the exact simplex, with a variable for each player."""
        self.spend(pivots * 50 * (players + 20) ** 2)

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
        before, self._is_aside = self.spent, True
        try:
            yield
        finally:
            self.spent, self._is_aside = before, False
