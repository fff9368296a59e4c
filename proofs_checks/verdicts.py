"""An outcome as JSON and in words."""

from collections.abc import Sequence
from dataclasses import asdict

from .claims import Accepted, Check, concept_in_words
from .errors import Rejected, printable
from .rationals import text
from .statement.names import spellings


def finding(check: Check, core_is_singleton: bool | None) -> str:
    """What a person is told. `singleton-core` is a test, and is verified whichever way it ends."""
    if check.claim == "singleton-core" and check.status == "verified":
        return "one point" if core_is_singleton else "not one point"
    return check.status


def outcome_document(outcome: Accepted | Rejected) -> dict[str, object]:
    if isinstance(outcome, Rejected):
        return {"accepted": False, "claim": outcome.claim, "reason": outcome.reason}
    return {
        "accepted": True,
        "concept": outcome.concept,
        "players": outcome.players,
        "allocation": [text(share) for share in outcome.allocation],
        "checks": [asdict(entry) for entry in outcome.checks],
    }


def acceptance(concept: str, game: str) -> str:
    said = f"ACCEPTED: this is {concept_in_words(concept)} of {game}."
    if concept == "owen":
        return f"{said} It is a stable split, and not the nucleolus."
    return said


def lines(outcome: Accepted | Rejected) -> list[str]:
    if isinstance(outcome, Rejected):
        return [f"REJECTED: {outcome}"]
    said = []
    for name, share in zip(spellings(outcome.players).values(), outcome.allocation):
        said.append(f"player {printable(name)}: {text(share)}")
    for check in outcome.checks:
        found = finding(check, outcome.core_is_singleton)
        said.append(f"{found:<14}  {check.claim:<23}  {check.reference}")
    said.append(acceptance(outcome.concept, "the game in the certificate"))
    return said


def report_sentences(is_compared: bool, is_drawn: bool) -> list[str]:
    if is_drawn:
        return ["The whole file is what the certificate gives. It is ready to sign."]
    if is_compared:
        covered = (
            "Page one, the plan, the inputs and the fingerprint are what the certificate gives."
        )
        rest = "The rest of the file was not compared."
    else:
        covered = "This report claims an earlier release. Its text has each amount and payment."
        rest = "Not compared: the rest of page one, the plan and the inputs."
    return [covered, f"{rest} Sign the pages that check --draw or verifier.html draws."]


def report_document(
    accepted: list[Accepted], labels: list[str], is_compared: bool, warnings: Sequence[str]
) -> dict[str, object]:
    games = [outcome_document(one) | {"label": label} for one, label in zip(accepted, labels)]
    said = outcome_document(accepted[0])
    if games:
        said = {"accepted": True, "concept": accepted[0].concept, "games": games}
    return said | {"page_compared": is_compared, "warnings": list(warnings)}
