"""Numbers as people write them. One file has one decimal mark, and it is never guessed."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ... import limits
from ...arithmetic.exact import parse, plain, to_significant
from ...errors import InputError, LimitError, Remedy, unsettled
from ...quoting import quoted
from ..options import ReadOptions
from ..to_cells.cell import Cell, require_sound
from .currencies import CURRENCY, currency_in, format_text, is_percent_format, one_currency


def _grammar(mark: str, separator: str) -> re.Pattern[str]:
    """Thousands in threes, or in the Indian twos before the last three, by one separator."""
    groups = rf"[1-9]\d{{0,2}}(?P<g>[{separator} '’])(?:(?:\d{{3}}(?P=g))*|(?:\d\d(?P=g))+)\d{{3}}"
    return re.compile(
        rf"(?:{groups})(?:[{mark}]\d*)?|(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
        r"|\d+ ?/ ?\d+",
        re.ASCII,
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_PLAIN = {
    "point": str.maketrans("", "", ", '’"),
    "comma": str.maketrans(",", ".", ". '’"),
}
_SIGNED = re.compile(
    r"\( ?(?P<bracketed>.*?) ?\)|- ?(?P<leading>.*)|(?P<trailing>.*?) ?-|\+? ?(?P<plus>.*)"
)
_WITH_UNIT = re.compile(r"\W{0,3}\d[\d., ]{0,20}[^\d\s]{1,12}")
_SHORT_INTEGER = 18  # digits, which no limit on a number's length refuses
_NO_AMOUNTS = {
    "is a percentage; give an amount": r"[-+( ]*[\d.,]+ ?[%％] ?\)?",
    "is not a number, but a date or a time": r"\d{4}-\d\d-\d\d.*|(\d+ days?, )?\d+:\d\d.*",
}


def is_dash(cell: Cell) -> bool:
    """The accounting format's way to print 0."""
    return CURRENCY.sub("", cell.text[:20]).strip() in ("-", "–", "—", "−")


def _either_way(value: Fraction) -> dict[str, Fraction]:
    return dict.fromkeys(_GRAMMARS, value)


def _without_currency(text: str) -> tuple[str, str | None]:
    """The rest, and a currency that stands at either end. One inside, as in 1€200, stays."""
    if text[:1].isdigit() and text[-1].isdigit():
        return text, None
    if match := CURRENCY.search(text):
        before = text[: match.start()]
        after = text[match.end() :]
        if not before.strip("+-() ") or not after.strip("+-() "):
            return (before + after).strip(), match[0]
    return text, None


def _by_mark(text: str, place: str, digits: int) -> dict[str, Fraction]:
    """The value under each decimal mark that can read it. (5), -5 and 5- are all negative."""
    signed = _SIGNED.fullmatch(text)
    if signed is None:
        return {}
    body = signed[signed.lastgroup or "plus"]
    sign = 1 if signed.lastgroup == "plus" else -1
    return {
        mark: sign * parse(body.translate(_PLAIN[mark]), place, digits)
        for mark, grammar in _GRAMMARS.items()
        if grammar.fullmatch(body)
    }


class _Written(NamedTuple):
    """A cell, its value under each decimal mark that can read it, and its currency."""

    cell: Cell
    values: dict[str, Fraction]
    currency: str | None


def _read(cell: Cell, digits: int) -> _Written:
    """Refuses a cell that is an amount under neither mark. The commonest case comes first."""
    text = cell.text
    if text.isascii() and text.isdigit() and len(text) <= _SHORT_INTEGER and cell.number is None:
        return _Written(cell, _either_way(Fraction(int(text))), None)
    require_sound(cell)
    if cell.number is not None:
        if is_percent_format(cell.number_format):
            raise InputError(f"{cell.place}: is a percentage; give an amount")
        currency = currency_in(format_text(cell.number_format))
        return _Written(cell, _either_way(cell.number), currency)
    if is_dash(cell):
        return _Written(cell, _either_way(Fraction(0)), currency_in(text))
    place = cell.place
    if not text:
        raise InputError(f"{place}: is empty; write 0 if that is meant")
    limits.within(len(text), digits, f"{place}: digits in a number")
    text, currency = _without_currency(text.replace("−", "-").replace("–", "-").removeprefix("'"))
    if values := _by_mark(text, place, digits):
        return _Written(cell, values, currency)
    kinds = (kind for kind, form in _NO_AMOUNTS.items() if re.fullmatch(form, text))
    raise InputError(f"{place}: {quoted(cell.text)} {next(kinds, 'is not a number')}")


