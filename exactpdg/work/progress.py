"""A way for long computations to say where they are, without each taking a callback."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(message: str) -> None:
    if listener := _listener.get():
        listener(message)


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def under(heading: str) -> Iterator[None]:
    """Within the block, each message follows the heading, so a part does not hide the whole."""
    outer = _listener.get()

    def relay(message: str) -> None:
        if outer:
            outer(f"{heading}; {message}")

    report(heading)
    with listening(relay):
        yield
