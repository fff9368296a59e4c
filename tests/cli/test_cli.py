import csv
import io
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import (
    BOUNDS_BIND,
    CAPACITATED,
    EXAMPLE_2,
    NAMES,
    ODD,
    ONE_MARKET,
    PARCELS,
    ROOT,
    THREE_PLAYERS,
)
from wcwidth import wcswidth

from benchmarks.games import recipe
from exactpdg import ProductionDistributionGame, __version__, game_from_dict, nucleolus
from exactpdg.cli import terminal


def test_solve_as_json(cli, save):
    result = cli("solve", save(EXAMPLE_2.to_dict()), "--format", "json", "--round", "0.01").json
    assert (result["players"], result["allocation"]) == (["1", "2", "3"], ["10/3", "4/3", "4/3"])
    assert result["rounded"] == ["167/50", "133/100", "133/100"]
    assert (result["rounding"]["worst_excess"], result["rounding"]["in_core"]) == ("33/50", True)
    statuses = {check["claim"]: check["status"] for check in result["checks"]}
    assert statuses.pop("single-step-primal-dual") == "not-applicable"
    assert set(statuses.values()) == {"verified"}
    assert len(statuses) == 6


def test_rounding_says_when_it_leaves_the_core(cli, save):
    assert "not in the core" in cli("solve", save(EXAMPLE_2.to_dict()), "--round", "3").out


def test_an_empty_core_is_reported_with_its_least_core_value(cli, save):
    path = save(BOUNDS_BIND.to_dict())
    assert "The core is empty: the least-core value is -4" in cli("solve", path).out
    assert cli("solve", path, "--prenucleolus", "--format", "json").json["allocation"] == [
        "3",
        "3",
        "-4",
    ]


def test_primal_dual_shows_its_steps(cli, save):
    ran = cli("solve", save(ONE_MARKET.to_dict()), "--method", "primal-dual", "--format", "json")
    assert ran.json["steps"][-1]["allocation"] == ran.json["allocation"]


def test_check_accepts_rejects_and_compares_games(cli, save):
    cli("solve", PARCELS, "--certificate", "proof.json")
    assert cli("check", "proof.json", "--game", PARCELS).out.splitlines()[-1].startswith("ACCEPTED")
    for old, new, part in [
        ("4230", "4231", "the demand of Swift Express in Old Town"),
        ("CargoVelo", "Velo", "no player 'Velo'"),
        ("Station", "Rail", "in Station"),
    ]:
        ran = cli("check", "proof.json", "--game", save(PARCELS.read_text().replace(old, new)))
        assert ran.code == 1
        assert part in ran.out
    assert cli("check", "proof.json", "--game", save(THREE_PLAYERS.to_dict())).code == 1
    forged = json.loads(Path("proof.json").read_text())
    forged["allocation"].reverse()
    ran = cli("check", save(forged), "--format", "json")
    assert (ran.code, ran.json["accepted"], ran.json["claim"]) == (1, False, "optimality")
    for malformed in (
        "{",
        forged | {"version": 2},
        forged | {"version": True},
        forged | {"extra": 1},
    ):
        assert cli("check", save(malformed)).code == 2


def test_analyze(cli, save):
    path = save(EXAMPLE_2.to_dict())
    result = cli("analyze", path, "--format", "json").json
    assert (result["owen"], result["market_sum"]) == (["2", "2", "2"], ["3", "3/2", "3/2"])
    assert result["core_is_singleton"] is False
    assert "not a single point" in cli("analyze", path).out
    table = cli("analyze", save(THREE_PLAYERS.to_dict()), "--format", "json").json
    assert table["owen"] is table["market_sum"] is table["core_is_singleton"] is None
    assert "Not shown, market sum" in cli("analyze", save(CAPACITATED.to_dict())).out


def test_export(cli, save):
    path = save(THREE_PLAYERS.to_dict())
    assert cli("export", path, "--order", "lexicographic").out == "1\n2\n5\n6\n7\n8\n12\n"
    assert (
        game_from_dict(cli("export", path, "--order", "lexicographic", "--format", "json").json)
        == THREE_PLAYERS
    )
    thirds = save({"kind": "explicit", "order": "binary", "values": ["1/3", "1/4", 1]})
    assert cli("export", thirds, "--order", "binary").out == "1/3\n0.25\n1\n"
    assert cli("export", thirds, "--order", "binary", "--decimals", 2).out == "0.33\n0.25\n1.00\n"


