"""Times that run across a sheet, as where each row is a day."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import Remedy, unsettled
from .choices import MeterOptions
from .clocks import DAY, clock_with_day, is_day_of_change, wall_after_midnight
from .down import Down
from .grid import Places
from .sheet import HEADER_ROWS, Kind, Sheet
from .stamps import COUNTED, Seconds, Stamps, counted, from_times, period_length
from .times import read_times


class Across(NamedTuple):
    """The header `row`, and its `columns` that are periods.

    If it `is_numbered`, its stamps are the time since midnight, whatever the clock shows.
    """

    row: int
    columns: Places
    stamps: Stamps
    is_numbered: bool = False


def _is_over_readings(sheet: Sheet, row: int, columns: Places) -> bool:
    below = sheet.kinds[row + 1 : row + 1 + HEADER_ROWS, columns]
    over_numbers = (below == Kind.NUMBER).any(axis=0).sum()
    return bool(over_numbers > 1 and (below >= Kind.CLOCK).sum() < (below == Kind.NUMBER).sum())


def _has_times_of_its_own(sheet: Sheet, row: int, columns: Places) -> bool:
    """Whether the rows below say what this one does: then it only describes their columns."""
    below = np.delete(sheet.kinds[row + 1 : row + 1 + HEADER_ROWS], columns, axis=1)
    if (sheet.kinds[row, columns] == Kind.CLOCK).all():
        return bool((below == Kind.CLOCK).any())
    return bool((below >= Kind.DATE).any())


def _stamps(sheet: Sheet, row: int, columns: Places, options: MeterOptions) -> Stamps:
    labels = sheet.grid.texts_of(sheet.grid.codes[row, columns])

    def place(index: int) -> str:
        return sheet.place(row, columns[index])

    stamps = from_times(read_times(labels, place, options.date_order), labels, place)
    walls = stamps.walls
    if stamps.scale == "times of day" and walls[-1] == 0 and walls[0] < walls[1]:
        return replace(stamps, walls=np.append(walls[:-1], DAY), has_24_00=True)
    return stamps


def times_across(sheet: Sheet, options: MeterOptions) -> Across | None:
    """The first row with several different times that stand over numbers."""
    for row in range(min(HEADER_ROWS, sheet.grid.height)):
        columns = np.flatnonzero(sheet.kinds[row] >= Kind.CLOCK)
        if len(columns) < 2 or len(np.unique(sheet.grid.codes[row, columns])) < 2:
            continue
        is_title = np.count_nonzero(sheet.kinds[row]) < _usual_width(sheet, row)
        if is_title or _has_times_of_its_own(sheet, row, columns):
            continue
        if _is_over_readings(sheet, row, columns):
            return Across(row, columns, _stamps(sheet, row, columns, options))
    return None


def _usual_width(sheet: Sheet, row: int) -> int:
    """Half the filled cells in the fullest row below: a header has at least so many."""
    below = sheet.kinds[row + 1 : row + 1 + HEADER_ROWS]
    return int(np.count_nonzero(below, axis=1).max(initial=0)) // 2 + 1


def _counting_headers(sheet: Sheet, row: int) -> tuple[Places, list[int]] | None:
    """Headers that count up by one from 0 or 1, as in 1, 2, 3 or H1, H2, H3."""
    texts = sheet.grid.row(row)
    columns = [k for k, text in enumerate(texts) if COUNTED.fullmatch(text)]
    numbers = counted([texts[k] for k in columns])
    if not numbers or len(numbers) < 2 or numbers[0] > 1:
        return None
    if numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        return None
    return np.array(columns, np.intp), numbers


def numbers_across(sheet: Sheet, down: Down | None, options: MeterOptions) -> Across | None:
    """Numbered columns beside dates may be a day's periods, or members. Only a flag can tell."""
    if down is None:
        if options.times != "across":
            return None
        for row in range(min(HEADER_ROWS, sheet.grid.height)):
            if found := _counting_headers(sheet, row):
                return Across(row, found[0], Stamps("period numbers", np.array(found[1], np.int64)))
        return None
    row = int(down.rows[0]) - 1
    is_daily = down.stamps.scale == "local times" and not (down.stamps.walls % DAY).any()
    found = _counting_headers(sheet, row) if row >= 0 and is_daily else None
    if found is None:
        return None
    columns, numbers = found
    place = sheet.place(row, columns[0])
    if options.times != "across":
        raise unsettled(
            place,
            "the rows are days, and the headers count up",
            Remedy("If they number the periods of a day", ("--times", "across")),
            Remedy("If they name series", ("--times", "down")),
        )
    length = period_length(numbers, options, place)
    walls = (np.array(numbers, np.int64) - numbers[0]) * length
    return Across(row, columns, Stamps("times of day", walls, length=length), is_numbered=True)


def changed_days(sheet: Sheet, down: Down, across: Across) -> dict[int, int]:
    """The length of each day whose numbered periods fill the 23 or 25 hours of a clock change."""
    ends = across.stamps.walls + (across.stamps.length or 0)
    days = down.stamps.walls // DAY
    lengths = {}
    for day in filter(is_day_of_change, np.unique(days).tolist()):
        kinds = sheet.kinds[np.ix_(down.rows[days == day], across.columns)]
        length = int(ends[(kinds == Kind.NUMBER).any(axis=0)].max(initial=0))
        if clock_with_day(day, length):
            lengths[day] = length
    return lengths


def numbered_walls(
    days: Seconds, elapsed: Seconds, lengths: dict[int, int]
) -> tuple[Seconds, NDArray[np.bool_]]:
    """For cells so many seconds into their days: what the clock shows, and if the day is over."""
    walls = days * DAY + elapsed
    is_over = elapsed >= DAY
    for day, length in lengths.items():
        for cell in np.flatnonzero(days == day).tolist():
            walls[cell] = wall_after_midnight(day, int(elapsed[cell]), length)
            is_over[cell] = elapsed[cell] >= length
    return walls, is_over
