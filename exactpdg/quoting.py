"""Users' text in messages."""

from collections.abc import Iterable


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(value: object) -> str:
    """A short, safe mention of an input value."""
    match value:
        case str():
            return "'" + printable(value[:40]) + "..." * (len(value) > 40) + "'"
        case None:
            return "null"
        case bool() | float():
            return str(value).lower()
    return f"a value of type {type(value).__name__}"


def some(entries: Iterable[object], most: int = 20) -> str:
    """The entries with commas between. A list that is cut says so."""
    listed = list(entries)
    more = f" and {len(listed) - most:,} more" * (len(listed) > most)
    return ", ".join(map(str, listed[:most])) + more
