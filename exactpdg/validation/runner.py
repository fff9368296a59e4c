"""Asking someone else's solver about one game after another, and surviving whatever it does."""

import json
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from ..errors import InputError
from ..quoting import quoted
from . import process
from .answers import Answer, is_unfinished, read_answer
from .process import SHOWN_BYTES, Process, SolverFailure

Request = dict[str, Any]
Solver = Sequence[str | os.PathLike[str]] | Callable[[Request], Any]
BATCH_STARTUP = 60.0  # seconds; it is paid once, so it can be generous to a slow interpreter
UNKNOWN_RESTART = 5.0  # seconds to start again, for a program that has never answered
FAREWELL = 2.0  # seconds to finish, once its input has ended


class Runner:
    """A command starts for each game or, in a `batch`, once and again after each failure."""

    def __init__(self, solver: Solver, timeout: float, startup: float | None, batch: bool) -> None:
        if not callable(solver) and (isinstance(solver, str | os.PathLike) or not solver):
            raise InputError("the solver must be a callable, or a command as a list of words")
        if startup is None:
            startup = BATCH_STARTUP if batch else 0.0
        self._startup = startup
        if not 0 < timeout <= 10**6:
            raise InputError("timeout: must be a positive number of seconds, at most 1,000,000")
        if not 0 <= self._startup <= 10**6:
            raise InputError("startup: must be a number of seconds from 0 to 1,000,000")
        self._solver = solver
        self._timeout = timeout
        self.is_batch = batch and not callable(solver)
        self._allowance = self._startup
        self._process: Process | None = None
        self.has_answered = False

    def __call__(self, request: Request) -> tuple[Answer, str]:
        """The solver's n numbers, and the end of its error output."""
        answer: object
        errors: str
        if callable(self._solver):
            answer = _call(self._solver, request, self._timeout)
            errors = ""
        else:
            command = [os.fspath(word) for word in self._solver]
            line = json.dumps(request) + "\n"
            if self.is_batch:
                answer, errors = self._ask_in_batch(command, line, request["players"])
            else:
                answer, errors = self._ask_once(command, line)
        self.has_answered = True
        try:
            return read_answer(answer, request["players"]), errors
        except InputError as error:
            self.stop()  # it may have more to print, which would pass for the next answer
            raise SolverFailure("garbage", str(error), errors) from None

    def _ask_once(self, command: list[str], line: str) -> tuple[str, str]:
        running = self._process = Process(command)
        try:
            running.send(line, is_last=True)
            running.wait(self._timeout + self._startup)
            return running.output, running.errors
        finally:
            self.stop()

    def _ask_in_batch(self, command: list[str], line: str, n: int) -> tuple[str, str]:
        """Its output and its error output for this line. After a failure the process is gone.

        Only a new process gets the allowance for starting, and that shrinks once more is known.
        """
        is_new = self._process is None
        start = process.clock()
        running = self._process = self._process or Process(command)

        def has_answered() -> bool:
            output = running.output
            return output.endswith("\n") and not is_unfinished(output, n)

        seconds = self._timeout + self._allowance if is_new else self._timeout
        try:
            running.send(line, is_last=False)
            is_running = running.wait(seconds, has_answered)
        except SolverFailure as failure:
            if failure.kind == "timeout":
                self._note_timeout(failure, running.output.strip())
            self.stop()
            raise
        output = running.output
        errors = running.errors
        if is_new and output.strip():  # so that a later hang need not cost the full allowance
            self._allowance = min(self._startup, 1 + 3 * (process.clock() - start))
        if not is_running:
            self.stop()
        if is_running or output.strip():
            return output, errors
        if is_new:
            raise SolverFailure("crash", "it exited without an answer", errors)
        return self._ask_in_batch(command, line, n)  # it had ended after its last answer

    def _note_timeout(self, failure: SolverFailure, printed: str) -> None:
        if printed:
            failure.reason += f", only the start of one: {quoted(printed)}"
        if not self.has_answered:
            self._allowance = min(self._allowance, UNKNOWN_RESTART)

    def finish(self) -> None:
        """End its input, and let it end by itself."""
        if self._process:
            self._process.send("", is_last=True)
            with suppress(SolverFailure):
                self._process.wait(FAREWELL)
        self.stop()

    def stop(self) -> None:
        if self._process:
            self._process.stop()
        self._process = None


class _Overdue(BaseException):
    """Not an Exception, so that the solver's own handlers let it through."""


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Interrupt Python code after `seconds`. Only a POSIX main thread can."""
    if os.name != "posix" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise _Overdue

    handler = signal.signal(signal.SIGALRM, ring)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)


def _call(solver: Callable[[Request], Any], request: Request, timeout: float) -> object:
    try:
        with _alarm(timeout):
            answer = solver(json.loads(json.dumps(request)))  # a copy, which it is free to change
            return list(answer) if isinstance(answer, Iterator) else answer
    except _Overdue:
        raise SolverFailure("timeout", f"it gave no answer in {timeout:g} s") from None
    except (Exception, SystemExit) as error:
        import traceback

        trace = traceback.format_exc()[-SHOWN_BYTES:]
        raise SolverFailure("crash", f"it raised {type(error).__name__}", trace) from None
