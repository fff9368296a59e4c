"""Gather what the report shows. The checker draws page one and the inputs."""

import base64
import hashlib
import os
import shlex
from fractions import Fraction
from functools import partial
from typing import Any

from .. import door, limits
from ..arithmetic.exact import text
from ..errors import CheckError
from ..games import Coalition
from ..io.files import Source
from ..io.options import ReadOptions
from ..research.triangle import draw_triangle, has_triangle
from ..statements.figures import Figures, Statement, by_label, is_weighted
from ..statements.money import Money, percent
from ..statements.reasons import meaning_of_adds
from ..statements.wording import words_for
from . import drawings, sections
from .assembly import Script, render, script

LONGEST_FRACTION = 40  # characters; a longer one is left to the certificate
LISTED_PRICES = 200  # a community has prices for every period, which would fill many pages
# Eight columns of figures up to this length fit a sheet of paper. Longer ones may wrap.
LONGEST_FIGURE = 12


def _exact(money: Money, amount: Fraction) -> str:
    written = money(amount) if money.shown(amount) == amount else text(amount)
    return written if len(written) <= LONGEST_FRACTION else "in the certificate"


def _argument(file_name: str) -> str:
    return shlex.quote(f"./{file_name}" if file_name.startswith("-") else file_name)


def _packed(content: str) -> str:
    return base64.b64encode(content.encode()).decode()


def _terms(
    figures: Figures, file_name: str, each: str | None, check: Script | None
) -> dict[str, Any]:
    """What the checker needs for page one, beside the certificates (docs/statement.md#terms)."""
    parts = figures._parts
    # The checker words these itself, so they need not stand as the sender's word too.
    proved = {warning for part in parts.values() for warning in part._basis.proved_warnings}
    doubts = {
        label: tuple(warning for warning in part.warnings if warning not in proved)
        for label, part in parts.items()
    }
    terms = {
        "layout": door.LAYOUT,
        "version": figures.version,
        "title": figures.title,
        "currency": figures.currency,
        "unit": text(figures.unit) if figures.unit else None,
        "source": file_name,
        "warnings": list(by_label(doubts)),
        "notes": list(figures._notes(each)),
        "each": each,
        "labels": list(parts) if each else None,
        "script": check.digest if check else None,
        "games": [part._basis.terms for part in parts.values()],
    }
    return {key: value for key, value in terms.items() if value}


def _due_columns(figures: Figures, money: Money) -> list[list[str]]:
    """Those of the table of shares, and the payments."""
    total = sum(figures.amounts, Fraction(0))
    columns = [figures.amounts, [payment.amount for payment in figures.payments or ()]]
    if not figures._is_community:
        columns += [figures.stand_alone, figures.gains]
    rates = [percent(gain, own) for gain, own in zip(figures.gains, figures.stand_alone) if own]
    printed = [list(map(money, column)) for column in columns]
    printed.append(rates)
    if total:
        printed.append([percent(amount, total) for amount in figures.amounts])
    return printed


def _require_printed(figures: Figures, money: Money, page: str) -> None:
    """The checker formats the figures, so its text is compared with this package's own."""
    for column in _due_columns(figures, money):
        place = 0
        for figure in column:
            place = page.find(f">{figure}<", place + 1)
            if place < 0:
                raise CheckError(f"page one does not print {figure}, so the report is withheld")


def _reasons(figures: Statement, money: Money) -> dict[str, Any]:
    """The template's fields for the pages that explain a lone game's split."""
    game = figures._basis.game
    solution = figures.solution
    words = words_for(figures.sense)
    others, rule_rows = sections.rules(game, solution.concept, words, money)
    concept = solution.concept.capitalize()
    marked = {concept: solution.allocation}
    marked |= {rule: shares for rule, shares in others.items() if rule in ("Owen", "Shapley")}
    triangle = None
    if has_triangle(game):
        triangle = draw_triangle(game, door.spelt(game.players), marked)
    own: dict[str, Any]
    if solution.concept == "owen":
        own = {
            "reasons_page": "owen.html",
            "prices": sections.prices(game),
            "listed_prices": LISTED_PRICES,
        }
    elif is_weighted(solution):
        own = {"reasons_page": "weighted.html"}
    elif figures._is_community:
        own = {"reasons_page": "community.html", "adds": game._adds}
    else:
        own = {"reasons_page": "reasons.html", "reasons": sections.reasons(game, figures, words)}
    return own | {
        "solution": solution,
        "summary": game._summary(),
        "meaning_of_adds": meaning_of_adds(words),
        "splits": {concept: figures.amounts} | others,
        "rules": rule_rows,
        "ranges": sections.ranges(game, solution),
        "bars": drawings.bars(figures.stand_alone, figures.amounts),
        "triangle": triangle,
        "findings": [door.finding(check, solution.core_is_singleton) for check in solution.checks],
    }


def _can_check_itself(figures: Figures) -> bool:
    """Whether the report is small enough for a browser to check as it opens."""
    parts = figures._parts.values()
    size = sum(len(part.solution.certificate_json) for part in parts)
    most_players = max(len(part.players) for part in parts)
    return size <= limits.PAGE_CHECK_BYTES and most_players <= limits.PLAYERS


def render_report(
    figures: Figures,
    source: Source,
    options: ReadOptions,
    each: str | None,
    path: str,
) -> str:
    """The checker's pages, then the reasons and the certificates. `path` is where it will go."""
    money = figures._money
    parts = figures._parts
    written = {label: part.solution.certificate_json for label, part in parts.items()}
    check = script("self_check") if _can_check_itself(figures) else None
    file_name = os.path.basename(source.name)
    terms = _terms(figures, file_name, each, check)
    opening = door.draw_opening(figures._checked_parts, terms)
    _require_printed(figures, money, opening)
    if figures._is_community:
        figures._checked_energy()
    names = door.spelt(figures.players)
    filters = {
        "money": money,
        "shown": money.shown,
        "exact": partial(_exact, money),
        "group": lambda coalition: Coalition(coalition.mask, names),
    }
    reasons = _reasons(figures._lone, money) if figures._lone else {}
    return opening + render(
        "later.html",
        filters,
        **reasons,
        figures=figures,
        each=each,
        is_community=figures._is_community,
        players=names,
        words=words_for(figures.sense),
        money=money,
        has_long_figures=any(len(money(amount)) > LONGEST_FIGURE for amount in figures.amounts),
        meanings=sections.CHECKS,
        script=check,
        limits=limits,
        file_name=file_name,
        file_hash=hashlib.sha256(source.data).hexdigest(),
        flags=shlex.join(options.as_flags()),
        game_argument=_argument(file_name),
        report_argument=_argument(os.path.basename(path)),
        certificates=[
            (label, _packed(content), hashlib.sha256(content.encode()).hexdigest())
            for label, content in written.items()
        ],
    )
