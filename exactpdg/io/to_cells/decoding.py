"""Bytes to text, or to the sheets of a workbook."""

import codecs

from ...errors import InputError
from ...quoting import quoted
from ..options import ReadOptions
from .cell import Sheet

ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_SAMPLE_BYTES = 400
# UTF-32's marks come first, because UTF-16's little-endian mark begins one of them.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def _evident_encoding(data: bytes) -> str | None:
    """By a byte-order mark, or by the zero that UTF-16 puts beside each Latin letter."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) <= len(sample) // 5:
        return None
    zeros_come_first = sample[::2].count(0) > sample[1::2].count(0)
    return "utf-16-be" if zeros_come_first else "utf-16-le"


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """By `encoding`, else a byte-order mark, else as UTF-16, UTF-8 or Windows-1252."""
    encoding = encoding or _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"--encoding: {quoted(encoding)} is not a text encoding") from None
    except UnicodeError as error:
        # A file that is partly valid UTF-8 is damaged or in some other code page.
        if encoding is None and data.decode("utf-8", "ignore").isascii():
            notes.append("The file is not UTF-8, so it was read as Windows-1252 (see --encoding).")
            return decode(data, "cp1252", notes)
        place = f"byte {getattr(error, 'start', 0) + 1}"
        raise InputError(
            f"{place}: is not {encoding or 'UTF-8'} text; name one with --encoding"
        ) from None
    if "\0" in text:
        raise InputError("is not a text file or an xlsx workbook")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def open_bytes(data: bytes, options: ReadOptions, notes: list[str]) -> list[Sheet] | str:
    """A workbook's sheets, or else the file's text."""
    if data.startswith(ZIP_SIGNATURE):
        from .workbook import workbook_sheets

        return workbook_sheets(data, "formulas" in options.accept)
    if data.startswith(_OLD_OFFICE_SIGNATURE):
        raise InputError("is an xls or password-protected workbook; save it as xlsx or CSV")
    return decode(data, options.encoding, notes)
