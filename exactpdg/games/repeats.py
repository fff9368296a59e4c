"""Work on a large matrix once for each value. Meter readings repeat a few thousand values."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Entry = TypeVar("Entry")
Result = TypeVar("Result")

REMEMBERED = 100_000  # results; some 10 MB, however many values differ
_EQUAL_IS_SAME = {str, int}


def converted(
    rows: Sequence[Sequence[Entry]], convert: Callable[[Entry], Result]
) -> Iterator[list[Result]]:
    """Each row with `convert` applied to its entries. Entries that repeat share one result.

    A Fraction is slow to hash, so anything but texts and integers is known by its identity.
    """
    by_value: dict[object, Result] = {}
    by_identity: dict[object, Result] = {}
    for row in rows:
        keys: Sequence[object]
        if set(map(type, row)) <= _EQUAL_IS_SAME:
            known = by_value
            keys = row
        else:
            known = by_identity
            keys = list(map(id, row))
        if len(known) > REMEMBERED:
            known.clear()
        for key, entry in dict(zip(keys, row)).items():
            if key not in known:
                known[key] = convert(entry)
        yield list(map(known.__getitem__, keys))
