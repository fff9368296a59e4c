"""One statement for several games, such as the months of a year."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .. import door
from .._version import __version__
from ..display.preview import counted
from ..errors import InputError, reading
from ..games import Game, require_game
from ..games.fields import Vector
from ..games.weights import WeightName
from ..quoting import quoted
from ..solvers.methods import Method
from ..work.progress import listening, report
from .accounts import Payment, side_payments
from .figures import Figures, SplitRule, Statement, by_label, read_label, stated, statement


@dataclass(frozen=True, repr=False)
class JointStatement(Figures):
    """The accounts of several games, added up by name, in the order of `players`.

    Unless all are production-distribution games, `takings`, `payments` and `adjustments` are None.

    - `title`: the heading of the report and the workbook.
    - `currency`: the one given, or else the file's, or None.
    - `sense`: "profit" or "cost".
    - `unit`: what each game's shares are rounded to, or None.
    - `games`: each game's own statement, by label.
    - `players`: everyone who is in some game.
    - `allocation`: the sums of the exact shares.
    - `amounts`: the sums of each game's rounded shares.
    - `stand_alone`: what each would earn, or pay, alone.
    - `gains`: how much better each amount is than that.
    - `takings`: what each takes in under the best plans.
    - `payments`: who pays whom, netted over all the games.
    - `adjustments`: what rounding adds to each one's takings.
    - `warnings`: what a reader should know before signing, with the games' labels.
    - `fingerprint`: the SHA-256 of the games' fingerprints and labels.
    - `version`: the release of exactpdg that drew it up.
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

    @property
    def _parts(self) -> Mapping[str, Statement]:
        return self.games

    @property
    def _caption(self) -> str:
        return f"JointStatement: {self.title}, {counted(len(self.games), 'game')}"


def _require_alike(what: str, values: set[str | None]) -> None:
    found = sorted(value for value in values if value is not None)
    if len(found) > 1:
        said = f"{quoted(found[0])} and {quoted(found[1])}"
        raise InputError(f"the games differ in their {what}, {said}, so they do not add up")


def _added(games: Mapping[str, Statement], players: tuple[str, ...], key: str) -> Vector | None:
    """The sums of the field `key`, by player. None if some game lacks it."""
    totals = dict.fromkeys(players, Fraction(0))
    for figures in games.values():
        column = getattr(figures, key)
        if column is None:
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
    _require_alike("sense", {part.sense for part in parts.values()})
    _require_alike("currency", {part.currency for part in parts.values()})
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
