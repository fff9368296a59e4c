"""A game given by the value of every coalition."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self

from .. import limits
from ..arithmetic.exact import number, text
from ..display.preview import Preview, counted
from ..errors import InputError, reading
from ..quoting import quoted
from . import classic, fields
from .coalitions import Coalition, mask_of, members, subsets_of
from .fields import Many, Names, Number, Numbers, Reading
from .kind import Cells, Input, Kind, common
from .labelled import unlabelled_values
from .orders import ORDERS, check_order, masks_in
from .scaling import scale_for

if TYPE_CHECKING:
    from ..arithmetic.arrays import Array

KIND = "explicit"
Values = Many[Number] | Callable[[frozenset[Any]], Number]
Table = list[int | Fraction]
_SHORT_DIGITS = 600  # Python's `int` and `str` convert this many under any setting
_SHORT = 10**_SHORT_DIGITS


@dataclass(frozen=True, init=False, repr=False)
class ExplicitGame(Kind):
    """Any game with transferable utility. `values` is one of:

    - a list of 2^n − 1 values, or 2^n with a leading 0, in one of the five `order`s;
    - a mapping or Series from each coalition, written "A+B" or as a tuple of names, to its value;
    - a function of a coalition, which it gets as a frozenset of the entries of `players`.

    `sense` is "profit" or "cost".

    >>> ExplicitGame({"A": 4, "B": 7, "A+B": 9}, sense="cost")
    ExplicitGame: 2 players
    coalition  cost
    ---------  ----
    A             4
    B             7
    A+B           9
    """

    players: tuple[str, ...]
    sense: str
    _given: tuple[int | Fraction, ...] = field(repr=False)  # by mask, as they were given
    _scale: int = field(compare=False, repr=False)
    _is_small: bool = field(compare=False, repr=False)  # all are short integers
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)

    _reading: Reading = field(default=Reading(), compare=False, repr=False)

    _is_table: ClassVar[bool] = True

    def __init__(
        self,
        values: Values,
        *,
        order: str | None = None,
        sense: str = "profit",
        players: Names | None = None,
        kind: str = KIND,
    ) -> None:
        fields.check_kind(kind, KIND)
        if sense not in ("profit", "cost"):
            raise InputError(f"sense: expected 'profit' or 'cost', found {quoted(sense)}")
        if order is not None:
            check_order(order)
        values = unlabelled_values(values)
        is_small = type(values) is list and all_small_integers(values)
        if isinstance(values, Mapping):
            names, table = _from_mapping(values, players)
        elif callable(values):
            names, table = _from_function(values, players)
        else:
            names, table = _from_list(values, order, players, is_small)
        scale = 1
        if not is_small and set(map(type, table)) != {int}:
            table = [value.numerator if value.denominator == 1 else value for value in table]
            with reading("values"):
                scale = scale_for(table, len(table))
        fields.freeze(self, players=names, sense=sense, _given=tuple(table), _scale=scale)
        fields.freeze(self, _is_small=is_small or all_small_integers(table))

    @classmethod
    def voting(cls, weights: Numbers, quota: Number, *, players: Names | None = None) -> Self:
        """A coalition is worth 1 if its weights reach the quota, and otherwise 0.

        >>> print(*nucleolus(ExplicitGame.voting([2, 1, 1, 1], 3)).allocation)
        2/5 1/5 1/5 1/5
        """
        names, values = classic.voting(weights, quota, players)
        return cls(values, order="binary", players=names)

    @classmethod
    def bankruptcy(cls, claims: Numbers, estate: Number, *, players: Names | None = None) -> Self:
        """A coalition is worth what is left of the estate once all others are paid in full.

        >>> print(*nucleolus(ExplicitGame.bankruptcy([100, 200, 300], 200)).allocation)
        50 75 75
        """
        names, values = classic.bankruptcy(claims, estate, players)
        return cls(values, order="binary", players=names)

    @classmethod
    def airport(cls, costs: Numbers, *, players: Names | None = None) -> Self:
        """The cost game in which a coalition pays the largest of its members' costs.

        >>> print(*nucleolus(ExplicitGame.airport([2, 6, 14])).allocation)
        1 5/2 21/2
        """
        names, values = classic.airport(costs, players)
        return cls(values, order="binary", players=names, sense="cost")

    if TYPE_CHECKING:

        def replace(
            self,
            *,
            values: Values = ...,
            order: str | None = ...,
            sense: str = ...,
            players: Names | None = ...,
        ) -> Self: ...

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """New values are in binary order, like `values`, unless an order comes with them."""
        if "order" in changes and "values" not in changes:
            raise InputError("replace: 'order' describes new values; export_values() reorders")
        described = {"order": "binary", "sense": self.sense, "players": self.players}
        return {"values": self._given, **described}

    def _preview(self) -> Preview:
        n = len(self.players)
        masks = masks_in("lexicographic", n)
        rows = ((_label(mask, self.players), self._value(mask)) for mask in masks)
        header = ["coalition", self._value_word]
        return Preview(f"ExplicitGame: {counted(n, 'player')}", header, rows, 2**n - 1)

    @property
    def _value_word(self) -> str:
        return "cost" if self.sense == "cost" else "value"

    def _summary(self) -> str:
        return f"explicit {self.sense} game, {counted(len(self.players), 'player')}"

    def _cells(self) -> Cells:
        yield ["coalition", self._value_word]
        for mask in masks_in("lexicographic", len(self.players)):
            if mask not in self._reading.absent:
                yield [_label(mask, self.players), self._value(mask)]

    def _only(self, kept: list[int]) -> dict[str, Any]:
        return {"values": [self._value(mask) for mask in subsets_of(kept)]}

    def _inputs(self, other: Self) -> Iterator[Input]:
        both = common(self.players, other.players)
        old_masks = subsets_of(place for _, place, _ in both)
        new_masks = subsets_of(place for _, _, place in both)
        for old, new in zip(old_masks, new_masks):
            if self._given[old] != other._given[new]:
                names = tuple(Coalition(old, self.players))
                yield self._value_word, names, self._value(old), other._value(new)

    def _table(self) -> "tuple[Array, int]":
        from .value_table import given_table

        return given_table(self._given, self._scale, self._sign), self._scale

    def _as_given(self) -> dict[str, Any]:
        """A table of small integers stays one, which spares 2^n strings."""
        return self._document(list(self._given[1:])) if self._is_small else self.to_dict()

    @property
    def _sign(self) -> int:
        return -1 if self.sense == "cost" else 1

    @cached_property
    def values(self) -> tuple[Fraction, ...]:
        """The 2^n − 1 values, in binary order."""
        return tuple(map(Fraction, self._given[1:]))

    def value(self, coalition: Iterable[str | int]) -> Fraction:
        """v(S), or the cost c(S), for the players with these names.

        >>> ExplicitGame({"A": 1, "B": 2, "A+B": 6}).value(["B", "A"])
        Fraction(6, 1)
        """
        return self._value(mask_of(coalition, self.players))

    def _value(self, mask: int) -> Fraction:
        return Fraction(self._given[mask])

    def to_dict(self) -> dict[str, Any]:
        """The game as a JSON game file holds it, in binary order.

        >>> ExplicitGame({"A": 1, "B": "0.5", "A+B": 6}).to_dict()["values"]
        ['1', '1/2', '6']
        """
        return self._document([text(value) for value in self._given[1:]])

    def _document(self, values: list[Any]) -> dict[str, Any]:
        return {
            "kind": KIND,
            "players": list(self.players),
            "sense": self.sense,
            "order": "binary",
            "values": values,
        }


def _label(mask: int, players: tuple[str, ...]) -> str:
    return "+".join(players[i] for i in members(mask))


def all_small_integers(values: list[Any]) -> bool:
    return set(map(type, values)) == {int} and min(values) > -_SHORT and max(values) < _SHORT


def _entry(value: object, place: int) -> int | Fraction:
    """A value, kept as an int where it is a short one: 2^n Fractions would be slow to make."""
    if type(value) is int and -_SHORT < value < _SHORT:
        return value
    if type(value) is str and value.isascii() and value.isdigit() and len(value) < _SHORT_DIGITS:
        return int(value)
    return number(value, f"values, entry {place}")


def _from_list(
    values: object, order: str | None, players: object, is_small: bool
) -> tuple[tuple[str, ...], Table]:
    """The names, and the values by mask. The list's length tells how many players there are."""
    given = fields.entries(values, "values")
    n = (len(given) + 1).bit_length() - 1
    if n == 0 or len(given) not in (2**n - 1, 2**n):
        raise InputError(
            f"values: has {len(given)} entries; n players need 2^n - 1, or 2^n with a leading 0"
        )
    if order is None:
        raise InputError(f"order: a list of values needs one of {', '.join(ORDERS)}")
    limits.within(n, limits.TABLE_PLAYERS, "players of an explicit game")
    table = given
    if not is_small and not all_small_integers(given):
        table = [_entry(value, place) for place, value in enumerate(given, 1)]
    if len(table) < 2**n:
        table.insert(0, 0)
    elif table[0]:
        raise InputError(
            "values, entry 1: a list of 2^n values starts with the empty coalition's 0"
        )
    if order != "binary":
        for mask, value in zip(masks_in(order, n), table[1:]):
            table[mask] = value
    return fields.names(players, "players", n), table


