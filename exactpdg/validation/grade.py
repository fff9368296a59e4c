"""Judging a file of answers against a file of test vectors."""

import os
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from ..arithmetic.exact import number
from ..display.preview import counted
from ..errors import InputError, reading
from ..games import fields
from ..games.weights import WEIGHT_NAMES, WeightName
from ..io.files import read_source
from ..io.strict_json import parse_json
from ..io.to_cells.decoding import decode
from ..work.progress import listening, report
from .answers import Answer, is_unfinished, read_answer
from .concept import Concept
from .families import MAX_PLAYERS
from .judging import Tally, Trial, try_game
from .precision import Precision
from .process import SolverFailure
from .results import Conformance
from .runner import Request

Numbered = list[tuple[int, str]]
_EVERY_CONCEPT = [Concept(pre, name) for pre in (False, True) for name in (None, *WEIGHT_NAMES)]
_CONCEPTS = {concept.name: concept for concept in _EVERY_CONCEPT}


def _lines(path: str | os.PathLike[str]) -> tuple[str, Numbered]:
    source = read_source(path)
    with reading(source.name):
        return source.name, list(enumerate(decode(source.data, None, []).splitlines(), 1))


def _record(line: str) -> Mapping[str, Any]:
    record = parse_json(line)
    if (
        not isinstance(record, Mapping)
        or not record.keys() >= {"family", "players", "values", "game"}
        or sum(concept in record for concept in _CONCEPTS) != 1
        or record["players"] not in range(1, MAX_PLAYERS + 1)
    ):
        raise InputError("is not a line that `exactpdg vectors` writes")
    return record


def _records(name: str, lines: Numbered) -> dict[str, Mapping[str, Any]]:
    """The vectors, by the place that a message names."""
    records = {}
    for number_of_line, line in lines:
        if not line.strip():
            continue
        place = f"{name}: line {number_of_line}"
        with reading(place):
            records[place] = _record(line)
    if not records:
        raise InputError(f"{name}: is empty")
    return records


def _concept(record: Mapping[str, Any], weights: WeightName | None) -> Concept:
    """The one that the line was made for. Weights that the user names must be its own."""
    concept = next(_CONCEPTS[name] for name in _CONCEPTS if name in record)
    if record.get("weights") != concept.weighting:
        raise InputError(f"'weights' does not belong to this line's {concept.name}")
    if weights is not None and weights != concept.weighting:
        raise InputError(
            f"was made for the {concept.name}, not with {weights} weights. "
            f"`exactpdg vectors --weights {weights}` writes those"
        )
    return concept


def _answers(lines: Numbered, sizes: list[int]) -> Iterator[tuple[int, str]]:
    """Each answer and its first line. With one line a game, a blank one is a game not answered."""
    if len(lines) == len(sizes):
        yield from lines
        return
    done = 0
    start = 0
    text = ""
    for place, line in lines:
        if not text.strip():
            start = place
        text += f"{line}\n"
        if not is_unfinished(text, sizes[min(done, len(sizes) - 1)]):
            yield start, text
            done += 1
            text = ""
    if text.strip():
        yield start, text


def _reply(answer: tuple[int, str] | None, request: Request) -> tuple[Answer, str]:
    if answer is None:
        raise SolverFailure("garbage", "its file of answers had ended")
    place, text = answer
    try:
        return read_answer(text, request["players"]), ""
    except InputError as error:
        raise SolverFailure("garbage", f"line {place}: {error}") from None


def _require_intact(record: Mapping[str, Any], trial: Trial) -> None:
    """The game is solved again, so that an edited file cannot pass a wrong answer."""
    solution = trial.expected.solution
    for key, expected in (
        ("values", trial.request["values"]),
        (solution.concept, solution.allocation),
    ):
        if [number(entry, key) for entry in fields.entries(record[key], key)] != list(expected):
            raise InputError(f"'{key}' does not belong to this line's game")


def grade(
    vectors: str | os.PathLike[str],
    answers: str | os.PathLike[str],
    *,
    tolerance: Any = None,
    digits: int | None = None,
    weights: WeightName | None = None,
) -> Conformance:
    """Judge a file with one answer a line against the file that `exactpdg vectors` wrote.

    Each line says which nucleolus it is for. With `weights`, a line that has others is refused.

    >>> from pathlib import Path
    >>> game = '"game": {"kind": "explicit", "order": "binary", "values": [0, 0, 1]}'
    >>> rest = '"family": "tiny", "players": 2, "values": [0, 0, 1], "nucleolus": ["1/2", "1/2"]'
    >>> _ = Path("vectors.jsonl").write_text("{" + game + ", " + rest + "}")
    >>> _ = Path("answers.txt").write_text("[1] 0.5 0.5")
    >>> grade("vectors.jsonl", "answers.txt")
    PASSED: 1 game.
    """
    if vectors == answers == "-":
        raise InputError("only one of the two files can be standard input")
    if weights is not None and weights not in WEIGHT_NAMES:
        raise InputError(f"weights: vectors have {' or '.join(WEIGHT_NAMES)} weights, or none")
    tally = Tally(Precision.read(tolerance, digits))
    name, lines = _lines(vectors)
    answers_name, answer_lines = _lines(answers)
    records = _records(name, lines)
    games = counted(len(records), "game")
    given = list(_answers(answer_lines, [record["players"] for record in records.values()]))
    if len(given) > len(records):
        first_extra, _ = given[len(records)]
        raise InputError(f"{answers_name}: line {first_extra}: more answers than {games}")
    for k, (place_name, record) in enumerate(records.items()):
        ask = partial(_reply, given[k] if k < len(given) else None)
        with reading(place_name), listening(lambda _: None):
            concept = _concept(record, weights)
            trial = try_game(str(record["family"]), record["game"], ask, tally.precision, concept)
            _require_intact(record, trial)
        tally.add(trial)
        report(f"game {k + 1} of {len(records)}")
    hints = []
    if len(given) < len(records):
        hints.append(f"There are {counted(len(given), 'answer')} for {games}.")
    families = dict.fromkeys(outcome.family for outcome in tally.outcomes)
    return tally.result(list(families), len(records), hints)
