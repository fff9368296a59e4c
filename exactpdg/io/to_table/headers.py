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


class Layout(NamedTuple):
    """A kind of table: its roles, and the sets of them that are each enough."""

    roles: tuple[str, ...]
    enough: tuple[tuple[str, ...], ...]


MARKETS = Layout(
    ("player", "market", "demand", "profit", "price", "cost", "capacity", "currency"),
    (("player", "demand", "profit"), ("player", "demand", "price", "cost")),
)
AMOUNTS = MARKETS.roles[2:-1]
JOINED = Layout(MARKETS.roles, (*(("player", role) for role in AMOUNTS), ("market", "price")))
COALITIONS = Layout(("coalition", "value", "currency"), (("coalition", "value"),))
MEMBERSHIP = Layout(("value", "currency"), (("value",),))
SHARES = Layout(("player", "amount", "currency"), (("player", "amount"),))


def _split(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def words_of(header: str) -> str:
    """Lower-case words, without brackets, currency or punctuation."""
    bare = CURRENCY.sub(" ", BRACKETS.sub(" ", header[:200].replace("_", " ")))
    return " ".join(_split(bare)).removesuffix(" in")


def _is_synonym(said: str, role: str) -> bool:
    return not {said, said.removesuffix("s")}.isdisjoint(SYNONYMS[role].split(", "))


@lru_cache(maxsize=4096)
def fit(header: str, role: str) -> int:
    """3 for the role's own name, 2 for a synonym, 1 for either with a unit or qualifier, else 0."""
    said = words_of(header)
    if said in (role, f"{role}s"):
        return 3
    if role in ("value", "coalition") and not _is_synonym(said, role):
        words = [word for word in said.split() if len(word) > 1]
        known = any(word in (role, f"{role}s") or _is_synonym(word, role) for word in words)
        counts = {"size", "count", "id", "index", "number", "per"}.intersection(words)
        return int(known and not counts and (role == "value" or not fit(header, "value")))
    if header in ("C", "V"):  # players, where c(S) and v are values
        return 0
    if _is_synonym(said, role):
        return 2
    if role in ("player", "market", "currency"):
        return 0
    words = words_of(PER.split(BRACKETS.sub(" ", header[:200].replace("_", " ")))[0]).split()
    bare = " ".join(w for w in words if w in ("unit", "units") or not is_unit(w))
    return int(bare in (role, f"{role}s") or (bare != "units" and _is_synonym(bare, role)))


def says_cost(header: str) -> bool:
    text = header[:200].casefold()
    named = not _COSTS.isdisjoint(_split(header[:200])) or re.fullmatch(r"c|c ?\(\w\).*", text)
    return bool(named) and not _NOT_COSTS.search(text)


def named(row: Row, header: str) -> list[Cell]:
    """The cells that a flag means: by their text, else by column letter."""
    wanted = tidy(header).casefold()
    by_text = [c for c in row if c.text.casefold() == wanted]
    return by_text or [c for c in row if len(header) < 4 and column_letters(c.column) == header]


def all_named(row: Row, *headers: str) -> set[Cell]:
    return {cell for header in headers for cell in named(row, header)}


def match_roles(row: Row, layout: Layout, options: ReadOptions) -> dict[str, list[Cell]]:
    """The candidates for each role: by flag, else the headers that fit it best."""
    taken = all_named(row, *options.columns.values(), *options.ignore_columns)
    found = {}
    for role in layout.roles:
        if role in options.columns:
            found[role] = named(row, options.columns[role])
            continue
        fits = {c: fit(c.text, role) for c in row if c.text and c not in taken}
        ranks = {c: (not is_percent(c.text), rank) for c, rank in fits.items() if rank}
        found[role] = [cell for cell, rank in ranks.items() if rank == max(ranks.values())]
    return {role: cells for role, cells in found.items() if cells}


def missing_roles(found: Collection[str], layout: Layout, options: ReadOptions) -> list[str]:
    found = {*found, *options.fill} if len(found) > 1 else found
    return min(([role for role in roles if role not in found] for roles in layout.enough), key=len)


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
    return {
        role
        for role, header in options.columns.items()
        if (cells := named(row, header)) == unaided.get(role) and fit(cells[0].text, role) > 1
    }
