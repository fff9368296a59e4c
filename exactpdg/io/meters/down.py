"""Times that run down a sheet: the columns that hold them, and the rows that have one."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from .choices import MeterOptions
from .clocks import DAY, MOST_IN_A_DAY
from .grid import Places
from .remarks import Remarks
from .rows import account_for_others, has_readings, timed_rows
from .serials import write_out_serials
from .sheet import HEADER_ROWS, Kind, Sheet
from .stamps import COUNTED, Stamps, counted, one_length, row_stamps
from .time_headers import stated_mark, stated_zones, time_header
from .times import is_time, numbered_length

_LABEL_COLUMNS = 12  # times that look like numbers are looked for only this far to the right


class Down(NamedTuple):
    """`columns` are all those that hold times, also where they were not needed."""

    rows: Places
    columns: list[int]
    stamps: Stamps


def _headed_stamps(sheet: Sheet, rows: Places, label: list[int], options: MeterOptions) -> Stamps:
    header = time_header(sheet, int(rows[0]), label)
    return replace(row_stamps(sheet, rows, label, options), header=header)


def _mark_compact_times(sheet: Sheet) -> None:
    """20260503 and epoch seconds count as times only in a column that holds no other number."""
    for column in range(min(sheet.grid.width, _LABEL_COLUMNS)):
        rows = np.flatnonzero(sheet.kinds[:, column] == Kind.NUMBER)
        if len(rows) and is_time(sheet.text(rows[-1], column)):
            texts = sheet.distinct(column, rows)
            if all(map(is_time, texts)):
                is_date = all(len(text) == len("20260503") for text in texts)
                sheet.kinds[rows, column] = Kind.DATE if is_date else Kind.DATE_AND_CLOCK


def _counts(sheet: Sheet, least: Kind, top: int) -> Places:
    """For each column, how many rows with a number have a time of at least this kind in it."""
    kinds = sheet.kinds[top:]
    counts: Places = (kinds[(kinds == Kind.NUMBER).any(axis=1)] >= least).sum(axis=0)
    return counts


def _is_common(counts: Places, sheet: Sheet, top: int) -> bool:
    """A date in a title is no column of times: it is alone, and the rows of numbers are not."""
    with_numbers = int((sheet.kinds[top:] == Kind.NUMBER).any(axis=1).sum())
    return bool(counts.max() > HEADER_ROWS or 4 * counts.max() > with_numbers)


def _time_columns(sheet: Sheet, rows: Places, ignored: list[int]) -> dict[int, Kind]:
    """The columns whose filled cells are mostly times, each with its fullest kind."""
    kinds = sheet.kinds[rows]
    is_mostly = 2 * (kinds >= Kind.CLOCK).sum(axis=0) > np.count_nonzero(kinds, axis=0)
    found = {}
    for column in np.flatnonzero(is_mostly).tolist():
        if column not in ignored:
            found[column] = Kind(kinds[:, column].max())
    return found


def _label(sheet: Sheet, rows: Places, kinds: dict[int, Kind]) -> list[int]:
    """The first column, or date and clock, that changes about as often as any does."""
    dates = [column for column, kind in kinds.items() if kind >= Kind.DATE]
    labels = [[column] for column in dates]
    for column, kind in kinds.items():
        if kind == Kind.CLOCK:
            to_the_left = [date for date in dates if date < column]
            nearest = to_the_left[-1:] if to_the_left else dates[:1]
            if nearest and _has_clocks(sheet, rows, nearest[0]):
                continue
            labels.append([*nearest, column])
    variety = []
    for label in labels:
        codes = sheet.grid.codes[np.ix_(rows, np.array(label))].astype(np.int64)
        variety.append(len(np.unique(codes[:, 0] * len(sheet.grid.texts) + codes[:, -1])))
    good = [label for label, count in zip(labels, variety) if 10 * count >= 9 * max(variety)]
    return min(good, key=lambda label: (min(label), -len(label)))


def _has_clocks(sheet: Sheet, rows: Places, column: int) -> bool:
    """A date at midnight is only a date."""
    timed = rows[sheet.kinds[rows, column] == Kind.DATE_AND_CLOCK]
    return not all(text.endswith((" 00:00", "00:00:00")) for text in sheet.distinct(column, timed))


def _are_two_zones(one: Stamps, other: Stamps) -> bool:
    """As in `Time (UTC)` and `Local time`. The headers of a start and an end show their marks."""
    if stated_mark(one) or stated_mark(other):
        return False
    return stated_zones(one.header) != stated_zones(other.header)


def _with_ends(sheet: Sheet, down: Down, kinds: dict[int, Kind], options: MeterOptions) -> Down:
    """A second column of clocks that is always a little later gives the periods' length."""
    ends = [k for k, kind in kinds.items() if kind != Kind.DATE and k not in down.columns]
    found = down._replace(columns=[*down.columns, *kinds])
    if not ends or (sheet.kinds[down.rows, ends[0]] < Kind.CLOCK).any():
        return found
    end = _headed_stamps(sheet, down.rows, ends[:1], options)
    if _are_two_zones(down.stamps, end):
        return found
    if end.scale == down.stamps.scale:
        lengths = end.steady - down.stamps.steady
    else:
        lengths = (end.walls - down.stamps.walls) % DAY
    if 2 * (lengths < 0).sum() > len(lengths):  # the ends stand before the starts
        found = found._replace(stamps=end)
        lengths = -lengths
    values, counts = np.unique(lengths, return_counts=True)
    if 2 * counts.max() < len(lengths) or not 0 < values[counts.argmax()] < DAY // 2:
        return found._replace(stamps=down.stamps)
    length = one_length(lengths, lambda index: sheet.place(down.rows[index], ends[0]))
    return found._replace(stamps=replace(found.stamps, length=length))


