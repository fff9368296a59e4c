"""What a person reads in the browser, against text and figures that are written out in full."""

import re

import pytest
from pages import show, visible_lines
from support import FULL
from tampering import report

from exactpdg import __version__

ORIGIN = (
    f"From game. Made by exactpdg {__version__}. "
    "Text like this is the sender's word, which no proof covers."
)
NOBODY = "With this split, nobody does better by leaving, alone or in any group."
CHOICE = (
    "take the one that is best for the group with the least reason to stay, then for the next, "
    "and so on."
)
PROFIT_RULE = (
    "The gain is the difference from working alone. The rule: of all ways to divide the profit "
    f"that leave nobody worse off than alone, {CHOICE}"
)
COST_RULE = (
    "The saving is the difference from working alone. The rule: of all ways to divide the cost "
    f"that leave nobody worse off than alone, {CHOICE}"
)
ENERGY_RULE = (
    "A surplus is energy that a member fed in, and a need is energy that it took. Both are in the "
    f"meters' unit. The rule: of all ways to divide the gain, {CHOICE}"
)
LINES = "Each line below is a game that is split on its own. The figures above are their sums."
TAKINGS = "Takings are the profit on what each one serves under the joint plan."
PRICES = (
    "The proof covers each unit profit, with a loss counted as 0. Prices, costs and the size of a "
    "loss are the sender's word."
)
FIRMS = "This report shows everyone's figures to all who receive it."
MEMBERS = (
    "The file of this report holds every member's readings, period by period, for all who "
    "receive it."
)


def signing(first, second, shared=FIRMS):
    return f"""Agreed
        {first}
        Signature and date
        {second}
        Signature and date
        {shared} A page cannot vouch for itself: before you sign, open the file in your own \
copy of verifier.html. Get that from the examples folder of exactpdg, or with exactpdg example \
verifier.html, and not from the sender.
        The fingerprint changes with any name or figure that the split depends on:
        FINGERPRINT
        Skip to the reasons and the checks"""


def months(first, second):
    return [{"month": "May"} | first, {"month": "June"} | second]


LINEAR = {"kind": "linear-production", "technology": [[1], [2]], "players": ["Ann", "Bob"]}
LINEAR |= {"prices": [6], "endowments": [[4, 2], [0, 6]]}
LINEAR_INPUTS = """Inputs, as read
    | Resource 1 | Resource 2 | Price
    product 1 uses | 1 | 2 | {price}
    Ann owns | 4 | 2 |
    Bob owns | 0 | 6 |"""
NETTING_TITLES = "Member | Surplus | Need | Periods with a surplus | Periods with a need"

