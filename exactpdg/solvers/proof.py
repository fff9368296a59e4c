"""Run a method, and gather what the certificate needs. Nothing here is checked yet."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, Protocol, runtime_checkable

from flint import fmpq

from ..arithmetic.exact import readable
from ..errors import LimitError, NoImputationError, Remedy, advice
from ..games import Game
from ..games.coalitions import everyone
from ..games.integer_markets import IntegerMarkets
from ..games.planner import Production
from ..work.progress import report
from .methods import Engine, run_method
from .one_market import primal_dual, sweep
from .one_market.assembly import assemble
from .scheme.maschler import Level, Oracle, Scheme

OWEN_INSTEAD = (
    '`solve --rule owen`, or statement(game, rule="owen"), proves a stable split that is not the '
    "nucleolus, and needs no search"
)


@runtime_checkable
class Planning(Protocol):
    """A source of values that need a plan as proof."""

    def production(self, mask: int) -> Production: ...


@runtime_checkable
class Priced(Planning, Protocol):
    @property
    def prices(self) -> list[tuple[fmpq, ...]]: ...


@dataclass
class Proof:
    """Shares are in profit form: a cost game's are negated."""

    method: str
    shares: list[fmpq]
    levels: list[Level]
    prices: list[tuple[fmpq, ...]] = field(default_factory=list)
    plans: dict[int, dict[int, fmpq]] = field(default_factory=dict)
    least_core: tuple[list[fmpq], Level] | None = None
    tree: dict[str, Any] | None = None
    iterates: list[primal_dual.Iterate] = field(default_factory=list)


def find_proof(game: Game, method: str, individually_rational: bool) -> Proof:
    """A refusal for size names Owen's rule, if the game has one."""
    run = partial(_run, game, individually_rational)
    if game._is_table:
        if individually_rational:
            require_imputation(game)
        return run_method(game, method, run)
    try:
        return run_method(game, method, run)
    except LimitError as error:
        if not _has_owen_point(game):
            raise
        raise type(error)(f"{str(error).rstrip('.')}. {OWEN_INSTEAD}") from None


def _has_owen_point(game: Game) -> bool:
    """Owen's rule needs the grand coalition's program, which has limits of its own."""
    try:
        _ = game._planner
    except LimitError:
        return False
    return True


def _run(game: Game, individually_rational: bool, method: str, engine: Engine) -> Proof:
    """Solve, then add the evidence that this kind of game needs beside its levels."""
    if isinstance(engine, IntegerMarkets):
        return _one_market(engine, method)
    source: object
    if isinstance(engine, Oracle):
        proof = _maschler(engine, method, individually_rational)
        source = engine
    else:
        shares, levels, tree = engine.nucleolus()
        proof = Proof(method, shares, levels, tree=tree)
        source = engine.bounds
    if isinstance(source, Planning):
        listed = [mask for level in proof.levels for mask in level.coalitions]
        proof.plans = {mask: source.production(mask).plan for mask in listed}
    if isinstance(engine, Priced):
        proof.prices = engine.prices
    meters = game._meters
    if meters is not None and not proof.tree:
        from .branching.leaves.weights import Weights

        proof.tree = Weights(meters).full_tree()
    markets = game._uncapacitated
    if markets and markets.m == 1:
        # Lemma 7 is checked on every one-market game: its levels must prove the scheme's answer.
        proof.levels = _one_market(markets, "sweep").levels
        proof.tree = None
    return proof


def _one_market(game: IntegerMarkets, method: str) -> Proof:
    if method == "sweep":
        return Proof(method, *assemble(game, sweep.steps(game)))
    visited = []
    for iterate in primal_dual.iterates(game):
        visited.append(iterate)
        report(f"solving: step {len(visited)} of at most {game.n - 1}")
    steps = [(iterate.excess, iterate.minimiser) for iterate in visited]
    return Proof(method, *assemble(game, steps), iterates=visited)


def _maschler(oracle: Oracle, method: str, individually_rational: bool) -> Proof:
    """Individual rationality can only matter once the first round finds the core empty."""
    if oracle.n == 1:
        return Proof(method, [oracle.value(1) / oracle.scale], [])
    scheme = Scheme(oracle)
    levels = [scheme.next_level()]
    least_core = None
    if individually_rational and levels[0].excess < 0:
        least_core = scheme.allocation(), levels[0]
        scheme = Scheme(oracle, individually_rational=True)
        levels = [scheme.next_level()]
    while scheme.rank < oracle.n:
        report(f"solving: level {len(levels) + 1}, rank {scheme.rank} of {oracle.n}")
        levels.append(scheme.next_level())
    if not levels[0].bounds:
        least_core = None  # no player's bound held the first level back, so it is the least core
    return Proof(method, scheme.allocation(), levels, least_core=least_core)


def require_imputation(game: Game) -> None:
    """The remedies come in order of likelihood: a misread table is commoner than such a game."""
    own = game._stand_alone
    together = game._value(everyone(len(game.players)))
    alone = sum(own, Fraction(0))
    if game._sign * (together - alone) >= 0:
        return
    if game._sense == "cost":
        verb = "cost"
        than = "less"
        other = "profit"
    else:
        verb = "earn"
        than = "more"
        other = "cost"
    remedies = []
    if abs(together - alone) * 10**12 < abs(together):
        remedies.append(Remedy("If that gap is floating-point noise", ("--significant", "12")))
    elif min(together, *own) >= 0:
        when = f"If the values are {other}s (the key 'sense' in JSON and Python)"
        remedies.append(Remedy(when, ("--sense", other)))
    remedies.append(Remedy("If the game is as meant, for the prenucleolus", ("--prenucleolus",)))
    error = NoImputationError(
        f"the game has no imputation, so no nucleolus: alone the players {verb} {readable(alone)} "
        f"in all, {than} than the {readable(together)} they {verb} together. {advice(remedies)}"
    )
    error.remedies = tuple(remedies)
    raise error
