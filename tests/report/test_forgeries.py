"""What a sender could try, against `check` and against the verifier."""

import hashlib
import json
import re
from fractions import Fraction
from random import Random

import pytest
import reference
from support import BOUNDS_BIND, CAPACITATED, FULL, PARCELS
from tampering import (
    EDITS,
    blank_report,
    each_figure_edited,
    forged_report,
    once,
    report,
    with_terms,
)

from exactpdg import (
    ExplicitGame,
    LinearProductionGame,
    ProductionDistributionGame,
    nucleolus,
    prenucleolus,
    round_allocation,
)


def proof_of(game, **changes):
    solution = nucleolus(game)
    return json.dumps(solution.certificate | changes) if changes else solution.certificate_json


def text_of(drawn):
    return re.sub("<[^>]*>", "", drawn)


@pytest.fixture
def parcels(cli):
    return report(cli, PARCELS, "--round", "0.01")


def test_each_figure_on_page_one_is_covered(judge, parcels):
    edited = list(each_figure_edited(parcels))
    assert len(edited) > 35
    for changed in edited if FULL else edited[::5]:
        assert "where the certificate gives" in judge(changed).said


def test_other_edits_are_rejected(judge, parcels):
    verdicts = {name: judge(edit(parcels)).verdict for name, edit in EDITS.items()}
    assert verdicts == dict.fromkeys(EDITS, "rejected")


def test_the_style_and_the_head_are_covered(judge, parcels):
    assert judge(once("font-style: italic;", "")(parcels)).verdict == "rejected"
    assert judge("<p>Void</p>" + parcels).verdict == "rejected"


def test_line_ends_and_a_byte_order_mark_do_not_matter(judge, parcels):
    assert judge("\ufeff" + parcels.replace("\n", "\r\n")).verdict == "accepted"


def test_a_drawn_page_can_be_checked_again_but_takes_no_addition(judge, cli, parcels, tmp_path):
    assert cli("check", "report.html", "--draw", "sign.html").code == 0
    drawn = (tmp_path / "sign.html").read_text(encoding="utf-8")
    assert judge(drawn).verdict == "accepted"
    assert judge(drawn + "<style>.warning { display: none }</style>").verdict == "rejected"


def test_the_present_layout_cannot_pass_for_an_earlier_one(judge, parcels):
    outcome = judge(with_terms(parcels, lambda terms: terms | {"layout": 1}))
    assert "its terms deny it" in outcome.said


@pytest.mark.parametrize("start", ["%PDF-1.4", "PK\x03\x04"])
def test_a_pdf_or_a_workbook_is_named_as_such(judge, start):
    assert "a PDF or a workbook" in judge(start).said


def test_a_later_layout_gets_no_verdict(judge, parcels):
    outcome = judge(with_terms(parcels, lambda terms: terms | {"layout": 3}))
    assert outcome.verdict == "unchecked"
    assert "later release" in outcome.said


@pytest.mark.parametrize(
    "terms",
    [
        {"script": "x'; script-src *"},
        {"title": 7},
        {"each": "month"},
        {"labels": ["May"]},
        {"each": "month", "labels": [""]},
        {"games": [{"price": [5]}]},
        {"games": [{"other": "key"}]},
    ],
)
def test_terms_must_fit(judge, terms):
    assert "do not fit" in judge(blank_report(proof_of(CAPACITATED), **terms)).said


def test_a_plan_that_serves_where_nothing_is_earned(judge):
    game = ProductionDistributionGame(
        [[1, -30], [2, -1]], [[5, 0], [5, 5]], players=["Ann", "Bob"], markets=["Town", "Hills"]
    )
    owen = {"prices": ["0", "0", "2", "0"], "plan": {"3": "10", "2": "5"}}
    outcome = judge(blank_report(proof_of(game, owen=owen)))
    assert "the plan has 'Ann' serve 'Hills', where it earns nothing" in outcome.said


def test_a_prenucleolus_among_nucleoli(judge):
    proofs = nucleolus(BOUNDS_BIND).certificate_json, prenucleolus(BOUNDS_BIND).certificate_json
    outcome = judge(blank_report(*proofs, each="month", labels=["May", "June"]))
    assert "not all split by one rule" in outcome.said


