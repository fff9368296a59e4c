"""`exactpdg solve`."""

import csv
import io
import sys
from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction
from pathlib import PurePath

from ..allocations.rounding import Rounded, read_unit
from ..certifying.solution import Solution
from ..describe import core_sentence, game_summary, payable, rounding_sentences
from ..errors import InputError
from ..exact import decimal, text
from ..games import Game
from ..games.coalitions import ranges
from ..io.files import check_outputs, read_source, write_files
from ..io.game_files import parse_game
from ..quoting import printable
from ..statements.figures import Statement, statement
from .reading import read_options
from .terminal import (
    both_ways,
    progress_line,
    say,
    say_checks,
    say_json,
    say_notes,
    say_table,
    say_warnings,
)

_NOT_HTML = "csv doc docx jpeg jpg json ods odt pdf png ppt pptx rtf svg tsv xls xlsb xlsm xlsx zip"


def _check_names(report: str | None, workbook: str | None) -> None:
    if report and (kind := PurePath(report.strip()).suffix[1:].lower()) in _NOT_HTML.split():
        remedy = "For Excel, use --workbook; for a PDF, print the report from a browser"
        raise InputError(
            f"--report {report}: a report is HTML, not {kind}; end it in .html. {remedy}"
        )
    if workbook and not workbook.lower().endswith(".xlsx"):
        raise InputError(f"--workbook {workbook}: the name must end in .xlsx")


def run(arguments: Namespace) -> int:
    check_outputs(
        [arguments.certificate, arguments.report, arguments.workbook],
        [arguments.game, *(arguments.with_ or ())],
    )
    _check_names(arguments.report, arguments.workbook)
    unit = None if arguments.round is None else read_unit(arguments.round)
    source, options = read_source(arguments.game), read_options(arguments)
    files: dict[str, str | bytes] = {}
    with progress_line() as update:
        game = parse_game(source, options)
        figures = statement(
            game,
            unit=unit,
            title=arguments.title,
            currency=arguments.currency,
            method=arguments.method,
            prenucleolus=arguments.prenucleolus,
        )
        if arguments.certificate:
            files[arguments.certificate] = figures.solution.certificate_json
        if arguments.workbook:
            from ..statements.workbook import render_workbook

            files[arguments.workbook] = render_workbook(figures)
        if arguments.report:
            from ..report import render_report

            update("writing the report")
            files[arguments.report] = render_report(game, figures, source, options)
    write_files(files)
    if arguments.format == "json":
        say_json(_document(figures.solution, figures.rounded) | _statement_document(figures))
    elif arguments.format == "csv":
        _write_csv(figures.solution, figures.rounded)
        say_warnings(figures.warnings, beside_data=True)
    else:
        _say_solution(game, figures)
    for path in files:
        print(printable(f"Wrote {path}"), file=sys.stderr)
    return 0


def _statement_document(figures: Statement) -> dict[str, object]:
    keys = ["title", "currency", "stand_alone", "gains", "warnings", "fingerprint"]
    document = {key: getattr(figures, key) for key in keys}
    if figures.payments is not None:
        payments = [{"from": p.payer, "to": p.payee, "amount": p.amount} for p in figures.payments]
        document |= {
            "takings": figures.takings,
            "payments": payments,
            "adjustments": figures.adjustments,
        }
    return document


def _document(solution: Solution, rounded: Rounded | None) -> dict[str, object]:
    document: dict[str, object] = {
        "players": solution.players,
        "allocation": solution.allocation,
        "concept": solution.concept,
        "method": solution.method,
        "checks": [asdict(check) for check in solution.checks],
        "least_core_value": solution.least_core_value,
        "characterization_set": [ranges(c.mask) for c in solution.characterization_set],
        "notes": solution.notes,
    }
    if solution.steps:
        document["steps"] = [
            {
                "increase": step.increase,
                "excess": step.excess,
                "minimiser": list(step.minimiser),
                "allocation": step.allocation,
            }
            for step in solution.steps
        ]
    if rounded:
        document["rounded"] = rounded.amounts
        document["rounding"] = {
            "unit": rounded.unit,
            "total": rounded.total,
            "total_gap": rounded.total_gap,
            "worst_excess": rounded.worst.excess if rounded.worst else None,
            "worst_coalition": list(rounded.worst.coalition) if rounded.worst else None,
            "in_core": rounded.in_core,
        }
    return document


def _as_text(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the name as a formula."""
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(tuple("=+-@＝＋－＠")) else name


def _write_csv(solution: Solution, rounded: Rounded | None) -> None:
    """In UTF-8, whatever the locale."""
    table = io.StringIO()
    minimal = csv.writer(table, lineterminator="\n")
    quoting = csv.writer(table, lineterminator="\n", quoting=csv.QUOTE_ALL)
    minimal.writerow(["player", "amount", "decimal", *["rounded"] * bool(rounded)])
    for k, (player, share) in enumerate(zip(solution.players, solution.allocation)):
        row = [_as_text(player), text(share), decimal(share, 6)]
        row += [payable(rounded.amounts[k], rounded.unit)] if rounded else []
        # Some spreadsheets split on semicolons, which would let a formula start mid-name.
        (quoting if ";" in player else minimal).writerow(row)
    sys.stdout.buffer.write(table.getvalue().encode())
    say_notes(
        [*solution.notes, *(rounding_sentences(rounded) if rounded else ())], beside_data=True
    )


def _say_solution(game: Game, figures: Statement) -> None:
    solution, rounded = figures.solution, figures.rounded
    say(f"The {solution.concept}: {game_summary(game)} (method: {solution.method})", "")
    say_warnings(figures.warnings)
    rows = [["player", "exact", "decimal"]]
    rows += [[name, *both_ways(x)] for name, x in zip(solution.players, solution.allocation)]
    rows.append(["(total)", *both_ways(sum(solution.allocation, Fraction(0)))])
    if rounded:
        amounts = (payable(amount, rounded.unit) for amount in (*rounded.amounts, rounded.total))
        rows = [[*row, cell] for row, cell in zip(rows, ["rounded", *amounts])]
    say_table(rows)
    if rounded and figures.payments:
        say("")
        payments = ([p.payer, p.payee, payable(p.amount, rounded.unit)] for p in figures.payments)
        say_table([["from", "to", "payment"], *payments], left=2)
    if solution.steps:
        say("")
        steps = (
            [str(k), str(step.minimiser), text(step.increase), text(step.excess)]
            for k, step in enumerate(solution.steps, 1)
        )
        say_table([["step", "minimiser", "increase", "excess"], *steps], left=2)
    say("")
    say_checks(solution.checks, solution.core_is_singleton)
    say("", core_sentence(solution), *(rounding_sentences(rounded) if rounded else ()))
    say_notes(solution.notes)