# With two players, each gets its own value and half of what the two add.
PAGES = {
    "markets": (
        "player,market,demand,price,cost\nAnn,Town,10,5,2\nBob,Town,20,5,4\n",
        "",
        f"""Split of the joint profit
        {ORIGIN}
        Together they earn 90.00, against 50.00 if each works alone. {NOBODY}
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 50.00 | 30.00 | 20.00 | 66.7% | 55.6%
        Bob | 40.00 | 20.00 | 20.00 | 100.0% | 44.4%
        Total | 90.00 | 50.00 | 40.00 | 80.0% | 100.0%
        {PROFIT_RULE}
        Who pays whom
        Ann pays Bob
        40.00
        Each account
        Name | Takings | + Receives | − Pays | = Share
        Ann | 90.00 | 0.00 | 40.00 | 50.00
        Bob | 0.00 | 40.00 | 0.00 | 40.00
        {TAKINGS}
        {signing("Ann", "Bob")}
        The plan: who serves which market
        Market | Served by | Quantity | Unit profit | Profit
        Town | Ann | 30 | 3.00 | 90.00
        Inputs, as read
        Player | Market | Demand | Price | Cost | Unit profit
        Ann | Town | 10 | 5.00 | 2.00 | 3.00
        Bob | Town | 20 | 5.00 | 4.00 | 1.00
        {PRICES}""",
    ),
    "markets, each": (
        "month,player,market,demand,profit\n"
        "May,Ann,Town,10,3\nMay,Bob,Town,20,1\nJune,Bob,Town,5,2\n",
        "--each month",
        f"""Split of the joint profit
        {ORIGIN}
        Together they earn 100.00, against 60.00 if each works alone. {NOBODY}
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 50.00 | 30.00 | 20.00 | 66.7% | 50.0%
        Bob | 50.00 | 30.00 | 20.00 | 66.7% | 50.0%
        Total | 100.00 | 60.00 | 40.00 | 66.7% | 100.0%
        {PROFIT_RULE} {LINES}
        month | Ann | Bob | Total
        May | 50.00 | 40.00 | 90.00
        June | absent | 10.00 | 10.00
        Who pays whom
        Ann pays Bob
        40.00
        Each account
        Name | Takings | + Receives | − Pays | = Share
        Ann | 90.00 | 0.00 | 40.00 | 50.00
        Bob | 10.00 | 40.00 | 0.00 | 50.00
        {TAKINGS}
        {signing("Ann", "Bob")}
        May
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 50.00 | 30.00 | 20.00 | 66.7% | 55.6%
        Bob | 40.00 | 20.00 | 20.00 | 100.0% | 44.4%
        Total | 90.00 | 50.00 | 40.00 | 80.0% | 100.0%
        The plan: who serves which market
        Market | Served by | Quantity | Unit profit | Profit
        Town | Ann | 30 | 3.00 | 90.00
        Inputs, as read
        Player | Market | Demand | Unit profit
        Ann | Town | 10 | 3.00
        Bob | Town | 20 | 1.00
        June
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Bob | 10.00 | 10.00 | 0.00 | 0.0% | 100.0%
        Total | 10.00 | 10.00 | 0.00 | 0.0% | 100.0%
        The plan: who serves which market
        Market | Served by | Quantity | Unit profit | Profit
        Town | Bob | 5 | 2.00 | 10.00
        Inputs, as read
        Player | Market | Demand | Unit profit
        Bob | Town | 5 | 2.00""",
    ),
    "capacities": (
        "player,market,demand,profit,capacity\nAnn,Town,10,3,15\nBob,Town,20,1,inf\n",
        "--currency EUR --title Milk --round 1",
        f"""Milk
        Amounts in EUR. {ORIGIN}
        Together they earn 60.00 EUR, against 50.00 if each works alone. {NOBODY}
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 35.00 | 30.00 | 5.00 | 16.7% | 58.3%
        Bob | 25.00 | 20.00 | 5.00 | 25.0% | 41.7%
        Total | 60.00 | 50.00 | 10.00 | 20.0% | 100.0%
        {PROFIT_RULE} The amounts are then rounded to whole units of 1.
        Who pays whom
        Ann pays Bob
        10.00
        Each account
        Name | Takings | + Receives | − Pays | = Share
        Ann | 45.00 | 0.00 | 10.00 | 35.00
        Bob | 15.00 | 10.00 | 0.00 | 25.00
        {TAKINGS}
        {signing("Ann", "Bob")}
        The plan: who serves which market
        Market | Served by | Quantity | Unit profit | Profit
        Town | Ann | 15 | 3.00 | 45.00
        Town | Bob | 15 | 1.00 | 15.00
        Inputs, as read
        Player | Market | Demand | Unit profit | Capacity
        Ann | Town | 10 | 3.00 | 15
        Bob | Town | 20 | 1.00 | unlimited""",
    ),
    "costs": (
        {"kind": "explicit", "sense": "cost", "values": {"Ann": 10, "Bob": 20, "Ann+Bob": 24}},
        "",
        f"""Split of the joint cost
        {ORIGIN}
        Together they pay 24.00, against 30.00 if each works alone. {NOBODY}
        Name | Pays | Cost alone | Saving | Saving % | Of the total
        Ann | 7.00 | 10.00 | 3.00 | 30.0% | 29.2%
        Bob | 17.00 | 20.00 | 3.00 | 15.0% | 70.8%
        Total | 24.00 | 30.00 | 6.00 | 20.0% | 100.0%
        {COST_RULE}
        {signing("Ann", "Bob")}
        Inputs, as read
        Group | Cost
        Ann | 10.00
        Bob | 20.00
        Ann + Bob | 24.00""",
    ),
    "tables, each, with a warning for one": (
        months(
            {"kind": "explicit", "values": {"Ann": 1, "Bob": 3, "Ann+Bob": 10}},
            {"kind": "explicit", "values": {"Ann": 5, "Bob": 4, "Ann+Bob": 7}},
        ),
        "--each month --prenucleolus",
        f"""Split of the joint profit
        {ORIGIN}
        Warning. June: No split keeps everyone. However the profit is divided, some group does \
better by leaving. With this split, Ann would earn 1.00 more on its own.
        Together they earn 17.00, against 13.00 if each works alone. In any one game, no group \
can be more than 1.00 better off by leaving.
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 8.00 | 6.00 | 2.00 | 33.3% | 47.1%
        Bob | 9.00 | 7.00 | 2.00 | 28.6% | 52.9%
        Total | 17.00 | 13.00 | 4.00 | 30.8% | 100.0%
        The gain is the difference from working alone. The rule: of all ways to divide the \
profit, {CHOICE} {LINES}
        month | Ann | Bob | Total
        May | 4.00 | 6.00 | 10.00
        June | 4.00 | 3.00 | 7.00
        {signing("Ann", "Bob")}
        May
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 4.00 | 1.00 | 3.00 | 300.0% | 40.0%
        Bob | 6.00 | 3.00 | 3.00 | 100.0% | 60.0%
        Total | 10.00 | 4.00 | 6.00 | 150.0% | 100.0%
        Inputs, as read
        Group | Value
        Ann | 1.00
        Bob | 3.00
        Ann + Bob | 10.00
        June
        Warning. No split keeps everyone. However the profit is divided, some group does better \
by leaving. With this split, Ann would earn 1.00 more on its own.
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 4.00 | 5.00 | -1.00 | -20.0% | 57.1%
        Bob | 3.00 | 4.00 | -1.00 | -25.0% | 42.9%
        Total | 7.00 | 9.00 | -2.00 | -22.2% | 100.0%
        Inputs, as read
        Group | Value
        Ann | 5.00
        Bob | 4.00
        Ann + Bob | 7.00""",
    ),
    "linear production": (
        LINEAR,
        "",
        f"""Split of the joint profit
        {ORIGIN}
        Together they earn 24.00, against 6.00 if each works alone. {NOBODY}
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 15.00 | 6.00 | 9.00 | 150.0% | 62.5%
        Bob | 9.00 | 0.00 | 9.00 | n/a | 37.5%
        Total | 24.00 | 6.00 | 18.00 | 300.0% | 100.0%
        {PROFIT_RULE}
        {signing("Ann", "Bob")}
        {LINEAR_INPUTS.format(price="6.00")}""",
    ),
    "linear production, each": (
        months(LINEAR, LINEAR | {"prices": [2]}),
        "--each month",
        f"""Split of the joint profit
        {ORIGIN}
        Together they earn 32.00, against 8.00 if each works alone. {NOBODY}
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 20.00 | 8.00 | 12.00 | 150.0% | 62.5%
        Bob | 12.00 | 0.00 | 12.00 | n/a | 37.5%
        Total | 32.00 | 8.00 | 24.00 | 300.0% | 100.0%
        {PROFIT_RULE} {LINES}
        month | Ann | Bob | Total
        May | 15.00 | 9.00 | 24.00
        June | 5.00 | 3.00 | 8.00
        {signing("Ann", "Bob")}
        May
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 15.00 | 6.00 | 9.00 | 150.0% | 62.5%
        Bob | 9.00 | 0.00 | 9.00 | n/a | 37.5%
        Total | 24.00 | 6.00 | 18.00 | 300.0% | 100.0%
        {LINEAR_INPUTS.format(price="6.00")}
        June
        Name | Share | Profit alone | Gain | Gain % | Of the total
        Ann | 5.00 | 2.00 | 3.00 | 150.0% | 62.5%
        Bob | 3.00 | 0.00 | 3.00 | n/a | 37.5%
        Total | 8.00 | 2.00 | 6.00 | 300.0% | 100.0%
        {LINEAR_INPUTS.format(price="2.00")}""",
    ),
    "netting": (
        {"kind": "netting", "players": ["Roof", "Shop"], "periods": ["noon", "dusk"]}
        | {"net": [[50, "20.5"], [-30, -40]], "profit": ["0.1", "0.2"]},
        "",
        f"""Split of the community's gain
        For the periods from noon to dusk. {ORIGIN}
        By matching surplus with need, the members gain 7.10. {NOBODY}
        Member | Share | Surplus | Need | Of the total
        Roof | 3.55 | 70.5 | 0.0 | 50.0%
        Shop | 3.55 | 0.0 | 70.0 | 50.0%
        Total | 7.10 | 70.5 | 70.0 | 100.0%
        {ENERGY_RULE}
        {signing("Roof", "Shop", MEMBERS)}
        Inputs, as read
        There are 2 periods, from noon to dusk. The certificate holds every reading.
        {NETTING_TITLES}
        Roof | 70.5 | 0 | 2 | 0
        Shop | 0.0 | 70 | 0 | 2
        Gain on a matched unit | Periods | Matched | Gain
        0.1 | 1 | 30.0 | 3.00
        0.2 | 1 | 20.5 | 4.10""",
    ),
    "netting, each": (
        months(
            {"kind": "netting", "net": {"Roof": [5], "Shop": [-4]}, "profit": 1},
            {"kind": "netting", "net": {"Roof": [-2], "Shop": [9]}, "profit": 1},
        ),
        "--each month",
        f"""Split of the community's gain
        For the periods from 1 to 1. {ORIGIN}
        By matching surplus with need, the members gain 6.00. {NOBODY}
        Member | Share | Surplus | Need | Of the total
        Roof | 3.00 | 5 | 2 | 50.0%
        Shop | 3.00 | 9 | 4 | 50.0%
        Total | 6.00 | 14 | 6 | 100.0%
        {ENERGY_RULE} {LINES}
        month | Roof | Shop | Total
        May | 2.00 | 2.00 | 4.00
        June | 1.00 | 1.00 | 2.00
        {signing("Roof", "Shop", MEMBERS)}
        May
        Member | Share | Surplus | Need | Of the total
        Roof | 2.00 | 5 | 0 | 50.0%
        Shop | 2.00 | 0 | 4 | 50.0%
        Total | 4.00 | 5 | 4 | 100.0%
        Inputs, as read
        There is one period, 1.
        {NETTING_TITLES}
        Roof | 5 | 0 | 1 | 0
        Shop | 0 | 4 | 0 | 1
        Gain on a matched unit | Periods | Matched | Gain
        1 | 1 | 4 | 4.00
        June
        Member | Share | Surplus | Need | Of the total
        Roof | 1.00 | 0 | 2 | 50.0%
        Shop | 1.00 | 9 | 0 | 50.0%
        Total | 2.00 | 9 | 2 | 100.0%
        Inputs, as read
        There is one period, 1.
        {NETTING_TITLES}
        Roof | 0 | 2 | 0 | 1
        Shop | 9 | 0 | 1 | 0
        Gain on a matched unit | Periods | Matched | Gain
        1 | 1 | 2 | 2.00""",
    ),
}


