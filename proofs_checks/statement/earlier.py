"""Reports in an earlier layout. No drawing of them is kept, so only their amounts are compared."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from .. import work
from ..errors import Rejected, printable
from ..rationals import Rational, number, text
from .agreement import require_named_leaver
from .figures import rounded
from .markup import pieces
from .money import MOST_PLACES, Money, nearest
from .shares import with_total
from .summary import Summary
from .terms import CLAIM, Terms

_FIGURE = re.compile(r"-?[0-9][0-9,]*\.([0-9]+)")
# The first release printed an amount that rounds to zero as 1.25e-3.
_TINY = re.compile(r"(?<=>)-?[0-9]\.[0-9]{2}e-(?:[3-9]|[1-9][0-9]+)(?=<)")
_CODE = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U000[0-9a-f]{5}|[tnr])")
_CONTROLS = {"t": "\t", "n": "\n", "r": "\r"}
# The first two releases had no terms, and said these things in their text.
_TITLE = re.compile(r"<h1>([^<]*)</h1>")
_CURRENCY = re.compile(r'<p class="aside">Amounts in ([^<·]*) · ')
_UNIT = re.compile(r"\n(?:The amounts are then rounded|Rounded) to ([0-9][0-9,./]*[0-9]|[0-9])")
# The second printed a unit of 1/3 as 0.33. Denominators up to this are tried, which covers 1/365.
_DENOMINATORS = 400
_Row = tuple[str, list[Rational]]  # a name, and the amounts after it


def _unspelt(name: str) -> str:
    """Each release had its own codes for characters that do not print."""
    return _CODE.sub(lambda code: _CONTROLS.get(code[1]) or chr(int(code[1][1:], 16)), name)


def _before(page: str, *marks: str) -> str:
    for mark in marks:
        page = page.partition(mark)[0]
    return page


def _rows_of(front: str) -> list[list[str]]:
    starts = re.split(r"<(?:tr|li)\b[^<>]*>", front)[1:]
    rows = [pieces(_before(start, "</tr>", "</li>")) for start in starts]
    return [list(map(_unspelt, row)) for row in rows if row]


def _is_within(wanted: list[str], row: list[str]) -> bool:
    """Whether both start alike, and the row has the other wanted pieces in their order."""
    if row[0] != _unspelt(wanted[0]):
        return False
    rest = iter(row[1:])
    return all(_unspelt(piece) in rest for piece in wanted[1:])


def _places(rows: list[list[str]]) -> int:
    """All the amounts of a page have the decimals of the first."""
    for row in rows:
        for piece in row[1:]:
            figure = _FIGURE.fullmatch(piece)
            if figure:
                return min(max(2, len(figure[1])), MOST_PLACES)
    return 2


def _share_rows(summary: Summary) -> Iterator[_Row]:
    sign = summary.parts[0].game.sign
    columns = map(with_total, (summary.amounts, summary.shares, summary.alone))
    for name, amount, share, alone in zip([*summary.amounts, "Total"], *columns):
        yield name, [amount, alone, sign * (amount - alone)]
        # The first release showed the exact share, and the amount only if it was rounded.
        exact = [alone, share, sign * (share - alone)]
        yield name, exact
        yield name, [*exact, amount]


def _account_rows(summary: Summary, money: Money) -> Iterator[_Row]:
    for player in summary.takings:
        account = summary.account(player, money)
        yield player, list(account)
        if not account.rounding:
            yield player, [account.takings, account.receives, account.pays, account.amount]


def _game_rows(summary: Summary) -> Iterator[_Row]:
    """A game's total follows its players' amounts, or stands alone if the players are many."""
    places = {player: place for place, player in enumerate(summary.amounts)}
    for label, part in zip(summary.labels, summary.parts):
        in_order = sorted(zip(map(places.__getitem__, part.game.players), part.amounts))
        total = sum(part.amounts)
        yield label, [total]
        yield label, [*(amount for _, amount in in_order), total]


class EarlierPage:
    """The rows and list items of page one, each as its pieces of text."""

    def __init__(self, page: str) -> None:
        work.spend(4 * len(page))
        front = _before(page, '<h2 id="why">', '<section id="inputs">')
        # The first release had its plan between the shares and the payments.
        shares, _, plan_and_payments = front.partition('<h2 id="plan">')
        front = shares + plan_and_payments.partition("</table>")[2]
        work.spend(16 * work.FRACTION * front.count("<"))
        self._money = Money(_places(_rows_of(front)))
        self._front = _TINY.sub(self._money(0), front)
        self._rows = _rows_of(self._front)

    def _first_missing(self, due: list[list[str]]) -> list[str] | None:
        """Each due row must be within a row that starts alike, and in this order."""
        rows = iter(self._rows)
        for wanted in due:
            # `any` uses up the rows as far as the match, so the next search starts after it.
            if not any(_is_within(wanted, row) for row in rows):
                return wanted
        return None

    def _units(self, stated: Rational) -> Iterator[Rational]:
        if stated > 0:
            yield stated
        for denominator in range(3, _DENOMINATORS + 1):
            unit = Fraction(max(1, nearest(stated * denominator)), denominator)
            if unit != stated and self._money.shown(unit) == stated:
                yield unit

    def _unit(self, stated: str, players: list[str], shares: list[Rational]) -> str:
        """The first unit that prints as the stated one, and gives the printed amounts."""
        for unit in self._units(number(stated, "unit")):
            work.spend(work.FRACTION * len(self._rows))
            amounts = map(self._money, rounded(shares, unit))
            if not self._first_missing([list(pair) for pair in zip(players, amounts)]):
                return text(unit)
        return stated

    def terms(self, players: list[str], shares: list[Rational]) -> Terms:
        """For a page that has none."""
        terms: dict[str, object] = {"games": [{}]}
        for key, pattern in (("title", _TITLE), ("currency", _CURRENCY)):
            found = pattern.search(self._front)
            if found:
                terms[key] = "".join(pieces(found[1]))
        unit = _UNIT.search(self._front)
        if unit:
            terms["unit"] = self._unit(unit[1].replace(",", ""), players, shares)
        return terms

    def _due_rows(self, summary: Summary) -> list[list[str]]:
        money = self._money
        due = [[player, money(amount)] for player, amount in summary.amounts.items()]
        for label, part in zip(summary.labels, summary.parts):
            due.append([label, money(sum(part.amounts))])
        return due + [[payer, payee, money(paid)] for payer, payee, paid in summary.payments]

    def _amounts_among(self, row: Iterable[str]) -> tuple[str, ...]:
        figures = filter(None, map(_FIGURE.fullmatch, row))
        return tuple(figure[0] for figure in figures if len(figure[1]) == self._money.places)

    def _true_amounts(self, summary: Summary) -> set[tuple[str, ...]]:
        """Each row that a release may have printed, as its name and then its amounts."""
        money = self._money
        rows = [*_share_rows(summary), *_account_rows(summary, money), *_game_rows(summary)]
        true = {(_unspelt(name), *map(money, figures)) for name, figures in rows}
        for payer, payee, paid in summary.payments:
            # The payee's name may look like an amount.
            true.add((_unspelt(payer), *self._amounts_among([payee, money(paid)])))
        return true

    def _require_no_other_figure(self, summary: Summary) -> None:
        """Whole rows are compared, so a true figure in the wrong column does not pass."""
        true = self._true_amounts(summary)
        for first, *others in self._rows[1:]:
            if first == summary.terms.get("each"):  # the titles of the lines are names
                continue
            amounts = self._amounts_among(others)
            if amounts and (first, *amounts) not in true:
                shown = printable(f"{' | '.join(amounts)[:200]} for {first[:100]}")
                raise Rejected(CLAIM, f"page one shows {shown}, which the certificate does not")

    def compare(self, summary: Summary, has_terms: bool) -> None:
        """Page one must show each amount, each payment and the total, and no other amount."""
        if summary.concept not in ("nucleolus", "prenucleolus"):
            raise Rejected(
                CLAIM, "a page in an earlier layout describes the nucleolus, and no other"
            )
        if '<main id="checked"' in self._front:
            raise Rejected(CLAIM, "the page has the present layout, and its terms deny it")
        if "<!" in self._front.partition("<body")[2]:  # no release wrote one there
            raise Rejected(CLAIM, "page one has a comment, which can hide or add text")
        missing = self._first_missing(self._due_rows(summary))
        if missing:
            row = printable(", ".join(missing)[:300])
            raise Rejected(CLAIM, f"page one does not show '{row}', which the certificate gives")
        total = self._money(sum(summary.shares.values()))
        if not re.search(f"<b>{re.escape(total)}[ <]", self._front):
            raise Rejected(CLAIM, f"page one does not show the total, {total}")
        if summary.alone:
            self._require_no_other_figure(summary)
        if has_terms:
            if summary.fingerprint not in self._front:
                raise Rejected(CLAIM, "page one does not show the fingerprint of its game")
            for part in summary.parts:
                require_named_leaver(part)