def _counting_column(
    sheet: Sheet, rows: Places, options: MeterOptions
) -> tuple[int, list[int]] | None:
    """The first column whose numbers could count the periods of a day, with those numbers."""
    settled = sheet.columns_named([*options.keys, *options.ignore_columns])
    for column in range(min(sheet.grid.width, _LABEL_COLUMNS)):
        numbers = None if column in settled else sheet.whole_numbers(column, rows)
        if numbers and _counts_up(numbers) and numbers[-1] <= MOST_IN_A_DAY:
            return column, numbers
    return None


def _period_column(sheet: Sheet, rows: Places, date: int, options: MeterOptions) -> int | None:
    """Where dates repeat, a column that counts up within them may number the periods."""
    if len(sheet.distinct(date, rows)) == len(rows):
        return None
    counting = _counting_column(sheet, rows, options)
    if counting is None:
        return None
    column, numbers = counting
    if numbered_length(numbers) or options.period_minutes:
        return column
    name = sheet.flag_name(column, rows[0])
    raise unsettled(
        sheet.place(rows[0], column),
        f"the dates repeat, and the column {quoted(name)} counts up",
        Remedy("If it numbers hours", ("--period-minutes", "60")),
        Remedy("If it numbers quarter hours", ("--period-minutes", "15")),
        Remedy("If it numbers meters", ("--key", name)),
    )


def _counts_up(numbers: list[int]) -> bool:
    return len(numbers) > 1 and numbers[-1] - numbers[0] + 1 == len(numbers)


def _is_counter(numbers: list[int]) -> bool:
    """Up by one, or down by one, with each number as often as the others. Readings are not so."""
    counts = Counter(numbers)
    rising = sorted(counts)
    if not _counts_up(rising) or len(set(counts.values())) > 1:
        return False
    return list(counts) in (rising, rising[::-1])


def _labelled_rows(sheet: Sheet, column: int) -> Places:
    """The rows of a column that may hold period numbers."""
    is_label = sheet.kinds[:, column] >= Kind.CLOCK
    for row, text in enumerate(sheet.grid.column(column)):
        if COUNTED.fullmatch(text) or (sheet.kinds[row, column] == Kind.NUMBER and is_time(text)):
            is_label[row] = True
    if not (is_label & has_readings(sheet, column)).any():
        return np.zeros(0, np.intp)
    return timed_rows(sheet, column, is_label)


