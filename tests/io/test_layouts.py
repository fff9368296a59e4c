"""Whatever the layout, a file gives the game that was written into it, or a refusal."""

import json
import random
from fractions import Fraction

import pytest
from layouts import (
    COSTS,
    LABELS,
    LIMITED,
    POOL,
    TABLE,
    as_csv,
    as_json,
    as_markdown,
    as_xlsx,
    coalition_rows,
    long_rows,
    meaning,
    membership_rows,
    number,
    renamed,
    subsets,
    values_in,
    wide_rows,
    with_capacity,
)
from tables import edited

from exactpdg import (
    ExplicitGame,
    InputError,
    ProductionDistributionGame,
    ReadOptions,
    prenucleolus,
    read_game,
    verify,
)
from exactpdg.games.orders import ORDERS
from exactpdg.io.to_game.misspellings import possible_misspellings

HEAD = ["coalition", "value"]
NUMBERED = renamed(TABLE, list("123"))
LETTERED = renamed(TABLE, list("ABC"))
COMPASS = renamed(TABLE, list("NSE"))
ROWS = coalition_rows(TABLE)
TWO_ROWS = [["Company", "Volume", None, "Margin", None], [None, *POOL.markets * 2]]
STRICT = (
    (
        b"schemas.openxmlformats.org/spreadsheetml/2006/main",
        b"purl.oclc.org/ooxml/spreadsheetml/main",
    ),
    (
        b"schemas.openxmlformats.org/officeDocument/2006/rel",
        b"purl.oclc.org/ooxml/officeDocument/rel",
    ),
)

