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
    parse_json,
    questions,
    statement,
)
from proofs_checks.certificate import Certificate
from proofs_checks.claims import prove
from proofs_checks.document import check_size
from proofs_checks.errors import OverLimit
from proofs_checks.piece import check_piece
from proofs_checks.statement import Part, Report, is_report
from proofs_checks.statement.template import asset, template
from proofs_checks.verdicts import finding, outcome_document, report_document, report_sentence

from .errors import CertificateError, CheckError, InputError, LimitError
from .work.budget import checking_budget

__all__ = [
    "Accepted",
    "Certificate",
    "Check",
    "Part",
    "asset",
    "finding",
    "is_report",
    "outcome_document",
    "report_document",
    "report_sentence",
    "template",
]

FORMAT = "exactpdg-certificate"
CHECKERS = ("python", "formal", "both")
Document = Mapping[str, Any]


@contextmanager
def _own_result() -> Iterator[None]:
    try:
        yield
    except OverLimit as error:
        raise LimitError(f"the result is too large to check: {error}") from None
    except (Malformed, Rejected) as error:
        raise CheckError(f"the result failed a check and is withheld: {error}") from error


@contextmanager
def _foreign_result() -> Iterator[None]:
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
    """The second is the checker's own reading, which only goes back to it."""
    with _own_result():
        check_size(written)
        return prove(certificate, iterates, budget=checking_budget())


def accept_figures(
    proof: Certificate,
    written: str,
    unit: str | None,
    terms: Document,
    stated: Document,
    shortfall: str | None,
) -> Part:
    with _own_result():
        part = Part(proof, written, unit, terms)
        statement.check_figures(part, stated, shortfall)
        return part


def accept_piece(proofs: Sequence[Certificate], floors: list[list[str]]) -> tuple[Fraction, ...]:
    with _own_result():
        return check_piece(proofs, floors)


def accept_totals(parts: Sequence[Part], labels: Sequence[str], stated: Document) -> None:
    with _own_result():
        statement.check_totals(parts, labels, stated)


def draw_pages(parts: Sequence[Part], terms: Document) -> tuple[str, str]:
    with _own_result():
        return statement.draw(parts, terms)


def open_report(data: bytes) -> Report:
    with _foreign_result():
        return Report(data)


def accept_report(report: Report) -> list[Accepted]:
    with _foreign_result():
        return report.check(checking_budget())


def accept_same_game(certificate: Document | bytes, game: Document, every_player: bool) -> None:
    with _foreign_result():
        document: Any = parse_json(certificate) if isinstance(certificate, bytes) else certificate
        questions.same_game(document["game"], game, every_player)


def formal_script() -> str:
    from proofs_checks.formal import script

    return script()


def _accept_formally(certificate: Document | bytes) -> Accepted:
    from proofs_checks.formal import check_formally

    if not isinstance(certificate, bytes):
        try:
            certificate = json.dumps(certificate).encode()
        except (TypeError, ValueError, RecursionError) as error:
            raise Malformed(f"the certificate cannot be written as JSON: {error}") from None
    return check_formally(certificate, budget=checking_budget())


def require_checker(checker: str) -> None:
    if checker not in CHECKERS:
        raise InputError(f"checker: expected one of {', '.join(CHECKERS)}")
    if checker != "python" and not find_spec("quickjs"):
        remedy = 'in exactpdg\'s folder, run pip install ".[formal]"'
        raise InputError(f"the formal checker needs the package quickjs-ng: {remedy}")


def accept_foreign(certificate: Document | bytes, checker: str) -> Accepted:
    with _foreign_result():
        document: Any = certificate
        if isinstance(certificate, bytes) and checker != "formal":
            document = parse_json(certificate)
        if checker == "formal":
            accepted = _accept_formally(certificate)
        else:
            accepted = check(document, budget=checking_budget())
        if checker == "both":
            formal = _accept_formally(certificate)
            if formal.allocation != accepted.allocation:
                raise CheckError("the two checkers read different shares")
            added = replace(formal.checks[0], claim="formal-optimality")
            accepted = replace(accepted, checks=(*accepted.checks, added))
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
