"""The checker stands alone, and the packages depend one way."""

import ast
import inspect
import json
import shutil
import subprocess
import sys

import pytest
from support import CAPACITATED, ONE_MARKET, PARCELS, ROOT

from exactpdg import (
    CertificateError,
    analyze,
    check_certificate,
    door,
    game_from_dict,
    nucleolus,
    read_game,
)

CHECKER = sorted(
    path
    for path in (ROOT / "proofs_checks").rglob("*.py")
    if path.parent.name not in ("symbolic", "formal")
)


def nodes(paths):
    return [
        node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    ]


def imported(paths):
    found = [
        alias.name for node in nodes(paths) if isinstance(node, ast.Import) for alias in node.names
    ]
    found += [n.module for n in nodes(paths) if isinstance(n, ast.ImportFrom) and not n.level]
    return {name.split(".")[0] for name in found}


def test_the_checker_imports_only_the_standard_library():
    assert imported(CHECKER) <= sys.stdlib_module_names
    assert imported(
        list((ROOT / "proofs_checks/symbolic").glob("*.py"))
    ) - sys.stdlib_module_names == {"sympy"}
    formal = [ROOT / "proofs_checks/formal/__init__.py"]
    assert imported(formal) - sys.stdlib_module_names == {"quickjs"}


def test_the_checker_and_solvers_have_no_assert_and_no_float():
    solvers = [*(ROOT / "exactpdg/solvers").rglob("*.py"), *(ROOT / "exactpdg/lp").glob("*.py")]
    for node in nodes(CHECKER + solvers):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
    assert not any(isinstance(node, ast.Div) for node in nodes(CHECKER))


def test_a_small_solve_loads_no_heavy_library():
    code = (
        "import sys; from exactpdg.cli import run; run(['solve', 'examples/example2.json']);"
        "print({'sympy', 'numpy', 'openpyxl', 'jinja2', 'hypothesis', 'proofs_checks.formal'}"
        " & set(sys.modules))"
    )
    ran = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert ran.stdout.splitlines()[-1] == "set()"


@pytest.mark.parametrize(
    ("change", "code", "said"),
    [
        ({}, 0, "ACCEPTED"),
        ({"allocation": [0] * 4}, 1, "REJECTED: optimality"),
        ({"levels": 3}, 2, "error: -: levels"),
    ],
)
def test_the_folder_alone_on_a_python_with_no_packages(tmp_path, change, code, said):
    shutil.copytree(ROOT / "proofs_checks", tmp_path / "proofs_checks")
    ran = subprocess.run(
        [sys.executable, "-E", "-S", "-O", "-m", "proofs_checks", "-"],
        input=json.dumps(nucleolus(CAPACITATED).certificate | change),
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert ran.returncode == code
    assert (ran.stdout + ran.stderr).splitlines()[-1].startswith(said)


SOLVER = sorted((ROOT / "exactpdg").rglob("*.py"))


def test_one_door():
    doors = {path.name for path in SOLVER if "proofs_checks" in imported([path])}
    assert doors == {"door.py", "errors.py"}


def test_only_documents_pass_the_door(monkeypatch):
    passed = []

    def recorded(function):
        def call(*given, **settings):
            given = [list(part) if inspect.isgenerator(part) else part for part in given]
            passed.append(json.dumps(given))  # fails on a Fraction, an fmpq or any class of ours
            return function(*given, **settings)

        return call

    for name in ("check", "prove"):
        monkeypatch.setattr(door, name, recorded(getattr(door, name)))
    names = ["owen_point", "singleton_core", "conversion", "market_sum"]
    for name in names:
        monkeypatch.setattr(door.questions, name, recorded(getattr(door.questions, name)))
    monkeypatch.setattr(door.comparing, "differences", recorded(door.comparing.differences))
    analyze(ONE_MARKET)
    game = game_from_dict(CAPACITATED.to_dict())
    check_certificate(nucleolus(game).certificate, game)
    nucleolus(ONE_MARKET, "primal-dual")
    assert len(passed) > len(names)


def test_a_certificate_with_other_market_names_is_about_another_game():
    named = read_game(PARCELS)
    certificate = nucleolus(named).certificate
    certificate["game"]["markets"].reverse()
    with pytest.raises(CertificateError, match="differs in the demand of Swift Express in"):
        check_certificate(certificate, named)
