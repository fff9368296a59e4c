"""pandas objects whose rows are periods, as in a meter export."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..errors import InputError
from .pandas_objects import is_default, is_frame, is_series

_TIME_TYPES = ("datetime64", "datetime", "date", "time", "period", "timedelta64")
_CLOCK = re.compile(r"(?<![\d:])(\d\d?):\d\d")
_DATE = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?"  # 2026-06-15
    r"|(?<![\d.])\d\d?([-/.])\d\d?\2\d\d"  # 15.06.26, and not the end of 10.0.0.11
    r"|^(19|20)\d\d-(0[1-9]|1[0-2])$"  # 2026-06, and not the meter number 200106
    r"|^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d([T _]?\d{2,6}Z?)?$"  # 20260615T1000
    r"|\d\d?\.?[- /]?[^\W\d]{3,9}\.?[- /]?(19|20)\d\d"  # 15 June 2026
    r"|\d-[^\W\d]{3}-\d\d"  # 15-Jun-26
    r"|[^\W\d]{3,9}\.? \d\d?, (19|20)\d\d"  # June 15, 2026
)
_HOURS_THAT_REPEAT = (23, 0, 1, 2, 3)  # clocks go back at night


def numbered_repeats(labels: Iterable[str]) -> list[str]:
    """A label that comes again, as when the clocks go back, gets its number of occurrence."""
    seen: Counter[str] = Counter()
    names = []
    for label in labels:
        seen[label] += 1
        count = seen[label]
        names.append(label if count == 1 else f"{label} ({count})")
    return names


def _texts(index: Any) -> list[str]:
    return [" ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]


def _holds_times(index: Any) -> bool:
    if index.inferred_type in _TIME_TYPES:
        return True
    if index.empty or index.dtype.kind == "f":
        return False
    return all(_CLOCK.search(text) or _DATE.search(text) for text in _texts(index))


def _period_names(index: Any, place: str) -> list[str]:
    """A time may come twice, and only in an hour that a clock change repeats."""
    labels = _texts(index)
    for label, count in Counter(labels).items():
        if count == 1:
            continue
        clock = _CLOCK.search(label)
        if count > 2 or clock is None or int(clock[1]) not in _HOURS_THAT_REPEAT:
            raise InputError(f"{place}: the time {label} is given twice; keep one row for it")
    return numbered_repeats(labels)


def _time_as_index(frame: Any) -> Any:
    """A frame that was read without `index_col` has its times in the first column."""
    if len(frame.columns) < 2 or not is_default(frame.index):
        return frame
    indexed = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0])
    is_numeric = indexed.index.dtype.kind in "iuf"
    return indexed if not is_numeric and _holds_times(indexed.index) else frame


def members_down(net: Any) -> tuple[Any, list[str]]:
    """`net` as members × periods, and notes. Times down a DataFrame show that it lies across."""
    if not is_frame(net):
        return net, []
    net = _time_as_index(net)
    if not _holds_times(net.index):
        return net, []
    if net.index.inferred_type not in _TIME_TYPES and _holds_times(net.columns):
        return net, []
    notes = []
    if net.index.inferred_type not in _TIME_TYPES:
        notes.append(
            "The rows' labels look like times, so the rows were read as periods. If they are "
            "members, give the figures as lists and name them with `players`."
        )
    if net.index.has_duplicates:
        first = _texts(net.index[net.index.duplicated()])[0]
        notes.append(f"Times from {first} come twice, as at a clock change, and each row counts.")
    return net.set_axis(_period_names(net.index, "net")).T, notes


def by_period(profit: Any) -> Any:
    """A Series of unit profits, under the names that `members_down` gives the same times."""
    if is_series(profit) and _holds_times(profit.index):
        return profit.set_axis(_period_names(profit.index, "profit"))
    return profit
