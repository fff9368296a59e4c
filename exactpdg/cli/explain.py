"""`exactpdg explain`."""

from argparse import Namespace
from fractions import Fraction

from ..allocations.rounding import read_unit
from ..arithmetic.exact import text
from ..games import Game
from ..games.coalitions import everyone
from ..games.views import sense_of, value_of
from ..statements.formulas import Explanation, explain
from ..statements.money import Money
from ..statements.reasons import lines_of, meaning_of_adds
from ..statements.wording import words_for
from .reading import load_game
from .terminal import progress_line, say, say_json, say_notes, say_table

LONGEST_FRACTION = 40


def run(arguments: Namespace) -> int:
    game = load_game(arguments)
    with progress_line():
        explanation = explain(
            game, arguments.player, prenucleolus=arguments.prenucleolus, unit=arguments.round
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
    else:
        _say_explanation(game, explanation, arguments.round and read_unit(arguments.round))
    return 0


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
