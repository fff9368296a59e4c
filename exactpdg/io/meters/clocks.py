"""Clock changes: the hour that local times repeat in autumn, and the one they skip in spring.

A *wall* time is what a local clock shows, in seconds since 1970. An *instant* counts seconds that
really pass, so it has no repeat and no jump at a change.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

HOUR = 3600
DAY = 24 * HOUR
MOST_IN_A_DAY = 100  # quarter hours, on the day when the clocks go back
# One zone for each widespread rule of when the clocks change. Its offset is never shown.
_RULES = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
    "America/Santiago",
)


def as_datetime(seconds: int) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=seconds)


def _offset(zone: str, wall: int, fold: int) -> int:
    local = as_datetime(wall).replace(tzinfo=ZoneInfo(zone), fold=fold)
    return (local.utcoffset() or timedelta()) // timedelta(seconds=1)


@lru_cache(maxsize=2**14)
def _steady_offset(zone: str, day: int) -> int | None:
    """The offset of a whole day, or None if the clocks change on it."""
    first = _offset(zone, day * DAY - 1, 0)
    last = _offset(zone, (day + 1) * DAY, 1)
    return first if first == last else None


class Clock(NamedTuple):
    """A zone's rules. With `late`, the moment of a change still has its old name.

    That is so where labels mark the ends of periods: 01:45, 02:00, 03:15.
    """

    zone: str
    late: bool = False

    def offsets_at(self, wall: int) -> tuple[int, int]:
        """Before and after a change: falling in a repeated hour, and rising in a skipped one."""
        steady = _steady_offset(self.zone, wall // DAY)
        if steady is not None:
            return steady, steady
        if self.late:
            wall -= 1
        return _offset(self.zone, wall, 0), _offset(self.zone, wall, 1)

    def skips(self, wall: int) -> bool:
        before, after = self.offsets_at(wall)
        return before < after

    def offsets(self, walls: Sequence[int]) -> list[int]:
        """Each label's offset. Of a repeated label, the one nearer the series' start is earlier."""
        if walls and walls[0] > walls[-1]:
            return self.offsets(walls[::-1])[::-1]
        seen = set()
        offsets = []
        for wall in walls:
            before, after = self.offsets_at(wall)
            offsets.append(after if wall in seen else before)
            if before != after:
                seen.add(wall)
        return offsets

    def wall_at(self, instant: int) -> int:
        local = datetime.fromtimestamp(instant, ZoneInfo(self.zone))
        return instant + (local.utcoffset() or timedelta()) // timedelta(seconds=1)


def usual_step(times: Iterable[int]) -> int | None:
    """The commonest distance between neighbours in time, and the least of several such."""
    steps = Counter(after - before for before, after in pairwise(sorted(set(times))))
    return min(steps, key=lambda step: (-steps[step], step), default=None)


def _oddities(times: Sequence[int], step: int) -> int:
    return sum(after - before != step for before, after in pairwise(sorted(times)))


def changing_clock(walls: Sequence[int], zone: str | None = None) -> Clock | None:
    """The clock whose changes explain the most repeats and jumps, if any explains one.

    A repeat or a jump counts as a change only on the very day and hour of a real one.
    """
    step = usual_step(walls)
    if step is None or step > HOUR:
        return None
    best = None
    fewest = _oddities(walls, step)
    days = {wall // DAY for wall in walls}
    for name in [zone] if zone else _RULES:
        for clock in (Clock(name), Clock(name, late=True)):
            if fewest == 0:
                return best
            if all(_steady_offset(name, day) is not None for day in days):
                continue
            instants = [wall - offset for wall, offset in zip(walls, clock.offsets(walls))]
            left = _oddities(instants, step)
            if left < fewest and not any(map(clock.skips, walls)):
                best = clock
                fewest = left
    return best


def clock_with_day(day: int, day_length: int) -> Clock | None:
    """A clock whose change gives this day so many seconds."""
    if day_length == DAY:
        return None
    for clock in map(Clock, _RULES):
        first, _ = clock.offsets_at(day * DAY)
        last, _ = clock.offsets_at((day + 1) * DAY)
        if DAY + first - last == day_length:
            return clock
    return None


def wall_after_midnight(day: int, elapsed: int, day_length: int) -> int:
    """What the clock shows `elapsed` seconds into a day, which may have 23 or 25 hours."""
    clock = clock_with_day(day, day_length)
    if clock is None:
        return day * DAY + elapsed
    offset, _ = clock.offsets_at(day * DAY)
    return clock.wall_at(day * DAY - offset + elapsed)


def is_repeated_somewhere(wall: int) -> bool:
    """Whether the clocks show this time twice, under one of the rules."""
    offsets = (Clock(zone, late).offsets_at(wall) for zone in _RULES for late in (False, True))
    return any(before > after for before, after in offsets)


def is_skipped_somewhere(wall: int) -> bool:
    return any(Clock(zone, late).skips(wall) for zone in _RULES for late in (False, True))


def is_day_of_change(day: int) -> bool:
    return any(_steady_offset(zone, day) is None for zone in _RULES)


def zones_with(instant: int, offset: int) -> list[str]:
    """Some zones that have this offset at this instant."""
    return [zone for zone in _RULES if Clock(zone).wall_at(instant) == instant + offset]
