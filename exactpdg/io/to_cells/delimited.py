"""CSV, its relatives and Markdown. The delimiter is the one under which the header can be found."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count

from ... import limits
from .cell import Cell, Sheet, tidy

DELIMITERS = ",;\t|"
MARKDOWN_RULE = re.compile(r"^ {0,9}\|? ?:?-+:? ?(?:\| ?:?-+:? ?)+\|? *\r?$", re.MULTILINE)
_EMPHASIS = re.compile(r"^(\*\*|`|\$)(.+)\1$")
DECLARED = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)


def _rows(text: str, delimiter: str, first_row: int) -> Iterator[list[Cell]]:
    """Strict about quotes, since one left open would swallow the rows after it."""
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)')
    lines = (padding.sub('"', line) for line in io.StringIO(text, newline=""))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    row: list[str] | csv.Error | None
    for number in count(1):
        usual = csv.field_size_limit(limits.FILE_BYTES)
        try:
            row = next(reader, None)
        except csv.Error as error:
            row = error
        finally:
            csv.field_size_limit(usual)
        if isinstance(row, csv.Error):
            yield [Cell(number, 0, "", fault=f"the row's quotes are not valid CSV ({row})")]
            continue
        if row is None:
            return
        limits.within(len(row), limits.SHEET_COLUMNS, f"row {number}: columns")
        if number >= first_row and any(entry.strip() for entry in row):
            yield [Cell(number, column, tidy(entry)) for column, entry in enumerate(row)]


def candidate_sheets(text: str) -> list[Sheet]:
    """The text under each delimiter it may use; only one if a `sep=` line declares it."""
    limits.within(max(text.count("\n"), text.count("\r")), limits.SHEET_ROWS, "rows")
    limits.within(max(map(text.count, DELIMITERS)), limits.SHEET_CELLS, "cells")
    if (declared := DECLARED.match(text)) and declared[1] not in '" ':
        return [Sheet("", _rows(text, declared[1], 2), declared[1])]
    if MARKDOWN_RULE.search(text):
        return [Sheet("", _markdown_rows(text), "|")]
    return [Sheet("", _rows(text, delimiter, 1), delimiter) for delimiter in DELIMITERS]


def _markdown_rows(text: str) -> Iterator[list[Cell]]:
    """The lines of a pipe table. Those without a pipe are the prose around it."""
    for number, line in enumerate(text.splitlines(), 1):
        if "|" in line and not MARKDOWN_RULE.fullmatch(line):
            inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
            entries = [_EMPHASIS.sub(r"\2", tidy(e)) for e in re.split(r"(?<!\\)\|", inner)]
            if any(entries):
                yield [
                    Cell(number, k, entry.replace("\\|", "|")) for k, entry in enumerate(entries)
                ]


def labelled_lines(text: str) -> Sheet:
    """Each line cut before its last word, as in `1 2 23`, `{A,B},5` or `v(1,2) = 7`."""

    if printed := re.fullmatch(r"\s*\{(.*:[^{}]*)\}\s*", text, re.DOTALL):  # a Python dict
        text = re.sub(r"(:[^,:]+),[ \t]*", "\\1\n", printed[1])

    def rows() -> Iterator[list[Cell]]:
        for number, line in enumerate(text.splitlines(), 1):
            line = tidy(line).rstrip(",; ")
            if line and not line.startswith("#"):
                cut = max(map(line.rfind, " ,;:=")) + 1
                label = line[:cut].removesuffix("-> ").rstrip(" ,;:=")
                yield [Cell(number, 0, label), Cell(number, 1, line[cut:])]

    return Sheet("", rows(), ",")
