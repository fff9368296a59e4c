"""Signs that the series do not mean what the flags say."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...display.quoting import quoted, some
from ...errors import InputError, Remedy, unsettled
from .choices import MeterOptions
from .patterns import Meaning
from .readings import Readings
from .remarks import Remarks
from .rows import is_total
from .series import Series
from .timeline import Timeline

# A bare W counts only in brackets or on its own, since it may be an initial.
_UNIT = re.compile(
    r"(?<![a-z])(?:[kmg]?wh|[kmg]w|k?varh?)(?![a-z])|(?<=[(\[_])w(?=[)\]]|$| /)|(?<=/ )w(?=$| /)"
)
_SURE_RISES = 48  # two days of hours: no load or sunshine rises so often without once falling
_FEW_RISES = 6  # among all the series, if none of them ever falls


def check_units(found: Sequence[Series], options: MeterOptions, remarks: Remarks) -> None:
    """Units are compared and never converted."""
    stated: dict[str, Series] = {}
    for series in found:
        own = _UNIT.findall(series.about.lower()) or _UNIT.findall(series.sheet.name.lower())
        for unit in own:
            stated.setdefault(unit, series)
    if "units" in options.accept or not stated:
        return
    (unit, series), *others = stated.items()
    if others:
        other_unit, other = others[0]
        raise unsettled(
            other.place(0),
            f"{quoted(other.name)} is in {other_unit}, and {quoted(series.name)} in {unit}. Units "
            "are never converted",
            Remedy("If the numbers are in one unit", ("--accept", "units")),
        )
    if unit.endswith("w") and not options.power:
        power = Remedy("To turn it into energy", ("--power",))
        remarks.doubt("units", f"{quoted(series.name)} is a power, and was taken as energy", power)
    if unit.endswith("h") and options.power:
        remarks.doubt("units", f"{quoted(series.name)} is an energy, and --power multiplied it")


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


def check_names(chosen: Mapping[Series, Meaning], options: MeterOptions, remarks: Remarks) -> None:
    spellings: dict[str, str] = {}
    for series, (_, member) in chosen.items():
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
