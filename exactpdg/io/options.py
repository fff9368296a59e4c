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


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the command-line flag of the same name; docs/files.md describes them.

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
        for name in ("accept", "with_", "ignore_sheets"):
            if isinstance(given := getattr(self, name), str | os.PathLike):
                object.__setattr__(self, name, (given,))
        for name in ("where", "fill"):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"{name}: expected a mapping from a column to a value")
        chosen = [(name, getattr(self, name), choices) for name, choices in CHOICES.items()]
        for name, given, choices in [
            *chosen,
            *(("accept", kind, DOUBTS) for kind in self.accept),
        ]:
            if given not in (None, *choices):
                raise InputError(f"{name}: expected {' or '.join(choices)}, found {quoted(given)}")
        if self.significant is not None:
            require_digits(self.significant, "significant")

    def as_flags(self) -> list[str]:
        """The command-line words that choose the same reading.

        >>> ReadOptions(sheet="May").as_flags()
        ['--sheet=May']
        """
        singles = [(key, getattr(self, key)) for key in SINGLE_VALUED]
        return [
            *(f"--{key.replace('_', '-')}={value}" for key, value in singles if value is not None),
            *(f"--column={role}={header}" for role, header in self.columns.items()),
            *(f"--ignore-column={header}" for header in self.ignore_columns),
            *(f"--skip-row={row}" for row in self.skip_rows),
            *(f"--where={header}={value}" for header, value in self.where.items()),
            *(f"--accept={kind}" for kind in self.accept),
            *(f"--with={name}" for name in self.with_),
            *(f"--ignore-sheet={name}" for name in self.ignore_sheets),
            *(f"--fill={role}={value}" for role, value in self.fill.items()),
            *["--strict"] * self.strict,
            *["--meters"] * self.meters,
        ]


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
