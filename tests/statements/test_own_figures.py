"""`check --mine` and `--game`: every figure of the user's file against the report."""

import pytest
from support import PARCELS
from tampering import YEAR, forged_report, report

from exactpdg import (
    CertificateError,
    ExplicitGame,
    NettingGame,
    ProductionDistributionGame,
    check_certificate,
    nucleolus,
    read_game,
)

HEADER = "player,market,demand,price,cost"
PRICED = f"{HEADER}\nAnn,Town,10,5,2\nAnn,Hills,1,5,35\nBob,Town,20,5,4\nBob,Hills,3,5,4\n"
DIFFERS = "the certificate's game differs in the"


def differences(game, mine):
    with pytest.raises(CertificateError) as raised:
        check_certificate(nucleolus(game).certificate, mine=mine)
    return [said.removeprefix(f"{DIFFERS} ") for said in raised.value.differences]


def test_games_match_by_name_in_any_order(cli, save):
    _, header, *rows = PARCELS.read_text().splitlines()
    cli("solve", PARCELS, "--certificate", "proof.json")
    assert cli("check", "proof.json", "--game", save("\n".join([header, *rows[::-1]]))).code == 0
    mine = "\n".join([header, *(row for row in rows if "CargoVelo" in row)])
    assert cli("check", "proof.json", "--mine", save(mine)).code == 0
    assert "one more player" in cli("check", "proof.json", "--game", save(mine)).out
    assert cli("check", "proof.json", "--mine", save(mine.rsplit("\n", 1)[0])).code == 1


def test_a_table_is_compared_for_the_groups_in_the_file():
    game = ExplicitGame({"A": 1, "B": 2, "A+B": 6})
    same = ExplicitGame({"B": 2, "A": 1, "A+B": 6})
    assert check_certificate(nucleolus(game).certificate, same, mine=ExplicitGame({"B": 2}))
    assert differences(game, ExplicitGame({"B": 1})) == ["value of B: it has 2, and the file has 1"]


def test_every_difference_is_listed_in_decimals(cli, save):
    cli("solve", save(PRICED), "--certificate", "proof.json")
    mine = save(f"{HEADER}\nBob,Town,1200.5,5,4.15\nBob,Hills,3,5,4\nCy,Town,1,5,1\n", "mine")
    assert cli("check", "proof.json", "--mine", mine).out.splitlines() == [
        "- the certificate's game has no player 'Cy'",
        f"- {DIFFERS} demand of Bob in Town: it has 20, and the file has 1200.5",
        f"- {DIFFERS} profit of Bob in Town: it has 1, and the file has 0.85",
        "REJECTED: my-figures: there are 3 differences",
    ]
    assert (
        len(cli("check", "proof.json", "--mine", mine, "--format", "json").json["differences"]) == 3
    )


@pytest.mark.parametrize(
    ("proved", "own", "said"),
    [
        (7, 8, "it has 7, and the file has 8"),
        (7, None, "it has 7, and the file has unlimited"),
        (None, 8, "it has unlimited, and the file has 8"),
    ],
)
def test_capacities_are_compared(proved, own, said):
    game = ProductionDistributionGame([3, 1], [5, 5], capacity=[proved, 9], players=["A", "B"])
    mine = ProductionDistributionGame([3], [5], capacity=[own], players=["A"])
    assert differences(game, mine) == [f"capacity of A: {said}"]


@pytest.mark.parametrize(
    ("periods", "said"),
    [
        (["noon", "dusk"], "named night: it has 1, and the file has 0"),
        (["noon", "dusk", "night", "dawn"], "named dawn: it has 0, and the file has 1"),
    ],
)
def test_a_period_that_one_side_lacks_is_a_difference(periods, said):
    game = NettingGame({"A": [1, 1, 1], "B": [-1, -1, -1]}, 1, periods=["noon", "dusk", "night"])
    mine = NettingGame({"A": [1] * len(periods)}, 1, periods=periods)
    assert differences(game, mine) == [f"number of periods {said}"]


@pytest.mark.parametrize("flag", ["--game", "--mine"])
@pytest.mark.parametrize(
    ("terms", "said"),
    [
        (
            {"price": ["9", "5"], "losses": {"2": "-30"}},
            "price in Town: it has 9, and the file has 5",
        ),
        ({"price": ["9", "5"], "losses": {"2": "-30"}}, "cost of Bob in Town: it has 8,"),
        ({"price": ["5", "5"]}, "cost of Ann in Hills: it has 5, and the file has 35"),
        ({"losses": {"2": "-1"}}, "loss of Ann in Hills: it has 1, and the file has 30"),
    ],
)
def test_prices_and_costs_are_compared(cli, save, flag, terms, said):
    proof = nucleolus(read_game(save(PRICED))).certificate_json
    ran = cli("check", save(forged_report(proof, games=[terms]), "r.html"), flag, save(PRICED))
    assert ran.code == 1
    assert said in ran.out


def test_what_only_one_side_has_is_not_compared(cli, save):
    margins = read_game(save(PRICED)).to_dict()
    report(cli, save(PRICED))
    assert cli("check", "report.html", "--game", save(PRICED)).code == 0
    assert cli("check", "report.html", "--game", save(margins)).code == 0
    report(cli, save(margins))
    assert cli("check", "report.html", "--game", save(PRICED)).code == 0


def test_each_month_is_compared(cli, save):
    report(cli, YEAR, "--each", "month")
    own = [row for row in YEAR.read_text().splitlines() if "Pedal Post," in row or "player" in row]
    assert cli("check", "report.html", "--mine", save("\n".join(own))).code == 0
    assert "'December'" in cli("check", "report.html", "--mine", save("\n".join(own[:-3]))).out


def test_another_currency_is_a_warning(cli, save):
    path = save("player,demand,profit (USD)\nAnn,1,2\nBob,1,1\n")
    assert "are in USD, and were not converted to €" in report(cli, path, "--currency", "€")
    assert (
        "The report says '€', and the file 'USD'" in cli("check", "report.html", "--mine", path).out
    )
    assert not cli("solve", path, "--currency", "$", "--format", "json").json["warnings"]


@pytest.mark.parametrize(("reading", "code"), [(0, 0), (1, 1)])
def test_a_member_with_no_readings_counts_as_absent(cli, save, reading, code):
    may = {"month": "May", "kind": "netting", "profit": 1, "net": {"A": [2], "B": [-1]}}
    report(cli, save([may | {"net": may["net"] | {"C": [reading]}}]), "--each", "month")
    assert cli("check", "report.html", "--game", save([may])).code == code


def test_a_members_file_may_start_when_she_joins():
    game = NettingGame({"A": [0, 2], "B": [-1, -1]}, 1, periods=["June", "July"])
    proof = nucleolus(game).certificate
    assert check_certificate(proof, mine=NettingGame({"A": [2]}, 1, periods=["July"]))
    assert differences(game, NettingGame({"B": [-1]}, 1, periods=["July"])) == [
        "number of periods named June: it has 1, and the file has 0"
    ]
