"""Each kind of game's inputs, as tables. No figure is rounded here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from .. import games
from ..coalitions import mask_of
from ..document import items
from ..rationals import Rational, number, numbers
from .blocks import Block, Column, Paragraph, Table, Text, claimed, joined, name, plain, say
from .cautions import LISTED
from .figures import Part, pay_for
from .meters import Meters, Tariff
from .money import decimal, exactly, places_of
from .summary import Summary
from .tables import fitted

# All the games of a report share this many rows and cells, but each lists a month's days at least.
ROWS = 5_000
CELLS = 50_000
FEWEST_ROWS = 31


@dataclass(frozen=True)
class Figure:
    amount: Rational
    is_money: bool = False
    is_claimed: bool = False


Cell = Figure | Text
Row = Sequence[Cell]


def _column(summary: Summary, title: Text, cells: Sequence[Cell]) -> Column:
    """All its figures get the same decimals. One that is no decimal stays a fraction."""
    figures = [cell for cell in cells if isinstance(cell, Figure)]
    places = max([0, *(places_of(figure.amount) or 0 for figure in figures)])
    if any(figure.is_money for figure in figures):
        places = max(places, summary.money.places)
    texts = []
    for cell in cells:
        if not isinstance(cell, Figure):
            texts.append(cell)
        elif cell.is_claimed:
            texts.append(claimed(exactly(cell.amount, places)))
        else:
            texts.append(plain(exactly(cell.amount, places)))
    return Column(title, texts, "figures" if figures else "names")


def _listing(summary: Summary, titles: list[Text], rows: Iterator[Row]) -> list[Block]:
    count = len(summary.parts)
    most = max(FEWEST_ROWS, min(ROWS // count, CELLS // count // len(titles)))
    listed = list(islice(rows, most))
    columns = [_column(summary, title, cells) for title, cells in zip(titles, zip(*listed))]
    blocks = fitted(Table(columns, "dense"))
    if next(rows, None) is not None:
        blocks.append(Paragraph([say("inputs.cut")]))
    return blocks


def _titles(*keys: str) -> list[Text]:
    return [say(f"column.{key}") for key in keys]


def plan_listing(summary: Summary, part: Part) -> list[Block]:
    rows: Iterator[Row] = (
        [
            summary.market(market),
            summary.player(part.game.players[player]),
            Figure(quantity),
            Figure(margin, is_money=True),
            Figure(quantity * margin, is_money=True),
        ]
        for market, player, quantity, margin in part.served or ()
    )
    return _listing(summary, _titles("market", "server", "quantity", "unit_profit", "profit"), rows)


def _listed_pairs(game: games.Markets) -> Iterator[tuple[int, int]]:
    """Each player with the markets where it has a figure, or with the first if it has none."""
    markets = range(len(game.markets))
    for i in range(len(game.players)):
        used = [j for j in markets if game.demand[j][i] or game.profit[j][i]]
        for j in used or [0]:
            yield i, j


def _markets(summary: Summary, part: Part, game: games.Markets) -> list[Block]:
    """The terms may add a price for each market, and the losses that the game counts as 0."""
    m = len(game.markets)
    losses = part.terms.get("losses", {})
    prices: list[Rational] = []
    titles = _titles("player", "market", "demand")
    if "price" in part.terms:
        prices = numbers(items(part.terms["price"], "price", m), "price")
        titles += _titles("price", "cost")
    titles += _titles("unit_profit")
    is_limited = any(most is not None for most in game.capacity)
    if is_limited:
        titles += _titles("capacity")

    def row(i: int, j: int) -> Row:
        margin = game.profit[j][i]
        if not margin:
            margin = min(0, number(losses.get(str(i * m + j + 1), "0"), "losses"))
        cells: list[Cell] = [summary.player(game.players[i]), summary.market(game.markets[j])]
        cells.append(Figure(game.demand[j][i]))
        if prices:
            pay_for([prices[j], margin])
            cells.append(Figure(prices[j], is_money=True, is_claimed=True))
            cells.append(Figure(prices[j] - margin, is_money=True, is_claimed=True))
        cells.append(Figure(margin, is_money=True, is_claimed=margin < 0))
        if is_limited:
            most = game.capacity[i]
            cells.append(say("unlimited") if most is None else Figure(most))
        return cells

    rows = (row(i, j) for i, j in _listed_pairs(game))
    blocks = _listing(summary, titles, rows)
    if prices or losses:
        blocks.append(Paragraph([say("inputs.claimed")], "aside"))
    return blocks


def _table(summary: Summary, part: Part, game: games.Table) -> list[Block]:
    players = [summary.player(player) for player in game.players]
    titles = _titles("coalition", f"value.{summary.sense}")
    if part.weights:
        titles += _titles("weight")

    def rows() -> Iterator[Row]:
        for size in range(1, len(players) + 1):
            for group in combinations(range(len(players)), size):
                mask = mask_of(group)
                cells: list[Cell] = [joined([players[i] for i in group], " + ")]
                cells.append(Figure(game.values[mask], is_money=True))
                if part.weights:
                    cells.append(Figure(part.weights[mask]) if size < len(players) else plain(""))
                yield cells

    return _listing(summary, titles, rows())


def _technology(summary: Summary, game: games.Technology) -> list[Block]:
    resources = range(game.resources)

    def rows() -> Iterator[Row]:
        for k, (recipe, price) in enumerate(zip(game.recipes, game.prices), 1):
            used = [Figure(recipe.get(r, 0)) for r in resources]
            yield [say("product_uses", number=str(k)), *used, Figure(price, is_money=True)]
        for player, owned in zip(game.players, game.endowments):
            stock = [Figure(owned[r]) for r in resources]
            yield [say("player_owns", player=summary.player(player)), *stock, plain("")]

    titles = [say("column.resource", number=str(r + 1)) for r in resources]
    return _listing(summary, [plain(""), *titles, say("column.price")], rows())


def _tariff_rows(tariffs: list[Tariff]) -> Iterator[Row]:
    """A row for each unit profit, or one row for all if there are many."""
    pay_for([figure for tariff in tariffs for figure in tariff])
    if len(tariffs) <= LISTED:
        for profit, periods, matched in tariffs:
            gain = Figure(profit * matched, is_money=True)
            yield [plain(exactly(profit)), Figure(periods), Figure(matched), gain]
        return
    profits = [tariff.profit for tariff in tariffs]
    yield [
        say("range", least=exactly(min(profits)), most=exactly(max(profits))),
        Figure(sum(tariff.periods for tariff in tariffs)),
        Figure(sum(tariff.matched for tariff in tariffs)),
        Figure(sum(tariff.profit * tariff.matched for tariff in tariffs), is_money=True),
    ]


def _netting(summary: Summary, game: games.Netting, meters: Meters) -> list[Block]:
    span = say(
        "periods.one" if len(game.periods) == 1 else "periods.several",
        count=decimal(len(game.periods), 0),
        first=name(game.periods[0]),
        last=name(game.periods[-1]),
    )
    sums = zip(meters.surplus, meters.need, meters.surplus_periods, meters.need_periods)
    rows: Iterator[Row] = (
        [summary.player(player), *map(Figure, own)] for player, own in zip(game.players, sums)
    )
    member_titles = _titles("member", "surplus", "need", "surplus_periods", "need_periods")
    tariff_titles = _titles("tariff", "periods", "matched", "gain.profit")
    return [
        Paragraph([span]),
        *_listing(summary, member_titles, rows),
        *_listing(summary, tariff_titles, _tariff_rows(meters.tariffs)),
    ]


def input_listing(summary: Summary, part: Part) -> list[Block]:
    match part.game:
        case games.Markets() as markets:
            return _markets(summary, part, markets)
        case games.Table() as table:
            return _table(summary, part, table)
        case games.Technology() as technology:
            return _technology(summary, technology)
        case games.Netting() as netting if part.meters:
            return _netting(summary, netting, part.meters)
    raise NotImplementedError(type(part.game).__name__)
