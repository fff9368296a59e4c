"""Names that may be one name, misspelt. The time is linear in the number of names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from ...quoting import quoted

LONGEST_COMPARED = 40
NEIGHBOURS = 8


def _letters(name: str) -> str:
    """Without the numbers and single letters that set Hub 1 and Hub 2, or Zone A and B, apart."""
    return re.sub(r"\d+|\b\w\b", "", name).strip()


def _alike(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Pairs one slip apart, which meet once each drops a letter; and a name inside a longer one."""
    buckets: dict[tuple[str, str], list[str]] = defaultdict(list)
    folded = {name: name[:LONGEST_COMPARED].casefold() for name in names}
    whole = {text: name for name, text in folded.items()}
    for name, text in folded.items():
        bare = "".join(filter(str.isalpha, unicodedata.normalize("NFKD", _letters(text))))
        marks = "".join(re.findall(r"\d+|\b\w\b", text))
        met = [whole.get(text[:k].strip()) for k in range(4, len(text))]
        met += [whole.get(text[cut.end() :]) for cut in re.finditer(r"\W+(?=....)", text)]
        met = [other for other in met if other and _letters(folded[other]) != _letters(text)]
        for key in {bare, *(bare[:k] + bare[k + 1 :] for k in range(len(bare)))}:
            if len(bare) >= 4:
                met += buckets[key, marks][:NEIGHBOURS]
                buckets[key, marks].append(name)
        yield from ((other, name) for other in sorted(set(filter(None, met))) if other != name)


def _notes(role: str, pairs: Collection[tuple[str, str]]) -> Iterator[str]:
    partners = defaultdict(set)
    for name, partner in pairs:
        partners[name].add(partner)
    if len({partner for _, partner in pairs}) * len(partners) > len(pairs):
        for a, b in _alike(partners):
            if partners[a].isdisjoint(partners[b]):
                yield f"{quoted(a)} and {quoted(b)} were read as two {role}s, but may be one"


def possible_misspellings(rows: Collection[tuple[str, str]]) -> list[str]:
    """A mistyped name makes a new player or market, whose rows just fill the true one's gaps."""
    swapped = [(market, player) for player, market in rows]
    return [*islice(_notes("player", rows), 5), *islice(_notes("market", swapped), 5)]
