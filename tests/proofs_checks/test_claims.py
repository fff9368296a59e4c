"""Each claim besides optimality can fail, and says why."""

import re

import pytest
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, ONE_MARKET, THREE_PLAYERS

from exactpdg import CheckError, ProductionDistributionGame, market_games, nucleolus, shapley_value
from exactpdg.allocations import shapley
from proofs_checks import Rejected, check, lemmas
from proofs_checks.certificate import read_certificate
from proofs_checks.claims import check_core
from proofs_checks.games import read_game
from proofs_checks.questions import market_sum as check_market_sum

TIED = ProductionDistributionGame([5, 5, 1], [1, 2, 3])


def test_characterization_set_too_large():
    certificate = nucleolus(THREE_PLAYERS).certificate
    certificate["levels"][0]["coalitions"] *= 2
    with pytest.raises(Rejected, match="characterization-set: .*2n - 1 = 5"):
        check(certificate)


def test_core_membership_of_a_production_game():
    proof = read_certificate(nucleolus(EXAMPLE_2).certificate)
    proof.levels[0].excess = -1
    with pytest.raises(Rejected, match="core-membership: .* gets less than it earns alone"):
        check_core(proof)


def shift_all(certificate):
    """Raise the last step's ε and its player's z together, so that only the dual disagrees."""
    last = certificate["levels"][-1]
    last["excess"] = "1000"
    x = nucleolus(ONE_MARKET).allocation
    moved = x[3] - (99 - 1000)
    certificate["allocation"] = [str(x[0] + moved), str(x[1]), str(x[2]), str(x[3] - moved)]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda c: c["levels"][0]["coalitions"].reverse(), "holds the leader"),
        (lambda c: c["levels"][0]["coalitions"].pop(0), "not Lemma 7's dual"),
        (lambda c: c["levels"][0].update(excess="-1"), "infeasible"),
        (lambda c: c["levels"][0].update(excess="1/1000"), "H_k fails"),
        (shift_all, "the dual on .* has value"),
    ],
)
def test_single_step(change, reason):
    certificate = nucleolus(ONE_MARKET).certificate
    change(certificate)
    with pytest.raises(Rejected, match=f"single-step-primal-dual: step .*{reason}"):
        check(certificate)


def test_the_iterates_shown_to_the_user_are_checked():
    solution = nucleolus(ONE_MARKET, "primal-dual")
    iterates = [step.allocation for step in solution.steps]
    assert check(solution.certificate, iterates).allocation == solution.allocation
    for wrong in (iterates[::-1], iterates[1:]):
        with pytest.raises(Rejected, match="iterate"):
            check(solution.certificate, wrong)


@pytest.mark.parametrize(
    ("plan", "reason"), [({0: 10}, "a capacity"), ({4: 15}, "market's demand"), ({0: 1}, "not v")]
)
def test_lemma_1_at_the_grand_coalition(plan, reason):
    with pytest.raises(Rejected, match=reason):
        lemmas.check_linear_production(read_game(CAPACITATED.to_dict()), plan, 100)


def test_lemma_1_conversion():
    game = read_game(CAPACITATED.to_dict())
    converted = CAPACITATED.to_linear_production().to_dict()
    converted["endowments"][0][1] = "1"
    for wrong in (read_game(converted), game):
        with pytest.raises(Rejected, match="linear-production-form"):
            lemmas.check_conversion(game, wrong)


@pytest.mark.parametrize(
    ("game", "transfer", "reason"),
    [
        (ONE_MARKET, None, r"condition \(iii\) fails"),
        (ONE_MARKET, {"market": 1, "from": 2, "to": 3, "amount": "1"}, "to the leader"),
        (ONE_MARKET, {"market": 1, "from": 1, "to": 1, "amount": "1"}, "to the leader"),
        (ONE_MARKET, {"market": 1, "from": 2, "to": 1, "amount": "22"}, "second core point"),
        (ONE_MARKET, {"market": 1, "from": 2, "to": 1, "amount": "0"}, "second core point"),
        (TIED, {"market": 1, "from": 2, "to": 1, "amount": "1"}, "second core point"),
    ],
)
def test_lemma_3_witness(game, transfer, reason):
    with pytest.raises(Rejected, match=f"singleton-core: .*{reason}"):
        check(nucleolus(game).certificate | {"transfer": transfer})


@pytest.mark.parametrize(
    ("singleton", "owen", "excesses"),
    [(True, [2, 1], [0]), (True, [1, 2], [1]), (False, [2, 1], [0])],
)
def test_lemma_3_against_the_nucleolus(singleton, owen, excesses):
    with pytest.raises(Rejected, match="singleton-core"):
        lemmas.check_singleton(singleton, [1, 2], owen, excesses)


def test_market_sum_needs_each_market_once():
    parts = [nucleolus(part).certificate for part in market_games(EXAMPLE_2)]
    for game, given in [
        (EXAMPLE_2, parts[:2]),
        (EXAMPLE_2, [parts[0], *parts[:2]]),
        (EXAMPLE_2, [nucleolus(THREE_PLAYERS).certificate]),
        (CAPACITATED, parts),
    ]:
        with pytest.raises(Rejected, match="market-sum"):
            check_market_sum(game.to_dict(), given)


def test_a_shapley_value_that_does_not_add_up_is_withheld(monkeypatch):
    honest = shapley._by_markets
    monkeypatch.setattr(shapley, "_by_markets", lambda game: [x + 1 for x in honest(game)])
    with pytest.raises(CheckError):
        shapley_value(EXAMPLE_2)


@pytest.mark.parametrize(("game", "found"), [(ONE_MARKET, "not one point"), (TIED, "one point")])
def test_a_person_is_told_what_the_singleton_test_found(cli, save, game, found):
    path = save(game.to_dict())
    for ran in (cli("solve", path, "--certificate", "proof.json"), cli("check", "proof.json")):
        assert re.search(f"singleton-core +{found} ", ran.out)
    assert cli("solve", path, "--format", "json").json["checks"][-1]["status"] == "verified"


def test_the_cap_does_not_apply_to_the_least_core():
    certificate = nucleolus(BOUNDS_BIND).certificate
    certificate["least_core"]["level"]["coalitions"] *= 4
    assert check(certificate).least_core_value == -4
