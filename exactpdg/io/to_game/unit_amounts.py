"""Whether the profit, price and cost columns hold amounts per unit, by the table's arithmetic."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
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
# These were chosen, not fitted. Looser ones refuse sound files for a coincidence, and stricter
# ones let more line totals pass for amounts per unit.
_MOST_ROUNDING = Fraction(1, 20)  # of a total; in a small one, rounding would explain anything
_TELLING_GAP = Fraction(1, 10)  # of a total; with a demand near 1, it is its own amount per unit
_LEAST_ROW_ODDS = 10  # against a row's product fitting by chance; a larger demand counts instead
_TELLING_ROWS = 5  # enough to pass the odds below
_ODDS_WITHOUT_HEADER = 1000  # asked of a column whose header does not name the role
NO_CHANCE = 100_000  # asked where no other column bears the suspicion out


def _in_role(value: Amounts, role: str, record: Record) -> Fraction | None:
    return value.peek(record[role])


def _margin(value: Amounts, record: Record) -> Fraction | None:
    price = value.peek(record["price"])
    cost = value.peek(record["cost"])
    return None if price is None or cost is None else price - cost


def _says_per_unit(head: Cell) -> bool:
    return "unit" in words_of(head.text).split() or bool(unit_of(head.text).per)


def _is_rounded_product(total: Fraction, demand: Fraction, each: Fraction) -> bool:
    """`each` may have been rounded to a cent, and the total to a cent or to a whole number."""
    own_rounding = HALF_CENT if total.denominator > 1 else Fraction(1, 2)
    slack = min(demand * HALF_CENT + own_rounding, total * _MOST_ROUNDING)
    return abs(total - demand * each) <= slack


def _is_line_total(
    table: Table, value: Amounts, totals: Column, per_unit: Column, odds: int = 1
) -> bool:
    """Whether total = demand × amount per unit in every row, at these odds against chance."""
    telling = {}
    for record in table.records:
        demand = value.peek(record["demand"])
        total = totals(record)
        each = per_unit(record)
        if demand == 0:
            continue
        if demand is None or total is None or each is None:
            return False
        total = abs(total)
        each = abs(each)
        if not _is_rounded_product(total, demand, each):
            return False
        if abs(total - each) > total * _TELLING_GAP:
            telling[demand, each] = max(_LEAST_ROW_ODDS, int(demand))
    return bool(telling) and prod(list(telling.values())[:_TELLING_ROWS]) >= odds


def _use(table: Table, role: str, head: Cell | None) -> None:
    """Give the role to another column, or to none."""
    old = table.heads.pop(role)
    if old[0].source:
        raise InputError(f"{old[0].source}: the {role} is not needed, as the profit is given")
    table.unused += old
    for record in table.records:
        cell = record.pop(role)
        if head:
            record[role] = table.beside(cell, head)
    if head:
        table.heads[role] = [head]
        table.unused.remove(head)


def _unit_column(table: Table, value: Amounts, role: str) -> Cell | None:
    """The unused column that holds the role's amounts per unit, if its own has line totals.

    It takes over only if its header names the role too, and no flag chose the other. A line total
    beside any other column is refused, and so are two headers that leave the choice open.
    """

    def under(head: Cell, record: Record) -> Fraction | None:
        return value.peek(table.beside(record["player"], head))

    (used,) = table.heads[role]
    for head in table.unused:
        is_rival = fit(head.text, role) and not is_percent(head.text)
        may_take_over = is_rival and role not in table.options.columns
        odds = 1 if is_rival else _ODDS_WITHOUT_HEADER
        if _is_line_total(table, value, partial(_in_role, value, role), partial(under, head), odds):
            if may_take_over:
                return head
            cause = f"{quoted(used.text)} is a line total: the demand times {quoted(head.text)}"
            remedy = as_role(role, head, f"For the {role} per unit")
            when = "If it is per unit itself"
            raise_unless_accepted(table.options, "line-totals", used.place, cause, when, remedy)
        elif may_take_over and _says_per_unit(head) and not _says_per_unit(used):
            cause = f"{quoted(used.text)} and {quoted(head.text)} could both be the {role} per unit"
            raise unsettled(head.place, cause, as_role(role, head), as_role(role, used))
    return None


def prefer_unit_amounts(table: Table, value: Amounts) -> None:
    """Put a line total aside where the amount per unit stands beside it, or else refuse it."""
    by_cost = {"price", "cost"} <= table.heads.keys()
    roles = ("price", "cost", "profit") if by_cost else ("profit",)
    for role in roles:
        is_settled = role in table.confirmed or "line-totals" in table.options.accept
        if is_settled or len(table.heads.get(role, ())) != 1:
            continue
        if head := _unit_column(table, value, role):
            _use(table, role, head)
    if by_cost and "profit" in table.heads and "profit" not in table.options.columns:
        profits = partial(_in_role, value, "profit")
        is_total = _is_line_total(table, value, profits, partial(_margin, value))
        if is_total or is_percent(table.heads["profit"][0].text):
            _use(table, "profit", None)


def _in_one_unit(table: Table) -> bool:
    """Whether the profit and the price state the same unit and currency, or both none."""

    def stated(role: str) -> object:
        head = table.heads[role][0]
        cell = table.records[0][role]
        signs = (currency_in(text) for text in (head.text, cell.text, cell.number_format))
        return unit_of(head.text), set(filter(None, signs))

    return stated("profit") == stated("price")


def _doubt_profit_above_price(table: Table, value: Amounts) -> None:
    """In over a third of the rows, that is an error, unless the price may be in another unit."""
    above = []
    for record in table.records:
        profit = value.peek(record["profit"]) or 0
        price = value.peek(record["price"]) or 0
        if profit > price > 0:
            above.append(record["profit"])
    if len(above) < 2 or 3 * len(above) <= len(table.records):
        return
    when = "If it is an amount per unit"
    if _in_one_unit(table):
        cause = "the profit is above the price, so it looks like a percentage or a line total"
        raise_unless_accepted(table.options, "percent", above[0].place, cause, when)
    else:
        header = quoted(table.heads["price"][0].text)
        cause = f"The profit is above {header}, so it may be a percentage or a line total"
        table.notes.append(warn_unless_accepted(table.options, "percent", cause, when))


def drop_lone_term(table: Table, value: Amounts) -> None:
    """A price without a cost, or the reverse, is not used."""
    lone = {"price", "cost"} & table.heads.keys()
    if lone == {"price"}:
        _doubt_profit_above_price(table, value)
    if len(lone) == 1:
        _use(table, lone.pop(), None)


def _prime_to_ten(number: int) -> int:
    """The number without its factors 2 and 5."""
    return number // gcd(number, 10 ** number.bit_length())


def _are_multiples(rows: Iterable[tuple[Fraction | None, Fraction | None]]) -> bool:
    """Whether each amount over its demand is a decimal, at odds too long for chance.

    That holds by chance once in k rows, where k is the demand without its factors 2 and 5.
    """
    odds = 1
    demands = set()
    quotients = set()
    for amount, demand in rows:
        if not amount or not demand:
            continue
        each = amount / demand
        if _prime_to_ten(each.denominator) > 1:
            return False
        if demand not in demands:
            odds = min(NO_CHANCE, odds * _prime_to_ten(abs(demand.numerator)))
        demands.add(demand)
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


def _is_ratio(given: Fraction, margin: Fraction, base: Fraction) -> bool:
    """Whether `given` is margin / base to a percentage point, as a fraction or as a percentage."""
    if not base:
        return False
    return any(abs(percent - 100 * margin / base) <= 1 for percent in (100 * given, given))


def check_margin(table: Table, record: Record, value: Amounts) -> None:
    """A margin that a spreadsheet worked out differs from price minus cost in its last digits."""
    price = value[record["price"]]
    given = value[record["profit"]]
    cost = value[record["cost"]]
    margin = price - cost
    if abs(given - margin) * 10**9 <= 2 * max(abs(price), abs(margin)):
        return
    remedies = []
    if len(table.heads["cost"]) == 1:
        remedies.append(left_out(table.heads["profit"][0], "If price and cost are right"))
        if not _is_ratio(given, margin, price) and not _is_ratio(given, margin, cost):
            remedies.append(
                left_out(table.heads["cost"][0], "If the profit is right, and per unit")
            )
    cause = f"the profit is not price minus cost ({plain(margin)})"
    raise unsettled(record["profit"].place, cause, *remedies)


def refuse_negative_costs(table: Table, cells: list[Cell], value: Amounts) -> None:
    costs = [cell for cell in cells if value[cell]]
    if costs and all(value[cell] < 0 for cell in costs):
        cause = "every cost is negative, so would count as income. Write costs as positive amounts"
        when = "If they really are income"
        raise_unless_accepted(table.options, "negative-costs", costs[0].place, cause, when)
