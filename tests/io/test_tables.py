"""CSV and TSV as people save them."""

from fractions import Fraction

import pytest
from tables import CLEAN, FORMS, GAME, HEADER

from exactpdg import ExplicitGame, ReadOptions, read_game


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_game(save, form):
    assert read_game(save(FORMS[form])) == GAME


def simple(*rows, header="player,demand,profit"):
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("content", "cell", "flags", "demand"),
    [
        (simple('A,"1,200",2'), "B2", ["--decimal", "point"], ["1200"]),
        (simple('A,"1,200",2'), "B2", ["--decimal", "comma"], ["6/5"]),
        (
            simple("A;1.200;2", header="player;demand;profit"),
            "B2",
            ["--decimal", "comma"],
            ["1200"],
        ),
        (
            simple("A\t1.200\t2", header="player\tdemand\tprofit"),
            "B2",
            ["--decimal", "point"],
            ["6/5"],
        ),
        (simple("A,1.200 €,2"), "B2", ["--decimal", "comma"], ["1200"]),
        (simple("A,1,2", "Grand total,1,2"), "A3", ["--totals", "skip"], ["1"]),
        (simple("Total,7,2"), "A2", ["--totals", "keep"], ["7"]),
        (simple("A,1,2", ",1,2"), "A3", ["--skip-row", "3"], ["1"]),
        (simple("a,1,2", "A,3,2"), "A3", ["--name-case", "distinct"], ["1", "3"]),
        (
            simple("A,1,2,3", header="player,qty,profit,volume"),
            "D1",
            ["--column", "demand=B"],
            ["1"],
        ),
    ],
)
def test_an_unsettled_reading_names_the_cell_and_the_flag(cli, save, content, cell, flags, demand):
    path = save(content)
    refused = cli("solve", path)
    assert refused.code == 2
    assert f"cell {cell}" in refused.err
    assert " ".join(flags) in refused.err
    shown = cli("solve", path, *flags, "--show-game", "--format", "json").json
    assert shown["demand"] == [[amount] for amount in demand]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1200", "-5"), "cell C2): the demand -5 is negative"),
        (CLEAN.replace("1200", "(5)"), "cell C2): the demand -5 is negative"),
        (
            CLEAN + "Bolt,North,1,4.5,3",
            "cell A5): duplicate: 'Bolt' in 'North' is already in row 4",
        ),
        (CLEAN.replace("2500,4.5", "2500,4.6"), "cell D4): two prices for the market 'North'"),
        (CLEAN.replace("1.9", "£1.9").replace("3.75", "€3.75"), "cell E4): mixed currencies"),
        (CLEAN.replace("price,cost", "price (USD),cost (EUR)"), "cell E1): mixed currencies"),
        (CLEAN.replace("price,cost", "price,cost (cents)"), "cell E1): 'price' and 'cost (cents)'"),
        (
            simple("A,1,2,EUR", "B,1,2,usd", header="player,demand,profit,currency"),
            "cell D3): mixed",
        ),
        (CLEAN.replace("1.9", '"1,9"'), "cell E3): '1,9' does not fit the decimal point"),
        (CLEAN.replace("1200", "1,200"), "row 2: has 6 cells"),
        (simple("A,1,200,5,", "B,7,5,", header="player,demand,profit,notes"), "row 2: has 5 cells"),
        (simple("A,1,200,5", "B,7,5,", header="player,demand,profit,"), "row 2: has 4 cells"),
        (CLEAN.replace("1200", ""), "cell C2): is empty"),
        (CLEAN.replace(",3.75", ""), "cell E4): is empty"),
        (CLEAN.replace("1200", "12%"), "cell C2): '12%' is a percentage"),
        (CLEAN.replace("1200", "1 2/3"), "cell C2): '1 2/3' is not a number"),
        (CLEAN.replace("1200", '"1,20,0"'), "cell C2): '1,20,0' is not a number"),
        (CLEAN.replace("1200", "1€200"), "cell C2): '1€200' is not a number"),
        (CLEAN.replace("Éclair,South", '"Éclair,South'), "row 3: the row's quotes"),
        (
            CLEAN.replace("demand", "load"),
            "no column for the demand; a capacity is optional. Name each with --column ROLE=HEADER",
        ),
        (
            simple("A,x,1,2,5", "A,y,1,2,6", header="player,market,demand,profit,capacity"),
            "two capacities",
        ),
        (simple("A,1,2,5,4", header="player,demand,profit,price,cost"), "not price minus cost"),
        (
            CLEAN.encode().replace(b"Bolt", b"B\xf8lt"),
            "is not UTF-8 text; name one with --encoding",
        ),
        (HEADER, "no data below this header"),
        ("", "is empty"),
        ("coalition,value\nA,1\nA+B,3", "the coalition 'B' is missing"),
        ("A,B,C,v\n1,0,0,1\n0,1,0,1\n1,1,?,4\n0,0,1,0", "cell C4): '?' is neither 0 nor 1"),
        ("coalition,value\nA+B,1\nB+A,3", "cell A3): duplicate"),
    ],
)
def test_bad_tables_exit_2_and_name_the_place(cli, save, content, message):
    ran = cli("solve", save(content))
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err


def test_flags_for_other_headers_encodings_and_case(save):
    content = CLEAN.replace("demand", "Colis").replace("Éclair,S", "ÉCLAIR,S").encode("mac-roman")
    options = ReadOptions(columns={"demand": "colis"}, encoding="mac-roman", name_case="merge")
    assert read_game(save(content), options) == GAME


def test_three_decimals_in_a_comma_separated_file_are_decimals(save):
    assert read_game(save(simple("A,1.125,2"))).demand == ((Fraction(9, 8),),)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (FORMS["extra columns"], "Columns not used: 'notes'."),
        (FORMS["Windows-1252"], "Windows-1252"),
        (
            CLEAN.replace("Bolt,North", "Bolt,Nortth"),
            "'North' and 'Nortth' were read as two markets",
        ),
        (simple("A,1,2", "B,3,2", "Pool,4,9"), "row 4 is the sum of other rows"),
    ],
)
def test_assumptions_are_stated(cli, save, content, note):
    assert note in cli("solve", save(content)).out


def test_numbered_names_are_not_taken_for_misspellings(save):
    content = simple("A,Hub 1,1,2", "B,Hub 2,1,2", header="player,hub,demand,profit")
    assert read_game(save(content)).notes == ()


def test_a_capacity_may_be_given_once_for_a_player(save):
    content = CLEAN.replace("cost", "cost,capacity").replace("1.9", "1.9,50")
    assert read_game(save(content)).capacity == (50, None)


def test_a_table_of_coalitions(save):
    path = save("Coalition;Value\nB + A;5,5\nA;1\nB;2\n")
    expected = ExplicitGame([1, 2, "5.5"], order="binary", players=["A", "B"], sense="cost")
    assert read_game(path, ReadOptions(sense="cost")) == expected
