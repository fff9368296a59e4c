"""The figures in the formal checker's verdict are true, and the verifier uses no others."""

import json
import shutil
import subprocess
from fractions import Fraction

import pytest
import reference
from pages import Verifier
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, FULL, ROOT, THREE_PLAYERS

from exactpdg import ExplicitGame, ProductionDistributionGame, nucleolus, prenucleolus
from proofs_checks.formal import script

NO_CORE = ExplicitGame([1, 2, 9, 1, 8, 7, 10], order="binary")
TWO_LEVELS = ProductionDistributionGame([9, 6, 4], [2, 7, 3])
CASES = {
    "markets": (EXAMPLE_2, nucleolus, None),
    "two levels": (TWO_LEVELS, nucleolus, None),
    "capacities": (CAPACITATED, nucleolus, None),
    "a table": (THREE_PLAYERS, nucleolus, None),
    "bounds": (BOUNDS_BIND, nucleolus, None),
    "no core": (NO_CORE, prenucleolus, None),
    "per capita": (BOUNDS_BIND, nucleolus, "per-capita"),
    "proportional": (NO_CORE, prenucleolus, "proportional"),
}


def certificate_of(name):
    game, solve, weights = CASES[name]
    return solve(game, weights=weights).certificate


def load(source):
    """A function from a certificate to the verdict of this script."""
    import quickjs

    context = quickjs.Context()
    context.eval(source)

    def judge(document):
        return json.loads(context.get("exactpdgFormalCheck")(json.dumps(document), 1))

    return judge


def weight_of(weights, v, mask):
    if weights == "per-capita":
        return mask.bit_count()
    return v[mask] if weights == "proportional" else 1


def masks_of(level):
    groups = level["coalitions"] + [[player] for player in level["bounds"]]
    return [sum(1 << player for player in group) for group in groups]


def assert_true_figures(name, outcome):
    """`true_figures`, by brute force. Moves can change just the coalitions outside the span."""
    game, _, weights = CASES[name]
    n = len(game.players)
    v = reference.table(game)
    x = [Fraction(share) for share in outcome["allocation"]]
    proper = range(1, 2**n - 1)
    w = {mask: weight_of(weights, v, mask) for mask in proper}
    excess = {mask: reference.paid(x, mask) - v[mask] for mask in proper}
    assert Fraction(outcome["greatest_weight"]) == max(w.values())

    least = min(Fraction(excess[mask], w[mask]) for mask in proper)
    assert Fraction(outcome["levels"][0]["excess"]) == least

    settled = [2**n - 1]
    for level in outcome["levels"]:
        floor = Fraction(level["excess"])
        rank = reference.rank(settled, n)
        for mask in proper:
            if reference.rank([*settled, mask], n) > rank:
                assert excess[mask] >= floor * w[mask]
        for mask in masks_of(level | {"bounds": []}):
            assert excess[mask] <= floor * w[mask]
        settled += masks_of(level)


@pytest.mark.parametrize("name", CASES)
def test_the_figures_are_true(name):
    assert_true_figures(name, load(script())(certificate_of(name)))


def test_the_figures_of_a_known_game():
    levels = load(script())(certificate_of("two levels"))["levels"]
    assert [Fraction(level["excess"]) for level in levels] == [Fraction(15, 2), Fraction(21, 2)]
    assert [sorted(level["coalitions"]) for level in levels] == [[[0, 1], [2]], [[0, 2], [1]]]


def test_a_bound_is_returned_as_its_player():
    assert load(script())(certificate_of("bounds"))["levels"][0]["bounds"] == [2]


VOUCH_AS_FOR = """(written) => {
  const verdict = exactpdgFormalCheck(written, 1);
  globalThis.exactpdgFormalCheck = () => verdict;
}"""


def test_the_verifier_reads_no_level_of_the_certificate(tab):
    """The verdict stays the true one, while the certificate's levels deny that there is a core."""
    true = nucleolus(TWO_LEVELS).certificate_json
    false = true.replace('"excess": "15/2"', '"excess": "-1000"')
    assert false != true
    verifier = Verifier(tab)
    _, _, due = verifier.judge(true)
    tab.evaluate(VOUCH_AS_FOR, true)
    _, _, drawn = verifier.judge(false)
    assert drawn == due


CORRUPTIONS = 12
CORRUPTED = """
let build weighting n game shares certificate =
  let h = build weighting n game shares certificate in
  let whole k = Fractions.(plain (whole k)) in
  let shifted by ((top, bottom), rows) = ((Big_int_Z.add_int_big_int by top, bottom), rows) in
  let as_bounds (_, rows) = (whole (-1000), List.filter (fun r -> r.plain_held) rows) in
  let without_bounds (e, rows) = (e, List.map (fun r -> { r with plain_held = false }) rows) in
  let levels = h.plain_levels in
  let first = List.hd levels and later = List.tl levels in
  let plain_levels =
    match Mode.next () with
    | 0 -> levels
    | 1 -> (whole (-1000), []) :: levels
    | 2 -> levels @ [ (whole 1000, []) ]
    | 3 -> as_bounds first :: levels
    | 4 -> (whole (-1000), [ h.plain_whole ]) :: levels
    | 5 -> shifted (-1) first :: later
    | 6 -> shifted 1 first :: later
    | 7 -> first :: List.map (shifted 1) later
    | 8 -> later
    | 9 -> List.rev levels
    | 10 -> List.map without_bounds levels
    | _ -> levels @ [ (whole 1000, snd first) ]
  in
  { h with plain_levels }
"""


@pytest.fixture(scope="module")
def corrupted_script(tmp_path_factory):
    """A checker whose unverified code spoils the levels, in one way after another."""
    if not (FULL and shutil.which("coqc")):
        pytest.skip("needs Coq and FULL_TESTS")
    folder = tmp_path_factory.mktemp("corrupted") / "formal"
    shutil.copytree(ROOT / "proofs_checks/formal", folder)
    (folder / "ocaml/mode.ml").write_text("let at = ref (-1) let next () = incr at; !at")
    with (folder / "ocaml/hints.ml").open("a") as hints:
        hints.write(CORRUPTED)
    subprocess.run(["bash", folder / "build.sh"], check=True, capture_output=True)
    return (folder / "checker.generated.js").read_text()


@pytest.mark.parametrize("name", CASES)
def test_corrupted_hints_return_no_false_figure(corrupted_script, name):
    judge = load(corrupted_script)
    proof = certificate_of(name)
    untouched, with_empty_level, *others = [judge(proof) for _ in range(CORRUPTIONS)]
    assert untouched["verdict"] == "accepted"
    assert with_empty_level["verdict"] == "rejected"
    for outcome in others:
        if outcome["verdict"] == "accepted":
            assert_true_figures(name, outcome)
