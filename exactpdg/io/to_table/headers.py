"""Which column is which."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from ..options import ReadOptions
from ..to_cells.cell import Cell, Row, column_letters, tidy
from .currencies import CURRENCY
from .units import BRACKETS, PER, is_percent, is_unit

SYNONYMS = {
    "player": "company, firm, carrier, partner, member, participant, agent, producer, supplier, "
    "operator, name, player name, company name",
    "market": "hub, region, zone, area, city, country, destination, market name",
    "demand": "volume, quantity, qty, units",
    "profit": "margin, unit profit, unit margin, profit per unit, margin per unit",
    "price": "unit price, price per unit, selling price, market price",
    "cost": "unit cost, cost per unit",
    "capacity": "max capacity, production capacity",
    "currency": "ccy",
    "coalition": "members, subset, mask, bitmask",
    "value": "worth, v, c, cost, profit, payoff, gain, saving, benefit, utility, surplus",
    "amount": "share, payoff, allocation, nucleolus, value",
}
_COSTS = {"cost", "costs", "expense", "expenses", "kosten", "coût", "cout", "coste", "costo"}
_NOT_COSTS = re.compile(r"saving|saved|reduction|avoided|gain|profit|benefit|net of|after|minus")
_COUNTING_WORDS = {"size", "count", "id", "index", "number", "per"}
LONGEST_HEADER = 200  # characters that are looked at, which bounds the patterns' time

# How well a header fits a role.
_UNFIT = 0
_QUALIFIED = 1  # the role's name or a synonym, with a unit or other words
_SYNONYM = 2
_OWN_NAME = 3


class Layout(NamedTuple):
    """A kind of table: its roles, and the sets of them that are each enough."""

    roles: tuple[str, ...]
    enough: tuple[tuple[str, ...], ...]


MARKETS = Layout(
    ("player", "market", "demand", "profit", "price", "cost", "capacity", "currency"),
    (("player", "demand", "profit"), ("player", "demand", "price", "cost")),
)
AMOUNTS = ("demand", "profit", "price", "cost", "capacity")
JOINED = Layout(MARKETS.roles, (*(("player", role) for role in AMOUNTS), ("market", "price")))
COALITIONS = Layout(("coalition", "value", "currency"), (("coalition", "value"),))
MEMBERSHIP = Layout(("value", "currency"), (("value",),))
SHARES = Layout(("player", "amount", "currency"), (("player", "amount"),))
GAME_LAYOUTS = (MARKETS, COALITIONS)


def _split(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def _outside_brackets(header: str) -> str:
    return BRACKETS.sub(" ", header[:LONGEST_HEADER].replace("_", " "))


def words_of(header: str) -> str:
    """Lower-case words, without brackets, currency or punctuation."""
    bare = CURRENCY.sub(" ", _outside_brackets(header))
    return " ".join(_split(bare)).removesuffix(" in")


def _is_own_name(said: str, role: str) -> bool:
    return said in (role, f"{role}s")


def _is_synonym(said: str, role: str) -> bool:
    synonyms = SYNONYMS[role].split(", ")
    return said in synonyms or said.removesuffix("s") in synonyms


def _mentions(header: str, role: str) -> bool:
    """For a value or a coalition, one word is enough, as in "Total cost" and "Member list".

    But "Coalition size" is a count, and "Coalition value" is the value.
    """
    words = [word for word in words_of(header).split() if len(word) > 1]
    if not any(_is_own_name(word, role) or _is_synonym(word, role) for word in words):
        return False
    if _COUNTING_WORDS.intersection(words):
        return False
    return role == "value" or not fit(header, "value")


def _fits_without_units(header: str, role: str) -> bool:
    """As "Monthly demand" and "Margin per tonne" do."""
    before_per = PER.split(_outside_brackets(header))[0]
    words = words_of(before_per).split()
    bare = " ".join(word for word in words if word in ("unit", "units") or not is_unit(word))
    return _is_own_name(bare, role) or (bare != "units" and _is_synonym(bare, role))


@lru_cache(maxsize=4096)
def fit(header: str, role: str) -> int:
    """3 for the role's own name, 2 for a synonym, 1 for either with a unit or qualifier, else 0."""
    said = words_of(header)
    if _is_own_name(said, role):
        return _OWN_NAME
    if _is_synonym(said, role):
        is_a_player = header in ("C", "V")  # whereas c(S) and v are values
        return _UNFIT if is_a_player else _SYNONYM
    if role in ("player", "market", "currency"):
        return _UNFIT
    if role in ("value", "coalition"):
        return _QUALIFIED if _mentions(header, role) else _UNFIT
    return _QUALIFIED if _fits_without_units(header, role) else _UNFIT


