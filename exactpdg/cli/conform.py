"""`exactpdg conform`, `exactpdg grade` and `exactpdg vectors`."""

import json
from argparse import Namespace
from dataclasses import asdict, replace
from typing import Any

from ..arithmetic.exact import text
from ..display.preview import counted
from ..io.files import check_outputs, write_files
from ..validation.concept import Concept
from ..validation.conform import CANNOT_RUN, conform
from ..validation.families import make_suite
from ..validation.grade import grade
from ..validation.results import Conformance, Failure, games_against, listing
from ..validation.vectors import vectors
from .describe import game_rows
from .terminal import progress_line, say, say_json, say_table
from .verify import say_verification, verification_document


def _suite_settings(arguments: Namespace) -> dict[str, Any]:
    keys = ("games", "seed", "families", "min_players", "max_players", "max_markets")
    return {key: getattr(arguments, key) for key in keys}


def run(arguments: Namespace) -> int:
    _check_outputs(arguments, [word for word in arguments.command if word != "-"])
    keys = ("tolerance", "digits", "timeout", "startup", "batch", "prenucleolus", "weights")
    settings = _suite_settings(arguments) | {key: getattr(arguments, key) for key in keys}
    with progress_line(quiet_seconds=0.1) as update:
        result = conform(arguments.command, **settings, progress=update)
    return _finish(arguments, result)


def run_grade(arguments: Namespace) -> int:
    _check_outputs(arguments, [arguments.vectors, arguments.answers])
    with progress_line():
        result = grade(
            arguments.vectors,
            arguments.answers,
            tolerance=arguments.tolerance,
            digits=arguments.digits,
            weights=arguments.weights,
        )
    return _finish(arguments, result)


def _check_outputs(arguments: Namespace, inputs: list[str]) -> None:
    check_outputs([arguments.save, arguments.save_request, arguments.junit], inputs)


def _finish(arguments: Namespace, result: Conformance) -> int:
    failure = result.failure
    files = {}
    if arguments.junit:
        files[arguments.junit] = result.junit_xml
    if failure and arguments.save:
        files[arguments.save] = f"{failure.game_json}\n"
    if failure and arguments.save_request:
        files[arguments.save_request] = f"{failure.request_json}\n"
    write_files(files)
    if arguments.format == "json":
        document = {key: getattr(result, key) for key in ("passed", "not_run", "hints", "concept")}
        document["families"] = list(map(asdict, result.families))
        say_json(document | {"failure": _failure_document(failure) if failure else None})
    else:
        _say_result(result, [path for path in (arguments.save, arguments.save_request) if path])
    return 0 if result.passed else 1


def _failure_document(failure: Failure) -> dict[str, object]:
    verification = failure.verification
    return {key: value for key, value in vars(failure).items() if not key.endswith("_json")} | {
        "game": failure.request["game"],
        "verification": verification_document(verification) if verification else None,
        "request": failure.request,
    }


def _say_result(result: Conformance, saved: list[str]) -> None:
    rows = ([count.family, str(count.passed), str(count.failed)] for count in result.families)
    say_table([["family", "passed", "failed"], *rows])
    failed = sum(count.failed for count in result.families)
    games = games_against(failed + sum(count.passed for count in result.families), result.concept)
    if result.not_run:
        cause = "gave no answers" if CANNOT_RUN in result.hints else "kept hanging"
        say("", f"The program {cause}, so {counted(result.not_run, 'game')} did not run.")
    if result.failure is None:
        say("", *result.hints, f"PASSED: {games}.")
        return
    _say_failure(result.failure)
    verdict = f"FAILED: {failed} of {games}."
    if saved:
        verdict += f" Saved the smallest to {' and '.join(saved)}."
    say("", *result.hints, verdict)


def _say_failure(failure: Failure) -> None:
    say("", f"The smallest failing game ({failure.family}): {failure.game._summary()}", "")
    say_table(game_rows(failure.game), failure.game._name_columns)
    say("", f"Its values, in binary order: {listing(failure.request['values'])}", "")
    if failure.verification:
        say_verification(replace(failure.verification, hints=()))
    else:
        answer = ", ".join(map(text, failure.nucleolus))
        say(f"The program failed: {failure.reason}.", f"The right answer is {answer}.")
    if failure.error_output.strip():
        say("", "Its error output:", *(f"  | {line}" for line in failure.error_output.splitlines()))


def write_vectors(arguments: Namespace) -> int:
    check_outputs([arguments.output], [])
    suite = make_suite(**_suite_settings(arguments))
    with progress_line():
        concept = Concept(arguments.prenucleolus, arguments.weights)
        records = vectors(suite, arguments.games, concept)
        lines = "".join(json.dumps(record) + "\n" for record in records)
    if arguments.output:
        write_files({arguments.output: lines})
    else:
        print(lines, end="")
    return 0
