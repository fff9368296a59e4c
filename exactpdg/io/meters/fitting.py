"""Patterns that would fit a list of names. They are offered, and never applied."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from .patterns import MEMBER

# These only put the likelier patterns first in an offer. No reading depends on them.
_HINTS = {
    "use": re.compile(r"\buse|load|import|consum|conso|afname|verbr|bezug|demand"),
    "generation": re.compile(r"gener|\bpv|solar|export|inje|produ|einspeis|erzeug|feed"),
}
_SAMPLE = 2_000  # names
_LONGEST = 12  # words and separators in a member's name


def _cuts(name: str) -> Iterator[tuple[str, str]]:
    """Each run of words within one part of the name, with the pattern that it leaves."""
    pieces = re.split("([/ _-])", name)
    for start in range(0, len(pieces), 2):
        for stop in range(start + 1, min(len(pieces), start + _LONGEST) + 1, 2):
            member = "".join(pieces[start:stop])
            if "/" in member:
                break
            if member.strip() and member != "*":
                yield "".join([*pieces[:start], MEMBER, *pieces[stop:]]), member


def hints(pattern: str, role: str) -> int:
    return len(_HINTS[role].findall(pattern.lower().replace("_", " ")))


def is_hinted(text: str) -> bool:
    return any(hints(text, role) for role in _HINTS)


def _correspond(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether both vary, and each text in one always stands beside the same text in the other."""
    pairs = len(set(zip(one, other)))
    return pairs > 1 and len(set(one)) == len(set(other)) == pairs


def _without_restatements(names: Sequence[str]) -> list[str]:
    """A star for each part that only restates an earlier one, as a meter's number does a name."""
    rows = [name.split("/") for name in names]
    if len(set(map(len, rows))) > 1:
        return list(names)
    parts: list[Sequence[str]] = []
    for part in zip(*rows):
        restates = any(_correspond(earlier, part) for earlier in parts)
        if restates and not any(map(is_hinted, set(part))):
            parts.append(["*"] * len(rows))
        else:
            parts.append(part)
    return ["/".join(row) for row in zip(*parts)]


def fitting_patterns(names: Sequence[str]) -> list[str]:
    """Patterns that cover the names between them, with the same members as far as possible."""
    matches: dict[str, dict[str, str]] = defaultdict(dict)
    patterns_of = defaultdict(set)
    for name in _without_restatements(names[:_SAMPLE]):
        for pattern, member in _cuts(name):
            matches[pattern][name] = member
            patterns_of[member].add(pattern)

    def merit(pattern: str) -> tuple[bool, int, int, int, int]:
        members = matches[pattern].values()
        has_hints = any(map(is_hinted, members))
        shared = sum(len(patterns_of[member]) > 1 for member in members)
        if shared == 1:  # one member alone shows no pattern
            shared = 0
        part = pattern.partition(MEMBER)[0].count("/")
        return not has_hints, shared, len(members), -part, len(pattern)

    best = max(matches, key=merit, default=None)
    if best is None:
        return []
    known = set(matches[best].values())

    def likeness(pattern: str) -> tuple[int, bool, bool, int]:
        same_part = pattern.partition(MEMBER)[0].count("/") == best.partition(MEMBER)[0].count("/")
        whole_part = MEMBER in pattern.split("/")
        shared = len(known.intersection(matches[pattern].values()))
        return shared, same_part, whole_part == (MEMBER in best.split("/")), len(matches[pattern])

    chosen = []
    covered: set[str] = set()
    for pattern in [best, *sorted(matches, key=likeness, reverse=True)]:
        if covered.isdisjoint(matches[pattern]):
            chosen.append(pattern)
            covered.update(matches[pattern])
    return chosen
