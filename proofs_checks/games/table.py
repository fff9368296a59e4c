"""An explicit game."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from .. import limits, work
from ..coalitions import members, subset_sums
from ..document import items, record
from ..errors import Malformed
from ..rationals import Rational, length, numbers
from .game import Compared, Game, Pair, described, read_names


@dataclass
class Table(Game):
    """`value` negates costs, so that more is better in every game."""

    players: list[str]
    values: list[Rational]
    sign: int = 1

    @property
    def value_steps(self) -> int:
        return 1

    def value(self, mask: int) -> Rational:
        value = self.values[mask]
        work.products(work.FRACTION, length(value))
        return value if self.sign > 0 else -value

    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        if self.sign != other.sign:
            yield "the sense (1 is profit, -1 is cost)", self.sign, other.sign
        own = subset_sums([1 << i for _, i, _ in players])
        for mask, same in zip(own, subset_sums([1 << h for _, _, h in players])):
            if self.values[mask] != other.values[same]:
                names = "+".join(self.players[i] for i in members(mask))
                yield described(f"the value of {names}", self.values[mask], other.values[same])


def read_table(value: object) -> Table:
    game = record(value, "game", "kind order values", "players sense")
    if game["order"] != "binary" or game.get("sense", "profit") not in ("profit", "cost"):
        raise Malformed("game: the order must be 'binary', and the sense 'profit' or 'cost'")
    given = items(game["values"], "game.values")
    n = len(given).bit_length()
    if n == 0 or len(given) != 2**n - 1:
        raise Malformed(f"game.values: expected 2^n - 1 entries, found {len(given)}")
    limits.within(n, limits.TABLE_PLAYERS, "players of an explicit game")
    values = numbers(given, "game.values")
    values.insert(0, 0)
    return Table(read_names(game, "players", n), values, -1 if game.get("sense") == "cost" else 1)
