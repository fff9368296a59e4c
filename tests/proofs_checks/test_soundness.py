"""A false allocation is rejected, whatever proof comes with it."""

from copy import deepcopy
from fractions import Fraction

import pytest
import reference
from forgeries import blinkered_certificate
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, FULL, ONE_MARKET, THREE_PLAYERS, fractions

from benchmarks.games import sole_leader
from exactpdg import CheckError, ExplicitGame, game_from_dict, nucleolus, prenucleolus
from exactpdg.games.coalitions import ranges
from exactpdg.solvers.one_market import sweep
from exactpdg.strategies import explicit_games, production_distribution_games
from proofs_checks import Rejected, check
from proofs_checks.coalitions import read_coalition

TWO_MARKETS = game_from_dict(sole_leader(12, 2, 1))
GAMES = [EXAMPLE_2, ONE_MARKET, TWO_MARKETS, CAPACITATED, THREE_PLAYERS, BOUNDS_BIND]
TINY = Fraction(1, 10**30)


def rejected(certificate, reason=None):
    with pytest.raises(Rejected, match=reason) as caught:
        check(certificate)
    return caught.value


def level(excess, *coalitions, bounds=()):
    return {
        "excess": str(excess),
        "coalitions": [{"members": members, "weight": "1"} for members in coalitions],
        "bounds": [{"player": player, "weight": "1"} for player in bounds],
    }


@pytest.mark.parametrize("game", GAMES)
def test_payoffs_moved_by_ten_to_the_minus_thirty(game):
    good = nucleolus(game).certificate
    for gainer in range(3):
        for loser in (None, (gainer + 1) % 3):
            x = list(fractions(good["allocation"]))
            x[gainer] += TINY
            if loser is not None:
                x[loser] -= TINY
            reason = "efficiency" if loser is None else None
            rejected(good | {"allocation": list(map(str, x))}, reason)


@pytest.mark.parametrize("game", GAMES)
def test_dropped_reordered_and_repeated_levels(game):
    good = nucleolus(game).certificate
    levels = good["levels"]
    for k in range(len(levels)):
        rejected(good | {"levels": levels[:k] + levels[k + 1 :]})
        rejected(good | {"levels": levels[: k + 1] + levels[k:]})
    if levels[0]["excess"] != levels[-1]["excess"]:
        rejected(good | {"levels": levels[::-1]})


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("weight", ["0", "-1", "1000001/1000"])
def test_bad_weights(game, weight):
    certificate = nucleolus(game).certificate
    certificate["levels"][0]["coalitions"][0]["weight"] = weight
    rejected(certificate, "step 1" if game is ONE_MARKET else "condition 2")


@settings(max_examples=150 if FULL else 50)
@given(
    production_distribution_games(max_players=4, capacitated=True)
    | production_distribution_games(max_players=4)
    | explicit_games(max_players=4),
    st.data(),
)
def test_a_changed_game_is_accepted_only_if_the_allocation_is_still_right(game, data):
    certificate = nucleolus(game).certificate
    described = certificate["game"]
    row = described.get("values") or data.draw(
        st.sampled_from(described["profit"] + described["demand"])
    )
    k = data.draw(st.integers(0, len(row) - 1))
    row[k] = str(int(row[k]) + data.draw(st.integers(1, 9)))
    changed = game_from_dict(described)
    assume(getattr(changed, "uncapacitated", None) == getattr(game, "uncapacitated", None))
    try:
        accepted = check(certificate)
    except Rejected:
        return
    assert accepted.allocation == reference.nucleolus(reference.table(changed))


def test_a_least_core_point_that_is_not_the_nucleolus():
    """Conditions 1, 2 and 4 hold for 3.5, 3, 5.5; only {2,3} shows that it is wrong."""
    certificate = nucleolus(THREE_PLAYERS).certificate
    certificate["allocation"] = ["7/2", "3", "11/2"]
    certificate["levels"] = [level("1/2", "1-2", "3")]
    rejected(certificate, "condition 4")
    certificate["allocation"] = ["3", "7/2", "11/2"]
    certificate["levels"].append(level("3/2", "1,3", "2"))
    rejected(certificate, r"condition 3: \{2-3\} lies outside L_1")


@pytest.mark.parametrize("kind", ["boxes", "table", "explicit", "capacitated"])
def test_well_formed_proofs_that_fail_only_condition_3(kind):
    caught = 0
    for seed in range(12):
        document = sole_leader(14 if kind == "boxes" else 6, 2, seed)
        if kind == "capacitated":
            document["capacity"] = [2500] * 6
        game = game_from_dict(document)
        if kind == "explicit":
            game = ExplicitGame(reference.table(game), order="binary")
        forged = blinkered_certificate(game, seed % 4)
        if fractions(forged["allocation"]) != nucleolus(game).allocation:
            rejected(forged, r"condition 3: \{")
            caught += 1
    assert caught >= 4