def read(tab, selector):
    """The fingerprint has tests of its own."""
    return [re.sub("[0-9a-f]{64}", "FINGERPRINT", line) for line in visible_lines(tab, selector)]


def written_out(text):
    return [line.strip() for line in text.splitlines()]


ONE_OF_EACH_KIND = ["markets, each", "capacities", "costs", "linear production", "netting"]


@pytest.mark.parametrize("name", PAGES if FULL else ONE_OF_EACH_KIND)
@pytest.mark.sampled
def test_the_checked_pages_read_as_written_out(cli, save, tab, verifier, name):
    game, flags, text = PAGES[name]
    page = report(cli, save(game), *flags.split())
    assert read(show(tab, page), "#checked") == written_out(text)
    assert verifier.judge(page).verdict == "accepted"
    without_link = [line for line in written_out(text) if not line.startswith("Skip")]
    assert read(verifier.tab, "#pages") == without_link


def table(values, sense="profit"):
    return {"kind": "explicit", "sense": sense, "values": values}


PAIRS = {"A": 10, "B": 10, "C": 10, "A+B": 12, "A+C": 12, "B+C": 12, "A+B+C": 21}
SMALLER_UNIT = "The exact shares give nobody one, so a smaller unit may help."
WARNINGS = {
    "an empty core": (
        table(PAIRS, "cost"),
        "",
        """Warning. No split keeps everyone. However the cost is divided, some group does better \
by leaving. With this split, A and B would pay 2.00 less together, without the others.
        Together they pay 21.00, against 30.00 if each works alone. No group can be more than \
2.00 better off by leaving.""",
    ),
    "rounding gives a reason to leave": (
        table({"A": 13, "B": 25, "A+B": 40}),
        "--round 10",
        f"""Warning. Rounding gives a reason to leave: A would earn 3.00 more on its own. \
{SMALLER_UNIT}
        Together they earn 40.00, against 38.00 if each works alone. No group can be more than \
3.00 better off by leaving.""",
    ),
    "a reason too small to print": (
        table({"A": "1.001", "B": "1.999", "A+B": 3}),
        "--round 0.01",
        f"""Warning. Rounding gives a reason to leave: A would earn more on its own, by less than \
0.01. {SMALLER_UNIT}
        Together they earn 3.00, against 3.00 if each works alone. No group can be more than 0.01 \
better off by leaving.""",
    ),
    "a total that is rounded up": (
        table({"A": 0, "B": 0, "A+B": 196}),
        "--round 100",
        f"""Warning. The rounded amounts add up to 200.00. That is 4.00 more than the exact total.
        Together they earn 196.00, against 0.00 if each works alone. {NOBODY}""",
    ),
    "a total that is rounded down": (
        table({"A": 0, "B": 0, "A+B": 204}),
        "--round 100",
        f"""Warning. The rounded amounts add up to 200.00. That is 4.00 less than the exact total.
        Together they earn 204.00, against 0.00 if each works alone. {NOBODY}""",
    ),
    "one for the total of several games": (
        months(table({"A": 0, "B": 0, "A+B": 196}), table({"A": 0, "B": 0, "A+B": 190})),
        "--round 100 --each month",
        f"""Warning. The rounded amounts add up to 400.00. That is 14.00 more than the exact total.
        Together they earn 386.00, against 0.00 if each works alone. {NOBODY}""",
    ),
    "none for a total to the nearest cent": (
        table({"A": 0, "B": 0, "A+B": "20.004"}),
        "--round 0.01",
        f"Together they earn 20.00, against 0.00 if each works alone. {NOBODY}",
    ),
    "names that look alike": (
        {"kind": "netting", "net": [[5], [-4]], "profit": 1, "players": ["Ann", "Ann "]},
        "",
        f"""Warning. These names look alike, but count as different: 'Ann' and 'Ann\\u0020'. A \
code such as \\u0020, a space, stands for each character that differs.
        By matching surplus with need, the members gain 4.00. {NOBODY}""",
    ),
    "a doubt about the file": (
        "player,demand,profit,capacity left\nA,1,2,7\nB,1,2,9\n",
        "",
        f"""Warning. Columns of numbers were not used: 'capacity left'; if one is the capacity, \
use --column capacity=HEADER. To leave them out, use --ignore-column 'capacity left'.
        Together they earn 4.00, against 4.00 if each works alone. {NOBODY}""",
    ),
}


