"""Gather what the report shows. The checker draws page one and the inputs."""

import base64
import hashlib
import json
import os
import shlex
from fractions import Fraction
from functools import partial
from typing import Any

from markupsafe import Markup

from .. import door
from ..arithmetic.exact import text
from ..errors import CheckError
from ..games.views import game_summary, sign_of
from ..io.files import Source
from ..io.options import ReadOptions
from ..statements.figures import Statement
from ..statements.joint import JointStatement, by_label, notes_of, parts_of
from ..statements.money import Money, percent
from ..statements.reasons import meaning_of_adds
from ..statements.wording import words_for
from ..work import limits
from . import drawings, sections
from .assembly import NO_SCRIPT, render, script

LONGEST_FRACTION = 40


def _exact(money: Money, amount: Fraction) -> str:
    written = money(amount) if money.shown(amount) == amount else text(amount)
    return written if len(written) <= LONGEST_FRACTION else "in the certificate"


def _packed(content: str) -> str:
    return base64.b64encode(content.encode()).decode()


def _terms(figures: Statement | JointStatement, file_name: str, each: str | None) -> dict[str, Any]:
    parts = parts_of(figures)
    terms = {
        "layout": 1,
        "version": figures.version,
        "title": figures.title,
        "currency": figures.currency,
        "unit": figures.unit and text(figures.unit),
        "source": file_name,
        "warnings": list(by_label({k: part.solution.warnings for k, part in parts.items()})),
        "notes": list(notes_of(figures, each)),
        "each": each,
        "labels": list(parts) if each else None,
        "games": [part._basis.terms for part in parts.values()],
    }
    return {key: value for key, value in terms.items() if value}


def _require_printed(figures: Statement | JointStatement, money: Money, page: str) -> None:
    """The checker formats the figures, so its text is compared with this package's own."""
    total, at = sum(figures.amounts, Fraction(0)), 0
    rows = zip(figures.amounts, figures.stand_alone, figures.gains)
    due = [
        said
        for amount, own, gain in rows
        for said in (*map(money, (amount, own, gain)), percent(gain, own), percent(amount, total))
    ]
    for said in due + [money(payment.amount) for payment in figures.payments or ()]:
        if (at := page.find(f">{said}<", at + 1)) < 0:
            raise CheckError(f"page one does not print {said}, so the report is withheld")


def _reasons(figures: Statement, money: Money) -> dict[str, Any]:
    game, solution, words = figures._basis.game, figures.solution, words_for(figures.sense)
    others, rule_rows = sections.rules(game, words, money)
    concept = solution.concept.capitalize()
    drawn = {
        name: tuple(sign_of(game) * (x - own) for x, own in zip(shares, figures.stand_alone))
        for name, shares in ({concept: solution.allocation} | others).items()
        if name in (concept, "Owen", "Shapley")
    }
    return {
        "solution": solution,
        "summary": game_summary(game),
        "reasons": sections.reasons(game, figures, words),
        "meaning_of_adds": meaning_of_adds(words),
        "splits": {concept: figures.amounts} | others,
        "rules": rule_rows,
        "ranges": sections.ranges(game, solution),
        "bars": drawings.bars(figures.stand_alone, figures.amounts),
        "triangle": drawings.triangle(game, drawn) if len(game.players) == 3 else None,
        "findings": [door.finding(check, solution.core_is_singleton) for check in solution.checks],
    }


def render_report(
    figures: Statement | JointStatement, source: Source, options: ReadOptions, each: str | None
) -> str:
    money, parts = Money.fitting(figures.allocation, figures.unit), parts_of(figures)
    terms = _terms(figures, file_name := os.path.basename(source.name), each)
    front, inputs = door.draw_pages([part._basis.part for part in parts.values()], terms)
    _require_printed(figures, money, front)
    written = {label: part.solution.certificate_json for label, part in parts.items()}
    is_small = sum(map(len, written.values())) <= limits.PAGE_CHECK_BYTES and all(
        len(part.players) <= limits.PLAYERS for part in parts.values()
    )
    return render(
        "report.html",
        {"money": money, "shown": money.shown, "exact": partial(_exact, money)},
        **_reasons(figures, money) if isinstance(figures, Statement) else {},
        figures=figures,
        each=each,
        players=figures.players,
        words=words_for(figures.sense),
        money=money,
        front=Markup(front),
        inputs=Markup(inputs),
        terms=_packed(json.dumps(terms)),
        meanings=sections.CHECKS,
        script=script("report") if is_small else NO_SCRIPT,
        limits=limits,
        file_name=file_name,
        file_hash=hashlib.sha256(source.data).hexdigest(),
        flags=shlex.join(options.as_flags()),
        game_argument=shlex.quote(f"./{file_name}" if file_name.startswith("-") else file_name),
        certificates=[
            (label, _packed(content), hashlib.sha256(content.encode()).hexdigest())
            for label, content in written.items()
        ],
    )
