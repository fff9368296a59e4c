"""Numbers as people write them. One file has one decimal mark, and it is never guessed."""

import re
from collections.abc import Iterable
from fractions import Fraction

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
_SIGNED = re.compile(r"\( ?(?P<a>.*?) ?\)|- ?(?P<b>.*)|(?P<c>.*?) ?-|\+? ?(?P<plus>.*)")


_NO_AMOUNTS = {
    "is a percentage; give an amount": r"[-+( ]*[\d.,]+ ?[%％] ?\)?",
    "is not a number, but a date or a time": r"\d{4}-\d\d-\d\d.*|(\d+ days?, )?\d+:\d\d.*",
}


def is_dash(cell: Cell) -> bool:
    """The accounting format's way to print 0."""
    return CURRENCY.sub("", cell.text[:20]).strip() in ("-", "–", "—", "−")


def _readings(cell: Cell, digits: int) -> tuple[dict[str, Fraction], str | None]:
    """The cell's value under each decimal mark that can read it, and its currency."""
    if cell.text.isascii() and cell.text.isdigit() and len(cell.text) < 19 and cell.number is None:
        return dict.fromkeys(_GRAMMARS, Fraction(int(cell.text))), None
    require_sound(cell)
    if cell.number is not None:
        if is_percent_format(cell.number_format):
            raise InputError(f"{cell.place}: is a percentage; give an amount")
        return dict.fromkeys(_GRAMMARS, cell.number), currency_in(format_text(cell.number_format))
    if is_dash(cell):
        return dict.fromkeys(_GRAMMARS, Fraction(0)), currency_in(cell.text)
    if not cell.text:
        raise InputError(f"{cell.place}: is empty; write 0 if that is meant")
    limits.within(len(cell.text), digits, f"{cell.place}: digits in a number")
    text, currency = cell.text.replace("−", "-").replace("–", "-").removeprefix("'"), None
    if not text[:1].isdigit() or not text[-1].isdigit():
        match = CURRENCY.search(text)
        sides = (text[: match.start()], text[match.end() :]) if match else ()
        if match and any(not side.strip("+-() ") for side in sides):
            text, currency = "".join(sides).strip(), match[0]
    readings = {}
    if signed := _SIGNED.fullmatch(text):
        body, sign = signed[signed.lastgroup or "plus"], 1 if signed.lastgroup == "plus" else -1
        for mark, grammar in _GRAMMARS.items():
            if grammar.fullmatch(body):
                readings[mark] = sign * parse(body.translate(_PLAIN[mark]), cell.place, digits)
    if not readings:
        kinds = (kind for kind, form in _NO_AMOUNTS.items() if re.fullmatch(form, text))
        raise InputError(f"{cell.place}: {quoted(cell.text)} {next(kinds, 'is not a number')}")
    return readings, currency


def is_number(cell: Cell) -> bool:
    """Whether the cell holds an amount or a percentage, or is a formula that may."""
    if cell.fault or cell.number is not None or not cell.text:
        return bool(cell.fault) or cell.number is not None
    try:
        _readings(cell._replace(text=cell.text.removesuffix("%").strip()), limits.DIGITS)
    except InputError as error:
        return isinstance(error, LimitError)
    return not is_dash(cell)


def is_figure(cell: Cell) -> bool:
    """A number, perhaps with a unit, as in `1600 pallets`."""
    with_unit = re.fullmatch(r"\W{0,3}\d[\d., ]{0,20}[^\d\s]{1,12}", cell.text)
    return not cell.merged and (bool(with_unit) or is_number(cell))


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
            firsts.setdefault(cell[2:], cell)
        read = [(cell, *_readings(cell, digits)) for cell in firsts.values()]
        signs = [(sign, cell) for cell, _, sign in read if sign]
        one_currency(signs, options, on_amounts=True)
        self.currency = one_currency([*currencies, *signs], options)
        shown_by, shown = next(
            ((c, next(iter(r))) for c, r, _ in read if len(r) == 1), (None, None)
        )
        mark = options.decimal or shown
        for cell, readings, currency in read:
            if mark and mark not in readings:
                source = (
                    "--decimal sets"
                    if options.decimal or not shown_by
                    else f"cell {shown_by.reference} has"
                )
                raise InputError(
                    f"{cell.place}: {quoted(cell.text)} does not fit the decimal {mark} that "
                    f"{source}. Write all the numbers one way"
                )
            usual = point_is_usual and "," not in cell.text and not currency
            if not mark and not usual and readings["point"] != readings["comma"]:
                ways = (
                    Remedy(f"To read {plain(v)}", ("--decimal", k)) for k, v in readings.items()
                )
                raise unsettled(cell.place, f"{quoted(cell.text)} is ambiguous", *ways)
        self.mark = mark or "point"
        self._values = {
            cell[2:]: to_significant(readings[self.mark], options.significant)
            for cell, readings, _ in read
        }

    def __getitem__(self, cell: Cell) -> Fraction:
        return self._values[cell[2:]]

    def peek(self, cell: Cell) -> Fraction | None:
        """The value of any cell of the file, if it has one. For checks, never for the game."""
        if (known := self._values.get(cell[2:])) is not None:
            return known
        try:
            return _readings(cell, limits.DIGITS)[0].get(self.mark)
        except InputError:
            return None
