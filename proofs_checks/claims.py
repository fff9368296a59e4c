"""Run every check that applies to a certificate, and say what was shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import lemmas, work
from .certificate import Certificate, read_certificate
from .coalitions import show
from .errors import Rejected
from .games import Markets, Netting, Table
from .optimality import check_optimality, least_core_value
from .rationals import text, total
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


@dataclass(frozen=True)
class Check:
    """A claim, `verified` or `not-applicable`, and where the paper makes it."""

    claim: str
    status: str
    reference: str


@dataclass(frozen=True, repr=False)
class Accepted:
    """What an accepted certificate proves. `fixed_at` is the level that settles each share."""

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
        listed = ", ".join(shown + ["..."] * (len(self.allocation) > 6))
        claims = ", ".join(check.claim for check in self.checks if check.status == "verified")
        return f"Accepted: the {self.concept} ({listed}); verified: {claims}"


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
        return _check_claims(proof, iterates), proof


def _check_claims(proof: Certificate, iterates: Sequence[Sequence[object]] | None) -> Accepted:
    game, x = proof.game, proof.allocation
    # Reading enforced the count of 2n − 1; conditions 1 to 4 make the family determine x.
    verified = {"optimality", "characterization-set"}
    if isinstance(game, Markets) and game.uncapacitated and len(game.profit) == 1:
        check_steps(game, x, proof.levels)
        verified.add("single-step-primal-dual")
    span = proof.span = check_optimality(proof)
    if iterates is not None:
        check_iterates(proof, iterates)
    if check_core(proof):
        verified.add("core-membership")
    least, singleton = least_core_value(proof), None
    if isinstance(game, Netting):
        game.owen_point(proof.period_prices)
        verified.add("owen-core-point")
    if proof.owen and game.technology:
        owen = lemmas.check_owen(game.technology, *proof.owen)
        verified.add("owen-core-point")
        if isinstance(game, Markets):
            lemmas.check_linear_production(game, proof.owen[1], total(x))
            verified.add("linear-production-form")
        if isinstance(game, Markets) and game.uncapacitated:
            singleton = lemmas.check_transfer(game, proof.transfer)
            lemmas.check_singleton(singleton, x, owen, [level.excess for level in proof.levels])
            verified.add("singleton-core")
    return Accepted(
        proof.concept,
        tuple(game.players),
        tuple(Fraction(game.sign * share) for share in x),
        tuple(
            Check(claim, "verified" if claim in verified else "not-applicable", reference)
            for claim, reference in REFERENCES.items()
        ),
        None if least is None else Fraction(least),
        tuple(span.entry_level(1 << player) for player in range(len(x))),
        singleton,
    )
