"""The command line. docs/commands.md gives the exit codes."""

import io
import os
import signal
import sys
from collections.abc import Sequence

from ..errors import CheckError, InputError
from ..quoting import printable
from ..work.budget import work_budget
from .parser import parse_arguments


def _fail(message: str, code: int) -> int:
    print(f"exactpdg: {printable(message)}", file=sys.stderr)
    return code


def _terminate(number: int, _: object) -> None:
    """Unwind as for Ctrl-C, so that child processes and temporary files are cleaned up."""
    raise SystemExit(128 + number)


def run(argv: Sequence[str]) -> int:
    try:
        arguments = parse_arguments(argv)
        with work_budget(getattr(arguments, "budget", None) or 1):
            code: int = arguments.run(arguments)
        sys.stdout.flush()
        return code
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except MemoryError:
        return _fail("error: this machine ran out of memory", 2)
    except CheckError as error:
        return _fail(f"internal error: {error}. Please report it, with the game", 3)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the flush at exit would fail again
        if isinstance(error, BrokenPipeError):
            return 141  # what a shell reports for SIGPIPE
        return _fail(f"error: {error}", 2)


def main() -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _terminate)
    return run(sys.argv[1:])
