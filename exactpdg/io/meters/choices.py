"""The flags of `exactpdg meters`, apart from its patterns."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ...errors import InputError
from ...quoting import quoted
from ..options import require_choice
from .dates import ORDERS

CHOICES = {
    "date_order": ORDERS,
    "times": ("down", "across", "rows"),
    "time_marks": ("start", "end"),
    "missing": ("zero",),
    "decimal": ("point", "comma"),
}
DOUBTS = ("units", "periods", "signs", "registers", "sums", "names", "formulas")
LISTS = ("keys", "time_columns", "ignore_columns", "ignore_sheets", "skip_rows", "accept")
_LONGEST_PERIOD = 366 * 24 * 60  # minutes


@dataclass(frozen=True, kw_only=True)
class MeterOptions:
    """The choices of `read_meters`. Each field is the flag of `exactpdg meters` of that name.

    A column is named by its header, or else by its letter.

    Attributes:
        member: Whose the series are, for patterns without `{member}`.
        cumulative: The readings are registers, and a period is the step to the next reading.
        power: The readings are powers, and each is multiplied by its period's hours.
        missing: "zero" counts a missing reading as 0. Otherwise it is an error.
        period_minutes: The length of a period, where the times do not show it.
        date_order: "day-first", "month-first" or "year-first", for dates that read two ways.
        timezone: The zone of the local times, such as "Europe/Paris".
        time_marks: Whether a time marks its period's "start" or its "end".
        times: The periods run "down" a column or "across" a row, or are "rows" with no label.
        time_columns: The column of the times, or that of the dates and then that of the clocks.
        keys: Columns that tell series apart, beside those that are found.
        ignore_columns: Columns to leave out.
        ignore_sheets: Sheets to leave out.
        skip_rows: Rows to leave out, by number. "NAME:N" is for one file or sheet.
        sheet: The only sheet to read.
        encoding: That of a text file, such as "cp1250".
        decimal: The decimal mark, "point" or "comma", for numbers such as 1,200.
        accept: The doubts to settle as read: "units", "periods", "signs", "registers", "sums",
            "names" or "formulas".
        strict: Any warning is an error.

    >>> MeterOptions(power=True, period_minutes=15).period_minutes
    15
    """

    member: str | None = None
    cumulative: bool = False
    power: bool = False
    missing: str | None = None
    period_minutes: int | None = None
    date_order: str | None = None
    timezone: str | None = None
    time_marks: str | None = None
    times: str | None = None
    time_columns: Collection[str] = ()
    keys: Collection[str] = ()
    ignore_columns: Collection[str] = ()
    ignore_sheets: Collection[str] = ()
    skip_rows: Collection[int | str] = ()
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    accept: Collection[str] = ()
    strict: bool = False

    def __post_init__(self) -> None:
        for name in LISTS:
            if isinstance(getattr(self, name), str | int):
                object.__setattr__(self, name, (getattr(self, name),))
        for name, choices in CHOICES.items():
            require_choice(name, getattr(self, name), choices)
        for kind in self.accept:
            require_choice("accept", kind, DOUBTS)
        for row in self.skip_rows:
            if not re.fullmatch("(.+:)?[0-9]{1,9}", str(row)):
                raise InputError(f"--skip-row: expected N or NAME:N, found {quoted(row)}")
        if self.cumulative and self.power:
            raise InputError("give --cumulative or --power, not both: a register counts energy")
        minutes = self.period_minutes
        if minutes is not None and (type(minutes) is not int or not 0 < minutes <= _LONGEST_PERIOD):
            raise InputError("--period-minutes: expected a whole number, from 1 to a year's")
        if self.timezone is not None:
            _require_zone(self.timezone)

    @property
    def period_seconds(self) -> int | None:
        return None if self.period_minutes is None else 60 * self.period_minutes


def _require_zone(name: str) -> None:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"--timezone: {quoted(name)} is no zone such as Europe/Paris") from None
