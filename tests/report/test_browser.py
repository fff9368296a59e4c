"""The report's own check, the verifier's page, and both on a phone and on paper."""

import hashlib
import re
from random import Random

import pytest
from pages import show
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, FULL, ODD, PARCELS, ROOT
from tampering import EDITS, YEAR, each_figure_edited, report, with_certificate

from benchmarks.games import community, recipe, regional
from exactpdg import ExplicitGame, example, game_from_dict, limits, nucleolus, read_game
from exactpdg.report.verifier import render_verifier

A4_INSIDE_MARGINS = 688  # pixels: 210 mm less two margins of 14


def own_verdict(tab, page):
    box = show(tab, page).locator("#formal-check")
    box.filter(has_not_text="may take a while").wait_for()
    verdict = box.get_attribute("data-verdict")
    assert tab.is_visible("#formal-alarm") == (verdict != "accepted")
    return verdict


def test_the_bundled_verifier_is_up_to_date():
    assert example("verifier.html").read_bytes().decode() == render_verifier()


def test_the_manual_has_the_verifiers_hash():
    digest = hashlib.sha256(example("verifier.html").read_bytes()).hexdigest()
    assert digest in (ROOT / "docs" / "statement.md").read_text(encoding="utf-8")


def wide_technology():
    rng = Random(1)

    def rows(count, width):
        return [[rng.randrange(1, 10**6) for _ in range(width)] for _ in range(count)]

    game = {"kind": "linear-production", "technology": rows(24, 2), "prices": [10**9, 3 * 10**9]}
    return game | {"endowments": rows(3, 24)}


GAMES = {
    "capacities": (CAPACITATED.to_dict(), "--round 25"),
    "linear": (CAPACITATED.to_linear_production().to_dict(), "--round 30"),
    "wide": (wide_technology(), "--round 0.01"),
    "no core": (BOUNDS_BIND.to_dict(), "--prenucleolus"),
    "costs": (ExplicitGame.airport(["0.002", "0.006", "0.014"]).to_dict(), "--round 1/300"),
    "netting": (community(7, 1, 1) | {"profit": "0.00012"}, "--round 0.01"),
    "many tariffs": (community(4, 1, 1) | {"profit": [f"{t}/7" for t in range(24)]}, ""),
    "market leaves": (CAPACITATED.to_dict(), "--method branching"),
    "a tree": (regional(9, 12, 1), "--method branching --round 100"),
    "on a worker": (recipe(30, 3, 1), "--round 0.01"),
    "odd names": (ODD.to_dict(), "--title <b>&amp;"),
    "ties": (EXAMPLE_2.to_dict(), "--round 1"),
}


@pytest.mark.parametrize("name", GAMES if FULL else ["capacities", "odd names", "many tariffs"])
@pytest.mark.sampled
def test_both_pages_draw_what_python_draws(cli, save, tab, verifier, name):
    game, flags = GAMES[name]
    page = report(cli, save(game), *flags.split())
    assert own_verdict(tab, page) == "accepted"
    assert verifier.judge(page).verdict == "accepted"
    assert cli("check", "report.html").code == 0


def random_game(rng, kind):
    n = rng.randint(1, 5)

    def rows(count, width, least=0):
        return [[f"{rng.randint(least, 40)}/8" for _ in range(width)] for _ in range(count)]

    game = {"kind": kind, "players": rng.sample(["A", "A ", "B", "\u0412", "1.50", "Total"], n)}
    if kind == "explicit":
        sense = rng.choice(["cost", "profit"])
        return game | {"order": "binary", "sense": sense, "values": rows(1, 2**n - 1)[0]}
    if kind == "netting":
        return game | {"net": rows(n, 3, -40), "profit": rows(1, 3)[0]}
    if kind == "linear-production":
        return game | {"technology": rows(2, 2, 1), "prices": [3, 5], "endowments": rows(n, 2)}
    capacity = [rng.choice([None, None, 3]) for _ in range(n)]
    return game | {"price": [3, 4], "cost": rows(n, 2), "demand": rows(n, 2), "capacity": capacity}


@pytest.mark.parametrize("seed", range(60 if FULL else 4))
def test_the_verifier_draws_the_same_bytes_for_random_games(cli, save, verifier, seed):
    rng = Random(seed)
    kinds = ["explicit", "netting", "linear-production", "production-distribution"]
    first = random_game(rng, kinds[seed % 4])
    games = [first | {"month": "0"}]
    for month in range(1, rng.choice([1, 3, 15])):
        game = random_game(rng, rng.choice([first["kind"]] * 9 + kinds))
        if game.get("sense", "profit") == first.get("sense", "profit"):
            games.append(game | {"month": str(month)})
    flags = ["--prenucleolus", "--round", rng.choice(["0.01", "1/7", "1", "5"])]
    if len(games) > 1:
        page = report(cli, save(games), "--each", "month", *flags)
    else:
        page = report(cli, save(first), *flags)
    outcome = verifier.judge(page)
    assert outcome.verdict == "accepted", outcome.said


@pytest.mark.long
def test_a_year_of_hours_fits_the_stack(verifier):
    game = game_from_dict(community(3, 365, 1))
    assert verifier.judge(nucleolus(game).certificate_json).verdict == "accepted"


@pytest.mark.long
def test_the_report_notices_a_careless_edit(cli, tab):
    page = report(cli, PARCELS, "--round", "0.01")
    edited = [*list(each_figure_edited(page))[::9], *(edit(page) for edit in EDITS.values())]
    edited.append(with_certificate(page, lambda text: "[" * 25 + "]" * 25))
    assert {own_verdict(tab, changed) for changed in edited} == {"rejected"}
    assert "Do not sign" in tab.inner_text("#formal-alarm")