ONE_OF_EACH_WARNING = [
    "an empty core",
    "rounding gives a reason to leave",
    "a total that is rounded up",
    "names that look alike",
    "a doubt about the file",
]


@pytest.mark.parametrize("name", WARNINGS if FULL else ONE_OF_EACH_WARNING)
@pytest.mark.sampled
def test_each_warning_reads_as_written_out(cli, save, tab, verifier, name):
    game, flags, text = WARNINGS[name]
    page = report(cli, save(game), *flags.split())
    lines = read(show(tab, page), "#statement")
    assert lines[2 : 2 + len(written_out(text))] == written_out(text)
    assert verifier.judge(page).verdict == "accepted"


def test_sevenths_say_why_they_do_not_add_up(cli, save, tab):
    page = report(cli, save(table({"A": 0, "B": "1/7", "A+B": 3})), "--round", "1/7")
    assert read(show(tab, page), "#statement")[3:8] == written_out(
        f"""Name | Share | Profit alone | Gain | Gain % | Of the total
        A | 1.43 | 0.00 | 1.43 | n/a | 47.6%
        B | 1.57 | 0.14 | 1.43 | 1,000.0% | 52.4%
        Total | 3.00 | 0.14 | 2.86 | 2,000.0% | 100.0%
        {PROFIT_RULE} The amounts are then rounded to whole units of 1/7. Figures are printed \
with fewer decimals than they have, so they may not add up to the last digit."""
    )


