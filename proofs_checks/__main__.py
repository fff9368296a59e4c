"""`python -m proofs_checks FILE`: exit 0 if accepted, 1 if rejected, 2 if unreadable."""

import argparse
import json
import os
import sys

from . import Malformed, Rejected, check, parse_json
from .document import read_bounded
from .errors import printable
from .statement.report import Report, is_report
from .verdicts import lines, outcome_document, report_document, report_sentences


def _outcome(data: bytes, budget: int) -> tuple[dict[str, object], list[str]]:
    try:
        if not is_report(data):
            outcome = check(parse_json(data), budget=budget)
            return outcome_document(outcome), lines(outcome)
        report = Report(data)
        checked = report.check(budget)
    except Rejected as error:
        return outcome_document(error), lines(error)
    said = [printable(f"Warning: {warning}") for warning in checked.warnings]
    for place, one in enumerate(checked.accepted):
        if report.labels:
            said.append(printable(f"{report.labels[place]}:"))
        said += lines(one)
    verdict = said.pop()
    said += [
        printable(checked.lead),
        *report_sentences(report.is_compared, report.is_drawn),
        verdict,
    ]
    document = report_document(
        checked.accepted, report.labels, report.is_compared, checked.warnings
    )
    return document, said


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs_checks", description=__doc__)
    parser.add_argument("certificate", help="a certificate or a report; - for standard input")
    parser.add_argument("--format", choices=["table", "json"], default="table")
    parser.add_argument("--budget", type=int, default=1, metavar="K", help="K times the work")
    arguments = parser.parse_args()
    try:
        with open(0 if arguments.certificate == "-" else arguments.certificate, "rb") as stream:
            document, said = _outcome(read_bounded(stream), arguments.budget)
    except (Malformed, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        print(printable(f"error: {arguments.certificate}: {cause}"), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    output = json.dumps(document) if arguments.format == "json" else "\n".join(said)
    encoding = sys.stdout.encoding
    try:
        print(output.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the flush at exit would fail again
        return 141
    return int(not document["accepted"])


if __name__ == "__main__":
    sys.exit(main())
