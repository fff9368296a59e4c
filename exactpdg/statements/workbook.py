"""The statement as an Excel workbook. Amounts are numbers, and no text can act as a formula."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, Self
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from .. import door
from ..arithmetic.exact import places_of, text
from ..display.text_layout import width_of
from ..quoting import printable
from .accounts import flows
from .figures import Statement
from .joint import (
    JointStatement,
    checked_energy,
    explanation_of,
    has_tie,
    is_community,
    notes_of,
    parts_of,
)
from .money import Money
from .wording import words_for

CELL_CHARACTERS = 32_767
LARGEST_NUMBER = 10**300
INPUT_CELLS = 100_000
_BOLD, _TITLE = Font("Calibri", 11, bold=True), Font("Calibri", 15, bold=True)
_RULE = Border(bottom=Side("thin"))
_LEFT, _RIGHT = Alignment(horizontal="left"), Alignment(horizontal="right")


class _Ratio(NamedTuple):
    part: Fraction
    whole: Fraction


class _Sum(NamedTuple):
    """A formula that adds up the `rows` cells above it."""

    value: Fraction
    rows: int


Entry = str | Fraction | _Ratio | _Sum
Figures = Statement | JointStatement


class _Sheet:
    def __init__(
        self, book: Workbook, name: str, figures: Figures, columns: int, left: int = 1
    ) -> None:
        self._sheet, self._columns, self._row = book.create_sheet(name), columns, 0
        self._money, self._left = Money.fitting(figures.allocation, figures.unit), left
        self.sums: list[float] = []
        self._sheet.sheet_view.showGridLines = False
        self._sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self._sheet.page_setup.fitToHeight = 0
        names = min(40, max(14, *map(width_of, figures.players)))
        amounts = min(40, len(self._money(sum(map(abs, figures.amounts), Fraction(0)))))
        for k in range(columns):
            width = 3 + (names if k < left else max(14, amounts))
            self._sheet.column_dimensions[get_column_letter(k + 1)].width = width

    def _put(self, column: int, entry: Entry, font: Font | None = None) -> None:
        cell = self._sheet.cell(self._row, column)
        number_format, rows = f"#,##0.{'0' * min(30, self._money.places)}{'#' * 8}", 0
        if isinstance(entry, _Sum):
            entry, rows = entry
        if isinstance(entry, Fraction) and places_of(entry) in (
            None,
            *range(self._money.places + 1),
        ):
            number_format = number_format.rstrip("#")
        if isinstance(entry, _Ratio):
            entry, number_format = entry.part / abs(entry.whole) if entry.whole else "n/a", "0.0%"
        if isinstance(entry, Fraction) and abs(entry) < LARGEST_NUMBER:
            cell.value, cell.number_format = float(entry), number_format
            if rows:
                letter = get_column_letter(column)
                cell.value = f"=SUM({letter}{self._row - rows}:{letter}{self._row - 1})"
                self.sums.append(float(entry))
        else:
            written = printable(entry if isinstance(entry, str) else text(entry))
            written = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", written)  # Excel's own escape
            cell.value = written if len(written) <= CELL_CHARACTERS else "in the certificate"
            cell.data_type, cell.quotePrefix, cell.number_format = "s", True, "@"
        if font:
            cell.font = font

    def sentence(self, said: str, font: Font | None = None, fill: str | None = None) -> None:
        self._row += 1
        self._put(1, said, font)
        cell = self._sheet.cell(self._row, 1)
        self._sheet.merge_cells(f"A{self._row}:{get_column_letter(self._columns)}{self._row}")
        cell.alignment, cell.number_format = Alignment(wrap_text=True, vertical="top"), "General"
        size = (font.sz if font else None) or 11
        lines = 1 + int(len(said) * size / 11) // (16 * self._columns)
        self._sheet.row_dimensions[self._row].height = min(400, 1.4 * size * lines)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)

    def table(
        self, header: Sequence[Entry], rows: Iterable[Sequence[Entry]], bold: int = 0
    ) -> Self:
        self._row += 1 + bool(self._row)
        for k, row in enumerate([header, *rows]):
            for column, entry in enumerate(row, 1):
                self._put(column, entry, _BOLD if column == bold or not k else None)
                cell = self._sheet.cell(self._row, column)
                cell.alignment = _LEFT if column <= self._left else _RIGHT
                if not k:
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
    totals = [_Sum(sum(column, Fraction(0)), len(column)) for column in columns]
    return [*rows, ["Total", *[""] * (len(rows[0]) - len(columns) - 1), *totals]] if rows else []


def _and_total(column: Sequence[Fraction]) -> list[Fraction]:
    return [*column, sum(column, Fraction(0))]


def _share_table(figures: Figures) -> tuple[list[str], list[list[Entry]]]:
    words = words_for(figures.sense)
    names = zip(door.spelt(figures.players))
    if is_community(figures):
        titles = [
            door.words(f"column.{key}") for key in ("member", "amount.profit", "surplus", "need")
        ]
        rows = _with_total(names, figures.amounts, *checked_energy(figures))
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
    lead, rule = explanation_of(figures)
    sheet.sentence(lead)
    sheet.table(*_share_table(figures), bold=2)
    sheet.sentence(rule)
    if has_tie(figures):
        sheet.sentence(door.words("tie"))
    for note in notes_of(figures, each):
        sheet.sentence(f"{door.words('note')} {note}")
    sheet.sentence(door.words("version", version=figures.version))
    sheet.sentence("This workbook shows everyone's figures to all who receive it.")
    sheet.sentence(door.words("fingerprint", fingerprint=figures.fingerprint))
    sheet.signatures(door.spelt(figures.players))
    return sheet


def _sheets(book: Workbook, figures: Figures, each: str | None) -> Iterator[_Sheet]:
    def table(name: str, left: int, header: list[str], rows: Iterable[Sequence[Entry]]) -> _Sheet:
        return _Sheet(book, name, figures, len(header), left).table(header, rows)

    parts, first = parts_of(figures).items(), [each] if each else []
    spelt = dict(zip(figures.players, door.spelt(figures.players)))
    yield _front(_Sheet(book, "Statement", figures, 7), figures, each)
    if figures.takings and figures.adjustments and (paid := figures.payments) is not None:
        rows = _with_total(
            ([spelt[p.payer], spelt[p.payee]] for p in paid), [p.amount for p in paid]
        )
        yield table("Payments", 2, ["From", "To", "Amount"], rows)
        columns = (
            figures.takings,
            *flows(figures.players, paid),
            figures.adjustments,
            figures.amounts,
        )
        header = ["Name", "Takings", "Receives", "Pays", "Rounding", "Share"]
        yield table("Accounts", 1, header, _with_total(zip(spelt.values()), *columns))
        plan = [
            (k, *row) for k, part in parts if part._basis.books for row in part._basis.books.plan
        ]
        rows = []
        for label, market, name, quantity, margin in plan:
            row: list[Entry] = [market, spelt[name], quantity, margin, quantity * margin]
            rows.append([label, *row] if each else row)
        earned = _Sum(sum(figures.takings, Fraction(0)), len(rows))
        header = [*first, "Market", "Served by", "Quantity", "Unit profit", "Profit"]
        yield table(
            "Plan", 2 + len(first), header, [*rows, ["Total", *[""] * (len(header) - 2), earned]]
        )
    if each:
        names = ([label, spelt[name]] for label, part in parts for name in part.players)
        words = words_for(figures.sense)
        titles = {"amounts": words.amount}
        if not is_community(figures):
            titles |= {"stand_alone": words.alone, "gains": words.gain}
        lines = ([x for _, part in parts for x in getattr(part, key)] for key in titles)
        header = [each, "Name", *titles.values()]
        yield table("Games", 2, header, _with_total(names, *lines))
    games = [part._basis.game for _, part in parts]
    sheet = _Sheet(book, "Inputs", figures, 8, games[0]._name_columns)
    for (label, _), game in zip(parts, games):
        cells = game._cells()
        first_row = next(cells)
        if label:
            sheet.sentence(label, _BOLD)
        sheet.table(first_row, islice(cells, INPUT_CELLS // len(first_row) // len(games) + 1))
        if next(cells, None):
            sheet.sentence(door.words("inputs.cut"))
    yield sheet


def render_workbook(figures: Figures, each: str | None) -> bytes:
    """Each formula gets its value too, for programs that do not calculate."""
    book, plain, stream = Workbook(), io.BytesIO(), io.BytesIO()
    book.remove(book.worksheets[0])
    book.properties.creator = "exactpdg"
    sheets = enumerate(_sheets(book, figures, each), 1)
    sums = {f"xl/worksheets/sheet{k}.xml": sheet.sums for k, sheet in sheets}
    book.save(plain)
    with ZipFile(plain) as written, ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name in written.namelist():
            first, *rest = re.split(rb"(?<=</f>)<v(?: ?/>|></v>)", written.read(name))
            values = (f"<v>{value!r}</v>".encode() for value in sums.get(name, ()))
            archive.writestr(name, first + b"".join(map(bytes.__add__, values, rest)))
    return stream.getvalue()
