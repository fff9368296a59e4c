"""Signs that the series do not mean what the flags say."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
from .choices import MeterOptions
from .numbers import Whole
from .patterns import Meaning
from .profiles import SPIKE, at_night, by_day, spike
from .readings import Readings
from .remarks import Remarks
from .rows import is_total
from .series import Series
from .timeline import Timeline

_SURE_RISES = 48  # two days of hours: no load or sunshine rises so often without once falling
_FEW_RISES = 6  # among all the series, if none of them ever falls
_STANDBY = 100  # an idle inverter shows up to about a hundredth of what homes use at night


def check_registers(
    found: Sequence[Series], readings: Readings, timeline: Timeline, remarks: Remarks
) -> None:
    """Without `--cumulative`, readings that never fall may be a register's."""
    rises = {}
    for series in found:
        units, known = readings[series]
        order = np.argsort(timeline.places[series][known], kind="stable")
        steps = np.diff(abs(units[known][order]))
        if not (steps < 0).any():
            rises[series] = int(np.count_nonzero(steps))
    most = max(rises, key=rises.__getitem__, default=None)
    if most is None:
        return
    if rises[most] >= _SURE_RISES or (
        len(rises) == len(found) and sum(rises.values()) >= _FEW_RISES
    ):
        cause = f"{quoted(most.name)} never falls, and was taken as the energy of each period"
        remarks.doubt("registers", cause, Remedy("If these are registers", ("--cumulative",)))


def check_spikes(found: Sequence[Series], readings: Readings, remarks: Remarks) -> None:
    for series in found:
        index = spike(readings[series].units)
        if index is not None:
            text = series.sheet.grid.texts[series.codes[index]]
            cause = f"{series.place(index)}: {quoted(text)} is over {SPIKE:,} times the usual "
            remarks.doubt("units", f"{cause}readings of {quoted(series.name)}, and may be a fault")
            return


def check_directions(use: Whole, generation: Whole, timeline: Timeline, remarks: Remarks) -> None:
    """`use` and `generation` are the community's, by period. Panels rest at night; homes do not."""
    if not timeline.is_timed:
        return
    start = int(timeline.instants[0])
    walls = timeline.instants[: len(use)] + (timeline.wall(start) - start)
    night = at_night(walls)
    if use[by_day(walls)].any() and _STANDBY * int(use[night].sum()) < generation[night].sum():
        cause = "At night the members generate and use next to nothing, so the directions may be "
        remarks.doubt("signs", f"{cause}swapped. In --net, a surplus is positive")


def check_names(chosen: Mapping[Series, Meaning], options: MeterOptions, remarks: Remarks) -> None:
    spellings: dict[str, str] = {}
    for series, (_, member, _) in chosen.items():
        if not member or member.casefold() in ("time", "profit"):
            raise InputError(f"{series.name!r}: a member cannot be named {quoted(member)}")
        first = spellings.setdefault(member.casefold(), member)
        if first != member and "names" not in options.accept:
            raise unsettled(
                series.place(0),
                f"the members {quoted(first)} and {quoted(member)} differ only in case. If they "
                "are one, spell them alike",
                Remedy("If they are two", ("--accept", "names")),
            )
    if totals := [quoted(member) for member in spellings.values() if is_total(member)]:
        cause = f"Members are named like totals: {some(totals)}. --ignore-column leaves one out"
        remarks.doubt("sums", cause)
