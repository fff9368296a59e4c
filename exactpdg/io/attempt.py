"""One attempt to read a game from an open file: which shapes are tried, and in what order."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from .. import door
from ..errors import Doubt, InputError, reading, refusal
from ..games import Game
from ..quoting import quoted, some
from .files import read_source
from .options import ReadOptions
from .to_cells.cell import Sheet
from .to_cells.decoding import open_bytes
from .to_cells.delimited import PYTHON_DICT, labelled_lines, sheets_in
from .to_game.coalition_rows import coalition_game
from .to_game.coalition_shapes import find_coalitions, runs_across
from .to_game.documents import json_game
from .to_game.market_rows import market_game
from .to_game.named_vector import named_vector
from .to_game.value_list import cells_game, lone_cells, text_list
from .to_table.headers import GAME_LAYOUTS, MARKETS
from .to_table.joins import Joined, for_main_table, joined_table, supply
from .to_table.long_form import UnevenRow
from .to_table.search import FORMS, find_header, no_header, only_sheet

if TYPE_CHECKING:
    from .meters.grid import Grid

_MORE_THAN_A_NUMBER = re.compile(r"[^\d\s./eE+-]|\d[ \t]+\S")
_SAMPLE = 4096  # characters, from which a text's shape is judged


def _has_one_number_a_line(text: str) -> bool:
    """The first line may be a heading."""
    lines = text[:_SAMPLE].strip().splitlines()
    return not _MORE_THAN_A_NUMBER.search("\n".join(lines[1:]))


def _notes_on_flags(options: ReadOptions) -> list[str]:
    notes = []
    if options.significant:
        notes.append(f"Each number was rounded to {options.significant} significant digits.")
    for key, value in options.where.items():
        notes.append(f"Only rows where {quoted(key)} is {quoted(str(value))} were read.")
    if options.ignore_columns:
        notes.append(f"Columns left out by a flag: {some(options.ignore_columns)}.")
    if options.skip_rows:
        notes.append(f"Rows left out by a flag: {some(options.skip_rows)}.")
    return notes


class Attempt:
    """A `from_` method reads the game and gathers remarks, and `finished` puts them on it.

    `folder` is where the file is, and so where a file named by `--with` may be.
    """

    def __init__(self, options: ReadOptions, notes: list[str], folder: str = "") -> None:
        self.options = options
        self.notes = list(notes)
        self._folder = folder
        self._is_market_table = False

    def _sheets_to_join(self, name: str, sheets: list[Sheet]) -> list[Sheet]:
        """The sheet of that name, else the file: in the working folder, else beside the game."""
        if found := [sheet for sheet in sheets if sheet.is_one_of([name])]:
            return found
        path = name
        beside = os.path.join(self._folder, name)
        if not os.path.exists(name) and os.path.exists(beside):
            path = beside
        with reading("--with takes a sheet or a file"):
            content = open_bytes(read_source(path).data, self.options, self.notes)
        return sheets_in(content)

    def _joined(self, sheets: list[Sheet]) -> list[Joined]:
        joined = []
        for name in map(str, self.options.with_):
            found = self._sheets_to_join(name, sheets)
            mention = quoted(os.path.basename(name))
            with reading(mention):
                joined.append(Joined(mention, joined_table(found, self.options)))
        return joined

    def _by_header(self, joined: list[Joined], sheet: Sheet) -> Callable[[], Game] | None:
        """How to read the sheet, if it has a header. Only the sheet that is chosen gets read."""
        found = find_header(sheet, GAME_LAYOUTS, for_main_table(self.options, joined))
        if found is None:
            return None
        if found.layout is MARKETS:
            self._is_market_table = True
            return lambda: market_game(supply(found.read(), joined, self.options))
        if runs_across(sheet, self.options):
            return None
        return lambda: coalition_game(found.read())

    def _from_table(self, sheets: list[Sheet]) -> Game | None:
        """By a header if there is one, else by the shape of the labels."""
        by_header = partial(self._by_header, self._joined(sheets))
        by_shape = partial(find_coalitions, options=self.options)
        for find in (by_header, by_shape):
            if read := only_sheet(sheets, find, self.options, self.notes):
                return read()
        return None

    def _from_delimited(self, text: str, sheets: Callable[[], list[Sheet]]) -> Game | None:
        """Rows may be uneven because labels such as {A,B} lack the quotes that CSV asks for."""
        if PYTHON_DICT.fullmatch(text):
            return None
        try:
            return self._from_table(sheets())
        except UnevenRow:
            with suppress(InputError):
                game = self._from_table([labelled_lines(text)])
                if game is not None and game._is_table:
                    return game
            raise

    def _from_labelled_lines(self, text: str) -> Game | None:
        """An error with no remedy may mean that the text is no table, so it lists the forms."""
        try:
            return self._from_table([labelled_lines(text)])
        except InputError as error:
            if error.remedies:
                raise
            raise type(error)(f"{error}. {FORMS}") from error

    def from_text(self, text: str, sheets: Callable[[], list[Sheet]]) -> Game:
        """A vector with names, a delimited table, labelled lines, or a bare list.

        One number a line is tried early, which spares a long list the search for a table.
        """
        if vector := named_vector(text):
            return self.from_cells([vector])
        if _has_one_number_a_line(text):
            if game := text_list(text, self.options):
                return game
        game = (
            self._from_delimited(text, sheets)
            or self._from_labelled_lines(text)
            or text_list(text, self.options)
        )
        if game is None:
            raise no_header(sheets(), GAME_LAYOUTS, self.options)
        return game

    def from_grids(self, grids: "list[Grid]", each: str | None = None) -> dict[str, Game]:
        """The games of a meter export by label. Without `each` there is one, labelled ""."""
        from .to_game.netting.games import meter_games

        return meter_games(grids, self.options, self.notes, each)

    def from_cells(self, sheets: list[Sheet]) -> Game:
        """A table, or else a bare list."""
        if self.options.meters:
            from .to_game.netting.opening import sheet_grids

            return self.from_grids(sheet_grids(sheets))[""]
        if game := self._from_table(sheets):
            return game
        if cells := only_sheet(sheets, lone_cells, self.options, self.notes):
            return cells_game(cells, self.options, False)
        raise no_header(sheets, GAME_LAYOUTS, self.options)

    def _from_json_table(self, sheet: Sheet, options: ReadOptions) -> Game:
        """A table inside JSON has options of its own, to which the keys around it have added."""
        inner = Attempt(options, self.notes, self._folder)
        game = inner.from_cells([sheet])
        self.notes = inner.notes
        self._is_market_table = inner._is_market_table
        return game

    def from_json(self, document: Any) -> Game:
        return json_game(document, self.options, self._from_json_table)

    def _refuse_idle_flags(self, game: Game) -> None:
        """A flag that had no effect would leave the user with another game than was meant."""
        options = self.options
        if options.meters and not game._is_community:
            raise InputError("--meters is for a table of periods, and this is another kind of game")
        fills_markets = options.fill and not options.meters
        if (options.with_ or fills_markets or options.repeats) and not self._is_market_table:
            raise InputError("--with, --fill and --repeats are for a table of markets")
        if options.date_order and not options.meters:
            raise InputError("--date-order is for --meters")

    def finished(self, game: Game) -> Game:
        self._refuse_idle_flags(game)
        self.notes += _notes_on_flags(self.options)
        self.notes += map(Doubt, door.look_alikes(game.players, game._market_names))
        game._with_reading(self.notes)
        if self.options.strict and game.warnings:
            raise refusal(game._reading.warnings)
        return game
