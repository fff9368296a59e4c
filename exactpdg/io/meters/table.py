"""What `read_meters` returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError


class SeriesSummary(NamedTuple):
    """A series as found. `role` is the flag that matched it, and None if it was left out."""

    name: str
    readings: int
    missing: int
    first: str
    last: str
    has_negatives: bool
    role: str | None = None
    member: str | None = None


class MemberSummary(NamedTuple):
    """What to hold against a member's bills. `first` and `last` are periods with a reading.

    `absent` counts the periods before it joined and after it left, which are not `missing`.
    """

    name: str
    use: Fraction
    generation: Fraction
    first: str | None
    last: str | None
    missing: int
    absent: int = 0


class Suggestion(NamedTuple):
    """The `patterns` that fit the names, and the `roles` of some, where those are evident.

    With the roles go the flags `power` and `missing`, and the columns of `totals` to leave out.
    `loose` names the columns of text that change within a series.
    """

    patterns: tuple[str, ...] = ()
    roles: tuple[tuple[str, str], ...] = ()
    power: bool = False
    missing: bool = False
    totals: tuple[str, ...] = ()
    loose: tuple[str, ...] = ()


@dataclass(frozen=True)
class MeterTable:
    """The `series` in some exports and, if patterns were given, the `members` that they make.

    `times` are the starts of the periods, and `profit` has one number for each, if it was given.
    Without patterns, there is a `suggestion`.
    """

    series: tuple[SeriesSummary, ...]
    members: tuple[MemberSummary, ...] = ()
    times: tuple[str, ...] = field(default=(), repr=False)
    profit: tuple[Fraction, ...] | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    suggestion: Suggestion = field(default=Suggestion(), repr=False)
    _text: Callable[[], str] | None = field(default=None, repr=False, compare=False)
    _net: Mapping[str, Callable[[], list[Fraction]]] = field(
        default_factory=dict, repr=False, compare=False
    )

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the series that no pattern matched."""
        return tuple(series.name for series in self.series if series.role is None)

    def net(self) -> dict[str, list[Fraction]]:
        r"""Each member's generation less use in each period, as `NettingGame` takes it.

        It is 0 while the member is absent.

        >>> import pathlib
        >>> from exactpdg import read_meters
        >>> _ = pathlib.Path("net.csv").write_text("time,Ann,Bo\n2026-05-03 12:00,2.5,-2\n")
        >>> read_meters("net.csv", net="{member}").net()
        {'Ann': [Fraction(5, 2)], 'Bo': [Fraction(-2, 1)]}
        """
        return {member: values() for member, values in self._net.items()}

    def to_csv(self) -> str:
        r"""The table that `solve --meters` reads.

        >>> import pathlib
        >>> from exactpdg import read_meters
        >>> _ = pathlib.Path("net.csv").write_text("time,Ann,Bo\n2026-05-03 12:00,2.5,-2\n")
        >>> read_meters("net.csv", net="{member}").to_csv()
        'time,Ann,Bo\n2026-05-03T12:00,2.5,-2\n'
        """
        if self._text is None:
            raise InputError("there is no table without a pattern for use, generation or net")
        return self._text()
