"""The times of a sheet's rows or columns, as arrays."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from .choices import MeterOptions
from .clocks import DAY, HOUR, is_day_of_change
from .grid import Places, filled_down_codes
from .sheet import Kind, Sheet
from .times import Times, beside, numbered, numbered_length, possible_times, read_times

Seconds = NDArray[np.int64]
Scale = Literal["period numbers", "times of day", "local times", "times with an offset"]
COUNTED = re.compile(r"(\D{0,12})([0-9]{1,9})")
_FIVE_MINUTES = 300  # seconds; the usual periods are multiples of it


@dataclass(frozen=True)
class Stamps:
    """`walls` are seconds on the labels' own clock, or else the numbers of the periods.

    `length` is a period's, if the labels state it. `guess` has the place and the label of a lone
    day that reads two ways. `header` is the text that stands over the labels.
    """

    scale: Scale
    walls: Seconds
    offsets: Seconds | None = None
    length: int | None = None
    guess: tuple[str, str] | None = None
    has_24_00: bool = False
    header: str = ""

    def at(self, places: Places | NDArray[np.bool_]) -> "Stamps":
        offsets = None if self.offsets is None else self.offsets[places]
        return replace(self, walls=self.walls[places], offsets=offsets)

    @property
    def steady(self) -> Seconds:
        """UTC where the offsets are known."""
        return self.walls if self.offsets is None else self.walls - self.offsets


def walls_near_changes(stamps: Stamps) -> Seconds:
    """The times on days when the clocks change somewhere, in their own order."""
    days = stamps.walls // DAY
    changing = [day for day in np.unique(days).tolist() if is_day_of_change(day)]
    return stamps.walls[np.isin(days, changing)]


def on_days_of_change(stamps: Stamps, test: Callable[[int], bool]) -> NDArray[np.bool_]:
    """Which local times pass a test that only a day with a clock change can pass."""
    if stamps.scale != "local times":
        return np.zeros(len(stamps.walls), np.bool_)
    near = np.unique(walls_near_changes(stamps)).tolist()
    return np.isin(stamps.walls, [wall for wall in near if test(wall)])


def one_length(lengths: Seconds, place: Callable[[int], str]) -> int:
    """The length of all the periods. One that spans a clock change may be an hour off."""
    short = -lengths % _FIVE_MINUTES
    # An end such as 10:14:59 or 10:14 includes its own second or minute.
    is_inclusive = (short == 1) | ((short == 60) & (lengths > _FIVE_MINUTES))
    lengths = np.where(is_inclusive, lengths + short, lengths)
    values, counts = np.unique(lengths, return_counts=True)
    usual = int(values[counts.argmax()])
    odd = ~np.isin((lengths - usual) % DAY, (0, HOUR, DAY - HOUR))
    if odd.any():
        first = int(odd.argmax())
        raise InputError(
            f"{place(first)}: the steps are unequal: this period has {lengths[first] // 60} "
            f"minutes, and most have {usual // 60}. Export every meter at one resolution"
        )
    return usual


def from_times(times: Times, labels: Sequence[str], place: Callable[[int], str]) -> Stamps:
    """All the labels must say the same things: a date or none, an offset or none."""
    first = times.moments[0]
    for index, label in enumerate(times.moments):
        for part, word in (("day", "a date"), ("offset", "a UTC offset")):
            if (getattr(label, part) is None) != (getattr(first, part) is None):
                pair = f"{quoted(labels[0])} and {quoted(labels[index])}"
                raise InputError(f"{place(index)}: only one of {pair} has {word}")
    stamps = Stamps(
        "local times" if times.has_dates else "times of day",
        np.array(times.walls, np.int64),
        guess=(place(0), labels[0]) if times.guessed else None,
        has_24_00=any(label.clock == DAY for label in times.moments),
    )
    if times.has_dates and times.has_offsets:
        offsets = np.array([label.offset for label in times.moments], np.int64)
        stamps = replace(stamps, scale="times with an offset", offsets=offsets)
    lengths = [label.length for label in times.moments]
    if None not in lengths:
        stamps = replace(stamps, length=one_length(np.array(lengths, np.int64), place))
    return stamps


def period_length(numbers: Sequence[int], options: MeterOptions, place: str) -> int:
    """The length of periods that are numbered within the day."""
    length = options.period_seconds or numbered_length(numbers)
    if length is None:
        cause = "the periods are numbered within the day, but do not fill it"
        remedies = (
            Remedy(f"For periods of {minutes} minutes", ("--period-minutes", str(minutes)))
            for minutes in (60, 30, 15)
        )
        raise unsettled(place, cause, *remedies)
    return length


def counted(labels: Sequence[str]) -> list[int] | None:
    """The numbers in labels such as 1, 2, 3 or t1, t2, t3."""
    matches = [found for found in map(COUNTED.fullmatch, labels) if found]
    if len(matches) < len(labels) or len({found[1] for found in matches}) != 1:
        return None
    return [int(found[2]) for found in matches]


def row_stamps(sheet: Sheet, rows: Places, columns: Sequence[int], options: MeterOptions) -> Stamps:
    """From one column, or from a date with its clock, or the number of its period, in a second."""
    grid = sheet.grid
    codes = grid.codes[rows, columns[0]]
    if len(columns) > 1:  # a date may be written only on the first row of its day
        codes = filled_down_codes(codes)
    pairs = codes.astype(np.int64) * len(grid.texts) + grid.codes[rows, columns[-1]]
    _, firsts, inverse = np.unique(pairs, return_index=True, return_inverse=True)
    labels = grid.texts_of(codes[firsts])

    def place(index: int) -> str:
        return sheet.place(rows[firsts[index]], columns[0])

    if len(columns) == 1:
        numbers = counted(labels)
        if numbers and not possible_times(labels):
            return Stamps("period numbers", np.array(numbers, np.int64)[inverse])
        times = read_times(labels, place, options.date_order)
        return from_times(times, labels, place).at(inverse)
    clocks = grid.column(columns[1], rows[firsts])
    numbers = counted(clocks)
    if numbers is None or sheet.kinds[rows[0], columns[1]] == Kind.CLOCK:
        labels = beside(labels, clocks)
        times = read_times(labels, place, options.date_order)
    else:
        length = period_length(numbers, options, sheet.place(rows[0], columns[1]))
        times = numbered(read_times(labels, place, options.date_order), numbers, length)
    return from_times(times, labels, place).at(inverse)
