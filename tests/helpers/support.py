"""Games and paths that several test files use."""

import json
import os
from fractions import Fraction
from pathlib import Path

import pytest

from exactpdg import ExplicitGame, ProductionDistributionGame
from proofs_checks import Malformed, Rejected
from proofs_checks.formal import check_formally

ROOT = Path(__file__).parents[2]
PARCELS = ROOT / "examples" / "parcels.csv"
CASES = ROOT / "tests" / "cases"
# The seeded comparisons run on a sample, unless this is set. CI runs both.
FULL = bool(os.environ.get("FULL_TESTS"))

EXAMPLE_2 = ProductionDistributionGame(
    profit=[[1, 1, 1], [1, 0, 0], [0, 0, 1]], demand=[[1, 0, 1], [0, 1, 1], [1, 1, 0]]
)
ONE_MARKET = ProductionDistributionGame(profit=[9, 6, 4, 1], demand=[2, 7, 3, 11])
CAPACITATED = ProductionDistributionGame(
    profit=[[9, 2], [5, 7], [1, 3], [4, 4]],
    demand=[[2, 3], [6, 1], [5, 8], [1, 2]],
    capacity=[9, 5, None, 4],
)
# Benedek, Fliege and Nguyen (2021): the nucleolus is 11/4, 15/4, 11/2.
THREE_PLAYERS = ExplicitGame([1, 2, 6, 5, 7, 8, 12], order="binary")
# Peleg and Sudhölter, Example 5.5.12: the nucleolus is 1, 1, 0 and the prenucleolus 3, 3, -4.
BOUNDS_BIND = ExplicitGame([0, 0, 10, 0, 0, 0, 2], order="binary")
NAMES = ["<b>bold</b>", "[/red]", "=1+1", "a;@b", "\x1b[2Jx", "東京", "-1", 'say "hi", ok']
ODD = ProductionDistributionGame(range(8), [1] * 8, players=NAMES, markets=["</svg><script>"])


def fractions(values):
    return tuple(map(Fraction, values.split() if isinstance(values, str) else values))


def formally(document):
    written = document if isinstance(document, str) else json.dumps(document)
    return check_formally(written.encode())


def verdict(checker, document):
    try:
        checker(document)
    except (Rejected, Malformed) as error:
        return getattr(error, "claim", "malformed")
    return "accepted"


def cases(name, keep=lambda case: True):
    """Parameters for a test over a file of stored cases."""
    path = CASES / f"{name}.json"
    stored = enumerate(json.loads(path.read_text(encoding="utf-8")))
    return [pytest.param(case, id=case.get("name", str(k))) for k, case in stored if keep(case)]


def methods_for(game):
    if isinstance(game, ExplicitGame):
        return ["auto", "enumeration"]
    if not getattr(game, "uncapacitated", False):
        return ["auto", "enumeration", "branching"]
    methods = ["auto", "enumeration", "separation", "dynamic-program", "branching"]
    if len(game.markets) == 1:
        methods += ["sweep", "primal-dual"]
    return methods
