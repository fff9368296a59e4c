"""The two steps, put together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from ...errors import InputError, Remedy
from .choices import MeterOptions
from .exports import find_series
from .members import Account, Ledger
from .numbers import Whole
from .patterns import DIRECTIONS, PRICES, Meaning, meanings
from .remarks import Remarks
from .series import Series
from .sheet import Kind
from .suggestion import suggestion
from .table import MemberSummary, MeterTable, SeriesSummary
from .tariffs import constant, profits
from .timeline import stamp_label
from .writing import table_text


def _series_summary(series: Series, meaning: Meaning | None) -> SeriesSummary:
    readings = int((series.sheet.kinds[series.rows, series.columns] == Kind.NUMBER).sum())
    times = series.stamps.steady
    return SeriesSummary(
        series.name,
        readings,
        missing=len(times) - readings,
        first=stamp_label(series.stamps, int(times.argmin())),
        last=stamp_label(series.stamps, int(times.argmax())),
        has_negatives=series.has_negatives,
        role=meaning.role if meaning else None,
        member=meaning.member if meaning and meaning.member else None,
    )


def _member_summary(
    name: str, account: Account, unit: Fraction, times: Sequence[str]
) -> MemberSummary:
    known = np.flatnonzero(account.known)
    first = times[known[0]] if len(known) else None
    last = times[known[-1]] if len(known) else None
    use = account.use * unit
    generation = account.generation * unit
    absent = len(times) - len(times[account.membership])
    return MemberSummary(name, use, generation, first, last, account.missing, absent)


def _fractions(units: Whole, unit: Fraction) -> list[Fraction]:
    return [number * unit for number in units.tolist()]


def _constant_prices(
    patterns: Mapping[str, Sequence[str]], found: Sequence[Series]
) -> dict[str, Fraction]:
    """A price may be one number, unless a series has that name."""
    names = {series.name for series in found}
    constants = {}
    for role in PRICES:
        if len(patterns[role]) == 1 and patterns[role][0] not in names:
            number = constant(patterns[role][0])
            if number is not None:
                constants[role] = number
    return constants


def _remark_on_loose(chosen: Mapping[Series, Meaning], remarks: Remarks) -> None:
    """Where signed readings are never negative, such a column likely has their directions."""
    is_unsigned = all(
        meaning.role == "net" and not series.has_negatives for series, meaning in chosen.items()
    )
    for column in dict.fromkeys(column for series in chosen for column in series.loose):
        key = Remedy("If it tells series apart", ("--key", column))
        cause = f"The column {column!r} changes within a series"
        if is_unsigned:
            remarks.doubt("signs", f"{cause}, and every reading of --net is a surplus", key)
        else:
            remarks.note(f"{cause}, as a status does. {key}")


def meter_table(
    paths: Sequence[str], patterns: Mapping[str, Sequence[str]], options: MeterOptions
) -> MeterTable:
    """`patterns` has a list for each role, which may be empty."""
    has_members = any(patterns[role] for role in DIRECTIONS)
    if patterns["feed-in"] and not patterns["profit"]:
        raise InputError("--feed-in is subtracted from --profit; give that too")
    if patterns["profit"] and not has_members:
        raise InputError("--profit: also name the members, with --use, --generation or --net")
    remarks = Remarks(options.accept)
    found = find_series(paths, options, remarks)
    constants = _constant_prices(patterns, found)
    wanted = {role: given for role, given in patterns.items() if role not in constants}
    chosen = meanings(found, wanted, options.member, remarks)
    table = MeterTable(tuple(_series_summary(series, chosen.get(series)) for series in found))
    if has_members:
        energies = {series: own for series, own in chosen.items() if own.role in DIRECTIONS}
        _remark_on_loose(energies, remarks)
        ledger = Ledger(energies, options, remarks)
        times = tuple(map(ledger.timeline.label, range(ledger.periods)))
        profit = None
        if patterns["profit"]:
            profit = tuple(profits(chosen, constants, ledger, options, remarks))
        accounts = ledger.accounts.items()
        net = {name: account.net for name, account in accounts}
        memberships = {name: account.membership for name, account in accounts}
        table = replace(
            table,
            members=tuple(_member_summary(*pair, ledger.unit, times) for pair in accounts),
            times=times,
            profit=profit,
            _text=partial(table_text, times, net, memberships, ledger.unit, profit),
            _net={name: partial(_fractions, units, ledger.unit) for name, units in net.items()},
        )
    else:
        table = replace(table, suggestion=suggestion(found, options))
    return replace(table, notes=remarks.notes, warnings=remarks.warnings)
