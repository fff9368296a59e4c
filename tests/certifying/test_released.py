"""What was released keeps working: the interface, and stored games and certificates."""

import json

import pytest
import reference
from support import ROOT
from surface import surface

from exactpdg import check_certificate, check_report, nucleolus, prenucleolus, read_game

RELEASED = ROOT / "tests" / "released"
GAMES = sorted(RELEASED.glob("v*/*.game.*"))


def test_a_stored_statement_is_still_what_its_certificate_gives():
    assert check_report(RELEASED / "v4" / "report.html").page_compared


def test_nothing_has_left_the_interface():
    promised = json.loads((RELEASED / "surface.json").read_text(encoding="utf-8"))
    assert set(promised) - surface() == set()


@pytest.mark.parametrize("path", GAMES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_files_open_and_agree(path):
    game = read_game(path)
    accepted = check_certificate(path.with_name(f"{path.name.split('.')[0]}.proof.json"), game)
    sign = -1 if getattr(game, "sense", "") == "cost" else 1
    assert tuple(sign * x for x in accepted.allocation) == reference.nucleolus(
        reference.table(game)
    )


@pytest.mark.parametrize("path", sorted(RELEASED.glob("v1/*.game.*")), ids=lambda path: path.name)
def test_version_1_certificates_keep_their_bytes(path):
    stored = path.with_name(f"{path.name.split('.')[0]}.proof.json").read_text(encoding="utf-8")
    solve = nucleolus if json.loads(stored)["concept"] == "nucleolus" else prenucleolus
    assert solve(read_game(path)).certificate_json == stored
