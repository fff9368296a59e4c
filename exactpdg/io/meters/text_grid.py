"""Delimited text as a grid, without an object for each cell."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, islice

import numpy as np

from ... import limits
from ...errors import InputError
from ..to_cells.cell import tidy
from ..to_cells.delimited import DECLARED, MARKDOWN_RULE, candidate_sheets
from .grid import Coder, Codes, Grid, require_room, sheet_grid, stacked

_DELIMITERS = "\t;|,"  # the comma is last, since it may be a decimal mark
_SAMPLE = 2**18  # characters: enough to get past titles and headers
_BATCH = 512  # rows held as strings at a time; more only feeds the garbage collector


def _delimiter(sample: str) -> str:
    """The first that stands, outside quotes, in most lines."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", sample).splitlines() if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    most = max(counts.values())
    return next(mark for mark in _DELIMITERS if 2 * counts[mark] > most or most == 0)


def _pieces(text: str, delimiter: str) -> Iterator[io.StringIO]:
    """Whole lines, some at a time, since a `StringIO` takes four bytes for a character."""
    padding = re.compile(f'" +(?=[{re.escape(delimiter)}\\r\\n]|$)')
    start = 0
    while start < len(text):
        line_end = text.find("\n", start + _SAMPLE)
        end = len(text) if line_end < 0 else line_end + 1
        yield io.StringIO(padding.sub('"', text[start:end]), newline="")
        start = end


def _cleaned(text: str) -> str:
    """Exports write ="901" to keep a spreadsheet from taking a key for a number."""
    text = tidy(text)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text


def _coded_rows(text: str, delimiter: str) -> tuple[list[str], list[Codes]]:
    """The distinct entries as they are written, and the rows in blocks."""
    lines = chain.from_iterable(_pieces(text, delimiter))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    known: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    blocks = []
    height = 0
    try:
        while rows := list(islice(reader, _BATCH)):
            widths = set(map(len, rows))
            width = max(widths)
            height += len(rows)
            require_room(height, width)
            if len(widths) > 1:
                rows = [row + [""] * (width - len(row)) for row in rows]
            entries = map(known.__getitem__, chain.from_iterable(rows))
            block = np.fromiter(entries, np.int32, len(rows) * width)
            blocks.append(block.reshape(len(rows), width))
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: is not valid CSV ({error})") from None
    return list(known), blocks


def text_grid(text: str) -> Grid:
    """CSV, its relatives and Markdown."""
    sample = text[:_SAMPLE]
    if MARKDOWN_RULE.search(sample):
        return sheet_grid(candidate_sheets(text)[0])
    declared = DECLARED.match(text)
    delimiter = declared[1] if declared and declared[1] not in '" ' else _delimiter(sample)
    lines = max(text.count("\n"), text.count("\r"))
    limits.within(text.count(delimiter) + lines, limits.EXPORT_CELLS, "cells")
    texts, blocks = _coded_rows(text, delimiter)
    cleaned = list(map(_cleaned, texts))
    if cleaned != texts:
        coder = Coder()
        recoded = np.array(list(map(coder.text, cleaned)), np.int32)
        for block in blocks:
            block[:] = recoded[block]
        texts = coder.texts
    codes = stacked(blocks)
    if declared:
        codes[0] = 0
    return Grid("", texts, codes, np.arange(1, len(codes) + 1), delimiter)
