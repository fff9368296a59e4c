import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import reference
from programs import correct, python, table_of
from support import ROOT, fractions

import exactpdg
from exactpdg import InputError, conform, game_from_dict, read_game

posix = pytest.mark.skipif(os.name != "posix", reason="needs process groups and alarms")


def stops_after_one_lp(request):
    return reference.nucleolus([0, *request["values"]], fault="one LP")


def fixes_every_tight_constraint(request):
    return reference.nucleolus([0, *request["values"]], fault="fix tight")


def adds_up_the_markets(request):
    game = game_from_dict(request["game"])
    return exactpdg.market_sum(game) if getattr(game, "uncapacitated", False) else correct(request)


def returns_the_prenucleolus(request):
    return exactpdg.prenucleolus(table_of(request)).allocation


def test_a_correct_solver_passes():
    said = []
    result = conform(correct, progress=said.append)
    assert result.passed
    assert result.failure is None
    assert [(count.passed, count.failed) for count in result.families] == [(10, 0)] * 8
    assert said[-1] == "game 80 of 80: 0 failed"
    assert conform(
        returns_the_prenucleolus, prenucleolus=True, families=["empty-core"], games=8
    ).passed


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (stops_after_one_lp, "least-core"),
        (fixes_every_tight_constraint, "least-core"),
        (adds_up_the_markets, "market-sum"),
        (returns_the_prenucleolus, "prenucleolus"),
    ],
)
@pytest.mark.sampled
def test_faulty_solvers_are_caught_and_shrunk(solver, cause):
    result = conform(solver, max_players=4)
    failure = result.failure
    assert not result.passed
    assert failure.kind == "wrong"
    assert len(failure.game.players) == 3
    assert cause in [found.code for found in failure.verification.causes]
    v = reference.table(failure.game)
    assert failure.verification.allocation != failure.nucleolus == reference.nucleolus(v)
    assert max(v) <= 30


def test_flags_keep_every_game_within_what_a_program_handles():
    seen = []

    def always_wrong(request):
        seen.append(game_from_dict(request["game"]))
        return [-1] * request["players"]

    conform(
        always_wrong,
        families=["uncapacitated"],
        max_markets=1,
        min_players=4,
        max_players=5,
        games=10,
    )
    assert {(len(g.players), len(g.markets), g.uncapacitated) for g in seen} == {
        (4, 1, True),
        (5, 1, True),
    }


@pytest.mark.parametrize(
    ("code", "kind", "shown"),
    [
        ("raise SystemExit('no licence\\x1b[2J')", "crash", "no licence\\x1b[2J"),
        ("print('nan nan nan')", "garbage", "'nan' is not a number"),
        ("print('[1, 2, 3, 4, 5, 6, 7, 8, 9]')", "garbage", "found 9"),
        ("import sys; sys.stdout.buffer.write(bytes(range(256)))", "garbage", "its answer"),
        (
            "import sys; print('stuck', file=sys.stderr, flush=True)\nwhile True: spend(1)",
            "timeout",
            "stuck",
        ),
    ],
)
def test_a_broken_program_fails_the_game(cli, clock, code, kind, shown):
    ran = cli("conform", "--games", 1, "--save", "small.json", "--", *python(clock + code))
    assert ran.code == 1
    assert shown in ran.out
    assert "FAILED: 1 of 1 game" in ran.out
    assert len(read_game("small.json").players) <= 3


def test_endless_output_is_cut_off(clock):
    command = python("while True: print('1 ' * 100000)")
    failure = conform(command, games=1, max_players=2, max_markets=1, families=["zeros"]).failure
    assert (failure.kind, failure.reason[:20]) == ("garbage", "it printed more than")


def is_ending(pid):
    """Gone, a zombie, on its way out, or with SIGKILL pending."""
    try:
        status, stat = (Path(f"/proc/{pid}/{name}").read_text() for name in ("status", "stat"))
    except OSError:
        return True
    pending = [int(line.split()[1], 16) for line in status.splitlines() if "Pnd:" in line]
    is_exiting = int(stat.rsplit(") ", 1)[1].split()[6]) & 0x404  # PF_EXITING or PF_SIGNALED
    return bool(is_exiting or any(mask & 1 << 8 for mask in pending))


@pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="needs /proc")
@pytest.mark.parametrize("then", ["pass", "while True: spend(1)"])
@pytest.mark.parametrize("batch", [False, True])
def test_no_process_is_left_behind(tmp_path, clock, then, batch):
    log = tmp_path / "pids"
    code = (
        f"{clock}import os, time\nif not (pid := os.fork()): time.sleep(600)\n"
        f"print(pid, os.getpid(), file=open({str(log)!r}, 'a'), flush=True)\n{then}"
    )
    conform(python(code), games=1, max_players=2, families=["voting"], batch=batch)
    pids = log.read_text().split()
    assert pids
    assert all(map(is_ending, pids))


@posix
def test_a_callable_that_hangs_or_raises():
    hung = conform(lambda request: threading.Event().wait(), timeout=0.05)
    assert (hung.failure.kind, hung.not_run) == ("timeout", 77)
    assert (
        "ZeroDivisionError"
        in conform(lambda request: 1 / 0, games=1, timeout=10**6).failure.error_output
    )


def test_the_command_gets_its_words_untouched_by_any_shell(cli, clock):
    code = "import sys; sys.exit(repr(sys.argv[1:]))"
    ran = cli(
        "conform", "--games", 1, "--format", "json", "--", *python(code), "$HOME; x", "--", "*"
    )
    assert ran.json["failure"]["error_output"].strip() == "['$HOME; x', '--', '*']"


def test_a_command_that_cannot_start_is_exit_2(cli):
    ran = cli("conform", "--", "./no-such-solver")
    assert ran.code == 2
    assert "cannot be started" in ran.err


@pytest.mark.parametrize(
    "settings",
    [
        {"games": 0},
        {"families": ["tie"]},
        {"max_players": 99},
        {"max_markets": 0},
        {"timeout": 0},
        {"tolerance": -1},
        {"digits": 0},
        {"startup": -1},
    ],
)
def test_bad_settings(settings):
    with pytest.raises(InputError):
        conform(correct, **settings)


def test_vectors_repeat_and_carry_answers_and_certificates(cli):
    flags = ["--games", 36, "--max-players", 4, "--families", "all"]
    out = cli("vectors", *flags).out
    cli("vectors", *flags, "--output", "vectors.jsonl")
    assert Path("vectors.jsonl").read_text() == out != cli("vectors", *flags, "--seed", 1).out
    for record in map(json.loads, out.splitlines()):
        game = game_from_dict(record["game"])
        v = reference.table(game)
        assert record["values"] == v[1:]
        assert all(type(value) is int for value in record["values"])
        accepted = exactpdg.check_certificate(record["certificate"], game)
        assert accepted.allocation == fractions(record["nucleolus"])
        if record["family"] == "empty-core":
            assert not reference.in_core(v, accepted.allocation)


@pytest.mark.parametrize(
    ("peer", "expected"), [("tucoopy", "3.5 3 5.5"), ("coopgame", "2.75 3.75 5.5")]
)
def test_the_adapters(peer, expected):
    pytest.importorskip(peer, reason="the peers are an optional install")
    command = [sys.executable, ROOT / "examples" / f"{peer}_adapter.py"]
    request = json.dumps({"players": 3, "values": [1, 2, 6, 5, 7, 8, 12]})
    assert fractions(subprocess.check_output(command, input=request, text=True)) == fractions(
        expected
    )
