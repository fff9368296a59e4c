"""What the signers must be told: who could gain by leaving, and what else is not as it seems."""

from collections.abc import Iterable
from fractions import Fraction

from ..coalitions import members
from ..rationals import Rational
from .blocks import Text, joined, name, say
from .figures import Part
from .money import Money, decimal
from .names import look_alikes, spelt_apart
from .summary import Summary, Sums

LISTED = 12  # warnings of one kind, or tariffs
NAMED = 40  # players in a sentence: a signer must be able to tell who would leave
HALF_A_CENT = Fraction(1, 200)


def _listed(names: list[Text]) -> Text:
    if len(names) > NAMED:
        shown = NAMED - 2
        names = [*names[:shown], say("others", count=decimal(len(names) - shown, 0))]
    if len(names) == 1:
        return names[0]
    return say("and", first=joined(names[:-1], ", "), last=names[-1])


def better_apart(players: list[Text], group: int, gain: Rational, sense: str, money: Money) -> Text:
    """A clause on what a group would gain. A long group is given through those it leaves out."""
    inside = [players[i] for i in members(group)]
    everyone = (1 << len(players)) - 1
    outside = [players[i] for i in members(everyone ^ group)]
    if len(inside) > LISTED and len(inside) > len(outside):
        who = say("everyone_except", names=_listed(outside))
    else:
        who = _listed(inside)
    size = "one" if len(inside) == 1 else "several"
    if not money.shown(gain):
        return say(f"apart.{size}.little.{sense}", group=who, gain=money(money.least))
    return say(f"apart.{size}.{sense}", group=who, gain=money(gain))


def _leaving_warnings(summary: Summary, part: Part) -> list[Text]:
    no_core = say(f"warning.no_core.{summary.sense}")
    if part.leaving.leaver is None:
        return [] if part.has_core else [no_core]
    group, gain = part.leaving.leaver
    players = [summary.player(player) for player in part.game.players]
    apart = better_apart(players, group, gain, summary.sense, summary.money)
    if part.has_core:
        return [say("warning.rounding", apart=apart)]
    return [joined([no_core, say("warning.this_split", apart=apart)], " ")]


def _is_cent_rounding(sums: Sums) -> bool:
    gaps = (sum(part.amounts) - sum(part.shares) for part in sums.parts)
    return all(-HALF_A_CENT <= gap <= HALF_A_CENT for gap in gaps)


def _total_sentences(summary: Summary, sums: Sums) -> list[Text]:
    """Why the total in the table is not the exact one, if that shows."""
    money = summary.money
    total = sum(sums.amounts.values())
    gap = money.shown(total) - money.shown(sum(sums.shares.values()))
    if not gap:
        return []
    key = "total.over" if gap > 0 else "total.under"
    return [say(key, sum=money(total), gap=money(max(gap, -gap)))]


def total_remark(summary: Summary) -> list[Text]:
    """Rounding to the nearest cent is normal, so is no warning."""
    return _total_sentences(summary, summary) if _is_cent_rounding(summary) else []


def _total_warnings(summary: Summary, sums: Sums) -> list[Text]:
    return [] if _is_cent_rounding(sums) else _total_sentences(summary, sums)


def game_warnings(summary: Summary, sums: Sums) -> list[Text]:
    """For the sums of one game."""
    return _leaving_warnings(summary, sums.parts[0]) + _total_warnings(summary, sums)


def look_alike_warnings(*name_lists: Iterable[str]) -> list[Text]:
    found = [twins for names in name_lists for twins in look_alikes(names)]
    warnings = []
    for twins in found[:LISTED]:
        spelt = [name(f"'{spelling}'") for spelling in spelt_apart(twins)]
        warnings.append(say("warning.look_alike", names=_listed(spelt)))
    if len(found) > LISTED:
        warnings.append(say("warning.more_look_alikes", count=decimal(len(found) - LISTED, 0)))
    return warnings


def name_warnings(summary: Summary) -> list[Text]:
    return look_alike_warnings(summary.players, summary.markets, summary.labels)


def checked_warnings(summary: Summary) -> list[Text]:
    """Those that follow from the certificates, so that no sender can drop them."""
    if not summary.labels:
        return name_warnings(summary) + game_warnings(summary, summary)
    labelled = [
        say("labelled", label=summary.label(label), text=warning)
        for label, part in zip(summary.labels, summary.parts)
        for warning in _leaving_warnings(summary, part)
    ]
    if len(labelled) > LISTED:
        more = say("warning.more", count=decimal(len(labelled) - LISTED, 0))
        labelled = [*labelled[:LISTED], more]
    return name_warnings(summary) + labelled + _total_warnings(summary, summary)


def leaving_sentence(summary: Summary) -> Text:
    """That nobody gains by leaving, or at most how much."""
    most = max(part.leaving.most for part in summary.parts)
    if most <= 0:
        return say("leaving.nobody")
    if any(part.leaving.leaver or not part.has_core for part in summary.parts):
        key = "leaving.at_most"
    else:
        key = "leaving.rounding"
    if summary.labels:
        key += ".each"
    sentence = say(key, most=summary.money.at_most(most))
    leavers = [part.leaving.leaver for part in summary.parts if part.leaving.leaver]
    if any(leaver.gain == most for leaver in leavers):
        return sentence
    return joined([sentence, say("leaving.bound")], " ")
