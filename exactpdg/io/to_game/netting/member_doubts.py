"""Columns that may not be members."""

from collections.abc import Iterator

import numpy as np

from ....errors import Remedy, doubt, unsettled
from ....quoting import quoted, some
from ...meters.numbers import SMALL, Whole
from ...meters.other_units import in_other_units
from ...meters.profiles import SPIKE, spike
from ...meters.units import is_power, title_units
from ...options import ReadOptions, raise_unless_accepted, warn_unless_accepted
from ...to_cells.cell import Cell, Row, column_letters
from ...to_table.headers import as_role, fit, left_out
from ...to_table.table import Table, for_each, is_total
from ...to_table.units import unit_of
from . import headings, shapes
from .export import OTHER_LAYOUTS

SUM_ROWS = 8  # in which a column must be the others' sum, and not 0, before that is beyond chance
SHOWN = 8  # headers that a message lists
_POWER = {"w", "kw", "mw"}
_ENERGY = {"wh", "kwh", "mwh", "gwh", *_POWER}


def total_columns(members: Row, net: Whole, table: Table) -> list[int]:
    """Only `--totals skip` leaves out a column that is named as a total, or is the others' sum."""
    if table.options.totals == "keep":
        return []
    sums = net.sum(axis=0)
    can_tell = len(members) > 2 and np.count_nonzero(sums) >= SUM_ROWS
    totals = []
    for k, head in enumerate(members):
        is_sum = can_tell and 2 * net[k, 0] == sums[0] and (2 * net[k] == sums).all()
        if not is_sum and not is_total(head.text):
            continue
        if table.options.totals != "skip":
            keep = Remedy("If it is a member", ("--totals", "keep"))
            skip = Remedy("To leave it out", ("--totals", "skip"))
            cause = f"{quoted(head.text)} looks like a column of totals"
            raise unsettled(head.place, cause, skip, keep)
        table.notes.append(f"The column {quoted(head.text)} was skipped as a total.")
        totals.append(k)
    return totals


def energy_remarks(
    members: Row, profit: Cell | None, titles: Row, options: ReadOptions
) -> Iterator[str]:
    """The members, and the profit, must speak of one unit of energy."""
    stated = [(unit_of(head.text).of, head) for head in members]
    if profit:
        stated.append((unit_of(profit.text).per, profit))
    units = {min(unit & _ENERGY): head for unit, head in reversed(stated) if unit & _ENERGY}
    if len(units) > 1:
        one, other = sorted(units.values())[:2]
        cause = f"{quoted(other.text)} and {quoted(one.text)} are in different units"
        raise_unless_accepted(options, "units", other.place, cause, "If the numbers agree")
    powers = [units[unit] for unit in sorted(units.keys() & _POWER)]
    if not any(head in members for head in units.values()):
        powers += [title for title in titles if any(map(is_power, title_units(title.text)))]
    for power in powers:
        cause = f"{quoted(power.text)} is a power, so the profit must be for one period of it"
        yield warn_unless_accepted(options, "units", cause, "If it is")


def _listed(heads: Row) -> str:
    return some((quoted(head.text) for head in heads), SHOWN)


def _money_remark(heads: Row, options: ReadOptions) -> str:
    given = "--fill" if options.fill else "the other --column"
    instead = as_role("profit", heads[0], f"If it is the profit, then in place of {given}")
    others = f"{left_out(heads[0])} {instead}".removesuffix(".")
    cause = f"Columns named like money were read as members: {_listed(heads)}. {others}"
    return warn_unless_accepted(options, "names", cause, "If they are members")


def _remark(cause: str, kind: str, options: ReadOptions, *ways_out: Remedy) -> str:
    if kind in options.accept:
        return f"{cause}."
    accept = Remedy("If they are members", ("--accept", kind))
    return doubt(f"{cause}. {OTHER_LAYOUTS}", *ways_out, accept)


