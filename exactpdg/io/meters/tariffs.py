"""The profit of each period, from series of prices.

A price holds until the next one. So a tariff may be hourly beside quarter hours, may list only
its changes, or may list the times of one day.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from ...arithmetic.exact import parse, plain
from ...errors import InputError, Remedy
from ...quoting import quoted
from .choices import MeterOptions
from .clocks import DAY
from .grid import Places
from .marks import price_marks_ends
from .members import Ledger
from .patterns import PRICES, Meaning
from .readings import Readings
from .remarks import Remarks
from .series import Series
from .stamps import Seconds
from .times import ambiguous_date
from .units import check_prices

_REGULAR = 3  # equal steps that make a series regular, if they are also most of its steps


def _holding(times: Seconds, wanted: Seconds) -> Places:
    """For each wanted time, the index of the price that holds, or -1.

    In a regular series a price holds for one step, so a gap in it is not bridged.
    """
    order = np.argsort(times, kind="stable")
    latest = np.searchsorted(times[order], wanted, side="right") - 1
    holds = latest >= 0
    steps, counts = np.unique(np.diff(times[order]), return_counts=True)
    if len(steps) and counts.max() >= _REGULAR and 2 * counts.max() > counts.sum():
        step = steps[counts.argmax()]
        if step < DAY:
            holds &= wanted - times[order][latest] < step
    return np.where(holds, order[latest], -1)


def _holding_until(times: Seconds, wanted: Seconds) -> Places:
    """The same for prices that hold up to their times, which is that with time running back."""
    return _holding(-times, -wanted - 1)


def _indices(series: Series, ledger: Ledger, options: MeterOptions) -> Places:
    """For each period, which of the series' cells has its price, or -1."""
    timeline = ledger.timeline
    stamps = series.stamps
    starts = timeline.instants[: ledger.periods]
    if stamps.scale == "period numbers" and not timeline.is_timed:
        return _holding(stamps.walls, starts)
    if stamps.scale == "period numbers" or not timeline.is_timed:
        raise _other_scale(series, ledger)
    if stamps.guess and not timeline.is_guessed:
        raise ambiguous_date(f"{series.sheet.source}: {stamps.guess[0]}", stamps.guess[1])
    if any(series.sheet is other.sheet for other in timeline.places):
        marks_ends = series.sheet in timeline.ending
    else:
        marks_ends = price_marks_ends(stamps, bool(timeline.ending))
    if stamps.scale == "times of day":
        clocks = np.array([timeline.wall(start) % DAY for start in starts.tolist()], np.int64)
        return _daily(stamps.walls, clocks, marks_ends)
    if stamps.scale != timeline.scale and not (options.timezone and timeline.is_dated):
        raise _other_scale(series, ledger)
    holding = _holding_until if marks_ends else _holding
    return holding(timeline.instants_of(series), starts)


def _daily(times: Seconds, clocks: Seconds, marks_ends: bool) -> Places:
    """For a tariff by the time of day, which holds across midnight."""
    if marks_ends:
        return np.where(clocks >= times.max(), times.argmin(), _holding_until(times, clocks))
    return np.where(clocks < times.min(), times.argmax(), _holding(times, clocks))


def _doubt_clock(prices: Sequence[Series], ledger: Ledger, remarks: Remarks) -> None:
    daily = [series for series in prices if series.stamps.scale == "times of day"]
    if daily and ledger.timeline.is_in_utc:
        remarks.warn(
            f"The times of day in {quoted(daily[0].name)} were taken as UTC, like the readings'",
            Remedy("If they are local, as in Paris", ("--timezone", "Europe/Paris")),
            Remedy("If they are UTC", ("--timezone", "UTC")),
        )


def _other_scale(series: Series, ledger: Ledger) -> InputError:
    cause = f"has {series.stamps.scale}, and the readings have {ledger.timeline.scale}"
    if ledger.timeline.is_dated and series.stamps.scale != "period numbers":
        cause += "; name the local times' zone with --timezone"
    return InputError(f"{series.place(0)}: {quoted(series.name)} {cause}")


def _prices(
    role: str, found: Sequence[Series], ledger: Ledger, options: MeterOptions
) -> list[Fraction]:
    """Several series may share the periods between them, but must not disagree."""
    readings = Readings(found, options)
    prices: dict[int, int] = {}
    for series in found:
        units, known = readings[series]
        indices = _indices(series, ledger, options)
        for period in np.flatnonzero((indices >= 0) & known[indices]).tolist():
            price = int(units[indices[period]])
            if prices.setdefault(period, price) != price:
                raise InputError(
                    f"{series.place(indices[period])}: --{role} matches two different prices for "
                    f"{ledger.timeline.label(period)}. To subtract one, give it as --feed-in"
                )
    for period in range(ledger.periods):
        if period not in prices:
            raise InputError(
                f"{found[0].sheet.source}: --{role} has no price for "
                f"{ledger.timeline.label(period)}, and a price never counts as 0; add it"
            )
    return [Fraction(prices[period], readings.denominator) for period in range(ledger.periods)]


def constant(text: str) -> Fraction | None:
    """A flag's value, if it is a number and not a pattern."""
    try:
        return parse(text, "")
    except InputError:
        return None


def profits(
    chosen: Mapping[Series, Meaning],
    constants: Mapping[str, Fraction],
    ledger: Ledger,
    options: MeterOptions,
    remarks: Remarks,
) -> list[Fraction]:
    """`--profit` less `--feed-in`. Nobody shares at a loss, so a negative one is 0."""
    prices = [series for series in chosen if chosen[series].role in PRICES]
    check_prices(prices, list(ledger.timeline.places), remarks)
    _doubt_clock(prices, ledger, remarks)
    sides = []
    for role in PRICES:
        if found := [series for series in chosen if chosen[series].role == role]:
            sides.append(_prices(role, found, ledger, options))
        else:
            sides.append([constants.get(role, Fraction(0))] * ledger.periods)
    margins = [price - paid for price, paid in zip(*sides)]
    losses = [period for period, margin in enumerate(margins) if margin < 0]
    if losses:
        first = f"{plain(margins[losses[0]])} at {ledger.timeline.label(losses[0])}"
        remarks.doubt("signs", f"Negative profits count as 0: {len(losses):,}, such as {first}")
    return [max(margin, Fraction(0)) for margin in margins]
