"""One process for all games, answers as other languages print them, and files of answers."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from known_games import littlechild, talmud
from programs import correct, python, table_of
from support import ROOT, THREE_PLAYERS, fractions

import exactpdg
from exactpdg import ExplicitGame, InputError, conform, grade, read_game, verify
from exactpdg.validation.answers import is_unfinished, read_answer

# Right for two players, and with no import that is slow.
PAIRS = """
import json, sys
def shares(line):
    a, b, both = json.loads(line)["values"]
    return [(both + a - b) / 2, (both + b - a) / 2]
open("starts", "a").write(".")
"""
SMALL = {"games": 12, "max_players": 2, "families": ["ties", "explicit"], "batch": True}
PRINTED = [
    "[1] 1.5 2.5 4.0\n",
    "[1] 1.5 2.5\n[3] 4.0\n",
    "$nucleolus\n[1] 1.5 2.5 4.0\n",
    "     [,1] [,2] [,3]\n[1,]  1.5  2.5    4\n",
    "Big Rational ('bigq') object of length 3:\n[1] 3/2 5/2 4  \n",
    "\nans =\n\n    1.5000    2.5000    4.0000\n",
    "x =\n\n   1.0e-01 *\n\n  Columns 1 through 2\n\n   15.0   25.0\n\n  Column 3\n\n   40.0\n",
    "3-element Vector{Float64}:\n 1.5\n 2.5\n 4.0\n",
    "Rational{Int64}[3//2, 5//2, 4//1]\n",
    "[1.5 2.5\n 4. ]\n",
    '[\n "3/2",\n 2.5,\n 4\n]\n',
    "1.5,2.5,4\r\n",
]


@pytest.fixture
def program(clock, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda each, first="": python(
        f"{clock}{PAIRS}{first}\nfor k, line in enumerate(sys.stdin):\n {each}\n sys.stdout.flush()"
    )


def starts():
    return Path("starts").stat().st_size


@pytest.mark.parametrize("text", PRINTED)
def test_printed_answers_and_where_they_end(text):
    assert read_answer(text, 3).shares == fractions("3/2 5/2 4")
    lines = text.splitlines(True)
    ends = [is_unfinished("".join(lines[:k]), 3) for k in range(1, len(lines) + 1)]
    assert ends == [True] * (len(lines) - 1) + [False]


@pytest.mark.parametrize("text", ["[1] 1 NA 2\n", "1 2\n", "[1, 2]\n", "Error: no\n", "1 2 3 4\n"])
def test_garbage_ends_at_once(text):
    assert not is_unfinished(text, 3)
    with pytest.raises(InputError, match="its answer"):
        read_answer(text, 3)


def test_one_process_answers_every_game_and_may_finish(program):
    command = program("print('ans =\\n'); print(*shares(line))")
    command[-1] += "\nopen('finished', 'w')"
    assert conform(command, **SMALL).passed
    assert starts() == 1
    assert Path("finished").exists()


def test_a_batch_shrinks_in_the_same_process(program):
    failure = conform(program("print(*shares(line)[::-1])"), **SMALL).failure
    assert failure.kind == "wrong"
    assert max(failure.request["values"]) <= 1
    assert starts() == 2


def test_a_batch_recovers_from_a_crash(program):
    command = program("print(*shares(line)) if 'demand' in line else sys.exit('no tables')")
    result = conform(command, **SMALL)
    assert [(count.passed, count.failed) for count in result.families] == [(6, 0), (0, 6)]
    assert (result.failure.kind, result.failure.error_output) == ("crash", "no tables\n")


def test_a_program_that_ends_after_each_answer_is_started_again(program):
    assert conform(program("print(*shares(line)); break"), **SMALL).passed
    assert starts() == 12


def test_starting_up_has_its_own_time(program):
    slow = program("print(*shares(line))", first="spend(30)")
    assert conform(slow, **SMALL).passed
    assert conform(slow, **SMALL | {"batch": False, "games": 2}, startup=30).passed
    stuck = program("pass", first="spend(30)\nwhile True: spend(1)")
    assert "--startup" in conform(stuck, **SMALL | {"batch": False}).hints[0]
    assert "flush" in conform(stuck, **SMALL).hints[0]


def test_a_later_game_has_only_its_timeout(program):
    command = program("while k == 3: spend(1)\n print(*shares(line))")
    result = conform(command, **SMALL | {"games": 5})
    assert sum(count.failed for count in result.families) == 1
    assert result.failure.reason == "it gave no answer in 10 s"


def test_state_between_games_is_pointed_out(program):
    result = conform(program("print(*[x + k for x in shares(line)])"), **SMALL)
    assert "keeps state" in result.hints[0]


def test_the_saved_request_goes_back_into_the_program(cli, clock):
    command = [sys.executable, ROOT / "examples/my_solver.py"]
    flags = ["--save", "game.json", "--save-request", "request.json", "--junit", "out.xml"]
    ran = cli("conform", "--batch", "--games", 8, *flags, "--", *command)
    request = json.loads(Path("request.json").read_text())
    assert f"Its values, in binary order: {str(request['values'])[1:-1]}\n" in ran.out
    assert subprocess.check_output(command, input=Path("request.json").read_bytes()) == b"0.5 0.5\n"
    assert read_game("request.json") == read_game("game.json")
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert (
        suite.get("tests") == suite.get("failures") == str(len(suite.findall("*/failure"))) == "8"
    )
    Path("request.json").write_text(json.dumps(request | {"values": [0, 1, 2]}))
    with pytest.raises(InputError, match="differs from the values of 'game'"):
        read_game("request.json")


def test_junit_takes_any_error_output(program):
    result = conform(program("sys.exit('<a>\\x00\\x1b]]>')"), **SMALL | {"games": 1})
    assert "<a>\\x00\\x1b]]>" in ElementTree.fromstring(result.junit_xml).find("*/system-out").text


def test_a_result_reads_well_in_an_assertion():
    result = conform(lambda request: exactpdg.shapley_value(table_of(request)), games=8)
    assert len(repr(result)) < 240
    assert repr(result).startswith("FAILED: ")
    assert "values in binary order" in repr(result)
    assert "It is the Shapley value." in str(result)


def seven_digits(request):
    return " ".join(f"{x:.7g}" for x in correct(request))


def test_digits_are_suggested_and_then_pass():
    assert conform(seven_digits, games=40).hints == (
        "Each failure is right to 7 digits. If it prints no more, use --digits 7.",
    )
    assert conform(seven_digits, games=40, digits=7).passed
    assert not conform(seven_digits, games=40, digits=8).passed


def test_a_real_fault_is_shown_before_lost_digits():
    def faulty(request):
        return seven_digits(request) if request["players"] < 6 else [1] * request["players"]

    result = conform(faulty, games=32)
    assert result.failure.verification.allocation == (1,) * 6
    assert "Of the failures" in result.hints[0]


def test_digits_are_counted_in_each_share():
    game = ExplicitGame([10**6, 0, Fraction(3 * 10**6 + 2, 3)], order="binary")
    assert verify(game, ["1.000e6", "0.3333"], digits=4, tolerance=0).verdict == "within-tolerance"
    assert verify(game, ["1.000e6", "0.3334"], digits=4, tolerance=0).verdict == "refuted"
    assert "--digits 4" in verify(game, ["1.000e6", "0.3333"], tolerance=0).hints[0]
    assert not verify(game, ["1000000.3333", "0.3329"], tolerance=0).hints


def test_a_near_miss_in_fractions_is_said_not_to_be_the_nucleolus(cli, save):
    game = save(THREE_PLAYERS.to_dict())
    tiny = Fraction(1, 10**12)
    near = [Fraction(11, 4) + tiny, Fraction(15, 4) - tiny, Fraction(11, 2)]
    ran = cli("verify", game, save(" ".join(map(str, near)), "answer"))
    assert ran.code == 0
    assert "it is not the nucleolus" in ran.out
    assert "not the" not in cli("verify", game, save("2.750000000001 3.75 5.5", "answer")).out
    assert verify(THREE_PLAYERS, near).hints
    assert not verify(THREE_PLAYERS, map(float, near)).hints
    result = conform(
        lambda r: [x + tiny for x in exactpdg.nucleolus(table_of(r)).allocation], games=3
    )
    assert result.passed
    assert "In 3 games" in result.hints[0]


@pytest.fixture
def records(cli):
    cli("vectors", "--games", 6, "--output", "vectors.jsonl")
    return [json.loads(line) for line in Path("vectors.jsonl").read_text().splitlines()]


def test_grade(cli, save, records):
    lines = [" ".join(record["nucleolus"]) for record in records]

    def graded(answers):
        return cli("grade", "vectors.jsonl", save(answers, "answers"), "--format", "json")

    assert graded("\n".join(lines)).code == graded("\r\n".join(lines).encode("utf-16")).code == 0
    assert graded("".join(f"\nans =\n\n   {line}\n\n" for line in lines)).code == 0
    for spoilt, kind in (("1 1 1", "wrong"), ("NA NA NA", "garbage"), ("", "garbage")):
        ran = graded("\n".join([lines[0], spoilt, *lines[2:]]))
        assert (ran.code, ran.json["failure"]["kind"]) == (1, kind)
        assert [count["failed"] for count in ran.json["families"]] == [0, 1, 0, 0, 0, 0]
    short = graded("\n".join(lines[:4]))
    assert short.code == 1
    assert short.json["hints"] == ["There are 4 answers for 6 games."]
    assert "line 7: more answers than 6 games" in graded("\n".join(lines * 2)).err


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"nucleolus": ["0"] * 3}, "line 1: 'nucleolus' does not belong"),
        ({"values": [0] * 7}, "line 1: 'values' does not belong"),
        ({"players": "many"}, "line 1: is not a line"),
        ({"game": []}, "line 1: a JSON game"),
    ],
)
def test_grade_does_not_trust_its_vectors(save, records, change, said):
    with pytest.raises(InputError, match=said):
        grade(save(records[0] | change), save("0 0 0", "answers"))


def test_the_classic_families_pass_with_their_formulas():
    def bankruptcy(request):
        values = request["values"]
        n = request["players"]
        claims = [values[-1] - values[-1 - 2**i] for i in range(n)]  # cut off at the estate
        return talmud(claims, values[-1])

    def airport(request):
        """A pair saves the smaller of its costs. The largest cost adds nothing to any saving."""
        values = request["values"]
        players = range(request["players"])
        costs = [max(values[2**i + 2**j - 1] for j in players if j != i) for i in players]
        return [cost - share for cost, share in zip(costs, littlechild(costs))]

    for solver in (bankruptcy, airport):
        result = conform(solver, families=[solver.__name__], games=18, tolerance=0)
        assert result.passed, result


def test_a_voting_game_shrinks_to_a_voting_game():
    seen = []
    conform(lambda r: seen.append(r["values"]), families=["voting"], games=6, min_players=3)
    assert all({*values} == {0, 1} for values in seen)
    assert all(values[-1] for values in seen)


SAVINGS_IN_R = """
airport <- function(v) {
  n <- log2(length(v) + 1)
  pairs <- combn(n, 2)
  cost <- sapply(seq_len(n), function(i) max(v[n + which(colSums(pairs == i) > 0)]))
  print("chatter")
  sorted <- sort(cost)
  paid <- c()
  for (k in seq_len(n - 1)) paid[k] <- min((sorted[k:(n - 1)] - sum(paid)) / (2:(n - k + 1)))
  cost - c(paid, max(cost) - sum(paid))[rank(cost, ties.method = "first")]
}
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
@pytest.mark.long
def test_a_real_r(cli, clock, save):
    adapter = ["Rscript", ROOT / "examples/adapter.R", "airport", save(SAVINGS_IN_R, "code.R")]
    flags = ["--families", "airport", "--games"]
    assert cli("conform", "--batch", *flags, 30, "--", *adapter).code == 0
    assert cli("conform", *flags, 2, "--", *adapter).code == 0
    assert cli("conform", "--batch", *flags, 6, "--", *adapter, "binary").code == 1
    cli("vectors", *flags, 30, "--output", "vectors.jsonl")
    answers = subprocess.check_output(adapter, input=Path("vectors.jsonl").read_bytes())
    printing = (
        "options(width = 30); for (x in strsplit(readLines('full'), ' ')) print(as.numeric(x))"
    )
    save(answers, "full")
    save(subprocess.check_output(["Rscript", "-e", printing]), "answers")
    assert "--digits 7" in cli("grade", "vectors.jsonl", "answers").out
    assert cli("grade", "vectors.jsonl", "answers", "--digits", 7).code == 0
