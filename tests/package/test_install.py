"""Installed outside the checkout, every command works. No network is used."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import pytest
from support import ROOT

from exactpdg.cli.parser import build_parser

# In order, since some read what others wrote: a command, its exit code, and words that it prints.
SESSION = [
    ("example parcels.csv parcels-april.csv game.json answer.txt", 0, "Wrote"),
    ("example export.csv my_solver.py verifier.html", 0, "Wrote verifier.html"),
    ("solve parcels.csv --round 0.01 --report report.html --workbook book.xlsx", 0, "13803.62"),
    ("solve parcels.csv --rule owen --certificate owen.json", 0, "Owen's point"),
    ("solve game.json --weights per-capita", 0, "per-capita nucleolus"),
    ("check report.html --draw to-sign.html", 0, "ACCEPTED"),
    ("check owen.json --checker both", 0, "ACCEPTED"),
    (
        "meters export.csv --use '{member} import' --generation '{member} export' "
        "--profit 0.12 --output members.csv",
        0,
        "Wrote members.csv",
    ),
    ("analyze members.csv --meters", 0, "pro rata"),
    ("explain parcels.csv --player HomeParcel", 0, "21,538.00"),
    ("compare parcels.csv parcels-april.csv", 0, "both checked"),
    ("core parcels.csv", 0, "convex"),
    ("excesses parcels.csv", 0, "2786.75"),
    ("vary game.json --input value --coalition 1+2 --from 0 --to 9 --plot curve.svg", 0, "Wrote"),
    ("verify game.json answer.txt", 1, "REFUTED"),
    (f"conform --games 9 --batch -- {shlex.quote(sys.executable)} my_solver.py", 1, "FAILED"),
    ("export game.json --order binary", 0, "12"),
    ("vectors --games 2 --output two.jsonl", 0, ""),
    ("grade two.jsonl wrong.txt", 1, "FAILED"),
]
WRITTEN = ["verifier.html", "report.html", "book.xlsx", "to-sign.html", "curve.svg"]


def pip(*words):
    command = [sys.executable, "-m", "pip", *map(str, words)]
    subprocess.run([*command, "--no-deps", "--no-index", "--no-build-isolation", "-q"], check=True)


def source_for(origin, folder):
    if origin == "wheel":
        pip("wheel", ROOT, "--wheel-dir", folder)
        return next(folder.glob("*.whl"))
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("needs a git checkout")
    return f"git+{ROOT.as_uri()}"


def python(site, folder, *words):
    """Runs in the folder, with the installed copy ahead of any other."""
    environment = os.environ | {"PYTHONPATH": str(site)}
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def require_whole_packages(site, folder):
    imported = python(site, folder, "-c", "import exactpdg; print(exactpdg.__file__)")
    assert imported.stdout.startswith(str(site))
    assert (site / "exactpdg/py.typed").exists()
    assert (site / "proofs_checks/py.typed").exists()


def run_session(site, folder):
    (folder / "wrong.txt").write_text("1 2\n1 2\n")
    for command, code, words in SESSION:
        ran = python(site, folder, site / "bin/exactpdg", *shlex.split(command))
        printed = ran.stdout + ran.stderr
        assert ran.returncode == code, f"{command}\n{printed}"
        assert words in printed, command
    for name in WRITTEN:
        assert (folder / name).stat().st_size > 0, name


@pytest.mark.parametrize("origin", ["wheel", "git"])
@pytest.mark.long
def test_installed_copy(tmp_path, origin):
    """One test for each origin, so that parallel workers do not each install a copy."""
    site = tmp_path / "site"
    pip("install", source_for(origin, tmp_path), "--target", site)
    require_whole_packages(site, tmp_path)
    run_session(site, tmp_path)

    solved = python(site, tmp_path, "-m", "exactpdg", "solve", "parcels.csv", "--format", "json")
    assert json.loads(solved.stdout)["allocation"] == ["141337/8", "110429/8", "21538"]
    assert "ACCEPTED" in python(site, tmp_path, "-m", "proofs_checks", "owen.json").stdout


def test_the_session_has_every_command():
    choices = (action.choices for action in build_parser()._actions)
    commands = next(choice for choice in choices if isinstance(choice, dict))
    assert {command.split()[0] for command, _, _ in SESSION} == set(commands)