def is_called(header: str, role: str) -> bool:
    """Whether the header is the role's name or a synonym, with no other words."""
    return fit(header, role) >= _SYNONYM


def says_cost(header: str) -> bool:
    """As "Total cost" and "c(S)" do, and "Cost savings" does not."""
    header = header[:LONGEST_HEADER]
    text = header.casefold()
    if _NOT_COSTS.search(text):
        return False
    return not _COSTS.isdisjoint(_split(header)) or bool(re.fullmatch(r"c|c ?\(\w\).*", text))


def named(row: Row, header: str) -> list[Cell]:
    """The cells that a flag means: by their text, else by column letter."""
    wanted = tidy(header).casefold()
    if by_text := [cell for cell in row if cell.text.casefold() == wanted]:
        return by_text
    if len(header) > 3:  # no column has more letters
        return []
    return [cell for cell in row if column_letters(cell.column) == header]


def all_named(row: Row, *headers: str) -> set[Cell]:
    return {cell for header in headers for cell in named(row, header)}


def _best_fitting(cells: list[Cell], role: str) -> list[Cell]:
    """A percentage comes after any header that is none, so "Margin" beats "Profit %"."""
    ranks = {}
    for cell in cells:
        if rank := fit(cell.text, role):
            ranks[cell] = (not is_percent(cell.text), rank)
    best = max(ranks.values(), default=None)
    return [cell for cell, rank in ranks.items() if rank == best]


def match_roles(row: Row, layout: Layout, options: ReadOptions) -> dict[str, list[Cell]]:
    """The candidates for each role: by flag, else the headers that fit it best."""
    taken = all_named(row, *options.columns.values(), *options.ignore_columns)
    free = [cell for cell in row if cell.text and cell not in taken]
    found = {}
    for role in layout.roles:
        if role in options.columns:
            found[role] = named(row, options.columns[role])
        else:
            found[role] = _best_fitting(free, role)
    return {role: cells for role, cells in found.items() if cells}


def missing_roles(found: Collection[str], layout: Layout, options: ReadOptions) -> list[str]:
    """The fewest roles that would complete a header. `--fill` helps only a row that has two."""
    if len(found) > 1:
        found = {*found, *options.fill}
    lacking = [[role for role in roles if role not in found] for roles in layout.enough]
    return min(lacking, key=len)


def as_role(role: str, cell: Cell, when: str = "") -> Remedy:
    when = when or f"If the {role} is column {column_letters(cell.column)}"
    return Remedy(when, ("--column", f"{role}={column_letters(cell.column)}"))


def left_out(cell: Cell, when: str = "To leave it out") -> Remedy:
    return Remedy(when, ("--ignore-column", column_letters(cell.column)))


def settle_columns(row: Row, layout: Layout, options: ReadOptions) -> dict[str, Cell]:
    """One header cell a role."""
    found = match_roles(row, layout, options)
    for role, header in options.columns.items():
        if role not in layout.roles:
            raise InputError(f"--column: {quoted(role)} is not one of {', '.join(layout.roles)}")
        if role not in found:
            raise InputError(f"--column: row {row[0].row} has no header {quoted(header)}")
    for role, (first, *others) in found.items():
        if others:
            cause = f"{quoted(others[0].text)} and {quoted(first.text)} could both be the {role}"
            choices = (as_role(role, cell) for cell in [first, *others])
            raise unsettled(others[0].place, cause, *choices)
    columns = {role: cells[0] for role, cells in found.items()}
    if len(set(columns.values())) < len(columns):
        raise InputError("--column: one column is given two roles")
    return columns


def confirmed_roles(row: Row, layout: Layout, options: ReadOptions) -> set[str]:
    """The roles that `--column` names although their header was already the only candidate."""
    unaided = match_roles(row, layout, ReadOptions())
    confirmed = set()
    for role, header in options.columns.items():
        cells = named(row, header)
        if cells == unaided.get(role) and is_called(cells[0].text, role):
            confirmed.add(role)
    return confirmed
