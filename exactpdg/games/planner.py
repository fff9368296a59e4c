"""The values of coalitions that have no formula, each by the quicker of two ways to solve."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..arithmetic.exact import to_fraction
from .fields import Matrix, Vector
from .production_program import Production, ProductionProgram

if TYPE_CHECKING:
    from .warm_planner import WarmPlanner

__all__ = ["Planner", "Production"]

# A warm start saves exact pivots, but has a fixed cost: numpy's calls and the exact confirmation.
# To fit this again, time `value` both ways on capacitated games, and take the size where they meet.
WARM_RESOURCES = 12


class Planner(ProductionProgram):
    def __init__(self, technology: Matrix, prices: Vector, endowments: Matrix) -> None:
        super().__init__(technology, prices, endowments)
        self._given = technology, prices, endowments
        # One is taken out while in use, so that threads which share a game never share a tableau.
        self._idle: list[WarmPlanner] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Planner, self._given

    def value(self, mask: int) -> Fraction:
        """v(S). A large program starts from the last one's basis."""
        if self.resources < WARM_RESOURCES:
            return to_fraction(self.solve(mask).value)
        from .warm_planner import WarmPlanner

        try:
            warm = self._idle.pop()
        except IndexError:
            warm = WarmPlanner(self)
        value = warm.solve(mask).value
        self._idle.append(warm)
        return to_fraction(value)
