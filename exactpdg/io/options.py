"""The choices that settle a file whose reading is ambiguous."""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..arithmetic.exact import require_digits
from ..errors import InputError, Remedy, doubt, unsettled
from ..games.orders import ORDERS
from ..quoting import quoted

CHOICES = {
    "decimal": ("point", "comma"),
    "totals": ("skip", "keep"),
    "name_case": ("merge", "distinct"),
    "sense": ("profit", "cost"),
    "order": ORDERS,
    "missing": ("zero", "split"),
    "repeats": ("add",),
    "date_order": ("day-first", "month-first", "year-first"),
}
DOUBTS = (
    "units",
    "percent",
    "line-totals",
    "sums",
    "negative-costs",
    "currencies",
    "formulas",
    "dashes",
    "ditto",
    "markets",
    "names",
    "list",
    "periods",
)
SINGLE_VALUED = ("sheet", "encoding", "significant", *CHOICES)


def require_choice(name: str, given: object, choices: Collection[str]) -> None:
    if given not in (None, *choices):
        raise InputError(f"{name}: expected {' or '.join(choices)}, found {quoted(given)}")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file that can be read in more than one way. All fields are keyword-only.

    Each is the command-line flag of that name, and a message names the flag that it needs.
    A column is named by its header or its letter.

    Which part of the file is read:

    - `sheet`: the workbook's sheet.
    - `where`: one of several games, by a column and its value, as in `{"month": "May"}`.
    - `ignore_columns`, `ignore_sheets`: columns and sheets to leave out, without a warning.
    - `skip_rows`: rows to leave out, by their numbers from 1.
    - `totals`: "skip" leaves out the rows that look like totals, and "keep" reads them as data.

    How it is written:

    - `encoding`: the text encoding, such as "cp1250".
    - `decimal`: the decimal mark, "point" or "comma".
    - `columns`: the column for a role, as in `{"demand": "Loads"}`.
    - `name_case`: whether names that differ only in case "merge" or are "distinct".
    - `significant`: round each number to this many significant digits.

    For a table of markets:

    - `with_`: other sheets or files, whose columns are joined by player and market.
    - `fill`: one number for a column that the file lacks, as in `{"price": 9}`.
    - `repeats`: "add" adds up the rows of one player and market.

    For a table of coalitions:

    - `sense`: whether the values are "profit" or "cost".
    - `order`: of a bare list, or of a mask's bits: "binary", "binary-high", "lexicographic",
      "size-binary" or "dictionary".
    - `missing`: an absent coalition is worth "zero", or its best "split" into listed ones.

    For a table of meter readings:

    - `meters`: read a netting game, with periods down and members across. Then `fill` may give
      the profit, and `missing="zero"` counts an absent reading as 0.
    - `date_order`: "day-first", "month-first" or "year-first", for a date such as 03/06/2026.

    What is done about doubts:

    - `accept`: the doubts to overrule, among "units", "percent", "line-totals", "sums",
      "negative-costs", "currencies", "formulas", "dashes", "ditto", "markets", "names", "list"
      and "periods".
    - `strict`: make a warning about the reading an error.

    >>> ReadOptions(where={"month": "May"}, totals="skip").as_flags()
    ['--totals=skip', '--where=month=May']
    """

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore_columns: Collection[str] = ()
    skip_rows: Collection[int] = ()
    totals: str | None = None
    name_case: str | None = None
    sense: str | None = None
    order: str | None = None
    where: Mapping[str, object] = field(default_factory=dict)
    missing: str | None = None
    significant: int | None = None
    accept: Collection[str] = ()
    strict: bool = False
    with_: Collection[str | os.PathLike[str]] = ()
    ignore_sheets: Collection[str] = ()
    repeats: str | None = None
    fill: Mapping[str, object] = field(default_factory=dict)
    meters: bool = False
    date_order: str | None = None

    def __post_init__(self) -> None:
        for name in ("accept", "with_", "ignore_columns", "ignore_sheets"):
            given = getattr(self, name)
            if isinstance(given, str | os.PathLike):  # one name, and not a collection of letters
                object.__setattr__(self, name, (given,))
        if not isinstance(self.columns, Mapping):
            raise InputError("columns: expected a mapping from a role to a column")
        for name in ("where", "fill"):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"{name}: expected a mapping from a column to a value")
        for name, choices in CHOICES.items():
            require_choice(name, getattr(self, name), choices)
        for kind in self.accept:
            require_choice("accept", kind, DOUBTS)
        if self.significant is not None:
            require_digits(self.significant, "significant")

    def as_flags(self) -> list[str]:
        """The command-line words that choose the same reading.

        >>> ReadOptions(sheet="May").as_flags()
        ['--sheet=May']
        """
        singles = [(key, getattr(self, key)) for key in SINGLE_VALUED]
        flags = [
            *(f"--{key.replace('_', '-')}={value}" for key, value in singles if value is not None),
            *(f"--column={role}={header}" for role, header in self.columns.items()),
            *(f"--ignore-column={header}" for header in self.ignore_columns),
            *(f"--skip-row={row}" for row in self.skip_rows),
            *(f"--where={header}={value}" for header, value in self.where.items()),
            *(f"--accept={kind}" for kind in self.accept),
            *(f"--with={name}" for name in self.with_),
            *(f"--ignore-sheet={name}" for name in self.ignore_sheets),
            *(f"--fill={role}={value}" for role, value in self.fill.items()),
        ]
        if self.strict:
            flags.append("--strict")
        if self.meters:
            flags.append("--meters")
        return flags


def raise_unless_accepted(
    options: ReadOptions, kind: str, place: str, cause: str, when: str, *others: Remedy
) -> None:
    """Evidence of a wrong reading that is beyond chance is an error, until `--accept`."""
    if kind not in options.accept:
        raise unsettled(place, cause, *others, Remedy(when, ("--accept", kind)))


def warn_unless_accepted(options: ReadOptions, kind: str, cause: str, when: str) -> str:
    """A second possible reading is a warning, and after `--accept` a note."""
    if kind in options.accept:
        return f"{cause}."
    return doubt(cause, Remedy(when, ("--accept", kind)))
