"""Watch a search: say how far it has come, and give it up once it cannot end within its budget.

Forecasts fall due by the steps spent and draw from a fixed seed, so every run stops alike.
"""

from collections import deque
from random import Random
from typing import NamedTuple

from ... import limits
from ...work.budget import BudgetSpent
from ...work.progress import report
from .bounds import Bounds
from .floors import Floors
from .forecast import COUNTLESS, nodes_below
from .tree_search import TreeSearch

FIRST_FORECAST = 2**30  # steps, some 4 seconds. The next is due at twice the steps spent,
LONGEST_WAIT = 2**32  # or after this many more.
# An allocation that overlooks a coalition has floors that are too high, and a tree that is too
# large: by up to 300 times on `village`. So only the least of the last few forecasts is believed,
# and until SETTLED steps are spent it must pass the kind's margin EARLY_MARGIN times over.
REMEMBERED = 3
SETTLED = 2**32
EARLY_MARGIN = 500
WALK_PART = 16  # a walk visits at most about this part of the nodes since the last one
WIDEST = 64  # nodes that a walk keeps at each depth. More make it steadier, and dearer.
# A certificate with more leaves than a file may have lists cannot be read. A tree has two nodes for
# each leaf, and its forecast may be four times too high.
MOST_NODES = 8 * limits.JSON_CONTAINERS


class _Forecast(NamedTuple):
    """Of the whole search, with what is already done."""

    steps: int
    nodes: int


class Outlook:
    def __init__(self, bounds: Bounds, tree: TreeSearch) -> None:
        self._bounds = bounds
        self._tree = tree
        self._meter = bounds.meter
        self._random = Random(0)
        self._due = FIRST_FORECAST
        self._visits = 0  # at the last forecast
        self._forecasts: deque[_Forecast] = deque(maxlen=REMEMBERED)

    @property
    def has_forecast(self) -> bool:
        return bool(self._forecasts)

    def show(self, _: Floors) -> None:
        done = f"{self._tree.leaves:,} leaves"
        if self._forecasts:
            percent = min(99, 100 * self._tree.visits // self._forecasts[-1].nodes)
            done += f", about {percent}% of the tree"
        report(f"proving: {done}, {self._meter.percent}% of the budget")

    def review(self, floors: Floors) -> None:
        """Show progress. If a forecast is due, make it, and stop a search that is hopeless."""
        spent = self._meter.spent
        if spent >= self._due:
            self._due = spent + min(spent, LONGEST_WAIT)
            self._forecasts.append(self._forecast(floors))
            if self._is_hopeless():
                raise self.refusal()
        self.show(floors)

    def _forecast(self, floors: Floors) -> _Forecast:
        bounds = self._bounds
        tree = self._tree
        affordable = (tree.visits - self._visits) // (WALK_PART * bounds.n)
        self._visits = tree.visits
        width = min(WIDEST, max(affordable, 2, bounds.batch // 4))
        left = nodes_below(bounds, floors, tree.open_nodes(), width, self._random)
        steps = self._meter.spent + left * tree.visit_steps // tree.visits
        return _Forecast(steps, tree.visits + left)

    def _is_hopeless(self) -> bool:
        if len(self._forecasts) < 2:
            return False
        margin = self._bounds.margin
        if self._meter.spent < SETTLED:
            margin *= EARLY_MARGIN
        return min(self._forecasts).steps > margin * self._meter.allowed

    def refusal(self) -> BudgetSpent:
        """With the likely size of the proof, and a budget that is likely to do, if any is."""
        steps, nodes = min(self._forecasts)
        nodes = max(nodes, self._tree.visits)
        if nodes >= COUNTLESS:
            size = f"over {_rounded(COUNTLESS // 2):,}"
        else:
            size = f"about {_rounded(nodes // 2):,}"
        if nodes > MOST_NODES:
            advice = "That is too many to check, so no --budget is likely to do."
        else:
            factor = _budget_for(2 * max(steps, self._meter.spent))
            advice = f"--budget {factor}, or work_budget({factor}), is likely to do."
        cause = f"branching cannot end within its budget of {self._meter.allowed:,} steps"
        return BudgetSpent(f"{cause}: its proof would have {size} leaves. {advice}")


def _budget_for(steps: int) -> int:
    """The least power of 2 that allows these steps, as a multiple of the usual budget."""
    factor = 1
    while factor * limits.BRANCHING_WORK < steps:
        factor *= 2
    return factor


def _rounded(count: int) -> int:
    """To one significant digit, which is all that a forecast has."""
    return round(count, 1 - len(str(count)))