def test_the_accounts_show_the_cash_that_rounding_leaves(cli, save, tab):
    """Ann serves all 14 at 3. The shares of 22 and 20 and her takings of 42 are rounded to 10."""
    game = "player,demand,profit\nAnn,4,3\nBob,10,1\n"
    lines = read(show(tab, report(cli, save(game), "--round", 10)), "#statement")
    start = lines.index("Each account")
    assert lines[start + 1 : start + 5] == written_out(
        f"""Name | Takings | + Receives | − Pays | = Cash | + Rounding | = Share
        Ann | 42.00 | 0.00 | 20.00 | 22.00 | -2.00 | 20.00
        Bob | 0.00 | 20.00 | 0.00 | 20.00 | 0.00 | 20.00
        {TAKINGS} Rounding brings them to whole units of 10, so that the payments are whole \
units too. Nobody pays it: each ends with its cash, and that decides whether anyone does better \
by leaving."""
    )


def test_the_senders_word_is_marked_in_print(cli, save, tab):
    game = "player,market,demand,price,cost\nAnn,Town,10,5,2\nBob,Town,20,5,7\n"
    show(tab, report(cli, save(game), "--title", "May", "--currency", "EUR"))
    tab.emulate_media(media="print")
    slanted = tab.evaluate(
        """[...document.querySelectorAll("#checked *")]
            .filter((part) => getComputedStyle(part).fontStyle === "italic")
            .map((part) => part.innerText)"""
    )
    above = ["May", "EUR", "game", __version__, "like this", "EUR"]
    prices = ["5.00", "2.00", "5.00", "7.00", "-2.00"]
    note = "A negative unit profit counts as 0: Bob in market Town."
    assert slanted == [*above, *prices, note]
