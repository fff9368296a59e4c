"""The statement's figures. The report, the workbook and `solve` all print these."""

import hashlib
from dataclasses import dataclass
from typing import Any

from .. import limits
from ..allocations.rounding import Rounded, read_unit, round_allocation
from ..certifying.solution import Solution, solve
from ..errors import InputError
from ..games import Game, ProductionDistributionGame
from ..games.fields import Vector
from ..games.views import reading_of, sense_of, sign_of, stand_alone
from ..preview import Preview, Previewed
from .accounts import Payment, accounts
from .money import Money
from .wording import warnings_about, words_for


@dataclass(frozen=True, repr=False)
class Statement(Previewed):
    """`amounts` are the shares, rounded if there is a unit. `gains` compare them with going alone.

    For a production-distribution game, takings + received − paid + adjustment is each amount. For
    other games those three fields are None.
    """

    title: str
    currency: str | None
    sense: str
    solution: Solution
    rounded: Rounded | None
    players: tuple[str, ...]
    amounts: Vector
    stand_alone: Vector
    gains: Vector
    takings: Vector | None
    payments: tuple[Payment, ...] | None
    adjustments: Vector | None
    warnings: tuple[str, ...]
    fingerprint: str

    def _preview(self) -> Preview:
        money = money_for(self)
        columns = (map(money, column) for column in (self.amounts, self.stand_alone, self.gains))
        title = f"Statement: {self.title}"
        header = ["player", "amount", "stand_alone", "gain"]
        return Preview(title, header, zip(self.players, *columns), len(self.players))


def money_for(figures: Statement) -> Money:
    unit = figures.rounded.unit if figures.rounded else None
    return Money.fitting(figures.solution.allocation, unit)


def read_label(label: object, place: str) -> str | None:
    if label is None:
        return None
    if not isinstance(label, str) or not label.strip():
        raise InputError(f"{place}: expected some text")
    limits.within(len(label), limits.NAME_LENGTH, f"{place}: characters")
    return label.strip()


def _fingerprint(certificate_json: str) -> str:
    """The SHA-256 of the certificate's line that holds the game, which no method changes."""
    start, digest = certificate_json.index('\n "game": ') + 1, hashlib.sha256()
    end = certificate_json.index("\n", start) + 1
    for at in range(start, end, 2**20):
        digest.update(certificate_json[at : min(end, at + 2**20)].encode())
    return digest.hexdigest()


def statement(
    game: Game,
    *,
    unit: Any = None,
    title: str | None = None,
    currency: str | None = None,
    method: str = "auto",
    prenucleolus: bool = False,
) -> Statement:
    """Solve the game and draw up its accounts, in multiples of `unit` if one is given.

    >>> game = ProductionDistributionGame({"A": 9, "B": 6}, {"A": 2, "B": 7})
    >>> figures = statement(game, unit=10)
    >>> print(*figures.amounts, "|", *figures.takings, "|", *figures.adjustments)
    30 50 | 81 0 | -1 0
    >>> figures.payments
    (Payment(payer='A', payee='B', amount=Fraction(50, 1)),)
    """
    step = None if unit is None else read_unit(unit)
    title, currency = read_label(title, "title"), read_label(currency, "currency")
    solution = solve(game, method, pre=prenucleolus)
    rounded = round_allocation(game, solution.allocation, step) if step else None
    amounts, alone = rounded.amounts if rounded else solution.allocation, stand_alone(game)
    books = accounts(game, amounts, step) if isinstance(game, ProductionDistributionGame) else None
    words = words_for(sense := sense_of(game))
    return Statement(
        title=title or f"Split of the joint {sense}",
        currency=currency or reading_of(game).currency,
        sense=sense,
        solution=solution,
        rounded=rounded,
        players=game.players,
        amounts=amounts,
        stand_alone=alone,
        gains=tuple(sign_of(game) * (amount - own) for amount, own in zip(amounts, alone)),
        takings=books.takings if books else None,
        payments=books.payments if books else None,
        adjustments=books.adjustments if books else None,
        warnings=game.warnings
        + warnings_about(solution, rounded, words, Money.fitting(solution.allocation, step)),
        fingerprint=_fingerprint(solution.certificate_json),
    )
