"""The statement as an Excel workbook. Amounts are numbers, and no text can act as a formula."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple, Self
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from .. import door
from ..arithmetic.exact import places_of, text
from ..display.text_layout import width_of
from ..quoting import printable
from .accounts import Payment, flows
from .figures import Figures
from .wording import words_for

CELL_CHARACTERS = 32_767  # Excel's limit
MOST_DECIMALS = 30  # Excel's limit, in a number format
LARGEST_NUMBER = 10**300  # near the end of Excel's range; a larger amount is written as text
INPUT_CELLS = 100_000  # more would show more of a large game, and take longer to write and open
NARROWEST_COLUMN = 14  # in characters
WIDEST_COLUMN = 40
TALLEST_ROW = 400  # in points; Excel allows 409
_BOLD = Font("Calibri", 11, bold=True)
_TITLE = Font("Calibri", 15, bold=True)
_RULE = Border(bottom=Side("thin"))
_LEFT = Alignment(horizontal="left")
_RIGHT = Alignment(horizontal="right")


class _Ratio(NamedTuple):
    part: Fraction
    whole: Fraction


class _Sum(NamedTuple):
    """A formula that adds up the `rows` cells above it."""

    value: Fraction
    rows: int


Entry = str | Fraction | _Ratio | _Sum
Table = tuple[list[str], list[list[Entry]]]  # a header, and the rows


def _put_text(cell: Any, said: str) -> None:
    """As text, even if it starts like a formula."""
    written = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(said))  # Excel's own escape
    cell.value = written if len(written) <= CELL_CHARACTERS else "in the certificate"
    cell.data_type = "s"
    cell.quotePrefix = True
    cell.number_format = "@"


class _Sheet:
    """A sheet that is filled from the top. Its first `left` columns hold names.

    `sums` has the value of each of its formulas, in order.
    """

    def __init__(
        self, book: Workbook, name: str, figures: Figures, columns: int, left: int = 1
    ) -> None:
        self._sheet = book.create_sheet(name)
        self._columns = columns
        self._row = 0
        self._money = figures._money
        self._left = left
        self.sums: list[float] = []
        self._sheet.sheet_view.showGridLines = False
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self._sheet.page_setup.fitToHeight = 0
        longest_name = max(map(width_of, figures.players))
        longest_amount = len(self._money(sum(map(abs, figures.amounts), Fraction(0))))
        for k in range(columns):
            longest = longest_name if k < left else longest_amount
            width = 3 + min(WIDEST_COLUMN, max(NARROWEST_COLUMN, longest))
            self._sheet.column_dimensions[get_column_letter(k + 1)].width = width

    def _number_format(self, amount: Fraction) -> str:
        """The page's decimals, and up to eight more for an amount that ends only after those."""
        usual = f"#,##0.{'0' * min(MOST_DECIMALS, self._money.places)}"
        places = places_of(amount)
        if places is not None and places > self._money.places:
            return usual + "#" * 8
        return usual

    def _put_number(self, cell: Any, amount: Fraction, number_format: str, rows: int = 0) -> None:
        """With `rows`, the cell is the sum of that many above it."""
        if abs(amount) >= LARGEST_NUMBER:
            _put_text(cell, text(amount))
            return
        cell.number_format = number_format
        if rows:
            letter = cell.column_letter
            cell.value = f"=SUM({letter}{self._row - rows}:{letter}{self._row - 1})"
            self.sums.append(float(amount))
        else:
            cell.value = float(amount)

    def _put(self, column: int, entry: Entry, font: Font | None = None) -> None:
        cell = self._sheet.cell(self._row, column)
        if isinstance(entry, str):
            _put_text(cell, entry)
        elif isinstance(entry, _Sum):
            self._put_number(cell, entry.value, self._number_format(entry.value), entry.rows)
        elif not isinstance(entry, _Ratio):
            self._put_number(cell, entry, self._number_format(entry))
        elif entry.whole:
            self._put_number(cell, entry.part / abs(entry.whole), "0.0%")
        else:
            _put_text(cell, "n/a")
        if font:
            cell.font = font

    def sentence(self, said: str, font: Font | None = None, fill: str | None = None) -> None:
        """Across all columns. Excel does not fit a merged row to its text, so we estimate that."""
        self._row += 1
        self._put(1, said, font)
        cell = self._sheet.cell(self._row, 1)
        self._sheet.merge_cells(f"A{self._row}:{get_column_letter(self._columns)}{self._row}")
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        cell.number_format = "General"
        size = (font.sz if font else None) or 11
        lines = 1 + int(len(said) * size / 11) // (16 * self._columns)
        self._sheet.row_dimensions[self._row].height = min(TALLEST_ROW, 1.4 * size * lines)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)

    def table(
        self, header: Sequence[Entry], rows: Iterable[Sequence[Entry]], bold: int = 0
    ) -> Self:
        """`bold` is the number of a column to stress, from 1."""
        if self._row:
            self._row += 1  # a blank row after what came before
        self._row += 1
        for k, row in enumerate([header, *rows]):
            is_header = k == 0
            for column, entry in enumerate(row, 1):
                self._put(column, entry, _BOLD if column == bold or is_header else None)
                cell = self._sheet.cell(self._row, column)
                cell.alignment = _LEFT if column <= self._left else _RIGHT
                if is_header:
                    cell.border = _RULE
            self._row += 1

        return self

    def signatures(self, players: Sequence[str]) -> None:
        self.sentence("Agreed: name, date and signature", _BOLD)
        for player in players:
            self._row += 1
            self._put(1, player)
            self._sheet.row_dimensions[self._row].height = 30
            for column in range(2, self._columns + 1):
                self._sheet.cell(self._row, column).border = _RULE


