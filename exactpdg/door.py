"""The one way to the checker. Only documents go in: JSON text, or what it parses to.

The solver and the checker share no arithmetic, parsing or valuation, so a bug in either shows as
a disagreement. Beside this file, only `errors` names `proofs_checks`, for one base class.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from importlib.util import find_spec
from typing import Any

from proofs_checks import (
    Accepted,
    Check,
    Malformed,
    Rejected,
    check,
    limits,
    parse_json,
    questions,
    work,
)
from proofs_checks import differences as comparing
from proofs_checks.certificate import Certificate
from proofs_checks.claims import concept_in_words, prove
from proofs_checks.document import check_size
from proofs_checks.errors import OverLimit
from proofs_checks.piece import check_piece
from proofs_checks.statement import agreement, drawing, fingerprint, names, sentences
from proofs_checks.statement.assets import asset
from proofs_checks.statement.blocks import words
from proofs_checks.statement.figures import Part
from proofs_checks.statement.report import Checked, Report, is_report
from proofs_checks.statement.sentences import better_apart
from proofs_checks.statement.summary import Summary
from proofs_checks.statement.terms import LAYOUT, pack
from proofs_checks.verdicts import (
    acceptance,
    finding,
    outcome_document,
    report_document,
    report_sentences,
)

from .errors import CertificateError, CheckError, InputError, LimitError
from .work.budget import checking_budget

__all__ = [
    "LAYOUT",
    "Accepted",
    "Certificate",
    "Check",
    "Part",
    "acceptance",
    "asset",
    "better_apart",
    "concept_in_words",
    "finding",
    "is_report",
    "outcome_document",
    "report_document",
    "report_sentences",
    "words",
]

FORMAT = "exactpdg-certificate"
CHECKERS = ("python", "formal", "both")
Document = Mapping[str, Any]


@contextmanager
def _own_result() -> Iterator[None]:
    """If the checker refuses this package's own result, that is a bug and not bad input."""
    try:
        yield
    except OverLimit as error:
        raise LimitError(f"the result is too large to check: {error}") from None
    except (Malformed, Rejected) as error:
        raise CheckError(f"the result failed a check and is withheld: {error}") from error


@contextmanager
def _foreign_result() -> Iterator[None]:
    """If the checker refuses what a user gave, the fault lies with that."""
    try:
        yield
    except OverLimit as error:
        raise LimitError(str(error)) from None
    except Malformed as error:
        raise InputError(str(error)) from None
    except Rejected as error:
        raise CertificateError(error.claim, error.reason) from None


def accept_own(
    certificate: Document, written: str, iterates: list[list[str]] | None
) -> tuple[Accepted, Certificate]:
    """The verdict, and the checker's own reading of the certificate, which only goes back to it."""
    # Nobody can make this package's own proof hostile, so it gets a large file's budget.
    with _own_result(), work.allowed(checking_budget(), size=limits.LARGE_BYTES):
        check_size(written)
        return prove(certificate, iterates)


def accept_figures(
    proof: Certificate,
    written: str,
    unit: str | None,
    terms: Document,
    stated: Document,
    shortfall: str | None,
) -> tuple[Part, tuple[str, ...]]:
    """The checker's own figures, and the warnings that it draws from them."""
    with _own_result():
        part = Part(proof, fingerprint.of_own_certificate(written), unit, terms)
        summary = agreement.check_figures(part, stated, shortfall)
        return part, tuple(sentences.warnings(summary))


def accept_piece(proofs: Sequence[Certificate], floors: list[list[str]]) -> tuple[Fraction, ...]:
    with _own_result():
        return check_piece(proofs, floors)


def accept_totals(parts: Sequence[Part], labels: Sequence[str], stated: Document) -> None:
    with _own_result():
        agreement.check_totals(parts, labels, stated)


def accept_energy(parts: Sequence[Part], stated: Document) -> None:
    with _own_result():
        agreement.check_energy(parts, stated)


def draw_opening(parts: Sequence[Part], terms: Document) -> str:
    with _own_result():
        return drawing.opening(Summary(parts, terms), pack(json.dumps(terms)))


