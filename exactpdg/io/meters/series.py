"""Step one: a sheet's series, found by layout alone. Each number has a time and a series."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ... import limits
from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
from .across import Across, changed_days, numbered_walls, numbers_across, times_across
from .choices import MeterOptions
from .clocks import DAY, is_skipped_somewhere
from .down import Down, rows_as_periods, times_down
from .grid import Codes, Places, filled_down_codes
from .headers import column_names
from .keys import KeySearch
from .remarks import Remarks
from .rows import account_for_others, is_total
from .sheet import HEADER_ROWS, Kind, Sheet
from .stamps import Stamps, on_days_of_change
from .time_headers import doubt_zone_in_title, in_stated_zone, stated_zones

_NO_READING = re.compile(r"\W*(n\W?[av]\W?|nan|null|none)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"-?[0-9.,]+ ?[kM]?Wh?")  # refused later, which is better than lost
_ID_DIGITS = 9  # a whole number of so many digits that never changes is no reading
_MOST_MARKERS = 3  # different words in a column that still holds readings, such as n/a and -


@dataclass(frozen=True, eq=False)
class Series:
    """The cells `rows[k]`, `columns[k]` of a sheet, with their times.

    `label` tells it from the sheet's other series. `about` has all the text that describes it,
    such as a unit. `loose` names the text columns that change within it. `title` has the text
    above the headers.
    """

    sheet: Sheet
    label: str
    about: str
    rows: Places
    columns: Places
    stamps: Stamps
    loose: tuple[str, ...] = ()
    title: str = ""

    @property
    def name(self) -> str:
        return "/".join(filter(None, (self.sheet.name, self.label)))

    @property
    def codes(self) -> Codes:
        return self.sheet.grid.codes[self.rows, self.columns]

    @property
    def has_negatives(self) -> bool:
        return bool(self.sheet.is_negative[self.codes].any())

    def place(self, index: int) -> str:
        return f"{self.sheet.source}: {self.sheet.place(self.rows[index], self.columns[index])}"


def _holds_readings(sheet: Sheet, rows: Places, column: int) -> bool:
    """Mostly numbers, apart from marks for a missing one. A header over nothing counts too."""
    kinds = sheet.kinds[rows, column]
    numbers = int((kinds == Kind.NUMBER).sum())
    words = sheet.distinct(column, rows[kinds == Kind.WORD])
    if numbers < (kinds >= Kind.TEXT).sum():
        return all(map(_WITH_UNIT.fullmatch, sheet.distinct(column, rows[kinds >= Kind.TEXT])))
    if numbers:
        return len(words) <= _MOST_MARKERS or 2 * numbers > len(rows)
    has_header = bool(sheet.grid.codes[: rows[0], column].any())
    return has_header and all(map(_NO_READING.fullmatch, words))


def _is_label(sheet: Sheet, rows: Places, column: int, edge: int, is_steady: bool) -> bool:
    """Whether whole numbers only label the rows, as a meter's number or a row's index does.

    Such a column stands before the first key or the time, which is at `edge`, or has long numbers.
    """
    if column > edge and not is_steady:
        return False
    numbers = sheet.whole_numbers(column, rows)
    if numbers is None:
        return False
    if column > edge:
        return len(rows) > 1 and len(str(numbers[0])) >= _ID_DIGITS
    counts_rows = numbers == list(range(numbers[0], numbers[0] + len(rows)))
    return counts_rows or (is_steady and numbers[-1] > 0)


def _require_headers(sheet: Sheet, rows: Places) -> None:
    """A CSV row that is longer than the header has had its cells shifted, as by a decimal comma."""
    headed = np.flatnonzero(sheet.grid.codes[: rows[0]].any(axis=0))
    if sheet.grid.delimiter is None or not len(headed):
        return
    beyond = np.argwhere(sheet.kinds[rows, headed[-1] + 1 :] == Kind.NUMBER)
    if len(beyond):
        row = rows[beyond[0][0]]
        column = headed[-1] + 1 + beyond[0][1]
        cause = "the row has more cells than the header; quote numbers that hold the delimiter"
        raise InputError(f"{sheet.place(row, column)}: {cause}")


def _layout(
    sheet: Sheet, options: MeterOptions, remarks: Remarks
) -> tuple[Down | None, Across | None]:
    if options.times == "rows":
        return rows_as_periods(sheet), None
    if options.times == "down":
        return times_down(sheet, options, remarks), None
    if across := times_across(sheet, options):
        return times_down(sheet, options, remarks, below=across.row), across
    down = times_down(sheet, options, remarks)
    if options.times == "across" and down and down.stamps.scale == "period numbers":
        down = None
    return down, numbers_across(sheet, down, options)


def _rows_under(sheet: Sheet, across: Across, remarks: Remarks) -> Down:
    """With all of the time in the header, a row is a series unless it is named as a total."""
    below = np.arange(across.row + 1, sheet.grid.height)
    has_number = (sheet.kinds[np.ix_(below, across.columns)] == Kind.NUMBER).any(axis=1)
    last = below[has_number].max(initial=across.row + 1)
    rows = below[below <= last]
    is_series = [not any(map(is_total, sheet.grid.row(row)[: across.columns[0]])) for row in rows]
    if any(is_series):
        rows = rows[is_series]
    account_for_others(sheet, rows, [0], remarks)
    return Down(rows, [], Stamps("times of day", np.zeros(len(rows), np.int64)))


def _crossed(series: Series, across: Across, day_lengths: dict[int, int]) -> Series:
    """The cells where the series' rows meet the columns of times. Their two times add up."""
    order = np.argsort(series.stamps.walls, kind="stable")
    rows = series.rows[order]
    down = series.stamps.at(order)
    width = len(across.columns)
    sideways = across.stamps.at(np.tile(np.arange(width), len(rows)))
    stamps = replace(
        sideways,
        scale=sideways.scale if down.scale == "times of day" else "local times",
        walls=np.repeat(down.walls, width) + sideways.walls,
        length=sideways.length or down.length,
        guess=sideways.guess or down.guess,
        has_24_00=sideways.has_24_00 or down.has_24_00,
        header=down.header,
    )
    columns = np.tile(across.columns, len(rows))
    rows = np.repeat(rows, width)
    is_spare = np.ones(width, np.bool_)  # a second column for the hour that autumn repeats
    is_spare[np.unique(across.stamps.steady, return_index=True)[1]] = False
    is_blank = series.sheet.kinds[rows, columns] != Kind.NUMBER
    is_void = np.resize(is_spare, len(rows))
    if across.is_numbered:
        days = np.repeat(down.walls // DAY, width)
        walls, is_void = numbered_walls(days, sideways.walls, day_lengths)
        stamps = replace(stamps, walls=walls)
        late = np.flatnonzero(is_void & ~is_blank)
        if len(late):
            place = series.sheet.place(rows[late[0]], columns[late[0]])
            raise InputError(f"{place}: the day is over before this period; empty the cell")
    is_void |= on_days_of_change(stamps, is_skipped_somewhere)
    kept = ~(is_blank & is_void)
    return replace(series, rows=rows[kept], columns=columns[kept], stamps=stamps.at(kept))


def _by_keys(
    sheet: Sheet, down: Down, groups: Places, keys: list[int], texts: list[int]
) -> list[Series]:
    """A series for each set of keys, in order of appearance, with no column yet."""
    order = np.argsort(groups, kind="stable")
    parts = np.split(order, np.cumsum(np.bincount(groups))[:-1])
    names = {column: sheet.flag_name(column, down.rows[0]) for column in texts}
    found = []
    for places in sorted(parts, key=lambda places: int(places[0])):
        rows = down.rows[places]
        said = {column: sheet.distinct(column, rows) for column in texts}
        found.append(
            Series(
                sheet,
                label="/".join(filter(None, (sheet.text(rows[0], key) for key in keys))),
                about=" / ".join(text for column in texts for text in said[column][:10]),
                rows=rows,
                columns=rows[:0],
                stamps=down.stamps.at(places) if len(parts) > 1 else down.stamps,
                loose=tuple(names[column] for column in texts if len(said[column]) > 1),
            )
        )
    return found


def _by_columns(
    keyed: list[Series], down: Down, values: list[int], units: dict[int, int]
) -> list[Series]:
    """A header that is the same for all series is in a name only if nothing else would be.

    `units` maps a column of readings to a column of text that describes it alone.
    """
    headers = column_names(keyed[0].sheet, down.rows, values)
    found = []
    for series in keyed:
        for column, (header, all_headers) in zip(values, headers):
            label = series.label
            if len(values) > 1 or not label:
                label = "/".join(filter(None, (label, header)))
            columns = np.broadcast_to(np.intp(column), series.rows.shape)
            own = series.sheet.distinct(units[column], series.rows) if column in units else []
            about = " / ".join([all_headers, series.about, *own[:10]])
            found.append(replace(series, label=label, about=about, columns=columns))
    return found


def _note_unread(sheet: Sheet, top: int, columns: list[int], remarks: Remarks) -> None:
    names = [quoted(sheet.flag_name(column, top)) for column in columns]
    if names:
        remarks.note(f"Columns that are neither readings nor part of a name: {some(names)}.")


def _named_twice(series: Series, has_own_column: bool) -> InputError:
    row = series.rows[0]
    column = series.columns[0]
    place = series.sheet.place(row, column)
    cause = f"a second series is named {quoted(series.label)}; give it a name of its own"
    if not has_own_column:
        return InputError(f"{place}: {cause}")
    ignore = Remedy("To leave it out", ("--ignore-column", series.sheet.flag_name(column, row)))
    return unsettled(place, cause, ignore)


def _require_distinct(found: list[Series], across: Across | None) -> None:
    first: dict[str, Series] = {}
    for series in found:
        other = first.setdefault(series.label, series)
        if other is not series:
            has_own_column = not across and other.columns[0] != series.columns[0]
            raise _named_twice(series, has_own_column)


def _fill_down(sheet: Sheet, rows: Places, column: int) -> None:
    """A key that was merged over several rows, saved as CSV, stands only in the first."""
    sheet.grid.codes[rows, column] = filled_down_codes(sheet.grid.codes[rows, column])


class _Columns(NamedTuple):
    """What each column beside the times is. `groups` has the number of each row's series."""

    keys: list[int]
    values: list[int]
    texts: list[int]
    unread: list[int]
    groups: Places


def _columns(
    sheet: Sheet, down: Down, periods: list[int], options: MeterOptions
) -> _Columns | None:
    """None if there are no readings. `periods` are the columns of times that run across."""
    rows = down.rows
    given = sheet.columns_named(options.keys)
    taken = {*down.columns, *given, *periods, *sheet.columns_named(options.ignore_columns)}
    free = [column for column in range(sheet.grid.width) if column not in taken]
    numeric = [column for column in free if _holds_readings(sheet, rows, column)]
    filled = np.asarray(sheet.grid.codes[rows].any(axis=0))
    texts = [column for column in free if column not in numeric and filled[column]]
    if not periods and not numeric:
        return None

    search = KeySearch(sheet, rows, down.stamps, texts, periods or numeric)
    first = min([*given, *texts], default=None)
    if first is not None and not sheet.grid.codes[rows, first].all() and search.has_repeats(given):
        _fill_down(sheet, rows, first)
    keys = search.keys(given, [k for k in numeric if not periods or k < periods[0]])
    groups = search.groups(keys)
    values = [column for column in numeric if column not in keys]
    if keys:  # in a long table, an empty column is an unused remark, and not a member
        values = [column for column in values if filled[column]] or values

    edge = periods[0] if periods else max([*keys[:1], *down.columns[:1]], default=0)
    steady = [column for column in values if search.is_steady(groups, column)]
    labels = [column for column in values if _is_label(sheet, rows, column, edge, column in steady)]
    if not periods and not any(k > edge and k not in labels for k in values):
        labels = []
    keys += [k for k in labels if k in steady and len(sheet.distinct(k, rows)) > 1]
    values = [column for column in values if column not in labels]
    unread = [column for column in sorted([*texts, *labels]) if column not in keys]
    return _Columns(sorted(keys), values, sorted({*texts, *keys}), unread, groups)


def _title(sheet: Sheet, header_row: int, found: list[Series]) -> str:
    """The text above the lowest header row that is no header of a series."""
    headers = {text for series in found for text in series.about.split(" / ")}
    rows = range(min(header_row, HEADER_ROWS))
    texts = (text for row in rows for text in sheet.grid.row(row))
    return " / ".join(text for text in texts if text and text not in headers)


def _with_statements(
    found: list[Series], top: int, options: MeterOptions, remarks: Remarks
) -> list[Series]:
    """With the title and the zone that the sheet states above the row `top`."""
    sheet = found[0].sheet
    stamps = found[0].stamps
    if stamps.scale == "local times" and not stated_zones(stamps.header):
        doubt_zone_in_title(sheet, top, options, remarks)
    title = _title(sheet, top - 1, found)
    shared = {id(series.stamps): series.stamps for series in found}
    zoned = {key: in_stated_zone(own, sheet.source, remarks) for key, own in shared.items()}
    return [replace(series, title=title, stamps=zoned[id(series.stamps)]) for series in found]


def sheet_series(sheet: Sheet, options: MeterOptions, remarks: Remarks) -> list[Series]:
    """Empty if the sheet has no times, or no readings."""
    down, across = _layout(sheet, options, remarks)
    if down is None and across is not None:
        down = _rows_under(sheet, across, remarks)
    if down is None:
        return []
    _require_headers(sheet, down.rows)
    columns = _columns(sheet, down, across.columns.tolist() if across else [], options)
    if columns is None:
        return []
    keys, values, texts, unread, groups = columns
    count = int(groups.max()) + 1
    if across:
        limits.within(count, limits.EXPORT_SERIES, "series")
        day_lengths = changed_days(sheet, down, across) if across.is_numbered else {}
        keyed = _by_keys(sheet, down, groups, keys, texts)
        found = [_crossed(series, across, day_lengths) for series in keyed]
        found = [replace(series, label=series.label or "readings") for series in found]
        unread = sorted([*unread, *values])
    else:
        limits.within(count * len(values), limits.EXPORT_SERIES, "series")
        units = {k: k + 1 for k in values if k + 1 in unread and len(values) > 1}
        shared = [column for column in texts if column not in units.values()]
        found = _by_columns(_by_keys(sheet, down, groups, keys, shared), down, values, units)
    _note_unread(sheet, down.rows[0], unread, remarks)
    _require_distinct(found, across)
    return _with_statements(found, int(down.rows[0]), options, remarks)
