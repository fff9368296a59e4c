"""What the three kinds of game share: a copy with some fields changed."""

from collections.abc import Mapping
from typing import Any, Self

from ..errors import InputError
from ..preview import Previewed
from ..quoting import quoted
from .fields import Reading, freeze


class Replaceable(Previewed):
    _reading: Reading

    @property
    def warnings(self) -> tuple[str, ...]:
        """What its file left in doubt, each with the flag that settles it."""
        return tuple(map(str, self._reading.warnings))

    def _arguments(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Every argument of the constructor, as it is needed beside these changes."""
        raise NotImplementedError

    def replace(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed.

        >>> game = ProductionDistributionGame(profit=[9, 6], demand=[2, 7], players=["A", "B"])
        >>> game.replace(demand={"B": 8, "A": 2}).value(["A", "B"])
        Fraction(90, 1)
        """
        arguments = self._arguments(changes)
        for key in changes.keys() - arguments.keys():
            raise InputError(f"replace: {quoted(key)} is not one of {', '.join(arguments)}")
        copy = type(self)(**arguments | changes)
        freeze(copy, _reading=self._reading._replace(absent=()))
        return copy

    __replace__ = replace
