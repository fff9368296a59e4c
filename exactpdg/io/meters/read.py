"""`read_meters`, the counterpart of `exactpdg meters`."""

import os
import warnings
from collections.abc import Iterable

from ...errors import Doubt, InputError, ReadingWarning, refusal
from .choices import MeterOptions
from .table import MeterTable

File = str | os.PathLike[str]
Patterns = str | Iterable[str]


def _listed(patterns: Patterns) -> list[str]:
    listed = list(patterns) if isinstance(patterns, Iterable) else [patterns]
    if not all(isinstance(pattern, str) for pattern in listed):
        raise InputError('a pattern or a price must be a string, such as "0.12"')
    return [patterns] if isinstance(patterns, str) else listed


def read_quietly(
    files: Iterable[File], patterns: dict[str, Patterns], options: MeterOptions
) -> MeterTable:
    """Warnings are left in the result, unless the options make them errors."""
    from .assembly import meter_table

    paths = [os.fspath(file) for file in files]
    if not paths:
        raise InputError("files: give at least one export")
    table = meter_table(paths, {role: _listed(own) for role, own in patterns.items()}, options)
    if options.strict and table.warnings:
        raise refusal(said for said in table.warnings if isinstance(said, Doubt))
    return table


def read_meters(
    files: File | Iterable[File],
    *,
    use: Patterns = (),
    generation: Patterns = (),
    net: Patterns = (),
    profit: Patterns = (),
    feed_in: Patterns = (),
    options: MeterOptions | None = None,
) -> MeterTable:
    r"""The series in meter exports and, given patterns, each member's surplus in each period.

    A pattern matches a series' whole name. In it `*` is any text, and `{member}` is the member's
    name. Each warning is also issued as a `ReadingWarning`.

    >>> import pathlib
    >>> text = "time;Ann in;Ann out;Bo in\n3.5.2026 12:00;1;3,5;2\n"
    >>> _ = pathlib.Path("export.csv").write_text(text)
    >>> table = read_meters("export.csv", use="{member} in", generation="{member} out")
    >>> print(table.to_csv(), end="")
    time,Ann,Bo
    2026-05-03T12:00,2.5,-2
    """
    patterns = {"use": use, "generation": generation, "net": net, "profit": profit}
    listed = [files] if isinstance(files, str | os.PathLike) else files
    table = read_quietly(listed, patterns | {"feed-in": feed_in}, options or MeterOptions())
    for warning in table.warnings:
        warnings.warn(warning, ReadingWarning, stacklevel=2)
    return table
