"""Which series are labelled by the ends of their periods, and not by the starts."""

from collections.abc import Sequence

from ...errors import Remedy
from ...quoting import quoted
from .clocks import DAY, usual_step
from .remarks import Remarks
from .series import Series
from .stamps import Stamps
from .time_headers import stated_mark

_FLAGS = (
    Remedy("If they mark the ends", ("--time-marks", "end")),
    Remedy("If they mark the starts", ("--time-marks", "start")),
)


def look_like_ends(first: int, last: int, step: int | None, has_24_00: bool) -> bool:
    """As labels do that reach 24:00, or that run from one step after midnight to midnight."""
    return has_24_00 or (first % DAY == step and last % DAY == 0)


def _look_like_ends(stamps: Stamps, step: int | None) -> bool:
    return look_like_ends(int(stamps.walls.min()), int(stamps.walls.max()), step, stamps.has_24_00)


def _look_like_starts(stamps: Stamps, step: int) -> bool:
    return bool(stamps.walls.min() % DAY == 0 and (stamps.walls.max() + step) % DAY == 0)


def price_marks_ends(stamps: Stamps, readings_do: bool) -> bool:
    """For prices in a sheet of their own, which may list only their changes."""
    if mark := stated_mark(stamps):
        return mark == "end"
    return readings_do and _look_like_ends(stamps, usual_step(stamps.walls.tolist()))


def ending_series(
    found: Sequence[Series], step: int | None, flag: str | None, remarks: Remarks
) -> list[Series]:
    """A header decides, then the `flag` --time-marks, and then the run of the labels.

    Where all the headers say the same, the flag overrules them.
    """
    marks = {series: stated_mark(series.stamps) for series in found}
    if flag and len(set(marks.values())) == 1:
        return list(found) if flag == "end" else []
    if flag:
        return [series for series in found if (marks[series] or flag) == "end"]
    ending = [series for series in found if marks[series] == "end"]
    if step is None or step >= DAY:  # the date that ends a week may be its last day, or the next
        if ending:
            cause = f"The times under {quoted(ending[0].stamps.header)} were taken as starts"
            remarks.warn(cause, *_FLAGS)
        return []
    silent = [series for series in found if marks[series] is None]
    if any(_look_like_ends(series.stamps, step) for series in silent):
        ending += [series for series in silent if not _look_like_starts(series.stamps, step)]
    if not ending:
        return []
    cause = f"The times of {quoted(ending[0].name)} were taken as the ends of their periods"
    starting = [series for series in found if series not in ending]
    if starting:
        cause += f", and those of {quoted(starting[0].name)} as the starts"
    if starting and silent:
        cause += f", though no header says what the times of {quoted(silent[0].name)} mark"
        remarks.doubt("periods", cause, *_FLAGS)
    else:
        remarks.note(f"{cause}. The table has the starts.")
    return ending
