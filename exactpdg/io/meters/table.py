"""What `read_meters` returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...errors import InputError


class SeriesSummary(NamedTuple):
    """A series as it was found.

    Attributes:
        name: What a pattern must match.
        readings: How many of its cells hold a number.
        missing: How many do not.
        first: Its earliest time.
        last: Its latest time.
        has_negatives: Whether a reading is negative.
        role: The flag that matched it, without its dashes, and None if it was left out.
        member: Whose it is. It is None for a price, and for a series that was left out.
    """

    name: str
    readings: int
    missing: int
    first: str
    last: str
    has_negatives: bool
    role: str | None = None
    member: str | None = None


class MemberSummary(NamedTuple):
    """What to hold against a member's bills.

    Attributes:
        name: The member's name.
        use: All that it used or took.
        generation: All that it generated or fed in.
        first: The first period in which it has a reading, if there is one.
        last: The last such period.
        missing: How many missing readings count as 0.
        absent: The periods before it joined and after it left, which are not `missing`.
    """

    name: str
    use: Fraction
    generation: Fraction
    first: str | None
    last: str | None
    missing: int
    absent: int = 0


class Suggestion(NamedTuple):
    """Flags that would fit the series. They are offered, and never applied.

    Attributes:
        patterns: Patterns that cover the series' names between them.
        roles: Pairs of a role, such as "use", and its pattern, where the meaning is evident.
        power: Whether the roles need `--power`.
        missing: Whether they need `--missing zero`.
        totals: The columns of totals that they would take for members.
        loose: The columns of text that change within a series, and so may be keys.
    """

    patterns: tuple[str, ...] = ()
    roles: tuple[tuple[str, str], ...] = ()
    power: bool = False
    missing: bool = False
    totals: tuple[str, ...] = ()
    loose: tuple[str, ...] = ()


@dataclass(frozen=True)
class MeterTable:
    """The series in some exports and, if patterns were given, the members that they make.

    Attributes:
        series: Every series that was found, in the files' order.
        members: Each member's totals. It is empty without patterns.
        times: The start of each period. It is empty without patterns.
        profit: What a matched unit earns in each period, and None if no profit was given.
        notes: What was assumed or left out.
        warnings: What the files left in doubt.
        suggestion: Flags that would fit the series. It is empty if patterns were given.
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
