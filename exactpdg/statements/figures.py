"""The statement's figures. The report, the workbook and `solve` all print these."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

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
from ..games.kind import Energy
from ..games.weights import WEIGHT_NAMES, WeightName
from ..io.to_table.currencies import are_different_currencies
from ..quoting import quoted, some
from ..solvers.grand_coalition import valued_coalitions
from ..solvers.methods import Method
from .accounts import Accounts, Payment, accounts, side_payments
from .money import Money

SplitRule = Literal["nucleolus", "owen"]
SPLIT_RULES = get_args(SplitRule)
# Owen's rule is for games past any search. Up to this size, its rounding is judged all the same.
JUDGED_PLAYERS = 12
HASHED_AT_ONCE = 2**20  # characters, so that a large game is never copied whole
LABELS_NAMED = 12  # before a remark: the months of a year


class Basis(NamedTuple):
    """What a report or a workbook needs beside the figures. The last two are the checker's."""

    game: Game
    books: Accounts | None
    terms: dict[str, Any]
    part: door.Part
    proved_warnings: tuple[str, ...]


class Figures(Previewed):
    """What a statement of one game and a statement of several have in common.

    The report, the workbook and `solve` ask either through these members. Their leading underscore
    keeps them out of the public interface.
    """

    title: str
    currency: str | None
    sense: str
    players: tuple[str, ...]
    amounts: Vector
    stand_alone: Vector
    gains: Vector
    takings: Vector | None
    payments: tuple[Payment, ...] | None
    adjustments: Vector | None
    warnings: tuple[str, ...]
    fingerprint: str
    version: str

    if TYPE_CHECKING:  # properties of one subclass, and fields of the other

        @property
        def allocation(self) -> Vector: ...

        @property
        def unit(self) -> Fraction | None: ...

    @property
    def _parts(self) -> "Mapping[str, Statement]":
        """Each game's statement, by label. A lone game has the empty label."""
        raise NotImplementedError

    @property
    def _caption(self) -> str:
        raise NotImplementedError

    @property
    def _lone(self) -> "Statement | None":
        """The statement itself, if it is of a lone game and so has one solution to show."""
        return self._parts.get("")

    @property
    def _first_solution(self) -> Solution:
        """All the games are solved for the same concept, so this one names it."""
        return next(iter(self._parts.values())).solution

    @property
    def _checked_parts(self) -> list[door.Part]:
        """The checker's own figures for each game."""
        return [part._basis.part for part in self._parts.values()]

    @property
    def _is_community(self) -> bool:
        return all(part._basis.game._is_community for part in self._parts.values())

    @property
    def _has_tie(self) -> bool:
        """Whether some game has another plan that is as good."""
        return any("tie" in part._basis.terms for part in self._parts.values())

    @property
    def _money(self) -> Money:
        return Money.fitting(self.allocation, self.unit)

    def _checked_energy(self) -> Energy:
        """A community's surplus and need over all its games, once the checker has the same."""
        surplus = dict.fromkeys(self.players, Fraction(0))
        need = dict.fromkeys(self.players, Fraction(0))
        for part in self._parts.values():
            if own := part._basis.game._energy():
                for member, fed_in, taken in zip(part.players, own.surplus, own.need):
                    surplus[member] += fed_in
                    need[member] += taken
        energy = Energy(tuple(surplus.values()), tuple(need.values()))
        door.accept_energy(self._checked_parts, stated(surplus=energy.surplus, need=energy.need))
        return energy

    def _explanation(self) -> tuple[str, str]:
        """Page one's sentences: those on the total and on leaving, and those on the rule."""
        labels = [label for label in self._parts if label]
        return door.explanation(self._checked_parts, labels)

    def _notes(self, each: str | None) -> tuple[str, ...]:
        """The games' notes, but for those that only repeat a label from the column `each`."""
        chosen = f"Only rows where {quoted(each)} is "
        notes = {}
        for label, part in self._parts.items():
            notes[label] = tuple(
                note for note in part.solution.notes if not note.startswith(chosen)
            )
        return by_label(notes)

    def _preview(self) -> Preview:
        money = self._money
        columns = (map(money, column) for column in (self.amounts, self.stand_alone, self.gains))
        header = ["player", "amount", "stand_alone", "gain"]
        caption = self._caption
        concept = self._first_solution.concept
        if concept != "nucleolus":
            caption += f", by {door.concept_in_words(concept)}"
        return Preview(caption, header, zip(self.players, *columns), len(self.players))


