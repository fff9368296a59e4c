"""The checker extracted from Coq agrees with the Python one, and its reader is strict."""

import json
import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest
from forgeries import KINDS, corpus, dense_certificates, true_certificate
from support import (
    CAPACITATED,
    EXAMPLE_2,
    FULL,
    PARCELS,
    ROOT,
    THREE_PLAYERS,
    cases,
    formally,
    verdict,
)

import exactpdg
from benchmarks.games import past_64_bits, recipe, regional, sole_leader
from exactpdg import (
    CheckError,
    InputError,
    LimitError,
    ProductionDistributionGame,
    check_certificate,
    door,
    game_from_dict,
    nucleolus,
)
from proofs_checks import Malformed, Rejected, check, limits
from proofs_checks.certificate import read_certificate
from proofs_checks.formal import check_formally, script
from proofs_checks.optimality import check_optimality

GOOD = nucleolus(EXAMPLE_2).certificate_json


def optimality(document):
    return check_optimality(read_certificate(document))


@pytest.mark.parametrize("kind", [*KINDS, "dense"])
@pytest.mark.sampled
def test_the_same_verdict_on_seeded_certificates(kind):
    size = 14 if FULL else 2
    documents = dense_certificates(0, size) if kind == "dense" else corpus(kind, size, 16)
    seen = set()
    for document in documents:
        expected = verdict(optimality, document)
        if expected != "characterization-set":  # a claim that reading tests before optimality
            assert verdict(formally, document) == expected, document
            seen.add(expected)
    assert seen >= {"accepted", "optimality"}


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/released/*/*.proof.json")), ids=str)
def test_released_certificates(path):
    formal = check_formally(path.read_bytes())
    python = check(json.loads(path.read_bytes()))
    assert (formal.concept, formal.players) == (python.concept, python.players)
    assert formal.allocation == python.allocation


@pytest.mark.parametrize("case", cases("production_distribution"))
@pytest.mark.sampled
def test_stored_games(case):
    proof = nucleolus(game_from_dict(case["game"])).certificate
    assert formally(proof).allocation == tuple(map(Fraction, case["nucleolus"]))


@pytest.mark.parametrize(
    ("document", "method"),
    [
        (sole_leader(40, 1, 1), "sweep"),
        (recipe(20, 2, 1), "separation"),
        (regional(14, 9, 1), "branching"),
        (past_64_bits(8, 5, 1), "branching"),
    ],
)
def test_larger_games_and_a_cent_moved(document, method):
    solution = nucleolus(game_from_dict(document), method)
    assert formally(solution.certificate).allocation == solution.allocation
    first, second, *rest = solution.allocation
    moved = map(str, (first + Fraction(1, 100), second - Fraction(1, 100), *rest))
    assert verdict(formally, solution.certificate | {"allocation": list(moved)}) == "optimality"


@pytest.mark.parametrize(
    "change",
    [lambda nodes: nodes[:-1], lambda nodes: [*nodes, nodes[-1]], lambda nodes: [1] * 10**5],
    ids=["short", "long", "deep"],
)
def test_a_broken_tree(change):
    proof = nucleolus(game_from_dict(recipe(6, 3, 1)), "branching").certificate
    proof["tree"]["nodes"] = change(proof["tree"]["nodes"])
    assert verdict(formally, proof) == verdict(check, proof) == "optimality"


def test_a_player_branched_twice():
    proof = nucleolus(game_from_dict(recipe(6, 3, 1)), "branching").certificate
    nodes = proof["tree"]["nodes"]
    proof["tree"]["nodes"] = [nodes[0], *nodes, *nodes]
    assert verdict(formally, proof) == "optimality"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"version": 1', '"version": 1, "version": 1', "twice"),
        ('"version": 1', '"version": 1, "\\u0076ersion": 1', "twice"),
        ('"version": 1', '"version": 6', "versions"),
        ('"version": 1', '"version": 3', "another"),
        ('"players": ["1"', '"players": [1.5', "strings"),
        ('"markets": ["1"', '"markets": [1.5', "strings"),
        ('"version": 1', '"version": 1, "extra": 0', "unknown key"),
        ('"kind"', '"capacities": [0, 0, 0], "kind"', "unknown key"),
        ('"10/3"', '"10/0"', "a fraction"),
        ('"10/3"', '"10/3 "', "a fraction"),
        ('"10/3"', '"0x10"', "a fraction"),
        ('"10/3"', '""', "a fraction"),
        ('"10/3"', "1e1", "not valid JSON"),
        ('"10/3", ', "", "3 entries"),
        ('"demand": [["1"', '"demand": [["-1"', "negative"),
        ('"players": ["1"', '"players": ["2"', "differ"),
        ('"1-2"', '"2-1"', "rising"),
        ("\n}", "\n}}", "not valid JSON"),
        ("\n}", "\n}\0junk", "not valid JSON"),
        ("\n}", ",}", "not valid JSON"),
        ('"10/3"', "[" * 10**5, "nested too deeply"),
    ],
    ids=lambda text: ascii(text[:24]),
)
def test_the_reader_refuses(old, new, said):
    assert old in GOOD
    with pytest.raises(Malformed, match=said):
        formally(GOOD.replace(old, new, 1))


def test_the_reader_takes_every_spelling():
    game = ProductionDistributionGame(
        ["2.5", "-1"], [10**30, "0.25"], players=["\U0001f69a\\", '"é']
    )
    solution = nucleolus(game)
    written = json.dumps(solution.certificate, ensure_ascii=False)
    for old, new in [('"5/2"', "2.50"), (f'"{10**30}"', str(10**30)), ("1/4", "2\\/8")]:
        written = written.replace(old, new)
    written = written.replace('"members": "2"', '"members": "0x2"')
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        accepted = check_formally(written.encode(encoding))
        assert (accepted.players, accepted.allocation) == (game.players, solution.allocation)


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_text_never_yields_other_shares(kind):
    rng = Random(kind)
    text = json.dumps(true_certificate(kind, rng))
    for _ in range(25 if FULL else 8):
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(["", *'0-/.,"[]{}: ']) + text[at + 1 :]
        if verdict(formally, damaged) == "accepted":
            document = json.loads(damaged)
            document["game"].pop("markets", None)
            solve = getattr(exactpdg, document["concept"])
            assert (
                formally(damaged).allocation == solve(game_from_dict(document["game"])).allocation
            )


def test_the_budget_and_the_size_limit(monkeypatch):
    with pytest.raises(LimitError, match="more than 300 players"):
        check_certificate(
            nucleolus(game_from_dict(recipe(301, 1, 1))).certificate, checker="formal"
        )
    monkeypatch.setattr(limits, "FORMAL_WORK", 10**5)
    with pytest.raises(Malformed, match="--budget"):
        formally(GOOD)
    assert check_formally(GOOD.encode(), budget=10).concept == "nucleolus"


@pytest.mark.parametrize("checker", ["formal", "both"])
def test_the_command(cli, save, checker):
    cli("solve", PARCELS, "--certificate", "proof.json")
    ran = cli("check", "proof.json", "--checker", checker, "--game", PARCELS)
    assert ran.code == 0
    assert "141337/8" in ran.out
    assert "check_sound" in ran.out
    other = save(CAPACITATED.to_dict())
    assert cli("check", "proof.json", "--checker", checker, "--game", other).code == 1
    wrong = save(GOOD.replace('"10/3", "4/3"', '"3", "5/3"'))
    assert cli("check", wrong, "--checker", checker, "--format", "json").json["accepted"] is False
    assert cli("check", save("{"), "--checker", checker).code == 2


def test_formal_decides_alone_and_both_need_both(monkeypatch):
    proof = nucleolus(THREE_PLAYERS).certificate
    wrong = proof | {"allocation": ["3", "7/2", "11/2"]}
    monkeypatch.setattr(door, "check", lambda *_, **__: check(proof))
    assert check_certificate(wrong).concept == "nucleolus"
    for checker in ("formal", "both"):
        with pytest.raises(Rejected):
            check_certificate(wrong, checker=checker)
    with pytest.raises(CheckError, match="different shares"):
        check_certificate(json.loads(GOOD), checker="both")


def test_without_the_extra(monkeypatch):
    monkeypatch.setattr(door, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=re.escape('pip install ".[formal]"')):
        check_certificate(json.loads(GOOD), checker="formal")


def test_the_script_is_marked_and_can_stand_in_a_page():
    assert script().startswith("// GENERATED")
    assert "Lesser General Public License" in script()
    assert not re.search("</script|<!--", script(), re.IGNORECASE)


HOSTILE = """
let build weighting n game shares certificate =
  let h = build weighting n game shares certificate and k = Big_int_Z.big_int_of_int in
  let spoil mode bit value = if (mode lsr bit) land 1 = 1 then k (-(mode / 16)) else value in
  let mode = Mode.next () in
  let number (top, bottom) = (top, spoil mode 2 bottom) in
  let row r =
    { r with plain_weight = number r.plain_weight; plain_plan = (fun i -> number (r.plain_plan i));
      plain_dual = (fun i -> (fst (r.plain_dual i), spoil mode 3 (snd (r.plain_dual i)))) }
  in
  { h with plain_game_unit = spoil mode 0 h.plain_game_unit;
    plain_share_unit = spoil mode 1 h.plain_share_unit; plain_whole = row h.plain_whole;
    plain_levels = List.map (fun (e, rows) -> (number e, List.map row rows)) h.plain_levels }
"""
HOSTILE_OWEN = """
let build n game shares certificate =
  let h = build n game shares certificate and mode = Mode.next () in
  let spoil bit value =
    if (mode lsr bit) land 1 = 1 then Big_int_Z.big_int_of_int (-(mode / 16)) else value
  in
  let numbers bit given k = (fst (given k), spoil bit (snd (given k))) in
  { plain_owen_unit = spoil 0 h.plain_owen_unit; plain_owen_prices = numbers 1 h.plain_owen_prices;
    plain_owen_plan = numbers 2 h.plain_owen_plan }
"""


@pytest.mark.skipif(not (FULL and shutil.which("coqc")), reason="needs Coq and FULL_TESTS")
def test_zero_and_negative_hints_accept_nothing_false(tmp_path):
    """A checker is built whose units and denominators become 0 or −1, in 32 ways by turns."""
    import quickjs

    folder = shutil.copytree(ROOT / "proofs_checks/formal", tmp_path / "formal")
    (folder / "ocaml/mode.ml").write_text("let at = ref (-1) let next () = incr at; !at mod 32")
    with (folder / "ocaml/hints.ml").open("a") as hints:
        hints.write(HOSTILE)
    with (folder / "ocaml/owen_hints.ml").open("a") as hints:
        hints.write(HOSTILE_OWEN)
    subprocess.run(["bash", folder / "build.sh"], check=True, capture_output=True)
    context = quickjs.Context()
    context.eval((folder / "checker.generated.js").read_text())

    def verdicts(document):
        run = context.get("exactpdgFormalCheck")
        return [json.loads(run(json.dumps(document), 1))["verdict"] for _ in range(32)]

    true = nucleolus(ProductionDistributionGame([9, 6, 4], [2, 7, 3])).certificate
    assert verdicts(true)[0] == "accepted"
    assert "rejected" in verdicts(true)
    for shares in (["1000", "-5", "0"], ["37", "103/2", "39/2"], ["0", "0", "0"]):
        assert set(verdicts(true | {"allocation": shares})) == {"rejected"}

    owen = {key: true[key] for key in ("format", "game", "owen")}
    owen |= {"version": 4, "concept": "owen", "allocation": ["18", "63", "27"]}
    assert verdicts(owen)[0] == "accepted"
    for shares in (true["allocation"], ["-18", "-63", "-27"], ["0", "0", "0"]):
        assert set(verdicts(owen | {"allocation": shares})) == {"rejected"}


@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
def test_the_build_refuses_an_admitted_proof(tmp_path):
    folder = shutil.copytree(ROOT / "proofs_checks/formal", tmp_path / "formal")
    for path in (folder / "coq").glob("*.v"):
        path.unlink()
    (folder / "coq/Assumptions.v").write_text(
        "Require Import Reals. Lemma gap : False. Admitted.\n"
        "Definition results := (gap, completeness). Print Assumptions results.\n"
    )
    ran = subprocess.run(["bash", folder / "build.sh"], capture_output=True, text=True)
    assert ran.returncode == 1
    assert re.findall("^[<>].*", ran.stdout, re.MULTILINE) == ["< gap"]
