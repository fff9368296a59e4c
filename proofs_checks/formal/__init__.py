"""Runs the checker that is proved in Coq (docs/formal.md). It needs the extra `formal`.

The certificate goes in as text. No other code of `proofs_checks` reads its numbers.
"""

import json
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from decimal import Decimal
from fractions import Fraction
from importlib.resources import files
from typing import Any

from .. import limits
from ..claims import Accepted, Check
from ..errors import Malformed, OverLimit, Rejected

NUCLEOLUS_CHECKS = (Check("optimality", "verified", "Coq: check_sound"),)
WEIGHTED_CHECKS = (Check("optimality", "verified", "Coq: check_weighted_sound"),)
OWEN_CHECKS = (
    Check("owen-core-point", "verified", "Coq: check_owen_sound"),
    Check("core-membership", "verified", "Coq: check_owen_sound"),
)
STACK_BYTES = 2**26
MOST_STEPS = 10**15  # their millions must fit an integer of 32 bits


def script() -> str:
    """JavaScript that defines exactpdgFormalCheck(certificate, millions of steps)."""
    return files(__name__).joinpath("checker.generated.js").read_text(encoding="utf-8")


def _run(source: str, millions: int) -> str:
    """On a thread of its own, which has a deep stack and leaves Ctrl-C working."""
    import quickjs

    outcome: Future[str] = Future()

    def work() -> None:
        try:
            context = quickjs.Context()
            context.set_max_stack_size(STACK_BYTES // 2)
            context.eval(script())
            # The engine cannot hand over a long string, but can an object.
            check = context.eval("(...given) => JSON.parse(exactpdgFormalCheck(...given))")
            outcome.set_result(check(source, millions).json())
        except Exception as error:
            outcome.set_exception(OverLimit(f"the formal checker stopped: {error}"))

    usual = threading.stack_size(STACK_BYTES)
    try:
        threading.Thread(target=work, daemon=True).start()
    finally:
        threading.stack_size(usual)
    return outcome.result()


def _decoded(data: bytes) -> str:
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise Malformed(f"byte {error.start + 1}: not {error.encoding} text") from None
    if "\0" in text:  # the engine would take it for the end
        raise Malformed(f"character {text.index(chr(0)) + 1}: not valid JSON")
    return text


def check_formally(certificate: bytes, *, budget: int = 1) -> Accepted:
    """Accept the bytes of a certificate, or raise `Rejected` or `Malformed`.

    A nucleolus has the one claim `optimality`. Owen's point has `owen-core-point` and
    `core-membership`. `least_core_value` is None and `fixed_at` is empty.
    """
    return check_all_formally([certificate], budget=budget)[0]


def check_all_formally(certificates: Sequence[bytes], *, budget: int = 1) -> list[Accepted]:
    """The same for the certificates of one report, which share one budget."""
    steps = min(budget * limits.FORMAL_WORK, MOST_STEPS)
    accepted = []
    for certificate in certificates:
        limits.within(len(certificate), limits.FILE_BYTES, "bytes in the file")
        outcome = json.loads(_run(_decoded(certificate), steps // 10**6))
        accepted.append(_accepted(outcome))
        steps -= 1000 * outcome["thousands"]
    return accepted


def _checks(concept: str) -> tuple[Check, ...]:
    """What the concept's theorem gives. A rejection is reported under the first."""
    if concept == "owen":
        return OWEN_CHECKS
    if concept in ("nucleolus", "prenucleolus"):
        return NUCLEOLUS_CHECKS
    return WEIGHTED_CHECKS


def _share(written: str) -> Fraction:
    """Through `Decimal`, which has no cap on the length of the text."""
    top, bottom = written.split("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom)))


def _accepted(outcome: dict[str, Any]) -> Accepted:
    if outcome["verdict"] == "rejected":
        raise Rejected(_checks(outcome["concept"])[0].claim, outcome["reason"])
    if outcome["verdict"] == "too large":
        remedy = "; --budget K allows K times" if "budget" in outcome["reason"] else ""
        raise OverLimit(f"too large for the formal checker: {outcome['reason']}{remedy}")
    if outcome["verdict"] != "accepted":
        raise Malformed(outcome["reason"])
    shares = tuple(map(_share, outcome["allocation"]))
    checks = _checks(outcome["concept"])
    return Accepted(outcome["concept"], tuple(outcome["players"]), shares, checks, None, ())
