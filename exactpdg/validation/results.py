"""What `conform` and `grade` return."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any
from xml.etree import ElementTree

from ..arithmetic.exact import plain
from ..display.preview import counted
from ..games import Game
from ..games.fields import Vector
from ..quoting import printable
from .verify import Verification

LONGEST_REPR = 236  # pytest abridges an assertion's message past 240 characters


@dataclass(frozen=True)
class FamilyCount:
    """How the program did on one family of games.

    - `family`: the family's name.
    - `passed`: the number of games that it got right.
    - `failed`: the number that it got wrong, or did not answer.
    """

    family: str
    passed: int
    failed: int


@dataclass(frozen=True)
class Failure:
    """The smallest failing game.

    - `family`: the family that it came from.
    - `kind`: "wrong", "crash", "timeout" or "garbage".
    - `reason`: what went wrong, in words.
    - `game`: the game.
    - `nucleolus`: the right answer.
    - `verification`: the explanation of a wrong answer. None if there was no answer.
    - `error_output`: the end of the program's error output.
    - `game_json`: the game, as the request has it.
    - `request_json`: the line that the program received.
    """

    family: str
    kind: str
    reason: str
    game: Game
    nucleolus: Vector
    verification: Verification | None
    error_output: str
    game_json: str = field(repr=False)
    request_json: str = field(default="", repr=False)

    @property
    def request(self) -> dict[str, Any]:
        """`request_json`, parsed."""
        request: dict[str, Any] = json.loads(self.request_json)
        return request


@dataclass(frozen=True)
class Outcome:
    """One game of the suite. `kind` is None if it passed."""

    family: str
    players: int
    kind: str | None = None
    reason: str = ""
    request_json: str = ""


def listing(amounts: Iterable[Fraction | int | str]) -> str:
    return ", ".join(plain(x) if isinstance(x, Fraction) else str(x) for x in amounts)


def games_against(count: int, concept: str) -> str:
    """Such as "8 games, against the per-capita nucleolus". The plain one goes without saying."""
    games = counted(count, "game")
    if concept == "nucleolus":
        return games
    return f"{games}, against the {concept}"


@dataclass(frozen=True, repr=False)
class Conformance:
    """How a program did on a suite of games.

    - `passed`: whether no game failed.
    - `families`: the counts for each family.
    - `not_run`: the games left when the program kept hanging, or could not run at all.
    - `failure`: the smallest failing game, or None.
    - `hints`: sentences that name a flag that may help, or qualify a pass.
    - `concept`: which nucleolus the answers were held against.
    """

    passed: bool
    families: tuple[FamilyCount, ...]
    not_run: int
    failure: Failure | None
    hints: tuple[str, ...] = ()
    _outcomes: tuple[Outcome, ...] = field(default=(), compare=False)
    concept: str = "nucleolus"

    def _lines(self) -> list[str]:
        failed = sum(count.failed for count in self.families)
        games = games_against(failed + sum(count.passed for count in self.families), self.concept)
        failure = self.failure
        if failure is None:
            return [f"PASSED: {games}.", *self.hints]
        said = [f"FAILED: {failed} of {games}.", *self.hints]
        said.append(f"Smallest: {listing(failure.request['values'])} (values in binary order).")
        if found := failure.verification:
            said.append(f"Expected {listing(found.nucleolus)}; got {listing(found.allocation)}.")
            return said + [cause.message for cause in found.causes]
        return [
            *said,
            f"The program failed: {failure.reason}.",
            *failure.error_output.splitlines()[-1:],
        ]

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def __repr__(self) -> str:
        said = str(self)
        if len(said) <= LONGEST_REPR:
            return said
        more = "... print() shows the rest."
        return said[: LONGEST_REPR - len(more)] + more

    @property
    def junit_xml(self) -> str:
        """A test case for each game. The suite's own output describes the smallest failure."""
        kinds = [outcome.kind for outcome in self._outcomes]
        counts = {
            "tests": len(kinds) + self.not_run,
            "failures": len(kinds) - kinds.count(None),
            "errors": 0,
            "skipped": self.not_run,
        }
        totals = {key: str(count) for key, count in counts.items()}
        root = ElementTree.Element("testsuites", totals)
        suite = ElementTree.SubElement(root, "testsuite", totals, name="exactpdg")
        for number, outcome in enumerate(self._outcomes, 1):
            name = f"game {number}, {counted(outcome.players, 'player')}"
            case = ElementTree.SubElement(suite, "testcase", name=name)
            case.set("classname", f"exactpdg.{printable(outcome.family)}")
            if outcome.kind:
                said = {"type": outcome.kind, "message": printable(outcome.reason)}
                ElementTree.SubElement(case, "failure", said).text = outcome.request_json
        for number in range(len(kinds) + 1, counts["tests"] + 1):
            case = ElementTree.SubElement(suite, "testcase", name=f"game {number}")
            case.set("classname", "exactpdg")
            ElementTree.SubElement(case, "skipped", message="the program gave no answers")
        ElementTree.SubElement(suite, "system-out").text = str(self)
        ElementTree.indent(root)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