def test_costs_are_not_added_to_profits(judge):
    proofs = proof_of(ExplicitGame.airport([1, 2])), proof_of(ExplicitGame.voting([1, 1], 2))
    outcome = judge(blank_report(*proofs, each="month", labels=["May", "June"]))
    assert "adds costs to profits" in outcome.said


def test_the_fingerprint_covers_the_game_wherever_that_stands(judge):
    honest = proof_of(ExplicitGame({"A": 1, "B": 2, "A+B": 6}))
    line = re.search(' "game": .*\n', honest)[0]
    assert hashlib.sha256(line.encode()).hexdigest() in judge(honest).drawn
    # The line that starts like the game's now ends before the values.
    split = once(' "values"', '\n"values"')(honest)
    assert hashlib.sha256(split.encode()).hexdigest() in judge(split).drawn


def test_a_line_with_another_game_gives_no_fingerprint(verifier):
    """Only the formal checker lets the decoy by, since it does not read `transfer`."""
    honest = nucleolus(ProductionDistributionGame([2, 1], [1, 1])).certificate
    decoy = '"transfer": {\n "game": {"kind": "other"},\n"end": 0}'
    forged = json.dumps(honest | {"transfer": 0}).replace('"transfer": 0', decoy)
    assert hashlib.sha256(forged.encode()).hexdigest() in verifier.judge(forged).drawn


TWO_RESOURCES = LinearProductionGame([[1], [2]], [6], [[4, 2], [0, 6]])
SECOND_ALONE = {"members": "2", "best": {"prices": ["6", "0"], "plan": {}}}


def with_first_alone(prices, plan):
    values = [{"members": "1", "best": {"prices": prices, "plan": plan}}, SECOND_ALONE]
    return {"games": [{"values": values}]}


def test_a_true_plan_and_prices_prove_a_value(judge):
    page = forged_report(proof_of(TWO_RESOURCES), **with_first_alone(["0", "3"], {"1": "1"}))
    assert "against 6.00 if each works alone" in text_of(judge(page).drawn)


@pytest.mark.parametrize(
    ("prices", "plan", "reason"),
    [
        (["0", "6"], {"1": "2"}, "overdraws"),
        (["0", "3/2"], {"1": "1/2"}, "undervalue"),
        (["-2", "4"], {}, "negative price"),
        (["0", "3"], {"1": "1/2"}, "to be (the )?best"),
        (["0", "3"], {"1": "-1"}, "negative amount"),
    ],
)
def test_a_false_plan_or_false_prices_prove_none(judge, prices, plan, reason):
    """In the first three, the plan earns what the prices allow, so only the named fault tells."""
    page = blank_report(proof_of(TWO_RESOURCES), **with_first_alone(prices, plan))
    assert re.search(reason, judge(page).said)


def test_the_joint_plan_may_not_overdraw(judge):
    game = ProductionDistributionGame([[2, 2], [1, 1]], [[1, 1], [1, 1]])
    owen = nucleolus(game).certificate["owen"] | {"plan": {"1": "4"}}
    assert "overdraws" in judge(blank_report(proof_of(game, owen=owen))).said


def test_everyone_together_is_no_group_that_leaves(judge):
    proof = proof_of(ExplicitGame({"A": 0, "B": 0, "A+B": 204}))
    outcome = judge(blank_report(proof, unit="100", games=[{"leaving": "1-2"}]))
    assert "said to do better by leaving does not" in outcome.said


def table_rounded_against(wanted):
    """Four players, of whom exactly the group `wanted` gains most once shares are rounded to 10."""
    rng = Random(wanted)
    while True:
        values = [10 * s.bit_count() + rng.randrange(-9, 4) for s in range(1, 15)]
        game = ExplicitGame([*values, 50], order="binary", players=list("ABCD"))
        solution = prenucleolus(game)
        amounts = round_allocation(game, solution, 10).amounts
        paid = [sum(x for i, x in enumerate(amounts) if s >> i & 1) for s in range(16)]
        gains = [value - own for value, own in zip(reference.table(game), paid)]
        if gains.index(max(gains)) == wanted and gains.count(max(gains)) == 1:
            return solution.certificate_json, max(gains)


