"""What the checker asks of every kind of game, and the parts that their readers share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Self

from .. import limits, work
from ..document import items
from ..errors import Malformed
from ..rationals import Rational, has_negative, numbers

Plan = dict[int, Rational]
Pair = tuple[str, int, int]  # a name, and its places in two games
Compared = tuple[str, Rational | None, Rational | None]


class Game(ABC):
    players: list[str]
    sign: int = 1  # −1 for a cost game, whose values and shares are negated

    @property
    def value_steps(self) -> int | None:
        """The work of one `value`, or None if that would take a linear program."""
        return None

    def value(self, mask: int) -> Rational:
        raise NotImplementedError

    def alone(self, player: int) -> Rational | None:
        return None if self.value_steps is None else self.value(1 << player)

    @property
    def leaf_length(self) -> int | None:
        """How many numerators a leaf of version 3 has, or None if this game has no such leaves."""
        return None

    def leaf_worth(self, unit: int, given: list[int]) -> tuple[list[int], int]:
        """w with v(S) ≤ w(S) for every S, from a leaf's numbers: numerators and a denominator."""
        raise NotImplementedError

    def served(self, plan: Plan) -> list[tuple[str, int, Rational, Rational]] | None:
        """Market, player, quantity and unit profit, where players take the profit in themselves."""
        return None

    @abstractmethod
    def compared(self, other: Self, players: list[Pair]) -> Iterator[Compared]:
        """Each figure that concerns these players alone, in words and in both games."""


def read_matrix(value: object, place: str, signed: bool, most: int = 0) -> list[list[Rational]]:
    rows = items(value, place)
    width = len(items(rows[0], f"{place}[0]")) if rows else 0
    if not width:
        raise Malformed(f"{place}: is empty")
    limits.within(len(rows) * width, most or limits.CELLS, f"{place}: entries")
    work.spend(40 * len(rows))
    known: dict[str, Rational] = {}
    result = []
    for k, row in enumerate(rows):
        here = f"{place}[{k}]"
        result.append(numbers(items(row, here, width), here, known))
    if not signed and has_negative(chain(*result)):
        raise Malformed(f"{place}: has a negative entry")
    return result


def described(what: str, own: Rational | None, theirs: Rational | None) -> Compared:
    """One item of `compared`. Its words are paid for, since a long name comes in many of them."""
    work.spend(work.FRACTION + len(what) // 64)
    return what, own, theirs


def read_names(game: Mapping[str, object], key: str, count: int) -> list[str]:
    work.spend(6 * count)
    given = items(game.get(key, [str(k + 1) for k in range(count)]), f"game.{key}", count)
    names = [name for name in given if type(name) is str]
    if len(set(names)) != count:
        raise Malformed(f"game.{key}: the names must be strings, all different")
    return names


def paired(first: list[str], second: list[str]) -> Iterator[tuple[str, int | None, int | None]]:
    """Markets or periods by name. A lone one that has no name is any other game's lone one."""
    if len(first) == len(second) == 1:
        if first == ["1"]:
            first = second
        elif second == ["1"]:
            second = first
    one = {name: k for k, name in enumerate(first)}
    other = {name: k for k, name in enumerate(second)}
    return ((name, one.get(name), other.get(name)) for name in one | other)
