"""`exactpdg explain`."""

from argparse import Namespace
from fractions import Fraction

from ..allocations.rounding import read_unit
from ..arithmetic.exact import plain, text
from ..games import Game, NettingGame
from ..games.coalitions import everyone
from ..games.views import sense_of, value_of
from ..io.files import read_source
from ..io.game_files import parse_game
from ..statements.formulas import Explanation, explain
from ..statements.money import Money
from ..statements.reasons import lines_of, meaning_of_adds
from ..statements.wording import words_for
from .reading import read_options
from .terminal import progress_line, say, say_json, say_notes, say_table, say_warnings

LONGEST_FRACTION = 40


def run(arguments: Namespace) -> int:
    with progress_line():
        game = parse_game(read_source(arguments.game), read_options(arguments))
    is_for_a_member = isinstance(game, NettingGame) and arguments.player is not None
    # Remarks on the file may name the neighbours, so they stay out of a member's own lines.
    say_warnings(game.warnings, beside_data=is_for_a_member or arguments.format == "json")
    unit = None if arguments.round is None else read_unit(arguments.round)
    with progress_line():
        explanation = explain(
            game, arguments.player, prenucleolus=arguments.prenucleolus, unit=unit
        )
    if arguments.format == "json":
        formulas = [
            [vars(term) | {"members": list(term.members)} for term in terms]
            for terms in explanation.formulas
        ]
        say_json(
            vars(explanation)
            | {"formulas": formulas, "notes": game.notes, "warnings": game.warnings}
        )
    elif is_for_a_member:
        say(*_members_lines(game, explanation, unit))
        say_notes(game.notes, beside_data=True)
    else:
        _say_explanation(game, explanation, unit)
    return 0


def _members_lines(game: Game, own: Explanation, unit: Fraction | None) -> list[str]:
    """They hold no figure of any other member."""
    total = value_of(game, everyone(len(game.players)))
    money = Money.fitting([total], unit)
    (name,) = own.players
    (amount,) = own.rounded or own.allocation
    (surplus,), (need,), (adds,), (usual,) = (
        figures or () for figures in (own.surplus, own.need, own.adds, own.pro_rata)
    )
    return [
        f"{name} brought a surplus of {plain(surplus)} and a need of {plain(need)}, "
        "in the meters' unit.",
        f"The community gains {money(total)}. {name} adds {money(adds)}: "
        "without this member, it would gain that much less.",
        f"{name} gets {money(amount)}.",
        f"A pro rata split, by each period's readings, would pay {money(usual)}.",
    ]


def _say_explanation(game: Game, explanation: Explanation, unit: Fraction | None) -> None:
    total, words = value_of(game, everyone(len(game.players))), words_for(sense_of(game))
    money = Money.fitting([total, *explanation.allocation], unit)
    amounts = explanation.rounded or explanation.allocation
    for name, share, amount, terms in zip(
        explanation.players, explanation.allocation, amounts, explanation.formulas
    ):
        lines = lines_of(terms, game.players, game.players.index(name), total, words)
        is_worth_adding = money.shown(amount) != share and len(text(share)) <= LONGEST_FRACTION
        exactly = f" ({'before rounding,' if unit else 'exactly'} {text(share)})" * is_worth_adding
        say(f"{name} {'pays' if words.total == 'cost' else 'gets'} {money(amount)}{exactly}.", "")
        rows = [[line.words, line.arithmetic(money), money(line.amount)] for line in lines]
        if rest := money.shown(amount) - sum(money.shown(line.amount) for line in lines):
            rows.append(["rounding", "", money(rest)])
        say_table([["that is", "in figures", "amount"], *rows], left=2)
        say("")
    say(meaning_of_adds(words), "Figures are rounded for display; --format json has them exactly.")
    say_notes(game.notes)
