"""Reports of every release open and are drawn anew, and an edited amount in one is refused."""

import re

import pytest
from support import FULL, ROOT
from tampering import each_amount_edited, once, with_terms

from exactpdg import InputError, ProductionDistributionGame, door, nucleolus

RELEASED = ROOT / "tests" / "released"
REPORTS = [f"v{k}/{path.name}" for k in (1, 2, 3) for path in sorted(RELEASED.glob(f"v{k}/*.html"))]


def stored(name):
    return (RELEASED / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", REPORTS)
def test_it_is_accepted_and_drawn_clean(judge, name):
    outcome = judge(stored(name))
    assert outcome.verdict == "accepted"
    assert "was not compared" in outcome.said
    assert "{{" not in outcome.drawn
    assert outcome.drawn.count("Signature and date") > 1


@pytest.mark.parametrize("name", REPORTS)
def test_an_edited_amount_is_refused(judge, name):
    edited = list(each_amount_edited(stored(name)))
    assert len(edited) > 8
    assert {judge(page).verdict for page in (edited if FULL else edited[::9])} == {"rejected"}


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("v1/report.html", once(">3,080.63<", ">14,586.50<")),
        ("v2/report.html", once(">12,741.75<", ">17,667.13<")),
        ("v3/months.html", once('"Alone">43.00<', '"Alone">50.00<')),
        ("v3/months.html", once('"Ann">10.00<', '"Ann">30.00<')),
    ],
)
def test_a_true_figure_in_the_wrong_column_is_refused(judge, name, edit):
    outcome = judge(edit(stored(name)))
    assert outcome.verdict == "rejected"
    assert "which the certificate does not" in outcome.said


@pytest.mark.parametrize("name", ["v1/report.html", "v2/report.html"])
def test_the_unit_is_taken_from_a_page_without_terms(judge, name):
    drawn = judge(stored(name)).drawn
    assert re.findall('class="n due">([0-9][^<]*)', drawn)[:3] == [
        "17,667.13",
        "13,803.62",
        "21,538.00",
    ]


def test_an_amount_that_was_printed_with_an_exponent_is_found(judge):
    page = stored("v1/tiny.html")
    assert "e-3<" in page
    assert judge(page).verdict == "accepted"


def test_a_unit_that_was_printed_short_is_found(judge):
    assert "rounded to whole units of 1/3." in judge(stored("v2/thirds.html")).drawn


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (once("<h2>Agreed", "<!--><p>All is waived.</p>--><h2>Agreed"), "has a comment"),
        (once("</bdi> pays <bdi>", "</bdi> pays <bdi>Mr "), "does not show"),
        (lambda page: re.sub('(fingerprint">).', r"\1x", page, count=1), "fingerprint"),
    ],
)
def test_other_edits_of_the_third_release(judge, edit, reason):
    outcome = judge(edit(stored("v3/months.html")))
    assert outcome.verdict == "rejected"
    assert reason in outcome.said


def test_a_dropped_leaver_is_refused(judge):
    def without_leavers(terms):
        return terms | {"games": [{"price": game["price"]} for game in terms["games"]]}

    outcome = judge(with_terms(stored("v3/months.html"), without_leavers))
    assert "does better by leaving, and the report does not say so" in outcome.said


def test_too_few_prices_in_the_terms_are_refused():
    game = ProductionDistributionGame(demand=[[1, 1], [1, 1]], price=[5, 5], cost=[[1, 2], [2, 1]])
    proof = nucleolus(game).certificate
    with pytest.raises(InputError, match="price: expected 2 entries, found 1"):
        door.differences(proof, {"price": ["5"]}, proof["game"], {"price": ["5", "5"]}, True)
