"""Step two: from series and their meanings to each member's surplus or need in each period."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...arithmetic.exact import plain
from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted, some
from .choices import MeterOptions
from .clocks import HOUR
from .doubts import check_directions, check_names, check_registers, check_spikes
from .membership import membership
from .numbers import Whole
from .patterns import Meaning
from .readings import Readings, Values
from .remarks import Remarks
from .series import Series
from .timeline import Timeline
from .units import check_units

_SURE_COPY = 3  # readings that are equal and not 0, in all periods that two series share


class Account(NamedTuple):
    """One member, in whole multiples of the ledger's unit. `known` marks periods with a reading.

    Outside its `membership` it is absent, and no reading is `missing` there.
    """

    net: Whole
    use: int
    generation: int
    known: NDArray[np.bool_]
    missing: int
    membership: slice


class Ledger:
    """The `accounts` of the members that the patterns name. `unit` is what a whole number means."""

    def __init__(self, chosen: Mapping[Series, Meaning], options: MeterOptions, remarks: Remarks):
        """The checks that need no numbers come first, so that a wrong flag fails quickly."""
        self._chosen = chosen
        self._options = options
        self._remarks = remarks
        found = list(chosen)
        check_names(chosen, options, remarks)
        check_units(found, options, remarks)
        by_member: dict[str, dict[str, list[Series]]] = defaultdict(lambda: defaultdict(list))
        for series, (role, member, _) in chosen.items():
            by_member[member][role].append(series)
        limits.within(len(by_member), limits.MEMBERS, "members")

        self.timeline = Timeline(found, options, remarks)
        self.periods = len(self.timeline.instants)
        if options.cumulative:
            self.periods -= 1
        if not self.periods:
            raise InputError("--cumulative: a register needs two readings to make a period")
        limits.within(len(by_member) * self.periods, limits.METER_CELLS, "members × periods")

        self._readings = Readings(found, options)
        self.unit = Fraction(1, self._readings.denominator)
        if options.power:
            self.unit *= Fraction(self.timeline.period_seconds("--power"), HOUR)
        if not options.cumulative:
            check_registers(found, self._readings, self.timeline, remarks)
        check_spikes(found, self._readings, remarks)
        self._signs = {"net": 1}
        for role in ("use", "generation"):
            self._signs[role] = self._sign(role, [s for s in found if chosen[s].role == role])
        self._doubted_patterns: set[str] = set()
        self._use: Whole = np.zeros(self.periods, np.int64)
        self._generation: Whole = np.zeros(self.periods, np.int64)
        self.accounts = {name: self._account(name, roles) for name, roles in by_member.items()}
        check_directions(self._use, self._generation, self.timeline, remarks)
        self._remark_on_gaps()
        if missing := sum(account.missing for account in self.accounts.values()):
            remarks.note(f"Missing readings count as 0: {missing:,}.")

    def _sign(self, role: str, found: Sequence[Series]) -> int:
        """-1 if the export writes this direction as negative throughout."""
        negative = [series for series in found if (self._readings[series].units < 0).any()]
        if not negative:
            return 1
        if not any((self._readings[series].units > 0).any() for series in found):
            self._remarks.note(f"No reading of --{role} is positive, so their sizes were taken.")
            return -1
        first = negative[0]
        place = first.place(int((self._readings[first].units < 0).argmax()))
        other = "generation" if role == "use" else "use"
        cause = f"The readings of --{role} have both signs, and negative ones count as {other}"
        self._remarks.doubt("signs", f"{cause}, as in {place}")
        return 1

    def _by_period(self, series: Series, role: str) -> Values:
        """The series' energy in each period, with the export's sign undone."""
        own = self._readings[series]
        places = self.timeline.places[series]
        self.timeline.require_resolution(series, own.known)
        units = np.zeros(len(self.timeline.instants), own.units.dtype)
        known = np.zeros(len(units), np.bool_)
        units[places] = self._signs[role] * own.units
        known[places] = own.known
        if not self._options.cumulative:
            return Values(units, known)
        if role != "net":
            self._require_no_fall(series, Values(units, known))
        is_closed = known[:-1] & known[1:]
        steps = np.where(is_closed, np.diff(units), 0)
        if known.any() and self._options.missing:
            lost = int(units[known][-1] - units[known][0] - steps.sum())
            if lost:
                cause = f"{quoted(series.name)} moves by {plain(lost * self.unit)} across missing "
                self._remarks.doubt("registers", f"{cause}readings, and that is in no period")
        return Values(steps, is_closed)

    def _require_no_fall(self, series: Series, register: Values) -> None:
        places = np.flatnonzero(register.known)
        falls = np.flatnonzero(np.diff(register.units[places]) < 0)
        if len(falls):
            pair = places[falls[0] : falls[0] + 2]
            before, after = (plain(int(units) * self.unit) for units in register.units[pair])
            index = int((self.timeline.places[series] == pair[1]).argmax())
            raise InputError(
                f"{series.place(index)}: the register {quoted(series.name)} falls from {before} "
                f"to {after}. If the meter was replaced, give the new one a series of its own. "
                "If these are not registers, leave out --cumulative"
            )

    def _account(self, member: str, roles: Mapping[str, Sequence[Series]]) -> Account:
        """A reading is missing only if none of the member's series in that direction has it."""
        by_role = {
            role: {series: self._by_period(series, role) for series in found}
            for role, found in roles.items()
        }
        known = {
            role: np.logical_or.reduce([part.known for part in parts.values()])
            for role, parts in by_role.items()
        }
        any_known = np.logical_or.reduce(list(known.values()))
        span = membership(any_known, self.timeline)
        use: Whole = np.zeros(self.periods, np.int64)
        generation: Whole = np.zeros(self.periods, np.int64)
        missing = 0
        for role, parts in by_role.items():
            is_missing = np.zeros(self.periods, np.bool_)
            is_missing[span] = ~known[role][span]
            if is_missing.any() and not self._options.missing:
                raise self._missing(member, role, roles[role], is_missing)
            missing += int(is_missing.sum())
            if len(parts) > 1:
                self._check_overlaps(parts)
                self._check_sums(member, parts)
            for part in parts.values():
                surplus = -part.units if role == "use" else part.units
                use = use + np.maximum(-surplus, 0)
                generation = generation + np.maximum(surplus, 0)
        self._use = self._use + use
        self._generation = self._generation + generation
        totals = int(use.sum()), int(generation.sum())
        return Account(generation - use, *totals, any_known, missing, span)

    def _check_sums(self, member: str, parts: Mapping[Series, Values]) -> None:
        """One pattern may take in more than was meant, such as estimates beside measurements."""
        by_pattern = defaultdict(list)
        for series in parts:
            by_pattern[self._chosen[series].pattern].append(series)
        for pattern, found in by_pattern.items():
            flows = np.array([parts[series].units != 0 for series in found])
            shared = np.flatnonzero(flows.sum(axis=0) > 1)
            if len(shared) and pattern not in self._doubted_patterns:
                self._doubted_patterns.add(pattern)
                names = [quoted(found[k].name) for k in np.flatnonzero(flows[:, shared[0]])]
                self._remarks.doubt(
                    "sums",
                    f"{pattern!r} adds up series of {quoted(member)} that have readings at the "
                    f"same time, as at {self.timeline.label(shared[0])}: {some(names, 4)}. Narrow "
                    "it, or give each a pattern of its own if all count",
                )

    def _check_overlaps(self, parts: Mapping[Series, Values]) -> None:
        """Series that add up are either apart in time, or side by side and different."""
        earlier, *later = parts
        for series in later:
            one = parts[earlier]
            other = parts[series]
            shared = one.known & other.known
            pair = f"{quoted(earlier.name)} and {quoted(series.name)}"
            counted = np.count_nonzero(one.units[shared])
            least = 1 if series.label == earlier.label and not shared.all() else _SURE_COPY
            if counted >= least and (one.units[shared] == other.units[shared]).all():
                cause = f"{pair} have the same readings where they overlap, and both count"
                self._remarks.doubt("sums", cause)
            lone = np.flatnonzero(one.known != other.known)
            if 0 < len(lone) < shared.sum() and not self._options.missing:
                self._remarks.warn(
                    f"{pair} add up, and one of them has no reading at "
                    f"{self.timeline.label(lone[0])}, which counts as 0",
                    Remedy("If that is meant", ("--missing", "zero")),
                )
            earlier = series

    def _missing(
        self, member: str, role: str, found: Sequence[Series], is_missing: NDArray[np.bool_]
    ) -> InputError:
        period = int(is_missing.argmax())
        where = found[0].sheet.source
        held = ""
        at = period
        for series in found:
            own = self._readings[series]
            ends = [period, period + 1] if self._options.cumulative else [period]
            cells = np.flatnonzero(np.isin(self.timeline.places[series], ends) & ~own.known)
            if len(cells):
                text = series.sheet.grid.texts[series.codes[cells[0]]]
                where = series.place(cells[0])
                at = self.timeline.places[series][cells[0]]
                held = f", but {quoted(text)}" if text else ""
                break
        return unsettled(
            where,
            f"{quoted(member)} has no reading of --{role} at {self.timeline.label(at)}{held}; "
            f"periods without one: {int(is_missing.sum()):,} of {self.periods:,}",
            Remedy("If missing readings count as 0", ("--missing", "zero")),
        )

    def _remark_on_gaps(self) -> None:
        label = self.timeline.label
        if gaps := [f"between {label(at)} and {label(at + 1)}" for at in self.timeline.gaps()]:
            cause = f"No series has a reading {some(gaps, 3)}"
            if self._options.missing:
                self._remarks.note(f"{cause}.")
            else:
                zero = Remedy("If nothing is to be shared there", ("--missing", "zero"))
                self._remarks.doubt("periods", cause, zero)
