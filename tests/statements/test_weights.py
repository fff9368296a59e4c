"""Weighted nucleoli: against their definition and a peer, their certificate, and their outputs."""

import json
import re
from fractions import Fraction
from random import Random

import pytest
import reference
from openpyxl import load_workbook
from support import BOUNDS_BIND, EXAMPLE_2, FULL, PARCELS, THREE_PLAYERS, fractions, verdict
from tampering import blank_report, forged_report, report

from exactpdg import (
    ExplicitGame,
    InputError,
    NoImputationError,
    check_certificate,
    nucleolus,
    prenucleolus,
    statement,
    verify,
)
from proofs_checks import check


def squared(coalition):
    weight = Fraction(len(coalition) ** 2, 3)
    return weight + 1 if "1" in coalition else weight


def random_table(seed):
    """Small values give ties. Some single players have 0, and some cores are empty."""
    rng = Random(seed)
    n = 2 + seed % 3
    top = rng.choice([3, 30])
    values = [rng.randint(1, top) * mask.bit_count() for mask in range(1, 2**n)]
    if seed % 2:
        for player in range(1, n):
            values[2**player - 1] = 0
    sense = "cost" if seed % 4 == 2 else "profit"
    return ExplicitGame([Fraction(value, 3) for value in values], order="binary", sense=sense)


def weights_of(game, weighting):
    masks = range(2 ** len(game.players))
    if weighting == "per-capita":
        return [mask.bit_count() for mask in masks]
    if weighting == "proportional":
        return [0, *game.values]
    return [Fraction(mask.bit_count() ** 2, 3) + mask % 2 for mask in masks]


@pytest.mark.parametrize("weighting", ["per-capita", "proportional", squared])
@pytest.mark.parametrize("seed", range(90 if FULL else 12))
def test_against_the_definition(seed, weighting):
    game = random_table(seed)
    v = reference.table(game)
    weights = weights_of(game, weighting)
    sign = -1 if game.sense == "cost" else 1
    has_imputation = sum(v[1 << i] for i in range(len(game.players))) <= v[-1]
    if has_imputation:
        found = nucleolus(game, weights=weighting).allocation
        assert tuple(sign * x for x in found) == reference.nucleolus(v, weights=weights)
    else:
        with pytest.raises(NoImputationError):
            nucleolus(game, weights=weighting)
    if all(weights[1:-1]):
        found = prenucleolus(game, weights=weighting).allocation
        assert tuple(sign * x for x in found) == reference.nucleolus(
            v, rational=False, weights=weights
        )


@pytest.mark.parametrize("weighting", ["per-capita", "proportional"])
@pytest.mark.parametrize("seed", range(5))
def test_against_coopgame(seed, weighting):
    coopgame = pytest.importorskip("coopgame", reason="needs the extra `peers`")
    rng = Random(seed)
    values = [rng.randint(1, 50) * mask.bit_count() ** 2 for mask in range(1, 31)] + [1500]
    solve = getattr(coopgame, f"{weighting.replace('-', '_')}_nucleolus")
    theirs = solve(coopgame.Game(values))
    ours = nucleolus(ExplicitGame(values, order="binary"), weights=weighting).allocation
    shares = theirs["allocation"] if isinstance(theirs, dict) else theirs
    assert list(map(float, ours)) == pytest.approx(list(shares), abs=1e-6)


def test_two_players_by_hand():
    """The gain of 6 goes half and half per capita, and as 1 to 2 in proportion."""
    game = ExplicitGame({"A": 1, "B": 2, "A+B": 9})
    assert nucleolus(game, weights="per-capita").allocation == (4, 5)
    assert nucleolus(game, weights="proportional").allocation == (3, 6)


def test_one_player():
    assert nucleolus(ExplicitGame([5], order="binary"), weights=squared).allocation == (5,)


def test_long_numbers():
    game = THREE_PLAYERS.replace(values=[value * 10**30 + 1 for value in THREE_PLAYERS.values])
    due = reference.nucleolus(reference.table(game), weights=[0, *game.values])
    assert nucleolus(game, weights="proportional").allocation == due


def test_the_least_core_value_stays_plain():
    assert nucleolus(BOUNDS_BIND, weights="per-capita").least_core_value == -4


def test_a_game_of_markets_is_sent_to_export(cli):
    assert "exactpdg export" in cli("solve", PARCELS, "--weights", "per-capita").err
    with pytest.raises(InputError, match="export"):
        nucleolus(EXAMPLE_2, weights=squared)


@pytest.mark.parametrize(
    ("values", "solve", "name"),
    [
        ([1, 1, 0, 1, 3, 3, 9], nucleolus, "1+2"),
        ([1, -1, 2, 1, 3, 3, 9], nucleolus, "2"),
        ([1, 1, 2, 0, 3, 3, 9], prenucleolus, "3"),
        ([0, 0, 9], nucleolus, "1"),
    ],
)
def test_a_weight_that_is_not_positive_names_its_coalition(values, solve, name):
    with pytest.raises(InputError, match=re.escape(f"that of '{name}' is")):
        solve(ExplicitGame(values, order="binary"), weights="proportional")


@pytest.mark.parametrize("weighting", ["capita", lambda _: 0.5, lambda _: None])
def test_other_bad_weights(weighting):
    with pytest.raises(InputError, match="weights"):
        nucleolus(THREE_PLAYERS, weights=weighting)


def proof_with(weighting, game=THREE_PLAYERS):
    return nucleolus(game, weights=weighting).certificate


