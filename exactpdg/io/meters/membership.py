"""The periods in which a member belongs to the community."""

import numpy as np
from numpy.typing import NDArray

from .clocks import DAY
from .timeline import Timeline


def _is_absence(timeline: Timeline, start: int, stop: int) -> bool:
    """Whether the periods from `start` and before `stop` are several, and hold a calendar day."""
    if stop - start < 2 or timeline.step is None:
        return False
    begins = timeline.wall(int(timeline.instants[start]))
    ends = timeline.wall(int(timeline.instants[stop - 1]) + timeline.step)
    first_midnight = begins + -begins % DAY
    return first_midnight + DAY <= ends


def membership(known: NDArray[np.bool_], timeline: Timeline) -> slice:
    """From its first reading to its last. Less than a day at either end is missing readings."""
    periods = len(known)
    read = np.flatnonzero(known)
    if not len(read) or not timeline.is_dated:
        return slice(0, periods)
    start = int(read[0])
    stop = int(read[-1]) + 1
    has_joined = _is_absence(timeline, 0, start)
    has_left = _is_absence(timeline, stop, periods)
    return slice(start if has_joined else 0, stop if has_left else periods)
