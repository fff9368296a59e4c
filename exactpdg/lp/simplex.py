"""The lexicographic dual simplex method, in exact arithmetic.

It minimises c·y over rows a·y ≥ b. A basis is d independent rows, held tight. Column j of the
basis' inverse is the edge that slackens basic row j alone, and c times it is that row's dual value.

The rule cannot cycle. Ties in c·y are broken by minimising y_1, then y_2, and so on, and each
inequality's edge e is kept lexicographically positive in (c·e, e_1, …, e_d). No edge is zero, so
every pivot on a violated row strictly raises (c·y, y_1, …, y_d), and no basis can come back.

Data and results are `fmpq`. The inverse is kept fraction-free, as an integer matrix over the
basis' determinant, which spares a gcd for each entry at each pivot.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from .rows import Pool, Row

# The cost of changing one entry from Python, against one in an operation on a whole matrix. It
# affects only speed. To fit it again, time the two branches of `Simplex._subtract`.
ENTRY_COST = 25


@dataclass(frozen=True)
class Optimal:
    """The lexicographically least optimum, and the nonzero dual values by row key."""

    value: fmpq
    point: list[fmpq]
    duals: dict[Hashable, fmpq]
    basis_inverse: fmpz_mat  # up to a positive factor
    basis: list[Hashable]


@dataclass(frozen=True)
class Infeasible:
    """Weights on rows whose sum reads 0 ≥ a positive number."""

    weights: dict[Hashable, fmpq]


@dataclass(frozen=True)
class Unbounded:
    """A direction that no row stops and along which the objective falls."""

    ray: list[fmpq]


class Simplex:
    def __init__(
        self,
        objective: Sequence[int],
        basis: Sequence[Row],
        pool: Pool,
        equalities: Iterable[int] = (),
    ) -> None:
        """`basis` must be dual feasible, as above. Its rows at `equalities` never leave it."""
        self.size = len(objective)
        self.basis = list(basis)
        self.pool = pool
        self.equalities = set(equalities)
        self.pivots = 0
        self._objective = fmpz_mat(1, self.size, objective)
        matrix = fmpz_mat([row.coefficients for row in basis])
        self._determinant = abs(matrix.det())
        self._inverse = (fmpq_mat(matrix).inv() * self._determinant).numer_denom()[0]

    def point(self) -> tuple[list[fmpz], fmpz]:
        """The basic solution, as numerators over one denominator."""
        bounds, scale = fmpq_mat(self.size, 1, [row.bound for row in self.basis]).numer_denom()
        return (self._inverse * bounds).entries(), scale * self._determinant

    def duals(self) -> list[fmpq]:
        """One for each row of the basis."""
        return [fmpq(u, self._determinant) for u in (self._objective * self._inverse).entries()]

    def optimum(self) -> Optimal:
        numerators, denominator = self.point()
        used = [(row, dual) for row, dual in zip(self.basis, self.duals()) if dual]
        return Optimal(
            sum((row.bound * dual for row, dual in used), fmpq(0)),
            [fmpq(numerator, denominator) for numerator in numerators],
            {row.key: dual for row, dual in used},
            fmpz_mat(self._inverse),
            [row.key for row in self.basis],
        )

    def optimise(self) -> Infeasible | None:
        """Pivot until no row of the pool is violated. After `pool.add`, this is a warm start."""
        while True:
            slacks = self.pool.slacks(*self.point())
            worst = min(slacks, default=fmpz(0))
            if worst >= 0:
                return None
            row = self.pool.rows[slacks.index(worst)]
            if self._enter(row) is None:
                used = zip(self.basis, self._in_basis(row))
                weights = {basic.key: fmpq(-a, self._determinant) for basic, a in used if a}
                return Infeasible(weights | {row.key: fmpq(1)})

    def release(self, position: int) -> Unbounded | None:
        """From a feasible point, lower one basic row's bound until the row leaves the basis.

        The point follows the optimum as the bound falls, and a row enters when it is about to be
        violated. A step of length zero is a pivot of the method above at a bound infinitesimally
        lower, so this cannot cycle either.
        """
        while True:
            ray = (-self._edge(position)).entries()
            numerators, denominator = self.point()
            slacks = self.pool.slacks(numerators, denominator)
            rates = self.pool.slacks(ray, 0)
            blocking = [k for k, rate in enumerate(rates) if rate < 0]
            if not blocking:
                return Unbounded([fmpq(entry) for entry in ray])
            # The least slack / −rate, compared without dividing.
            first = blocking[0]
            for k in blocking:
                if slacks[k] * rates[first] > slacks[first] * rates[k]:
                    first = k
            step = fmpq(slacks[first] * self._determinant, rates[first] * denominator)
            self.basis[position] = self.basis[position]._replace(
                bound=self.basis[position].bound + step
            )
            if self._enter(self.pool.rows[first]) == position:
                return None

    def exchange(self, position: int, row: Row) -> None:
        """Put a row into the basis at a place the caller chooses."""
        self._pivot(position, row, self._in_basis(row))

    def _edge(self, position: int) -> fmpz_mat:
        unit = fmpz_mat(self.size, 1)
        unit[position, 0] = 1
        return self._inverse * unit

    def _in_basis(self, row: Row) -> list[fmpz]:
        return (fmpz_mat(1, self.size, row.coefficients) * self._inverse).entries()

    def _enter(self, row: Row) -> int | None:
        """The lexicographic ratio test, then the pivot. Returns the position taken, if any."""
        rates = self._in_basis(row)
        tied = [j for j, rate in enumerate(rates) if rate > 0 and j not in self.equalities]
        if not tied:
            return None
        costs = (self._objective * self._inverse).entries()
        tied = _least(tied, [costs[j] for j in tied], rates)
        for k in range(self.size):
            if len(tied) == 1:
                break
            entries = [self._inverse[k, j] for j in tied]
            if any(entries):
                tied = _least(tied, entries, rates)
        self._pivot(tied[0], row, rates)
        return tied[0]

    def _pivot(self, position: int, row: Row, rates: list[fmpz]) -> None:
        """The inverse loses the position's edge times the rates, and gets a new determinant."""
        pivot = rates[position]
        rates[position] = pivot - self._determinant
        if abs(pivot) == self._determinant:
            self._subtract(self._edge(position), rates, pivot)
        else:
            correction = self._edge(position) * fmpz_mat(1, self.size, rates)
            divisor = self._determinant if pivot > 0 else -self._determinant
            self._inverse = (self._inverse * pivot - correction) / divisor
            self._determinant = abs(pivot)
        self.basis[position] = row
        self.pivots += 1

    def _subtract(self, edge: fmpz_mat, rates: list[fmpz], pivot: fmpz) -> None:
        """A pivot that keeps the determinant changes only entries with an edge and a rate."""
        rows = [(i, entry) for i, entry in enumerate(edge.entries()) if entry]
        columns = [(j, rate) for j, rate in enumerate(rates) if rate]
        if ENTRY_COST * len(rows) * len(columns) < self.size**2:
            for i, entry in rows:
                for j, rate in columns:
                    self._inverse[i, j] -= entry * rate // pivot
            return
        correction = edge * fmpz_mat(1, self.size, rates)
        if pivot != 1:
            correction /= pivot
        self._inverse -= correction


def _least(tied: list[int], entries: list[fmpz], rates: list[fmpz]) -> list[int]:
    """Those of the tied positions whose entry is least in proportion to its rate."""
    ratios = [fmpq(entry, rates[j]) for j, entry in zip(tied, entries)]
    least = min(ratios)
    return [j for j, ratio in zip(tied, ratios) if ratio == least]
