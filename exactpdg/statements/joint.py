"""One statement for several games, such as the months of a year."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .. import door
from .._version import __version__
from ..display.preview import Preview, Previewed, counted
from ..errors import InputError, reading
from ..games import Game, require_game
from ..games.fields import Vector
from ..games.kind import Energy
from ..games.weights import WeightName
from ..quoting import quoted, some
from ..solvers.methods import Method
from ..work.progress import listening, report
from .accounts import Payment, side_payments
from .figures import SplitRule, Statement, read_label, stated, statement
from .money import Money


@dataclass(frozen=True, repr=False)
class JointStatement(Previewed):
    """Each figure is the sum of those in `games`, and the `payments` are netted.

    `allocation` is exact, and `amounts` add up each game's rounded shares.
    """

    title: str
    currency: str | None
    sense: str
    unit: Fraction | None
    games: Mapping[str, Statement]
    players: tuple[str, ...]
    allocation: Vector
    amounts: Vector
    stand_alone: Vector
    gains: Vector
    takings: Vector | None
    payments: tuple[Payment, ...] | None
    adjustments: Vector | None
    warnings: tuple[str, ...]
    fingerprint: str
    version: str = __version__

    def _preview(self) -> Preview:
        money = Money.fitting(self.allocation, self.unit)
        columns = (map(money, column) for column in (self.amounts, self.stand_alone, self.gains))
        title = f"JointStatement: {self.title}, {counted(len(self.games), 'game')}"
        header = ["player", "amount", "stand_alone", "gain"]
        return Preview(title, header, zip(self.players, *columns), len(self.players))


def by_label(remarks: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """Each remark once, after the labels of its games unless it holds for all."""
    labels: dict[str, list[str]] = {}
    for label, own in remarks.items():
        for said in own:
            labels.setdefault(said, []).append(label)
    return tuple(
        said if len(named) == len(remarks) else f"{some(named, 12)}: {said}"
        for said, named in labels.items()
    )


def _added(games: Mapping[str, Statement], players: tuple[str, ...], key: str) -> Vector | None:
    totals = dict.fromkeys(players, Fraction(0))
    for figures in games.values():
        if (column := getattr(figures, key)) is None:
            return None
        for name, amount in zip(figures.players, column):
            totals[name] += amount
    return tuple(totals.values())


def joint_statement(
    games: Mapping[str, Game],
    *,
    unit: Any = None,
    title: str | None = None,
    currency: str | None = None,
    method: Method = "auto",
    prenucleolus: bool = False,
    rule: SplitRule = "nucleolus",
    weights: WeightName | None = None,
) -> JointStatement:
    """Solve and prove each game, and add the statements up by name. Players may come and go.

    >>> year = joint_statement(read_games(example("parcels-year.csv"), "month"), unit="0.01")
    >>> len(year.games), len(year.players), len(year.payments)
    (12, 4, 3)
    """
    if not isinstance(games, Mapping) or not games:
        raise InputError("expected a mapping from labels to games; read_games() makes one")
    parts = {}
    for k, (label, game) in enumerate(games.items(), 1):
        require_game(game)
        if read_label(label, "a game's label") != label:
            raise InputError(f"a game's label: {quoted(label)} is not text without outer spaces")
        report(f"game {k:,} of {len(games):,}")
        with reading(quoted(label)), listening(lambda _: None):
            parts[label] = statement(
                game,
                unit=unit,
                title=title,
                currency=currency,
                method=method,
                prenucleolus=prenucleolus,
                rule=rule,
                weights=weights,
            )
    first = next(iter(parts.values()))
    for key in ("sense", "currency"):
        if len(found := {getattr(part, key) for part in parts.values()} - {None}) > 1:
            said = " and ".join(map(quoted, sorted(found)[:2]))
            raise InputError(f"the games differ in their {key}, {said}, so they do not add up")
    players = tuple(dict.fromkeys(name for part in parts.values() for name in part.players))
    keys = ("allocation", "amounts", "stand_alone", "gains", "takings", "adjustments")
    sums: dict[str, Any] = {key: _added(parts, players, key) for key in keys}
    books = sums["takings"], sums["adjustments"], sums["amounts"]
    listing = "".join(f"{part.fingerprint} {label}\n" for label, part in parts.items())
    sums |= {
        "players": players,
        "payments": side_payments(players, *books) if sums["takings"] else None,
        "fingerprint": hashlib.sha256(listing.encode(errors="replace")).hexdigest(),
    }
    door.accept_totals([part._basis.part for part in parts.values()], list(parts), stated(**sums))
    warnings = by_label({label: part.warnings for label, part in parts.items()})
    warnings += door.look_alikes(players, list(parts))
    return JointStatement(
        title=first.title,
        currency=next((part.currency for part in parts.values() if part.currency), None),
        sense=first.sense,
        unit=first.unit,
        games=parts,
        warnings=tuple(dict.fromkeys(warnings)),
        **sums,
    )


def parts_of(figures: Statement | JointStatement) -> Mapping[str, Statement]:
    """A lone statement has the empty label."""
    return figures.games if isinstance(figures, JointStatement) else {"": figures}


def is_community(figures: Statement | JointStatement) -> bool:
    return all(part._basis.game._is_community for part in parts_of(figures).values())


def checked_energy(figures: Statement | JointStatement) -> Energy:
    """A community's surplus and need over all its games, once the checker has the same."""
    parts = parts_of(figures).values()
    surplus = dict.fromkeys(figures.players, Fraction(0))
    need = dict(surplus)
    for part in parts:
        game = part._basis.game
        if own := game._energy():
            for member, fed_in, taken in zip(game.players, *own):
                surplus[member] += fed_in
                need[member] += taken
    energy = Energy(tuple(surplus.values()), tuple(need.values()))
    door.accept_energy([part._basis.part for part in parts], stated(**energy._asdict()))
    return energy


def explanation_of(figures: Statement | JointStatement) -> tuple[str, ...]:
    """Page one's sentences on the total, on leaving and on the rule."""
    parts = parts_of(figures)
    labels = [label for label in parts if label]
    return door.explanation([part._basis.part for part in parts.values()], labels)


def has_tie(figures: Statement | JointStatement) -> bool:
    return any("tie" in part._basis.terms for part in parts_of(figures).values())


def notes_of(figures: Statement | JointStatement, each: str | None) -> tuple[str, ...]:
    chosen = f"Only rows where {quoted(each)} is "
    parts = parts_of(figures).items()
    return by_label(
        {k: tuple(n for n in part.solution.notes if not n.startswith(chosen)) for k, part in parts}
    )
