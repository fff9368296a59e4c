"""What readings look like through the day, and beside each other."""

import numpy as np
from numpy.typing import NDArray

from .clocks import DAY, HOUR
from .numbers import Whole
from .stamps import Seconds

SPIKE = 1000  # times the next reading; in 71 real series, no high reading is even twice the next
_ORDINARY = 10  # different readings, before they show what is usual


def at_night(walls: Seconds) -> NDArray[np.bool_]:
    """From 23:00 to 03:00, when panels give nothing even in a northern June."""
    return (walls + HOUR) % DAY < 4 * HOUR


def by_day(walls: Seconds) -> NDArray[np.bool_]:
    """From 09:00 to 16:00."""
    return (walls - 9 * HOUR) % DAY < 7 * HOUR


def spike(units: Whole) -> int | None:
    """The place of a reading so far above the rest that it may be an overflow or a fault's code."""
    sizes = np.abs(units)
    is_high = sizes > sizes.max() // SPIKE
    rest = sizes[~is_high]
    if len(rest) <= len(sizes) // 2 or not is_high.any():
        return None
    if sizes[is_high].min() < SPIKE * rest.max() or len(np.unique(rest)) < _ORDINARY:
        return None
    return int(is_high.argmax())
