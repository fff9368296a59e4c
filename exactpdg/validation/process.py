"""Someone else's program as a process, and the ways it can fail."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

OUTPUT_BYTES = 2**24  # for one game; a program that prints without end must not fill the disk
SHOWN_BYTES = 2000  # the end of its error output, where a traceback names the cause
# Seconds between two looks at it: short for a quick program, and growing for a slow one.
FIRST_PAUSE = 0.0002
LONGEST_PAUSE = 0.01
clock = time.monotonic


class SolverFailure(Exception):
    """`kind` is "wrong", "crash", "timeout" or "garbage"."""

    def __init__(self, kind: str, reason: str, error_output: str = "") -> None:
        super().__init__(kind, reason, error_output)
        self.kind = kind
        self.reason = reason
        self.error_output = error_output


class Process:
    """Its output goes to files: a child that kept a pipe open could hold the run up for ever."""

    def __init__(self, command: Sequence[str]) -> None:
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._files = [Path(self._folder.name, name) for name in ("output", "errors")]
        self._starts = [0, 0]
        self._writer: threading.Thread | None = None
        try:
            with self._files[0].open("ab") as output, self._files[1].open("ab") as errors:
                self._process = subprocess.Popen(
                    command,
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=output,
                    stderr=errors,
                    start_new_session=True,
                )
        except OSError as error:
            self._folder.cleanup()
            raise InputError(f"{command[0]}: cannot be started: {error.strerror}") from None

    def send(self, line: str, is_last: bool) -> None:
        """What the program prints from now on is about this line. It may never read it."""
        stdin = self._process.stdin
        earlier = self._writer
        if earlier:  # all that it prints before the first line belongs to that line
            self._starts = [path.stat().st_size for path in self._files]

        def write(data: bytes) -> None:
            if earlier:
                earlier.join()
            with suppress(OSError, ValueError):
                while stdin and data:
                    data = data[stdin.write(data) :]
            if stdin and is_last:
                stdin.close()

        self._writer = threading.Thread(target=write, args=[line.encode()], daemon=True)
        self._writer.start()

    def _read(self, which: int, limit: int) -> str:
        with self._files[which].open("rb") as stream:
            stream.seek(max(self._starts[which], self._files[which].stat().st_size - limit))
            return stream.read(limit).decode("utf-8-sig", "replace")

    @property
    def output(self) -> str:
        return self._read(0, OUTPUT_BYTES)

    @property
    def errors(self) -> str:
        return self._read(1, SHOWN_BYTES)

    def failure(self, kind: str, reason: str) -> SolverFailure:
        return SolverFailure(kind, reason, self.errors)

    def wait(self, seconds: float, has_answered: Callable[[], bool] = lambda: False) -> bool:
        """Until it has answered, which returns True, or has exited with code 0."""
        deadline = clock() + seconds
        pause = FIRST_PAUSE
        while True:
            # These come before the output is read, so that a last-moment answer still counts.
            code = self._process.poll()
            is_late = clock() > deadline
            printed = sum(path.stat().st_size for path in self._files) - sum(self._starts)
            if printed > OUTPUT_BYTES:
                raise self.failure("garbage", f"it printed more than {OUTPUT_BYTES:,} bytes")
            if has_answered():
                return True
            if code == 0:
                return False
            if code is not None:
                how = f"exited with code {code}" if code > 0 else f"was killed by signal {-code}"
                raise self.failure("crash", f"it {how}")
            if is_late:
                raise self.failure("timeout", f"it gave no answer in {round(seconds, 2):g} s")
            pause = min(LONGEST_PAUSE, 1.2 * pause)
            time.sleep(pause)

    def stop(self) -> None:
        if os.name == "posix":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        if self._process.stdin:
            self._process.stdin.close()
        self._folder.cleanup()
