"""`conform`, `vectors` and `grade` under weights."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import reference
from support import ROOT, fractions

from exactpdg import InputError, conform, grade, read_game

NAMES = ["per-capita", "proportional"]
SMALL = {"games": 24, "families": ["all"], "max_players": 3}


def by_definition(request, rational=True):
    values = [0, *request["values"]]
    if request["weights"] == "per-capita":
        weights = [mask.bit_count() for mask in range(len(values))]
    elif request["weights"] == "proportional":
        weights = values
    else:
        weights = [0, *request["weights"], 0]
    return reference.nucleolus(values, rational=rational, weights=weights)


def ignores_the_weights(request):
    return reference.nucleolus([0, *request["values"]])


@pytest.mark.parametrize("pre", [False, True])
@pytest.mark.parametrize("weights", [*NAMES, lambda coalition: len(coalition) ** 2])
def test_the_definition_passes_every_family(weights, pre):
    def solver(request):
        return by_definition(request, rational=not pre)

    result = conform(solver, weights=weights, prenucleolus=pre, **SMALL)
    assert result.passed, result


@pytest.mark.parametrize("weights", NAMES)
def test_a_solver_that_ignores_the_weights_is_told_so(weights):
    result = conform(ignores_the_weights, weights=weights, **SMALL)
    assert f"against the {weights} nucleolus." in str(result)
    assert "It is the plain nucleolus, with no weights." in str(result)


@pytest.mark.parametrize("family", ["zeros", "explicit", "voting"])
def test_shrinking_sends_only_positive_tables(family):
    seen = []

    def always_wrong(request):
        seen.append(request)
        return [-1] * request["players"]

    failure = conform(always_wrong, weights="proportional", families=[family], games=1).failure
    assert len(failure.game.players) == 2
    assert min(min(request["values"]) for request in seen) > 0
    assert all(request["game"]["values"] == request["values"] for request in seen)
    assert json.loads(failure.game_json) == failure.request["game"]


def test_unknown_weights_are_refused():
    with pytest.raises(InputError, match="weights: expected per-capita"):
        conform(by_definition, weights="equal")


def write_vectors(cli, *flags):
    cli("vectors", "--games", 8, "--max-players", 3, "--output", "vectors.jsonl", *flags)
    return [json.loads(line) for line in Path("vectors.jsonl").read_text().splitlines()]


def write_answers(records, solver):
    lines = [" ".join(map(str, solver(record))) for record in records]
    Path("answers.txt").write_text("\n".join(lines))


@pytest.mark.parametrize("weights", NAMES)
def test_vectors_are_graded_under_their_own_weights(cli, weights):
    records = write_vectors(cli, "--weights", weights)
    for record in records:
        assert fractions(record[f"{weights} nucleolus"]) == by_definition(record)
    write_answers(records, by_definition)
    passed = f"PASSED: 8 games, against the {weights} nucleolus."
    assert passed in cli("grade", "vectors.jsonl", "answers.txt").out
    ran = cli("grade", "vectors.jsonl", "answers.txt", "--weights", weights, "--format", "json")
    assert (ran.code, ran.json["concept"]) == (0, f"{weights} nucleolus")


@pytest.mark.parametrize("made_with", [[], ["--weights", "per-capita"]])
def test_grade_refuses_other_weights(cli, made_with):
    write_answers(write_vectors(cli, *made_with), ignores_the_weights)
    ran = cli("grade", "vectors.jsonl", "answers.txt", "--weights", "proportional")
    assert ran.code == 2
    assert "not with proportional weights" in ran.err


def test_grade_refuses_a_line_that_names_two_weightings(cli):
    record = write_vectors(cli, "--weights", "per-capita")[0]
    Path("vectors.jsonl").write_text(json.dumps(record | {"weights": "proportional"}))
    write_answers([record], by_definition)
    with pytest.raises(InputError, match="'weights' does not belong"):
        grade("vectors.jsonl", "answers.txt")


def test_plain_vectors_do_not_mention_weights(cli):
    keys = ["family", "players", "values", "game", "nucleolus", "certificate"]
    assert list(write_vectors(cli)[0]) == keys


def test_a_saved_request_is_still_a_game_file(cli):
    write_answers(write_vectors(cli, "--weights", "proportional"), ignores_the_weights)
    cli("grade", "vectors.jsonl", "answers.txt", "--save-request", "request.json")
    request = json.loads(Path("request.json").read_text())
    assert request["weights"] == "proportional"
    assert list(read_game("request.json").values) == request["values"]


@pytest.mark.parametrize(("weights", "shares"), [("per-capita", [4, 5]), ("proportional", [3, 6])])
def test_the_coopgame_adapter_follows_the_request(weights, shares):
    pytest.importorskip("coopgame", reason="the peers are an optional install")
    command = [sys.executable, ROOT / "examples" / "coopgame_adapter.py"]
    request = json.dumps({"players": 2, "values": [1, 2, 9], "weights": weights})
    printed = subprocess.check_output(command, input=request, text=True)
    assert list(map(float, printed.split())) == pytest.approx(shares)
