"""Who pays whom, and each player's account."""

from .blocks import Block, Column, Heading, Items, Paragraph, Table, claimed, say, strong, words
from .money import exactly
from .shares import printed
from .summary import Summary, Sums
from .tables import fitted


def payment_blocks(summary: Summary, sums: Sums) -> list[Block]:
    blocks: list[Block] = [Heading(2, say("payments"))]
    items = [
        say(
            "payment",
            payer=summary.player(payment.payer),
            payee=summary.player(payment.payee),
            amount=strong(summary.money(payment.amount)),
        )
        for payment in sums.payments
    ]
    if items:
        blocks.append(Items(items, "payments"))
    else:
        blocks.append(Paragraph([say("payments.none")]))
    if any(part.terms.get("tie") for part in sums.parts):
        blocks.append(Paragraph([claimed(words("tie"))], "aside"))
    return blocks


def account_blocks(summary: Summary, sums: Sums, heading_style: str = "") -> list[Block]:
    """From what each takes in to what it is due. Rounding has a column only where it shows."""
    money = summary.money
    takings, receives, pays, rounding, amounts = zip(
        *(sums.account(k, money) for k in sums.amounts)
    )
    columns = [
        Column(say("column.name"), [*map(summary.player, sums.amounts)], "names"),
        Column(say("column.takings"), printed(takings, money)),
        Column(say("column.receives"), printed(receives, money)),
        Column(say("column.pays"), printed(pays, money)),
    ]
    sentences = [say("takings")]
    if any(rounding):
        if summary.unit:
            cash = [amount - added for amount, added in zip(amounts, rounding)]
            columns.append(Column(say("column.cash"), printed(cash, money)))
            sentences.append(say("takings.rounded", unit=exactly(summary.unit)))
        else:
            sentences.append(say("takings.printed"))
        columns.append(Column(say("column.rounding"), printed(rounding, money)))
    columns.append(Column(say("column.due"), printed(amounts, money), "due"))
    heading = Heading(2, say("accounts"), heading_style)
    return [heading, *fitted(Table(columns, "cards")), Paragraph(sentences, "aside")]
