"""The year, month, week or day of each period, for `--each` and `--where`."""

from ....errors import InputError, Remedy, unsettled
from ....quoting import quoted
from ...meters.clocks import DAY, as_datetime, usual_step
from ...meters.marks import look_like_ends
from ...meters.time_headers import header_mark
from ...meters.times import Moment, ambiguous_date
from .export import Export
from .periods import Periods

SPANS = {"year": "%Y", "month": "%Y-%m", "week": "%G-W%V", "day": "%Y-%m-%d"}


def _mark_ends(moments: list[Moment], header: str) -> bool:
    """By the rule of `exactpdg meters`: the header decides, and else the run of the labels."""
    if any(moment.length for moment in moments):
        return False
    if mark := header_mark(header):
        return mark == "end" and any(moment.clock for moment in moments)
    walls = [moment.wall for moment in moments]
    has_24_00 = any(moment.clock == DAY for moment in moments)
    return look_like_ends(min(walls), max(walls), usual_step(walls), has_24_00)


def _dated(export: Export, periods: Periods, span: str) -> list[Moment]:
    if periods.moments is None or any(m and m.day is None for m in periods.moments):
        cause = f"there is no column {quoted(span)}, and the periods' labels are not all dates"
        raise InputError(f"row {export.header[0].row}: {cause} in one order. Add such a column")
    if None in periods.moments:
        cell = export.cell(periods.moments.index(None), periods.head)
        skip = Remedy("If the row is not data", ("--skip-row", str(cell.row)))
        raise unsettled(cell.place, f"{quoted(cell.text)} is not a time, so it has no {span}", skip)
    if periods.rival is not None:
        raise ambiguous_date(f"the {span}s", periods.rival)
    return [moment for moment in periods.moments if moment]


def span_labels(export: Export, periods: Periods, name: str) -> list[str]:
    """A period belongs where it starts, by the clock that its label shows."""
    span = name.strip().casefold()
    if span not in SPANS:
        known = ", ".join(SPANS)
        cause = f"there is no column {quoted(name)}; without one, the times give only {known}"
        raise InputError(f"row {export.header[0].row}: {cause}")
    moments = _dated(export, periods, span)
    if _mark_ends(moments, periods.head.text):
        note = "The times mark the periods' ends, so midnight belongs to the day before."
        export.table.notes.append(note)
        days = [(moment.wall - 1) // DAY for moment in moments]
    else:
        days = [moment.wall // DAY for moment in moments]
    labels = {day: as_datetime(day * DAY).strftime(SPANS[span]) for day in set(days)}
    return [labels[day] for day in days]
