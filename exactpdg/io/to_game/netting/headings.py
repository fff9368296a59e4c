"""What the headers show, if not one member each in one unit."""

import re
from collections import Counter, defaultdict
from itertools import combinations

from ...meters.numbers import Whole
from ...meters.other_units import ENERGY
from ...meters.times import is_time

MOST_CHANNELS = 4  # that one member may have; more columns under one word are a kind of member
DAY_PARTS = 12  # numbered headers, before they look more like hours or months than like members
_BREAK = re.compile(r"[\s_/()\[\]:,]+|-(?=\w)|(?<=[a-z])(?=[A-Z])|\.(?=[^\W\d])")
_NUMBERING = re.compile(r"\D?\d+\D?|\w")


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
        words = [word.casefold() for word in _BREAK.split(ENERGY.sub(" ", text)) if word]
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
    pairs = []
    for columns in _by_stem(texts):
        one_signed = sorted(word for word, k in columns.items() if has_one_sign[k])
        for words in combinations(one_signed, 2):
            pairs.append((words, [columns[word] for word in words]))
    uses = Counter(words for words, _ in pairs)
    found = set()
    for words, (one, other) in pairs:
        if uses[words] > 1 or _are_two_directions(net[one], net[other]):
            found |= {one, other}
    return sorted(found)
