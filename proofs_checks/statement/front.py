"""Page one: the statement that is signed."""

from ..games import Netting
from .accounts import account_blocks, payment_blocks
from .blocks import (
    Block,
    Heading,
    Items,
    Paragraph,
    Span,
    Text,
    claimed,
    joined,
    name,
    say,
    strong,
    words,
)
from .cautions import checked_warnings, leaving_sentence, total_remark
from .money import exactly
from .shares import FEW_PLAYERS, line_tables, share_tables
from .summary import Summary


def title_of(summary: Summary) -> Text:
    usual = words(f"title.{summary.subject}")
    given = summary.terms.get("title") or usual
    return say(f"title.{summary.subject}") if given == usual else claimed(given)


def _origin(summary: Summary) -> Paragraph:
    sentences = []
    first = summary.parts[0].game
    last = summary.parts[-1].game
    if isinstance(first, Netting) and isinstance(last, Netting):
        sentences.append(say("covers", first=name(first.periods[0]), last=name(last.periods[-1])))
    for key in ("currency", "source", "version"):
        if summary.terms.get(key):
            sentences.append(say(key, **{key: claimed(summary.terms[key])}))
    sentences.append(say("legend", sample=claimed(words("legend.sample"))))
    return Paragraph(sentences, "aside")


def warning_blocks(warnings: list[Text]) -> list[Block]:
    if not warnings:
        return []
    items = [joined([strong(words("warning")), warning], " ") for warning in warnings]
    return [Items(items, "warning")]


def _together_sentence(summary: Summary) -> Text:
    total = strong(summary.money(sum(summary.shares.values())))
    if summary.terms.get("currency"):
        total = joined([total, claimed(summary.terms["currency"])], " ")
    if not summary.alone:
        return say("together.only", total=total)
    alone = summary.money(sum(summary.alone.values()))
    return say(f"together.{summary.subject}", total=total, alone=alone)


def lead_sentences(summary: Summary) -> list[Text]:
    sentences = [_together_sentence(summary), leaving_sentence(summary)]
    if summary.concept == "owen":
        sentences.append(strong(words("owen")))
    return sentences


def _is_cut_in_print(summary: Summary) -> bool:
    """Whether some figure that a reader might add up has more decimals than are printed."""
    figures = [amount for part in summary.parts for amount in part.amounts]
    figures += [*summary.alone.values(), *summary.takings.values()]
    figures += [payment.amount for payment in summary.payments]
    return any(summary.money.shown(figure) != figure for figure in figures)


def rule_sentences(summary: Summary) -> list[Text]:
    sentences = []
    if summary.alone:
        sentences.append(say(f"gain.{summary.subject}"))
    if summary.concept == "owen":
        sentences.append(say(f"rule.owen.{summary.subject}"))
    elif summary.is_community:
        sentences.append(say("rule.energy"))
    else:
        weights, _, plain_concept = summary.concept.rpartition(" ")
        sentences.append(say(f"rule.{plain_concept}.{summary.sense}"))
        if weights:
            sentences.append(say(f"weights.{weights}", concept=strong(summary.concept)))
    if summary.unit:
        sentences.append(say("rounded", unit=exactly(summary.unit)))
    return sentences + total_remark(summary)


def _explanation(summary: Summary) -> Paragraph:
    sentences = rule_sentences(summary)
    if _is_cut_in_print(summary):
        sentences.append(say("printed"))
    if summary.labels:
        sentences.append(say("lines"))
    return Paragraph(sentences, "aside")


def _closing(summary: Summary) -> list[Block]:
    below = [Span(words("signature"), "small")]
    lines = [joined([summary.player(player), below], " ") for player in summary.amounts]
    sentences = [say("shared.energy" if summary.is_community else "shared.firms")]
    sentences.append(say("vouch", command=[Span(words("vouch.command"), "code")]))
    fingerprint = say("fingerprint", fingerprint=[Span(summary.fingerprint, "code")])
    return [
        Heading(2, say("agreed")),
        Items(lines, "signatures"),
        Paragraph(sentences, "aside"),
        Paragraph([fingerprint], "aside fingerprint"),
    ]


def page_one(summary: Summary) -> list[Block]:
    doubts = [claimed(doubt) for doubt in summary.terms.get("warnings", [])]
    blocks: list[Block] = [Heading(1, title_of(summary)), _origin(summary)]
    blocks += warning_blocks(checked_warnings(summary) + doubts)
    blocks.append(Paragraph(lead_sentences(summary), "lead"))
    blocks += share_tables(summary, summary)
    blocks.append(_explanation(summary))
    if summary.labels:
        blocks += line_tables(summary)
    if not summary.takings:
        return blocks + _closing(summary)
    blocks += payment_blocks(summary, summary)
    if len(summary.amounts) <= FEW_PLAYERS:
        return blocks + account_blocks(summary, summary) + _closing(summary)
    blocks.append(Paragraph([say("payments.overleaf")], "aside"))
    return blocks + _closing(summary) + account_blocks(summary, summary, "overleaf")
