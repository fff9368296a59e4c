"""The Maschler scheme (Section 4), written once over an oracle.

Round k solves (M^k): the largest ε with x(S) ≥ v(S) + ε for every S outside the span fixed so
far. Rows come from the oracle as they are needed. The coalitions with a positive dual value are
then fixed; being tight at one optimum is no reason to fix a coalition.

One basis serves all rounds. Fixing turns its dual's rows into equalities and leaves one row, a cap
on ε at its last value; releasing the cap walks from the last optimum to the next.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple, Protocol, runtime_checkable

from flint import fmpq

from ...arithmetic.exact import over_common_denominator
from ...errors import CheckError
from ...games.coalitions import everyone, members
from ...lp import Row, Simplex
from ...lp.rows import Pool
from .fixed_span import Span

# The coalitions that an oracle returns at once. More spare calls to it, and slow every pivot.
CUTS = 20


class Point(NamedTuple):
    """(x, ε), as integers over one positive denominator."""

    shares: list[int]
    excess: int
    denominator: int

    @classmethod
    def of(cls, shares: list[fmpq], excess: fmpq) -> "Point":
        (*numerators, last), denominator = over_common_denominator([*shares, excess])
        return cls(numerators, last, denominator)

    def violates(self, mask: int, value: fmpq | int) -> bool:
        """Whether x(S) < v(S) + ε."""
        paid = sum(map(self.shares.__getitem__, members(mask)))
        return paid < value * self.denominator + self.excess


@runtime_checkable
class Oracle(Protocol):
    """Separation for (M^k). Values are v·`scale`.

    Among a round's optima the scheme takes the one best for the players early in `order`. That
    never changes the answer, and a good order spares most of the pivots.
    """

    n: int
    scale: int
    order: list[int]

    def value(self, mask: int) -> fmpq: ...

    def restrict(self, span: Span) -> None:
        """From now on, consider only the coalitions outside this span."""

    def violated(self, point: Point) -> list[int]:
        """Some coalitions with excess below ε, worst first. Empty only if there is none."""


@dataclass(frozen=True)
class Level:
    """ε_k, the weight λ of each fixed coalition, and of each player held at its own value."""

    excess: fmpq
    coalitions: dict[int, fmpq]
    bounds: dict[int, fmpq] = field(default_factory=dict)


class _Key(NamedTuple):
    mask: int
    is_bound: bool


class Scheme:
    """One run, for two players or more. The variables are −ε, then −x_i in the oracle's order.

    With a `weight` w, the rows are x(S) ≥ v(S) + ε·w(S), and the oracle must separate those.
    """

    def __init__(
        self,
        oracle: Oracle,
        individually_rational: bool = False,
        weight: Callable[[int], int] = lambda _: 1,
    ) -> None:
        n = oracle.n
        self._oracle = oracle
        self._weight = weight
        self.span = Span(n)
        self._order = oracle.order
        others = [self._row(everyone(n) ^ (1 << player)) for player in range(n)]
        rows = others + [self._row(1 << player) for player in range(n)]
        if individually_rational:
            rows += [self._row(1 << player, is_bound=True) for player in range(n)]
        # The rows N∖{i}, with equal weights, are a dual solution to start from.
        basis = [self._row(everyone(n), is_bound=True), *others]
        self._simplex = Simplex([1] + [0] * n, basis, Pool(rows), equalities=[0])

    def _row(self, mask: int, is_bound: bool = False) -> Row:
        """A bound is a row of weight 0."""
        weight = 0 if is_bound else self._weight(mask)
        coefficients = [weight, *(-(mask >> player & 1) for player in self._order)]
        return Row(_Key(mask, is_bound=not weight), coefficients, self._oracle.value(mask))

    def _point(self) -> Point:
        numerators, denominator = self._simplex.point()
        divisor = denominator
        for numerator in numerators:
            divisor = divisor.gcd(numerator)
        shares = [0] * self._oracle.n
        for player, numerator in zip(self._order, numerators[1:]):
            shares[player] = -int(numerator // divisor)
        return Point(shares, -int(numerators[0] // divisor), int(denominator // divisor))

    def allocation(self) -> list[fmpq]:
        """The optimum of the last round solved; after the final one, the (pre)nucleolus."""
        point = self._point()
        return [fmpq(share, point.denominator * self._oracle.scale) for share in point.shares]

    @property
    def pivots(self) -> int:
        return self._simplex.pivots

    @property
    def rank(self) -> int:
        return self._oracle.n - len(self.span.complement)

    def next_level(self) -> Level:
        """Solve one round. Call it while `rank` is below n."""
        simplex = self._simplex
        self._oracle.restrict(self.span)
        if self.rank > 1:
            cap = self._fix()
            self._drop_spanned_rows()
            if simplex.release(cap):
                raise CheckError("a round of the Maschler scheme is unbounded")
        while True:
            if simplex.optimise():
                raise CheckError("a round of the Maschler scheme is infeasible")
            point = self._point()
            cuts = self._oracle.violated(point)
            if not cuts:
                break
            simplex.pool.add(map(self._row, cuts))
        duals = {_key(simplex.basis[place]): dual for place, dual in self._support().items()}
        for key in duals:
            self.span.add(key.mask)
        return _level(fmpq(point.excess, point.denominator * self._oracle.scale), duals)

    def _drop_spanned_rows(self) -> None:
        """A row's coefficients pick out its players faster than its mask does."""
        signatures = [0, *(self.span.signatures[player] for player in self._order)]
        self._simplex.pool.keep(lambda row: sum(compress(signatures, row.coefficients)) != 0)

    def _support(self) -> dict[int, fmpq]:
        """The positive dual values, by place in the basis."""
        duals = enumerate(self._simplex.duals())
        return {place: u for place, u in duals if u > 0 and place not in self._simplex.equalities}

    def _fix(self) -> int:
        """Swap the dual's rows for equalities x(S) = c(S) and a cap on ε; return its place."""
        simplex = self._simplex
        point = self._point()
        (cap, *others) = self._support()
        excess = fmpq(point.excess, point.denominator)
        simplex.exchange(cap, Row("cap", [1] + [0] * self._oracle.n, -excess))
        for position in others:
            key, (weight, *shares), bound = simplex.basis[position]
            if weight:
                simplex.exchange(position, Row(key, [0, *shares], bound + weight * excess))
            simplex.equalities.add(position)
        return cap


def _key(row: Row) -> _Key:
    if not isinstance(row.key, _Key):
        raise CheckError("the cap on the excess stayed in the basis")
    return row.key


def _level(excess: fmpq, duals: dict[_Key, fmpq]) -> Level:
    unit = min(duals.values())
    ordered = sorted(duals.items())
    return Level(
        excess,
        {key.mask: dual / unit for key, dual in ordered if not key.is_bound},
        {key.mask.bit_length() - 1: dual / unit for key, dual in ordered if key.is_bound},
    )
