"""The members' readings and the unit profits, as numbers, and those that are missing."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ....arithmetic.exact import any_number
from ....errors import InputError, Remedy, unsettled
from ....quoting import quoted
from ...meters.numbers import Whole, read_numbers
from ...options import warn_unless_accepted
from ...to_cells.cell import Cell, Row
from ...to_table.amounts import is_dash
from ...to_table.cell_units import percent_sign_remarks
from ...to_table.currencies import currency_in
from .export import Export


class Readings:
    """Each distinct text is read once. `periods` are places among the export's rows."""

    def __init__(self, export: Export, members: Row, profit: Cell | None) -> None:
        """The arrays are by code, so indexing one with a column's codes gives that column."""
        self._export = export
        self._profit = profit
        heads = [*members, profit] if profit else members
        signs = []
        if profit:
            if sign := currency_in(export.with_unit[profit].text):
                signs.append((sign, profit))
        block = (export.rows, [head.column for head in heads])
        numbers = read_numbers(export.grid, [block], export.options, signs)
        self._units = numbers.units
        self.one = numbers.denominator
        self.currency = numbers.currency
        self._is_dash = np.zeros_like(numbers.missing)
        for code in np.flatnonzero(numbers.missing).tolist():
            self._is_dash[code] = is_dash(Cell(0, 0, export.grid.texts[code]))
        self._is_missing = numbers.missing & ~self._is_dash
        self._values = np.full(len(self._units), Fraction(0), object)
        codes = np.flatnonzero(self._units)
        self._values[codes] = [Fraction(units, self.one) for units in self._units[codes].tolist()]
        first_row = [export.cell(0, head) for head in heads]
        export.table.notes += percent_sign_remarks(first_row, export.options)

    def _codes(self, heads: Row, periods: list[int] | slice) -> Whole:
        columns = [head.column for head in heads]
        return self._export.grid.codes[self._export.rows[periods]].T[columns]

    def whole(self, members: Row, periods: list[int] | slice = slice(None)) -> Whole:
        """Members × periods, in units of which `one` make 1."""
        return self._units[self._codes(members, periods)]

    def exact(self, members: Row, periods: list[int]) -> list[list[Fraction]]:
        return [self._values[codes].tolist() for codes in self._codes(members, periods)]

    def present(self, members: Row, periods: list[int]) -> Row:
        """The members that have a reading in one of these periods."""
        is_missing = self._is_missing[self._codes(members, periods)]
        return [head for head, column in zip(members, is_missing) if not column.all()]

    def _missing(self, head: Cell, periods: list[int], is_missing: Whole) -> InputError:
        cell = self._export.cell(periods[is_missing.argmax()], head)
        found = f"{quoted(cell.text)} is not a number" if cell.text else cell.fault or "it is empty"
        cause = f"a reading of {quoted(head.text)} is missing: {found}"
        read = np.flatnonzero(~is_missing)
        if is_missing.sum() > 1 and len(read) and read[-1] - read[0] + 1 == len(read):
            first, last = (self._export.row_number(periods[k]) for k in (read[0], read[-1]))
            cause += (
                f". Its readings run without a gap from row {first} to row {last}, as if it joined "
                "late or left early. With --each month, it is in no month without a reading"
            )
        zero = Remedy("To count each missing reading as 0", ("--missing", "zero"))
        return unsettled(cell.place, cause, zero)

    def missing_remarks(self, members: Row, periods: list[int]) -> Iterator[str]:
        """A missing reading is an error without `--missing zero`. A dash is the accountant's 0."""
        options = self._export.options
        codes = self._codes(members, periods)
        for head, is_missing in zip(members, self._is_missing[codes]):
            count = np.count_nonzero(is_missing)
            if count and options.missing != "zero":
                raise self._missing(head, periods, is_missing)
            if count:
                yield f"Missing readings of {quoted(head.text)} count as 0: {count:,}."
        dashes = np.argwhere(self._is_dash[codes])
        if len(dashes) and options.missing != "zero":
            member, period = dashes[0]
            cell = self._export.cell(periods[period], members[member])
            cause = f"Dashes, as in cell {cell.reference}, count as 0, but may be missing readings"
            yield warn_unless_accepted(options, "dashes", cause, "If they are 0")

    def profit(self, periods: list[int]) -> Fraction | list[Fraction]:
        if self._profit is None:
            return any_number(self._export.options.fill["profit"], "--fill profit")
        (codes,) = self._codes([self._profit], periods)
        faults = {
            "the unit profit is missing; write 0 if that is meant": self._is_missing[codes],
            "a unit profit is negative; write 0 if nothing is matched": self._units[codes] < 0,
        }
        for cause, is_faulty in faults.items():
            if is_faulty.any():
                cell = self._export.cell(periods[is_faulty.argmax()], self._profit)
                raise InputError(f"{cell.place}: {cause}")
        return self.exact([self._profit], periods)[0]
