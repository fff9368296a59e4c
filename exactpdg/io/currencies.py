"""Currency signs and codes. They are dropped from amounts, once all are seen to agree."""

import re
from collections.abc import Iterable

from ..errors import InputError
from .cells import Cell

_CODES = (
    "AED AUD BRL CAD CHF CNY CZK DKK EUR GBP HKD HUF ILS INR JPY KRW MXN NOK NZD PLN RON RUB SEK "
    "SGD THB TRY UAH USD ZAR"
)
# The currencies each sign can stand for.
_SIGNS = {
    "€": "EUR",
    "£": "GBP",
    "$": "USD AUD BRL CAD HKD MXN NZD SGD",
    "¥": "JPY CNY",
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
    "R$": "BRL",
    "zł": "PLN",
    "Kč": "CZK",
    "kr": "DKK NOK SEK",
    "Fr.": "CHF",
}
_NAMES = sorted([*_CODES.split(), *_SIGNS], key=len, reverse=True)
CURRENCY = re.compile(
    "|".join(
        f"(?<![A-Za-z]){re.escape(name)}(?![A-Za-z])" if name[0].isalpha() else re.escape(name)
        for name in _NAMES
    )
)


def currency_in(text: str) -> str | None:
    """The currency that a header or a workbook's number format mentions."""
    match = CURRENCY.search(re.sub(r"\[\$([^-\]]*)[^\]]*\]", r" \1 ", text).replace("\\", ""))
    return match[0] if match else None


def require_one_currency(mentions: Iterable[tuple[str, Cell]]) -> None:
    seen: dict[str, Cell] = {}
    for currency, cell in mentions:
        if currency in seen:
            continue
        meanings = set(_SIGNS.get(currency, currency).split())
        for other, first in seen.items():
            if meanings.isdisjoint(_SIGNS.get(other, other).split()):
                raise InputError(
                    f"{cell.place}: mixed currencies: this is in {currency}, and cell "
                    f"{first.reference} in {other}. Convert the amounts to one currency"
                )
        seen[currency] = cell
