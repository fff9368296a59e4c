"""R's vector with names, such as `c(A = 1, B = 2, "A,B" = 7)`, as a table of coalitions."""

import re

from ..to_cells.cell import Sheet
from ..to_cells.objects import sheet_of
from ..to_table.headers import says_cost

_VECTOR = re.compile(r"\s*(?:(?P<name>[\w.]+)\s*(?:<-|=)\s*)?c\((?P<entries>.*)\)[\s;]*", re.DOTALL)
_ENTRY = re.compile(
    r"""\s*(?P<label>"[^"]*"|'[^']*'|`[^`]*`|[\w.]+)\s*=\s*(?P<value>[^\s,]+?)L?\s*(?:,|\Z)"""
)
_COMMENT_LINE = re.compile(r"^[ \t]*#.*", re.MULTILINE)


def named_vector(text: str) -> Sheet | None:
    """None unless the text is one such vector, and every entry has a name."""
    vector = _VECTOR.fullmatch(_COMMENT_LINE.sub("", text))
    if vector is None:
        return None
    name = vector["name"] or ""
    rows = [["coalition", name if says_cost(name) and name != "c" else "value"]]
    entries = vector["entries"].rstrip()
    start = 0
    while start < len(entries):
        entry = _ENTRY.match(entries, start)
        if entry is None:
            return None
        rows.append([entry["label"].strip("\"'`"), entry["value"]])
        start = entry.end()
    return sheet_of(rows) if entries else None