READ = {
    "merged companies": (as_xlsx(long_rows(), ["A2:A3", "A4:A5", "A6:A7"]), POOL),
    "merged capacity": (as_xlsx(with_capacity("Firm,Hub,Qty,Margin,Capacity"), ["E2:E3"]), LIMITED),
    "header in the row above": (
        as_csv([["", "", "", "", "Capacity"], *with_capacity("Firm,Hub,Qty,Margin,")]),
        LIMITED,
    ),
    "row of units": (as_csv([long_rows()[0], ["", "", "t", "€/tonne"], *long_rows()[1:]]), POOL),
    "same units": (
        as_csv(with_capacity("Firm,Hub,Demand (t/year),Margin per t,Capacity (tons p.a.)")),
        LIMITED,
    ),
    "line total": (
        as_csv(long_rows(header="Firm,Hub,Qty,Unit margin,Profit", extra=lambda d, a, q: [d * a])),
        POOL,
    ),
    "percentage beside the margin": (
        as_csv(long_rows(header="Firm,Hub,Qty,Margin,Profit %", extra=lambda d, a, q: [a * 20])),
        POOL,
    ),
    "row numbers": (as_csv([[k or "", *row] for k, row in enumerate(long_rows())]), POOL),
    "wide, merged": (as_xlsx(wide_rows(POOL, *TWO_ROWS), ["A1:A2", "B1:C1", "D1:E1"]), POOL),
    "wide, saved as CSV": (as_csv(wide_rows(POOL, *TWO_ROWS)), POOL),
    "wide, markets on top": (
        as_csv(
            wide_rows(POOL, ["", *POOL.markets * 2], ["Firm", "Qty", "Qty", "Margin", "Margin"])
        ),
        POOL,
    ),
    "wide, one row": (
        as_csv(
            wide_rows(
                POOL,
                [
                    "Firm",
                    "demand_East",
                    "demand_West",
                    "East unit margin (€)",
                    "Margin per unit West",
                ],
            )
        ),
        POOL,
    ),
    "wide, in brackets": (
        as_csv(
            wide_rows(
                POOL, ["Firm", "Volume (East)", "Volume (West)", "Margin (East)", "Margin (West)"]
            )
        ),
        POOL,
    ),
    "padding": (as_xlsx(long_rows(), formats={"C2": "0_%", "C3": r"0\ _€", "D2": '"£"0.00'}), POOL),
    "strict": (edited(as_xlsx(long_rows()), *STRICT), POOL),
    "escapes": (edited(as_xlsx(long_rows()), (b"Hub<", b"Hub_x000D__x000A_<")), POOL),
    "far formats": (as_xlsx(long_rows(), formats={f"XFD{k}": "0.0" for k in range(1, 800)}), POOL),
    "hidden twin": (as_xlsx(long_rows(), hidden=long_rows()[:3]), POOL),
    **{
        f"labels: {name}": (as_csv([HEAD, *coalition_rows(TABLE, label)]), TABLE)
        for name, label in LABELS.items()
    },
    **{
        f"words: {nobody} {everyone}": (
            as_csv([HEAD, [nobody, 0], *ROWS[:-1], [everyone, 25]]),
            TABLE,
        )
        for nobody, everyone in [
            ("∅", "N"),
            ("none", "Grand coalition"),
            ("0", "all"),
            ("", "Total"),
        ]
    },
    "letters with N": (
        as_csv([HEAD, *coalition_rows(LETTERED, "".join)[:-1], ["N", 25]]),
        LETTERED,
    ),
    "a player called N": (as_csv([HEAD, *coalition_rows(COMPASS, "".join)]), COMPASS),
    "unquoted braces": (
        "S,v(S)\n" + "\n".join(f"{a},{b}" for a, b in coalition_rows(TABLE, LABELS["braces"])),
        TABLE,
    ),
    "equations": (
        "\n".join(f"{a} = {b}" for a, b in coalition_rows(NUMBERED, LABELS["v of"])),
        NUMBERED,
    ),
    "a Python dict": (repr({s: int(TABLE.value(s)) for s in subsets(TABLE.players)}), TABLE),
    "n, then rows": (as_csv([["n", 3], *ROWS]), TABLE),
    "no header": (as_csv(ROWS), TABLE),
    "members then value": (
        "\n".join(f"{a} {b}" for a, b in coalition_rows(NUMBERED, " ".join)),
        NUMBERED,
    ),
    "flags then value": (as_csv(membership_rows(TABLE)[1:]), NUMBERED),
    "membership": (as_csv(membership_rows(COSTS, "Total cost")), COSTS),
    "one column a coalition": (as_csv(zip(HEAD, *ROWS)), TABLE),
    "v12 columns": (as_csv(zip(*coalition_rows(NUMBERED, lambda s: "v" + "".join(s)))), NUMBERED),
    "Markdown": (as_markdown([["Subset", "Payoff"], *coalition_rows(TABLE, "|".join)]), TABLE),
    "c(S)": (as_csv([["S", "c(S)"], *coalition_rows(COSTS)]), COSTS),
    "cost savings": (as_csv([["Players", "Cost savings"], *ROWS]), TABLE),
    "JSON labels": (as_json(coalition_rows(TABLE, LABELS["tuple"])), TABLE),
    "JSON costs": (json.dumps({"n": 3, "costs": dict(coalition_rows(COSTS, ",".join))}), COSTS),
    "JSON records": (json.dumps([{"members": a.split("+"), "value": b} for a, b in ROWS]), TABLE),
    "JSON game file with commas": (
        json.dumps(
            {
                "kind": "explicit",
                "players": TABLE.players,
                "values": dict(coalition_rows(TABLE, ",".join)),
            }
        ),
        TABLE,
    ),
}


@pytest.mark.parametrize("name", READ)
def test_no_needless_refusal(save, name):
    content, game = READ[name]
    assert read_game(save(content)) == game


