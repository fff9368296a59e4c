"""From a program's answers to a result. `conform` and `grade` judge alike."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..display.preview import counted
from ..games import Game
from ..io.to_game.documents import game_from_dict
from .answers import Answer
from .concept import Concept, Expected, expect
from .families import Document
from .precision import Precision
from .process import SolverFailure
from .results import Conformance, Failure, FamilyCount, Outcome, listing
from .runner import Request
from .vectors import request_for
from .verify import judge

Ask = Callable[[Request], tuple[Answer, str]]


@dataclass(frozen=True)
class Trial:
    """One game put to the program. `digits` would have let a wrong answer pass.

    `document` is the form to shrink. With weights it may be markets, and `game` their table.
    """

    family: str
    document: Document
    game: Game
    request: Request
    expected: Expected
    answer: Answer | None
    fault: SolverFailure | None
    digits: int | None = None

    @property
    def manner(self) -> tuple[str, bool] | None:
        """How it failed. Too few printed digits are not the same fault as a wrong answer."""
        return (self.fault.kind, self.digits is None) if self.fault else None


def try_game(
    family: str, document: Document, ask: Ask, precision: Precision, concept: Concept
) -> Trial:
    game = game_from_dict(document)
    expected = expect(game, concept)
    request = request_for(game, document, expected)
    asked = family, document, game, request, expected
    exact = expected.solution.allocation
    try:
        answer, errors = ask(request)
    except SolverFailure as fault:
        return Trial(*asked, None, fault)
    if precision.accepts(answer.shares, exact):
        return Trial(*asked, answer, None)
    digits = None if answer.in_fractions else precision.explaining_digits(answer.shares, exact)
    return Trial(*asked, answer, SolverFailure("wrong", "its answer is wrong", errors), digits)


@dataclass
class Tally:
    """`smallest` is the failure to explain. One that more digits would cure comes last."""

    precision: Precision
    size: Callable[[Document], object] = lambda document: len(json.dumps(document))
    outcomes: list[Outcome] = field(default_factory=list)
    smallest: Trial | None = None
    failed: int = 0
    _digits: list[int] = field(default_factory=list)
    _inexact: int = 0
    _concepts: list[str] = field(default_factory=list)

    @property
    def concept(self) -> str:
        """Only files of vectors that were joined have more than one."""
        return " and the ".join(self._concepts)

    def add(self, trial: Trial) -> None:
        solution = trial.expected.solution
        n = len(trial.game.players)
        exact = solution.allocation
        if solution.concept not in self._concepts:
            self._concepts.append(solution.concept)
        if trial.fault is None:
            self.outcomes.append(Outcome(trial.family, n))
            if trial.answer and trial.answer.in_fractions and trial.answer.shares != exact:
                self._inexact += 1
            return
        reason = trial.fault.reason
        if trial.answer:
            reason = f"expected {listing(exact)}; got {listing(trial.answer.shares)}"
        request = json.dumps(trial.request)
        self.outcomes.append(Outcome(trial.family, n, trial.fault.kind, reason, request))
        self.failed += 1
        if trial.digits:
            self._digits.append(trial.digits)
        self.smallest = min(self.smallest or trial, trial, key=self._rank)

    def _rank(self, trial: Trial) -> tuple[bool, int, object]:
        return trial.digits is not None, len(trial.game.players), self.size(trial.document)

    def _hints(self) -> list[str]:
        hints = []
        if self._digits:
            k = min(self._digits)
            count = len(self._digits)
            which = "Each failure is" if count == self.failed else f"Of the failures, {count} are"
            hints.append(f"{which} right to {k} digits. If it prints no more, use --digits {k}.")
        if self._inexact:
            hints.append(
                f"In {counted(self._inexact, 'game')}, the answer is in exact fractions and is not "
                f"the {self.concept}: it is only within the tolerance. --tolerance 0 fails those."
            )
        return hints

    def _failure(self, trial: Trial, fault: SolverFailure) -> Failure:
        verification = None
        if trial.answer:
            verification = judge(
                trial.game, trial.expected, trial.answer, self.precision, ["binary"]
            )
        return Failure(
            family=trial.family,
            kind=fault.kind,
            reason=fault.reason,
            game=trial.game,
            nucleolus=trial.expected.solution.allocation,
            verification=verification,
            error_output=fault.error_output,
            game_json=json.dumps(trial.request["game"]),
            request_json=json.dumps(trial.request),
        )

    def result(self, families: Sequence[str], games: int, hints: Sequence[str] = ()) -> Conformance:
        seen = Counter((outcome.family, outcome.kind is None) for outcome in self.outcomes)
        worst = self.smallest
        return Conformance(
            passed=not self.failed,
            families=tuple(FamilyCount(f, seen[f, True], seen[f, False]) for f in families),
            not_run=games - len(self.outcomes),
            failure=self._failure(worst, worst.fault) if worst and worst.fault else None,
            hints=(*self._hints(), *hints),
            _outcomes=tuple(self.outcomes),
            concept=self.concept,
        )
