"""A date as text, to a number of days since 1970."""

import re
from collections import defaultdict
from datetime import date
from functools import cache, lru_cache

ORDERS = ("day-first", "month-first", "year-first")
_EPOCH = date(1970, 1, 1).toordinal()
_YEARS = range(1970, 2100)  # narrow, so that few meter numbers pass for compact dates
_LANGUAGES = "en de fr nl es it pt ca da sv nb fi pl cs sk sl hu ro el"
_WORD = re.compile(r"[^\W\d_]{3,}")
_SHAPE = re.compile(r"(?:[^\W\d_]{2,10}\.?,? )?\w+(?:[-/., ]+(?:de )?\w+){0,2}\.?")
_NUMERIC = re.compile(r"(?:[^\W\d_]{2,10}\.?,? )?(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_MONTH = re.compile(r"(\d{4})-(\d\d)")


@cache
def _months(languages: str) -> dict[str, int]:
    """Each name of a month, and each start of one, that means the same in all the languages."""
    from babel.dates import get_month_names

    meanings = defaultdict(set)
    for language in languages.split():
        names = [
            *get_month_names("wide", "format", language).items(),
            *get_month_names("wide", "stand-alone", language).items(),
            *get_month_names("abbreviated", "format", language).items(),
        ]
        for month, name in names:
            for word in _WORD.findall(name.casefold()):
                for length in range(3, len(word) + 1):
                    meanings[word[:length]].add(month)
    meanings["mrz"].add(3)  # as Windows abbreviates März
    return {word: min(months) for word, months in meanings.items() if len(months) == 1}


def _day_number(year: str, month: str | int, day: str) -> int | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    full_year = 2000 + int(year) if len(year) == 2 else int(year)
    if full_year not in _YEARS:
        return None
    try:
        return date(full_year, int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        return None


def _named_month(text: str) -> int | None:
    """As in 31-Dec-2025, 3. Mai 2026 or Sun, May 3, 2026."""
    numbers = re.findall("[0-9]+", text)
    words = _WORD.findall(text.casefold())
    if len(numbers) != 2 or not words or not _SHAPE.fullmatch(text):
        return None
    month = _months("en").get(words[-1]) or _months(_LANGUAGES).get(words[-1])
    if month is None:
        return None
    if len(numbers[0]) == 4:
        return _day_number(numbers[0], month, numbers[1])
    return _day_number(numbers[1], month, numbers[0])


@lru_cache(maxsize=2**14)
def day_of(text: str, order: str) -> int | None:
    """None if it is no date. The `order` counts only where the text does not show its own."""
    if compact := _COMPACT.fullmatch(text):
        return _day_number(*compact.groups())
    if month := _MONTH.fullmatch(text):
        return _day_number(month[1], month[2], "1")
    numeric = _NUMERIC.fullmatch(text)
    if numeric is None:
        return _named_month(text)
    first, _, second, third = numeric.groups()
    if len(first) == 4 or order == "year-first":
        return _day_number(first, second, third)
    if order == "month-first":
        return _day_number(third, first, second)
    return _day_number(third, second, first)


def is_dotted(text: str) -> bool:
    """Those who write 03.05.2026 put the day first."""
    return bool(re.search(r"\d\. ?\d\d?\. ?\d\d", text))
