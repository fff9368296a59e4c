"""A table: a header for each role, and the rows that are data."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from ... import limits
from ...errors import InputError, Remedy, doubt, unsettled
from ...quoting import quoted, some
from ..options import ReadOptions
from ..to_cells.cell import Cell, Row, at, column_letters
from .amounts import Amounts, is_figure, is_number
from .cell_units import percent_sign_remarks
from .currencies import currency_in
from .headers import as_role
from .scales import scale_notes, with_format_scale
from .units import unit_of

Record = dict[str, Cell]
OFFERED_MARKETS = 2  # columns; more would crowd the other remedies out of the message

TOTAL = re.compile(
    r"\W*((grand|sub)[ -]?)?(totals?|totale|totaal|totaux|sum|summe|gesamt\w*|somme|overall|all)\W*"
    r"|(weighted )?(average|avg\.?|mean)"
    r"|(grand |sub-?)?total\b.*|.*\b(sub)?totals?\W*"
    r"|(sum of|all (compan|player|market|hub|carrier)).*",
    re.IGNORECASE,
)


def is_total(name: str) -> bool:
    return bool(TOTAL.fullmatch(name[: limits.NAME_LENGTH]))


@dataclass
class Table:
    """`heads` has each role's header cells, with their units: one, or one for each market.

    `unused` has the headers of the columns left out, and `rows` the file's rows by number.
    `titles` are the cells above the header, and `confirmed` the roles that a flag vouches for.
    Where `point_is_usual`, as in a file with commas between its cells, 1.200 is six fifths.
    """

    heads: dict[str, list[Cell]]
    records: list[Record]
    options: ReadOptions
    point_is_usual: bool
    notes: list[str] = field(default_factory=list)
    unused: list[Cell] = field(default_factory=list)
    rows: dict[int, Row] = field(default_factory=dict)
    confirmed: set[str] = field(default_factory=set)
    titles: list[Cell] = field(default_factory=list)

    def beside(self, cell: Cell, head: Cell) -> Cell:
        """The cell of the same row that stands under `head`."""
        return at(self.rows[cell.row], head.column)

    def column(self, role: str) -> list[Cell]:
        return [record[role] for record in self.records if role in record]

    def _under(self, head: Cell) -> list[Cell]:
        return [at(row, head.column) for row in self.rows.values()]

    def add_format_scales(self) -> None:
        for role, heads in self.heads.items():
            if heads and not unit_of(heads[0].text).scale:
                heads[0] = with_format_scale(heads[0], self.column(role))

    def amounts(self, cells: Iterable[Cell], digits: int = limits.DIGITS) -> Amounts:
        """The cells' values. Their currency must be that of the headers and of its own column."""
        signs = [(currency_in(cell.text), cell) for heads in self.heads.values() for cell in heads]
        signs += [(cell.text.upper(), cell) for cell in self.column("currency")]
        mentions = [(sign, cell) for sign, cell in signs if sign]
        listed = list(cells)
        self.notes += percent_sign_remarks(listed, self.options)
        return Amounts(listed, self.options, self.point_is_usual, mentions, digits)

    def _holds_numbers(self, head: Cell) -> bool:
        cells = self._under(head)
        return not counts_rows(head, cells) and (is_number(head) or any(map(is_figure, cells)))

    def _flag_names(self, heads: list[Cell]) -> list[str]:
        """How a flag names unused columns: by a header that is unique, else by letter."""
        counts = Counter(head.text.casefold() for head in self.unused)
        names = []
        for head in heads:
            is_unique = head.text and counts[head.text.casefold()] == 1
            names.append(head.text if is_unique else column_letters(head.column))
        return names

    def _unused_numbers(self) -> Iterator[str]:
        """The one rule for whatever the table holds beside the game: numbers get a warning."""
        if heads := [head for head in self.unused if self._holds_numbers(head)]:
            cause = f"Columns of numbers were not used: {some(map(_title, heads))}"
            if "demand" in self.heads and "capacity" not in self.heads:
                cause += "; if one is the capacity, use --column capacity=HEADER"
            names = self._flag_names(heads)
            yield doubt(cause, for_each("To leave them out", "--ignore-column", names))
        if rows := dict.fromkeys(cell.row for cell in self.titles if is_number(cell)):
            said = some(quoted(cell.text) for cell in self.titles if cell.row in rows)
            cause = f"Numbers above the header were not used, in row {some(rows)}: {said}"
            yield doubt(cause, for_each("To leave them out", "--skip-row", rows))

    def all_notes(self) -> list[str]:
        notes = []
        if self.unused:
            notes.append(f"Columns not used: {some(map(_title, self.unused))}.")
        notes += self._unused_numbers()
        notes += self.notes
        notes += scale_notes(self.heads, self.titles, self.options)
        return notes

    def skip_totals(self, cells: Collection[Cell], keep: Remedy | None = None) -> None:
        """Note that the rows with these names are left out, which only `--totals skip` may do."""
        if cells and self.options.totals != "skip":
            cell = next(iter(cells))
            raise unsettled(
                cell.place,
                f"{quoted(cell.text)} looks like a totals row",
                Remedy("To leave it out", ("--totals", "skip")),
                keep or Remedy("If that is a real name", ("--totals", "keep")),
            )
        # A row goes by the longest of its names.
        named = {cell.row: cell for cell in sorted(cells, key=lambda cell: len(cell.text))}
        skipped = [f"Row {row} ({quoted(named[row].text)})" for row in sorted(named)]
        if skipped:
            said = "was skipped as a total" if len(skipped) == 1 else "were skipped as totals"
            self.notes.append(f"{some(skipped)} {said}.")

    def drop_totals(self, cells: Collection[Cell], keep: Remedy | None = None) -> None:
        self.skip_totals(cells, keep)
        gone = set(cells)
        self.records = [record for record in self.records if gone.isdisjoint(record.values())]
        if not self.records:
            raise InputError("there is no data but totals")

    def drop_named_totals(self, role: str, real: Collection[str]) -> None:
        """For a column in which the `real` names are known."""
        if self.options.totals != "keep":
            strangers = [cell for cell in self.column(role) if cell.text not in real]
            self.drop_totals([cell for cell in strangers if is_total(cell.text)])

    def _may_name_markets(self, head: Cell) -> bool:
        """Whether no player would have two rows in a market, if this column named the markets."""
        if "demand" not in self.heads or len(self.heads["demand"]) > 1:
            return False
        players = self.column("player")
        markets = [self.beside(player, head).text for player in players]
        pairs = {(player.text, market) for player, market in zip(players, markets)}
        return all(markets) and len(pairs) == len(players)

    def _texts_under(self, head: Cell) -> list[str]:
        return list(dict.fromkeys(cell.text for cell in self._under(head)))

    def _telling_apart(self, cell: Cell, first: Cell) -> list[Cell]:
        """The unused columns in which two rows differ, from that with the fewest values."""
        if cell.row not in self.rows:
            return []
        telling = [
            head
            for head in self.unused
            if self.beside(cell, head).text != self.beside(first, head).text
        ]
        return sorted(telling, key=lambda head: len(self._texts_under(head)))

    def duplicate(self, cell: Cell, first: Cell, what: str) -> InputError:
        """Another column that tells the two rows apart may name the markets, or several games."""
        cause = f"duplicate: {what} is already in row {first.row}"
        telling = self._telling_apart(cell, first)
        markets = [head for head in telling if self._may_name_markets(head)]
        if not markets and "demand" in self.heads and "market" not in self.heads:
            markets = telling[:1]
        choices = [
            as_role("market", head, f"If {_title(head)} names the markets")
            for head in markets[:OFFERED_MARKETS]
        ]
        if "demand" in self.heads:
            choices.append(Remedy("To add such rows up", ("--repeats", "add")))
        if telling:
            column = telling[0].text or column_letters(telling[0].column)
            cause += f", and the column {quoted(column)} tells them apart"
            for value in self._texts_under(telling[0]):
                choices.append(Remedy(f"For {quoted(value)}", ("--where", f"{column}={value}")))
        if not choices:
            cause += ". Keep one row for it"
        return unsettled(cell.place, cause, *choices)


def for_each(when: str, flag: str, values: Iterable[object]) -> Remedy:
    """The flag once for each value. One that starts with a dash must be joined to it."""
    words = []
    for value in map(str, values):
        if value.startswith("-"):
            words.append(f"{flag}={value}")
        else:
            words += [flag, value]
    return Remedy(when, tuple(words))


def _title(head: Cell) -> str:
    return quoted(head.text) if head.text else f"column {column_letters(head.column)}"


def counts_rows(head: Cell, cells: list[Cell]) -> bool:
    """Whether a first column with no name only numbers the rows, as pandas and R do."""
    if head.column or head.text not in ("", "#", "Unnamed: 0"):
        return False
    if not all(re.fullmatch("[0-9]{1,9}", cell.text) for cell in cells):
        return False
    offsets = {cell.row - int(cell.text) for cell in cells}
    return len(offsets) == 1