def test_names_stay_text_in_the_terminal_and_tables_line_up(cli, save):
    path = save(ODD.to_dict())
    for command in (["solve"], ["analyze"], ["solve", "--show-game"]):
        out = cli(*command, path).out
        assert "\x1b" not in out
        assert "[/red]" in out
        assert "<b>bold</b>" in out
        assert len({wcswidth(line) for line in out.split("\n\n")[1].splitlines()}) == 1


def test_csv_output_holds_no_formula_and_reads_back(cli, save):
    game = ProductionDistributionGame(
        range(7), [1] * 7, players=[n for n in NAMES if "\x1b" not in n]
    )
    path = save(game.to_dict())
    out = cli("solve", path, "--format", "csv").out
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(out), delimiter=delimiter) for cell in row]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert "EXACT" in cli("verify", path, save(out, "answer.csv")).out


def test_outputs_never_replace_the_input_or_each_other(cli, save):
    path = save(PARCELS.read_bytes(), "game.csv")
    os.link(path, "hard.csv")
    os.symlink(path, "soft.csv")
    for flags in (
        ["--report", "game.csv"],
        ["--certificate", "hard.csv"],
        ["--certificate", "soft.csv"],
        ["--certificate", "out", "--report", "./out"],
        ["--certificate", "out", "--report", "missing/report.html"],
        ["--report", "."],
    ):
        assert cli("solve", path, *flags).code == 2
    assert path.read_bytes() == PARCELS.read_bytes()
    assert sorted(os.listdir()) == ["game.csv", "hard.csv", "soft.csv"]


def test_a_failed_write_leaves_the_old_files(cli, save, monkeypatch):
    old = save("old", "proof.json")
    calls = []

    def fills_up(descriptor):
        calls.append(descriptor)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fills_up)
    ran = cli("solve", PARCELS, "--certificate", old, "--report", "report.html")
    assert ran.code == 2
    assert "report.html: cannot be written: No space" in ran.err
    assert (os.listdir(), old.read_text()) == (["proof.json"], "old")


@pytest.mark.parametrize(
    "words",
    [
        [],
        ["solve"],
        ["solve", "absent.csv"],
        ["solve", PARCELS, "--round", "0"],
        ["solve", PARCELS, "--meth", "auto"],
    ],
)
def test_bad_usage_is_one_line_and_exit_2(cli, words):
    ran = cli(*words)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    "command", ["solve", "check", "analyze", "verify", "conform", "export", "vectors"]
)
def test_help_has_examples(cli, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        cli(command, "--help")
    assert f"examples:\n  exactpdg {command}" in capsys.readouterr().out


def test_progress_goes_to_standard_error(capsys):
    seen = ""
    with terminal.progress_line(quiet_seconds=0.05):
        nucleolus(ONE_MARKET)
        while "checking" not in seen:
            time.sleep(0.01)
            out, seen = capsys.readouterr()
            assert not out


def module(*words, **settings):
    command = [sys.executable, "-m", "exactpdg", *map(str, words)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, cwd=ROOT, **pipes | settings)


def test_version_standard_input_and_repeatable_bytes(tmp_path):
    assert module("--version").communicate()[0].decode().split() == ["exactpdg", __version__]
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONIOENCODING": "ascii"}
        document = ODD.to_dict() | {"capacity": [3] * 8}
        process = module("solve", "-", "--certificate", tmp_path / seed, env=environment)
        process.communicate(json.dumps(document).encode())
        assert process.returncode == 0
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_standard_input_redirected_from_the_output_file_is_refused(save):
    path = save(PARCELS.read_bytes())
    with path.open("rb") as stream:
        assert (
            b"is an input" in module("solve", "-", "--report", path, stdin=stream).communicate()[1]
        )


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_is_clean(save, tmp_path):
    path = save(recipe(300, 1, 1))
    process = module(
        *("solve", path, "--method", "primal-dual", "--certificate", tmp_path / "proof.json"),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert b"solving" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    out, err = process.communicate()
    assert (process.returncode, out, err) == (130, b"", b"exactpdg: interrupted\n")
    assert os.listdir(tmp_path) == ["game"]
