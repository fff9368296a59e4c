"""`exactpdg solve`."""

import csv
import io
import sys
from argparse import Namespace
from dataclasses import asdict
from fractions import Fraction

from .. import door
from ..allocations.rounding import Rounded, read_unit
from ..arithmetic.exact import decimal, text
from ..certifying.solution import Solution
from ..display.preview import counted
from ..errors import InputError
from ..games.coalitions import ranges
from ..io.files import check_outputs, read_source, require_html_name, write_files
from ..io.game_files import each_game, game_reader
from ..quoting import printable
from ..statements.figures import Statement, is_weighted, statement
from ..statements.joint import (
    JointStatement,
    explanation_of,
    has_tie,
    joint_statement,
    notes_of,
    parts_of,
)
from ..statements.money import Money
from .describe import core_sentence, payable, rounding_sentences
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

ACROSS = 8  # players that fit side by side


def _check_names(report: str | None, workbook: str | None) -> None:
    require_html_name(report, "--report")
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
    if (each := arguments.each) is not None and (arguments.certificate or not each.strip()):
        raise InputError("--each takes a column, and no --certificate: --report holds them all")
    settings = {
        key: getattr(arguments, key)
        for key in ("title", "currency", "method", "prenucleolus", "rule", "weights")
    }
    files: dict[str, str | bytes] = {}
    figures: Statement | JointStatement
    with progress_line() as update:
        read = game_reader(source, options)
        if each:
            figures = joint_statement(each_game(read, each, options), unit=unit, **settings)
        else:
            figures = statement(read(options), unit=unit, **settings)
            if arguments.certificate:
                files[arguments.certificate] = figures.solution.certificate_json
        if arguments.workbook:
            from ..statements.workbook import render_workbook

            files[arguments.workbook] = render_workbook(figures, each)
        if arguments.report:
            from ..report import render_report

            update("writing the report")
            files[arguments.report] = render_report(
                figures, source, options, each, arguments.report
            )
    write_files(files)
    if arguments.format == "json":
        say_json(_statement_document(figures))
    elif arguments.format == "csv":
        _write_csv(figures, each)
    else:
        _say_statement(figures, each)
    for path in files:
        print(printable(f"Wrote {path}"), file=sys.stderr)
    return 0


def _statement_document(figures: Statement | JointStatement) -> dict[str, object]:
    if isinstance(figures, Statement):
        document = _document(figures.solution, figures.rounded)
    else:
        games = [{"label": k} | _statement_document(part) for k, part in figures.games.items()]
        document = {"games": games, "players": figures.players, "allocation": figures.allocation}
        document["concept"] = games[0]["concept"]
        document |= {"rounded": figures.amounts} if figures.unit else {}
    keys = ["title", "currency", "stand_alone", "gains", "warnings", "fingerprint", "version"]
    document |= {key: getattr(figures, key) for key in keys}
    if figures.payments is not None:
        payments = [{"from": p.payer, "to": p.payee, "amount": p.amount} for p in figures.payments]
        document |= {
            "takings": figures.takings,
            "payments": payments,
            "adjustments": figures.adjustments,
            "tie": has_tie(figures),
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
            "in_core": rounded.in_core if rounded.is_judged else None,
        }
    return document


def _as_text(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the name as a formula."""
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(tuple("=+-@＝＋－＠")) else name


def _rounding(figures: Statement | JointStatement) -> list[str]:
    if isinstance(figures, JointStatement) or not figures.rounded:
        return []
    return rounding_sentences(figures.rounded, is_cash=not any(figures.adjustments or ()))


def _write_csv(figures: Statement | JointStatement, each: str | None) -> None:
    """In UTF-8, whatever the locale. With several games, a last column has each row's label."""
    table, unit = io.StringIO(), figures.unit
    minimal = csv.writer(table, lineterminator="\n")
    quoting = csv.writer(table, lineterminator="\n", quoting=csv.QUOTE_ALL)
    minimal.writerow(
        ["player", "amount", "decimal", *["rounded"] * bool(unit), *["game"] * bool(each)]
    )
    for label, part in parts_of(figures).items():
        for player, share, amount in zip(part.players, part.allocation, part.amounts):
            row = [_as_text(player), text(share), decimal(share, 6)]
            row += [payable(amount, unit)] if unit else []
            # Some spreadsheets split on semicolons, which would let a formula start mid-name.
            (quoting if ";" in player + label else minimal).writerow(
                row + [_as_text(label)] * bool(each)
            )
    sys.stdout.buffer.write(table.getvalue().encode())
    notes = [*notes_of(figures, each), *_rounding(figures)]
    solution = next(iter(parts_of(figures).values())).solution
    if solution.concept == "owen":
        notes.append(door.words("owen"))
    elif is_weighted(solution):
        notes.append(f"This is the {solution.concept}.")
    say_notes(notes, beside_data=True)
    say_warnings(figures.warnings, beside_data=True)


def _say_totals(figures: Statement | JointStatement) -> None:
    rows = [["player", "exact", "decimal"]]
    spelt = dict(zip(figures.players, door.spelt(figures.players)))
    rows += [[name, *both_ways(x)] for name, x in zip(spelt.values(), figures.allocation)]
    rows.append(["(total)", *both_ways(sum(figures.allocation, Fraction(0)))])
    if unit := figures.unit:
        amounts = (payable(x, unit) for x in (*figures.amounts, sum(figures.amounts, Fraction(0))))
        rows = [[*row, cell] for row, cell in zip(rows, ["rounded", *amounts])]
    say_table(rows)
    if unit and figures.payments:
        say("")
        payments = (
            [spelt[p.payer], spelt[p.payee], payable(p.amount, unit)] for p in figures.payments
        )
        say_table([["from", "to", "payment"], *payments], left=2)
        if has_tie(figures):
            say(door.words("tie"))


def _say_games(figures: JointStatement, each: str) -> None:
    money = Money.fitting(figures.allocation, figures.unit)
    parts = [(label, dict(zip(p.players, p.amounts))) for label, p in figures.games.items()]
    spelt = dict(zip(figures.players, door.spelt(figures.players)))
    if len(figures.players) > ACROSS:
        rows = ([label, spelt[name], money(x)] for label, own in parts for name, x in own.items())
        return say_table([[each, "player", "share"], *rows], left=2)
    rows = (
        [label, *(money(own[name]) if name in own else "absent" for name in figures.players)]
        for label, own in parts
    )
    return say_table([[each, *spelt.values()], *rows])


def _say_statement(figures: Statement | JointStatement, each: str | None) -> None:
    first = next(iter(parts_of(figures).values()))
    solution = first.solution
    name = "Owen's point" if solution.concept == "owen" else f"The {solution.concept}"
    if isinstance(figures, JointStatement):
        say(f"{name} of {counted(len(figures.games), 'game')}, each checked", "")
        say_warnings(figures.warnings)
        _say_games(figures, each or "")
        say("")
        _say_totals(figures)
    else:
        summary = first._basis.game._summary()
        say(f"{name}: {summary} (method: {solution.method})", "")
        say_warnings(figures.warnings)
        _say_totals(figures)
        if solution.steps:
            say("")
            steps = (
                [str(k), str(step.minimiser), text(step.increase), text(step.excess)]
                for k, step in enumerate(solution.steps, 1)
            )
            say_table([["step", "minimiser", "increase", "excess"], *steps], left=2)
        say("")
        say_checks(solution.checks, solution.core_is_singleton)
        say("", core_sentence(solution), *_rounding(figures))
    if solution.concept == "owen":
        say("", *explanation_of(figures))
    say_notes(notes_of(figures, each))
