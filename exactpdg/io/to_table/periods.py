"""The labels of a meter export's rows: times, their repeats and their gaps."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from ...display.quoting import quoted, some
from ...errors import Remedy, doubt
from ..options import ReadOptions
from ..to_cells.cell import Cell
from .table import for_each

TIME = re.compile(r"\d{1,2}:\d\d(:\d\d)?( ?[AP]M)?( ?- ?\d{1,2}:\d\d)?", re.IGNORECASE)
DATED = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d?\b|\d\d?[-/.]\d\d?[-/.](\d\d){1,2}\b|\d{4}-\d\d-\d\dT"
)
_PARTS = re.compile(
    r"(\d+)[-/.](\d+)[-/.](\d+)(?:,? (\d\d?):(\d\d)(?::(\d\d))? ?([AP]M\b)?)?", re.IGNORECASE
)
_ORDERS = ((2, 1, 0), (2, 0, 1), (0, 1, 2))  # the places of the year, the month and the day


def _seconds(text: str, order: tuple[int, int, int]) -> int:
    """Raises ValueError if it is not a time. A whole number counts periods."""
    if re.fullmatch("[0-9]{1,12}", text):
        return int(text)
    try:
        when = datetime.fromisoformat(text)
    except ValueError:
        if not (found := _PARTS.match(text)):
            raise
        year, month, day = (int(found[place + 1]) for place in order)
        hour, minute, second = (int(part or 0) for part in found.groups()[3:6])
        hour = hour % 12 + 12 * (found[7].upper() == "PM") if found[7] else hour
        clock = timedelta(hours=hour, minutes=minute, seconds=second)
        when = datetime(year + 2000 * (year < 100), month, day) + clock
    since = when.replace(tzinfo=when.tzinfo or UTC) - datetime(2000, 1, 1, tzinfo=UTC)
    return since // timedelta(seconds=1)


def _gaps(labels: list[Cell]) -> list[tuple[Cell, Cell]] | None:
    """Neighbours in time that are not one step apart, under the date order that leaves fewest."""
    readings = []
    for order in _ORDERS:
        with suppress(ValueError, OverflowError):
            times = sorted({_seconds(cell.text, order): cell for cell in labels}.items())
            steps = [(b - a, before, after) for (a, before), (b, after) in pairwise(times)]
            counts = Counter(step for step, _, _ in steps)
            usual = min(counts, key=lambda step: (-counts[step], step), default=0)
            # Days, months and years vary a little in length.
            readings.append([(a, b) for step, a, b in steps if abs(step - usual) * 8 > usual])
            if not readings[-1]:
                break
    return min(readings, key=len, default=None)


def period_names(labels: list[Cell]) -> list[str]:
    """A label that comes again, as when the clocks go back, gets its number of occurrence."""
    seen: Counter[str] = Counter()
    names = []
    for cell in labels:
        seen[cell.text] += 1
        names.append(cell.text if seen[cell.text] == 1 else f"{cell.text} ({seen[cell.text]})")
    return names


def period_remarks(labels: list[Cell], options: ReadOptions) -> Iterator[str]:
    def remark(cause: str, *others: Remedy) -> str:
        if "periods" in options.accept:
            return f"{cause}."
        meant = Remedy("If that is meant, as at a clock change", ("--accept", "periods"))
        return doubt(cause, meant, *others)

    first: dict[str, Cell] = {}
    if again := [cell for cell in labels if first.setdefault(cell.text, cell) != cell]:
        said = (f"{quoted(c.text)} in rows {first[c.text].row} and {c.row}" for c in again)
        copies = [for_each("If they are copies", "--skip-row", (c.row for c in again))]
        cause = f"Periods are repeated, and each row counts: {some(said, 8)}"
        yield remark(cause, *copies if len(again) <= 100 else [])
    if (gaps := _gaps(labels)) is None:
        yield "The periods' labels were not read as times, so gaps were not looked for."
    elif gaps:
        said = (f"between {quoted(a.text)} (row {a.row}) and {quoted(b.text)}" for a, b in gaps)
        yield remark(f"The periods have a gap or an uneven step {some(said, 8)}")
