"""One netting game from a meter export, or one for each month or the like."""

from dataclasses import replace

from .... import limits
from ....errors import InputError, reading
from ....games import Game, NettingGame
from ....games.fields import Reading
from ....games.timed_frames import numbered_repeats
from ....quoting import quoted, some
from ....work.progress import report
from ...meters.grid import Grid
from ...options import ReadOptions
from ...to_cells.cell import Row
from ...to_table.headers import named
from ...to_table.long_form import Choices, plain_label
from ...to_table.names import NameBook
from ...to_table.scales import scaled_currency
from .calendar import span_labels
from .export import OTHER_LAYOUTS, Export, find_export, matching, take_members, take_profit_column
from .member_doubts import energy_remarks, match_remarks, member_remarks, total_columns
from .period_doubts import period_remarks
from .periods import Periods, require_rising, take_periods
from .readings import Readings


def _row_numbers(export: Export) -> list[int]:
    numbers: list[int] = export.grid.row_numbers[export.rows].tolist()
    return numbers


def _keep_asked_spans(export: Export, periods: Periods) -> Periods:
    """`--where`, as far as it names no column."""
    names = [name for name in export.options.where if not named(export.header, name)]
    if not names:
        return periods
    keys = {name: span_labels(export, periods, name) for name in names}
    places = matching(keys, _row_numbers(export), export.options)
    export.rows = export.rows[places]
    return periods.only(places)


def _groups(export: Export, periods: Periods, each: str | None) -> dict[str, list[int]]:
    """The places of each game's periods, by its label. A lone game has the empty label."""
    if each is None:
        return {"": list(range(len(export.rows)))}
    heads = named(export.header, each)
    texts = export.texts(heads[0]) if heads else span_labels(export, periods, each)
    choices = Choices()
    matching({each: texts}, _row_numbers(export), replace(export.options, where={each: choices}))
    places: dict[str, list[int]] = {}
    for place, text in enumerate(texts):
        places.setdefault(plain_label(text), []).append(place)
    return {label: places[plain_label(label)] for label in choices.labels}


def _require_room(members: Row, groups: dict[str, list[int]]) -> None:
    with reading("--meters"):
        hint = "members, one for each column (if yours are in rows, use `exactpdg meters`)"
        limits.within(len(members), limits.MEMBERS, hint)
        longest = max(map(len, groups.values()), default=0)
        limits.within(len(members) * longest, limits.METER_CELLS, "readings")


def _require_distinct(members: Row, options: ReadOptions) -> None:
    names = NameBook(options)
    for count, head in enumerate(members, 1):
        names(head)
        if len(names.names) < count:
            cause = f"the member {quoted(head.text)} has a column already"
            raise InputError(f"{head.place}: {cause}. {OTHER_LAYOUTS}")


class _Community:
    """What all the games of one export share. It is read, and doubted, once."""

    def __init__(self, export: Export, each: str | None) -> None:
        """Each step takes its columns out of the export, and those that are left are members."""
        table = export.table
        options = export.options
        self._export = export
        self._periods = _keep_asked_spans(export, take_periods(export))
        self.groups = _groups(export, self._periods, each)
        self._numbers = _row_numbers(export)
        require_rising(export, self._periods, list(self.groups.values()))
        profit = take_profit_column(export)
        members = take_members(export)
        _require_room(members, self.groups)
        self._readings = Readings(export, members, profit)
        totals = total_columns(members, self._readings.whole(members), table)
        self._members = [head for k, head in enumerate(members) if k not in totals]
        if not self._members:
            raise InputError("--meters: no column is left for a member")
        _require_distinct(self._members, options)
        heads = [export.with_unit[head] for head in self._members]
        profit_head = export.with_unit[profit] if profit else None
        table.heads = {"profit": [profit_head]} if profit_head else {}
        net = self._readings.whole(self._members)
        has_times = self._periods.moments is not None or self._periods.labels[0].isdigit()
        self._remarks = [
            *table.all_notes(),
            *energy_remarks(heads, profit_head, table.titles, options),
            *member_remarks(heads, net, self._readings.one, has_times, options),
            *match_remarks(net, options),
        ]
        self._currency = scaled_currency(table.heads, self._readings.currency)
        # Where the whole file is one game, `--missing zero` fills an empty column too.
        self._all_stay = options.missing == "zero" and each is None and not options.where
        self._drop_empty_games()

    def _present(self, places: list[int]) -> Row:
        return self._members if self._all_stay else self._readings.present(self._members, places)

    def _drop_empty_games(self) -> None:
        """A member's own export has such months before it joined."""
        empty = [label for label, places in self.groups.items() if not self._present(places)]
        if len(empty) == len(self.groups):
            raise InputError(f"row {self._numbers[0]}: no member has a reading")
        for label in empty:
            del self.groups[label]
        if empty:
            self._remarks.append(f"Without a reading, and so no game: {some(map(quoted, empty))}.")

    def game(self, places: list[int]) -> Game:
        readings = self._readings
        options = self._export.options
        members = self._present(places)
        periods = self._periods.only(places)
        remarks = [*self._remarks, *readings.missing_remarks(members, places)]
        absent = [quoted(head.text) for head in self._members if head not in members]
        if absent:
            remarks.append(f"Without a reading, and so not members: {some(absent)}.")
        numbers = [self._numbers[place] for place in places]
        remarks += period_remarks(periods, numbers, readings.whole(members, places), options)
        game = NettingGame(
            readings.exact(members, places),
            readings.profit(places),
            players=[head.text for head in members],
            periods=numbered_repeats(periods.labels),
        )
        return game._with_reading(remarks, Reading((), self._currency))


def meter_games(
    grids: list[Grid], options: ReadOptions, notes: list[str], each: str | None = None
) -> dict[str, Game]:
    """By label. Without `each` there is one game, under the empty label."""
    community = _Community(find_export(grids, options, notes, each), each)
    games: dict[str, Game] = {}
    for label, places in community.groups.items():
        if each:
            report(f"reading game {len(games) + 1:,} of {len(community.groups):,}")
        with reading(f"{each} {quoted(label)}" if each else ""):
            games[label] = community.game(places)
    return games
