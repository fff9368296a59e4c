"""Which demands are the sums of others, and how unlikely that is by chance."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from math import factorial, gcd, prod

from ...games.scaling import scale_for, times

# These two are rules of thumb, and were not fitted. With larger ones, `--totals skip` removes more
# subtotals unasked, and sooner removes a company whose demand is a sum by accident.
MOST_PARTS = 6  # beyond so many parts, the size of a sum alone makes it less likely
SEVERAL_SUMS = 5  # the factor on the odds if one name has different sums
_ENOUGH_SUMS = 20  # each at least doubles the odds, so these pass any threshold in use


def rows_by_name(names: Sequence[str]) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row, name in enumerate(names):
        rows[name].append(row)
    return rows


class SumRows:
    """A row may add up the rest of its group, a run of rows beside it, or the whole column.

    `keys` are the columns of names that group the rows. `demand` is counted in the largest unit
    that leaves it whole, so that round figures do not pass for rare ones. `parts` says of how many
    other rows each is the sum.
    """

    def __init__(self, exact: list[Fraction], keys: list[list[str]]) -> None:
        whole = times(exact, scale_for(exact, len(exact)))
        unit = gcd(*whole) or 1
        self.demand = [amount // unit for amount in whole]
        self.parts = [0] * len(exact)
        rows = list(range(len(exact)))
        for names in keys:
            for group in rows_by_name(names).values():
                self._mark(group, candidates=group)
            for _, neighbours in groupby(rows, names.__getitem__):
                run = list(neighbours)
                beside = [row for row in (run[0] - 1, run[-1] + 1) if 0 <= row < len(rows)]
                self._mark(run, candidates=beside)
        self._mark(rows, candidates=[0, rows[-1]])
        without_subtotals = [row for row in rows[:-1] if not self.parts[row]]
        self._mark(without_subtotals, candidates=[rows[-1]])

    def _mark(self, group: list[int], candidates: list[int]) -> None:
        """Note each candidate that is the sum of the group's other rows."""
        total = sum(self.demand[row] for row in group)
        if total <= 0:
            return
        count = sum(1 for row in group if self.demand[row])
        inside = set(group)
        for row in candidates:
            if row in inside and 2 * self.demand[row] == total:
                self.parts[row] = max(self.parts[row], count - 1)
            elif row not in inside and self.demand[row] == total:
                self.parts[row] = max(self.parts[row], count)

    def odds(self, rows: list[int]) -> int:
        """Against these rows all being sums by chance. It is 0 if one of them is no sum.

        A sum d of k parts has odds of about d·k! to one: k random amounts stay within the range
        of one such amount once in k! times, and then hit d once in d times. A copy of one other
        row, or a sum that repeats, says nothing.
        """
        if not all(self.parts[row] for row in rows):
            return 0
        sums = {
            (self.demand[row], min(self.parts[row], MOST_PARTS))
            for row in rows
            if self.parts[row] > 1
        }
        odds = prod(size * factorial(parts) for size, parts in list(sums)[:_ENOUGH_SUMS])
        return odds * SEVERAL_SUMS if len(sums) > 1 else odds