def test_a_one_market_step_that_is_not_the_minimiser():
    """Fixing the players one by one, each as its own S̄, passes every step but is not feasible."""
    certificate = nucleolus(ONE_MARKET).certificate
    certificate["allocation"] = ["80", "105/2", "39/2", "55"]
    certificate["levels"] = [
        level("15/2", "1-2,4", "3"),
        level("21/2", "1,3-4", "2"),
        level(44, "1-3", "4"),
    ]
    rejected(certificate, "condition 3")


@given(st.integers(1, 2**400))
def test_the_checker_reads_any_coalition_the_solver_writes(mask):
    assert read_coalition(ranges(mask), "", 401) == mask


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda c: c["prices"].append(["0"] * 6), "infeasible: it undervalues product 1"),
        (lambda c: c["prices"].append(["-1", *["99"] * 5]), "negative price"),
        (lambda c: c["plans"][0]["plan"].update({"1": "1000"}), "overdraws resource"),
        (lambda c: c["plans"][0]["plan"].update({"1": "-1"}), "negative amount"),
        (lambda c: c["plans"][0].update(plan={}), "no price vector shows"),
        (lambda c: c["plans"].pop(), "no plan for"),
        (lambda c: c.update(prices=[]), "no price vector shows"),
        (lambda c: c.update(prices=c["prices"][:1]), "no price vector shows"),
        (lambda c: c["owen"].update(prices=["9"] * 6), "owen-core-point: the prices pay out"),
        (lambda c: c["owen"].update(prices=["0"] * 6), "owen-core-point: .* infeasible"),
    ],
)
def test_prices_and_plans(change, reason):
    certificate = nucleolus(CAPACITATED).certificate
    change(certificate)
    rejected(certificate, reason)


def test_too_few_price_vectors_for_the_unlisted_coalitions():
    good = nucleolus(game_from_dict(sole_leader(7, 2, 1) | {"capacity": [1200] * 7})).certificate
    reasons = []
    k = 0
    while k < len(good["prices"]):
        fewer = good | {"prices": good["prices"][:k] + good["prices"][k + 1 :]}
        try:
            check(fewer)
            good = fewer
        except Rejected as error:
            reasons.append(error.reason)
            k += 1
    assert any(reason.startswith("condition 3") for reason in reasons)


def test_misused_individual_rationality_bounds():
    good = nucleolus(BOUNDS_BIND).certificate
    assert good["levels"][0]["bounds"] == [{"player": 3, "weight": "1"}]
    rejected(good | {"concept": "prenucleolus"}, "only an explicit game's nucleolus may use bounds")
    rejected(prenucleolus(BOUNDS_BIND).certificate | {"concept": "nucleolus"}, r"\{3\} does better")
    slack = [level(-9, "1-2", bounds=[3]), level("1/2", "1", "2")]
    rejected(good | {"allocation": ["1/2", "1/2", "1"], "levels": slack}, "has excess 1, not 0")
    rejected(good | {"levels": [level(0, bounds=[1, 2, 3])]}, "level 1 has no coalition")
    negative = deepcopy(good)
    negative["levels"][0]["bounds"][0]["weight"] = "-1"
    rejected(negative, "no positive weight")


def test_the_least_core_value_needs_its_own_proof_when_bounds_bind():
    good = nucleolus(BOUNDS_BIND).certificate
    rejected({k: v for k, v in good.items() if k != "least_core"}, "'least_core' is needed")
    for point, claim, reason in [
        (["1", "1", "0"], level(-8, "1-2"), "condition 2"),
        (["1", "1", "0"], good["levels"][0], "no bounds"),
        (["2/3"] * 3, level("2/3", "1", "2", "3"), "condition 3"),
        (["3", "3", "3"], level(-4, "1-2", "3"), "efficiency"),
    ]:
        forged = good | {"least_core": {"allocation": point, "level": claim}}
        assert rejected(forged, reason).claim == "core-membership"


def test_a_wrong_result_of_our_own_is_withheld(monkeypatch, cli, save, tmp_path):
    honest = sweep.steps
    monkeypatch.setattr(sweep, "steps", lambda game: ((e + 1, s) for e, s in honest(game)))
    for method in ("sweep", "enumeration"):
        with pytest.raises(CheckError, match="single-step-primal-dual"):
            nucleolus(ONE_MARKET, method)
    ran = cli("solve", save(ONE_MARKET.to_dict()), "--certificate", "proof.json")
    assert (ran.code, ran.out) == (3, "")
    assert not (tmp_path / "proof.json").exists()
