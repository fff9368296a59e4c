"""The report and the verifier in headless Chromium."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, FULL, PARCELS, ROOT
from tampering import EDITS, YEAR, each_figure_edited, report, with_certificate

from benchmarks.games import community, recipe, regional
from exactpdg import ExplicitGame, example, game_from_dict, nucleolus
from exactpdg.report.verifier import render_verifier
from exactpdg.work import limits
from tests.cli.test_cli import ODD

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        yield playwright.chromium.launch(
            executable_path=CHROMIUM, args=QUIET.split(), chromium_sandbox=not is_root
        )


@pytest.fixture
def tab(browser):
    page = browser.new_page()
    page.set_default_timeout(0)
    yield page
    page.close()


def show(tab, page):
    Path("opened.html").write_text(page, encoding="utf-8")
    tab.goto(Path("opened.html").resolve().as_uri())
    return tab


def own_verdict(tab, page):
    box = show(tab, page).locator("#formal-check")
    box.filter(has_not_text="may take a while").wait_for()
    verdict = box.get_attribute("data-verdict")
    assert tab.is_visible("#formal-alarm") == (verdict != "accepted")
    return verdict


def verified(tab, content):
    if not tab.url.endswith("verifier.html"):
        tab.goto(example("verifier.html").as_uri())
    name = f"file{abs(hash(content))}"
    tab.set_input_files(
        "#file", {"name": name, "mimeType": "text/html", "buffer": content.encode()}
    )
    return tab.locator("#verdict[data-verdict]", has_text=name).get_attribute("data-verdict")


def test_the_bundled_verifier_is_up_to_date():
    assert example("verifier.html").read_bytes().decode() == render_verifier()


GAMES = {
    "capacities": (CAPACITATED.to_dict(), "--round 25"),
    "linear": (CAPACITATED.to_linear_production().to_dict(), "--round 30"),
    "no core": (BOUNDS_BIND.to_dict(), "--prenucleolus"),
    "costs": (ExplicitGame.airport(["0.002", "0.006", "0.014"]).to_dict(), "--round 1/300"),
    "netting": (community(7, 1, 1) | {"profit": "0.00012"}, "--round 0.01"),
    "market leaves": (CAPACITATED.to_dict(), "--method branching"),
    "a tree": (regional(9, 12, 1), "--method branching --round 100"),
    "on a worker": (recipe(30, 3, 1), "--round 0.01"),
    "odd names": (ODD.to_dict(), "--title <b>&amp;"),
    "ties": (EXAMPLE_2.to_dict(), "--round 1"),
}


@pytest.mark.parametrize("name", GAMES if FULL else ["capacities", "netting"])
def test_both_pages_draw_what_python_draws(cli, save, tab, name):
    page = report(cli, save(GAMES[name][0]), *GAMES[name][1].split())
    assert own_verdict(tab, page) == "accepted"
    front = tab.inner_text("#statement")
    assert verified(tab, page) == "accepted" and tab.inner_text("#statement") == front
    assert cli("check", "report.html").code == 0


def test_a_year_and_prices(cli, save, tab):
    assert verified(tab, report(cli, YEAR, "--each", "month", "--round", "0.01")) == "accepted"
    assert (
        verified(tab, report(cli, save("firm,hub,qty,price,cost\nA,x,1,5,7\nB,x,0,5,9\nB,y,2,4,1")))
        == "accepted"
    )


def test_a_year_of_hours_fits_the_stack(tab):
    game = game_from_dict(community(3, 365, 1))
    assert verified(tab, nucleolus(game).certificate_json) == "accepted"


def test_every_edit_is_noticed(cli, tab):
    page = report(cli, PARCELS, "--round", "0.01")
    figures, others = list(each_figure_edited(page)), [edit(page) for edit in EDITS.values()]
    others += [with_certificate(page, lambda text: "[" * 25 + "]" * 25)]
    assert {verified(tab, changed) for changed in figures + others} == {"rejected"}
    assert verified(tab, page.replace("17,667.13", "27,667.13")) == "rejected"
    assert "27,667.13" in tab.inner_text("#verdict") and "27,667" not in tab.inner_text("#pages")
    assert {own_verdict(tab, changed) for changed in figures[::6] + others[::2]} == {"rejected"}


def test_the_verifier_runs_nothing_of_the_file(cli, tab):
    trap = '<script>top.ran = 1</script><img src="x" onerror="top.ran = 1"><nav>'
    assert verified(tab, report(cli, PARCELS).replace("<nav>", trap)) == "accepted"
    assert tab.evaluate("window.ran") is None


def test_certificates_and_earlier_reports(tab):
    for game in (CAPACITATED, CAPACITATED.to_linear_production()):
        assert verified(tab, nucleolus(game).certificate_json) == "accepted"
    for version in ("v1", "v2"):
        assert (
            verified(tab, (ROOT / "tests/released" / version / "report.html").read_text("utf-8"))
            == "accepted"
        )
        assert "17,667.13" in tab.inner_text("#pages") and "No figure" in tab.inner_text("#verdict")
    assert verified(tab, " " * (limits.PAGE_CHECK_BYTES + 1)) == "unchecked"


def test_a_check_that_has_not_run_says_so_on_page_one(cli, tab, monkeypatch):
    show(tab, re.sub("script-src '[^']*'", "script-src 'none'", report(cli, PARCELS)))
    assert "Not checked here" in tab.inner_text("#formal-alarm")
    monkeypatch.setattr(limits, "PAGE_CHECK_WORK", 0)
    assert own_verdict(tab, report(cli, PARCELS)) is None


def eight_companies():
    return regional(8, 12, 4) | {"players": [f"Trasporti Alpini {k} S.p.A." for k in range(8)]}


def test_nothing_leaves_a_phones_screen(cli, save, tab):
    tab.set_viewport_size({"width": 390, "height": 800})
    for words in ([save(eight_companies())], [YEAR, "--each", "month"]):
        show(tab, report(cli, *words, "--round", "0.01"))
        assert tab.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_statement_of_eight_prints_on_one_page(cli, save, tab):
    page = report(cli, save(eight_companies()), "--round", "10000")
    assert "Warning" in page and own_verdict(tab, page) == "accepted"
    tab.evaluate("document.querySelectorAll('#statement ~ *').forEach((part) => part.remove())")
    assert re.findall(rb"/Type /Pages\s*/Count (\d+)", tab.pdf(format="A4")) == [b"1"]