def test_no_certificate_passes_under_another_name():
    capita = proof_with("per-capita")
    plain = nucleolus(THREE_PLAYERS).certificate
    assert verdict(check, capita | {"concept": "proportional nucleolus"}) == "optimality"
    assert verdict(check, capita | {"concept": "nucleolus", "version": 1}) == "optimality"
    assert verdict(check, plain | {"concept": "per-capita nucleolus", "version": 5}) == "optimality"


@pytest.mark.parametrize(
    "change",
    [
        {"concept": "nucleolus"},
        {"version": 1},
        {"concept": "weighted nucleolus"},
        {"weights": [1] * 6},
        {"concept": "weighted nucleolus", "weights": [1] * 7},
        {"game": EXAMPLE_2.to_dict()},
    ],
)
def test_the_shape_of_version_5(change):
    assert verdict(check, proof_with("per-capita") | change) == "malformed"


def test_the_least_core_is_needed():
    proof = proof_with("per-capita")
    del proof["least_core"]
    assert verdict(check, proof) == "core-membership"


@pytest.mark.parametrize("place", range(6))
@pytest.mark.parametrize("weight", [1000, -1])
def test_each_listed_weight_is_covered(place, weight):
    """All the ratios are positive here, so a greater weight puts any coalition below its floor."""
    proof = proof_with(squared)
    proof["weights"][place] = weight
    assert verdict(check, proof) == "optimality"


def test_a_player_of_weight_0_is_no_coalition_of_a_level():
    proof = proof_with("proportional", ExplicitGame([0, 2, 9], order="binary"))
    assert check_certificate(proof).allocation == fractions("0 9")
    (level,) = proof["levels"]
    level["coalitions"].append({"members": "1", "weight": level.pop("bounds")[0]["weight"]})
    assert verdict(check, proof) == "optimality"


def test_a_prenucleolus_allows_no_weight_of_0():
    proof = proof_with("proportional", ExplicitGame([0, 2, 9], order="binary"))
    with pytest.raises(Exception, match="is not positive"):
        check(proof | {"concept": "proportional prenucleolus"})


def test_every_output_says_which_nucleolus_it_is(cli, save):
    path = save(THREE_PLAYERS.to_dict())
    flags = ["--weights", "per-capita"]
    name = "per-capita nucleolus"
    assert name in cli("solve", path, *flags, "--workbook", "out.xlsx").out
    assert name in cli("solve", path, *flags, "--format", "csv").err
    assert cli("solve", path, *flags, "--format", "json").json["concept"] == name
    assert name in str(list(load_workbook("out.xlsx")["Statement"].values))
    assert name in report(cli, path, *flags).partition("</section>")[0]
    assert name in cli("check", "report.html").out
    assert name in repr(nucleolus(THREE_PLAYERS, weights="per-capita"))


@pytest.mark.parametrize("seed", range(30 if FULL else 4))
def test_both_checkers_draw_the_statement(judge, cli, save, seed):
    game = random_table(2 * seed)
    flags = ["--prenucleolus", "--weights", ["per-capita", "proportional"][seed % 2]]
    if seed % 3:
        flags += ["--round", "1"]
    assert judge(report(cli, save(game.to_dict()), *flags)).verdict == "accepted"


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_the_statement_names_the_greatest_plain_gain(seed):
    game = random_table(seed)
    found = statement(game, prenucleolus=True, weights="proportional")
    shares = [-x if game.sense == "cost" else x for x in found.amounts]
    gains = [value - reference.paid(shares, s) for s, value in enumerate(reference.table(game))]
    assert found._basis.part.leaving.most == max(gains)


def test_listed_weights_are_shown_and_fingerprinted(judge):
    pages = []
    for weighting in (squared, lambda coalition: 2 * squared(coalition)):
        page = forged_report(nucleolus(THREE_PLAYERS, weights=weighting).certificate_json)
        pages.append(judge(page).drawn)
    assert ">Weight</th>" in pages[0]
    assert len({re.search("<code>([0-9a-f]{64})", page)[1] for page in pages}) == 2


def test_one_report_has_one_weighting(judge):
    proofs = (json.dumps(proof_with(name)) for name in ("per-capita", "proportional"))
    assert "one rule" in judge(blank_report(*proofs, each="month", labels=["May", "June"])).said


def test_a_printed_statement_names_any_other_rule():
    assert "by the per-capita nucleolus" in repr(statement(THREE_PLAYERS, weights="per-capita"))
    assert "by Owen's point" in repr(statement(EXAMPLE_2, rule="owen"))


def test_the_advised_export_can_be_solved_with_weights(cli, save):
    table = save(cli("export", PARCELS, "--order", "binary", "--format", "json").out)
    assert "CargoVelo" in cli("solve", table, "--weights", "per-capita").out


def test_no_bug_is_blamed_for_another_nucleolus():
    game = ExplicitGame([1, 2, 5, 2, 10, 2, 11, 1, 4, 7, 14, 8, 3, 12, 10], order="binary")
    causes = {cause.code: cause.message for cause in verify(game, [4, 2, 2, 2]).causes}
    assert "per-capita" in causes
    assert "tight" not in causes["least-core"]


def test_the_classic_bug_is_named_even_where_no_coalition_is_held():
    game = ExplicitGame([1, 0, 0, 1, 2, 2, 0, 0, 0, 4, 0, 0, 0, 0, 4], order="binary")
    assert "tight at one optimum" in verify(game, [1, 2, 1, 0]).causes[-1].message
