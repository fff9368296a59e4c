"""Both checkers on weighted nucleoli: seeded tables, and one fault at a time."""

import json
from fractions import Fraction
from random import Random

import pytest
from faults import copy, off_by_one, split_weights
from support import EXAMPLE_2, FULL, formally, verdict
from tampering import report

from exactpdg import ExplicitGame, nucleolus, prenucleolus
from proofs_checks import Malformed, check
from proofs_checks.certificate import read_certificate
from proofs_checks.formal import check_formally
from proofs_checks.optimality import check_optimality

KINDS = ("per-capita", "proportional", "weighted")
ACCEPTED = ("accepted", "accepted")
REJECTED = ("optimality", "optimality")
MALFORMED = ("malformed", "malformed")


def uneven(coalition):
    weight = Fraction(len(coalition) ** 2, 3)
    return weight + 1 if "1" in coalition else weight


def seeded_table(seed):
    """Single players are worth little, so there is an imputation. Small values give ties."""
    rng = Random(seed)
    n = 2 + seed % 4
    values = [rng.randint(3, rng.choice([4, 30])) for _ in range(1, 2**n)]
    is_cost = seed % 3 == 2
    for player in range(n):
        values[2**player - 1] = 30 if is_cost else Fraction(rng.randint(1, 3), 5)
    return ExplicitGame(values, order="binary", sense="cost" if is_cost else "profit")


def seeded(kind, seed, solve=nucleolus):
    weights = uneven if kind == "weighted" else kind
    return copy(solve(seeded_table(seed), weights=weights).certificate)


def verdicts(document):
    return verdict(check, document), verdict(formally, document)


def optimality(document):
    return check_optimality(read_certificate(document))


def written(concept, values, allocation, level, **others):
    """Two players, whose least core halves what the single players leave."""
    first, second, both = map(Fraction, values)
    half = (both - first - second) / 2
    least_core = {
        "allocation": [str(first + half), str(second + half)],
        "level": {"excess": str(half), "coalitions": [listed("1"), listed("2")]},
    }
    return {
        "format": "exactpdg-certificate",
        "version": 5,
        "concept": concept,
        "game": {"kind": "explicit", "order": "binary", "values": values},
        "allocation": allocation,
        "levels": [level],
        "least_core": least_core,
        **others,
    }


def listed(members):
    return {"members": members, "weight": "1"}


def singles_at(excess):
    return {"excess": excess, "coalitions": [listed("1"), listed("2")]}


ONE_TO_TWO = written(
    "weighted nucleolus", ["0", "0", "3"], ["1", "2"], singles_at("1"), weights=["1", "2"]
)
HELD_AT_0 = written(
    "proportional nucleolus",
    ["0", "2", "5"],
    ["0", "5"],
    {"excess": "3/2", "coalitions": [listed("2")], "bounds": [{"player": 1, "weight": "1"}]},
)


@pytest.mark.parametrize("solve", [nucleolus, prenucleolus])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(24 if FULL else 4))
def test_both_accept_the_same_claim(seed, kind, solve):
    proof = seeded(kind, seed, solve)
    formal = formally(proof)
    assert formal.concept == f"{kind} {solve.__name__}"
    assert formal.allocation == check(proof).allocation


def test_the_verdict_names_its_theorem():
    assert formally(ONE_TO_TWO).checks[0].reference == "Coq: check_weighted_sound"


@pytest.mark.parametrize("kind", KINDS)
def test_one_player(kind):
    weights = uneven if kind == "weighted" else kind
    proof = nucleolus(ExplicitGame([5], order="binary"), weights=weights).certificate
    assert verdicts(proof) == ACCEPTED


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(8) if FULL else [1])
@pytest.mark.sampled
def test_the_same_verdict_on_each_number_off_by_one(seed, kind):
    seen = set()
    for faulty in off_by_one(seeded(kind, seed)):
        formal = verdict(formally, faulty)
        assert formal == verdict(optimality, faulty), faulty
        seen.add(formal)
    assert "optimality" in seen


@pytest.mark.parametrize("kind", KINDS)
def test_balancing_weights_must_be_positive(kind):
    for _, _, faulty in split_weights(seeded(kind, 1)):
        assert verdict(formally, faulty) == "optimality"


@pytest.mark.parametrize("kind", KINDS[:2])
def test_one_kind_does_not_pass_for_another(kind):
    other = KINDS[1 - KINDS.index(kind)]
    assert verdicts(seeded(kind, 1) | {"concept": f"{other} nucleolus"}) == REJECTED


def test_a_weighted_nucleolus_does_not_pass_for_the_plain_one():
    plain = seeded("proportional", 1) | {"version": 1, "concept": "nucleolus"}
    assert verdicts(plain) == REJECTED


