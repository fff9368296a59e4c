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

Outcome = tuple[dict[str, object], list[str]]  # as JSON, and as lines of text


def _report_outcome(report: Report, budget: int) -> Outcome:
    checked = report.check(budget)
    said = [printable(f"Warning: {warning}") for warning in checked.warnings]
    for place, one in enumerate(checked.accepted):
        if report.labels:
            said.append(printable(f"{report.labels[place]}:"))
        said += lines(one)
    verdict = said.pop()
    said.append(printable(checked.lead))
    said += report_sentences(report.is_compared, report.is_drawn)
    said.append(verdict)
    document = report_document(
        checked.accepted, report.labels, report.is_compared, checked.warnings
    )
    return document, said


def _outcome(data: bytes, budget: int) -> Outcome:
    try:
        if is_report(data):
            return _report_outcome(Report(data), budget)
        accepted = check(parse_json(data), budget=budget)
        return outcome_document(accepted), lines(accepted)
    except Rejected as error:
        return outcome_document(error), lines(error)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m proofs_checks", description=__doc__)
    parser.add_argument("certificate", help="a certificate or a report; - for standard input")
    parser.add_argument("--format", choices=["table", "json"], default="table")
    parser.add_argument("--budget", type=int, default=1, metavar="K", help="K times the work")
    return parser.parse_args()


def main() -> int:
    """The exit code. After Ctrl-C or a closed pipe it is a shell's: 128 plus the signal."""
    arguments = _arguments()
    source = 0 if arguments.certificate == "-" else arguments.certificate
    try:
        with open(source, "rb") as stream:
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
    return 0 if document["accepted"] else 1


if __name__ == "__main__":
    sys.exit(main())
