"""Names that may be one name, misspelt. The time is linear in the number of names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

from ...quoting import quoted

LONGEST_COMPARED = 40  # characters of a name; this and the next only bound the work
NEIGHBOURS = 8  # earlier names that one is paired with, for each letter that it drops
SHORTEST = 4  # letters; shorter names are often one slip apart on purpose
SHOWN = 5  # pairs of players, and as many of markets
_NUMBERING = re.compile(r"\d+|\b\w\b")
_WORD_BREAK = re.compile(rf"\W+(?=.{{{SHORTEST}}})")


def _letters(name: str) -> str:
    """Without the numbers and single letters that set Hub 1 and Hub 2, or Zone A and B, apart."""
    return _NUMBERING.sub("", name).strip()


def _parts(text: str) -> list[str]:
    """The starts and the last words of a name, which may stand for the whole."""
    starts = [text[:length].strip() for length in range(SHORTEST, len(text))]
    return starts + [text[cut.end() :] for cut in _WORD_BREAK.finditer(text)]


def _slips(text: str) -> set[tuple[str, str]]:
    """Names one slip apart share a key: their letters, less at most one, and their numbering."""
    bare = "".join(filter(str.isalpha, unicodedata.normalize("NFKD", _letters(text))))
    if len(bare) < SHORTEST:
        return set()
    numbering = "".join(_NUMBERING.findall(text))
    shortened = (bare[:k] + bare[k + 1 :] for k in range(len(bare)))
    return {(letters, numbering) for letters in (bare, *shortened)}


def _alike(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Pairs one slip apart, and a name inside a longer one."""
    by_slip: dict[tuple[str, str], list[str]] = defaultdict(list)
    folded = {name: name[:LONGEST_COMPARED].casefold() for name in names}
    by_text = {text: name for name, text in folded.items()}
    for name, text in folded.items():
        met = {
            by_text[part]
            for part in _parts(text)
            if part in by_text and _letters(part) != _letters(text)
        }
        for key in _slips(text):
            met.update(by_slip[key][:NEIGHBOURS])
            by_slip[key].append(name)
        for other in sorted(met - {name, ""}):
            yield other, name


def _notes(role: str, pairs: Collection[tuple[str, str]]) -> Iterator[str]:
    """Each pair is a name in this role and its partner in the other. A full table has no gaps."""
    partners = defaultdict(set)
    for name, partner in pairs:
        partners[name].add(partner)
    full_size = len(partners) * len({partner for _, partner in pairs})
    if len(pairs) >= full_size:
        return
    for one, other in _alike(partners):
        if partners[one].isdisjoint(partners[other]):
            yield f"{quoted(one)} and {quoted(other)} were read as two {role}s, but may be one"


def possible_misspellings(rows: Collection[tuple[str, str]]) -> list[str]:
    """A mistyped name makes a new player or market, whose rows just fill the true one's gaps."""
    swapped = [(market, player) for player, market in rows]
    return [*islice(_notes("player", rows), SHOWN), *islice(_notes("market", swapped), SHOWN)]