def _with_total(names: Iterable[Sequence[str]], *columns: Sequence[Fraction]) -> list[list[Entry]]:
    rows: list[list[Entry]] = [[*name, *row] for name, row in zip(names, zip(*columns))]
    if not rows:
        return []
    totals = [_Sum(sum(column, Fraction(0)), len(column)) for column in columns]
    blanks = [""] * (len(rows[0]) - len(columns) - 1)
    return [*rows, ["Total", *blanks, *totals]]


def _and_total(column: Sequence[Fraction]) -> list[Fraction]:
    return [*column, sum(column, Fraction(0))]


def _share_table(figures: Figures) -> Table:
    words = words_for(figures.sense)
    names = zip(door.spelt(figures.players))
    if figures._is_community:
        titles = [
            door.words(f"column.{key}") for key in ("member", "amount.profit", "surplus", "need")
        ]
        rows = _with_total(names, figures.amounts, *figures._checked_energy())
    else:
        rate = door.words(f"column.rate.{figures.sense}")
        titles = [door.words("column.name"), words.amount, words.alone, words.gain, rate]
        rows = _with_total(names, figures.amounts, figures.stand_alone, figures.gains)
        for row, gain, own in zip(rows, _and_total(figures.gains), _and_total(figures.stand_alone)):
            row.append(_Ratio(gain, own))
    amounts = _and_total(figures.amounts)
    for row, amount, share in zip(rows, amounts, _and_total(figures.allocation)):
        row += [_Ratio(amount, amounts[-1]), text(share)]
    return [*titles, door.words("column.portion"), "Exact share"], rows


def _front(sheet: _Sheet, figures: Figures, each: str | None) -> _Sheet:
    sheet.sentence(figures.title, _TITLE)
    if figures.currency:
        sheet.sentence(door.words("currency", currency=figures.currency))
    for warning in figures.warnings:
        sheet.sentence(f"{door.words('warning')} {warning}", _BOLD, "FDE8D7")
    lead, rule = figures._explanation()
    sheet.sentence(lead)
    sheet.table(*_share_table(figures), bold=2)
    sheet.sentence(rule)
    if figures._has_tie:
        sheet.sentence(door.words("tie"))
    for note in figures._notes(each):
        sheet.sentence(f"{door.words('note')} {note}")
    sheet.sentence(door.words("version", version=figures.version))
    sheet.sentence("This workbook shows everyone's figures to all who receive it.")
    sheet.sentence(door.words("fingerprint", fingerprint=figures.fingerprint))
    sheet.signatures(door.spelt(figures.players))
    return sheet


def _table_sheet(book: Workbook, figures: Figures, name: str, left: int, table: Table) -> _Sheet:
    header, rows = table
    return _Sheet(book, name, figures, len(header), left).table(header, rows)


def _payments_table(payments: Sequence[Payment], spelt: dict[str, str]) -> Table:
    names = ([spelt[payment.payer], spelt[payment.payee]] for payment in payments)
    return ["From", "To", "Amount"], _with_total(names, [payment.amount for payment in payments])


