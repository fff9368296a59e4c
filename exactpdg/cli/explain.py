"""`exactpdg explain`."""

from argparse import Namespace
from collections.abc import Iterable
from fractions import Fraction

from ..allocations.rounding import read_unit
from ..arithmetic.exact import plain, text
from ..errors import InputError
from ..games import Game
from ..games.coalitions import everyone
from ..games.fields import Vector
from ..io.files import read_source
from ..io.game_files import game_reader, parse_game
from ..statements.formulas import Explanation, explain
from ..statements.money import Money
from ..statements.reasons import lines_of, meaning_of_adds
from ..statements.wording import words_for
from .reading import read_options
from .terminal import progress_line, say, say_json, say_notes, say_table, say_warnings

LONGEST_FRACTION = 40


def _read(arguments: Namespace) -> dict[str, Game]:
    """A lone game has the empty label."""
    source = read_source(arguments.game)
    options = read_options(arguments)
    with progress_line():
        if arguments.each is None:
            return {"": parse_game(source, options)}
        return game_reader(source, options).each(arguments.each, options)


def _document(game: Game, explanation: Explanation) -> dict[str, object]:
    formulas = [
        [vars(term) | {"members": list(term.members)} for term in terms]
        for terms in explanation.formulas
    ]
    remarks = {"notes": game.notes, "warnings": game.warnings}
    return vars(explanation) | {"formulas": formulas} | remarks


def run(arguments: Namespace) -> int:
    """One member of a community gets a few lines of its own. Anyone else gets the formulas."""
    games = _read(arguments)
    player = arguments.player
    is_community = all(game._is_community for game in games.values())
    is_for_a_member = is_community and player is not None
    if arguments.each is not None:
        if not is_for_a_member:
            raise InputError("--each is for one --player of a netting game; --where picks one game")
        own_games = {label: game for label, game in games.items() if player in game.players}
        if own_games:  # otherwise `explain` says that there is no such player
            games = own_games
    # Remarks on the file may name the neighbours, so they stay out of a member's own lines.
    warnings = dict.fromkeys(warning for game in games.values() for warning in game.warnings)
    say_warnings(list(warnings), beside_data=is_for_a_member or arguments.format == "json")
    unit = None if arguments.round is None else read_unit(arguments.round)
    with progress_line():
        explained = [
            (game, explain(game, player, prenucleolus=arguments.prenucleolus, unit=unit))
            for game in games.values()
        ]

    if arguments.format == "json":
        documents = [_document(game, explanation) for game, explanation in explained]
        labelled = [{"label": label} | document for label, document in zip(games, documents)]
        say_json(documents[0] if arguments.each is None else {"games": labelled})
    elif is_for_a_member:
        say(*_members_lines(explained, unit))
        notes = dict.fromkeys(note for game in games.values() for note in game.notes)
        say_notes(notes, beside_data=True)
    else:
        _say_explanation(*explained[0], unit)
    return 0


def _members_lines(explained: list[tuple[Game, Explanation]], unit: Fraction | None) -> list[str]:
    """They add up the member's games, and hold no figure of any other member."""

    def added(figures: Iterable[Vector | None]) -> Fraction:
        return sum((own[0] for own in figures if own), Fraction(0))

    parts = [explanation for _, explanation in explained]
    (name,) = parts[0].players
    total = sum((game._value(everyone(len(game.players))) for game, _ in explained), Fraction(0))
    money = Money.fitting([total], unit)
    surplus = plain(added(part.surplus for part in parts))
    need = plain(added(part.need for part in parts))
    adds = money(added(part.adds for part in parts))
    amount = money(added(part.rounded or part.allocation for part in parts))
    usual = money(added(part.pro_rata for part in parts))
    return [
        f"{name} brought a surplus of {surplus} and a need of {need}, in the meters' unit.",
        f"The community gains {money(total)}. {name} adds {adds}: "
        "without this member, it would gain that much less.",
        f"By the nucleolus, {name} gets {amount}.",
        f"A pro rata split, by each period's readings, would pay {usual}.",
    ]


def _say_explanation(game: Game, explanation: Explanation, unit: Fraction | None) -> None:
    """A table for each player. A last row takes up the rounding, so that it adds up as printed."""
    total = game._value(everyone(len(game.players)))
    words = words_for(game._sense)
    money = Money.fitting([total, *explanation.allocation], unit)
    amounts = explanation.rounded or explanation.allocation
    verb = "pays" if game._sense == "cost" else "gets"
    exactly = "before rounding," if unit else "exactly"
    for name, share, amount, terms in zip(
        explanation.players, explanation.allocation, amounts, explanation.formulas
    ):
        lines = lines_of(terms, game.players, game.players.index(name), total, words)
        said = f"{name} {verb} {money(amount)}"
        if money.shown(amount) != share and len(text(share)) <= LONGEST_FRACTION:
            said += f" ({exactly} {text(share)})"
        say(f"{said}.", "")
        rows = [[line.words, line.arithmetic(money), money(line.amount)] for line in lines]
        if rest := money.shown(amount) - sum(money.shown(line.amount) for line in lines):
            rows.append(["rounding", "", money(rest)])
        say_table([["that is", "in figures", "amount"], *rows], left=2)
        say("")
    say(meaning_of_adds(words), "Figures are rounded for display; --format json has them exactly.")
    say_notes(game.notes)
