"""A column or a row of time labels, to instants.

A label is cut into its date and its clock. A year of quarter hours has only 365 of the one and 96
of the other, so each is read once.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from .clocks import DAY, HOUR, Clock, as_datetime, changing_clock, wall_after_midnight
from .dates import ORDERS, day_of, is_dotted

LONGEST_LABEL = 80
ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
ZONES |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3}
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:[AB](?=:))?"  # 2A:00 and 2B:00 are the hour that autumn repeats
    r"(?:[:h.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<part>\d+))?)?)?"
    r" ?(?:(?P<half>[AP])\.?M\.?|Uhr|h)?"
    rf" ?\(?(?P<zone>{'|'.join(ZONES)})?"
    r"(?:(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?\)?",
    re.IGNORECASE | re.ASCII,
)
_CLOCK_START = re.compile(
    r"(?:^|(?<=[ T_]))\d\d?(?:(?:[AB]?:|h)\d\d| ?[AaPp]\.?[Mm]\b)"
    r"|(?<=\d{4} )\d\d?\.\d\d(?:\.\d\d)?$"
)
_COMPACT = re.compile(r"(\d{8}|\d{4}-\d\d-\d\d)[T _:-]?(\d\d)(\d\d)?(\d\d)?(Z|[+-]\d\d:?\d\d)?")
_EPOCH = re.compile(r"(1\d{9})(?:000){0,3}(?:\.0+)?")  # from 2001 to 2033, in s, ms, µs or ns
_SPACED_RANGE = re.compile(r" (?:-|to|bis) | ?[–—] ?|(?<=[\dZ])/(?=\d{4}-)")
_TIGHT_RANGE = re.compile(r"(?<![T:\d])(\d\d?[AB]?:\d\d)-(\d\d?[AB]?:\d\d)$|:\d\d-\d\d?:\d\d:\d\d$")


class Moment(NamedTuple):
    """One label: days since 1970, and the rest in seconds. What it does not say is None."""

    day: int | None
    clock: int | None
    offset: int | None = None
    length: int | None = None

    @property
    def wall(self) -> int:
        return (self.day or 0) * DAY + (self.clock or 0)


@lru_cache(maxsize=2**14)
def _clock(text: str) -> tuple[int, int | None] | None:
    """The seconds since midnight, and the UTC offset if there is one."""
    found = _CLOCK.fullmatch(text)
    if found is None:
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if hour > 12:
            return None
        hour %= 12
        if found["half"] in "Pp":
            hour += 12
    seconds = hour * HOUR + minute * 60 + second
    if minute > 59 or second > 59 or seconds > DAY:
        return None
    if (found["part"] or "0") >= "5":  # a spreadsheet's 10:14:59.999
        seconds += 1
    if found["sign"]:
        offset = int(found["hours"]) * HOUR + int(found["minutes"] or 0) * 60
        return seconds, -offset if found["sign"] == "-" else offset
    if found["zone"]:
        return seconds, ZONES[found["zone"].upper()] * HOUR
    return seconds, None


def _point(text: str, order: str) -> Moment | None:
    if start := _CLOCK_START.search(text):
        date_text = text[: start.start()].rstrip(" T_,;-")
        clock_text = text[start.start() :]
    elif epoch := _EPOCH.fullmatch(text):
        day_number, seconds = divmod(int(epoch[1]), DAY)
        return Moment(day_number, seconds, 0)
    elif compact := _COMPACT.fullmatch(text):
        date_text, hour, minute, second, offset = compact.groups("")
        clock_text = f"{hour}:{minute or '00'}:{second or '00'}{offset}"
    else:
        day = day_of(text, order)
        return None if day is None else Moment(day, None)
    clock = _clock(clock_text)
    day = day_of(date_text, order) if date_text else None
    if clock is None or (date_text and day is None):
        return None
    return Moment(day, *clock)


def length_between(start: Moment, end: Moment) -> int:
    """An end with no date of its own is the next time that the clock shows it."""
    length = end.wall - start.wall
    if start.offset is not None and end.offset is not None:
        length -= end.offset - start.offset
    if start.day is None or end.day is None:
        return length % DAY or DAY
    return length


def moment(text: str, order: str = ORDERS[0], tight_ranges: bool = True) -> Moment | None:
    """None if the label is no time. Without `tight_ranges`, 10:00-05:00 has an offset."""
    if len(text) > LONGEST_LABEL:
        return None
    parts = _SPACED_RANGE.split(text)
    if len(parts) == 1 and tight_ranges and _TIGHT_RANGE.search(text):
        parts = text.rsplit("-", 1)
    start = _point(parts[0], order)
    if start is None or len(parts) == 1:
        return start
    end = _point(parts[1], order)
    if end is None or len(parts) > 2:
        return None
    if start.clock is None and end.day is None:  # a date, a dash and a clock
        return end._replace(day=start.day)
    return start._replace(length=length_between(start, end))


def any_moment(text: str) -> Moment | None:
    """The label under the first date order that reads it."""
    for order in ORDERS:
        if found := moment(text, order):
            return found
    return None


def is_time(text: str) -> bool:
    """Whether it is a date, a clock, both or an interval. So are 20260503 and epoch seconds."""
    return any_moment(text) is not None


@dataclass(frozen=True)
class Times:
    """Labels as read, in their own order. `guessed` marks a lone day that reads two ways."""

    moments: list[Moment]
    guessed: bool = False

    @cached_property
    def walls(self) -> list[int]:
        """What the local clock shows, in seconds since 1970. See `clocks.as_datetime`."""
        return [label.wall for label in self.moments]

    @cached_property
    def has_offsets(self) -> bool:
        return all(label.offset is not None for label in self.moments)

    @cached_property
    def has_dates(self) -> bool:
        return all(label.day is not None for label in self.moments)

    @cached_property
    def clock(self) -> Clock | None:
        """Set if the labels are local times that show a clock change."""
        if self.has_offsets or not self.has_dates:
            return None
        return changing_clock(self.walls)

    @cached_property
    def instants(self) -> list[int]:
        """Seconds that really pass. A repeat or a gap that is left in these is no clock change."""
        if self.clock:
            offsets = self.clock.offsets(self.walls)
        else:
            offsets = [label.offset or 0 for label in self.moments]
        return [wall - offset for wall, offset in zip(self.walls, offsets)]


def iso(wall: int, offset: int | None = None) -> str:
    """As in 2026-05-03T10:00+02:00, with seconds only where there are some."""
    text = as_datetime(wall).isoformat(timespec="seconds" if wall % 60 else "minutes")
    if offset is None:
        return text
    hours, minutes = divmod(abs(offset) // 60, 60)
    return f"{text}{'-' if offset < 0 else '+'}{hours:02}:{minutes:02}"


def _has_tight_ranges(labels: Sequence[str]) -> bool:
    """In 10:00-10:15 the end moves with the start. In 10:00-05:00 it stays, as an offset does."""
    pairs = {found.groups() for found in map(_TIGHT_RANGE.search, labels) if found}
    ends = {end for _, end in pairs}
    return bool(pairs) and (len(ends) > 2 or len(ends) == len(pairs))


def _read_until_fault(labels: Sequence[str], order: str, tight_ranges: bool) -> list[Moment]:
    moments = []
    for label in labels:
        found = moment(label, order, tight_ranges)
        if found is None:
            break
        moments.append(found)
    return moments


def possible_times(labels: Sequence[str], order: str | None = None) -> dict[str, Times]:
    """The different readings of all the labels, by date order. Empty if one label is no time."""
    tight_ranges = _has_tight_ranges(labels)
    is_settled = all(re.match(r"\d{4}", label) for label in labels)
    if labels and is_dotted(labels[0]):
        is_settled = True
    readings: dict[str, Times] = {}
    for name in [order] if order else ORDERS:
        moments = _read_until_fault(labels, name, tight_ranges)
        if len(moments) == len(labels) and Times(moments) not in readings.values():
            readings[name] = Times(moments)
            if is_settled:
                break
    return readings


def ambiguous_date(place: str, label: str) -> InputError:
    """The error for a date that reads in several ways."""
    remedies = []
    for order in ORDERS:
        if found := moment(label, order):
            remedies.append(Remedy(f"To read {iso(found.wall)[:10]}", ("--date-order", order)))
    return unsettled(place, f"the date in {quoted(label)} reads in more than one way", *remedies)


def read_times(labels: Sequence[str], place: Callable[[int], str], order: str | None) -> Times:
    """The one reading of the labels, or an error at `place(index)`.

    A lone day that reads two ways gives the same periods in both. It is read day first, and the
    result is marked as `guessed`.
    """
    readings = list(possible_times(labels, order).values())
    if not readings:
        tight_ranges = _has_tight_ranges(labels)
        orders = [order] if order else ORDERS
        fault = max(len(_read_until_fault(labels, name, tight_ranges)) for name in orders)
        cause = "is not a time"
        if is_time(labels[fault]):
            cause = "does not fit the order of day and month in the other dates or in --date-order"
        raise InputError(f"{place(fault)}: {quoted(labels[fault])} {cause}")
    if len(readings) == 1:
        return readings[0]
    if len({label.day for label in readings[0].moments}) == 1:
        return replace(readings[0], guessed=True)
    pairs = zip(readings[0].moments, readings[1].moments)
    first = next(index for index, (one, other) in enumerate(pairs) if one != other)
    raise ambiguous_date(place(first), labels[first])


def beside(dates: Sequence[str], clocks: Sequence[str]) -> list[str]:
    """The labels of dates that have their clocks in another column."""
    days = {text: re.sub(r"[ T]00:00(:00)?$", "", text) for text in set(dates)}
    return [f"{days[day]} {clock}".strip() for day, clock in zip(dates, clocks)]


def numbered_length(numbers: Sequence[int]) -> int | None:
    """The seconds in a period, if the numbers count the hours, or their parts, of a whole day."""
    if min(numbers) not in (0, 1):
        return None
    count = max(numbers) - min(numbers) + 1
    for length in (HOUR, HOUR // 2, HOUR // 4):
        if count * length in (DAY - HOUR, DAY, DAY + HOUR):
            return length
    return None


def numbered(days: Times, numbers: Sequence[int], length: int = HOUR) -> Times:
    """Dates with the number of a period in the day. They count from 1, unless one of them is 0."""
    first = min(1, *numbers)
    elapsed = [(number - first) * length for number in numbers]
    day_lengths: dict[int, int] = {}
    for label, seconds in zip(days.moments, elapsed):
        day = label.day or 0
        day_lengths[day] = max(day_lengths.get(day, 0), seconds + length)
    moments = []
    for label, seconds in zip(days.moments, elapsed):
        day = label.day or 0
        wall = wall_after_midnight(day, seconds, day_lengths[day])
        moments.append(Moment(wall // DAY, wall % DAY, None, length))
    return replace(days, moments=moments)