@pytest.mark.parametrize("group", range(1, 15) if FULL else [1, 6, 11, 14])
def test_a_dropped_leaver_is_found_again(judge, group):
    proof, gain = table_rounded_against(group)
    drawn = text_of(judge(forged_report(proof, unit="10")).drawn)
    *others, last = [name for i, name in enumerate("ABCD") if group >> i & 1]
    names = f"{', '.join(others)} and {last}" if others else last
    assert re.search(f"(: |split, ){names} would earn {gain}.00 more", drawn)
    assert f"No group can be more than {gain}.00 better off by leaving." in drawn


def test_in_a_large_game_a_dropped_leaver_is_still_bounded(judge):
    """Shares of 1.5 leave no room. Nine are rounded down, and at most these can lose together."""
    game = ProductionDistributionGame([1] * 18, ["1.5"] * 18)
    drawn = text_of(judge(forged_report(proof_of(game), unit="1")).drawn)
    assert "Rounding gives a reason to leave" in drawn
    assert "No group can be more than 4.50 better off by leaving." in drawn


def test_a_bound_is_rounded_up(judge):
    proof = proof_of(ExplicitGame({"A": Fraction(4, 3), "B": Fraction(5, 3), "A+B": 3}))
    drawn = text_of(judge(forged_report(proof, unit="1")).drawn)
    assert "No group can be more than 0.34 better off by leaving." in drawn


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        (["Ann Lee", "Ann Lee "], ["Ann Lee", "Ann Lee\\u0020"]),
        (["Ann Lee", "Ann  Lee"], ["Ann Lee", "Ann \\u0020Lee"]),
        (["Ann Lee", "Ann\xa0Lee"], ["Ann\\u0020Lee", "Ann\\u00a0Lee"]),
        (["Ann", "A\u200bnn"], ["Ann", "A\\u200bnn"]),
        (["Ann", "Ann\U000e0041"], ["Ann", "Ann\\U000e0041"]),
        (["Ann", "\u0410nn"], ["Ann", "\\u0410nn"]),
        (["Иван", "Ивaн"], ["Ив\\u0430н", "Ивaн"]),
        (["Caf\xe9", "Cafe\u0301"], ["Caf\\u00e9", "Cafe\\u0301"]),
        (["Ilse", "llse"], ["\\u0049lse", "llse"]),
    ],
)
def test_names_that_look_alike_are_told_apart(judge, names, shown):
    drawn = judge(proof_of(ExplicitGame([0, 0, 2], order="binary", players=names))).drawn
    assert re.findall('<th scope="row"><bdi>([^<]*)', drawn)[:2] == shown
    assert "These names look alike" in drawn


def test_a_name_cannot_imitate_a_code(judge):
    game = ExplicitGame([0, 0, 2], order="binary", players=["A\u200b", "A\\u200b"])
    rows = re.findall('<th scope="row"><bdi>([^<]*)', judge(proof_of(game)).drawn)
    assert rows[:2] == ["A\\u200b", "A\\u005cu200b"]


def test_names_that_merely_resemble_each_other_are_left_alone(judge):
    names = ["Anna", "Иван", "Αννα", "Müller", "Muller", "Hall 1", "Hall I", "O", "0", "山田"]
    drawn = judge(proof_of(ProductionDistributionGame([1] * 10, [1] * 10, players=names))).drawn
    assert re.findall('<th scope="row"><bdi>([^<]*)', drawn)[:10] == names
    assert "look alike" not in drawn


def test_a_long_unit_gets_no_verdict(judge):
    rng = Random(1)
    top, bottom = ("".join(rng.choices("123456789", k=99_000)) for _ in range(2))
    proof = proof_of(ProductionDistributionGame(list(range(1, 61)), [1] * 60))
    assert judge(blank_report(proof, unit=f"{top}/{bottom}")).verdict == "unchecked"