def _accounts_table(figures: Figures, spelt: dict[str, str]) -> Table:
    received, paid = flows(figures.players, figures.payments or ())
    columns = (figures.takings or (), received, paid, figures.adjustments or (), figures.amounts)
    header = ["Name", "Takings", "Receives", "Pays", "Rounding", "Share"]
    return header, _with_total(zip(spelt.values()), *columns)


def _plan_table(figures: Figures, spelt: dict[str, str], each: str | None) -> Table:
    header = ["Market", "Served by", "Quantity", "Unit profit", "Profit"]
    if each:
        header.insert(0, each)
    rows = []
    for label, part in figures._parts.items():
        books = part._basis.books
        if books is None:
            continue
        for market, name, quantity, margin in books.plan:
            row: list[Entry] = [market, spelt[name], quantity, margin, quantity * margin]
            rows.append([label, *row] if each else row)
    earned = _Sum(sum(figures.takings or (), Fraction(0)), len(rows))
    blanks = [""] * (len(header) - 2)
    return header, [*rows, ["Total", *blanks, earned]]


def _games_table(figures: Figures, spelt: dict[str, str], each: str) -> Table:
    words = words_for(figures.sense)
    names: list[list[str]] = []
    amounts: list[Fraction] = []
    alone: list[Fraction] = []
    gains: list[Fraction] = []
    for label, part in figures._parts.items():
        names += [[label, spelt[name]] for name in part.players]
        amounts += part.amounts
        alone += part.stand_alone
        gains += part.gains
    header = [each, "Name", words.amount]
    if figures._is_community:
        return header, _with_total(names, amounts)
    return [*header, words.alone, words.gain], _with_total(names, amounts, alone, gains)


def _inputs_sheet(book: Workbook, figures: Figures) -> _Sheet:
    """Each game gets an equal part of `INPUT_CELLS`."""
    games = {label: part._basis.game for label, part in figures._parts.items()}
    first = next(iter(games.values()))
    sheet = _Sheet(book, "Inputs", figures, 8, first._name_columns)
    for label, game in games.items():
        cells = game._cells()
        header = next(cells)
        if label:
            sheet.sentence(label, _BOLD)
        most_rows = INPUT_CELLS // len(header) // len(games) + 1
        sheet.table(header, islice(cells, most_rows))
        if next(cells, None):
            sheet.sentence(door.words("inputs.cut"))
    return sheet


def _sheets(book: Workbook, figures: Figures, each: str | None) -> Iterator[_Sheet]:
    spelt = dict(zip(figures.players, door.spelt(figures.players)))
    yield _front(_Sheet(book, "Statement", figures, 7), figures, each)
    if figures.payments is not None:
        yield _table_sheet(book, figures, "Payments", 2, _payments_table(figures.payments, spelt))
        yield _table_sheet(book, figures, "Accounts", 1, _accounts_table(figures, spelt))
        name_columns = 3 if each else 2
        yield _table_sheet(book, figures, "Plan", name_columns, _plan_table(figures, spelt, each))
    if each:
        yield _table_sheet(book, figures, "Games", 2, _games_table(figures, spelt, each))
    yield _inputs_sheet(book, figures)


def _with_values(sheet_xml: bytes, sums: Iterable[float]) -> bytes:
    """openpyxl leaves each formula's value empty, and has no way to set it."""
    first, *rest = re.split(rb"(?<=</f>)<v(?: ?/>|></v>)", sheet_xml)
    pieces = [first]
    for value, following in zip(sums, rest):
        pieces += [f"<v>{value!r}</v>".encode(), following]
    return b"".join(pieces)


def render_workbook(figures: Figures, each: str | None) -> bytes:
    """Each formula gets its value too, for programs that do not calculate."""
    book = Workbook()
    plain = io.BytesIO()
    stream = io.BytesIO()
    book.remove(book.worksheets[0])
    book.properties.creator = "exactpdg"
    sheets = enumerate(_sheets(book, figures, each), 1)
    sums = {f"xl/worksheets/sheet{k}.xml": sheet.sums for k, sheet in sheets}
    book.save(plain)
    with ZipFile(plain) as written, ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name in written.namelist():
            archive.writestr(name, _with_values(written.read(name), sums.get(name, ())))
    return stream.getvalue()
