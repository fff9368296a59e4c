"""Each refusal's remedies are followed. The first listed here must reach the clean game."""

import json
import shlex

import pytest
from layouts import (
    COSTS,
    LIMITED,
    POOL,
    TABLE,
    as_csv,
    as_xlsx,
    coalition_rows,
    long_rows,
    meaning,
    renamed,
    values_in,
    wide_rows,
    with_capacity,
)
from tables import edited

from exactpdg import ExplicitGame, InputError, game_from_dict, nucleolus, read_game
from exactpdg.cli.parser import parse_arguments
from exactpdg.cli.reading import read_options

HEAD = ["coalition", "value"]
TOP, *BODY = long_rows()
MONTHS = (
    [["Month", *TOP]] + [["May", *row] for row in BODY] + [["June", *row[:2], 1, 1] for row in BODY]
)
UNCALCULATED = as_xlsx(long_rows(header="Firm,Hub,Qty,Margin,Capacity", extra=lambda *_: ["=9*99"]))
NOISY = ExplicitGame(["0.1", "0.2", "0.3"], order="binary", players=["A", "B"])


def priced(sign=1, header="Firm,Hub,Qty,Price,Cost", more=lambda a: []):
    return as_csv(
        [header.split(","), *([*row[:3], 5, sign * (5 - row[3]), *more(row[3])] for row in BODY)]
    )


def sums(label):
    """With a subtotal after each company's two rows."""
    rows = [TOP]
    for east, west in zip(BODY[::2], BODY[1::2]):
        rows += [east, west, [*label(east[0]), east[2] + west[2], ""]]
    return as_csv(rows)


