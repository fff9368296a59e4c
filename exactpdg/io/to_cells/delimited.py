"""CSV, its relatives and Markdown. The delimiter is the one under which the header can be found."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count

from ... import limits
from .cell import Cell, Row, Sheet, tidy

DELIMITERS = ",;\t|"
MARKDOWN_RULE = re.compile(r"^ {0,9}\|? ?:?-+:? ?(?:\| ?:?-+:? ?)+\|? *\r?$", re.MULTILINE)
PYTHON_DICT = re.compile(r"\s*\{(.*:[^{}]*)\}\s*", re.DOTALL)
_EMPHASIS = re.compile(r"^(\*\*|`|\$)(.+)\1$")
DECLARED = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def _next_entries(reader: Iterator[list[str]]) -> list[str] | None:
    """The next row. The limit on a field's length is the whole process's, so it is put back."""
    usual = csv.field_size_limit(limits.FILE_BYTES)
    try:
        return next(reader, None)
    finally:
        csv.field_size_limit(usual)


def _rows(text: str, delimiter: str, first_row: int) -> Iterator[Row]:
    """Strict about quotes, since one left open would swallow the rows after it.

    A bad row becomes a faulty cell and not an error, because it may be only a title, or be bad
    only under a delimiter that the file does not use.
    """
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)')
    lines = (padding.sub('"', line) for line in io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    for number in count(1):
        try:
            entries = _next_entries(reader)
        except csv.Error as error:
            yield [Cell(number, 0, "", fault=f"the row's quotes are not valid CSV ({error})")]
            continue
        if entries is None:
            return
        limits.within(len(entries), limits.SHEET_COLUMNS, f"row {number}: columns")
        if number >= first_row and any(entry.strip() for entry in entries):
            yield [Cell(number, column, tidy(entry)) for column, entry in enumerate(entries)]


def candidate_sheets(text: str) -> list[Sheet]:
    """The text under each delimiter it may use; only one if a `sep=` line declares it."""
    limits.within(max(text.count("\n"), text.count("\r")), limits.SHEET_ROWS, "rows")
    limits.within(max(map(text.count, DELIMITERS)), limits.SHEET_CELLS, "cells")
    declared = DECLARED.match(text)
    if declared and declared[1] not in '" ':
        return [Sheet("", _rows(text, declared[1], first_row=2), declared[1])]
    if MARKDOWN_RULE.search(text):
        return [Sheet("", _markdown_rows(text), "|")]
    return [Sheet("", _rows(text, delimiter, first_row=1), delimiter) for delimiter in DELIMITERS]


def sheets_in(content: list[Sheet] | str) -> list[Sheet]:
    """A workbook's own sheets, or a text's candidates."""
    return candidate_sheets(content) if isinstance(content, str) else content


def _markdown_entries(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    written = re.split(r"(?<!\\)\|", inner)
    return [_EMPHASIS.sub(r"\2", tidy(entry)).replace("\\|", "|") for entry in written]


def _markdown_rows(text: str) -> Iterator[Row]:
    """The lines of a pipe table. Those without a pipe are the prose around it."""
    for number, line in enumerate(text.splitlines(), 1):
        if "|" not in line or MARKDOWN_RULE.fullmatch(line):
            continue
        entries = _markdown_entries(line)
        if any(entries):
            yield [Cell(number, column, entry) for column, entry in enumerate(entries)]


def _labelled_rows(text: str) -> Iterator[Row]:
    for number, written in enumerate(text.splitlines(), 1):
        line = tidy(written).rstrip(",; ")
        if line and not line.startswith("#"):
            cut = max(map(line.rfind, " ,;:=")) + 1
            label = line[:cut].removesuffix("-> ").rstrip(" ,;:=")
            yield [Cell(number, 0, label), Cell(number, 1, line[cut:])]


def labelled_lines(text: str) -> Sheet:
    """Each line cut before its last word, as in `1 2 23`, `{A,B},5` or `v(1,2) = 7`.

    A Python dict is first given a line for each entry.
    """
    if printed := PYTHON_DICT.fullmatch(text):
        text = re.sub(r"(:[^,:]+),[ \t]*", "\\1\n", printed[1])
    return Sheet("", _labelled_rows(text), ",")