def _numbered_periods(sheet: Sheet, options: MeterOptions, remarks: Remarks) -> Down | None:
    """The first column, if it counts the periods. Behind keys, the first that does so from 1."""
    settled = sheet.columns_named([*options.keys, *options.ignore_columns])
    filled = np.flatnonzero(sheet.grid.codes.any(axis=0)).tolist()
    for column in [k for k in filled if k not in settled][:_LABEL_COLUMNS]:
        rows = _labelled_rows(sheet, column)
        numbers = counted(sheet.grid.column(column, rows)) or []
        if _is_counter(numbers) and (min(numbers) <= 1 or column == filled[0]):
            account_for_others(sheet, rows, [column], remarks)
            name = quoted(sheet.flag_name(column, rows[0]))
            remarks.note(f"{sheet.source}: there are no times; column {name} numbers the periods.")
            return Down(rows, [column], row_stamps(sheet, rows, [column], options))
    return None


def _named_by_flag(sheet: Sheet, label: list[int], options: MeterOptions, remarks: Remarks) -> Down:
    if len(label) > 2:
        raise InputError("--time-column: name one column, or a date's and then a clock's")
    if write_out_serials(sheet, label[0]):
        remarks.note(f"{sheet.source}: the times were read as a spreadsheet's days since 1900.")
    rows = _labelled_rows(sheet, label[-1])
    if not len(rows) and len(label) == 2:
        rows = _labelled_rows(sheet, label[0])
    if not len(rows):
        raise InputError("--time-column: that column has no times or period numbers")
    account_for_others(sheet, rows, label, remarks)
    others = _time_columns(sheet, rows, label)
    return Down(rows, [*label, *others], _headed_stamps(sheet, rows, label, options))


def times_down(
    sheet: Sheet, options: MeterOptions, remarks: Remarks, below: int | None = None
) -> Down | None:
    """None if no column holds times. With times across the row `below`, only dates are sought."""
    if label := sheet.columns_named(options.time_columns):
        return _named_by_flag(sheet, label, options, remarks)
    top = 0 if below is None else below + 1
    if not _is_common(_counts(sheet, Kind.DATE, top), sheet, top):
        _mark_compact_times(sheet)
    counts = _counts(sheet, Kind.CLOCK, top)
    ignored = sheet.columns_named([*options.keys, *options.ignore_columns])
    counts[ignored] = 0
    if not _is_common(counts, sheet, top):
        return _numbered_periods(sheet, options, remarks) if below is None else None
    fullest = int(counts.argmax())
    is_timed = sheet.kinds[:, fullest] >= Kind.CLOCK
    is_timed[:top] = False
    rows = timed_rows(sheet, fullest, is_timed)
    kinds = _time_columns(sheet, rows, ignored)
    label = _label(sheet, rows, kinds)
    account_for_others(sheet, rows, sorted(label, key=lambda k: k == fullest), remarks)
    if below is None and len(label) == 1 and not _has_clocks(sheet, rows, label[0]):
        if kinds[label[0]] != Kind.CLOCK:
            period = _period_column(sheet, rows, label[0], options)
            if period is not None:
                label.append(period)
                name = quoted(sheet.flag_name(period, rows[0]))
                remarks.note(f"{sheet.source}: column {name} numbers the periods of each day.")
    down = Down(rows, label, _headed_stamps(sheet, rows, label, options))
    return _with_ends(sheet, down, kinds, options)


def rows_as_periods(sheet: Sheet) -> Down | None:
    """`--times rows`: nothing labels the periods, and each row of numbers is the next one."""
    has_number = (sheet.kinds == Kind.NUMBER).any(axis=1)
    if not has_number.any():
        return None
    rows = np.arange(int(has_number.argmax()), sheet.grid.height)
    numbers = sheet.grid.row_numbers[rows].astype(np.int64)
    return Down(rows, [], Stamps("period numbers", numbers - numbers[0] + 1))
