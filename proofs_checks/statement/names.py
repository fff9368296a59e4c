"""Names that look alike, and a spelling of each that shows how it differs."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from .. import work
from .assets import asset

# Both lists are written out, so that Python and every browser agree whatever Unicode they know.
# Controls, and what hides or reorders text. These are spelt out wherever they stand.
_UNSEEN = "\0-\x1f\x7f-\x9f\xad\u200b-\u200f\u2028-\u202e\u2060-\u206f\ud800-\udfff\ufeff"
# The rest of Unicode's default-ignorable characters. Honest names have some, as in an emoji.
_IGNORABLE = (
    "\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\ufe00-\ufe0f\uffa0\ufff0-\ufff8"
    "\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff"
)
_ALWAYS_SPELT = re.compile(f"[{_UNSEEN}]")
_INVISIBLE = re.compile(f"[{_UNSEEN}{_IGNORABLE}]")
# A backslash is spelt where it would begin a code, so that no name can imitate another's spelling.
_LIKE_A_CODE = re.compile(r"\\(?=[uU])")
# Anything but the visible ASCII characters, and among those the backslash and the I, which is an l.
_DOUBTFUL = re.compile(r"[^!-HJ-\[\]-~]")


def _code(found: re.Match[str]) -> str:
    point = ord(found[0])
    return f"\\u{point:04x}" if point <= 0xFFFF else f"\\U{point:08x}"


def visible(text: str) -> str:
    return _ALWAYS_SPELT.sub(_code, text)


def _spelt(name: str) -> str:
    return visible(_LIKE_A_CODE.sub(_code, name))


@cache
def _prototypes() -> dict[int, str]:
    classes = json.loads(asset("look_alikes.json"))["classes"]
    return {ord(alike): prototype for prototype, others in classes.items() for alike in others}


def _look(name: str) -> str:
    """The same for names that a reader could take for one: a skeleton, as in Unicode's UTS #39."""
    work.spend(4 * (work.FRACTION + len(name)))
    if not name.isascii():
        work.spend(len(name) ** 2 // 64)  # sorting a run of accents is quadratic
    letters = unicodedata.normalize("NFKD", name).translate(_prototypes())
    words = _INVISIBLE.sub("", letters).split(" ")
    return " ".join(filter(None, words))


def look_alikes(names: Iterable[str]) -> list[list[str]]:
    """The sets of two or more different names that have one look."""
    by_look = defaultdict(list)
    for name in dict.fromkeys(names):
        by_look[_look(name)].append(name)
    return [twins for twins in by_look.values() if len(twins) > 1]


def _common_length(names: list[str]) -> int:
    for place, letters in enumerate(zip(*names)):
        if len(set(letters)) > 1:
            return place
    return min(map(len, names))


def spelt_apart(twins: list[str]) -> list[str]:
    """Between their common start and end, each doubtful character is given as its code."""
    start = _common_length(twins)
    ending = _common_length([name[start:][::-1] for name in twins])
    spellings = []
    for name in twins:
        end = len(name) - ending
        middle = _DOUBTFUL.sub(_code, name[start:end])
        spellings.append(_spelt(name[:start]) + middle + _spelt(name[end:]))
    return spellings


def spellings(names: Iterable[str]) -> dict[str, str]:
    """How each name is printed."""
    printed = {name: _spelt(name) for name in names}
    for twins in look_alikes(printed):
        printed.update(zip(twins, spelt_apart(twins)))
    return printed
