"""A budget of work, so that no certificate holds the checker for hours. It reads no clock."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from . import limits
from .errors import OverLimit

FRACTION = 16  # steps in one operation on fractions
_left: ContextVar[list[int]] = ContextVar("left")


@contextmanager
def allowed(budget: int, size: int = 0) -> Iterator[None]:
    """Open the budget of a check of `size` bytes. If one is open already, share it."""
    if _left.get(None) is not None:
        yield
        return
    token = _left.set([budget * limits.WORK])
    try:
        yield
    finally:
        _left.reset(token)


def spend(steps: int, largest: int = 0) -> None:
    """A step is one operation on small integers. Those as long as `largest` count for more."""
    if left := _left.get(None):
        length = largest.bit_length() // 1024
        left[0] -= steps * (1 + length + length * length // 4)
        if left[0] < 0:
            raise OverLimit("work: checking takes more than its budget; --budget K allows K times")