@dataclass(frozen=True, repr=False)
class Statement(Figures):
    """The accounts of one game. Each list of figures is in the order of `players`.

    For a production-distribution game, takings + received − paid + adjustment is each amount. For
    other games, `takings`, `payments` and `adjustments` are None.

    - `title`: the heading of the report and the workbook.
    - `currency`: the one given, or else the file's, or None.
    - `sense`: "profit" or "cost".
    - `solution`: the checked solution, with its certificate.
    - `rounded`: how the shares were rounded, or None without a unit.
    - `players`: the players' names.
    - `amounts`: the shares, rounded if there is a unit.
    - `stand_alone`: what each would earn, or pay, alone.
    - `gains`: how much better each amount is than that.
    - `takings`: what each takes in under the best plan.
    - `payments`: who pays whom, to turn the takings into the amounts.
    - `adjustments`: what rounding adds to each one's takings.
    - `warnings`: what a reader should know before signing.
    - `fingerprint`: the SHA-256 of the game, as the certificate has it.
    - `version`: the release of exactpdg that drew it up.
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

    @property
    def _parts(self) -> "Mapping[str, Statement]":
        return {"": self}

    @property
    def _caption(self) -> str:
        return f"Statement: {self.title}"


def by_label(remarks: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """Each remark once, after the labels of its games unless it holds for all."""
    labels: dict[str, list[str]] = {}
    for label, own in remarks.items():
        for said in own:
            labels.setdefault(said, []).append(label)
    return tuple(
        said if len(named) == len(remarks) else f"{some(named, LABELS_NAMED)}: {said}"
        for said, named in labels.items()
    )


def read_label(label: object, place: str) -> str | None:
    if label is None:
        return None
    if not isinstance(label, str) or not label.strip():
        raise InputError(f"{place}: expected some text")
    limits.within(len(label), limits.NAME_LENGTH, f"{place}: characters")
    return label.strip()


def _fingerprint(certificate_json: str) -> str:
    """The SHA-256 of the certificate's line that holds the game, which no method changes."""
    start = certificate_json.index('\n "game": ') + 1
    digest = hashlib.sha256()
    end = certificate_json.index("\n", start) + 1
    for at in range(start, end, HASHED_AT_ONCE):
        digest.update(certificate_json[at : min(end, at + HASHED_AT_ONCE)].encode())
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


def _worst_off_exactly(game: Game, solution: Solution) -> WorstExcess | None:
    """None if the core is not empty, since the solution then lies in it."""
    if (solution.least_core_value or 0) >= 0:
        return None
    if is_weighted(solution):  # its first level has the lowest weighted excess, not the plain one
        return least_excess(game, solution.allocation)
    first = solution.levels[0]
    return WorstExcess(first.excess, first.coalitions[0])


def _worst_off_in_cash(game: Game, rounded: Rounded, books: Accounts | None) -> WorstExcess | None:
    """A player's cash is its amount less its adjustment.

    No group loses more by that than the positive adjustments add up to. So a second search is
    needed only if the worst excess of the amounts is below that sum.
    """
    worst = rounded.worst
    if worst is None or books is None or not any(books.adjustments):
        return worst
    if worst.excess >= sum(added for added in books.adjustments if added > 0):
        return worst
    cash = tuple(amount - added for amount, added in zip(rounded.amounts, books.adjustments))
    return least_excess(game, cash, sign_only=True)


def _leaving(
    game: Game, solution: Solution, rounded: Rounded | None, books: Accounts | None
) -> WorstExcess | None:
    """The group that gains most by leaving, judged on the cash that each player ends with."""
    if rounded:
        worst = _worst_off_in_cash(game, rounded, books)
    else:
        worst = _worst_off_exactly(game, solution)
    return worst if worst and worst.excess < 0 else None


def _terms(game: Game, books: Accounts | None, leaving: WorstExcess | None) -> dict[str, Any]:
    """What the checker needs beside the certificate (docs/statement.md#terms)."""
    masks = [leaving.coalition.mask] if leaving else []
    terms: dict[str, Any] = {
        "tie": bool(books and books.tie),
        "leaving": ranges(leaving.coalition.mask) if leaving else None,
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
    gives a stable split that is not the nucleolus, for any game but a table, with no search.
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
    amounts = rounded.amounts if rounded else solution.allocation
    alone = game._stand_alone
    books = accounts(game, step) if isinstance(game, ProductionDistributionGame) else None
    leaving = _leaving(game, solution, rounded, books)
    figures: dict[str, Any] = {
        "players": game.players,
        "amounts": amounts,
        "stand_alone": alone,
        "gains": tuple(game._sign * (amount - own) for amount, own in zip(amounts, alone)),
        "takings": None,
        "adjustments": None,
        "payments": None,
        "fingerprint": _fingerprint(solution.certificate_json),
    }
    if books:
        figures["takings"] = books.takings
        figures["adjustments"] = books.adjustments
        figures["payments"] = side_payments(game.players, books.takings, books.adjustments, amounts)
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
