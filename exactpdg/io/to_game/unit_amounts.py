"""Whether the profit, price and cost columns hold amounts per unit, by the table's arithmetic."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import gcd, prod

from ...arithmetic.exact import plain
from ...errors import InputError, unsettled
from ...quoting import quoted
from ..options import raise_unless_accepted, warn_unless_accepted
from ..to_cells.cell import Cell
from ..to_table.amounts import Amounts
from ..to_table.currencies import currency_in
from ..to_table.headers import as_role, fit, left_out, words_of
from ..to_table.table import Record, Table
from ..to_table.units import PER_UNIT, is_percent, unit_of

Column = Callable[[Record], Fraction | None]
HALF_CENT = Fraction(1, 200)
NO_CHANCE = 100_000


def _is_line_total(
    table: Table, value: Amounts, total: Column, unit: Column, odds: int = 1
) -> bool:
    """Whether total = demand × unit in every row, up to how either may have been rounded."""
    telling = {}
    for record in table.records:
        demand, whole, each = value.peek(record["demand"]), total(record), unit(record)
        if demand == 0:
            continue
        if demand is None or whole is None or each is None:
            return False
        whole, each = abs(whole), abs(each)
        slack = demand * HALF_CENT + (HALF_CENT if whole.denominator > 1 else Fraction(1, 2))
        if abs(whole - demand * each) > min(slack, whole / 20):
            return False
        if abs(whole - each) > whole / 10:
            telling[demand, each] = max(10, int(demand))
    return bool(telling) and prod(list(telling.values())[:5]) >= odds


def _use(table: Table, role: str, head: Cell | None) -> None:
    """Give the role to another column, or to none."""
    if (old := table.heads.pop(role))[0].source:
        raise InputError(f"{old[0].source}: the {role} is not needed, as the profit is given")
    table.unused += old
    for record in table.records:
        cell = record.pop(role)
        if head:
            record[role] = table.beside(cell, head)
    if head:
        table.heads[role] = [head]
        table.unused.remove(head)


def prefer_unit_amounts(table: Table, value: Amounts) -> None:
    """Put a line total aside where the amount per unit stands beside it, or else refuse it."""

    def in_role(role: str) -> Column:
        return lambda record: value.peek(record[role])

    def under(head: Cell) -> Column:
        return lambda record: value.peek(table.beside(record["player"], head))

    def margin(record: Record) -> Fraction | None:
        price, cost = value.peek(record["price"]), value.peek(record["cost"])
        return None if price is None or cost is None else price - cost

    by_cost = {"price", "cost"} <= table.heads.keys()
    for role in ("price", "cost", "profit") if by_cost else ("profit",):
        if (
            role not in table.heads
            or role in table.confirmed
            or "line-totals" in table.options.accept
        ):
            continue
        used = table.heads[role][0]
        for head in list(table.unused) if len(table.heads[role]) == 1 else ():
            is_rival = fit(head.text, role) and not is_percent(head.text)
            if _is_line_total(table, value, in_role(role), under(head), 1 if is_rival else 1000):
                if is_rival and role not in table.options.columns:
                    _use(table, role, head)
                    break
                cause = f"{quoted(used.text)} is a line total: the demand times {quoted(head.text)}"
                remedy = as_role(role, head, f"For the {role} per unit")
                when = "If it is per unit itself"
                raise_unless_accepted(table.options, "line-totals", used.place, cause, when, remedy)
            elif (
                is_rival
                and _says_per_unit(head)
                and not _says_per_unit(used)
                and role not in table.options.columns
            ):
                cause = (
                    f"{quoted(used.text)} and {quoted(head.text)} could both be the {role} per unit"
                )
                raise unsettled(head.place, cause, as_role(role, head), as_role(role, used))
    if {"profit", "price", "cost"} <= table.heads.keys() and "profit" not in table.options.columns:
        is_total = _is_line_total(table, value, in_role("profit"), margin)
        if is_total or is_percent(table.heads["profit"][0].text):
            _use(table, "profit", None)


def _in_one_unit(table: Table) -> bool:
    """Whether the profit and the price state the same unit and currency, or both none."""

    def stated(role: str) -> object:
        head, cell = table.heads[role][0], table.records[0][role]
        signs = (currency_in(text) for text in (head.text, cell.text, cell.number_format))
        return unit_of(head.text), set(filter(None, signs))

    return stated("profit") == stated("price")


def _doubt_profit_above_price(table: Table, value: Amounts) -> None:
    """That is an error, unless the price may be in another unit."""
    above = [
        record["profit"]
        for record in table.records
        if (value.peek(record["profit"]) or 0) > (value.peek(record["price"]) or 0) > 0
    ]
    if len(above) < 2 or 3 * len(above) <= len(table.records):
        return
    when = "If it is an amount per unit"
    if _in_one_unit(table):
        cause = "the profit is above the price, so it looks like a percentage or a line total"
        raise_unless_accepted(table.options, "percent", above[0].place, cause, when)
    else:
        price = quoted(table.heads["price"][0].text)
        cause = f"The profit is above {price}, so it may be a percentage or a line total"
        table.notes.append(warn_unless_accepted(table.options, "percent", cause, when))


def drop_lone_term(table: Table, value: Amounts) -> None:
    """A price without a cost, or the reverse, is not used."""
    lone = {"price", "cost"} & table.heads.keys()
    if lone == {"price"}:
        _doubt_profit_above_price(table, value)
    if len(lone) == 1:
        _use(table, lone.pop(), None)


def _prime_to_ten(number: int) -> int:
    return number // gcd(number, 10 ** number.bit_length())


def _are_multiples(rows: Iterable[tuple[Fraction | None, Fraction | None]]) -> bool:
    """Whether each amount over its demand is a decimal, at odds too long for chance.

    That holds by chance once in k rows, where k is the demand without its factors 2 and 5.
    """
    odds, seen, quotients = 1, set(), set()
    for amount, demand in rows:
        if amount and demand:
            if _prime_to_ten((each := amount / demand).denominator) > 1:
                return False
            if demand not in seen:
                odds = min(NO_CHANCE, odds * _prime_to_ten(abs(demand.numerator)))
            seen.add(demand)
            quotients.add(each)
    return odds == NO_CHANCE and len(quotients) > 1


def refuse_multiples_of_demand(table: Table, value: Amounts) -> None:
    """A line total with no amount per unit beside it."""
    for role in PER_UNIT:
        if role not in table.heads or role in table.confirmed:
            continue
        head = table.heads[role][0]
        rows = ((value.peek(r[role]), value.peek(r["demand"])) for r in table.records)
        if not _says_per_unit(head) and _are_multiples(rows):
            cause = (
                f"{quoted(head.text)} looks like a line total: each is a multiple of its row's "
                f"demand. Give the {role} per unit"
            )
            when = "If it is per unit"
            raise_unless_accepted(table.options, "line-totals", head.place, cause, when)


def _says_per_unit(head: Cell) -> bool:
    return "unit" in words_of(head.text).split() or bool(unit_of(head.text).per)


def check_margin(table: Table, record: Record, value: Amounts) -> None:
    """A margin that a spreadsheet worked out differs from price minus cost in its last digits."""
    price, given = value[record["price"]], value[record["profit"]]
    margin = price - value[record["cost"]]
    if abs(given - margin) * 10**9 <= 2 * max(abs(price), abs(margin)):
        return
    profit, cost = (table.heads[role][0] for role in ("profit", "cost"))
    remedies = [left_out(profit, "If price and cost are right")] * (len(table.heads["cost"]) == 1)
    bases = (base for base in (price, value[record["cost"]]) if base)
    is_ratio = any(abs(given - k * margin / base) * 100 <= k for base in bases for k in (1, 100))
    if remedies and not is_ratio:
        remedies.append(left_out(cost, "If the profit is right, and per unit"))
    cause = f"the profit is not price minus cost ({plain(margin)})"
    raise unsettled(record["profit"].place, cause, *remedies)


def refuse_negative_costs(table: Table, cells: list[Cell], value: Amounts) -> None:
    costs = [cell for cell in cells if value[cell]]
    if costs and all(value[cell] < 0 for cell in costs):
        cause = "every cost is negative, so would count as income. Write costs as positive amounts"
        when = "If they really are income"
        raise_unless_accepted(table.options, "negative-costs", costs[0].place, cause, when)
