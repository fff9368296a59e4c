"""Every number in a file is in the game, was left out by a flag, or is named in a warning."""

import io
import json
import random
import re
import shlex
import zipfile
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
from layouts import (
    COSTS,
    LIMITED,
    POOL,
    TABLE,
    as_csv,
    as_xlsx,
    bytes_of,
    coalition_rows,
    long_rows,
    meaning,
    membership_rows,
    wide_rows,
    with_capacity,
)
from support import FULL
from tables import edited

from exactpdg import (
    ExplicitGame,
    InputError,
    LimitError,
    ReadingWarning,
    ReadOptions,
    game_from_dict,
    limits,
    nucleolus,
    read_game,
    statement,
    verify,
)
from exactpdg.io.files import Source
from exactpdg.io.game_files import parse_game
from exactpdg.validation.process import Process

NAMES = ["Total Haulage", "Gorvik", "Delmar", "Rowan Total", "Sumner", "All Roads", "Grand Cargo"]
CAPACITIES = [["Company", "Capacity"], ["Ash", 200], ["Elm", 350], ["Yew", 150]]


def parsed(content, **flags):
    data = content if isinstance(content, bytes) else content.encode()
    return parse_game(Source("file", data), ReadOptions(**flags))


def sheets(**named):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in named.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return bytes_of(book)


def clean_rows(rng):
    names = rng.sample(NAMES, rng.randint(2, 5))
    hubs = ["Lyon", "Metz", "Nice"][: rng.randint(1, 3)]
    step = rng.choice([1, 10, 100, 1000])
    top = rng.choice([3, 9, 30, 200])
    return [
        [name, hub, step * rng.randint(1, top), rng.randint(1, 40) / rng.choice([1, 4])]
        for name in names
        for hub in hubs
    ]


@pytest.mark.parametrize("part", range(4 if FULL else 1))
def test_no_clean_file_is_refused_or_loses_a_company(part):
    for seed in range(part * 750, part * 750 + 750):
        rng = random.Random(seed)
        rows = clean_rows(rng)
        total = []
        if rng.randint(0, 1):
            total.append(["Total", "", sum(row[2] for row in rows), ""])
        flags = {"totals": "skip"} if total or rng.random() < 0.5 else {}
        game = parsed(as_csv([["Company", "Hub", "Volume", "Margin"], *rows, *total]), **flags)
        expected = {(name, hub): (volume, margin) for name, hub, volume, margin in rows}
        assert meaning(game)[1] == expected, seed
        if total:
            assert not game.warnings, seed


def insert_column(rng, rows, title, header_rows):
    """Anywhere under a header of one row, and last under one of two."""
    width = len(rows[0])
    at = rng.randint(1, width) if header_rows == 1 else width
    for row in rows[: header_rows - 1]:
        row.insert(at, "")
    rows[header_rows - 1].insert(at, title)
    for row in rows[header_rows:]:
        row.insert(at, rng.randint(11, 999))


def with_added_numbers(rng, rows):
    """A file with numbers that are no part of its game, and a pattern for their place."""
    title = rng.choice(["Toll", "Fleet size", "Handling", "Kosten"])
    block = [["Item", title], *([name, rng.randint(11, 999)] for name in POOL.players)]
    header_rows = 1 if rows[1][0] else 2
    how = rng.choice(["column", "beside", "above", "below", "sheet"])
    if how == "column":
        insert_column(rng, rows, title, header_rows)
        return as_csv(rows), title
    if how == "beside":
        for row, extra in zip(rows[header_rows - 1 :], block):
            row.extend(["", *extra])
        return as_csv(rows), f"{title}|'Item'"
    if how == "above":
        return as_csv([*block, [], *rows]), "above the header|row"
    if how == "below":
        return as_csv([*rows, [], *block]), "row"
    return sheets(Data=rows, **{title: block}), title


def test_added_numbers_are_named():
    two_rows = [["Company", "Volume", "", "Margin", ""], ["", *POOL.markets * 2]]
    shapes = [
        long_rows(),
        wide_rows(POOL, *two_rows),
        [["coalition", "value"], *coalition_rows(TABLE)],
        membership_rows(TABLE),
    ]
    for seed in range(300):
        rng = random.Random(seed)
        rows = [list(row) for row in rng.choice(shapes)]
        content, place = with_added_numbers(rng, rows)
        try:
            said = " ".join(parsed(content).warnings)
        except InputError as error:
            said = str(error)
        assert re.search(place, said), (seed, said)


