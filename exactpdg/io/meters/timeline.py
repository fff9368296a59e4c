"""Series on one line of time. They are aligned by instant, and never by label or by row."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
from .choices import MeterOptions
from .clocks import DAY, HOUR, Clock, changing_clock, zones_with
from .marks import ending_series
from .remarks import Remarks
from .series import Series
from .stamps import Seconds, Stamps
from .time_headers import fits_zone, stated_zones
from .times import ambiguous_date, iso

_SHORTEST_MONTH = 27 * DAY  # longer steps are months or years, and vary in length
_RUN = 6  # so many equal long steps in a row are another resolution, and not chance gaps


def duration(seconds: int) -> str:
    return str(timedelta(seconds=seconds)) if seconds % 60 else f"{seconds // 60:,} minutes"


def stamp_label(stamps: Stamps, index: int) -> str:
    wall = int(stamps.walls[index])
    if stamps.scale == "period numbers":
        return str(wall)
    if stamps.scale == "times of day":
        return _time_of_day(wall)
    return iso(wall, None if stamps.offsets is None else int(stamps.offsets[index]))


def _time_of_day(wall: int) -> str:
    return "24:00" if wall == DAY else iso(wall).partition("T")[2]


def _require_one_scale(found: Sequence[Series], options: MeterOptions) -> None:
    by_scale = {series.stamps.scale: series for series in reversed(found)}
    if len(by_scale) == 1:
        return
    one, other, *_ = by_scale.values()
    cause = f"has {one.stamps.scale}, and {quoted(other.name)} has {other.stamps.scale}"
    if set(by_scale) != {"local times", "times with an offset"}:
        raise InputError(f"{one.place(0)}: {quoted(one.name)} {cause}, so they cannot be aligned")
    if options.timezone is None:
        zoned = by_scale["times with an offset"].stamps
        instant = int(zoned.steady[0])
        fitting = zones_with(instant, int(zoned.walls[0]) - instant)
        likely = fitting[0] if fitting else "Europe/Berlin"
        raise unsettled(
            one.place(0),
            f"{quoted(one.name)} {cause}, so the zone of the local times is needed",
            *(Remedy(f"If it is {zone}", ("--timezone", zone)) for zone in (likely, "UTC")),
        )


def _doubt_zones(found: Sequence[Series], zone: str | None, remarks: Remarks) -> None:
    """Local times are all on one clock, whatever their headers call it."""
    local = [series for series in found if series.stamps.scale == "local times"]
    named = [series for series in local if stated_zones(series.stamps.header)]
    by_zone = {stated_zones(series.stamps.header): series.stamps.header for series in named}
    if len(by_zone) > 1:
        headers = some(map(quoted, by_zone.values()))
        cause = f"Times in different zones were taken as on one clock: {headers}. "
        remarks.doubt("periods", f"{cause}A header such as 'Time (UTC+2)' fixes an offset")
    for series in named:
        if zone and not fits_zone(series.stamps, zone):
            header = quoted(series.stamps.header)
            remarks.doubt("periods", f"The times under {header} were taken as those of {zone}")


def _settle_guesses(found: Sequence[Series], remarks: Remarks) -> None:
    """A lone day that reads two ways changes nothing, if every series has just that day."""
    guesses = [(series, series.stamps.guess) for series in found if series.stamps.guess]
    if not guesses:
        return
    series, (place, label) = guesses[0]
    days = {int(other.stamps.walls.min()) // DAY for other in found}
    if len(guesses) < len(found) or len(days) > 1:
        raise ambiguous_date(f"{series.sheet.source}: {place}", label)
    remarks.note(
        f"The date in {quoted(label)} was read as {iso(min(days) * DAY)[:10]}. --date-order "
        "would change the labels, and no amount."
    )


def _local_clock(found: Sequence[Series], zone: str | None) -> Clock | None:
    """The clock that the local times change by. The longest series are asked first."""
    local = {s.stamps.walls.tobytes(): s for s in found if s.stamps.scale == "local times"}
    for series in sorted(local.values(), key=lambda series: -len(series.rows)):
        if clock := changing_clock(series.stamps.walls.tolist(), zone):
            return clock
    return Clock(zone) if zone else None


def _has_long_run(steps: Seconds, step: int) -> NDArray[np.bool_]:
    """Where `_RUN` equal steps follow each other that are longer than `step`, within a day."""
    if len(steps) < _RUN:
        return np.zeros(0, np.bool_)
    runs = np.lib.stride_tricks.sliding_window_view(steps, _RUN)
    first = runs[:, 0]
    is_even = (runs == first[:, None]).all(axis=1)
    found: NDArray[np.bool_] = is_even & (first > step) & (first < DAY // 2)
    return found


class Timeline:
    """`instants` are all the times that any series has, and `places[series]` are its own in them.

    `step` is the length of a period, or 1 between period numbers. It is None for a lone period.
    The sheets in `ending` label periods by their ends, and here have been moved to the starts.
    """

    def __init__(self, found: Sequence[Series], options: MeterOptions, remarks: Remarks) -> None:
        """Ends are known by the step, so series that have them are laid out a second time."""
        _require_one_scale(found, options)
        _doubt_zones(found, options.timezone, remarks)
        _settle_guesses(found, remarks)
        self._found = found
        self._options = options
        self.scale = found[0].stamps.scale
        self.is_dated = self.scale in ("local times", "times with an offset")
        self._clock = _local_clock(found, options.timezone) if self.is_dated else None
        self._offsets: dict[int, int] = {}
        self._known: dict[bytes, Seconds] = {}
        own = {series: self.instants_of(series) for series in found}
        self._lay_out(own)
        self.step = self._one_step()
        self.is_guessed = found[0].stamps.guess is not None
        ending = []
        if self.is_timed and (options.time_marks or not options.cumulative):
            ending = ending_series(found, self.step, options.time_marks, remarks)
        self.ending = {series.sheet for series in ending}
        if ending:
            self._lay_out(own | self._at_starts(ending))
        if self._clock and options.timezone is None:
            remarks.note("The local times show a clock change. Each real period counts once.")

    def _lay_out(self, own: dict[Series, Seconds]) -> None:
        distinct = {id(instants): instants for instants in own.values()}
        self.instants: Seconds = np.unique(np.concatenate(list(distinct.values())))
        places = {key: np.searchsorted(self.instants, times) for key, times in distinct.items()}
        self.places = {series: places[id(instants)] for series, instants in own.items()}

    def instants_of(self, series: Series) -> Seconds:
        stamps = series.stamps
        key = stamps.walls.tobytes() + stamps.steady.tobytes() + stamps.scale.encode()
        if key not in self._known:
            self._known[key] = self._instants(series)
        return self._known[key]

    def _instants(self, series: Series) -> Seconds:
        """The series' times, none of which may repeat. Their offsets are kept for the labels."""
        stamps = series.stamps
        instants = stamps.steady
        if stamps.offsets is not None:
            for instant, offset in zip(instants.tolist(), stamps.offsets.tolist()):
                if not self._offsets.get(instant):  # a local offset says more than Z
                    self._offsets[instant] = offset
        elif self._clock and stamps.scale == "local times":
            walls = stamps.walls.tolist()
            for index, wall in enumerate(walls):
                if self._clock.skips(wall):
                    raise InputError(
                        f"{series.place(index)}: {iso(wall)} is skipped when the clocks change, "
                        "but this series has it. Export all series on one clock, or with offsets"
                    )
            instants = stamps.walls - np.array(self._clock.offsets(walls), np.int64)
        order = np.argsort(instants, kind="stable")
        repeats = order[1:][np.diff(instants[order]) == 0]
        if len(repeats):
            index = int(repeats[0])
            raise unsettled(
                series.place(index),
                f"{quoted(series.name)} has {stamp_label(stamps, index)} twice",
                series.sheet.skipping("If the row is a copy", [series.rows[index]]),
            )
        return instants

    def _own_step(self, series: Series) -> int | None:
        """The least step. All others must be whole numbers of it, with no run of longer ones."""
        places = np.sort(self.places[series])
        steps = np.diff(self.instants[places])
        if not self.is_timed:
            return 1
        if not len(steps):
            return series.stamps.length
        step = series.stamps.length or int(steps.min())
        if step >= _SHORTEST_MONTH:
            return _SHORTEST_MONTH
        if step >= DAY - HOUR:  # a day with a clock change is an hour short or long
            steps = (steps + HOUR) // DAY * DAY
            step = (step + HOUR) // DAY * DAY
        if self._options.cumulative:  # a register may be read at any time
            values, counts = np.unique(steps, return_counts=True)
            return int(values[counts.argmax()])
        for odd in (steps % step != 0, _has_long_run(steps, step)):
            if odd.any():
                at = int(odd.argmax())
                raise self._unequal(series, int(places[at]), int(steps[at]), step)
        return step

    def _unequal(self, series: Series, place: int, found: int, step: int) -> InputError:
        index = int((self.places[series] == place).argmax())
        return InputError(
            f"{series.place(index)}: the steps are unequal: {quoted(series.name)} has one of "
            f"{duration(found)} after this, and others of {duration(step)}. Export every meter "
            "at one resolution"
        )

    def require_resolution(self, series: Series, is_read: NDArray[np.bool_]) -> None:
        """Hourly readings among quarter hours look like missing ones, but in a regular run."""
        if self.step is None or not self.is_timed or is_read.all():
            return
        places = np.sort(self.places[series][is_read])
        steps = np.diff(self.instants[places])
        if len(steps) >= _RUN and steps.min() > self.step and _has_long_run(steps, self.step).any():
            raise self._unequal(series, int(places[0]), int(steps[0]), self.step)

    @property
    def is_timed(self) -> bool:
        return self.scale != "period numbers"

    def _one_step(self) -> int | None:
        """The step that all series must share. Those with the same times are asked once."""
        by_places = {(id(self.places[s]), s.stamps.length): s for s in reversed(self._found)}
        by_step = {self._own_step(series): series for series in by_places.values()}
        steps = sorted(step for step in by_step if step is not None)
        if len(steps) > 1:
            fine = by_step[steps[0]]
            coarse = by_step[steps[-1]]
            raise InputError(
                f"{coarse.place(0)}: the steps are unequal: {quoted(coarse.name)} has "
                f"{duration(steps[-1])}, and {quoted(fine.name)} has {duration(steps[0])}. "
                "Export every meter at one resolution"
            )
        if not steps:
            return None
        between = np.diff(self.instants)
        if steps[0] < DAY and not self._options.cumulative and (between < steps[0]).any():
            at = int((between < steps[0]).argmax())
            raise InputError(
                f"the series do not keep the same steps: periods of {duration(steps[0])} start at "
                f"both {self.label(at)} and {self.label(at + 1)}"
            )
        return steps[0]

    def _at_starts(self, ending: Sequence[Series]) -> dict[Series, Seconds]:
        step = self.period_seconds("--time-marks end")
        self._offsets = {at - step: offset for at, offset in self._offsets.items()} | self._offsets
        ends = {series: self.instants_of(series) for series in ending}
        starts = {id(instants): instants - step for instants in ends.values()}
        return {series: starts[id(instants)] for series, instants in ends.items()}

    def period_seconds(self, flag: str) -> int:
        stated = self._options.period_seconds
        shown = self.step if self.is_timed else None
        if shown is not None and shown >= _SHORTEST_MONTH:
            raise InputError(f"{flag}: the periods are months or longer, and differ in length")
        if stated and shown and stated != shown:
            raise InputError(f"--period-minutes: the times show periods of {duration(shown)}")
        length = stated or shown
        if length is None:
            raise unsettled(
                flag,
                "no times show how long a period is",
                *(Remedy(f"For {n} minutes", ("--period-minutes", str(n))) for n in (15, 30, 60)),
            )
        return length

    def wall(self, instant: int) -> int:
        if self._clock:
            return self._clock.wall_at(instant)
        return instant + self._offsets.get(instant, 0)

    @property
    def is_in_utc(self) -> bool:
        """Whether nothing tells what the local clocks show."""
        return bool(self._offsets) and not self._clock and not any(self._offsets.values())

    def label(self, place: int) -> str:
        """ISO, with the UTC offset where the files or `--timezone` give it."""
        instant = int(self.instants[place])
        if not self.is_timed:
            return str(instant)
        if not self.is_dated:
            return _time_of_day(instant)
        wall = self.wall(instant)
        is_known = self._offsets or self._options.timezone
        return iso(wall, wall - instant if is_known else None)

    def gaps(self) -> list[int]:
        """The places after which no series has the next period."""
        if self.step is None:
            return []
        steps = np.diff(self.instants)
        slack = self.step // 4 if self.step >= DAY else 0  # days and months vary in length
        return [int(place) for place in np.flatnonzero(steps > self.step + slack)]
