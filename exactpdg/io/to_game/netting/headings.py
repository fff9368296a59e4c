"""What the headers show, if not one member each in one unit."""

import re
from collections import Counter, defaultdict
from itertools import combinations

from ...meters.numbers import Whole
from ...meters.times import is_time
from ...to_table.currencies import currency_in

MOST_CHANNELS = 4  # that one member may have; more columns under one word are a kind of member
DAY_PARTS = 12  # numbered headers, before they look more like hours or months than like members
_ENERGY = re.compile(r"(?<![^\W_])(?:[kmg]?wh|[kmg]w)(?![^\W_])", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"[°℃℉%²³]|(?<![^\W_])(?:m[23]|[kM]?(?:var|VAr|VA)h?|Hz|hPa)(?![^\W_])")
_BREAK = re.compile(r"[\s_/()\[\]:,]+|-(?=\w)|(?<=[a-z])(?=[A-Z])|\.(?=[^\W\d])")
_NUMBERING = re.compile(r"\D?\d+\D?|\w")


def in_other_units(texts: list[str]) -> list[int]:
    """Headers with a unit that is no energy, or without the energy that most others state."""
    has_energy = [bool(_ENERGY.search(text)) for text in texts]
    is_usual = 2 * sum(has_energy) > len(texts)
    return [
        k
        for k, text in enumerate(texts)
        if _OTHER_UNIT.search(text) or _has_currency(text) or (is_usual and not has_energy[k])
    ]


def _has_currency(text: str) -> bool:
    """As in `Spot (EUR)` or `EUR/kWh`. A bare code may be a member's name."""
    return currency_in(text) is not None and bool(re.search(r"[(\[/]", text))


def times_across(texts: list[str], has_times_down: bool) -> list[int]:
    """Headers that are times, or that count periods which the rows do not."""
    times = [k for k, text in enumerate(texts) if is_time(text)]
    if has_times_down:
        times = [k for k in times if not texts[k].isdigit()]  # meter numbers
    if times or has_times_down or len(texts) < DAY_PARTS:
        return times
    numbers = [re.sub(r"\D", "", text).lstrip("0") for text in texts]
    counts = [str(count).lstrip("0") for count in range(len(texts) + 1)]
    return list(range(len(texts))) if numbers in (counts[:-1], counts[1:]) else []


def _by_stem(texts: list[str]) -> list[dict[str, int]]:
    """Columns whose headers differ in one word, each under that word."""
    stems: dict[tuple[str, ...], dict[str, int]] = defaultdict(dict)
    for k, text in enumerate(texts):
        words = [word.casefold() for word in _BREAK.split(_ENERGY.sub(" ", text)) if word]
        stems[tuple(words)][""] = k
        for place, word in enumerate(words):
            if len(words) > 1 and not _NUMBERING.fullmatch(word):
                stems[(*words[:place], *words[place + 1 :])][word] = k
    most = min(MOST_CHANNELS, len(texts) - 1)
    return [columns for columns in stems.values() if 1 < len(columns) <= most]


def _are_two_directions(one: Whole, other: Whole) -> bool:
    if not one.any() or not other.any():
        return False
    are_opposite = (one.max() > 0) != (other.max() > 0)
    return bool(are_opposite or not ((one != 0) & (other != 0)).any())


def of_one_member(texts: list[str], net: Whole) -> list[int]:
    """Columns of one sign each, under headers that differ in one word.

    The same two words part other columns too, or the two columns run in opposite directions.
    """
    has_one_sign = [not column.min() < 0 < column.max() for column in net]
    pairs = [
        (words, [columns[word] for word in words])
        for columns in _by_stem(texts)
        for words in combinations(sorted(columns), 2)
        if all(has_one_sign[columns[word]] for word in words)
    ]
    uses = Counter(words for words, _ in pairs)
    found = set()
    for words, (one, other) in pairs:
        if uses[words] > 1 or _are_two_directions(net[one], net[other]):
            found |= {one, other}
    return sorted(found)