def _in_few_digits(net: Whole, one: int) -> tuple[Whole, int]:
    """Without the last decimals of very long readings, which no doubt depends on."""
    if net.dtype != object:
        return net, one
    divisor = 10 ** len(str(np.abs(net).max() // SMALL))
    return (net // divisor).astype(np.int64), min(max(1, one // divisor), SMALL)


def _suspects(
    texts: list[str], net: Whole, one: int, has_times_down: bool
) -> list[tuple[list[int], str, str, bool]]:
    """Columns, what they look like, the doubt, and whether leaving them out would mend it."""
    counters = [k for k, column in enumerate(net) if shapes.is_counter(column, one)]
    resting = [k for k, column in enumerate(net) if shapes.is_resting(column)]
    spiked = [k for k, column in enumerate(net) if spike(column) is not None]
    return [
        (
            headings.times_across(texts, has_times_down),
            "their headers are periods, so the members may stand in the rows",
            "names",
            False,
        ),
        (in_other_units(texts), "they may be in another unit", "units", True),
        (counters, "they move like a counter or a calendar", "names", True),
        (
            shapes.registers(net),
            "they look like cumulative registers, not like each period's energy",
            "names",
            False,
        ),
        (
            headings.of_one_member(texts, net),
            "several of them may belong to one member",
            "names",
            False,
        ),
        (
            shapes.generation_and_net(net),
            "they may be one member's generation, and its use less that",
            "sums",
            False,
        ),
        (spiked, f"they have a reading over {SPIKE:,} times the usual ones", "units", False),
        (resting, "they are positive and hardly change, like an area or a tariff", "names", True),
    ]


def _leaving_out(heads: Row, when: str = "To leave them out") -> Remedy:
    return for_each(when, "--ignore-column", (column_letters(head.column) for head in heads))


def _sum_remarks(members: Row, net: Whole, one: int, options: ReadOptions) -> Iterator[str]:
    if len(members) < 3 or options.totals == "keep":
        return
    if shapes.is_balanced(net, one):  # then every column is the others' sum, but for its sign
        largest = members[int(np.abs(net).sum(axis=1).argmax())]
        likely = list(dict.fromkeys([members[-1], largest, members[0]]))
        listed = _listed(list(dict.fromkeys([*likely, *members])))
        cause = f"The columns add up to 0 in each period, so one may be the grid: {listed}"
        ways_out = (_leaving_out([head], f"If it is {quoted(head.text)}") for head in likely)
        yield _remark(cause, "sums", options, *ways_out)
    elif sums := [members[k] for k in shapes.sums(net, one)]:
        cause = f"Columns were read as members, although they add up the others: {_listed(sums)}"
        yield _remark(cause, "sums", options, _leaving_out(sums, "If the others are members"))


def member_remarks(
    members: Row, net: Whole, one: int, has_times_down: bool, options: ReadOptions
) -> Iterator[str]:
    """`net` is members × periods, in units of which `one` make 1. A column is named only once."""
    net, one = _in_few_digits(net, one)
    texts = [head.text for head in members]
    roles = ("profit", "price", "cost")
    named = {k for k, text in enumerate(texts) if any(fit(text, role) for role in roles)}
    if named:
        yield _money_remark([members[k] for k in sorted(named)], options)
    for columns, why, kind, can_leave_out in _suspects(texts, net, one, has_times_down):
        heads = [members[k] for k in columns if k not in named]
        named.update(columns)
        if heads:
            cause = f"Columns were read as members, although {why}: {_listed(heads)}"
            leaves_members = len(heads) < len(members)
            ways_out = [_leaving_out(heads)] if can_leave_out and leaves_members else []
            yield _remark(cause, kind, options, *ways_out)
    sum_remarks = list(_sum_remarks(members, net, one, options))
    if named and not sum_remarks:
        rest = [k for k in range(len(members)) if k not in named]
        sum_remarks += _sum_remarks([members[k] for k in rest], net[rest], one, options)
    yield from sum_remarks


def match_remarks(net: Whole, options: ReadOptions) -> Iterator[str]:
    """One member alone, as in a file for `check --mine`, never matches anything."""
    if len(net) > 1 and not ((net > 0).any(axis=0) & (net < 0).any(axis=0)).any():
        cause = "No period has both a surplus, which is positive, and a need, which is negative"
        said = f"{cause}, so nothing is earned. {OTHER_LAYOUTS}"
        yield warn_unless_accepted(options, "periods", said, "If nothing is")