# The file, flags given, part of the warning, and the game once its first remedy is followed.
WARNED = {
    "no header": (as_xlsx(with_capacity("Firm,Hub,Qty,Margin")), "", "column E", POOL),
    "unknown column": (as_csv(with_capacity("Firm,Hub,Qty,Margin,Max t")), "", "'Max t'", POOL),
    "a sheet": (sheets(Data=long_rows(), Limits=CAPACITIES), "", "'Limits'", POOL),
    "a sheet beside two games": (
        sheets(May=long_rows(), June=long_rows(), Limits=CAPACITIES),
        "--sheet May",
        "used: 'Limits'.",
        POOL,
    ),
    "above": (as_csv([["Toll", 7], [], *long_rows()]), "", "'Toll'", POOL),
    "thousands": (as_csv(long_rows(header="Firm,Hub,Qty ('000),Margin")), "", "000", POOL),
    "cents": (as_csv(long_rows(header="Firm,Hub,Qty,Margin (cents)")), "", "cents", POOL),
    "per thousand": (as_csv(long_rows(header="Firm,Hub,Qty,Margin per 1000")), "", "scale", POOL),
    "a title": (as_csv([["Volumes in thousands"], *long_rows()]), "", "cell A1", POOL),
    "yearly": (as_csv(long_rows(header="Firm,Hub,Qty,Profit (€/year)")), "", "line total", POOL),
    "a key": (json.dumps({"v": dict(coalition_rows(TABLE)), "fee": 9}), "", "'fee'", TABLE),
    "a matrix": ("0 1 2 3\n4 5 6 77", "--order binary", "matrix", None),
    "in one line": ("v = [1 2 3 4 5; 6 7 8 9 1; 2 3 4 5 99]", "--order binary", "matrix", None),
    "a triangle": ("1\n2 3\n4 5 6\n7 8 9 1\n2 3 4 5 99", "--order binary", "matrix", None),
    "a vote": ("[3; 2, 1, 1, 1, 1, 1, 9]", "--order binary", "quota", None),
    "0 last": ("0 0 0 5 0 0 0 0", "--order dictionary", "empty coalition", None),
}


@pytest.mark.parametrize("name", WARNED)
def test_a_warning_stands_until_its_flag_settles_it(cli, save, name):
    content, given, part, game = WARNED[name]
    words = ["solve", save(content), *given.split(), "--format", "json"]
    said = cli(*words).json["warnings"][0]
    assert part in said
    assert part in cli(*words, "--strict").err
    flags = shlex.split(re.search(r", use (--(?!column).*?)\.( |$)", said)[1])
    shown = cli(*words, *flags, "--strict", "--show-game")
    assert shown.code == 0
    if game:
        assert meaning(game_from_dict(shown.json)) == meaning(game)


def test_a_warning_is_seen_everywhere(cli, save):
    path = save(WARNED["unknown column"][0])
    with pytest.warns(ReadingWarning, match="Max t"):
        game = read_game(path)
    assert all("Max t" in repr(shown) for shown in (game, nucleolus(game), statement(game)))
    for command in ("solve", "analyze", "explain"):
        assert re.search("(?s)Warning: [^\n]*Max t.*Ash", cli(command, path).out)
    ran = cli("solve", path, "--format", "csv", "--report", "r.html", "--workbook", "w.xlsx")
    assert "Warning" in ran.err
    assert "Warning" not in ran.out
    assert "Max t" in (path.parent / "r.html").read_text().split("</section>")[0]
    assert "Max t" in str(list(openpyxl.load_workbook(path.parent / "w.xlsx").active.values))


def test_tables_are_joined_by_name(save):
    backwards = [CAPACITIES[0], *reversed(CAPACITIES[1:])]
    assert parsed(sheets(Data=long_rows(), Q=backwards), with_="Q") == LIMITED
    demands = as_csv(row[:3] for row in long_rows())
    margins = save(
        as_csv(([b, a, str(d).replace(".", ",")] for a, b, _, d in long_rows()), ";"), "m"
    )
    limits_file = save(as_csv([["Firm", "Most"], *CAPACITIES[1:]]), "q")
    game = parsed(demands, with_=[margins, limits_file], columns={"capacity": "Most"})
    assert game == LIMITED
    assert not game.warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*CAPACITIES, ["Oak", 5]], "A5.*no row for 'Oak'"),
        ([*CAPACITIES, ["Ash", 5]], "A5.*two rows"),
        ([*CAPACITIES[:3], ["Yew", -5]], "'Q': row 4.*negative"),
        (long_rows(), "demand, which the main table also has"),
    ],
)
def test_a_join_that_does_not_fit(rows, message):
    with pytest.raises(InputError, match=message):
        parsed(sheets(Data=long_rows(), Q=rows), with_="Q")


