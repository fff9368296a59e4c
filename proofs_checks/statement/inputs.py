"""The pages after page one: each game's plan and inputs."""

from .accounts import account_blocks, payment_blocks
from .blocks import Block, Heading, Paragraph, claimed, say, strong, words
from .cautions import game_warnings
from .figures import Part
from .front import warning_blocks
from .listings import input_listing, plan_listing
from .shares import share_tables
from .summary import Summary, Sums


def _plan_and_inputs(summary: Summary, part: Part, level: int) -> list[Block]:
    blocks: list[Block] = []
    if part.served:
        blocks += [Heading(level, say("plan")), *plan_listing(summary, part)]
    return [*blocks, Heading(level, say("inputs")), *input_listing(summary, part)]


def _one_of_several(summary: Summary, part: Part, label: str) -> list[Block]:
    sums = Sums([part])
    blocks: list[Block] = [Heading(2, summary.label(label))]
    blocks += warning_blocks(game_warnings(summary, sums))
    blocks += share_tables(summary, sums)
    if sums.takings and not summary.takings:  # other kinds of game keep them off page one
        blocks += payment_blocks(summary, sums) + account_blocks(summary, sums)
    return blocks + _plan_and_inputs(summary, part, level=3)


def input_pages(summary: Summary) -> list[Block]:
    blocks: list[Block] = []
    if summary.labels:
        for part, label in zip(summary.parts, summary.labels):
            blocks += _one_of_several(summary, part, label)
    else:
        blocks += _plan_and_inputs(summary, summary.parts[0], level=2)
    for note in summary.terms.get("notes", []):
        blocks.append(Paragraph([strong(words("note")), claimed(note)]))
    return blocks
