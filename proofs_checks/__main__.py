"""`python -m proofs_checks CERTIFICATE`: exit 0 if accepted, 1 if rejected, 2 if unreadable."""

import argparse
import json
import sys
from dataclasses import asdict

from . import Accepted, Malformed, Rejected, check, parse_json
from .document import read_bounded
from .errors import printable
from .rationals import text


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


def _lines(outcome: Accepted | Rejected) -> list[str]:
    if isinstance(outcome, Rejected):
        return [f"REJECTED: {outcome}"]
    shares = zip(outcome.players, outcome.allocation)
    return [
        *(f"player {printable(name)}: {text(share)}" for name, share in shares),
        *(f"{c.status:<14}  {c.claim:<23}  {c.reference}" for c in outcome.checks),
        f"ACCEPTED: this is the {outcome.concept} of the game in the certificate.",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs_checks", description=__doc__)
    parser.add_argument("certificate", help="a certificate file, or - for standard input")
    parser.add_argument("--format", choices=["table", "json"], default="table")
    arguments = parser.parse_args()
    outcome: Accepted | Rejected
    try:
        with open(0 if arguments.certificate == "-" else arguments.certificate, "rb") as stream:
            outcome = check(parse_json(read_bounded(stream)))
    except Rejected as error:
        outcome = error
    except (Malformed, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(printable(f"error: {arguments.certificate}: {cause}"), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    as_json = arguments.format == "json"
    output = json.dumps(outcome_document(outcome)) if as_json else "\n".join(_lines(outcome))
    encoding = sys.stdout.encoding
    print(output.encode(encoding, "backslashreplace").decode(encoding))
    return 1 if isinstance(outcome, Rejected) else 0


if __name__ == "__main__":
    sys.exit(main())
