"""One small game of each kind, and the ways people lay such games out."""

import csv
import io
import json
from itertools import combinations

import openpyxl

from exactpdg import ExplicitGame, ProductionDistributionGame

POOL = ProductionDistributionGame(
    players=["Ash", "Elm", "Yew"],
    markets=["East", "West"],
    demand=[[110, 35], [260, 82], [47, 93]],
    profit=[["1.5", "0.25"], ["0.75", 2], [1, "1.25"]],
)
LIMITED = ProductionDistributionGame(
    POOL.profit, POOL.demand, capacity=[200, 350, 150], players=POOL.players, markets=POOL.markets
)
TABLE = ExplicitGame([3, 5, 14, 2, 11, 13, 25], order="binary", players=POOL.players)
COSTS = ExplicitGame([9, 8, 14, 7, 13, 12, 18], order="binary", players=POOL.players, sense="cost")


def renamed(game, players):
    return ExplicitGame(game.values, order="binary", players=players, sense=game.sense)


def meaning(game):
    """The game, whatever the order of its players and markets."""
    if isinstance(game, ExplicitGame):
        return game.sense, {frozenset(s): game.value(s) for s in subsets(game.players)}
    return dict(zip(game.players, game.capacity)), {
        (player, market): (game.demand[i][j], game.profit[i][j])
        for i, player in enumerate(game.players)
        for j, market in enumerate(game.markets)
    }


def subsets(players):
    return [s for size in range(len(players)) for s in combinations(players, size + 1)]


def in_order(order, n):
    """The orders by their definitions, as tuples of players from 0."""
    keys = {
        "binary": lambda s: sum(2**i for i in s),
        "binary-high": lambda s: sum(2 ** (n - 1 - i) for i in s),
        "lexicographic": lambda s: (len(s), s),
        "size-binary": lambda s: (len(s), s[::-1]),
        "dictionary": lambda s: s,
    }
    return sorted(subsets(range(n)), key=keys[order])


def values_in(order, game):
    places = in_order(order, len(game.players))
    return [number(game.value([game.players[i] for i in s])) for s in places]


def number(value):
    return int(value) if value.denominator == 1 else float(value)


def as_csv(rows, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def as_markdown(rows):
    lines = ["| " + " | ".join(str(c).replace("|", r"\|") for c in row) + " |" for row in rows]
    return "\n".join(["# Results", "", lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])


def as_xlsx(rows, merged=(), formats=(), hidden=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, code in dict(formats).items():
        book.active[cell].number_format = code
    if hidden:
        sheet = book.create_sheet("Old")
        sheet.sheet_state = "hidden"
        for row in hidden:
            sheet.append(row)
    return bytes_of(book)


def bytes_of(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def long_rows(game=POOL, header="Company,Hub,Volume,Margin", extra=lambda d, a, q: []):
    """A row for each player and market. `extra` adds cells from its demand, profit and capacity."""
    rows = [header.split(",")]
    for i, player in enumerate(game.players):
        capacity = None if game.capacity[i] is None else number(game.capacity[i])
        for j, market in enumerate(game.markets):
            demand = number(game.demand[i][j])
            profit = number(game.profit[i][j])
            rows.append([player, market, demand, profit, *extra(demand, profit, capacity)])
    return rows


def with_capacity(header):
    return long_rows(LIMITED, header, lambda d, a, q: [q])


def wide_rows(game, *headers):
    rows = zip(game.players, game.demand, game.profit)
    return [*headers, *([name, *map(number, d + a)] for name, d, a in rows)]


LABELS = {
    "plus": "+".join,
    "spaced plus": " + ".join,
    "tuple": lambda s: repr(tuple(s)),
    "list": lambda s: repr(list(s)),
    "braces": lambda s: "{" + ",".join(s) + "}",
    "frozenset": lambda s: "frozenset({" + ", ".join(map(repr, s)) + "})",
    "v of": lambda s: "v({" + ", ".join(s) + "})",
    "comma": ", ".join,
    "bar": "|".join,
    "ampersand": " & ".join,
    "semicolon": ";".join,
    "hyphen": "-".join,
    "space": " ".join,
    "run together": "".join,
}


def coalition_rows(game, label="+".join):
    return [[label(s), number(game.value(s))] for s in subsets(game.players)]


def membership_rows(game, heading="value"):
    rows = [
        [*(int(p in s) for p in game.players), number(game.value(s))] for s in subsets(game.players)
    ]
    return [[*game.players, heading], *rows]


def as_json(rows):
    return json.dumps(dict(rows))
