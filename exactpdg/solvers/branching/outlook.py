"""Watch a search: say how far it has come, and give it up once it cannot end within its budget.

Forecasts fall due by the steps spent and draw from a fixed seed, so every run stops alike.
"""

from random import Random

from ...work import limits
from ...work.budget import BudgetSpent
from ...work.progress import report
from .bounds import Bounds
from .floors import Floors
from .forecast import COUNTLESS, nodes_below
from .tree_search import TreeSearch

FIRST_FORECAST = 2**30  # steps, some 4 seconds. The next is due at twice the steps spent,
LONGEST_WAIT = 2**32  # or after this many more.
# An early allocation overlooks coalitions, so its floors are too high and its tree too large.
SETTLED = 2**32  # steps, until which a forecast must pass the kind's margin EARLY_MARGIN times over
EARLY_MARGIN = 500
WALK_PART = 16  # a walk visits at most about this part of the nodes since the last one
WIDEST = 64
# A certificate with more leaves than a file may have lists cannot be read. A tree has two nodes for
# each leaf, and its forecast may be four times too high.
MOST_NODES = 8 * limits.JSON_CONTAINERS


class Outlook:
    def __init__(self, bounds: Bounds, tree: TreeSearch) -> None:
        self._bounds, self._tree, self._meter = bounds, tree, bounds.meter
        self._random = Random(0)
        self._due = FIRST_FORECAST
        self._visits = 0  # at the last forecast
        self._nodes = 0  # that the whole search will visit, by the last forecast
        self._steps = 0  # and that it will spend

    def show(self, _: Floors) -> None:
        done = f"{self._tree.leaves:,} leaves"
        if self._nodes:
            done += f", about {min(99, 100 * self._tree.visits // self._nodes)}% of the tree"
        report(f"proving: {done}, {self._meter.percent}% of the budget")

    def review(self, floors: Floors) -> None:
        """Show progress, with a new forecast if one is due. Two bad ones in a row stop it all."""
        spent = self._meter.spent
        if spent >= self._due:
            self._due = spent + min(spent, LONGEST_WAIT)
            earlier = self._steps
            self._forecast(floors)
            margin = self._bounds.margin
            if spent < SETTLED:
                margin *= EARLY_MARGIN
            if min(earlier, self._steps) > margin * self._meter.allowed:
                raise BudgetSpent("the search would not end within its budget")
        self.show(floors)

    def _forecast(self, floors: Floors) -> None:
        bounds, tree = self._bounds, self._tree
        affordable = (tree.visits - self._visits) // (WALK_PART * bounds.n)
        width = min(WIDEST, max(affordable, 2, bounds.batch // 4))
        left = nodes_below(bounds, floors, tree.open_nodes(), width, self._random)
        self._visits = tree.visits
        self._nodes = tree.visits + left
        self._steps = self._meter.spent + left * tree.visit_steps // tree.visits

    @property
    def has_forecast(self) -> bool:
        return self._nodes > 0

    def refusal(self) -> BudgetSpent:
        """With the last forecast, and a budget that is likely to do, if any is."""
        nodes = max(self._nodes, self._tree.visits)
        if nodes >= COUNTLESS:
            size = f"over {_rounded(COUNTLESS // 2):,}"
        else:
            size = f"about {_rounded(nodes // 2):,}"
        if nodes > MOST_NODES:
            advice = "That is too many to check, so no --budget is likely to do."
        else:
            factor = self._enough_budget()
            advice = f"--budget {factor}, or work_budget({factor}), is likely to do."
        cause = f"branching cannot end within its budget of {self._meter.allowed:,} steps"
        return BudgetSpent(f"{cause}: its proof would have {size} leaves. {advice}")

    def _enough_budget(self) -> int:
        """The least power of 2 that allows twice the work expected, or twice that spent."""
        wanted = 2 * max(self._steps, self._meter.spent)
        factor = 1
        while factor * limits.BRANCHING_WORK < wanted:
            factor *= 2
        return factor


def _rounded(count: int) -> int:
    """To one significant digit, which is all that a forecast has."""
    return round(count, 1 - len(str(count)))
