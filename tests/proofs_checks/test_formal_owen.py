"""The checker extracted from Coq agrees with the Python one on certificates of Owen's point."""

import json
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest
from forgeries import random_game
from support import EXAMPLE_2, FULL, PARCELS, formally

from exactpdg import NettingGame, ProductionDistributionGame, nucleolus
from exactpdg.certifying.solution import prove_owen
from proofs_checks import Malformed, Rejected, check, limits
from proofs_checks.errors import OverLimit
from proofs_checks.formal import check_formally, script

KINDS = ("one market", "markets", "capacities", "linear", "netting")
SEEDS = range(12 if FULL else 3)

MARKET = {
    "kind": "production-distribution",
    "profit": [[9], [6], [4]],
    "demand": [[2], [7], [3]],
    "capacity": [None, 1, 1],
}
LOSS = {"kind": "production-distribution", "profit": [[9, -1]], "demand": [[2, 5]]}
WORKSHOP = {
    "kind": "linear-production",
    "technology": [[1, 2], [1, 1]],
    "prices": [3, 1],
    "endowments": [[2, 1], [0, 4]],
}
SURPLUS = {"kind": "netting", "net": [[2], [-1]], "profit": 1}
SHORTAGE = {"kind": "netting", "net": [[1], [-2]], "profit": 1}
TABLE = {"kind": "explicit", "order": "binary", "values": [0, 0, 1]}


def written(game, allocation, **owen):
    head = {"format": "exactpdg-certificate", "version": 4, "concept": "owen"}
    return head | {"allocation": allocation, "game": game, "owen": owen}


def solved(game):
    return prove_owen(game)[0].certificate


def seeded(kind, seed):
    return solved(random_game(kind, Random(f"{kind} {seed}")))


def outcome(checker, document):
    try:
        checker(document)
    except Rejected:
        return "rejected"
    except Malformed:
        return "malformed"
    return "accepted"


def outcomes(document):
    return outcome(check, document), outcome(formally, document)


GOOD = written(MARKET, [18, 63, 27], prices=[0, 0, 0, 9], plan={"1": 12})


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_both_read_the_same_split(kind, seed):
    proof = seeded(kind, seed)
    formal = formally(proof)
    python = check(proof)
    assert (formal.players, formal.allocation) == (python.players, python.allocation)


def test_an_acceptance_names_its_concept():
    assert formally(GOOD).concept == "owen"


def test_an_acceptance_does_not_claim_optimality():
    assert [(one.claim, one.status, one.reference) for one in formally(GOOD).checks] == [
        ("owen-core-point", "verified", "Coq: check_owen_sound"),
        ("core-membership", "verified", "Coq: check_owen_sound"),
    ]


def test_a_rejection_names_its_claim():
    with pytest.raises(Rejected) as raised:
        formally(GOOD | {"allocation": [19, 62, 27]})
    assert raised.value.claim == "owen-core-point"


