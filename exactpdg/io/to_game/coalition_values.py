"""What labelled coalitions and a bare list share: their order, sense and absent values."""

import re
from collections.abc import Sequence
from typing import Any

from ... import limits
from ...errors import InputError, Remedy
from ...games.coalitions import members, subsets_of
from ...games.orders import ORDERS
from ...quoting import quoted
from ..options import ReadOptions
from ..to_table.headers import says_cost

INFINITE = re.compile(r"[+-]?(inf(inity)?|∞)", re.IGNORECASE)
BASELINE = (
    "the empty coalition's value must be 0. If it is a baseline, subtract it from every value"
)


def order_remedies(orders: Sequence[str] = ORDERS) -> list[Remedy]:
    listed = {
        "binary": "1, 2, 12, 3, … (player 1 is the lowest bit)",
        "lexicographic": "1, 2, 3, …, 12, 13, 14, 23, …",
        "binary-high": "…, 3, 2, 23, 1, … (player 1 is the highest bit)",
        "size-binary": "1, 2, 3, …, 12, 13, 23, 14, …",
        "dictionary": "1, 12, 123, …",
    }
    return [Remedy(f"For {listed[order]}", ("--order", order)) for order in orders]


def read_sense(heading: str, options: ReadOptions, notes: list[str]) -> str:
    if options.sense is None and says_cost(heading):
        notes.append(f"The values are costs, as {quoted(heading)} says.")
        return "cost"
    return options.sense or "profit"


def best_splits(
    given: list[Any], players: Sequence[str], sense: str, notes: list[str]
) -> list[Any]:
    """Values by mask. Each None becomes the best that two parts of the coalition get apart.

    A part has a smaller mask than the whole, so it has its value by the time that is needed.
    """
    absent = [mask for mask, value in enumerate(given) if value is None and mask]
    limits.within(sum(1 << mask.bit_count() for mask in absent), limits.SPLITS, "--missing split")
    values = [0, *given[1:]]
    best = min if sense == "cost" else max
    for mask in absent:
        if mask.bit_count() == 1:
            name = quoted(players[mask.bit_length() - 1])
            raise InputError(f"--missing split: {name} needs a value of its own")
        _, *others = members(mask)  # each split has one part without the first member
        parts = subsets_of(others)[1:]
        values[mask] = best(values[part] + values[mask ^ part] for part in parts)
    if absent:
        count = len(absent)
        notes.append(f"Absent coalitions have the value of their best split: there are {count:,}.")
    return values
