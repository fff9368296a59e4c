"""The statement's figures. The report, the workbook and `solve` all print these."""

import hashlib
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, get_args

from .. import door, limits
from .._version import __version__
from ..allocations.excess import WorstExcess, least_excess
from ..allocations.rounding import Rounded, read_unit, round_allocation, round_only
from ..arithmetic.exact import text
from ..certifying.solution import Solution, prove_owen, solve_and_prove
from ..display.preview import Preview, Previewed
from ..errors import InputError
from ..games import Game, ProductionDistributionGame
from ..games.coalitions import ranges
from ..games.fields import Vector
from ..games.weights import WEIGHT_NAMES, WeightName
from ..io.to_table.currencies import are_different_currencies
from ..quoting import quoted
from ..solvers.grand_coalition import valued_coalitions
from ..solvers.methods import Method
from .accounts import Accounts, Payment, accounts, side_payments
from .money import Money

SplitRule = Literal["nucleolus", "owen"]
SPLIT_RULES = get_args(SplitRule)
# Owen's rule is for games past any search. Up to this size, its rounding is judged all the same.
JUDGED_PLAYERS = 12


class Basis(NamedTuple):
    """What a report or a workbook needs beside the figures. The last two are the checker's."""

    game: Game
    books: Accounts | None
    terms: dict[str, Any]
    part: door.Part
    proved_warnings: tuple[str, ...]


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
    version: str = __version__
    _basis: Basis = field(kw_only=True, compare=False)

    @property
    def allocation(self) -> Vector:
        """The exact shares."""
        return self.solution.allocation

    @property
    def unit(self) -> Fraction | None:
        return self.rounded.unit if self.rounded else None

    def _preview(self) -> Preview:
        money = Money.fitting(self.allocation, self.unit)
        columns = (map(money, column) for column in (self.amounts, self.stand_alone, self.gains))
        title = f"Statement: {self.title}"
        header = ["player", "amount", "stand_alone", "gain"]
        return Preview(title, header, zip(self.players, *columns), len(self.players))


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


def stated(**figures: Any) -> dict[str, Any]:
    """Figures as a document for the checker."""

    def written(value: Any) -> Any:
        if isinstance(value, Payment):
            return [value.payer, value.payee, text(value.amount)]
        if isinstance(value, tuple):
            return list(map(written, value))
        return value if isinstance(value, str) else text(value)

    return {key: written(value) for key, value in figures.items() if value is not None}


def is_weighted(solution: Solution) -> bool:
    return solution.concept.split()[0] in (*WEIGHT_NAMES, "weighted")


def _leaving(
    game: Game, solution: Solution, rounded: Rounded | None, books: Accounts | None
) -> WorstExcess | None:
    """The group that gains most by leaving, judged on the cash that each player ends with."""
    worst = rounded and rounded.worst
    if not rounded and (solution.least_core_value or 0) < 0:
        first = solution.levels[0]
        worst = WorstExcess(first.excess, first.coalitions[0])
        if is_weighted(solution):
            worst = least_excess(game, solution.allocation)
    if rounded and worst and books and any(books.adjustments):
        if worst.excess < sum(added for added in books.adjustments if added > 0):
            cash = tuple(x - added for x, added in zip(rounded.amounts, books.adjustments))
            worst = least_excess(game, cash, sign_only=True)
    return worst if worst and worst.excess < 0 else None


def _terms(game: Game, books: Accounts | None, leaving: WorstExcess | None) -> dict[str, Any]:
    """What the checker needs beside the certificate (docs/statement.md#terms)."""
    masks = [leaving.coalition.mask] if leaving else []
    terms: dict[str, Any] = {
        "tie": bool(books and books.tie),
        "leaving": leaving and ranges(masks[0]),
        "values": valued_coalitions(game, masks),
    }
    return {key: value for key, value in (terms | game._terms()).items() if value}


def _solved(
    game: Game, rule: str, method: str, prenucleolus: bool, weights: WeightName | None
) -> tuple[Solution, door.Certificate]:
    if rule not in SPLIT_RULES:
        raise InputError(f"rule: expected {' or '.join(SPLIT_RULES)}, found {quoted(rule)}")
    if callable(weights):
        raise InputError("weights: a statement takes a name; give a function to nucleolus()")
    if rule == "nucleolus":
        return solve_and_prove(game, method, prenucleolus, weights)
    if prenucleolus or weights or method != "auto":
        raise InputError("--rule owen takes no --method, --prenucleolus or --weights")
    return prove_owen(game)


def _rounded(game: Game, solution: Solution, step: Fraction) -> Rounded:
    if solution.concept == "owen" and len(game.players) > JUDGED_PLAYERS:
        return round_only(game, solution.allocation, step)
    return round_allocation(game, solution.allocation, step)


def _currency_warnings(game: Game, currency: str | None) -> tuple[str, ...]:
    own = game._reading.currency
    if not are_different_currencies(own, currency):
        return ()
    return (f"The file's amounts are in {own}, and were not converted to {currency}.",)


def statement(
    game: Game,
    *,
    unit: Any = None,
    title: str | None = None,
    currency: str | None = None,
    method: Method = "auto",
    prenucleolus: bool = False,
    rule: SplitRule = "nucleolus",
    weights: WeightName | None = None,
) -> Statement:
    """Solve the game and draw up its accounts, in multiples of `unit` if one is given.

    The independent checker works every figure out again before it is returned. The `rule` "owen"
    gives a stable split that is not the nucleolus, for any game but a table, and at any size.
    A table takes the `weights` "per-capita" or "proportional".

    >>> game = ProductionDistributionGame({"A": 9, "B": 6}, {"A": 2, "B": 7})
    >>> figures = statement(game, unit=10)
    >>> print(*figures.amounts, "|", *figures.takings, "|", *figures.adjustments)
    30 50 | 81 0 | -1 0
    >>> figures.payments
    (Payment(payer='A', payee='B', amount=Fraction(50, 1)),)
    """
    step = None if unit is None else read_unit(unit)
    title, currency = read_label(title, "title"), read_label(currency, "currency")
    solution, proof = _solved(game, rule, method, prenucleolus, weights)
    rounded = _rounded(game, solution, step) if step else None
    amounts, alone = rounded.amounts if rounded else solution.allocation, game._stand_alone()
    books = accounts(game, step) if isinstance(game, ProductionDistributionGame) else None
    leaving = _leaving(game, solution, rounded, books)
    figures: dict[str, Any] = {
        "players": game.players,
        "amounts": amounts,
        "stand_alone": alone,
        "gains": tuple(game._sign * (amount - own) for amount, own in zip(amounts, alone)),
        "takings": books and books.takings,
        "adjustments": books and books.adjustments,
        "payments": books
        and side_payments(game.players, books.takings, books.adjustments, amounts),
        "fingerprint": _fingerprint(solution.certificate_json),
    }
    terms = _terms(game, books, leaving)
    part, proved_warnings = door.accept_figures(
        proof,
        solution.certificate_json,
        text(step) if step else None,
        terms,
        stated(allocation=solution.allocation, **figures),
        text(-leaving.excess) if leaving else None,
    )
    warnings = game.warnings + _currency_warnings(game, currency) + proved_warnings
    sense = game._sense
    subject = "energy" if game._is_community else sense
    return Statement(
        title=title or door.words(f"title.{subject}"),
        currency=currency or game._reading.currency,
        sense=sense,
        solution=solution,
        rounded=rounded,
        warnings=tuple(dict.fromkeys(warnings)),
        _basis=Basis(game, books, terms, part, proved_warnings),
        **figures,
    )
