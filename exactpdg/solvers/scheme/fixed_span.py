"""The span of the fixed coalitions, through an integer basis of its orthogonal complement."""

from math import gcd

from ...games.coalitions import members


class Span:
    """S lies outside exactly when w(S) ≠ 0 for some w in `complement`. It starts as span{N}."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.complement: list[list[int]] = []
        for player in range(n - 1):
            w = [0] * n
            w[player] = 1
            w[-1] = -1
            self.complement.append(w)
        self._signatures: list[int] | None = None

    def add(self, mask: int) -> None:
        """Drop one w with w(S) ≠ 0, and combine it into the others so that theirs become 0.

        The one with the least |w(S)| keeps the entries small.
        """
        listed = members(mask)
        totals = [sum(map(w.__getitem__, listed)) for w in self.complement]
        if not any(totals):
            return
        chosen = min((k for k, total in enumerate(totals) if total), key=lambda k: abs(totals[k]))
        pivot = self.complement.pop(chosen)
        lead = totals.pop(chosen)
        for k, total in enumerate(totals):
            if total:
                w = [lead * a - total * b for a, b in zip(self.complement[k], pivot)]
                divisor = gcd(*w)
                self.complement[k] = [a // divisor for a in w]
        self._signatures = None

    @property
    def signatures(self) -> list[int]:
        """One integer a player, packing all the w_i. S is in the span when its sum is 0."""
        if self._signatures is None:
            self._signatures = [0] * self.n
            for w in self.complement:
                width = sum(map(abs, w)).bit_length() + 1
                self._signatures = [(s << width) + a for s, a in zip(self._signatures, w)]
        return self._signatures

    def __contains__(self, mask: int) -> bool:
        return not sum(map(self.signatures.__getitem__, members(mask)))
