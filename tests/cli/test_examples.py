"""The bundled files, and the commands that `--help` shows with them."""

import re
import shlex
import sys
from itertools import chain
from pathlib import Path

import pytest
from commands import shell
from support import ROOT

from exactpdg.cli.parser import _EXAMPLES
from exactpdg.io.bundled import EXAMPLES


def test_the_list_is_the_folder(cli):
    files = {path.name for path in (ROOT / "examples").iterdir() if path.is_file()}
    assert set(cli("example", "--format", "json").json) == files
    assert all(name in cli("example").out for name in files)


def test_writing_never_replaces_another_file(cli):
    assert cli("example", "parcels.csv").code == 0
    assert cli("example", "parcels.csv").code == 0  # the same file again is no conflict
    Path("parcels.csv").write_text("mine")
    assert cli("example", "water.csv", "parcels.csv").code == 2
    assert cli("example", "../x").code == 2
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]


@pytest.mark.long
def test_every_command_in_the_help_runs(cli):
    cli("example", *EXAMPLES)
    for line in chain.from_iterable(_EXAMPLES.values()):
        if "CoopGame" in line:  # it needs R
            continue
        if re.search("[|>]", line):
            assert shell(f"exactpdg {line}").returncode == 0
        else:
            words = shlex.split(line.replace("-- python", f"--games 2 -- {sys.executable}"))
            judges_a_wrong_answer = words[0] in ("verify", "conform", "grade")
            assert cli(*words).code == (1 if judges_a_wrong_answer else 0), line
