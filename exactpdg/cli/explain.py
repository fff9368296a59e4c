"""`exactpdg explain`."""

from argparse import Namespace

from ..exact import text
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
        explanation = explain(game, arguments.player, prenucleolus=arguments.prenucleolus)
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
        _say_explanation(game, explanation)
    return 0


def _say_explanation(game: Game, explanation: Explanation) -> None:
    total, words = value_of(game, everyone(len(game.players))), words_for(sense_of(game))
    money = Money.fitting([total, *explanation.allocation])
    for name, share, terms in zip(
        explanation.players, explanation.allocation, explanation.formulas
    ):
        lines = lines_of(terms, game.players, game.players.index(name), total, words)
        is_worth_adding = money.shown(share) != share and len(text(share)) <= LONGEST_FRACTION
        exactly = f" (exactly {text(share)})" * is_worth_adding
        say(f"{name} {words.amount.lower()} {money(share)}{exactly}.", "")
        rows = ([line.words, line.arithmetic(money), money(line.amount)] for line in lines)
        say_table([["that is", "in figures", "amount"], *rows], left=2)
        say("")
    say(meaning_of_adds(words), "Figures are rounded for display; --format json has them exactly.")
    say_notes(game.notes)
