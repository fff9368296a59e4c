"""What the header of the times says about them: their zone, and which end of a period they mark."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import Remedy
from ...quoting import quoted
from .choices import MeterOptions
from .clocks import DAY, HOUR, Clock, changing_clock
from .remarks import Remarks
from .sheet import HEADER_ROWS, Kind, Sheet
from .stamps import Stamps, walls_near_changes
from .times import ZONES

_UTC = re.compile(
    r"(?:(?<![A-Z])(?:UTC|GMT)|(?<![A-Za-z])(?i:utc|gmt))(?![a-z])"
    r"(?: ?([+-])([01]?\d)(?::?([0-5]\d))?)?"
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_ENDS = {"end", "ends", "ending", "ende", "until", "to", "bis", "fin"}
_STARTS = {"start", "starts", "starting", "begin", "beginning", "beginn", "from", "von"}
_HEADER_HEIGHT = 2  # a header, and a row below it for a format or a unit


def _is_header(sheet: Sheet, row: int, lowest: int) -> bool:
    """A row such as `End, 30.06.2026` or `End reading, 512` is a title."""
    kinds = sheet.kinds[row]
    if (kinds >= Kind.DATE).any():
        return False
    is_full = np.count_nonzero(kinds) >= np.count_nonzero(sheet.kinds[lowest])
    return row == lowest or bool(is_full and not (kinds == Kind.NUMBER).any())


def time_header(sheet: Sheet, top: int, columns: Sequence[int]) -> str:
    """The text over the columns of times, whose first row is `top`. A title is not part of it."""
    texts = []
    for row in range(max(0, top - _HEADER_HEIGHT), top):
        if _is_header(sheet, row, top - 1):
            texts += [sheet.text(row, column) for column in columns]
    return " ".join(filter(None, texts))


def _words(header: str) -> set[str]:
    return {word.lower() for word in _WORD.findall(header)}


def header_mark(header: str) -> str | None:
    """Whether the times are each period's "start" or its "end", if the header says."""
    words = _words(header)
    if words & _STARTS:
        return "start"
    return "end" if words & _ENDS else None


def stated_mark(stamps: Stamps) -> str | None:
    """Labels that state a period's length are read as its start."""
    return header_mark(stamps.header) if stamps.length is None else "start"


def stated_offset(header: str) -> int | None:
    """Of UTC or UTC+1. A name such as CET is also written over times that change in summer."""
    found = _UTC.search(header)
    if found is None:
        return None
    sign, hours, minutes = found.groups()
    offset = int(hours or 0) * HOUR + int(minutes or 0) * 60
    return -offset if sign == "-" else offset


def stated_zones(header: str) -> frozenset[str]:
    return frozenset(word.upper() for word in _words(header)).intersection(ZONES)


def fits_zone(stamps: Stamps, zone: str) -> bool:
    """Whether the zone has, in winter or in summer, an offset that the header names."""
    named = {ZONES[name] * HOUR for name in stated_zones(stamps.header)}
    year = (int(stamps.walls[0]) + months * 30 * DAY for months in range(12))
    return not named or any(Clock(zone).offsets_at(wall)[0] in named for wall in year)


def _shows_clock_change(stamps: Stamps) -> bool:
    return changing_clock(walls_near_changes(stamps).tolist()) is not None


def in_stated_zone(stamps: Stamps, source: str, remarks: Remarks) -> Stamps:
    """One series' times, with the offset that their header gives, unless they belie it."""
    offset = stated_offset(stamps.header)
    if offset is None or stamps.scale not in ("local times", "times of day"):
        return stamps
    said = f"{source}: the times under {quoted(stamps.header)}"
    if stamps.scale == "times of day":
        remarks.doubt("periods", f"{said} have no dates, and were taken as local times")
        return stamps
    if _shows_clock_change(stamps):
        remarks.doubt("periods", f"{said} show a clock change, and were taken as local times")
        return stamps
    remarks.note(f"{said} were read in that zone. --timezone writes them as local times.")
    offsets = np.broadcast_to(np.int64(offset), stamps.walls.shape)
    return replace(stamps, scale="times with an offset", offsets=offsets)


def doubt_zone_in_title(sheet: Sheet, top: int, options: MeterOptions, remarks: Remarks) -> None:
    """For local times below the row `top`. A title may speak of another time than theirs."""
    if options.timezone == "UTC":
        return
    for row in range(min(top - 1, HEADER_ROWS)):
        for text in sheet.grid.row(row):
            has_own_time = re.search(r"\d:\d\d", _UTC.sub("", text))
            if stated_offset(text) is not None and not has_own_time:
                cause = f"{sheet.source} says {quoted(text)}, and its times were taken as local. "
                cause += "A zone is read from the header of the times, as in 'Time (UTC)'"
                utc = Remedy("If all the files' times are in UTC", ("--timezone", "UTC"))
                remarks.doubt("periods", cause, utc)
