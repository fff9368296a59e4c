"""Timing one solve: in this process, by the peer, or as a whole command."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import exactpdg

from .games import Document


class Ours(NamedTuple):
    seconds: float
    allocation: tuple[Fraction, ...]


def ours(document: Document, method: str = "auto") -> Ours:
    """From the parsed document to the checked solution."""
    start = time.perf_counter()
    solution = exactpdg.nucleolus(exactpdg.game_from_dict(document), method)
    return Ours(time.perf_counter() - start, solution.allocation)


def timed(job: Callable[[exactpdg.Game], object], document: Document) -> float:
    start = time.perf_counter()
    job(exactpdg.game_from_dict(document))
    return time.perf_counter() - start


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


def _launch(words: list[str], code: int = 0) -> tuple[float, float]:
    """Seconds and peak megabytes of an `exactpdg` command, from starting Python to its exit."""
    command = [sys.executable, "-m", "exactpdg", *words, "--format", "json"]
    measured = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *command])
    seconds, peak, exited = measured.split()
    if int(exited) != code:
        raise SystemExit(f"exactpdg {words[0]} exited with {int(exited)}, not {code}")
    return float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def whole_command(
    document: Document, job: str = "solve", code: int = 0, report: bool = False
) -> tuple[float, ...]:
    """Seconds, peak megabytes, and the megabytes of the certificate that `solve` writes."""
    with tempfile.TemporaryDirectory() as folder:
        game = Path(folder, "game.json")
        proof = Path(folder, "proof.json")
        game.write_text(json.dumps(document))
        flags = ["--certificate", str(proof)] if job == "solve" else []
        if report:
            flags += ["--report", str(Path(folder, "report.html"))]
        seconds, peak = _launch([job, str(game), *flags], code)
        written = proof.stat().st_size / 10**6 if proof.exists() else 0
        return seconds, peak, written


def _write_export(document: Document, path: Path) -> None:
    """A netting game as an operator would export it: a signed column of kWh for each member."""
    net = document["net"]
    lines = [",".join(["time", *(f"home {i + 1}" for i in range(len(net)))])]
    time_of_row = datetime(2026, 1, 1)
    for readings in zip(*net):
        cells = [f"{watt_hours / 1000:.3f}" for watt_hours in readings]
        lines.append(",".join([f"{time_of_row:%Y-%m-%d %H:%M}", *cells]))
        time_of_row += timedelta(minutes=15)
    path.write_text("\n".join(lines))


def from_export(document: Document, rule: str) -> list[tuple[float, float]]:
    """Seconds and peak megabytes of `meters`, `solve --meters`, and the same with a report."""
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder, "export.csv")
        members = str(Path(folder, "members.csv"))
        report = str(Path(folder, "report.html"))
        _write_export(document, export)
        convert = ["meters", str(export), "--net", "{member}", "--profit", "0.12"]
        solve = ["solve", members, "--meters", "--round", "0.01", "--rule", rule]
        return [
            _launch([*convert, "--output", members]),
            _launch(solve),
            _launch([*solve, "--report", report]),
        ]


def formal_check(document: Document) -> float:
    solution = exactpdg.nucleolus(exactpdg.game_from_dict(document))
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.json")
        proof.write_text(solution.certificate_json)
        return _launch(["check", str(proof), "--checker", "formal"])[0]
