"""The one interface of every kind of game. The rest of the package reaches it through `views`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from ..display.preview import Previewed
from ..display.quoting import quoted, some
from ..errors import InputError
from .fields import Reading, Vector, freeze
from .integer_markets import IntegerMarkets
from .planner import Planner

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array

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
    _reading: Reading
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

    def _as_given(self) -> dict[str, Any]:
        """`to_dict`, or a document that means the same and is quicker to make."""
        return self.to_dict()

    def _terms(self) -> dict[str, Any]:
        """What a statement shows of the inputs beyond the certificate (docs/statement.md#terms)."""
        return {}

    def _grand_coalition(self) -> GrandCoalition | None:
        """Lemma 2's programs, solved, if the game has prices."""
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
        for key in changes.keys() - arguments.keys():
            raise InputError(f"replace: {quoted(key)} is not one of {', '.join(arguments)}")
        copy = type(self)(**arguments | changes)
        freeze(copy, _reading=self._reading._replace(absent=()))
        return copy

    __replace__ = _replace
    if not TYPE_CHECKING:  # each kind declares its own keywords
        replace = _replace
