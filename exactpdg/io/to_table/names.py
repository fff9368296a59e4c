"""The names in a table, each in one spelling."""

import unicodedata

from ...errors import InputError, Remedy, unsettled
from ...quoting import quoted
from ..options import ReadOptions
from ..to_cells.cell import Cell, require_sound


def name_key(name: str, options: ReadOptions) -> str:
    """The same for names that differ only in case or in character width."""
    if options.name_case == "distinct":
        return name
    if not name.isascii():
        name = "".join(map(_narrowed, name))
    return unicodedata.normalize("NFC", name).casefold()


def _narrowed(character: str) -> str:
    is_variant = unicodedata.decomposition(character).startswith(("<wide>", "<narrow>"))
    return unicodedata.normalize("NFKC", character) if is_variant else character


def filled_down(names: list[str]) -> list[str]:
    """A pivot table writes a name only in the first of its rows."""
    filled = names[:1]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled


class NameBook:
    """The names in one column, in order of first appearance."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._first: dict[str, tuple[str, Cell]] = {}
        self._spellings: dict[str, str] = {}

    def __call__(self, cell: Cell, name: str | None = None) -> str:
        """The first spelling of the cell's text, or of a `name` that is part of it."""
        name = cell.text if name is None else name
        if name in self._spellings:
            return self._spellings[name]
        require_sound(cell)
        if not name:
            raise InputError(f"{cell.place}: a name is missing")
        spelling, first = self._first.setdefault(name_key(name, self._options), (name, cell))
        if spelling != name and self._options.name_case is None:
            how = "case" if spelling.casefold() == name.casefold() else "character width"
            raise unsettled(
                cell.place,
                f"{quoted(name)} differs only in {how} from {quoted(spelling)} in cell "
                f"{first.reference}",
                Remedy("If they are one", ("--name-case", "merge")),
                Remedy("If they are two", ("--name-case", "distinct")),
            )
        self._spellings[name] = spelling
        return spelling

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self._first.values()]