# The file, flags given, part of the cause, and the game each remedy leads to (None: another).
CASES = {
    "a margin above the price": (
        as_csv(long_rows(header="Firm,Hub,Qty,Margin,Price", extra=lambda *_: [1])),
        "",
        "percentage",
        {"--accept percent": POOL},
    ),
    "a merged header": (
        as_xlsx(with_capacity("Firm,Hub,Qty,Margin"), ["D1:E1"]),
        "",
        "both",
        {"--column profit=D": POOL, "--column profit=E": None},
    ),
    "periods": (
        as_csv(with_capacity("Firm,Hub,Demand per week,Margin,Capacity per year")),
        "",
        "units",
        {"--accept units": LIMITED},
    ),
    "periods behind --column": (
        as_csv(with_capacity("Firm,Hub,Monthly loads,Margin,Capacity (annual)")),
        "--column demand=C",
        "units",
        {"--accept units": LIMITED},
    ),
    "tonnes and kilos": (
        as_csv(long_rows(header="Firm,Hub,Qty (t),Margin (€/kg)")),
        "",
        "units",
        {"--accept units": POOL},
    ),
    "cents": (
        priced(header="Firm,Hub,Qty,Price in €,Cost in cents"),
        "",
        "units",
        {"--accept units": POOL},
    ),
    "thousands in a number format": (
        as_xlsx(with_capacity("Firm,Hub,Qty,Margin,Capacity"), formats={"C2": '0.0"k"'}),
        "",
        "units",
        {"--accept units": LIMITED},
    ),
    "cases and bottles": (
        as_csv(long_rows(header="Firm,Hub,Qty (cases),Margin (€/bottle)")),
        "",
        "units",
        {"--accept units": POOL},
    ),
    "basis points": (
        as_csv(long_rows(header="Firm,Hub,Qty,Margin (bps)")),
        "",
        "percentage",
        {"--accept percent": POOL},
    ),
    "a total behind --column": (
        as_csv(long_rows(header="Firm,Hub,Qty,TotalProfit")),
        "--column profit=D",
        "line total",
        {"--accept line-totals": POOL},
    ),
    "a line total that nothing marks": (
        "Firm,Qty,Profit\nA,4230,3595.5\nB,2610,2871\nC,713,1069.5",
        "",
        "multiple of its row's demand",
        {"--accept line-totals": None},
    ),
    "a bare dollar beside another": (
        as_xlsx(long_rows(), formats={"D2": '"R$"0.00', "D3": "$0.00"}),
        "",
        "currencies",
        {"--accept currencies": POOL},
    ),
    "a row of units": (
        as_csv(
            [
                *with_capacity("Firm,Hub,Qty,Margin,Capacity")[:1],
                ["", "", "000s", "", "units"],
                *with_capacity("")[1:],
            ]
        ),
        "",
        "units",
        {"--accept units": LIMITED},
    ),
    "units above": (
        as_csv([["", "", "'000", "", ""], *with_capacity("Firm,Hub,Qty,Margin,Capacity")]),
        "",
        "units",
        {"--accept units": LIMITED},
    ),
    "a column of units": (
        as_csv(
            long_rows(
                header="Firm,Hub,Qty,Margin,Unit", extra=lambda d, a, q: ["kg" if d > 99 else "t"]
            )
        ),
        "",
        "unit",
        {"--accept units": POOL},
    ),
    "units in formats": (
        as_xlsx(long_rows(), formats={"C2": '0 "t"', "C3": '0 "kg"'}),
        "",
        "unit",
        {"--accept units": POOL},
    ),
    "percent": (
        as_csv(long_rows(header="Firm,Hub,Qty,Margin (%)")),
        "",
        "percentage",
        {"--accept percent": POOL},
    ),
    "a ratio called margin": (
        priced(header="Firm,Hub,Qty,Price,Cost,Margin", more=lambda a: [a * 20]),
        "",
        "minus cost",
        {"--ignore-column F": POOL},
    ),
    "a line total": (
        as_csv(long_rows(header="Firm,Hub,Qty,Stückgewinn,Profit", extra=lambda d, a, q: [d * a])),
        "",
        "line total",
        {"--column profit=D": POOL, "--accept line-totals": None},
    ),
    "subtotals as a market": (
        sums(lambda name: [name, "Razem"]),
        "",
        "totals row",
        {"--totals skip": POOL, "--totals keep": InputError},
    ),
    "subtotals as companies": (
        sums(lambda name: [f"Σ {name}", ""]),
        "",
        "totals row",
        {"--totals skip": POOL, "--totals keep": InputError},
    ),
    "a grand total": (
        as_csv([TOP, *BODY, ["Pool", "East", 627, 1]]),
        "",
        "totals row",
        {"--totals skip": POOL, "--totals keep": None},
    ),
    "negative costs": (priced(-1), "", "negative", {"--accept negative-costs": None}),
    "no stored value": (
        edited(UNCALCULATED, (b'"><f>', b'" t="str"><f>')),
        "",
        "formula",
        {"--accept formulas": POOL},
    ),
    "two dollars": (
        as_xlsx(long_rows(), formats={"D2": "[$HK$-C04]0.00", "D3": '"US$"0.00'}),
        "",
        "currencies",
        {"--accept currencies": POOL},
    ),
    "unlisted currencies": (
        as_xlsx(long_rows(), formats={"D2": "0.00 [$лв.-402]", "D3": '0.00 "€"'}),
        "",
        "currenc",
        {"--accept units": POOL},
    ),
    "width": (
        as_csv(long_rows()).replace("Elm,East", "Elm,Ｅast"),
        "",
        "width",
        {"--name-case merge": POOL, "--name-case distinct": None},
    ),
    "a hidden sheet": (
        as_xlsx(long_rows(header="Firm,Hub,Loads,Margin"), hidden=long_rows()),
        "",
        "hidden",
        {"--sheet Sheet": InputError, "--sheet Old": POOL},
    ),
    "names left blank": (
        as_csv(long_rows()).replace("Elm,West", ",West"),
        "",
        "missing",
        {"--accept ditto": POOL},
    ),
    "a footnote": (
        as_csv([TOP, *BODY, ["Source: our books"]]),
        "",
        "no figures",
        {"--skip-row 8": POOL},
    ),
    "a dash for capacity": (
        as_csv(long_rows(header="Firm,Hub,Qty,Margin,Capacity", extra=lambda *_: ["-"])),
        "",
        "dash",
        {"--accept dashes": None},
    ),
    "two months": (
        as_csv(MONTHS),
        "",
        "tells them apart",
        {"--repeats add": None, "--where Month=May": POOL, "--where Month=June": None},
    ),
    "years across": (
        as_csv(wide_rows(POOL, ["Firm", "Qty 2025", "Qty 2026", "Margin 2025", "Margin 2026"])),
        "",
        "period",
        {"--accept markets": None},
    ),
    "absent coalitions": (
        "coalition,value\nA+B,3",
        "",
        "missing",
        {
            "--missing zero": ExplicitGame([0, 0, 3], order="binary", players=["A", "B"]),
            "--missing split": InputError,
        },
    ),
    "masks": (
        as_csv([HEAD, *enumerate(values_in("binary", TABLE), 1)]),
        "",
        "never guessed",
        {"--order binary": renamed(TABLE, [1, 2, 3]), "--order binary-high": None},
    ),
    "games in JSON": (
        json.dumps({"a": dict(coalition_rows(TABLE)), "b": dict(coalition_rows(COSTS))}),
        "",
        "tells them apart",
        {"--where game=a": TABLE, "--where game=b": None},
    ),
    "games in rows": (
        as_csv(
            [
                ["run", *dict(coalition_rows(TABLE))],
                [1, *dict(coalition_rows(TABLE)).values()],
                [2, *[1] * 7],
            ]
        ),
        "",
        "second game",
        {"--where run=1": TABLE, "--where run=2": None},
    ),
    "costs not called so": (
        as_csv([HEAD, *coalition_rows(COSTS)]),
        "",
        "no imputation",
        {"--sense cost": COSTS, "--prenucleolus": None},
    ),
    "float noise": (
        "coalition,value\nA,0.1\nB,0.2\nA+B,0.29999999999999993",
        "",
        "no imputation",
        {"--significant 12": NOISY, "--prenucleolus": None},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_remedy_leads_where_it_says(cli, save, name):
    content, given, cause, outcomes = CASES[name]
    words = ["solve", str(save(content)), *given.split()]
    with pytest.raises(InputError, match=cause) as refusal:
        nucleolus(read_game(words[1], read_options(parse_arguments(words))))
    assert [shlex.join(remedy.flags) for remedy in refusal.value.remedies] == list(outcomes)
    said = cli(*words)
    assert said.code == 2
    assert all(flags in said.err for flags in outcomes)
    clean = [meaning(game) for game in outcomes.values() if game not in (None, InputError)]
    for flags, expected in outcomes.items():
        shown = cli(*words, *flags.split(), "--show-game", "--format", "json")
        assert (shown.code == 2) == (expected is InputError), shown.err
        if expected is None:
            assert meaning(game_from_dict(shown.json)) not in clean
        elif expected is not InputError:
            assert meaning(game_from_dict(shown.json)) == meaning(expected)


def test_a_known_header_named_by_column_still_confirms_its_unit(cli, save):
    path = save(as_csv(with_capacity("Firm,Hub,Qty,Margin,Capacity (parcels)")))
    assert cli("solve", path, "--strict").code == 2
    assert cli("solve", path, "--strict", "--column", "capacity=Capacity (parcels)").code == 0


@pytest.mark.parametrize(
    ("header", "flags", "currency", "is_scaled"),
    [
        ("Firm,Hub,Qty (000s),Margin (€),Capacity (000s)", [], "thousands of €", True),
        ("Firm,Hub,Qty (000s),Margin (€ per 1000),Capacity (000s)", [], "€", False),
        ("Firm,Hub,Qty,Margin (€ cents),Capacity", ["--accept=units"], "hundredths of €", True),
        ("Firm,Hub,Qty,Total margin per unit (€),Capacity", ["--column=profit=D"], "€", False),
    ],
)
def test_the_currency_carries_the_scale_of_the_shares(
    cli, save, header, flags, currency, is_scaled
):
    said = cli("solve", save(as_csv(with_capacity(header))), *flags, "--format", "json").json
    assert said["currency"] == currency
    assert any("not rescaled" in note for note in said["notes"] + said["warnings"]) == is_scaled


@pytest.mark.parametrize("labels", ["coalition", "sites"])
def test_a_titles_scale_is_noted_under_any_header(save, labels):
    rows = [["Depots, in thousands"], [labels, "value"], *coalition_rows(TABLE)]
    assert any("not rescaled" in note for note in read_game(save(as_csv(rows))).warnings)


@pytest.mark.parametrize("last", ["Profit", "Net profit"])
def test_unknown_headers_are_listed_once(cli, save, last):
    path = save(as_csv(long_rows(header=f"Bakery,Town,Loaves,{last}")))
    said = cli("solve", path).err
    assert "the player and the demand" in said
    assert "A 'Bakery', B 'Town', C 'Loaves'" in said
    flags = [f"--column={pair}" for pair in ("player=A", "market=B", "demand=C", "profit=D")]
    shown = cli("solve", path, *flags, "--show-game", "--format", "json")
    assert meaning(game_from_dict(shown.json)) == meaning(POOL)


def test_a_numbered_coalition_table_is_asked_for_its_labels(cli, save):
    rows = [[k, *row] for k, row in enumerate(coalition_rows(TABLE))]
    text = as_csv([["No", "sites", "Profit"], *rows]).replace("Elm+Yew,13", "Elm+Yev,13")
    assert "it lacks the coalition" in cli("solve", save(text)).err


def test_what_only_looks_like_a_scale(save):
    titled = as_csv([["A pool of 12,000 or 3 000 parcels since 2000"], *long_rows()])
    shown_in_thousands = as_xlsx(long_rows(), formats={"C2": '#,##0,"k"'})
    for content in (titled, shown_in_thousands):
        assert meaning(read_game(save(content))) == meaning(POOL)


def test_round_figures_that_divide_by_chance_are_no_line_totals(save):
    game = read_game(save("Firm,Qty,Profit\nA,1000,3\nB,2500,6\nC,3,12\nD,7,14"))
    assert [row[0] for row in game.profit] == [3, 6, 12, 14]


def test_a_misspelt_member_is_not_offered_missing_zero(cli, save):
    path = save(as_csv([HEAD, *coalition_rows(TABLE)]).replace("Elm+Yew,13", "Elm+Yev,13"))
    for flags in ([], ["--missing", "zero"]):
        said = cli("solve", path, *flags).err
        assert "cell A7" in said
        assert "'Yev'" in said
        assert "--missing" not in said


def test_labels_that_split_in_two_ways(cli, save):
    assert "two ways" in cli("solve", save("S,v\nAB,3\nAC,3\nBC,4\nN,9"), "--missing", "zero").err


def test_a_share_that_is_a_fraction_of_the_total(cli, save):
    x = nucleolus(TABLE).allocation
    rows = [[name, share, round(float(share / 25), 3)] for name, share in zip(TABLE.players, x)]
    game = save(TABLE.to_dict())
    answer = save(as_csv([["player", "x", "share"], *rows]), "answer")
    said = cli("verify", game, answer).err
    assert "'x' holds the answer, use --allocation-column amount=B" in said
    assert cli("verify", game, answer, "--allocation-column", "amount=B").code == 0
    assert cli("verify", game, answer, "--allocation-column", "amount=C").code == 1
