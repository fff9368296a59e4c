"""Game files, through the three stages. The content decides the format, never the file's name."""

import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from .. import door
from ..errors import Doubt, InputError, LimitError, ReadingWarning, reading, refusal
from ..games import Game
from ..games.fields import FRAMES
from ..games.pandas_objects import is_frame, is_series
from ..quoting import quoted, some
from ..work.progress import report
from .files import Source, read_source
from .options import ReadOptions
from .strict_json import parse_json
from .to_cells.cell import Sheet
from .to_cells.decoding import open_bytes
from .to_cells.delimited import candidate_sheets, labelled_lines
from .to_cells.objects import frame_sheet
from .to_game.coalition_rows import coalition_game
from .to_game.coalition_shapes import find_coalitions, runs_across
from .to_game.documents import json_game
from .to_game.market_rows import market_game
from .to_game.named_vector import named_vector
from .to_game.value_list import cells_game, lone_cells, text_list
from .to_table.headers import AMOUNTS, COALITIONS, MARKETS
from .to_table.joins import joined_table, supply
from .to_table.long_form import Choices, UnevenRow
from .to_table.search import FORMS, find_header, no_header, only_sheet
from .to_table.table import Table

if TYPE_CHECKING:
    from .meters.grid import Grid

_LAYOUTS = (MARKETS, COALITIONS)
_SURELY_JSON = re.compile(r'\A\s*(\{\s*("[^"\n]*"\s*:|\Z)|\[\s*(\[\s*)*\{)|"kind"\s*:')
_ZIP = b"PK\x03\x04"
_MAYBE_JSON = re.compile(r"\s*[\[{]")


