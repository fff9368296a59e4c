"""What may be a wrong reading, but need not be, is read and warned of."""

import pytest
from layouts import POOL, as_csv, as_xlsx, long_rows, meaning

from exactpdg import ExplicitGame, game_from_dict


def with_column(header, entry):
    return as_csv(long_rows(header=header, extra=lambda demand, *_: [entry(demand)]))


def by_size(large, small):
    return lambda demand: large if demand > 99 else small


# The file, part of its warning, and the doubt that settles it.
DOUBTFUL = {
    "a short spelling": (
        as_csv(long_rows(header="Firm,Hub,Qty (barrels),Margin (€/brl)")),
        "different units",
        "units",
    ),
    "a unit that only the capacity states": (
        with_column("Firm,Hub,Qty,Margin,Capacity (parcels)", lambda _: ""),
        "different units",
        "units",
    ),
    "two spellings in a column": (
        with_column("Firm,Hub,Qty,Margin,Unit", by_size("crates", "crt")),
        "another unit",
        "units",
    ),
    "two spellings in formats": (
        as_xlsx(long_rows(), formats={"C2": '0 "crates"', "C3": '0 "crt"'}),
        "another unit",
        "units",
    ),
    "two units under any header": (
        with_column("Firm,Hub,Qty,Margin,Mengeneinheit", by_size("l", "hl")),
        "'Mengeneinheit'",
        "units",
    ),
    "a column against a header": (
        with_column("Firm,Hub,Qty,Margin (€/t),ME", lambda _: "kg"),
        "another unit than 'Margin (€/t)'",
        "units",
    ),
    "a quoted percent sign": (as_xlsx(long_rows(), formats={"D3": '0.0" %"'}), "% sign", "percent"),
    "an escaped percent sign": (as_xlsx(long_rows(), formats={"D3": r"0\%"}), "% sign", "percent"),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_the_file_is_read_with_a_warning(cli, save, name):
    content, said, _ = DOUBTFUL[name]
    shown = cli("solve", save(content), "--show-game", "--format", "json")
    assert meaning(game_from_dict(shown.json)) == meaning(POOL)
    assert said in shown.err


@pytest.mark.parametrize("name", DOUBTFUL)
def test_the_named_flag_settles_it(cli, save, name):
    content, _, doubt = DOUBTFUL[name]
    assert f"--accept {doubt}" in cli("solve", save(content), "--strict").err
    assert cli("solve", save(content), "--strict", "--accept", doubt).code == 0


@pytest.mark.parametrize("price", ["Price per mile", "Price (USD)", "Price (thousands)"])
def test_an_unused_price_in_another_unit_is_no_error(cli, save, price):
    path = save(with_column(f"Firm,Hub,Qty,Margin,{price}", lambda _: 1))
    assert "profit is above" in " ".join(cli("solve", path, "--format", "json").json["warnings"])


def test_a_column_of_remarks_is_no_column_of_units(cli, save):
    path = save(with_column("Firm,Hub,Qty,Margin,Remark", by_size("large", "small")))
    assert cli("solve", path, "--strict").code == 0


def test_the_column_that_tells_duplicates_apart_is_offered_as_the_market(cli, save):
    path = save(with_column("Firm,Yard,Qty,Margin,Region", lambda _: "Alps"))
    assert "If 'Yard' names the markets, use --column market=B" in cli("solve", path).err
    shown = cli("solve", path, "--column", "market=B", "--show-game", "--format", "json")
    assert meaning(game_from_dict(shown.json)) == meaning(POOL)


def test_subtotals_under_names_that_are_written_once(cli, save):
    rows = "A,N,31,1\n,S,42,2\nA sub.,,73,\nB,N,55,2\n,S,16,1\nB sub.,,71,\n"
    path = save("Firm,Hub,Qty,Margin\n" + rows)
    ran = cli("solve", path, "--totals=skip", "--accept=ditto", "--format", "json")
    assert ran.json["players"] == ["A", "B"]


@pytest.mark.parametrize(
    ("text", "sense"),
    [
        ("c(A = 4, B = 5, AB = 8)", "profit"),
        ('values <- c("A" = 4, "B" = 5,\n  "A,B" = 8)\n', "profit"),
        ("# ours\ncost = c(A=4L, B=5L, `A+B`=8L)", "cost"),
    ],
)
def test_a_vector_with_names(cli, save, text, sense):
    shown = cli("solve", save(text), "--show-game", "--format", "json")
    expected = ExplicitGame([4, 5, 8], order="binary", players=["A", "B"], sense=sense)
    assert game_from_dict(shown.json) == expected


def test_an_empty_column_is_not_offered_for_a_role(cli, save):
    said = cli("solve", save("Firm,,Loads,Margin\nA,,1,2\nB,,3,4\n")).err
    assert "letter: C 'Loads'." in said
