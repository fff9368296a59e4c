"""What a column's numbers look like, if not like a member's energy in each period.

These tests only lead to warnings. Their thresholds leave real meters alone, even over a few hours.
"""

from collections.abc import Iterator

import numpy as np

from ...meters.numbers import Whole

FEWEST_ROWS = 4  # in fewer, any shape may be chance
RESTING_ROWS = 8  # before a value that seldom changes means anything
CLOCK_RISES = 20  # of only two sizes, before that is no chance
LONG_RISE = 48  # rises with no fall: more than a morning of quarter hours has
DRIFT = 25  # steps of the largest size; a clear morning climbs some 15 of them
HIGH_LEVEL = 300  # times the largest step, where a steady load wavers by a percent or so
LEVEL = 20  # the same, if most columns agree
FITTING_PERCENT = 95  # of the rows, so that a few corrected readings do not hide a sum
CLEAR_OF_ROUNDING = 10  # times the rounding, for a row to tell anything about a sum


def is_counter(column: Whole, one: int) -> bool:
    """It moves by one step, or counts up in whole numbers and starts again, as a calendar does."""
    steps = np.diff(column)
    if len(steps) < FEWEST_ROWS:
        return False
    if steps[0] > 0 and column[0] >= 0 and (steps == steps[0]).all():
        return True
    if column.min() < 0 or (column % one).any():
        return False
    if column.max() == one:  # a flag, as for a holiday
        return len(column) >= RESTING_ROWS
    rises = steps[steps > 0]
    restarts = column[1:][steps < 0]
    if len(rises) < FEWEST_ROWS - 1 or len(rises) <= len(restarts):
        return False
    is_regular = 10 * np.count_nonzero(rises == rises.min()) >= 9 * len(rises)
    is_clock = len(rises) >= CLOCK_RISES and len(np.unique(rises)) == 2  # 930, 945, 1000
    return bool((is_regular or is_clock) and (restarts <= one).all())


def is_resting(column: Whole) -> bool:
    """A surplus in every period that seldom or never changes, as an area or a tariff has."""
    if len(column) < FEWEST_ROWS or column.min() <= 0:
        return False
    changes = int(np.count_nonzero(np.diff(column)))
    return not changes or (len(column) >= RESTING_ROWS and 5 * changes <= len(column))


def _is_register(column: Whole) -> bool:
    steps = np.diff(np.abs(column))
    if np.count_nonzero(steps) < FEWEST_ROWS - 1:
        return False
    largest = np.abs(np.diff(column)).max()
    if np.abs(column).min() >= HIGH_LEVEL * largest:
        return True
    if np.count_nonzero(steps) >= LONG_RISE and steps.min() >= 0:
        return True
    return len(column) > 2 * LONG_RISE and bool(steps.sum() >= DRIFT * largest)


def _may_be_register(column: Whole) -> bool:
    """It never falls, and stands high or rises often."""
    steps = np.diff(np.abs(column))
    if not steps.any() or steps.min() < 0 or column.min() < 0 < column.max():
        return False
    is_high = np.abs(column).min() >= LEVEL * steps.max()
    return bool(is_high or np.count_nonzero(steps) >= RESTING_ROWS - 1)


def registers(net: Whole) -> list[int]:
    """The columns that look cumulative. Weak signs count if every moving column shows them."""
    if net.shape[1] < FEWEST_ROWS:
        return []
    moving = [k for k, column in enumerate(net) if column.min() < column.max()]
    if len(moving) > 1 and all(_may_be_register(net[k]) for k in moving):
        return moving
    return [k for k in moving if _is_register(net[k])]


def generation_and_net(net: Whole) -> list[int]:
    """Both of just two columns, if one's need comes only with the other's surplus, and within it.

    A neighbour would also need something while the panels rest.
    """
    if len(net) != 2:
        return []
    for panels, rest in (net, net[::-1]):
        has_nights = panels.min() == 0 and np.count_nonzero(rest[panels == 0]) >= RESTING_ROWS
        has_needs = np.count_nonzero(rest < 0) >= RESTING_ROWS
        if has_nights and has_needs and (panels + rest).min() >= 0:
            return [0, 1]
    return []


def _last_place(column: Whole, one: int) -> int:
    """The worth of the last decimal that the column uses."""
    divisor = int(np.gcd.reduce(column))
    if not divisor:
        return 0
    place = 1
    while divisor % (10 * place) == 0 and 10 * place <= one:
        place *= 10
    return place


def _agree(own: Whole, rest: Whole, rounding: int, has_parts: Whole) -> bool:
    """Whether they are equal within rounding, in enough rows where that is no accident."""
    gaps = np.abs(own - rest)
    if not gaps.any():
        return int(np.count_nonzero(has_parts & (own != 0))) >= FEWEST_ROWS
    fits = gaps <= rounding
    telling = has_parts & (np.abs(own) > CLEAR_OF_ROUNDING * rounding)
    if np.count_nonzero(telling) < FEWEST_ROWS:
        return False
    return all(
        100 * np.count_nonzero(rows) >= FITTING_PERCENT * len(rows)
        for rows in (fits, fits[telling])
    )


def _rounding(net: Whole, one: int) -> int:
    """The most by which the rounded columns can miss their true sum."""
    return (sum(_last_place(column, one) for column in net) + 1) // 2


def sums(net: Whole, one: int) -> Iterator[int]:
    """The columns that add up the others: wholly, or one side, or what is left for the grid."""
    rounding = _rounding(net, one)
    total = net.sum(axis=0)
    surplus = np.maximum(net, 0).sum(axis=0)
    givers = np.count_nonzero(net > 0, axis=0)
    takers = np.count_nonzero(net < 0, axis=0)
    for k, own in enumerate(net):
        rest = total - own
        other_givers = np.where(own > 0, givers - 1, givers)
        other_takers = np.where(own < 0, takers - 1, takers)
        has_parts = other_givers + other_takers > 1
        comparisons = [(own, rest, has_parts)]
        if not own.min() < 0 < own.max():
            size = np.abs(own)
            offered = surplus - np.maximum(own, 0)
            # Two members can have one profile, so a side needs three parts.
            comparisons += [
                (size, offered, other_givers > 2),
                (size, offered - rest, other_takers > 2),
                (size, np.maximum(rest, 0), has_parts),
                (size, np.maximum(-rest, 0), has_parts),
            ]
        if any(_agree(left, right, rounding, rows) for left, right, rows in comparisons):
            yield k


def is_balanced(net: Whole, one: int) -> bool:
    """Whether the columns add up to 0, as they do with the grid among them."""
    surplus = np.maximum(net, 0).sum(axis=0)
    need = surplus - net.sum(axis=0)
    return _agree(surplus, need, _rounding(net, one), np.count_nonzero(net, axis=0) > 2)
