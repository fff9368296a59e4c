"""The table of shares, and that of each game's line."""

from collections.abc import Iterable

from ..rationals import Rational
from .blocks import Block, Column, Table, Text, claimed, plain, say
from .money import Money, percent, places_of
from .summary import Summary, Sums, Totals
from .tables import fitted

FEW_PLAYERS = 8  # their lines and accounts fit on page one
ENERGY_PLACES = 3  # a watt-hour, where the meters count in kWh


def with_total(figures: Totals) -> list[Rational]:
    return [*figures.values(), sum(figures.values())]


def printed(figures: Iterable[Rational], money: Money) -> list[Text]:
    return [plain(money(figure)) for figure in figures]


def _percent(part: Rational, whole: Rational) -> Text:
    return plain(percent(part, whole)) if whole else say("no_percent")


def energy_format(figures: list[Rational]) -> Money:
    """The decimals that the figures have, up to three, or more where they are tiny."""
    most = max(ENERGY_PLACES, Money.fitting(figures).places)
    needed = [places_of(figure) for figure in figures]
    return Money(max(most if places is None else min(places, most) for places in needed))


def _energy_columns(sums: Sums) -> list[Column]:
    surplus, need = map(with_total, sums.energy())
    energy = energy_format(surplus + need)
    return [
        Column(say("column.surplus"), printed(surplus, energy)),
        Column(say("column.need"), printed(need, energy)),
    ]


def _gain_columns(summary: Summary, sums: Sums) -> list[Column]:
    alone = with_total(sums.alone)
    gains = with_total(sums.gains)
    columns = [
        Column(say(f"column.alone.{summary.sense}"), printed(alone, summary.money)),
        Column(say(f"column.gain.{summary.sense}"), printed(gains, summary.money)),
    ]
    if any(alone):
        columns.append(Column(say(f"column.rate.{summary.sense}"), [*map(_percent, gains, alone)]))
    return columns


def share_tables(summary: Summary, sums: Sums) -> list[Block]:
    amounts = with_total(sums.amounts)
    title = say("column.member" if summary.is_community else "column.name")
    columns = [
        Column(title, [*map(summary.player, sums.amounts), say("total")], "names"),
        Column(say(f"column.amount.{summary.sense}"), printed(amounts, summary.money), "due"),
    ]
    if summary.is_community:
        columns += _energy_columns(sums)
    elif sums.alone:
        columns += _gain_columns(summary, sums)
    total = amounts[-1]
    if total:
        columns.append(Column(say("column.portion"), [_percent(own, total) for own in amounts]))
    return fitted(Table(columns, "cards shares"))


def line_tables(summary: Summary) -> list[Block]:
    """A row for each game."""
    money = summary.money
    columns = [
        Column(claimed(summary.terms["each"]), [*map(summary.label, summary.labels)], "names")
    ]
    if len(summary.amounts) <= FEW_PLAYERS:
        games = [dict(zip(part.game.players, part.amounts)) for part in summary.parts]
        for player in summary.amounts:
            cells = [plain(money(own[player])) if player in own else say("absent") for own in games]
            columns.append(Column(summary.player(player), cells))
    game_totals = [sum(part.amounts) for part in summary.parts]
    columns.append(Column(say("total"), printed(game_totals, money), "due"))
    return fitted(Table(columns, "cards dense"))
