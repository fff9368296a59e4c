"""The one interface of every kind of game.

The rest of the package asks a game through these members. Their leading underscore keeps them out
of the public interface; it does not make them private to this folder.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from ..display.preview import Previewed
from ..errors import Doubt, InputError
from ..quoting import quoted, some
from .coalitions import everyone
from .fields import Reading, Vector, freeze
from .integer_markets import IntegerMarkets
from .planner import Planner

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array
    from .integer_meters import IntegerMeters

Cells = Iterator[list[str | Fraction]]
# An input's name, whose it is, and its figure in two games. None is an unlimited capacity.
Input = tuple[str, tuple[str, ...], Fraction | None, Fraction | None]


class GrandCoalition(NamedTuple):
    """Optimal dual prices with their names, and an optimal plan by product, in `rows` × `width`."""

    prices: Vector
    names: list[str]
    plan: dict[int, Fraction]
    rows: int
    width: int


class Energy(NamedTuple):
    """What each member of a community fed in and took, over all periods."""

    surplus: Vector
    need: Vector


def common(first: Sequence[str], second: Sequence[str]) -> list[tuple[str, int, int]]:
    """The names in both, with their two places."""
    places = {name: k for k, name in enumerate(second)}
    return [(name, i, places[name]) for i, name in enumerate(first) if name in places]


def only_in_one(what: str, before: Iterable[str], after: Iterable[str]) -> Iterator[str]:
    for when, own, other in (("before", before, after), ("after", after, before)):
        if alone := sorted(set(own) - set(other)):
            yield f"{what} only in the game {when}: {some(map(quoted, alone), 20)}."


class Kind(Previewed):
    """A new kind overrides the methods that raise, and any default that does not fit it."""

    players: tuple[str, ...]
    notes: tuple[str, ...]
    _reading: Reading
    _is_table: ClassVar[bool] = False  # its values are listed, so its core may be empty
    _is_community: ClassVar[bool] = False  # its players are members, with meters
    _name_columns: ClassVar[int] = 1  # how many columns of `_cells` hold names

    def to_dict(self) -> dict[str, Any]:
        raise NotImplementedError

    def _value(self, mask: int) -> Fraction:
        """v(S), or the cost c(S)."""
        raise NotImplementedError

    def _table(self) -> "tuple[Array, int]":
        """v·scale by mask, with costs negated, and the scale."""
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def _cells(self) -> Cells:
        """The game as it was read: a header, then the rows."""
        raise NotImplementedError

    def _only(self, kept: list[int]) -> dict[str, Any]:
        """The constructor's arguments, beside `players`, that change when only these stay."""
        raise NotImplementedError

    def _inputs(self, other: Self) -> Iterator[Input]:
        """The figures that both games have."""
        raise NotImplementedError

    def _unpaired(self, other: Self) -> Iterable[str]:
        """Sentences on what `_inputs` cannot pair."""
        return ()

    @property
    def _sign(self) -> int:
        """−1 for a cost game, whose values and shares the solvers see negated."""
        return 1

    @property
    def _sense(self) -> str:
        return "cost" if self._sign < 0 else "profit"

    @property
    def _market_names(self) -> tuple[str, ...]:
        return ()

    @cached_property
    def _stand_alone(self) -> Vector:
        """Kept, like `_adds`, since each value may take a linear program."""
        if markets := self._uncapacitated:
            return tuple(Fraction(value, markets.scale) for value in markets.values_alone())
        return tuple(self._value(1 << player) for player in range(len(self.players)))

    @cached_property
    def _adds(self) -> Vector:
        """What each player i adds to the others: v(N) − v(N∖i), or c(N) − c(N∖i)."""
        n = len(self.players)
        total = self._value(everyone(n))
        if markets := self._uncapacitated:
            without = [Fraction(value, markets.scale) for value in markets.values_without()]
        else:
            without = [self._value(everyone(n) ^ (1 << player)) for player in range(n)]
        return tuple(total - others for others in without)

    def _subgame(self, kept: list[int]) -> Self:
        return self._replace(players=[self.players[i] for i in kept], **self._only(kept))

    def _paired_inputs(self, other: Any) -> tuple[Iterator[Input], list[str]]:
        """The figures that both games have, and sentences on the rest."""
        if type(self)._inputs is not type(other)._inputs:
            said = "The games are of different kinds, so their inputs are not compared."
            return iter(()), [said]
        return self._inputs(other), list(self._unpaired(other))

    def _remarks(self) -> tuple[str, ...]:
        """Its warnings and notes, in the form that `_with_reading` takes."""
        return (*self._reading.warnings, *self.notes)

    def _with_reading(self, remarks: Iterable[str], reading: Reading | None = None) -> Self:
        """For the readers, on a game they have just built. A `Doubt` becomes a warning."""
        listed = list(remarks)
        reading = reading or self._reading
        doubts = [remark for remark in listed if isinstance(remark, Doubt)]
        notes = [remark for remark in listed if not isinstance(remark, Doubt)]
        reading = reading._replace(warnings=(*doubts, *reading.warnings))
        freeze(self, notes=(*notes, *self.notes), _reading=reading)
        return self

    def _as_given(self) -> dict[str, Any]:
        """`to_dict`, or a document that means the same and is quicker to make."""
        return self.to_dict()

    def _terms(self) -> dict[str, Any]:
        """What a statement shows of the inputs beyond the certificate (docs/statement.md#terms)."""
        return {}

    def _grand_coalition(self) -> GrandCoalition | None:
        """Lemma 2's programs, solved, if the game has prices."""
        return None

    def _worth_at(self, prices: Vector) -> Vector:
        """Each player's resources at `_grand_coalition`'s prices: Owen's point."""
        raise NotImplementedError

    def _energy(self) -> Energy | None:
        return None

    @property
    def _meters(self) -> "IntegerMeters | None":
        """A community's readings, in the form that its solvers work on."""
        return None

    @property
    def _uncapacitated(self) -> IntegerMarkets | None:
        """The game in the form that equation (3) values, if it has one."""
        return None

    @property
    def _planner(self) -> Planner | None:
        """The linear program that values a coalition, if there is no formula."""
        return None

    @property
    def warnings(self) -> tuple[str, ...]:
        """What its file left in doubt, each with the flag that settles it."""
        return tuple(map(str, self._reading.warnings))

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Every argument of the constructor, as it is needed beside these changes."""
        raise NotImplementedError

    def _replace(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed.

        >>> game = ProductionDistributionGame(profit=[9, 6], demand=[2, 7], players=["A", "B"])
        >>> game.replace(demand={"B": 8, "A": 2}).value(["A", "B"])
        Fraction(90, 1)
        """
        arguments = self._arguments(changes)
        if unknown := [key for key in changes if key not in arguments]:
            raise InputError(f"replace: {quoted(unknown[0])} is not one of {', '.join(arguments)}")
        copy = type(self)(**arguments | changes)
        freeze(copy, _reading=self._reading._replace(absent=()))
        return copy

    __replace__ = _replace
    if not TYPE_CHECKING:  # each kind declares its own keywords
        replace = _replace
