"""Two checked solutions side by side, and the inputs that differ between their games."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..allocations.rounding import largest_remainder, read_unit
from ..arithmetic.exact import any_number
from ..certifying.solution import solve
from ..display.frames import frame
from ..display.preview import Preview, Previewed, exact_and_decimal
from ..errors import InputError, reading
from ..games import Game, require_game
from ..games.coalitions import place_of
from ..games.fields import Number
from ..quoting import quoted
from ..research.figure import InputName, Name, find_figure

if TYPE_CHECKING:
    from pandas import DataFrame

LISTED_CHANGES = 10_000  # two large tables can differ in millions of values


@dataclass(frozen=True)
class Change:
    """An input that differs between two games.

    - `input`: what it is, such as "demand".
    - `of`: whose it is, such as a player and a market.
    - `before`: its figure in the first game. None is an unlimited capacity.
    - `after`: its figure in the second game, likewise.
    """

    input: str
    of: tuple[str, ...]
    before: Fraction | None
    after: Fraction | None


@dataclass(frozen=True, repr=False)
class Comparison(Previewed):
    """The checked shares in two games.

    - `players`: the players of either game.
    - `before`: each one's share in the first game, or None if it is absent.
    - `after`: each one's share in the second game, likewise.
    - `concept`: "nucleolus" or "prenucleolus".
    - `changes`: the inputs that both games have, and that differ.
    - `notes`: what `changes` cannot show.
    - `unit`: what the shares are rounded to, or None if they are exact.
    """

    players: tuple[str, ...]
    before: tuple[Fraction | None, ...]
    after: tuple[Fraction | None, ...]
    concept: str
    changes: tuple[Change, ...]
    notes: tuple[str, ...]
    unit: Fraction | None = None

    def to_frame(self) -> "DataFrame":
        """A row for each player, with the Fractions `before` and `after`. It needs pandas.

        >>> game = ProductionDistributionGame([9, 6, 4], [2, 7, 3])
        >>> list(compare(game, without="1").to_frame()["after"])
        [None, Fraction(45, 1), Fraction(15, 1)]
        """
        return frame("player", self.players, {"before": self.before, "after": self.after})

    def _preview(self) -> Preview:
        rows = (
            [name, *("absent" if x is None else exact_and_decimal(x)[1] for x in shares)]
            for name, *shares in zip(self.players, self.before, self.after)
        )
        header = ["player", "before", "after"]
        return Preview(f"Comparison: the {self.concept}", header, rows, len(self.players))


def _without(game: Game, leaving: Iterable[str]) -> Game:
    gone = {place_of(name, game.players, "without") for name in leaving}
    kept = [i for i in range(len(game.players)) if i not in gone]
    if not kept:
        raise InputError("without: no player would be left")
    if not gone:
        return game
    return game._subgame(kept)


def _differences(a: Game, b: Game) -> tuple[list[Change], list[str]]:
    inputs, notes = a._paired_inputs(b)
    differing = (Change(name, of, old, new) for name, of, old, new in inputs if old != new)
    changes = list(islice(differing, LISTED_CHANGES + 1))
    if len(changes) > LISTED_CHANGES:
        notes.append(f"Only the first {LISTED_CHANGES:,} changed inputs are listed.")
    first = a._reading.currency
    second = b._reading.currency
    if first and second and first != second:
        notes.append(f"Amounts are in {quoted(first)} before, and in {quoted(second)} after.")
    return changes[:LISTED_CHANGES], notes


def _changed(current: Fraction, to: Number | None, by: Number | None) -> Fraction:
    if (to is None) == (by is None):
        raise InputError("a changed figure needs one of 'to' and 'by'")
    if to is not None:
        return any_number(to, "to")
    if isinstance(by, str) and by.rstrip().endswith("%"):
        percentage = any_number(by.strip().removesuffix("%").strip(), "by")
        return current + abs(current) * percentage / 100
    return current + any_number(by, "by")


def compare(
    game: Game,
    other: Game | None = None,
    *,
    without: str | Iterable[str] = (),
    input: InputName | None = None,
    player: Name | None = None,
    market: Name | None = None,
    coalition: str | Iterable[Name] | None = None,
    to: Number | None = None,
    by: Number | None = None,
    prenucleolus: bool = False,
    unit: Any = None,
) -> Comparison:
    """The shares in `game`, and those in `other` (or the same game) `without` some players.

    Players and markets are matched by name. With a `unit`, the shares are rounded to it.
    `input` names one figure, as in `vary`. The second game has it set `to` an amount, or changed
    `by` an amount or a percentage such as "5%".

    >>> compare(ProductionDistributionGame([9, 6, 4], [2, 7, 3]), without="1")
    Comparison: the nucleolus
    player   before    after
    ------  -------  -------
    1       36.0000   absent
    2       52.5000  45.0000
    3       19.5000  15.0000
    """
    leaving = [without] if isinstance(without, str | int) else list(without)
    if input is not None:
        figure = find_figure(game if other is None else other, input, player, market, coalition)
        other = figure.at(_changed(figure.current, to, by))
    elif any(given is not None for given in (player, market, coalition, to, by)):
        raise InputError("input: is needed, to say which figure changes")
    if other is None and not leaving:
        raise InputError(
            "nothing to compare: give a second game, a change or a player to leave out"
        )
    games = {"before": game, "after": game if other is None else other}
    for given in games.values():
        require_game(given)
    if game._sign != games["after"]._sign:
        raise InputError("one game shares a cost and the other a profit, so they do not compare")
    games["after"] = _without(games["after"], leaving)
    step = None if unit is None else read_unit(unit)
    changes, notes = _differences(games["before"], games["after"])
    shares = {}
    for when, given in games.items():
        with reading(f"the game {when}"):
            solution = solve(given, pre=prenucleolus)
        amounts = largest_remainder(solution.allocation, step) if step else solution.allocation
        shares[when] = dict(zip(given.players, amounts))
        if (solution.least_core_value or 0) < 0:
            notes.append(f"In the game {when}, the core is empty: some group does better apart.")
    players = tuple(shares["before"] | shares["after"])
    before = tuple(map(shares["before"].get, players))
    after = tuple(map(shares["after"].get, players))
    return Comparison(players, before, after, solution.concept, tuple(changes), tuple(notes), step)
