"""Installed outside the checkout, every command works. No network is used."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from support import FULL, ROOT

from exactpdg.cli.parser import _EXAMPLES
from exactpdg.io.bundled import EXAMPLES


def pip(*words):
    command = [sys.executable, "-m", "pip", *map(str, words)]
    subprocess.run([*command, "--no-deps", "--no-index", "--no-build-isolation", "-q"], check=True)


@pytest.mark.parametrize("origin", ["wheel", *["git"] * FULL])
def test_installed_copy(tmp_path, origin):
    if origin == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (source,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs a git checkout")
    pip("install", source, "--target", site := tmp_path / "site")
    assert (site / "exactpdg/py.typed").exists() and (site / "proofs_checks/py.typed").exists()

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output(
            [sys.executable, *words], cwd=tmp_path, env=environment, text=True
        )

    assert run("-c", "import exactpdg; print(exactpdg.__file__)").startswith(str(site))
    run("-m", "exactpdg", "example", "parcels.csv", "game.json")
    (tmp_path / "answer").write_text("11/4 15/4 11/2")
    assert "EXACT" in run("-m", "exactpdg", "verify", "game.json", "answer")
    flags = ["--format", "json", "--certificate", "proof.json", "--report", "report.html"]
    solved = json.loads(run("-m", "exactpdg", "solve", "parcels.csv", *flags))
    assert solved["allocation"] == ["141337/8", "110429/8", "21538"]
    assert "ACCEPTED" in run("-m", "proofs_checks", "proof.json")
    assert "ACCEPTED" in run("-m", "exactpdg", "check", "proof.json", "--checker", "formal")
    run("-m", "exactpdg", "example", *EXAMPLES)
    for command, lines in _EXAMPLES.items():
        if command not in ("conform", "grade", "verify"):
            assert (
                run("-m", "exactpdg", *lines[0].partition(" >")[0].split()) or command == "vectors"
            )
    run(
        "-m",
        "exactpdg",
        "solve",
        "community.csv",
        "--meters",
        "--fill=profit=1",
        "--workbook=w.xlsx",
    )
    assert "ACCEPTED" in run("-m", "exactpdg", "check", "report.html")
    with pytest.raises(subprocess.CalledProcessError) as failed:
        run(
            "-m",
            "exactpdg",
            "conform",
            "--games=9",
            "--batch",
            "--",
            sys.executable,
            "my_solver.py",
        )
    assert "FAILED" in failed.value.output
    (tmp_path / "answers").write_text("1 2\n" * 2)
    run("-m", "exactpdg", "vectors", "--games=2", "--output=two.jsonl")
    with pytest.raises(subprocess.CalledProcessError) as failed:
        run("-m", "exactpdg", "grade", "two.jsonl", "answers")
    assert "FAILED" in failed.value.output
