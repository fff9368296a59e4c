"""What `exactpdg solve` prints: JSON, CSV or tables."""

import csv
import io
import sys
from dataclasses import asdict
from fractions import Fraction

from .. import door
from ..allocations.rounding import Rounded
from ..arithmetic.exact import decimal, text
from ..certifying.solution import Solution
from ..display.preview import counted
from ..games.coalitions import ranges
from ..quoting import printable
from ..statements.figures import Figures, is_weighted
from .describe import core_sentence, payable, rounding_sentences
from .terminal import (
    both_ways,
    say,
    say_checks,
    say_notes,
    say_table,
    say_warnings,
)

ACROSS = 8  # players that fit side by side


def statement_document(figures: Figures) -> dict[str, object]:
    if lone := figures._lone:
        document = _solution_document(lone.solution, lone.rounded)
    else:
        document = _joint_document(figures)
    keys = ["title", "currency", "stand_alone", "gains", "warnings", "fingerprint", "version"]
    document |= {key: getattr(figures, key) for key in keys}
    if figures.payments is not None:
        payments = [{"from": p.payer, "to": p.payee, "amount": p.amount} for p in figures.payments]
        document |= {
            "takings": figures.takings,
            "payments": payments,
            "adjustments": figures.adjustments,
            "tie": figures._has_tie,
        }
    return document


def _joint_document(figures: Figures) -> dict[str, object]:
    games = [{"label": label} | statement_document(part) for label, part in figures._parts.items()]
    document: dict[str, object] = {
        "games": games,
        "players": figures.players,
        "allocation": figures.allocation,
        "concept": figures._first_solution.concept,
    }
    if figures.unit:
        document["rounded"] = figures.amounts
    return document


def _solution_document(solution: Solution, rounded: Rounded | None) -> dict[str, object]:
    """The steps and the rounding have their keys only where there are any."""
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


def _rounding(figures: Figures) -> list[str]:
    lone = figures._lone
    if lone is None or lone.rounded is None:
        return []
    return rounding_sentences(lone.rounded, is_cash=not any(lone.adjustments or ()))


def _csv_table(figures: Figures, each: str | None) -> str:
    """With several games, a last column has each row's label."""
    table = io.StringIO()
    minimal = csv.writer(table, lineterminator="\n")
    quoting = csv.writer(table, lineterminator="\n", quoting=csv.QUOTE_ALL)
    header = ["player", "amount", "decimal"]
    if figures.unit:
        header.append("rounded")
    if each:
        header.append("game")
    minimal.writerow(header)
    for label, part in figures._parts.items():
        for player, share, amount in zip(part.players, part.allocation, part.amounts):
            row = [_as_text(player), text(share), decimal(share, 6)]
            if figures.unit:
                row.append(payable(amount, figures.unit))
            if each:
                row.append(_as_text(label))
            # Some spreadsheets split on semicolons, which would let a formula start mid-name.
            writer = quoting if ";" in player + label else minimal
            writer.writerow(row)
    return table.getvalue()


def write_csv(figures: Figures, each: str | None) -> None:
    """In UTF-8, whatever the locale. All remarks go to standard error."""
    sys.stdout.buffer.write(_csv_table(figures, each).encode())
    notes = [*figures._notes(each), *_rounding(figures)]
    solution = figures._first_solution
    if solution.concept == "owen":
        notes.append(door.words("owen"))
    elif is_weighted(solution):
        notes.append(f"This is the {solution.concept}.")
    say_notes(notes, beside_data=True)
    say_warnings(figures.warnings, beside_data=True)


def _say_totals(figures: Figures) -> None:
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
        if figures._has_tie:
            say(door.words("tie"))


def _say_games(figures: Figures, each: str) -> None:
    """A row for each game if the players fit side by side, and else a row for each share."""
    money = figures._money
    spelt = dict(zip(figures.players, door.spelt(figures.players)))
    is_long = len(figures.players) > ACROSS
    rows = []
    for label, part in figures._parts.items():
        shares = dict(zip(part.players, map(money, part.amounts)))
        if is_long:
            rows += [[label, spelt[name], share] for name, share in shares.items()]
        else:
            rows.append([label, *(shares.get(name, "absent") for name in figures.players)])
    if is_long:
        say_table([[each, "player", "share"], *rows], left=2)
    else:
        say_table([[each, *spelt.values()], *rows])


def _say_proof(solution: Solution) -> None:
    if solution.steps:
        say("")
        steps = (
            [str(k), str(step.minimiser), text(step.increase), text(step.excess)]
            for k, step in enumerate(solution.steps, 1)
        )
        say_table([["step", "minimiser", "increase", "excess"], *steps], left=2)
    say("")
    say_checks(solution.checks, solution.core_is_singleton)


def say_statement(figures: Figures, each: str | None) -> None:
    """A lone game shows its proof. Several show each game's shares before the totals."""
    solution = figures._first_solution
    name = "Owen's point" if solution.concept == "owen" else f"The {solution.concept}"
    if lone := figures._lone:
        say(f"{name}: {lone._basis.game._summary()} (method: {solution.method})", "")
        say_warnings(figures.warnings)
        _say_totals(figures)
        _say_proof(solution)
        say("", core_sentence(solution), *_rounding(figures))
    else:
        say(f"{name} of {counted(len(figures._parts), 'game')}, each checked", "")
        say_warnings(figures.warnings)
        _say_games(figures, each or "")
        say("")
        _say_totals(figures)
    if solution.concept == "owen":
        say("", *figures._explanation())
    say_notes(figures._notes(each))
