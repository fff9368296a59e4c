"""Rows that may not be periods, repeated periods and gaps."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ....errors import Remedy, doubt
from ....quoting import quoted, some
from ...meters.clocks import DAY
from ...meters.numbers import Whole
from ...meters.times import Times
from ...options import ReadOptions
from ...to_table.table import for_each, is_total
from .export import OTHER_LAYOUTS
from .periods import Periods, uneven_steps

SHOWN = 8  # places that a message lists
MOST_SKIPPED = 100  # rows that a remedy lists
SUMMED_ROWS = 3  # and members, before a row that is their sum is unlikely to be so by chance
_COUNT = re.compile("[0-9]{1,18}")


def _remark(options: ReadOptions, cause: str, when: str, rows: Sequence[int] = ()) -> str:
    if "periods" in options.accept:
        return f"{cause}."
    remedies = [Remedy(when, ("--accept", "periods"))]
    if 0 < len(rows) <= MOST_SKIPPED:
        remedies.append(for_each("To leave such rows out", "--skip-row", rows))
    return doubt(cause, *remedies)


def _past_midnight(clocks: list[int]) -> list[int]:
    """Clocks with no date. One that falls by over half a day is on the next."""
    instants = clocks[:1]
    for clock in clocks[1:]:
        is_next_day = instants[-1] - clock > DAY // 2
        instants.append(clock + DAY if is_next_day else clock)
    return instants


def _instants(periods: Periods) -> tuple[dict[int, int], bool]:
    """By place, for each label that is a time or a count; and whether the clocks change."""
    if periods.moments is None:
        counts = {k: int(text) for k, text in enumerate(periods.labels) if _COUNT.fullmatch(text)}
        return (counts if 2 * len(counts) > len(periods.labels) else {}), False
    moments = {place: moment for place, moment in enumerate(periods.moments) if moment}
    times = Times(list(moments.values()))
    instants = times.instants
    if not any(moment.day for moment in times.moments) and len(set(instants)) == len(instants):
        instants = _past_midnight(instants)
    return dict(zip(moments, instants)), times.clock is not None


def _sum_rows(net: Whole) -> list[int]:
    """The first or last row, if it is the sum of the others for every member."""
    if net.shape[1] <= SUMMED_ROWS:
        return []
    sums = net.sum(axis=1)
    if np.count_nonzero(sums) < 2:
        return []
    return [place for place in (0, net.shape[1] - 1) if (2 * net[:, place] == sums).all()]


def _repeats(periods: Periods, instants: dict[int, int]) -> list[tuple[int, int]]:
    """Each period that came before, with the place where it did."""
    first: dict[object, int] = {}
    repeats = []
    for place, label in enumerate(periods.labels):
        earlier = first.setdefault(instants.get(place, label), place)
        if earlier != place:
            repeats.append((earlier, place))
    return repeats


def period_remarks(
    periods: Periods, numbers: list[int], net: Whole, options: ReadOptions
) -> Iterator[str]:
    """`numbers` are the periods' rows in the file, and `net` is members × periods."""
    labels = periods.labels
    instants, has_change = _instants(periods)

    def named(place: int) -> str:
        return f"{quoted(labels[place])} (row {numbers[place]})"

    def repeated(earlier: int, place: int) -> str:
        spellings = dict.fromkeys(quoted(labels[k]) for k in (earlier, place))
        return f"{' and '.join(spellings)} in rows {numbers[earlier]} and {numbers[place]}"

    if instants:
        strays = [place for place in range(len(labels)) if place not in instants]
        why = "their labels are unlike the others"
    else:
        yield "The periods' labels were not read as times, so gaps were not looked for."
        strays = _sum_rows(net)
        why = "they are the sum of the others"
    if options.totals == "keep":
        strays = [k for k in strays if not is_total(labels[k])]
    if strays:
        listed = some(map(named, strays), SHOWN)
        cause = f"Rows were read as periods, although {why}: {listed}. {OTHER_LAYOUTS}"
        yield _remark(options, cause, "If they are periods", [numbers[k] for k in strays])
    if has_change:
        yield "The times show a clock change. Each row counts as a period."
    if repeats := _repeats(periods, instants):
        listed = some((repeated(*pair) for pair in repeats), SHOWN)
        cause = f"Periods are repeated, and each row counts: {listed}. {OTHER_LAYOUTS}"
        yield _remark(options, cause, "If that is meant", [numbers[k] for _, k in repeats])
    if gaps := uneven_steps(list(instants.values())):
        at = {instant: place for place, instant in instants.items()}
        said = (
            f"between {named(at[early])} and {quoted(labels[at[late]])}" for early, late in gaps
        )
        cause = f"The periods have a gap or an uneven step {some(said, SHOWN)}"
        yield _remark(options, cause, "If that is meant")
