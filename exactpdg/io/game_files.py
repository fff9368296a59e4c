"""Opening a game file. The content decides the format, never the file's name."""

import os
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from ..errors import InputError, LimitError, ReadingWarning, reading
from ..games import Game
from ..games.fields import FRAMES
from ..games.pandas_objects import is_frame, is_series
from ..quoting import quoted
from ..work.progress import report
from .attempt import Attempt
from .files import Source, read_source
from .options import ReadOptions
from .strict_json import parse_json
from .to_cells.decoding import ZIP_SIGNATURE, open_bytes
from .to_cells.delimited import candidate_sheets
from .to_cells.objects import frame_sheet
from .to_table.long_form import Choices

if TYPE_CHECKING:
    from .meters.grid import Grid

_SURELY_JSON = re.compile(r'\A\s*(\{\s*("[^"\n]*"\s*:|\Z)|\[\s*(\[\s*)*\{)|"kind"\s*:')
_MAYBE_JSON = re.compile(r"\s*[\[{]")


class GameReader:
    """A file that is opened once, for as many readings as it has games."""

    def __init__(self, name: str, notes: list[str], read: Callable[[Attempt], Game]) -> None:
        self._name = name
        self._notes = notes
        self._read = read

    def _attempt(self, options: ReadOptions) -> Attempt:
        return Attempt(options, self._notes, os.path.dirname(self._name))

    def __call__(self, options: ReadOptions) -> Game:
        with reading(self._name):
            attempt = self._attempt(options)
            return attempt.finished(self._read(attempt))

    def each(self, column: str, options: ReadOptions) -> dict[str, Game]:
        """A game for each value of `column`.

        Only a reading can tell which cells are that column's, so the first one lists the labels.
        """
        choices = Choices()
        try:
            first = self(_where(options, column, choices))
        except InputError:
            if not choices.labels:
                raise
            with reading(f"{column} {quoted(choices.labels[0])}"):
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
                    Attempt(_where(options, column, label), shared.notes).finished(game)
        return games


def _where(options: ReadOptions, column: str, value: object) -> ReadOptions:
    return replace(options, where={**options.where, column: value})


def _json_reading(text: str) -> Callable[[Attempt], Game] | None:
    """None if the text is not JSON. A label such as {A,B} or a MATLAB list only starts like it."""
    is_surely_json = _SURELY_JSON.search(text[:1000])
    if is_surely_json or _MAYBE_JSON.match(text):
        try:
            return partial(Attempt.from_json, document=parse_json(text))
        except InputError as error:
            if is_surely_json or isinstance(error, LimitError):
                raise
    return None


def game_reader(source: Source, options: ReadOptions) -> GameReader:
    """Open a workbook, JSON or other text. The meters' code loads numpy, so it is imported late."""
    name = source.name
    notes: list[str] = []
    with reading(name):
        if options.meters and source.data.startswith(ZIP_SIGNATURE):
            from .to_game.netting.opening import workbook_grids

            return _MeterReader(name, notes, workbook_grids(source.data, options))
        content = open_bytes(source.data, options, notes)
        if not isinstance(content, str):
            return GameReader(name, notes, partial(Attempt.from_cells, sheets=content))
        if not content or content.isspace():
            raise InputError("is empty")
        if read := _json_reading(content):
            return GameReader(name, notes, read)
        if options.meters:
            from .to_game.netting.opening import text_grids

            return _MeterReader(name, notes, text_grids(content, options))
    sheets = cache(partial(candidate_sheets, content))
    return GameReader(name, notes, partial(Attempt.from_text, text=content, sheets=sheets))


def parse_game(source: Source, options: ReadOptions) -> Game:
    return game_reader(source, options)(options)


def reader_of(path: Any, options: ReadOptions) -> GameReader:
    if isinstance(path, str | bytes | os.PathLike):
        return game_reader(read_source(os.fsdecode(path)), options)
    if not is_frame(path) and not is_series(path):
        raise InputError(f"expected a path or a DataFrame, found {quoted(path)}. {FRAMES}")
    frame = path if is_frame(path) else path.to_frame(path.name or "value")
    sheets = [frame_sheet(frame)]
    name = "the DataFrame"
    if options.meters:
        from .to_game.netting.opening import sheet_grids

        with reading(name):
            return _MeterReader(name, [], sheet_grids(sheets))
    return GameReader(name, [], partial(Attempt.from_cells, sheets=sheets))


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


def read_games(
    path: str | os.PathLike[str] | Any, each: str, options: ReadOptions | None = None
) -> dict[str, Game]:
    """One game for each value of the column `each`, in the file's order.

    A meter export needs no column for "year", "month", "week" or "day".

    >>> list(read_games(example("parcels-year.csv"), "month"))[:2]
    ['January', 'February']
    """
    options = options or ReadOptions()
    games = reader_of(path, options).each(each, options)
    for said in dict.fromkeys(said for game in games.values() for said in game.warnings):
        warnings.warn(said, ReadingWarning, stacklevel=2)
    return games