def explanation(parts: Sequence[Part], labels: Sequence[str]) -> tuple[str, str]:
    with _own_result():
        summary = Summary(parts, {"labels": labels})
        return sentences.lead(summary), sentences.rule(summary)


def spelt(given: Iterable[str]) -> tuple[str, ...]:
    """Different names as they are printed, with a visible difference between any two."""
    return tuple(names.spellings(given).values())


def look_alikes(*name_lists: Iterable[str]) -> tuple[str, ...]:
    """A warning for each set of names, within one list, that a reader could take for one."""
    return tuple(sentences.look_alikes(*name_lists))


def open_report(data: bytes) -> Report:
    with _foreign_result():
        return Report(data)


def accept_report(report: Report, redraw: bool) -> Checked:
    with _foreign_result():
        return report.check(checking_budget(), redraw)


def _parsed(certificate: Document | bytes) -> Any:
    return parse_json(certificate) if isinstance(certificate, bytes) else certificate


def differences(
    certificate: Document | bytes,
    terms: Document,
    game: Document,
    game_terms: Document,
    every_player: bool,
) -> list[str]:
    """In words, how the certificate's game differs from `game`, or from its players' figures."""
    with _foreign_result(), work.allowed(checking_budget()):
        document = _parsed(certificate)
        return comparing.differences(document["game"], terms, game, game_terms, every_player)


def idle_members(certificate: Document | bytes) -> set[str]:
    with _foreign_result():
        document = _parsed(certificate)
        return comparing.idle_members(document["game"])


def formal_script() -> str:
    from proofs_checks.formal import script

    return script()


def _as_bytes(certificate: Document | bytes) -> bytes:
    if isinstance(certificate, bytes):
        return certificate
    try:
        return json.dumps(certificate).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise Malformed(f"the certificate cannot be written as JSON: {error}") from None


def _accept_formally(certificates: Sequence[Document | bytes]) -> list[Accepted]:
    from proofs_checks.formal import check_all_formally

    return check_all_formally(list(map(_as_bytes, certificates)), budget=checking_budget())


def _accept_in_python(certificates: Sequence[Document | bytes]) -> list[Accepted]:
    size = sum(len(given) for given in certificates if isinstance(given, bytes))
    with work.allowed(checking_budget(), size):
        return [check(_parsed(one)) for one in certificates]


def _by_both(accepted: Accepted, formal: Accepted) -> Accepted:
    """The Python checker's verdict, with the formal checker's claim added."""
    if formal.allocation != accepted.allocation:
        raise CheckError("the two checkers read different shares")
    added = replace(formal.checks[0], claim=f"formal-{formal.checks[0].claim}")
    return replace(accepted, checks=(*accepted.checks, added))


def require_checker(checker: str) -> None:
    if checker not in CHECKERS:
        raise InputError(f"checker: expected one of {', '.join(CHECKERS)}")
    if checker != "python" and not find_spec("quickjs"):
        remedy = 'in exactpdg\'s folder, run pip install ".[formal]"'
        raise InputError(f"the formal checker needs the package quickjs-ng: {remedy}")


def accept_foreign(certificates: Sequence[Document | bytes], checker: str) -> list[Accepted]:
    """Each checker has one budget for all of them."""
    with _foreign_result():
        if checker == "formal":
            return _accept_formally(certificates)
        accepted = _accept_in_python(certificates)
        if checker == "both":
            return list(map(_by_both, accepted, _accept_formally(certificates)))
        return accepted


def accept_owen(game: Document, owen: Document) -> tuple[Fraction, ...]:
    with _own_result():
        return questions.owen_point(game, owen)


def accept_transfer(game: Document, transfer: Document | None) -> None:
    with _own_result():
        questions.singleton_core(game, transfer)


def accept_conversion(game: Document, converted: Document) -> None:
    with _own_result():
        questions.conversion(game, converted)


def accept_market_sum(game: Document, parts: Iterable[dict[str, Any]]) -> tuple[Fraction, ...]:
    with _own_result():
        return questions.market_sum(game, parts)