def _players(players: object) -> tuple[str, ...]:
    names = fields.names(players, "players", None)
    if not names:
        raise InputError("players: the game needs at least one")
    limits.within(len(names), limits.TABLE_PLAYERS, "players of an explicit game")
    return names


def _from_function(
    function: Callable[[frozenset[Any]], Any], players: object
) -> tuple[tuple[str, ...], Table]:
    if players is None:
        raise InputError("players: a game given as a function needs the list of its players")
    labels = fields.entries(players, "players")
    names = _players(labels)
    table: Table = [0]
    for mask in range(1, 2 ** len(names)):
        coalition = frozenset(labels[i] for i in members(mask))
        table.append(_entry(function(coalition), mask))
    return names, table


def named_members(key: object) -> list[str]:
    """The names in "A+B" or ("A", "B")."""
    if isinstance(key, str):
        return [name.strip() for name in key.split("+")] if key.strip() else []
    if isinstance(key, Iterable):
        return [str(name) for name in key]
    return [str(key)]


def _from_mapping(values: Mapping[Any, Any], players: object) -> tuple[tuple[str, ...], Table]:
    """The names, and the values by mask. Without `players`, they are in order of appearance."""
    if players is None:
        players = list(dict.fromkeys(name for key in values for name in named_members(key)))
    names = _players(players)
    bits = {name: 1 << place for place, name in enumerate(names)}
    found: dict[int, Fraction] = {}
    for key, value in values.items():
        listed = named_members(key)
        place = f"values, coalition {quoted('+'.join(listed))}"
        if unknown := [name for name in listed if name not in bits]:
            raise InputError(f"{place}: {quoted(unknown[0])} is not a player")
        if len(set(listed)) < len(listed):
            raise InputError(f"{place}: names a player twice")
        mask = sum(bits[name] for name in listed)
        if mask in found:
            raise InputError(f"{place}: this coalition is given twice")
        found[mask] = number(value, place)
    if found.setdefault(0, Fraction(0)):
        raise InputError("values: the empty coalition's value must be 0")
    if absent := 2 ** len(names) - len(found):
        first = next(mask for mask in masks_in("lexicographic", len(names)) if mask not in found)
        more = f", and so are {absent - 1:,} more" if absent > 1 else ""
        raise InputError(f"values: the coalition '{_label(first, names)}' is missing{more}")
    return names, [found[mask] for mask in range(len(found))]