class _Reading:
    """One attempt to read a game, and its remarks."""

    def __init__(self, options: ReadOptions, notes: list[str], folder: str = "") -> None:
        self.options, self.notes, self._folder = options, list(notes), folder
        self._is_market_table = False

    def _joined(self, sheets: list[Sheet]) -> list[tuple[str, Table]]:
        tables = []
        for name in map(str, self.options.with_):
            if not (found := [sheet for sheet in sheets if sheet.is_one_of([name])]):
                beside = os.path.join(self._folder, name)
                path = name if os.path.exists(name) or not os.path.exists(beside) else beside
                with reading("--with takes a sheet or a file"):
                    content = open_bytes(read_source(path).data, self.options, self.notes)
                found = candidate_sheets(content) if isinstance(content, str) else content
            with reading(said := quoted(os.path.basename(name))):
                tables.append((said, joined_table(found, self.options)))
        return tables

    def _by_header(
        self, joined: list[tuple[str, Table]], sheet: Sheet
    ) -> Callable[[], Game] | None:
        options = self.options
        supplied = {role: 0 for _, table in joined for role in AMOUNTS if role in table.heads}
        columns = {role: text for role, text in options.columns.items() if role not in supplied}
        own = replace(options, fill={**options.fill, **supplied}, columns=columns)
        if (found := find_header(sheet, _LAYOUTS, own)) is None:
            return None
        if found.layout is MARKETS:
            self._is_market_table = True
            return lambda: market_game(supply(found.read(), joined, options))
        return None if runs_across(sheet, options) else lambda: coalition_game(found.read())

    def _from_sheets(self, sheets: list[Sheet]) -> Game | None:
        """By a header if there is one, else by the shape of the labels."""
        by_shape = partial(find_coalitions, options=self.options)
        for find in (partial(self._by_header, self._joined(sheets)), by_shape):
            if read := only_sheet(sheets, find, self.options, self.notes):
                return read()
        return None

    def from_grids(self, grids: "list[Grid]", each: str | None = None) -> dict[str, Game]:
        from .to_game.netting.games import meter_games

        return meter_games(grids, self.options, self.notes, each)

    def from_cells(self, sheets: list[Sheet]) -> Game:
        if self.options.meters:
            from .to_game.netting.opening import sheet_grids

            return self.from_grids(sheet_grids(sheets))[""]
        if game := self._from_sheets(sheets):
            return game
        if cells := only_sheet(sheets, lone_cells, self.options, self.notes):
            return cells_game(cells, self.options, False)
        raise no_header(sheets, _LAYOUTS, self.options)

    def _from_json_sheet(self, sheet: Sheet, options: ReadOptions) -> Game:
        given, self.options = self.options, options
        try:
            return self.from_cells([sheet])
        finally:
            self.options = given

    def from_json(self, document: Any) -> Game:
        return json_game(document, self.options, self._from_json_sheet)

    def from_text(self, text: str, sheets: Callable[[], list[Sheet]]) -> Game:
        if vector := named_vector(text):
            return self.from_cells([vector])
        lines = text[:4096].strip().splitlines()
        one_a_line = not re.search(r"[^\d\s./eE+-]|\d[ \t]+\S", "\n".join(lines[1:]))
        if one_a_line and (game := text_list(text, self.options)):
            return game
        is_dict = re.fullmatch(r"\s*\{.*:[^{}]*\}\s*", text, re.DOTALL)
        try:
            game = None if is_dict else self._from_sheets(sheets())
        except UnevenRow:  # labels such as {A,B} often lack the quotes that CSV asks for
            game = None
            with suppress(InputError):
                game = self._from_sheets([labelled_lines(text)])
            if game is None or not game._is_table:
                raise
        try:
            game = game or self._from_sheets([labelled_lines(text)])
        except InputError as error:  # without delimiters, it may be something that was printed
            error.args = (f"{error}{f'. {FORMS}' * (not error.remedies)}",)
            raise
        if game := game or text_list(text, self.options):
            return game
        raise no_header(sheets(), _LAYOUTS, self.options)

    def finished(self, game: Game) -> Game:
        options, notes = self.options, self.notes
        has_fill = options.fill and not options.meters
        if options.meters and not game._is_community:
            raise InputError("--meters is for a table of periods, and this is another kind of game")
        if (options.with_ or has_fill or options.repeats) and not self._is_market_table:
            raise InputError("--with, --fill and --repeats are for a table of markets")
        if options.date_order and not options.meters:
            raise InputError("--date-order is for --meters")
        if options.significant:
            notes.append(f"Each number was rounded to {options.significant} significant digits.")
        for key, value in options.where.items():
            notes.append(f"Only rows where {quoted(key)} is {quoted(str(value))} were read.")
        for what, given in (("Columns", options.ignore_columns), ("Rows", options.skip_rows)):
            notes += [f"{what} left out by a flag: {some(given)}."] * bool(given)
        notes += map(Doubt, door.look_alikes(game.players, game._market_names))
        game._with_reading(notes)
        if options.strict and game.warnings:
            raise refusal(game._reading.warnings)
        return game


class GameReader:
    """A file that is opened once, for as many readings as it has games."""

    def __init__(self, name: str, notes: list[str], read: Callable[[_Reading], Game]) -> None:
        self._name, self._notes, self._read = name, notes, read

    def _attempt(self, options: ReadOptions) -> _Reading:
        return _Reading(options, self._notes, os.path.dirname(self._name))

    def __call__(self, options: ReadOptions) -> Game:
        with reading(self._name):
            attempt = self._attempt(options)
            return attempt.finished(self._read(attempt))

    def each(self, column: str, options: ReadOptions) -> dict[str, Game]:
        """Reading the first game shows which others there are."""
        choices = Choices()
        try:
            first = self(_where(options, column, choices))
        except InputError:
            with reading(f"{column} {quoted(str(choices))}" if choices.labels else ""):
                raise
        if not choices.labels:
            raise InputError(f"--each: the file has no column {quoted(column)}")
        games = {choices.labels[0]: first}
        for label in choices.labels[1:]:
            report(f"reading game {len(games) + 1:,} of {len(choices.labels):,}")
            with reading(f"{column} {quoted(label)}"):
                games[label] = self(_where(options, column, label))
        return games


