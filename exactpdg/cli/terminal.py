"""Tables, JSON and progress for a terminal. Users' text never acts as markup or control codes."""

import json
import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import TextIO

from ..arithmetic.exact import decimal, text
from ..display.text_layout import table_lines, wrapped
from ..door import Check, finding
from ..quoting import printable
from ..work.progress import listening

QUIET_SECONDS = 1.0  # a quick command shows no progress
LIVE_SECONDS = 0.2  # between two updates of a terminal's line
LOG_SECONDS = 5.0  # between two lines of a log, which keeps them all
NARROWEST = 20  # columns
_CLEAR_LINE = "\r\x1b[K"


def _room(stream: TextIO) -> int | None:
    """The terminal's width, or COLUMNS. Lines that go to a file or a pipe are otherwise whole."""
    stated = os.environ.get("COLUMNS", "")
    columns = int(stated) if re.fullmatch("[0-9]{1,6}", stated) else 0
    if stream.isatty():
        if not columns:
            with suppress(OSError):
                columns = os.get_terminal_size(stream.fileno()).columns
    elif "LINES" in os.environ:
        return None  # readline exports the pair unasked, to the children of any program using it
    return max(NARROWEST, columns) if columns else None


def say(*lines: str, aside: bool = False) -> None:
    """`aside` is standard error."""
    stream = sys.stderr if aside else sys.stdout
    room = _room(stream)
    for line in lines:
        print(*wrapped(printable(line), room), sep="\n", file=stream)


def say_notes(notes: Iterable[str], beside_data: bool = False) -> None:
    """To standard error when standard output is data for a program."""
    say(*(f"Note: {note}" for note in notes), aside=beside_data)


def say_warnings(warnings: Sequence[str], beside_data: bool = False) -> None:
    say(*(f"Warning: {warning}" for warning in warnings), aside=beside_data)
    if warnings and not beside_data:
        say("")


def say_table(rows: Iterable[Sequence[str]], left: int = 1) -> None:
    print("\n".join(table_lines(rows, left, _room(sys.stdout))))


def say_checks(checks: Iterable[Check], core_is_singleton: bool | None) -> None:
    rows = ([c.claim, finding(c, core_is_singleton), c.reference] for c in checks)
    say_table([["check", "status", "in the paper"], *rows], left=3)


def both_ways(amount: Fraction) -> list[str]:
    return [text(amount), decimal(amount)]


def say_json(document: object) -> None:
    """Fractions become strings in lowest terms."""
    print(json.dumps(document, indent=2, default=text))


def _show_progress(line: str, is_live: bool) -> None:
    if room := _room(sys.stderr):
        line = line[: room - 1]  # a line that wraps could not be cleared
    if is_live:
        print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
    else:
        print(line, file=sys.stderr, flush=True)


@contextmanager
def progress_line(quiet_seconds: float = QUIET_SECONDS) -> Iterator[Callable[[str], None]]:
    """Show the latest progress message on standard error, once the work has taken a while."""
    latest = "working"
    done = threading.Event()
    start = time.monotonic()
    is_live = sys.stderr.isatty()

    def show() -> None:
        if done.wait(quiet_seconds):
            return
        while True:
            _show_progress(f"{latest} ({time.monotonic() - start:.0f} s)", is_live)
            if done.wait(LIVE_SECONDS if is_live else LOG_SECONDS):
                break
        if is_live:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    def update(message: str) -> None:
        nonlocal latest
        latest = message

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        with listening(update):
            yield update
    finally:
        done.set()
        thread.join()
