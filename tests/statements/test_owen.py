"""`--rule owen`: its certificate, its statement, and that it never passes for the nucleolus."""

import json
from fractions import Fraction

import pytest
import reference
from hypothesis import given
from openpyxl import load_workbook
from pages import show, visible_lines
from support import CAPACITATED, EXAMPLE_2, PARCELS, THREE_PLAYERS, verdict
from tampering import YEAR, blank_report, forged_report, report

from exactpdg import (
    InputError,
    LimitError,
    NettingGame,
    ProductionDistributionGame,
    check_certificate,
    nucleolus,
    owen_allocation,
    statement,
)
from exactpdg.strategies import production_distribution_games
from proofs_checks import check

NOT_THE_NUCLEOLUS = "This is a stable split by Owen's rule, and not the nucleolus."
# Need is scarce at noon, surplus at dusk, and at night they are equal.
STREET = NettingGame({"Roof": [6, 2, 1], "Barn": [2, -1, 0], "Shop": [-4, -3, -1]}, 10)
GAMES = [EXAMPLE_2, CAPACITATED, CAPACITATED.to_linear_production(), STREET]


def certificate(game):
    return statement(game, rule="owen").solution.certificate


def test_the_scarce_side_gets_each_periods_gain():
    assert statement(STREET, rule="owen").amounts == (20 + 5, 0, 40 + 5)


@given(production_distribution_games() | production_distribution_games(capacitated=True))
def test_it_is_owens_allocation_and_in_the_core(game):
    solution = statement(game, rule="owen").solution
    assert solution.allocation == owen_allocation(game)
    assert reference.in_core(reference.table(game), solution.allocation)


@pytest.mark.parametrize("game", GAMES)
def test_the_certificate_claims_the_core_and_no_more(game):
    accepted = check_certificate(certificate(game), game)
    verified = {found.claim for found in accepted.checks if found.status == "verified"}
    assert accepted.concept == "owen"
    assert verified - {"linear-production-form"} == {"owen-core-point", "core-membership"}


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("place", [0, -1])
def test_a_moved_share_or_price_is_rejected(game, place):
    moved = certificate(game)
    moved["allocation"][place] = str(Fraction(moved["allocation"][place]) + 1)
    moved["allocation"][1] = str(Fraction(moved["allocation"][1]) - 1)
    assert verdict(check, moved) == "owen-core-point"
    priced = certificate(game)
    priced["owen"]["prices"][place] = str(Fraction(priced["owen"]["prices"][place]) + 1)
    assert verdict(check, priced) == "owen-core-point"


def test_feasible_prices_must_be_optimal():
    proof = certificate(NettingGame([[6], [-4]], 10))
    proof |= {"owen": {"prices": ["5"]}, "allocation": ["30", "20"]}
    assert verdict(check, proof) == "owen-core-point"


@pytest.mark.parametrize("game", GAMES)
def test_neither_certificate_passes_for_the_other(game):
    owen = certificate(game)
    best = nucleolus(game).certificate
    relabelled = [
        owen | {"concept": "nucleolus"},
        owen | {"concept": "nucleolus", "version": best["version"]},
        best | {"concept": "owen"},
        best | {"concept": "owen", "version": 4},
    ]
    assert {verdict(check, proof) for proof in relabelled} == {"malformed"}
    assert verdict(check, best | {"allocation": owen["allocation"]}) != "accepted"


def test_a_table_has_no_owen_point():
    with pytest.raises(InputError, match="a table of coalitions has none"):
        statement(THREE_PLAYERS, rule="owen")
    assert verdict(check, certificate(EXAMPLE_2) | {"game": THREE_PLAYERS.to_dict()}) == "malformed"


@pytest.mark.parametrize("flags", [["--prenucleolus"], ["--method", "branching"]])
def test_flags_of_the_nucleolus_are_refused(cli, flags):
    assert cli("solve", PARCELS, "--rule", "owen", *flags).code == 2


def test_every_output_says_that_it_is_not_the_nucleolus(cli):
    flags = ["--rule", "owen", "--each", "month"]
    assert NOT_THE_NUCLEOLUS in cli("solve", YEAR, *flags, "--workbook", "out.xlsx").out
    assert NOT_THE_NUCLEOLUS in cli("solve", YEAR, *flags, "--format", "csv").err
    assert cli("solve", YEAR, *flags, "--format", "json").json["concept"] == "owen"
    assert NOT_THE_NUCLEOLUS in str(list(load_workbook("out.xlsx")["Statement"].values)).replace(
        "\\'", "'"
    )
    report(cli, YEAR, *flags)
    assert cli("check", "report.html").out.endswith("a stable split, and not the nucleolus.\n")
    assert cli("check", "report.html", "--format", "json").json["concept"] == "owen"


def test_page_one_reads_as_written_out(cli, save, tab, verifier):
    page = report(cli, save(STREET.to_dict()), "--rule", "owen")
    assert visible_lines(show(tab, page), "#statement")[2:9] == [
        "By matching surplus with need, the members gain 70.00. With this split, nobody does "
        f"better by leaving, alone or in any group. {NOT_THE_NUCLEOLUS}",
        "Member | Share | Surplus | Need | Of the total",
        "Roof | 25.00 | 9 | 0 | 35.7%",
        "Barn | 0.00 | 2 | 1 | 0.0%",
        "Shop | 45.00 | 0 | 8 | 64.3%",
        "Total | 70.00 | 11 | 9 | 100.0%",
        "A surplus is energy that a member fed in, and a need is energy that it took. Both are in "
        "the meters' unit. The rule: each period's whole gain goes to its scarce side, surplus or "
        "need, in proportion to the readings. Where the two sides are equal, the sender chose how "
        "they share.",
    ]
    assert NOT_THE_NUCLEOLUS in verifier.judge(page).said


@pytest.mark.parametrize("game", GAMES[:3])
def test_both_checkers_accept_a_rounded_report(judge, cli, save, game):
    page = report(cli, save(game.to_dict()), "--rule", "owen", "--round", 7)
    assert judge(page).verdict == "accepted"


def test_one_report_has_one_rule(judge):
    proofs = json.dumps(certificate(STREET)), nucleolus(STREET).certificate_json
    assert "one rule" in judge(blank_report(*proofs, each="month", labels=["May", "June"])).said


def test_an_earlier_layout_cannot_carry_owens_point(judge):
    outcome = judge(blank_report(json.dumps(certificate(STREET)), layout=1))
    assert "describes the nucleolus" in outcome.said


def test_rounding_in_a_large_game_is_bounded_and_not_called_stable(judge, cli, save):
    """Twenty shares of 1.5. Ten are rounded down, and lose 5 in all."""
    game = ProductionDistributionGame([1] * 20, ["1.5"] * 20)
    flags = ["--rule", "owen", "--round", 1, "--format", "json"]
    assert cli("solve", save(game.to_dict()), *flags).json["rounding"]["in_core"] is None
    page = forged_report(json.dumps(certificate(game)), unit="1")
    bound = "No group can be more than 5.00 better off by leaving. That is a safe bound,"
    assert bound in judge(page).drawn


def test_a_thousand_members():
    game = NettingGame([[k % 7 - 3, k % 5 - 2] for k in range(1000)], 1)
    assert sum(statement(game, rule="owen", unit="0.01").amounts) == game.value(game.players)
    with pytest.raises(LimitError, match="--rule owen"):
        nucleolus(game)
    with pytest.raises(LimitError):
        NettingGame([[1]] * 1001, 1)
