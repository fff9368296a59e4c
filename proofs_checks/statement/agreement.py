"""That the figures which another program worked out are the checker's own."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..errors import Rejected
from ..rationals import Rational, text
from .figures import Part
from .summary import Summary, Sums
from .terms import CLAIM


def _texts(amounts: Iterable[Rational]) -> list[str]:
    return list(map(text, amounts))


def check_totals(
    parts: Sequence[Part], labels: Sequence[str], stated: Mapping[str, Any]
) -> Summary:
    """The stated amounts are in lowest terms."""
    summary = Summary(parts, {"labels": list(labels)})
    own: dict[str, object] = {
        "players": list(summary.amounts),
        "allocation": _texts(summary.shares.values()),
        "amounts": _texts(summary.amounts.values()),
        "stand_alone": _texts(summary.alone.values()),
        "gains": _texts(summary.gains.values()),
        "fingerprint": summary.fingerprint,
    }
    if summary.takings:
        own["takings"] = _texts(summary.takings.values())
        own["adjustments"] = _texts(
            summary.amounts[player] + summary.overpaid[player] - takings
            for player, takings in summary.takings.items()
        )
        own["payments"] = [[paid.payer, paid.payee, text(paid.amount)] for paid in summary.payments]
    for key in own.keys() | stated.keys():
        if own.get(key) != stated.get(key):
            raise Rejected(CLAIM, f"the {key.replace('_', '-')} figures are not the certificate's")
    return summary


def check_energy(parts: Sequence[Part], stated: Mapping[str, Any]) -> None:
    surplus, need = Sums(parts).energy()
    if stated != {"surplus": _texts(surplus.values()), "need": _texts(need.values())}:
        raise Rejected(CLAIM, "the members' surplus and need are not the certificate's")


def require_named_leaver(part: Part) -> None:
    """Whoever can find the nucleolus can find a group that leaves. Owen's rule spares that."""
    if part.leaving.leaver and not part.leaving.named and part.concept != "owen":
        raise Rejected(CLAIM, "some group does better by leaving, and the report does not say so")


def check_figures(part: Part, stated: Mapping[str, Any], shortfall: str | None) -> Summary:
    """The same for one game, whose group `leaving` is said to gain `shortfall`."""
    summary = check_totals([part], [], stated)
    require_named_leaver(part)
    named = part.leaving.named
    if shortfall != (text(named.gain) if named else None):
        raise Rejected(CLAIM, "the gain from leaving is not the certificate's")
    return summary
