"""The five orders in which programs list the nonempty coalitions (docs/files.md)."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..errors import InputError
from ..quoting import quoted
from .coalitions import subsets_of

ORDERS = ("binary", "lexicographic", "binary-high", "size-binary", "dictionary")


def check_order(order: str) -> None:
    if order not in ORDERS:
        raise InputError(f"order: expected one of {', '.join(ORDERS)}; found {quoted(order)}")


def _lexicographic(n: int) -> Iterator[int]:
    singles = [1 << player for player in range(n)]
    for size in range(1, n + 1):
        yield from map(sum, combinations(singles, size))


def _dictionary(n: int) -> list[int]:
    masks: list[int] = []
    for player in reversed(range(n)):
        masks = [1 << player, *(mask | 1 << player for mask in masks), *masks]
    return masks


def masks_in(order: str, n: int) -> Iterable[int]:
    if order == "binary":
        return range(1, 2**n)
    if order == "size-binary":
        return sorted(range(1, 2**n), key=int.bit_count)
    if order == "lexicographic":
        return _lexicographic(n)
    if order == "dictionary":
        return _dictionary(n)
    return subsets_of(reversed(range(n)))[1:]  # binary-high: player 1 is the highest bit
