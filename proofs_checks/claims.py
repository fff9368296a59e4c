"""Run every check that applies to a certificate, and say what was shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import lemmas, work
from .certificate import Certificate, read_certificate
from .coalitions import show
from .errors import Rejected
from .games import Markets, Netting, Table, technology_of
from .optimality import check_optimality, least_core_value
from .rationals import Rational, text, total
from .steps import check_iterates, check_steps

REFERENCES = {
    "optimality": "Section 4, Lemmas 4 to 6",
    "core-membership": "Section 2, Lemma 2",
    "characterization-set": "Theorem 2",
    "single-step-primal-dual": "Lemma 7",
    "linear-production-form": "Lemma 1",
    "owen-core-point": "Lemma 2",
    "singleton-core": "Lemma 3",
}


def concept_in_words(concept: str) -> str:
    return "Owen's point" if concept == "owen" else f"the {concept}"


@dataclass(frozen=True)
class Check:
    """A claim, `verified` or `not-applicable`, and where the paper makes it."""

    claim: str
    status: str
    reference: str


@dataclass(frozen=True, repr=False)
class Accepted:
    """What an accepted certificate proves. `fixed_at` is the level that settles each share.

    `concept` is "nucleolus", "prenucleolus" or "owen". The first two may follow the name of
    their weights: "per-capita", "proportional" or "weighted". Owen's point has no levels.
    """

    concept: str
    players: tuple[str, ...]
    allocation: tuple[Fraction, ...]
    checks: tuple[Check, ...]
    least_core_value: Fraction | None
    fixed_at: tuple[int, ...]
    core_is_singleton: bool | None = None  # known for uncapacitated games

    def __repr__(self) -> str:
        shares = [text(share) for share in self.allocation[:6]]
        shown = [share if len(share) <= 24 else "..." for share in shares]
        if len(self.allocation) > len(shown):
            shown.append("...")
        listed = ", ".join(shown)
        claims = ", ".join(check.claim for check in self.checks if check.status == "verified")
        return f"Accepted: {concept_in_words(self.concept)} ({listed}); verified: {claims}"


def check_core(proof: Certificate) -> bool:
    """By condition 3, x is in the core if ε_1 ≥ 0. Only an explicit game may have no core."""
    if not proof.levels or proof.levels[0].excess >= 0:
        return True
    if isinstance(proof.game, Table):
        return False
    blocking = show(proof.levels[0].coalitions[0][0])
    raise Rejected("core-membership", f"{blocking} gets less than it earns alone")


def check(
    certificate: object, iterates: Sequence[Sequence[object]] | None = None, *, budget: int = 1
) -> Accepted:
    """Accept a parsed certificate, or raise `Rejected` or `Malformed`.

    `budget` multiplies the work that the checker agrees to do.

    >>> game = {"kind": "explicit", "order": "binary", "values": [5]}
    >>> proof = {"format": "exactpdg-certificate", "version": 1, "concept": "nucleolus"}
    >>> check(proof | {"game": game, "allocation": [5], "levels": []}).allocation
    (Fraction(5, 1),)
    """
    return prove(certificate, iterates, budget=budget)[0]


def prove(
    certificate: object, iterates: Sequence[Sequence[object]] | None = None, *, budget: int = 1
) -> tuple[Accepted, Certificate]:
    """`check`, and the certificate as it was read, for a statement to build on."""
    with work.allowed(budget):
        proof = read_certificate(certificate)
        if proof.concept == "owen":
            return _check_owen_split(proof), proof
        return _check_claims(proof, iterates), proof


def _checks(verified: set[str]) -> tuple[Check, ...]:
    return tuple(
        Check(claim, "verified" if claim in verified else "not-applicable", reference)
        for claim, reference in REFERENCES.items()
    )


def _owen_point(proof: Certificate) -> tuple[list[Rational], set[str]]:
    """The point that the certificate's prices give, and the claims that this verifies."""
    game = proof.game
    if isinstance(game, Netting):
        return game.owen_point(proof.period_prices), {"owen-core-point"}
    if proof.owen is None:
        return [], set()
    technology = technology_of(game)
    if technology is None:
        return [], set()
    prices, plan = proof.owen
    point = lemmas.check_owen(technology, prices, plan)
    if not isinstance(game, Markets):
        return point, {"owen-core-point"}
    value = total(point if proof.concept == "owen" else proof.allocation)
    lemmas.check_linear_production(game, plan, value)
    return point, {"owen-core-point", "linear-production-form"}


def _check_owen_split(proof: Certificate) -> Accepted:
    """The shares are Owen's point for optimal prices, so Lemma 2 puts them in the core."""
    point, verified = _owen_point(proof)
    for player, (share, worth) in enumerate(zip(proof.allocation, point, strict=True), 1):
        if share != worth:
            reason = f"player {player} gets {text(share)}, and the prices pay it {text(worth)}"
            raise Rejected("owen-core-point", reason)
    shares = tuple(map(Fraction, proof.allocation))
    checks = _checks(verified | {"core-membership"})
    return Accepted("owen", tuple(proof.game.players), shares, checks, None, ())


def _check_claims(proof: Certificate, iterates: Sequence[Sequence[object]] | None) -> Accepted:
    """A nucleolus: `optimality`, and each of the other claims that applies to its game."""
    game = proof.game
    x = proof.allocation
    # Reading enforced the count of 2n − 1; conditions 1 to 4 make the family determine x.
    verified = {"optimality", "characterization-set"}
    if isinstance(game, Markets) and game.uncapacitated and len(game.profit) == 1:
        check_steps(game, x, proof.levels)
        verified.add("single-step-primal-dual")
    span = check_optimality(proof)
    proof.span = span
    if iterates is not None:
        check_iterates(proof, iterates)
    if check_core(proof):
        verified.add("core-membership")
    least = least_core_value(proof)
    owen, owen_claims = _owen_point(proof)
    verified |= owen_claims
    singleton = None
    if isinstance(game, Markets) and game.uncapacitated:
        singleton = lemmas.check_transfer(game, proof.transfer)
        lemmas.check_singleton(singleton, x, owen, [level.excess for level in proof.levels])
        verified.add("singleton-core")
    return Accepted(
        proof.concept,
        tuple(game.players),
        tuple(Fraction(game.sign * share) for share in x),
        _checks(verified),
        None if least is None else Fraction(least),
        tuple(span.entry_level(1 << player) for player in range(len(x))),
        singleton,
    )
