"""Currency signs and codes. They are dropped from amounts, once all are seen to agree."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ...quoting import quoted
from ..options import ReadOptions, raise_unless_accepted
from ..to_cells.cell import Cell

_CODES = (
    "AED AUD BRL CAD CHF CNY CZK DKK EUR GBP HKD HUF ILS INR JPY KRW MXN NOK NZD PLN RON RUB SEK "
    "SGD THB TRY UAH USD ZAR ARS BDT BGN BHD CLP CNH COP CRC DOP DZD EGP ETB GHS HRK IDR IQD IRR "
    "ISK JOD KES KWD KZT LKR MAD MYR NGN OMR PEN PHP PKR QAR RMB RSD SAR TND TWD TZS UGX UYU VND "
    "XAF XOF"
)
# The currencies each sign can stand for.
_SIGNS = {
    "€": "EUR",
    "£": "GBP",
    "$": "USD ARS AUD BRL CAD CLP COP HKD MXN NZD SGD TWD",
    "¥": "JPY CNY RMB",
    "₹": "INR",
    "₩": "KRW",
    "₽": "RUB",
    "₺": "TRY",
    "₪": "ILS",
    "₴": "UAH",
    "฿": "THB",
    "US$": "USD",
    "A$": "AUD",
    "C$": "CAD",
    "CA$": "CAD",
    "AU$": "AUD",
    "HK$": "HKD",
    "MX$": "MXN",
    "NT$": "TWD",
    "NZ$": "NZD",
    "S$": "SGD",
    "R$": "BRL",
    "Ft": "HUF",
    "Rp": "IDR",
    "RM": "MYR",
    "Rs": "INR LKR PKR",
    "lei": "RON",
    "元": "CNY RMB TWD",
    "円": "JPY",
    "zł": "PLN",
    "Kč": "CZK",
    "kr": "DKK ISK NOK SEK",
    "Fr.": "CHF",
}
_NAMES = sorted([*_CODES.split(), *_SIGNS], key=len, reverse=True)
# Beside the names above: any sign in Unicode's block of currencies, with the letters before it.
CURRENCY = re.compile(
    r"(?<![A-Za-z])[A-Z]{1,3}[$£¥](?![A-Za-z])|"
    + "|".join(
        f"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])" if name[0].isalpha() else re.escape(name)
        for name in _NAMES
    )
    + "|[¤֏؋৳៛﷼\u20a0-\u20c0＄￡￥￦]"
)
# The parts of a number format. What is captured is printed.
_LITERAL = re.compile(
    r"[_*]."  # padding
    r'|"([^"]*)"|\\(.)'  # quoted or escaped text
    r"|\[\$([^-\]]*)[^\]]*\]"  # a currency, and its locale
    r"|\[[^\]]*\]"  # a colour or a condition
    r"|([^\x00-\x7f]|[$%])"  # a sign that needs no quotes
)


@lru_cache(maxsize=256)
def format_text(code: str) -> str:
    """What a workbook's number format prints beside the digits. `_€` only pads by a €'s width."""
    if code == "General":
        return ""
    printed = "".join("".join(parts) for parts in _LITERAL.findall(code.split(";")[0]))
    return printed.strip(" \xa0-+()")


def is_percent_format(code: str) -> bool:
    return "%" in re.sub(r'[_*\\].|"[^"]*"', "", code)


def currency_in(text: str) -> str | None:
    match = CURRENCY.search(text)
    return match[0] if match else None


def _meanings(name: str, on_amounts: bool = False) -> set[str]:
    if on_amounts and name == "$":
        return {"USD"}
    return set(_SIGNS.get(name, name).split())


def _vagueness(name: str) -> tuple[int, str]:
    """Least for the name that stands for the fewest currencies."""
    return len(_SIGNS.get(name, name)), name


def one_currency(
    mentions: Iterable[tuple[str, Cell]], options: ReadOptions, on_amounts: bool = False
) -> str | None:
    """The currency that all the mentions can mean, by its most exact name.

    Under the header HKD a bare $ is HK$. Beside an amount in HK$ it is another dollar.
    """
    seen: dict[str, Cell] = {}
    for currency, cell in mentions:
        if currency in seen:
            continue
        meanings = _meanings(currency, on_amounts)
        for other, first in seen.items():
            if meanings.isdisjoint(_meanings(other, on_amounts)):
                cause = (
                    f"mixed currencies: this is in {quoted(currency)}, and cell {first.reference} "
                    f"in {quoted(other)}. Convert the amounts to one currency"
                )
                when = "If the two signs mean the same"
                raise_unless_accepted(options, "currencies", cell.place, cause, when)
                return None
        seen[currency] = cell
    return min(seen, key=_vagueness, default=None)


def are_different_currencies(first: str | None, second: str | None) -> bool:
    """Whether both name a currency, and no currency goes by both names."""
    one = currency_in(first or "")
    other = currency_in(second or "")
    if one is None or other is None:
        return False
    return _meanings(one).isdisjoint(_meanings(other))
