"""One budget of work for a whole check. Work is paid for before it is done; no clock is read.

A step is about one pass of a plain Python loop over small integers: some 50 ns on the machine of
docs/performance.md. The counts at each `spend` were fitted to timings there. To fit one again,
time a certificate that stresses its loop, and divide by the steps that it spends.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from . import limits
from .errors import OverLimit

FRACTION = 16  # steps in one operation on fractions
DIGIT_BITS = 30  # Python's integers are made of digits of this size
BIT_PAIRS = 2**15  # long multiplication, division and gcd pair off this many bits in a step
FRACTION_BITS = 256  # the passes that a fraction makes over one operand cost as much as these
STORED_BITS = 64  # a step pays for keeping this many, so `limits.WORK` keeps under 1.5 GB


def allowance(size: int) -> int:
    """The steps for an input of `size` bytes. A proof's parts are each tested on the whole game."""
    counted = min(max(size, limits.SMALL_BYTES), limits.LARGE_BYTES)
    return limits.WORK * counted**2 // limits.SMALL_BYTES**2


def _written_size(documents: list[object]) -> int:
    """About the bytes of these as JSON without spaces, counted up to `limits.LARGE_BYTES`."""
    size = 0
    waiting = list(documents)
    while waiting and size < limits.LARGE_BYTES:
        value = waiting.pop()
        size += 1
        if isinstance(value, str):
            size += len(value) + 2
        elif isinstance(value, int):
            size += value.bit_length() * 3 // 10 + 1
        elif isinstance(value, list):
            waiting += value
        elif isinstance(value, Mapping):
            waiting += [*value, *value.values()]
    return size


class _Budget:
    def __init__(self, factor: int, size: int) -> None:
        self.factor = factor
        self.is_size_given = size > 0
        self.size = size
        self.left = factor * allowance(size)
        self.unmeasured: list[object] = []

    def extend(self) -> None:
        """Few checks need more than a small file's steps, so documents are measured only now."""
        granted = allowance(self.size)
        self.size += _written_size(self.unmeasured)
        self.unmeasured.clear()
        self.left += self.factor * (allowance(self.size) - granted)
        if self.left < 0:
            raise OverLimit("work: checking takes more than its budget; --budget K allows K times")


_open: ContextVar[_Budget | None] = ContextVar("budget", default=None)


@contextmanager
def allowed(budget: int, size: int = 0) -> Iterator[None]:
    """Open the budget of a check of `size` bytes. If one is open already, share it.

    Without a size, it is that of the documents which the check reads.
    """
    token = _open.set(_open.get() or _Budget(budget, size))
    try:
        yield
    finally:
        _open.reset(token)


def reading(document: object) -> None:
    """Count a document as part of the input."""
    budget = _open.get()
    if budget is not None and not budget.is_size_given:
        budget.unmeasured.append(document)


def spend(steps: int, largest: int = 0) -> None:
    """A step is one operation on small integers. Those as long as `largest` count for more."""
    budget = _open.get()
    if budget is None:
        return
    if largest:
        length = largest.bit_length() // 1024
        steps *= 1 + length + length * length // 4
    budget.left -= steps
    if budget.left < 0:
        budget.extend()


def product_steps(bits: int, other_bits: int = 0) -> int:
    """The work of a product, quotient or gcd of two integers. With one length, that of a sum."""
    return 1 + (bits + DIGIT_BITS) * (other_bits + DIGIT_BITS) // BIT_PAIRS


def products(count: int, bits: int, other_bits: int = 0) -> None:
    spend(count * product_steps(bits, other_bits))


def fractions(count: int, bits: int, other_bits: int) -> None:
    """Pay for operations that make a fraction, and so take a gcd, from numbers of these lengths."""
    pairs = (bits + FRACTION_BITS) * (other_bits + FRACTION_BITS)
    spend(count * (2 * FRACTION + pairs // BIT_PAIRS))


def store(count: int, bits: int) -> None:
    """Pay for keeping integers of this length. That also covers a few sums or sorts of them."""
    digits = count * bits * 3 // 10
    limits.within(digits, limits.SCALED_DIGITS, "digits of all the numbers together")
    spend(count * bits // STORED_BITS)
