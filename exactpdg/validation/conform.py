"""Testing someone else's program on seeded games, and shrinking what it gets wrong."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import NoImputationError
from ..games.weights import Weighting
from ..work.progress import listening
from . import shrink
from .concept import Concept
from .families import CLASSIC, Document, Suite, make_suite
from .judging import Tally, Trial, try_game
from .precision import Precision
from .results import Conformance
from .runner import Runner, Solver
from .tables import as_sent

SHRINK_RUNS = 200  # more may find a smaller game, and each costs a run of the user's program
FRESH_GAMES = 24  # smaller games of the family to try, out of those runs, when no player can go
FALSE_STARTS = 5  # if these and the last game fail alike, with no answer, the rest are spared
HANGS = 3  # in a row end the suite; in all, end the shrinking

CANNOT_RUN = f"The first {FALSE_STARTS} games and the last failed alike, so it may not run at all."
Play = Callable[[str, Document], Trial]


def _has_hung(trial: Trial) -> bool:
    return trial.fault is not None and trial.fault.kind == "timeout"


def _complaint(trial: Trial) -> tuple[str, ...] | None:
    """How a program failed to answer at all."""
    if trial.fault is None or trial.fault.kind not in ("crash", "garbage"):
        return None
    return trial.fault.reason, *trial.fault.error_output.splitlines()[-2:]


def _to_shrink(document: Document, weighting: Weighting | None) -> Document:
    """A table is shrunk as it is sent. Markets are shrunk as markets, to keep their kind."""
    if document["kind"] == "explicit":
        return as_sent(document, weighting)
    return document


class _Shrinker:
    """Greedy, within a budget of runs. A smaller game counts only if it fails the same way."""

    def __init__(
        self,
        play: Play,
        suite: Suite,
        miss: Trial,
        say: Callable[[str], None],
        weighting: Weighting | None,
    ) -> None:
        self._weighting = weighting
        self._play = play
        self._suite = suite
        self._say = say
        self.best = miss
        self._tried: set[str] = set()
        self._hangs = 0

    def _improve(self, candidates: Iterable[Document]) -> bool:
        """Take the first smaller candidate that fails the same way. False if there is none."""
        for candidate in candidates:
            if len(self._tried) >= SHRINK_RUNS or self._hangs >= HANGS:
                break
            document = _to_shrink(candidate, self._weighting)
            key = json.dumps(document)
            if key in self._tried or shrink.size(document) >= shrink.size(self.best.document):
                continue
            self._tried.add(key)
            self._say(f"shrinking: {len(self.best.game.players)} players, run {len(self._tried)}")
            try:
                trial = self._play(self.best.family, document)
            except NoImputationError:
                continue
            if _has_hung(trial):
                self._hangs += 1
            if trial.manner == self.best.manner:
                self.best = trial
                return True
        return False

    def _fewer_players(self) -> Iterable[Document]:
        """Drop a player. Where each is needed, a smaller game of the family may fail too."""
        n = len(self.best.game.players)
        family = self.best.family
        if n > self._suite.min_players and family not in CLASSIC:
            yield from shrink.with_fewer_players(self.best.document)
        fewest = 2 if family in CLASSIC else 3
        if n > max(fewest, self._suite.smallest(family)):
            yield from (self._suite.game(family, n - 1, f"shrink {k}") for k in range(FRESH_GAMES))

    def run(self) -> Trial:
        if self.best.family in CLASSIC:  # a changed value would leave the family
            while self._improve(self._fewer_players()):
                pass
            return self.best
        while True:
            before = self.best
            while (
                self._improve(self._fewer_players())
                or self._improve(shrink.with_fewer_markets(self.best.document))
                or self._improve(shrink.scaled_down(self.best.document))
            ):
                pass
            for index in range(min(SHRINK_RUNS, shrink.count_numbers(self.best.document))):
                self._improve(shrink.with_smaller_number(self.best.document, index))
            if self.best is before:
                return before


def _hints(runner: Runner, play: Play, miss: Trial) -> list[str]:
    if _has_hung(miss) and runner.is_batch and not runner.has_answered:
        return [
            "It never answered. With --batch it must read a line, answer it and flush, in turn."
        ]
    if _has_hung(miss) and not runner.has_answered:
        return ["It never answered. If it is slow to start, use --batch, or allow --startup S."]
    if runner.is_batch and not _has_hung(miss):
        runner.stop()
        if play(miss.family, miss.document).fault is None:
            return ["Started afresh, it passes that game. It keeps state, or prints extra lines."]
    return []


def _run_suite(
    play: Play, suite: Suite, games: int, tally: Tally, say: Callable[[str], None]
) -> bool:
    """Add each game to the tally. Returns False as soon as the program seems not to run at all."""
    hangs_in_a_row = 0
    complaints = set()
    for family, document in suite.games(games):
        trial = play(family, document)
        tally.add(trial)
        done = len(tally.outcomes)
        say(f"game {done} of {games}: {tally.failed} failed")
        hangs_in_a_row = hangs_in_a_row + 1 if _has_hung(trial) else 0
        if hangs_in_a_row == HANGS:
            break
        complaints.add(_complaint(trial))
        if done == FALSE_STARTS and done < games and None not in complaints:
            *_, last = suite.games(games)
            if complaints == {_complaint(play(*last))}:
                return False
    return True


def conform(
    solver: Solver,
    *,
    games: int = 80,
    seed: int = 0,
    families: Sequence[str] | None = None,
    min_players: int = 2,
    max_players: int = 7,
    max_markets: int = 3,
    tolerance: Any = None,
    timeout: float = 10.0,
    prenucleolus: bool = False,
    progress: Callable[[str], None] | None = None,
    batch: bool = False,
    startup: float | None = None,
    digits: int | None = None,
    weights: Weighting | None = None,
) -> Conformance:
    """Run a command (a list of words; no shell) or a callable on seeded games.

    Either gets {"players": n, "values": [binary order], "game": {…}} and answers with n numbers.
    `tolerance` and `digits` are as in `verify`. With `batch`, one process answers line by line.
    `timeout` is in seconds a game, and a new process has `startup` more: 60 in a batch, else 0.
    With `weights`, as in `nucleolus`, every game is a table and the request has "weights" too.

    >>> conform(lambda request: [1] * request["players"], games=8, families=["voting"])
    FAILED: 8 of 8 games.
    Smallest: ...
    """
    runner = Runner(solver, timeout, startup, batch)
    precision = Precision.read(tolerance, digits)
    suite = make_suite(games, seed, families, min_players, max_players, max_markets)
    concept = Concept(prenucleolus, weights)

    def play(family: str, document: Document) -> Trial:
        trial = try_game(family, as_sent(document, weights), runner, precision, concept)
        return replace(trial, document=_to_shrink(document, weights))

    say = progress or (lambda _: None)
    tally = Tally(precision, shrink.size)
    try:
        with listening(lambda _: None):
            can_run = _run_suite(play, suite, games, tally, say)
            if not can_run:
                return tally.result(suite.families, games, [CANNOT_RUN])
            hints = []
            if tally.smallest:
                tally.smallest = _Shrinker(play, suite, tally.smallest, say, weights).run()
                hints = _hints(runner, play, tally.smallest)
            runner.finish()
            return tally.result(suite.families, games, hints)
    finally:
        runner.stop()