LISTS = {
    "lines": lambda v, n: "\n".join(map(str, v)),
    "commas": lambda v, n: ",".join(map(str, v)),
    "R": lambda v, n: (
        f"# the game\nv <- c({', '.join(map(str, v[:4]))},\n {', '.join(map(str, v[4:]))})"
    ),
    "MATLAB": lambda v, n: f"v = [{' '.join(map(str, v))}];",
    "Mathematica": lambda v, n: "{0, " + ", ".join(map(str, v)) + "}",
    "JSON": lambda v, n: json.dumps(v),
    "n first": lambda v, n: "\n".join(map(str, [n, *v])),
    "n and 0 first": lambda v, n: f"{n}\n0 " + " ".join(map(str, v)),
    "decimal commas": lambda v, n: "value\n" + "\n".join(f"{x:.2f}".replace(".", ",") for x in v),
    "workbook": lambda v, n: as_xlsx([[x] for x in v]),
}
FOUR = ExplicitGame([3, 5, 14, 2, 11, 13, 25, 1, 9, 8, 31, 7, 19, 23, 47], order="binary")


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("form", LISTS)
def test_a_bare_list_in_each_order(save, form, order):
    path = save(LISTS[form](values_in(order, FOUR), 4))
    assert read_game(path, ReadOptions(order=order)) == FOUR
    with pytest.raises(InputError, match="never guessed"):
        read_game(path)


@pytest.mark.parametrize("order", ORDERS)
def test_solve_reads_what_export_writes(cli, save, order):
    lines = cli("export", save(FOUR.to_dict()), "--order", order).out
    assert lines.split() == list(map(str, values_in(order, FOUR)))
    again = cli(
        "export", save(lines), "--input-order", order, "--order", "binary", "--format", "json"
    )
    assert read_game(save(again.out)) == FOUR
    assert "--input-order binary" in cli("export", save(lines), "--order", order).err


@pytest.mark.parametrize("order", ORDERS[1:])
def test_verify_names_each_order(order):
    misread = ExplicitGame(FOUR.values, order=order)
    answer = prenucleolus(misread).allocation
    messages = [cause.message for cause in verify(FOUR, answer, prenucleolus=True).causes]
    assert any(f"in binary order, read as {order}." in message for message in messages)


@pytest.mark.parametrize("order", ["binary", "binary-high"])
@pytest.mark.parametrize("form", ["{}", "{:04b}", "{:b}"])
def test_masks_and_bit_strings(save, form, order):
    rows = [[form.format(k), value] for k, value in enumerate([0, *values_in(order, FOUR)])]
    assert read_game(save(as_csv([HEAD, *rows[::-1]])), ReadOptions(order=order)) == FOUR


def random_market_game(rng):
    n = rng.randint(1, 4)
    m = rng.randint(2, 3)
    top = rng.choice([3, 30, 3000])
    return ProductionDistributionGame(
        [[Fraction(rng.randint(0, top), 4) for _ in range(m)] for _ in range(n)],
        [[rng.randint(0, top) for _ in range(m)] for _ in range(n)],
        capacity=rng.choice([None, [rng.randint(1, top) for _ in range(n)]]),
        players=rng.sample(["Ash", "Elm & Co", "Yew", "Oak 2", "N", "Fir"], n),
        markets=rng.sample(["East", "West", "Old Town", "A"], m),
    )


def random_wide_rows(rng, game):
    roles = [role for role in ("Volume", "Margin") for _ in game.markets]
    two_rows = [["Company", *roles], ["", *game.markets * 2]]
    one_row = [[" ".join(pair).strip() for pair in zip(*two_rows)]]
    return wide_rows(game, *rng.choice([two_rows, one_row]))


def random_markets(rng):
    """A game and its rows, which may have subtotals, line totals and a nameless capacity."""
    game = random_market_game(rng)
    is_limited = game.capacity[0] is not None
    if rng.random() < 0.3 and not is_limited:
        return game, random_wide_rows(rng, game)
    names = f"Company,Hub,Volume,Margin,Profit,{rng.choice(['Capacity', ''])}"
    header, *rows = long_rows(game, names, lambda d, a, q: [d * a, q])
    rng.shuffle(rows)
    if rng.random() < 0.3 and len(game.players) > 1 and min(map(min, game.demand)) > 20:
        for player, demand in zip(game.players, game.demand):
            rows.append([player, "Yhteensä", number(sum(demand)), 1, 0, ""])
    width = 6 if is_limited else 5
    columns = rng.sample(range(width), width)
    if all(d in (0, 1) for row in game.demand for d in row) or rng.random() < 0.5:
        columns.remove(header.index("Profit"))
    return game, [[row[k] for k in columns] for row in [header, *rows]]