@pytest.mark.parametrize("proof", [ONE_TO_TWO, HELD_AT_0], ids=["listed", "a single of weight 0"])
def test_written_certificates(proof):
    assert verdicts(proof) == ACCEPTED


def test_a_player_of_weight_0_is_no_coalition():
    assert verdicts(HELD_AT_0 | {"levels": [singles_at("3/2")]}) == REJECTED


def test_negative_weights():
    """Each equation holds, since the excess and both weights have changed sign."""
    negated = ONE_TO_TWO | {"weights": ["-1", "-2"], "levels": [singles_at("-1")]}
    assert verdicts(negated) == REJECTED


def with_weight(solve, values, mask, weight):
    """A true certificate, but for the weight of a coalition that it does not list."""
    game = ExplicitGame(values, order="binary")
    proof = copy(solve(game, weights=lambda coalition: 1).certificate)
    proof["weights"][mask - 1] = weight
    return proof


SINGLES_BIND = [0, 0, 0, 0, 0, 0, 9]
PAIRS_BIND = [0, 0, 5, 0, 5, 5, 9]


@pytest.mark.parametrize(
    ("solve", "values", "mask", "weight", "expected"),
    [
        (nucleolus, SINGLES_BIND, 3, "2", ACCEPTED),
        (nucleolus, SINGLES_BIND, 3, "201/100", REJECTED),
        (nucleolus, SINGLES_BIND, 3, "0", REJECTED),
        (nucleolus, SINGLES_BIND, 6, "-1", REJECTED),
        (nucleolus, PAIRS_BIND, 1, "0", ACCEPTED),
        (nucleolus, PAIRS_BIND, 1, "-1", REJECTED),
        (prenucleolus, PAIRS_BIND, 1, "1/2", ACCEPTED),
        (prenucleolus, PAIRS_BIND, 1, "0", REJECTED),
    ],
)
def test_the_weight_of_an_unlisted_coalition(solve, values, mask, weight, expected):
    assert verdicts(with_weight(solve, values, mask, weight)) == expected


@pytest.mark.parametrize(
    "change",
    [
        {"version": 1},
        {"version": 4},
        {"version": 1, "concept": "nucleolus"},
        {"concept": "nucleolus"},
        {"concept": "owen"},
        {"concept": "weighted owen"},
        {"concept": "weighted  nucleolus"},
        {"concept": "per-capita nucleolus"},
        {"concept": "proportional nucleolus"},
        {"concept": 5},
        {"weights": ["1"]},
        {"weights": ["1", "2", "3"]},
        {"weights": ["1", "two"]},
        {"weights": None},
        {"tree": {"nodes": []}},
    ],
    ids=json.dumps,
)
def test_a_malformed_certificate(change):
    assert verdicts(ONE_TO_TWO | change) == MALFORMED


@pytest.mark.parametrize("concept", ["weighted nucleolus", "equal nucleolus", " nucleolus"])
def test_a_concept_that_gives_no_weights(concept):
    assert verdicts(HELD_AT_0 | {"concept": concept}) == MALFORMED


def test_weights_need_a_table():
    label = {"version": 5, "concept": "per-capita nucleolus"}
    with pytest.raises(Malformed, match="needs a table"):
        formally(nucleolus(EXAMPLE_2).certificate | label)


def test_a_long_weight_is_paid_for():
    proof = seeded("weighted", 3)
    proof["weights"][0] = "1/" + "7" * 190_000
    proof["levels"] *= 400
    with pytest.raises(Malformed, match="--budget"):
        check_formally(json.dumps(proof).encode())


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("seed", range(12 if FULL else 3))
@pytest.mark.sampled
def test_the_verifier_draws_what_python_draws(cli, save, verifier, seed, kind):
    page = report(cli, save(seeded_table(seed).to_dict()), "--weights", kind, "--round", "1")
    outcome = verifier.judge(page)
    assert outcome.verdict == "accepted", outcome.said


@pytest.mark.skipif(not FULL, reason="needs FULL_TESTS")
def test_the_bound_on_leaving_where_no_page_tries_every_group(cli, save, verifier):
    """With 16 players and no core, page one shows the bound that the greatest weight gives."""
    rng = Random(0)
    values = [rng.randint(1, 1000) * (mask.bit_count() - 1) for mask in range(1, 2**16 - 1)]
    game = ExplicitGame([*values, 9000], order="binary")
    page = report(cli, save(game.to_dict()), "--weights", "per-capita", "--round", "1")
    outcome = verifier.judge(page)
    assert outcome.verdict == "accepted", outcome.said