class _MeterReader(GameReader):
    """An export is large, so all its games are read in one pass."""

    def __init__(self, name: str, notes: list[str], grids: "list[Grid]") -> None:
        super().__init__(name, notes, lambda attempt: attempt.from_grids(grids)[""])
        self._grids = grids

    def each(self, column: str, options: ReadOptions) -> dict[str, Game]:
        with reading(self._name):
            shared = self._attempt(options)
            games = shared.from_grids(self._grids, column)
            for label, game in games.items():
                with reading(f"{column} {quoted(label)}"):
                    _Reading(_where(options, column, label), shared.notes).finished(game)
        return games


def _where(options: ReadOptions, column: str, value: object) -> ReadOptions:
    return replace(options, where={**options.where, column: value})


def _json_reading(text: str) -> Callable[[_Reading], Game] | None:
    is_surely_json = _SURELY_JSON.search(text[:1000])
    if is_surely_json or _MAYBE_JSON.match(text):
        try:
            return partial(_Reading.from_json, document=parse_json(text))
        except InputError as error:
            if is_surely_json or isinstance(error, LimitError):
                raise
    return None


def game_reader(source: Source, options: ReadOptions) -> GameReader:
    name = source.name
    notes: list[str] = []
    with reading(name):
        if options.meters and source.data.startswith(_ZIP):
            from .to_game.netting.opening import workbook_grids

            return _MeterReader(name, notes, workbook_grids(source.data, options))
        content = open_bytes(source.data, options, notes)
        if not isinstance(content, str):
            return GameReader(name, notes, partial(_Reading.from_cells, sheets=content))
        if not content or content.isspace():
            raise InputError("is empty")
        if read := _json_reading(content):
            return GameReader(name, notes, read)
        if options.meters:
            from .to_game.netting.opening import text_grids

            return _MeterReader(name, notes, text_grids(content, options))
    sheets = cache(partial(candidate_sheets, content))
    return GameReader(name, notes, partial(_Reading.from_text, text=content, sheets=sheets))


def parse_game(source: Source, options: ReadOptions) -> Game:
    return game_reader(source, options)(options)


def reader_of(path: Any, options: ReadOptions) -> GameReader:
    if isinstance(path, str | bytes | os.PathLike):
        return game_reader(read_source(os.fsdecode(path)), options)
    if not is_frame(path) and not is_series(path):
        raise InputError(f"expected a path or a DataFrame, found {quoted(path)}. {FRAMES}")
    sheets = [frame_sheet(path if is_frame(path) else path.to_frame(path.name or "value"))]
    name = "the DataFrame"
    if options.meters:
        from .to_game.netting.opening import sheet_grids

        with reading(name):
            return _MeterReader(name, [], sheet_grids(sheets))
    return GameReader(name, [], partial(_Reading.from_cells, sheets=sheets))


def read_game(path: str | os.PathLike[str] | Any, options: ReadOptions | None = None) -> Game:
    """Read a game file, or a DataFrame laid out like one. Its `notes` say what was assumed.

    Each of its `warnings` is also issued as a `ReadingWarning`.

    >>> read_game(example("parcels.xlsx"), ReadOptions(totals="skip")).notes[1]
    "Row 17 ('Total') was skipped as a total."
    """
    options = options or ReadOptions()
    game = reader_of(path, options)(options)
    for said in game.warnings:
        warnings.warn(said, ReadingWarning, stacklevel=2)
    return game


def each_game(read: GameReader, column: str, options: ReadOptions) -> dict[str, Game]:
    return read.each(column, options)


def read_games(
    path: str | os.PathLike[str] | Any, each: str, options: ReadOptions | None = None
) -> dict[str, Game]:
    """One game for each value of the column `each`, in the file's order.

    A meter export needs no column for "year", "month", "week" or "day".

    >>> list(read_games(example("parcels-year.csv"), "month"))[:2]
    ['January', 'February']
    """
    options = options or ReadOptions()
    games = each_game(reader_of(path, options), each, options)
    for said in dict.fromkeys(said for game in games.values() for said in game.warnings):
        warnings.warn(said, ReadingWarning, stacklevel=2)
    return games
