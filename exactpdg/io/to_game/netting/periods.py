"""The periods' labels, and the times that they stand for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from ...meters.clocks import DAY, HOUR, MOST_IN_A_DAY, usual_step
from ...meters.times import (
    Moment,
    Times,
    any_moment,
    beside,
    is_time,
    numbered,
    numbered_length,
    possible_times,
)
from ...options import raise_unless_accepted
from ...to_cells.cell import Cell, column_letters
from ...to_table.amounts import Amounts, is_number
from ...to_table.names import filled_down
from .export import Export, require_labels, take_label_column

SAMPLE = 25  # labels that are tried, to see whether most are times
_COMPACT_STEPS = (5, 10, 15, 30, 100)  # from 900 to 905, …, or to 1000
_NUMERIC_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_COUNT = re.compile(r"([0-9]{1,4})(?:\.0)?")


@dataclass(frozen=True)
class Periods:
    """`moments` is None if the labels are no times, and holds None for a label that is none.

    `rival` is a label that fits as well under another order of day and month.
    """

    head: Cell
    labels: list[str]
    moments: list[Moment | None] | None
    rival: str | None = None

    def only(self, places: list[int]) -> "Periods":
        moments = None if self.moments is None else [self.moments[place] for place in places]
        return replace(self, labels=[self.labels[place] for place in places], moments=moments)


def uneven_steps(instants: list[int]) -> list[tuple[int, int]]:
    """Neighbours in time that are not one step apart. Days and months vary by under an eighth."""
    step = usual_step(instants) or 0
    neighbours = pairwise(sorted(set(instants)))
    return [(early, late) for early, late in neighbours if 8 * abs(late - early - step) > step]


def _counts_within_days(dates: list[str], texts: list[str]) -> tuple[list[int], int] | None:
    """The numbers and their step, if they count up while the date stays."""
    found = list(map(_COUNT.fullmatch, texts))
    counts = [int(match[1]) for match in found if match]
    if len(counts) < len(texts):
        return None
    neighbours = pairwise(zip(dates, counts))
    steps = Counter(late - early for (day, early), (same, late) in neighbours if day == same)
    if steps.total() < 2:
        return None
    step, times = steps.most_common(1)[0]
    return (counts, step) if step > 0 and 2 * times >= steps.total() else None


def _period_length(counts: list[int]) -> int:
    """The longest of an hour, a half and a quarter that lets the counts fit into a day."""
    fitting = (length for length in (HOUR, HOUR // 2) if max(counts) * length <= DAY + HOUR)
    return numbered_length(counts) or next(fitting, HOUR // 4)


def _is_date(text: str) -> bool:
    moment = any_moment(text)
    if moment is None:
        return bool(_NUMERIC_DATE.fullmatch(text))  # of a year that no meter saw
    return moment.day is not None and not moment.clock


def _is_clock(text: str) -> bool:
    moment = any_moment(text)
    return moment is not None and moment.day is None


class _Labels(NamedTuple):
    """The texts to read as times, and any numbers of periods in their days.

    `is_joined` if a period's name is made of two columns.
    """

    times: list[str]
    is_joined: bool = False
    counts: Sequence[int] = ()


def _beside_clocks(dates: list[str], clocks: list[str]) -> _Labels:
    """A date may stand only in its first row. One in words that never repeats is a name alone."""
    is_name_alone = len(set(dates)) == len(dates) and not _NUMERIC_DATE.fullmatch(dates[0])
    return _Labels(beside(filled_down(dates), clocks), is_joined=not is_name_alone)


def _beside_counts(dates: list[str], texts: list[str]) -> _Labels | None:
    """The second column may number the day's periods, or write 9:30 as 930."""
    counted = _counts_within_days(dates, texts)
    if counted is None:
        return None
    counts, step = counted
    if step == 1 and max(counts) <= MOST_IN_A_DAY:
        return _Labels(dates, is_joined=True, counts=counts)
    clocks = [f"{count // 100}:{count % 100:02}" for count in counts]
    if step in _COMPACT_STEPS and all(map(is_time, set(clocks))):
        return _Labels(beside(dates, clocks), is_joined=True)
    return None


def _with_next_column(export: Export, first: list[str]) -> _Labels | None:
    """A date may have its clock, or the number of its hour, in the next column."""
    head = export.heads[0]
    second = export.texts(head)
    is_unique = len(set(first)) == len(first)
    if _is_clock(first[0]) and _is_date(second[0]):
        return _Labels(beside(second, first), is_joined=not is_unique)
    if not _is_date(first[0]) or (is_unique and ":" in first[0]):
        return None
    if _is_clock(second[0]):
        return _beside_clocks(first, second)
    labels = _beside_counts(first, second)
    if labels:
        letters = column_letters(head.column)
        export.table.notes.append(f"Column {letters} was read as the time of day.")
    return labels


def _take_labels(export: Export, head: Cell) -> tuple[list[str], _Labels]:
    """The periods' names, and their times."""
    names = export.names(head)
    texts = export.texts(head)
    labels = _with_next_column(export, texts)
    if labels is None:
        return names, _Labels(texts)
    second = export.heads.pop(0)
    if labels.is_joined:
        names = [f"{left} {right}".strip() for left, right in zip(names, export.names(second))]
    return names, labels


def _readings(texts: list[str], order: str | None) -> tuple[list[int], list[Times]]:
    """The places of the texts that are times, and each way to read those."""
    sample = texts[:: len(texts) // SAMPLE + 1]
    if 2 * sum(map(is_time, sample)) <= len(sample):
        return [], []
    places = list(range(len(texts)))
    readings = possible_times(texts, order)
    if not readings:
        places = [place for place in places if is_time(texts[place])]
        readings = possible_times([texts[place] for place in places], order)
    return places, list(readings.values())


def require_rising(export: Export, periods: Periods, games: list[list[int]]) -> None:
    """Numbers that fall are more likely a member's readings than labels."""
    head = periods.head
    options = replace(export.options, significant=None)
    if periods.moments is not None:
        return
    if not all(is_number(export.cell(place, head)) for place in export.first_places(head)):
        return
    for places in games:
        cells = [export.cell(place, head) for place in places]
        counts = Amounts(cells, options, point_is_usual=True)
        for before, cell in pairwise(cells):
            if counts[cell] < counts[before] or counts[before] < 0:
                cause = "the first column must label the periods, and its numbers do not count up"
                raise_unless_accepted(options, "periods", cell.place, cause, "If they are labels")


def take_periods(export: Export) -> Periods:
    """Of several orders of day and month, the one that leaves the fewest gaps holds."""
    head = take_label_column(export)
    labels, (texts, _, counts) = _take_labels(export, head)
    require_labels(export, head, labels)
    places, readings = _readings(texts, export.options.date_order)
    if not readings:
        return Periods(head, labels, None)
    if counts:
        counts = [counts[place] for place in places]
        readings = [numbered(days, counts, _period_length(counts)) for days in readings]
    rival = None
    if len(readings) > 1:
        gaps = [len(uneven_steps(times.instants)) for times in readings]
        readings = [times for times, count in zip(readings, gaps) if count == min(gaps)]
    if len(readings) > 1:
        pairs = zip(places, readings[0].moments, readings[1].moments)
        rival = next(texts[place] for place, one, other in pairs if one != other)
    moments: list[Moment | None] = [None] * len(labels)
    for place, moment in zip(places, readings[0].moments):
        moments[place] = moment
    return Periods(head, labels, moments, rival)
