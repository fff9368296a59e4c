"""Flags that would fit the series. They are offered only where their meaning is evident."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from .choices import MeterOptions
from .clocks import DAY
from .fitting import fitting_patterns, hints, is_hinted
from .other_units import in_other_units
from .patterns import matches
from .profiles import at_night, by_day
from .rows import is_total
from .series import Series
from .sheet import Kind
from .stamps import Seconds
from .table import Suggestion
from .units import is_power, stated_units

Matches = Mapping[str, Mapping[Series, str]]  # by pattern: each series that fits, with its member
Roles = list[tuple[str, str]]  # flags without their dashes, each with a pattern
_MOST_PATTERNS = 50  # with more, the names follow no scheme


def _flowing(series: Series) -> Seconds:
    """The times at which the series has a reading other than 0."""
    return series.stamps.walls[series.sheet.is_nonzero[series.codes]]


def _flows_at_night(found: Mapping[Series, str]) -> bool:
    return any(at_night(_flowing(series)).any() for series in found)


def _follows_the_sun(found: Mapping[Series, str]) -> bool:
    if any(series.stamps.scale == "period numbers" for series in found):
        return False
    has_night = any(at_night(series.stamps.walls).any() for series in found)
    flows_by_day = any(by_day(_flowing(series)).any() for series in found)
    return has_night and flows_by_day and not _flows_at_night(found)


def _overlap(patterns: Sequence[str], fitting: Matches) -> bool:
    """Whether a member has two series that flow at one time, as before and after sharing."""
    by_member = defaultdict(list)
    for pattern in patterns:
        for series, member in fitting[pattern].items():
            by_member[member].append(series)
    for found in by_member.values():
        if len(found) > 1:
            times = np.concatenate([np.unique(_flowing(series)) for series in found])
            if len(np.unique(times)) < len(times):
                return True
    return False


def _by_words(fitting: Matches) -> Roles:
    roles = []
    for role, other in (("use", "generation"), ("generation", "use")):
        leads = {pattern: hints(pattern, role) - hints(pattern, other) for pattern in fitting}
        most = max(leads.values(), default=0)
        best = [pattern for pattern in fitting if leads[pattern] == most]
        if most <= 0 or _overlap(best, fitting):
            return []
        roles += [(role, pattern) for pattern in best]
    return roles


def _by_the_sun(fitting: Matches) -> Roles:
    """Of just two kinds of series, one rests at night and the other does not."""
    flowing = [p for p, found in fitting.items() if any(len(_flowing(s)) for s in found)]
    if len(flowing) != 2:
        return []
    for use, generation in (flowing, flowing[::-1]):
        if hints(use, "generation") or hints(generation, "use"):
            continue
        if _follows_the_sun(fitting[generation]) and _flows_at_night(fitting[use]):
            return [("use", use), ("generation", generation)]
    return []


def _roles(fitting: Matches) -> Roles:
    """Empty unless the words, the sun or the signs make the meaning evident."""
    if roles := _by_words(fitting):
        return roles
    members = {series: member for found in fitting.values() for series, member in found.items()}
    if any(map(is_hinted, members.values())):
        return []
    if in_other_units([series.about for series in members]):
        return []
    if len(fitting) == 1 and any(series.has_negatives for series in members):
        return [("net", pattern) for pattern in fitting]
    return _by_the_sun(fitting)


def _has_blanks(series: Series) -> bool:
    """On the days from its first reading to its last. Before and after, the member is absent."""
    is_read = series.sheet.kinds[series.rows, series.columns] == Kind.NUMBER
    if not is_read.any():
        return True
    days = series.stamps.walls // DAY
    is_within = (days >= days[is_read].min()) & (days <= days[is_read].max())
    return bool((is_within & ~is_read).any())


def _total_columns(members: Mapping[Series, str]) -> list[str]:
    headers = []
    for series, member in members.items():
        if is_total(member):
            header = series.sheet.flag_name(series.columns[0], series.rows[0])
            if member in header:
                headers.append(header)
    return list(dict.fromkeys(headers))


def suggestion(found: Sequence[Series], options: MeterOptions) -> Suggestion:
    patterns = fitting_patterns([series.name for series in found])
    fitting = {pattern: matches(pattern, found) for pattern in patterns[:_MOST_PATTERNS]}
    roles = _roles(fitting) if len(patterns) <= _MOST_PATTERNS else []
    members = {s: member for _, pattern in roles for s, member in fitting[pattern].items()}
    units = stated_units(list(members))
    is_in_power = bool(units) and all(map(is_power, units))
    return Suggestion(
        tuple(patterns),
        tuple(roles),
        power=is_in_power and not options.power and not options.cumulative,
        missing=not options.missing and any(map(_has_blanks, members)),
        totals=tuple(_total_columns(members)),
        loose=tuple(dict.fromkeys(column for series in found for column in series.loose)),
    )
