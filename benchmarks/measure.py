"""Timing one solve: in this process, by the peer, or as a whole command."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import exactpdg
from exactpdg.progress import listening

from .games import Document


class Ours(NamedTuple):
    seconds: float
    checking: float
    allocation: tuple[Fraction, ...]


def ours(document: Document, method: str = "auto") -> Ours:
    """From the parsed document to the checked solution."""
    marks = []
    start = time.perf_counter()
    with listening(lambda _: marks.append(time.perf_counter())):
        solution = exactpdg.nucleolus(exactpdg.game_from_dict(document), method)
    end = time.perf_counter()
    return Ours(end - start, end - marks[-1], solution.allocation)  # the last message: "checking"


def table_of(document: Document) -> list[int]:
    return [int(v) for v in exactpdg.export_values(exactpdg.game_from_dict(document), "binary")]


def _timed(solve: Callable[[], Document]) -> tuple[float, list[Fraction]]:
    start = time.perf_counter()
    answer = solve()["allocation"]
    return time.perf_counter() - start, list(map(Fraction, answer))


def peer(values: list[int], exact: bool, expected: tuple[Fraction, ...]) -> float:
    """coopgame-py's seconds, given the finished table. Its answer must match ours."""
    import coopgame

    if exact:
        seconds, answer = _timed(lambda: coopgame.nucleolus_exact(values))
    else:
        seconds, answer = _timed(lambda: coopgame.nucleolus(coopgame.Game(values)))
    allowed = 0 if exact else max(expected) / 10**6
    if any(abs(a - b) > allowed for a, b in zip(answer, expected)):
        raise SystemExit("coopgame-py and exactpdg disagree")
    return seconds


# A child's peak memory starts at its parent's size, so a bare Python starts the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, code)
"""


def whole_command(document: Document, job: str = "solve", code: int = 0) -> tuple[float, float]:
    """Seconds and peak megabytes of an `exactpdg` command, from starting Python to its exit."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "game.json")
        with open(path, "w") as stream:
            json.dump(document, stream)
        command = [sys.executable, "-m", "exactpdg", job, path, "--format", "json"]
        measured = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *command])
    seconds, peak, exited = measured.split()
    if int(exited) != code:
        raise SystemExit(f"exactpdg {job} exited with {int(exited)}, not {code}")
    return float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)