def nudged(proof, part):
    """The certificate with each number of one part a little higher, and a little lower."""
    numbers = proof[part] if part == "allocation" else proof["owen"].get(part, [])
    places = list(numbers) if isinstance(numbers, dict) else range(len(numbers))
    for place in places:
        true = numbers[place]
        for step in (Fraction(1, 1000), Fraction(-1, 7)):
            numbers[place] = str(Fraction(true) + step)
            yield proof
        numbers[place] = true


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_any_other_share_is_rejected(kind, seed):
    seen = {outcomes(proof) for proof in nudged(seeded(kind, seed), "allocation")}
    assert seen == {("rejected", "rejected")}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("part", ["prices", "plan"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.sampled
def test_another_price_or_plan_gets_one_verdict(kind, part, seed):
    """It may still be right: the price of what nobody owns changes no share."""
    for proof in nudged(seeded(kind, seed), part):
        python, formal = outcomes(proof)
        assert formal == python, proof


ACCEPTED = {
    "markets": GOOD,
    "linear": written(WORKSHOP, [6, 0], prices=[3, 0], plan={"1": 2}),
    "surplus": written(SURPLUS, [0, 1], prices=[0]),
    "shortage": written(SHORTAGE, [1, 0], prices=[1]),
    "a tie, at any price": written(SURPLUS | {"net": [[1], [-1]]}, ["1/3", "2/3"], prices=["1/3"]),
    "a sale at a loss": written(LOSS, [18], prices=[0, 9, 0], plan={"1": 2, "2": 5}),
}

# Each breaks one condition alone: the shares follow the prices, unless they are the fault.
REJECTED = {
    "markets: shares moved": GOOD | {"allocation": [19, 62, 27]},
    "markets: negative price": written(MARKET, [18, 62, 27], prices=[0, -1, 0, 9], plan={"1": 12}),
    "markets: undervalued": written(MARKET, [16, 56, 24], prices=[0, 0, 0, 8], plan={"1": 12}),
    "markets: not optimal": written(MARKET, [20, 70, 30], prices=[0, 0, 0, 10], plan={"1": 12}),
    "markets: the unlimited priced": written(
        MARKET, [29, 56, 24], prices=[1, 0, 0, 8], plan={"1": 12}
    ),
    "markets: short plan": written(MARKET, [18, 63, 27], prices=[0, 0, 0, 9], plan={"1": 11}),
    "markets: past demand": written(MARKET, [24, 84, 36], prices=[0, 0, 0, 12], plan={"1": 16}),
    "markets: past capacity": GOOD | {"game": MARKET | {"capacity": [11, 1, 1]}},
    "markets: negative amount": written(
        MARKET, [20, 70, 30], prices=[0, 0, 0, 10], plan={"1": 16, "2": -4}
    ),
    "markets: a loss past demand": written(LOSS, [18], prices=[0, 9, 0], plan={"1": 2, "2": 6}),
    "linear: negative price": written(WORKSHOP, [7, -4], prices=[4, -1], plan={"1": 2}),
    "linear: undervalued": written(WORKSHOP, [4, 0], prices=[2, 0], plan={"1": 2}),
    "linear: not optimal": written(WORKSHOP, [3, 12], prices=[0, 3], plan={"1": 2}),
    "linear: overdrawn": written(WORKSHOP, [3, 12], prices=[0, 3], plan={"1": 5}),
    "netting: negative price": written(SURPLUS, [-2, 2], prices=[-1]),
    "netting: above the profit": written(SHORTAGE, [2, -2], prices=[2]),
    "netting: not optimal in surplus": written(SURPLUS, [1, "1/2"], prices=["1/2"]),
    "netting: not optimal in shortage": written(SHORTAGE, ["1/2", 1], prices=["1/2"]),
}

MALFORMED = {
    "called the nucleolus": GOOD | {"concept": "nucleolus"},
    "called the prenucleolus": GOOD | {"concept": "prenucleolus"},
    **{f"version {version!r}": GOOD | {"version": version} for version in (1, 2, 3, 5, "4")},
    "levels": GOOD | {"levels": []},
    "no owen": {key: part for key, part in GOOD.items() if key != "owen"},
    "a table": written(TABLE, [0, 1], prices=[], plan={}),
    "a share missing": GOOD | {"allocation": [18, 63]},
    "a price missing": written(MARKET, [18, 63, 27], prices=[9], plan={"1": 12}),
    "no plan": written(MARKET, [18, 63, 27], prices=[0, 0, 0, 9]),
    "no such product": written(MARKET, [18, 63, 27], prices=[0, 0, 0, 9], plan={"1": 12, "4": 0}),
    "an unknown key": GOOD | {"owen": GOOD["owen"] | {"transfer": 0}},
    "netting with a plan": written(SURPLUS, [0, 1], prices=[0], plan={}),
    "netting with a price too many": written(SURPLUS, [0, 1], prices=[0, 0]),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_both_accept(name):
    assert outcomes(ACCEPTED[name]) == ("accepted", "accepted")


@pytest.mark.parametrize("name", REJECTED)
def test_both_reject(name):
    assert outcomes(REJECTED[name]) == ("rejected", "rejected")


@pytest.mark.parametrize("name", MALFORMED)
def test_both_find_malformed(name):
    assert outcomes(MALFORMED[name]) == ("malformed", "malformed")


@pytest.mark.parametrize(
    "label", [{"concept": "owen"}, {"version": 4}, {"concept": "owen", "version": 4}], ids=str
)
def test_a_nucleolus_relabelled_is_malformed(label):
    assert outcomes(nucleolus(EXAMPLE_2).certificate | label) == ("malformed", "malformed")


def test_a_nucleolus_in_owens_form_is_rejected():
    proof = nucleolus(EXAMPLE_2).certificate
    forged = written(proof["game"], proof["allocation"], **proof["owen"])
    assert outcomes(forged) == ("rejected", "rejected")


def test_owens_point_in_the_form_of_a_nucleolus_is_rejected():
    forged = nucleolus(EXAMPLE_2).certificate | {"allocation": solved(EXAMPLE_2)["allocation"]}
    assert outcomes(forged) == ("rejected", "rejected")


def many_players(n):
    rng = Random(n)
    profit = [[Fraction(rng.randint(1, 9999), 100) for _ in range(3)] for _ in range(n)]
    demand = [[Fraction(rng.randint(0, 99), 4) for _ in range(3)] for _ in range(n)]
    return solved(ProductionDistributionGame(profit, demand))


def many_readings(members, periods):
    rng = Random(members)
    net = [[Fraction(rng.randint(-999, 999), 1000) for _ in range(periods)] for _ in range(members)]
    return solved(NettingGame(net, [Fraction(rng.randint(1, 30), 100) for _ in range(periods)]))


@pytest.mark.parametrize(
    ("make", "sizes"),
    [(many_players, [1000]), (many_readings, [1000, 4]), (many_readings, [2, 2880])],
    ids=["players", "members", "periods"],
)
def test_a_large_game_takes_a_hundredth_of_the_budget(make, sizes, monkeypatch):
    proof = make(*sizes)
    monkeypatch.setattr(limits, "FORMAL_WORK", limits.FORMAL_WORK // 100)
    assert formally(proof).allocation == tuple(map(Fraction, proof["allocation"]))


def idle(n, m):
    """A game with no demand, whose certificate is quick to write."""
    game = {"kind": "production-distribution", "profit": [[0] * m] * n, "demand": [[0] * m] * n}
    return written(game, [0] * n, prices=[0] * (n + m), plan={})


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
@pytest.mark.parametrize(
    "proof",
    [
        idle(20_000, 1),
        idle(1, 20_000),
        written(SURPLUS | {"net": [[1] * 20_000]}, [0], prices=[0] * 20_000),
    ],
    ids=["players", "markets", "periods"],
)
def test_a_small_stack_is_enough(proof, tmp_path):
    """Node is given 200 kB, which is less than a browser gives a worker."""
    call = f"console.log(exactpdgFormalCheck({json.dumps(json.dumps(proof))}, 1000))"
    (tmp_path / "run.js").write_text(f"{script()}\n{call}", encoding="utf-8")
    command = ["node", "--stack-size=200", tmp_path / "run.js"]
    ran = subprocess.run(command, check=True, capture_output=True)
    assert json.loads(ran.stdout)["verdict"] == "accepted"


def test_too_many_players():
    with pytest.raises(OverLimit, match="more than 20000 players"):
        formally(idle(20_001, 1))


@pytest.mark.parametrize(
    ("game", "key", "rows", "most"),
    [(MARKET, "profit", 1000, 1_000_000), (SURPLUS, "net", 4000, 4_000_000)],
)
def test_too_many_entries(game, key, rows, most):
    """The first row gives the width, so the others need not be written."""
    too_wide = game | {key: [[0] * 1001, *[[]] * (rows - 1)]}
    with pytest.raises(OverLimit, match=f"more than {most} entries"):
        formally(GOOD | {"game": too_wide})


def test_a_long_price_is_paid_for_at_every_reading():
    game = SURPLUS | {"net": [[1], [-1]] * 500}
    with pytest.raises(OverLimit, match="--budget"):
        formally(written(game, [0] * 1000, prices=["1/" + "7" * 100_000]))


def test_a_larger_budget_lifts_a_refusal(monkeypatch):
    monkeypatch.setattr(limits, "FORMAL_WORK", 10**5)
    assert check_formally(json.dumps(GOOD).encode(), budget=10).concept == "owen"


@pytest.mark.parametrize("checker", ["formal", "both"])
def test_the_command_names_the_theorem(cli, checker):
    cli("solve", PARCELS, "--rule", "owen", "--certificate", "proof.json")
    assert "check_owen_sound" in cli("check", "proof.json", "--checker", checker).out