def is_number(cell: Cell) -> bool:
    """Whether the cell holds an amount or a percentage, or is a formula that may."""
    if cell.fault or cell.number is not None:
        return True
    if not cell.text:
        return False
    try:
        _read(cell._replace(text=cell.text.removesuffix("%").strip()), limits.DIGITS)
    except LimitError:  # too long to tell; reading it will say so
        return True
    except InputError:
        return False
    return not is_dash(cell)


def is_figure(cell: Cell) -> bool:
    """A number, perhaps with a unit, as in `1600 pallets`."""
    return not cell.merged and (bool(_WITH_UNIT.fullmatch(cell.text)) or is_number(cell))


def _require_mark(written: list[_Written], mark: str, source: str) -> None:
    for cell, values, _ in written:
        if mark not in values:
            raise InputError(
                f"{cell.place}: {quoted(cell.text)} does not fit the decimal {mark} that "
                f"{source}. Write all the numbers one way"
            )


def _refuse_ambiguous(written: list[_Written], point_is_usual: bool) -> None:
    for cell, values, currency in written:
        is_usual = point_is_usual and "," not in cell.text and not currency
        if not is_usual and values["point"] != values["comma"]:
            ways = [
                Remedy(f"To read {plain(value)}", ("--decimal", mark))
                for mark, value in values.items()
            ]
            raise unsettled(cell.place, f"{quoted(cell.text)} is ambiguous", *ways)


def _decimal_mark(written: list[_Written], options: ReadOptions, point_is_usual: bool) -> str:
    if options.decimal:
        _require_mark(written, options.decimal, "--decimal sets")
        return options.decimal
    for cell, values, _ in written:
        if len(values) == 1:
            (mark,) = values
            _require_mark(written, mark, f"cell {cell.reference} has")
            return mark
    _refuse_ambiguous(written, point_is_usual)
    return "point"


class Amounts:
    """The value of each of `cells`, by `amounts[cell]`, and the `currency` they agree on.

    The mark is the one in `options`, else what any cell shows it to be. Failing that, a bare 1.200
    is six fifths where `point_is_usual`, and any other cell that reads two ways is an error.
    """

    def __init__(
        self,
        cells: Iterable[Cell],
        options: ReadOptions,
        point_is_usual: bool,
        currencies: Iterable[tuple[str, Cell]] = (),
        digits: int = limits.DIGITS,
    ) -> None:
        firsts: dict[tuple[object, ...], Cell] = {}
        for cell in cells:
            firsts.setdefault(cell.content, cell)
        written = [_read(cell, digits) for cell in firsts.values()]
        signs = [(sign, cell) for cell, _, sign in written if sign]
        one_currency(signs, options, on_amounts=True)
        self.currency = one_currency([*currencies, *signs], options)
        self.mark = _decimal_mark(written, options, point_is_usual)
        self._values = {
            cell.content: to_significant(values[self.mark], options.significant)
            for cell, values, _ in written
        }

    def __getitem__(self, cell: Cell) -> Fraction:
        return self._values[cell.content]

    def peek(self, cell: Cell) -> Fraction | None:
        """The value of any cell of the file, if it has one. For checks, never for the game."""
        known = self._values.get(cell.content)
        if known is not None:
            return known
        try:
            return _read(cell, limits.DIGITS).values.get(self.mark)
        except InputError:
            return None
