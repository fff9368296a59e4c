"""Constraints, and a store that evaluates them all in a few matrix products."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, compress
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mat


class Row(NamedTuple):
    """coefficients·y ≥ bound. The caller's `key` names it in the dual solution."""

    key: Hashable
    coefficients: Sequence[int]
    bound: fmpq


class Pool:
    """Rows (a, −b), cleared of denominators, in one integer matrix for each batch added."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self.rows: list[Row] = []
        self._blocks: list[fmpz_mat] = []
        self._live: list[bool] = []  # for each row of the blocks
        self.add(rows)

    def add(self, rows: Iterable[Row]) -> None:
        if batch := list(rows):
            self.rows += batch
            self._live += [True] * len(batch)
            self._blocks.append(fmpz_mat([_homogeneous(row) for row in batch]))

    def keep(self, wanted: Callable[[Row], bool]) -> None:
        """The blocks are rebuilt only once a third of their rows have gone."""
        kept = list(map(wanted, self.rows))
        self.rows = list(compress(self.rows, kept))
        flags = iter(kept)  # one for each row that was live
        self._live = [is_live and next(flags) for is_live in self._live]
        if 3 * len(self.rows) < 2 * len(self._live):
            self._rebuild()

    def _rebuild(self) -> None:
        rows = self.rows
        self.rows = []
        self._blocks = []
        self._live = []
        self.add(rows)

    def slacks(self, numerators: Sequence[fmpz], denominator: fmpz | int) -> list[fmpz]:
        """A positive multiple of a·y − b for each row. With denominator 0, of a·y."""
        column = fmpz_mat(len(numerators) + 1, 1, [*numerators, denominator])
        entries = chain.from_iterable((block * column).entries() for block in self._blocks)
        return list(compress(entries, self._live))


def _homogeneous(row: Row) -> list[int]:
    scale = int(row.bound.q)
    whole = row.coefficients if scale == 1 else [scale * a for a in row.coefficients]
    return [*whole, -int(row.bound.p)]
