"""Every open-ended search stops at the budget."""

import pytest
from support import EXAMPLE_2, THREE_PLAYERS

from exactpdg import LimitError, core, work_budget, worst_excess
from exactpdg.allocations.equal_profit import equal_profit

ALMOST_NONE = "1e-10"


def test_the_equal_profit_rule():
    with work_budget(ALMOST_NONE), pytest.raises(LimitError, match="budget"):
        equal_profit(THREE_PLAYERS)


def test_the_worst_excess():
    with work_budget(ALMOST_NONE), pytest.raises(LimitError, match="budget"):
        worst_excess(THREE_PLAYERS, [4, 4, 4])


def test_the_cores_ranges():
    with work_budget(ALMOST_NONE):
        found = core(EXAMPLE_2)
    assert "budget" in dict(found.omitted)["ranges"]
