"""Coalitions as bit masks, player 1 lowest, and as text: "1-3,7", or the mask as "0x47"."""

import re
from collections.abc import Iterable, Sequence
from itertools import compress

from . import work
from .errors import Malformed, quoted

_RUN = re.compile(r"([1-9][0-9]{0,8})(?:-([1-9][0-9]{0,8}))?")
_HEX = re.compile(r"0x[1-9a-f][0-9a-f]*")
_FLAGS = bytes.maketrans(b"01", b"\0\1")


def read_coalition(value: object, place: str, n: int) -> int:
    problem = f"{place}: {quoted(value)} is not a rising list of players 1 to {n}, like '1-3,7'"
    if not isinstance(value, str) or value.count(",") >= n:
        raise Malformed(problem)
    work.spend(60 + 20 * value.count(",") + n // 16)
    if _HEX.fullmatch(value) and int(value, 16).bit_length() <= n:
        return int(value, 16)
    bits = []
    end = 0
    for run in value.split(","):
        match = _RUN.fullmatch(run)
        if not match:
            raise Malformed(problem)
        first = int(match[1])
        last = int(match[2] or match[1])
        if not end < first <= last <= n:
            raise Malformed(problem)
        bits.append("0" * (first - 1 - end) + "1" * (last - first + 1))
        end = last
    return int("".join(bits)[::-1], 2)


def _bits_from_lowest(mask: int) -> str:
    return bin(mask)[:1:-1]


def pick(parts: Sequence[int], mask: int) -> list[int]:
    """The entries that belong to the coalition's members, in order.

    A large coalition is picked in one pass over all the parts, and a small one a member at a time.
    """
    if not mask:
        return []
    size = mask.bit_count()
    if size > 32 + len(parts) // 64:
        work.spend(20 + len(parts) // 3)
        return list(compress(parts, _bits_from_lowest(mask).encode().translate(_FLAGS)))
    work.spend(8 + size * (3 + len(parts) // 2048))
    picked = []
    while mask:
        top = mask.bit_length() - 1
        picked.append(parts[top])
        mask ^= 1 << top
    return picked[::-1]


def members(mask: int) -> list[int]:
    return pick(range(mask.bit_length()), mask)


def mask_of(players: Iterable[int]) -> int:
    return sum(1 << player for player in players)


def show(mask: int) -> str:
    """The players' numbers, from 1."""
    runs = []
    for match in re.finditer("1+", _bits_from_lowest(mask)):
        first = match.start() + 1
        last = match.end()
        runs.append(str(last) if first == last else f"{first}-{last}")
    return "{" + ",".join(runs) + "}"


class Additive:
    """S -> the sum of `parts` over S. It starts from the nearest of ∅, N and the last S."""

    def __init__(self, parts: Sequence[int]) -> None:
        self.parts = parts
        bits = max(map(int.bit_length, parts))
        work.products(len(parts), bits)
        self._sum_steps = work.product_steps(bits)
        self._search_steps = 30 + len(parts) // 128
        self.total = sum(parts)
        self._known = [(0, 0), ((1 << len(parts)) - 1, self.total), (0, 0)]

    def __call__(self, mask: int) -> int:
        distances = [(mask ^ near).bit_count() for near, _ in self._known]
        least = min(distances)
        near, total = self._known[distances.index(least)]
        work.spend(self._search_steps + (least + 2) * self._sum_steps)
        total += sum(pick(self.parts, mask & ~near)) - sum(pick(self.parts, near & ~mask))
        if least > 1:
            self._known[2] = mask, total
        return total


def subset_sums(parts: Sequence[int]) -> list[int]:
    """Entry S is the sum of `parts` over the coalition with mask S."""
    work.spend(2 ** len(parts))
    work.store(2 ** len(parts), max(map(int.bit_length, parts), default=0))
    sums = [0]
    for part in parts:
        sums += [total + part for total in sums]
    return sums