def test_repeats_are_added_and_averaged_by_demand():
    game = parsed("firm,qty,margin\nA,10,2\nB,7,1\nA,30,6", repeats="add")
    assert (game.demand, game.profit) == (((40,), (7,)), ((5,), (1,)))


def test_with_a_filled_price_the_gains_are_the_savings():
    text = "firm,qty,cost\nA,10,2\nB,7,5"
    with pytest.raises(InputError, match="--fill price=P"):
        parsed(text)
    assert sum(statement(parsed(text, fill={"price": 9})).gains) == 7 * (5 - 2)
    with pytest.raises(InputError, match="'cost' is not a column that is absent"):
        parsed(text, fill={"price": 9, "cost": 1})


def test_an_absent_coalition_takes_its_best_split():
    rows = [["coalition", "cost"], *coalition_rows(COSTS)[:4], ["Ash+Yew", "inf"]]
    game = parsed(as_csv(rows), missing="split")
    assert game.values == (9, 8, 14, 7, 16, 15, 21)
    listed = parsed("9 8 14 7 Inf Inf Inf", missing="split", order="binary", sense="cost")
    assert listed.values == game.values


def test_one_game_of_a_json_list():
    games = json.dumps([{"name": f"t{k}", "v": [1, 2, 3 + k]} for k in range(30)])
    assert parsed(games, where={"name": "t7"}, order="binary").values == (1, 2, 10)
    with pytest.raises(InputError, match="24 more such choices"):
        parsed(games)
    with pytest.raises(InputError, match="and 10 more"):
        parsed(games, where={"name": "x"})


def test_a_workbook_whose_parts_have_other_names():
    data = as_xlsx(long_rows())
    moved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(moved, "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b"xl/", b"a/").replace(b"workbook.xml", b"b.xml")
            new.writestr(name.replace("xl/", "a/").replace("workbook.xml", "b.xml"), content)
    assert parsed(moved.getvalue()) == POOL


def test_a_pivot_table_saved_by_pandas():
    header, *rows = long_rows()
    frame = pd.DataFrame(rows, columns=header).pivot(index="Company", columns="Hub")
    stream = io.BytesIO()
    frame.to_excel(stream)
    assert parsed(stream.getvalue()) == POOL
    assert parsed(frame.to_csv()) == POOL


def test_a_date_in_a_local_format_is_no_number():
    dated = as_xlsx(long_rows(), formats={"C2": "mm-dd-yy"})
    for code in (b"14", b"31", b"57", b"81"):
        with pytest.raises(InputError, match="C2.*a date"):
            parsed(edited(dated, (b'numFmtId="14"', b'numFmtId="' + code + b'"')))


def test_too_many_cells_are_refused_before_they_are_built(monkeypatch):
    data = edited(
        as_xlsx([[1]]),
        (b"</sheetData>", b"<row><c r='XFD9'><v>1</v></c></row>" * 800 + b"</sheetData>"),
    )
    with pytest.raises(LimitError, match=f"{1 + 800 * limits.SHEET_COLUMNS:,}"):
        parsed(data)


def test_a_long_field_is_read():
    assert parsed(f"firm,qty,margin,note\nA,1,2,{'x' * 200_000}").players == ("A",)


def test_verify_sees_through_rounding_to_cents():
    found = verify(ExplicitGame.airport([80, 130, 290]), ["26.67", "51.67", "211.67"])
    assert [cause.code for cause in found.causes] == ["shapley"]
    assert found.witness.kind == "level"
    close = verify(ExplicitGame.voting([1, 1, 1], 2), ["0.33"] * 3)
    assert "--tolerance 0.01" in " ".join(close.hints)
    assert close.largest_gap == Fraction(1, 300)


def test_conform_keeps_what_a_program_prints_at_once():
    running = Process(["sh", "-c", "echo early >&2"])
    running.wait(60)
    running.send("{}\n", is_last=True)
    assert running.errors == "early\n"
    running.stop()
