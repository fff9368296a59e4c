"""The series of several files and sheets, each under a name of its own."""

import os
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from ... import limits
from ...errors import InputError, Remedy, reading, unsettled
from ...quoting import quoted, some
from ...work.progress import report
from ..files import read_source
from ..options import ReadOptions
from .choices import MeterOptions
from .grid import Grid
from .opening import open_grids
from .remarks import Remarks
from .series import Series, sheet_series
from .sheet import Kind, Sheet


def read_options(options: MeterOptions) -> ReadOptions:
    """The choices that exports share with all other tables."""
    return ReadOptions(
        sheet=options.sheet,
        ignore_sheets=options.ignore_sheets,
        encoding=options.encoding,
        decimal=options.decimal,
        accept=["formulas"] if "formulas" in options.accept else [],
    )


def _file_names(paths: Sequence[str]) -> list[str]:
    """The stems, or as much more of the paths as tells them apart."""
    if len(paths) == 1:
        return [""]
    files = [PurePath(os.path.abspath(path)) for path in paths]
    for path, file in zip(paths, files):
        if files.count(file) > 1:
            raise InputError(f"{path}: is given twice")
    for names in (
        [file.stem for file in files],
        [f"{file.parent.name}/{file.stem}" for file in files],
        [file.name for file in files],
    ):
        if len(set(names)) == len(names):
            return names
    return [file.as_posix() for file in files]


def _skips(options: MeterOptions) -> list[tuple[str, int]]:
    """Each row to leave out, after the name of its file or sheet. That is empty for all."""
    parts = (str(given).rpartition(":") for given in options.skip_rows)
    return [(where, int(number)) for where, _, number in parts]


def _names_of(path: str, name: str, grid: Grid) -> set[str]:
    """All that a flag may call a sheet: its file's name, its own, or both."""
    file = PurePath(path)
    files = {name, path, file.name, file.stem}
    return {"", grid.name, *files, *(f"{own}/{grid.name}" for own in files)}


def _skip_rows(grid: Grid, names: set[str], options: MeterOptions) -> None:
    skipped = [number for where, number in _skips(options) if where in names]
    if skipped:
        grid.keep_rows(~np.isin(grid.row_numbers, skipped))


def _sheets(path: str, name: str, options: MeterOptions, remarks: Remarks) -> list[Sheet]:
    """A file's sheets that are neither hidden nor empty. A lone one goes by the file's `name`."""
    notes: list[str] = []
    source = "standard input" if path == "-" else path
    held = [read_source(path).data]
    with reading(source):
        grids = open_grids(held.pop(), read_options(options), notes)  # popped, to free the bytes
    for note in notes:
        remarks.note(f"{source}: {note}")
    shown = []
    for grid in grids:
        if grid.hidden and options.sheet is None:
            remarks.note(f"{source}: the hidden sheet {quoted(grid.name)} was not read.")
        elif grid.height:
            shown.append(grid)
    if not shown:
        raise InputError(f"{source}: is empty, or has no sheet that the flags ask for")
    sheets = []
    for grid in shown:
        if len(shown) == 1:
            own_name = name
            own_source = source
        else:
            own_name = "/".join(filter(None, (name, grid.name)))
            own_source = f"{source}: sheet {quoted(grid.name)}"
        _skip_rows(grid, _names_of(path, name, grid), options)
        sheets.append(Sheet(grid, own_name, own_source))
    return sheets


def _no_times(sheet: Sheet) -> InputError:
    if not (sheet.kinds == Kind.NUMBER).any():
        return InputError(f"{sheet.source}: found no readings")
    return unsettled(
        sheet.source,
        "found no times or period numbers; --time-column names their column",
        Remedy("If each row is the next period", ("--times", "rows")),
        Remedy(
            "If the first column has period numbers or serial times", ("--time-column", "column A")
        ),
        Remedy("If numbered columns are the periods", ("--times", "across")),
    )


def _sheet_series(
    sheet: Sheet, is_alone: bool, options: MeterOptions, remarks: Remarks
) -> list[Series]:
    try:
        with reading(sheet.source):
            return sheet_series(sheet, options, remarks)
    except InputError as error:
        if is_alone:
            raise
        ignore = Remedy("To leave the sheet out", ("--ignore-sheet", sheet.grid.name))
        wider = type(error)(f"{str(error).removesuffix('.')}. {ignore}")
        wider.remedies = (*error.remedies, ignore)
        raise wider from None


def _file_series(
    sheets: list[Sheet], name: str, options: MeterOptions, remarks: Remarks
) -> list[Series]:
    """A sheet is in the names only if several have series, so a cover sheet changes nothing."""
    found = [_sheet_series(sheet, len(sheets) == 1, options, remarks) for sheet in sheets]
    used = [sheet for sheet, own in zip(sheets, found) if own]
    if not used:
        raise _no_times(max(sheets, key=lambda sheet: sheet.grid.codes.size))
    if len(used) == 1:
        used[0].name = name
    for sheet in sheets:
        if sheet not in used:
            remarks.note(f"{sheet.source} has no readings with times, and was left out.")
    return [series for own in found for series in own]


def find_series(paths: Sequence[str], options: MeterOptions, remarks: Remarks) -> list[Series]:
    found: list[Series] = []
    unknown = {*options.keys, *options.time_columns, *options.ignore_columns}
    unknown_places = {where for where, _ in _skips(options)}
    for path, name in zip(paths, _file_names(paths)):
        report(f"reading {path}")
        sheets = _sheets(path, name, options, remarks)
        found += _file_series(sheets, name, options, remarks)
        limits.within(len(found), limits.EXPORT_SERIES, "series")
        limits.within(sum(len(s.rows) for s in found), limits.EXPORT_CELLS, "readings in all files")
        for sheet in sheets:
            unknown -= sheet.named
            unknown_places -= _names_of(path, name, sheet.grid)
    if unknown_places:
        places = some(map(quoted, sorted(unknown_places)))
        raise InputError(f"--skip-row: no file or sheet that was read is called {places}")
    if unknown:
        raise InputError(f"no file has the column {some(map(quoted, sorted(unknown)))}")
    return found