def test_the_verifier_shows_the_edit_and_draws_the_truth(cli, verifier):
    page = report(cli, PARCELS, "--round", "0.01")
    outcome = verifier.judge(page.replace("17,667.13", "27,667.13"))
    assert "27,667.13" in outcome.said
    assert "27,667" not in outcome.drawn
    assert "17,667.13" in outcome.drawn


def test_the_verifier_runs_nothing_of_the_file(cli, verifier):
    trap = '<script>top.ran = 1</script><img src="x" onerror="top.ran = 1"><nav>'
    assert verifier.judge(report(cli, PARCELS).replace("<nav>", trap)).verdict == "accepted"
    assert verifier.tab.evaluate("window.ran") is None


def test_a_bare_certificate_is_drawn_without_what_it_does_not_prove(judge):
    drawn = judge(nucleolus(CAPACITATED.to_linear_production()).certificate_json).drawn
    assert "does not prove what each would earn alone" in drawn
    assert "Profit alone" not in drawn


def test_a_file_past_the_verifiers_limit_gets_no_verdict(verifier, save):
    verifier.tab.set_input_files("#file", save("0" * (limits.VERIFIER_BYTES + 1), "large.json"))
    box = verifier.tab.locator("#verdict[data-verdict]", has_text="large.json")
    assert box.get_attribute("data-verdict") == "unchecked"


@pytest.mark.parametrize(
    ("edit", "verdict"), [(lambda page: page, "Accepted"), (EDITS["an input"], "Rejected")]
)
def test_what_the_verifier_prints_carries_its_verdict(cli, verifier, edit, verdict):
    verifier.judge(edit(report(cli, PARCELS, "--round", "0.01")))
    verifier.tab.emulate_media(media="print")
    printed = verifier.tab.inner_text("body")
    verifier.tab.emulate_media(media="screen")
    assert printed.startswith(verdict)


def test_a_check_that_has_not_run_says_so_on_page_one(cli, tab, monkeypatch):
    show(tab, re.sub("script-src '[^']*'", "script-src 'none'", report(cli, PARCELS)))
    assert tab.inner_text("#formal-alarm").startswith("Not checked yet.")
    monkeypatch.setattr(limits, "PAGE_CHECK_WORK", 0)
    assert own_verdict(tab, report(cli, PARCELS)) is None


def test_a_check_that_is_running_gives_no_verdict(cli, save, tab):
    tab.add_init_script("Worker.prototype.postMessage = () => {}")
    show(tab, report(cli, save(community(6, 60, 1))))
    assert tab.inner_text("#formal-alarm") == (
        "This page is checking itself. There is no verdict yet."
    )


def eight_companies():
    return regional(8, 12, 4) | {"players": [f"Trasporti Alpini {k} S.p.A." for k in range(8)]}


def large_months():
    game = eight_companies()
    game["demand"] = [[amount * 10**6 for amount in row] for row in game["demand"]]
    return [game | {"month": month} for month in ("January", "February")]


LAYOUTS = {
    "eight companies": (eight_companies(), ""),
    "many resources": (wide_technology(), ""),
    "large months": (large_months(), "--each month"),
    "a year": (YEAR.read_text(encoding="utf-8"), "--each month"),
    "many members": (community(14, 1, 1), ""),
    "long figures": (EXAMPLE_2.replace(demand=[[10**40] * 3] * 3).to_dict(), ""),
    "long names": (EXAMPLE_2.replace(players=[c * 200 for c in "WXY"]).to_dict(), ""),
}


@pytest.mark.parametrize("name", LAYOUTS if FULL else ["many resources", "large months"])
def test_nothing_is_cut_off_on_a_phone_or_on_paper(cli, save, tab, name):
    game, flags = LAYOUTS[name]
    tab.set_viewport_size({"width": 390, "height": 800})
    show(tab, report(cli, save(game), "--round", "0.01", *flags.split()))
    assert tab.evaluate("document.documentElement.scrollWidth") <= 390
    tab.set_viewport_size({"width": A4_INSIDE_MARGINS, "height": 800})
    tab.emulate_media(media="print")
    assert tab.evaluate("document.documentElement.scrollWidth") <= A4_INSIDE_MARGINS


@pytest.mark.parametrize(("width", "media"), [(390, "screen"), (A4_INSIDE_MARGINS, "print")])
def test_no_amount_of_page_one_is_broken_over_two_lines(cli, save, tab, width, media):
    game = read_game(PARCELS)
    demand = [[amount * 10**7 + 1 for amount in row] for row in game.demand]
    game = game.replace(demand=demand, players=["Long name " * 7, "B", "C"])
    tab.set_viewport_size({"width": width, "height": 800})
    tab.emulate_media(media=media)
    show(tab, report(cli, save(game.to_dict()), "--round", 100))
    lines = tab.evaluate(
        """[...document.querySelectorAll("#statement td.n")].map((cell) => {
            const range = document.createRange();
            range.selectNodeContents(cell);
            return range.getClientRects().length;
        })"""
    )
    assert set(lines) == {1}
    assert tab.evaluate("document.documentElement.scrollWidth") <= width


def test_the_statement_of_eight_prints_on_one_page(cli, save, verifier):
    outcome = verifier.judge(report(cli, save(eight_companies()), "--round", "10000"))
    assert "Warning" in outcome.drawn
    verifier.tab.evaluate("document.getElementById('inputs').remove()")
    verifier.tab.emulate_media(media="print")
    printed = verifier.tab.pdf(format="A4")
    verifier.tab.emulate_media(media="screen")
    assert re.findall(rb"/Type /Pages\s*/Count (\d+)", printed) == [b"1"]
