"""The keys of a sheet's rows: the columns that say to which series a row belongs.

A series has one row for each time. So a column is a key if times would repeat without it, or if
it only restates the keys. A status, which changes within a series, is neither.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from .clocks import is_repeated_somewhere
from .grid import Places
from .sheet import Kind, Sheet
from .stamps import Stamps, on_days_of_change

_SHOWN_ROWS = 20
_CANDIDATES = 12  # keys stand to the left, and trying a column costs a sort


def _refined(groups: Places, codes: NDArray[np.integer]) -> Places:
    """Number the distinct pairs from 0."""
    pairs = groups * (int(codes.max()) + 1) + codes
    if pairs.max() > 2 * len(pairs):
        return np.unique(pairs, return_inverse=True)[1]
    ranks = np.cumsum(np.bincount(pairs) > 0) - 1  # as above, without sorting
    return ranks[pairs]


class KeySearch:
    """The rows of one sheet, with their times, and its columns of `texts` and of `values`."""

    def __init__(
        self, sheet: Sheet, rows: Places, stamps: Stamps, texts: list[int], values: list[int]
    ) -> None:
        self._sheet = sheet
        self._rows = rows
        self._values = values
        self._times = np.unique(stamps.steady, return_inverse=True)[1]
        self._may_repeat = on_days_of_change(stamps, is_repeated_somewhere)
        # Day and night registers make twice as many series as have a row at any one time.
        self._most_series = 2 * int(np.bincount(self._times).max())
        self._texts = [k for k in texts if self._codes(k).min() < self._codes(k).max()]
        self._statuses = self._marking_blanks()

    def _codes(self, column: int) -> NDArray[np.int32]:
        return np.asarray(self._sheet.grid.codes[self._rows, column])

    def _marking_blanks(self) -> list[int]:
        """The columns whose text tells which rows have no reading, as a status does."""
        if not self._texts:
            return []
        kinds = self._sheet.kinds[np.ix_(self._rows, np.array(self._values, np.int64))]
        is_read = (kinds == Kind.NUMBER).any(axis=1)
        if is_read.all():
            return []
        statuses = []
        for column in self._texts:
            codes = self._codes(column)
            if not np.isin(codes[~is_read], codes[is_read]).any():
                statuses.append(column)
        return statuses

    def groups(self, keys: Sequence[int]) -> Places:
        """For each row, the number of its series."""
        groups = np.zeros(len(self._rows), np.intp)
        for column in keys:
            groups = _refined(groups, self._codes(column))
        return groups

    def is_steady(self, groups: Places, column: int) -> bool:
        """Whether the column never changes within a series."""
        return bool(_refined(groups, self._codes(column)).max() == groups.max())

    def _count(self, keys: Sequence[int]) -> int:
        return int(self.groups(keys).max()) + 1

    def _repeats(self, keys: Sequence[int]) -> Places:
        """The rows whose keys and time an earlier row has, other than at a clock change."""
        slots = self.groups(keys) * len(self._rows) + self._times
        order = np.argsort(slots, kind="stable")
        slots = slots[order]
        second = np.zeros(len(slots), np.bool_)
        second[1:] = slots[1:] == slots[:-1]
        third = np.zeros(len(slots), np.bool_)
        third[2:] = slots[2:] == slots[:-2]
        return np.sort(order[np.where(self._may_repeat[order], third, second)])

    def has_repeats(self, given: list[int]) -> bool:
        """Whether times repeat under the `given` keys and all the texts."""
        return len(self._repeats([*given, *self._texts])) > 0

    def _needed(self, fixed: list[int]) -> list[int] | None:
        """The `fixed` keys and the texts that they need, or None if times repeat with them all.

        Where one text can stand in for another, a likely status goes first, and then the one that
        is further right.
        """
        keys = [*fixed, *self._texts]
        if len(self._repeats(keys)):
            return None
        for column in sorted(self._texts, key=lambda k: (k not in self._statuses, -k)):
            without = [k for k in keys if k != column]
            if not len(self._repeats(without)):
                keys = without
        return keys

    def _may_number_meters(self, column: int) -> bool:
        if self._values == [column] or len(np.unique(self._codes(column))) > self._most_series:
            return False
        return self._sheet.whole_numbers(column, self._rows) is not None

    def _with_numbers(self, given: list[int], candidates: list[int]) -> list[int] | None:
        """Keys with one column of numbers, if one does best, and many rows repeat without it."""
        counts = {}
        for column in candidates:
            keys = self._needed([*given, column])
            if keys is None or self._count(keys) > self._most_series:
                continue
            without = self.groups([k for k in keys if k != column])
            slots = int(_refined(without, self._times).max()) + 1
            if 3 * slots <= 2 * len(self._rows):
                counts[tuple(keys)] = self._count(keys)
        best = [keys for keys, count in counts.items() if count == min(counts.values())]
        return list(best[0]) if len(best) == 1 else None

    def _repeated(self, keys: list[int], candidates: list[int]) -> InputError:
        sheet = self._sheet
        rows = self._rows
        repeats = self._repeats(keys)
        groups = self.groups(keys)
        again = repeats[0]
        first = int(((groups == groups[again]) & (self._times == self._times[again])).argmax())
        helping = []
        for column in candidates:
            if len(self._repeats([*keys, column])) < len(repeats):
                name = sheet.flag_name(column, rows[0])
                helping.append(Remedy(f"If {quoted(name)} tells meters apart", ("--key", name)))
        copies = []
        if len(repeats) <= _SHOWN_ROWS:
            copies.append(sheet.skipping("If the later rows are copies", rows[repeats]))
        cause = f"has the time of row {sheet.grid.row_numbers[rows[first]]}, in the same series"
        if not helping and not copies:
            cause += f", and {len(repeats):,} rows repeat so. Remove the copies, or name the "
            cause += "column that tells them apart with --key"
        remedies = helping + copies if 2 * len(repeats) >= len(rows) else copies + helping
        return unsettled(f"row {sheet.grid.row_numbers[rows[again]]}", cause, *remedies)

    def keys(self, given: list[int], numeric: list[int]) -> list[int]:
        """The `given` keys, those needed among the texts or the `numeric` columns, and the texts
        that restate them."""
        keys = self._needed(given)
        if keys is None or self._count(keys) > self._most_series:
            candidates = list(filter(self._may_number_meters, numeric[:_CANDIDATES]))
            keys = self._with_numbers(given, candidates) or keys
            if keys is None:
                raise self._repeated([*given, *self._texts], candidates)
        groups = self.groups(keys)
        for column in self._texts:
            if column not in keys and column not in self._statuses:
                if self.is_steady(groups, column):
                    keys.append(column)
        return sorted(keys)