def random_coalitions(rng):
    n = rng.randint(2, 4)
    sense = rng.choice(["profit", "cost"])
    pools = ["ABCN", "0123", "1234", ["P1", "P2", "P10", "P11"], ["Ash", "Elm Co", "all-in", "x_y"]]
    values = [
        Fraction(rng.randint(0, rng.choice([1, 9, 900])), rng.choice([1, 1, 4]))
        for _ in range(2**n - 1)
    ]
    game = ExplicitGame(values, order="binary", sense=sense, players=list(rng.choice(pools)[:n]))
    heading = "Cost" if sense == "cost" else rng.choice(["value", "v(S)", "Profit"])
    if rng.random() < 0.2:
        return game, membership_rows(game, heading)
    label = rng.choice(list(LABELS.values()))
    rows = coalition_rows(game, label) + rng.choice([[], [[label(()), 0]], [["empty", 0]]])
    rng.shuffle(rows)
    rows = rng.choice(
        [rows, rows, rows, [row for row in rows if row[0] != label(game.players[:1])]]
    )
    rows.insert(0, [rng.choice(["coalition", "S", "Gruppe"]), heading])
    return game, rng.choice([rows, rows, list(zip(*rows))])


@pytest.mark.parametrize("make", [random_markets, random_coalitions])
@pytest.mark.sampled
def test_a_random_layout_gives_its_game_or_a_refusal(save, make):
    answered = 0
    for seed in range(400):
        rng = random.Random(seed)
        game, rows = make(rng)
        titled = rng.choice([[], [["Pooling plan"], []]]) + rows
        writers = [
            as_csv,
            lambda r: as_csv(r, ";"),
            lambda r: as_csv(r, "\t"),
            lambda r: as_markdown([row for row in r if len(row) > 1]),
        ]
        content = as_xlsx(titled) if seed % 20 == 0 else rng.choice(writers)(titled)
        try:
            found = read_game(save(content))
        except InputError:
            continue
        lacks_header = any("used: " in said and "column " in said for said in found.warnings)
        if lacks_header and meaning(found) != meaning(game):
            game = game.replace(capacity=None)
        assert meaning(found) == meaning(game), content
        answered += 1
    assert answered > 240


def test_the_game_is_shown_as_the_file_has_it(cli, save):
    path = save("player,market,demand,price,cost\nA,x,1,5,7\nA,y,2,6,1\nB,x,3,5,2")
    shown = [line.split() for line in cli("solve", path, "--show-game").out.splitlines()]
    assert [row for row in shown if row[:1] in (["A"], ["B"])] == [
        ["A", "x", "1", "5", "7", "-2"],
        ["A", "y", "2", "6", "1", "5"],
        ["B", "x", "3", "5", "2", "3"],
    ]
    shown = cli("solve", save("coalition,value\nA+B,3"), "--missing", "zero", "--show-game").out
    assert "A+B" in shown
    assert "\nA " not in shown


def test_the_accounting_dash_is_zero(save):
    game = read_game(save("player,demand,profit\nA, -   , €-   \nB,2,€1.50"))
    assert (game.demand, game.profit) == (((0,), (2,)), ((0,), (Fraction(3, 2),)))


def test_a_misspelling_is_noticed_among_thousands_of_names():
    rng = random.Random(1)
    names = ["".join(rng.choices("bcdfghklmnprst", k=12)) for _ in range(3000)]
    rows = [(name, market) for name in names for market in "xy"]
    rows += [("Juniper", "x"), ("Junpier", "y")]
    assert [note[:23] for note in possible_misspellings(rows)] == ["'Juniper' and 'Junpier'"]
