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
            if member.strip():
                yield "".join([*pieces[:start], MEMBER, *pieces[stop:]]), member


def _hints(pattern: str, role: str) -> int:
    return len(_HINTS[role].findall(pattern.lower().replace("_", " ")))


def fitting_patterns(names: Sequence[str]) -> list[str]:
    """Patterns that cover the names between them, with the same members as far as possible."""
    matches: dict[str, dict[str, str]] = defaultdict(dict)
    patterns_of = defaultdict(set)
    for name in names[:_SAMPLE]:
        for pattern, member in _cuts(name):
            matches[pattern][name] = member
            patterns_of[member].add(pattern)

    def merit(pattern: str) -> tuple[bool, int, int, int, int]:
        members = matches[pattern].values()
        is_hinted = any(_hints(member, role) for member in members for role in _HINTS)
        shared = sum(len(patterns_of[member]) > 1 for member in members)
        if shared == 1:  # one member alone shows no pattern
            shared = 0
        part = pattern.partition(MEMBER)[0].count("/")
        return not is_hinted, shared, len(members), -part, len(pattern)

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


def fits(pattern: str, name: str) -> bool:
    before, _, after = pattern.partition(MEMBER)
    return bool(re.fullmatch(f"{re.escape(before)}[^/]+{re.escape(after)}", name))


def likely_roles(patterns: Sequence[str], has_negatives: bool) -> list[tuple[str, str]]:
    """A role for some of the patterns, to be confirmed by the user."""
    roles = []
    for role, other in (("use", "generation"), ("generation", "use")):
        leads = {pattern: _hints(pattern, role) - _hints(pattern, other) for pattern in patterns}
        best = max(leads.values(), default=0)
        roles += [(role, pattern) for pattern in patterns if leads[pattern] == best > 0]
    if {role for role, _ in roles} == {"use", "generation"}:
        return roles
    if len(patterns) > 1 and not has_negatives:
        hinted = dict(reversed(roles))
        others = [pattern for pattern in patterns if pattern not in hinted.values()]
        return [(role, hinted.get(role) or others.pop(0)) for role in ("use", "generation")]
    return [("net", pattern) for pattern in patterns[:1]]
