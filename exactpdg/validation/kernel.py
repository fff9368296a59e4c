"""Whether an allocation is a point of the kernel, or of the prekernel."""

from fractions import Fraction
from itertools import permutations

from ..games import Game
from ..games.coalitions import everyone, members
from ..games.fields import Vector
from .surplus import surpluses


def _maximum_surpluses(surplus: list[Fraction], n: int) -> dict[tuple[int, int], Fraction]:
    """s_ij, the largest surplus of a coalition with i and without j.

    The coalitions come by falling surplus, so the first to part i from j gives s_ij.
    """
    largest = {}
    unparted = [everyone(n) ^ (1 << i) for i in range(n)]
    for mask in sorted(range(1, everyone(n)), key=surplus.__getitem__, reverse=True):
        for i in members(mask):
            for j in members(unparted[i] & ~mask):
                largest[i, j] = surplus[mask]
            unparted[i] &= mask
        if not any(unparted):
            break
    return largest


def kernel_violation(game: Game, shares: Vector, pre: bool) -> Fraction:
    """The most by which a condition fails, which is 0 exactly in the kernel (prekernel if `pre`).

    Both split v(N). In the prekernel s_ij = s_ji. In the kernel nobody gets less than its own
    value, and s_ij may exceed s_ji if j gets just that.
    """
    n = len(shares)
    surplus = surpluses(game, shares)
    largest = _maximum_surpluses(surplus, n)
    violations = [abs(surplus[everyone(n)])]
    if not pre:
        violations += [surplus[1 << i] for i in range(n)]
    for i, j in permutations(range(n), 2):
        demand = largest[i, j] - largest[j, i]
        if not pre:
            above_own_value = -surplus[1 << j]
            demand = min(demand, above_own_value)
        violations.append(demand)
    return max(violations)
