"""`exactpdg meters`."""

import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import PurePath

from ..arithmetic.exact import plain
from ..errors import InputError
from ..io.files import check_outputs, write_files
from ..io.meters.choices import CHOICES, DOUBTS, LISTS, MeterOptions
from ..io.meters.read import read_quietly
from ..io.meters.table import MeterTable, Suggestion
from ..quoting import printable, some
from .terminal import progress_line, say, say_json, say_notes, say_table, say_warnings

_PATTERNS = {
    "use": "series taken from the grid, or used",
    "generation": "series fed in, or generated",
    "net": "signed series, in which a surplus is positive",
    "profit": "the series of unit profits, or one number",
    "feed-in": "a series or a number to subtract from --profit",
}
_MEANING = {"use": "use", "generation": "generation", "net": "generation less use"}


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="CSV or xlsx; - for stdin")
    parser.add_argument("--output", metavar="FILE.csv", help="write the table for solve --meters")
    _add_meaning_flags(parser)
    _add_settling_flags(parser)


def _add_meaning_flags(parser: ArgumentParser) -> None:
    said = "a pattern matches a whole name: * is any text, and {member} is the member"
    add = parser.add_argument_group("what the series mean", said).add_argument
    for role, meaning in _PATTERNS.items():
        add(f"--{role}", action="append", default=[], metavar="PATTERN", help=meaning)
    add("--member", metavar="NAME", help="whose series they are, for patterns without {member}")
    add("--cumulative", action="store_true", help="the readings are registers")
    add("--power", action="store_true", help="they are powers: multiply by the period's hours")
    add("--missing", choices=CHOICES["missing"], help="count a missing reading as 0")


def _add_settling_flags(parser: ArgumentParser) -> None:
    """Each flag sets the field of `MeterOptions` with its name, in the plural if it may repeat."""
    add = parser.add_argument_group("settling a reading").add_argument

    def add_list(flag: str, metavar: str, job: str) -> None:
        name = f"{flag.replace('-', '_')}s"
        add(f"--{flag}", dest=name, action="append", default=[], metavar=metavar, help=job)

    add("--date-order", choices=CHOICES["date_order"], help="where 03/05/2026 is unclear")
    add("--timezone", metavar="ZONE", help="of local times, such as Europe/Paris")
    add("--time-marks", choices=CHOICES["time_marks"], help="which end of its period a time is")
    add("--period-minutes", type=int, metavar="N", help="a period's length, if no times show it")
    add(
        "--times", choices=CHOICES["times"], help="how the periods run; rows if nothing labels them"
    )
    add_list("time-column", "COLUMN", "the column of times; twice for a date and a clock")
    add_list("key", "COLUMN", "a column that tells series apart")
    add_list("ignore-column", "COLUMN", "leave a column out")
    add_list("ignore-sheet", "NAME", "leave a sheet out")
    add_list("skip-row", "[NAME:]N", "leave a row out, of every sheet or of the one named")
    add("--sheet", metavar="NAME", help="read only this sheet")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add("--decimal", choices=CHOICES["decimal"], help="the decimal mark, where 1,200 is unclear")
    said = f"overrule a doubt that a message names: {', '.join(DOUBTS)}"
    add("--accept", action="append", default=[], choices=DOUBTS, metavar="DOUBT", help=said)
    add("--strict", action="store_true", help="make a warning an error")


def _flag(name: str, value: object) -> list[str]:
    """A value that starts with a dash must be joined to its flag."""
    return [f"--{name}={value}"] if str(value).startswith("-") else [f"--{name}", str(value)]


def _given_flags(options: MeterOptions) -> list[str]:
    """The words of a command line that would give these options again."""
    words = []
    for field in fields(options):
        name = field.name.replace("_", "-")
        value = getattr(options, field.name)
        if field.name in LISTS:
            for entry in value:
                words += _flag(name.removesuffix("s"), entry)
        elif value is True:
            words.append(f"--{name}")
        elif value:
            words += _flag(name, value)
    return words


def _offer(offer: Suggestion, files: list[str], options: MeterOptions) -> tuple[str, str]:
    """A command, and the condition on which it is right. It has gaps where nothing is evident."""
    words = ["exactpdg", "meters", *files, *_given_flags(options)]
    conditions = [f"{pattern!r} is {_MEANING[role]}" for role, pattern in offer.roles]
    roles = offer.roles or (("use", "PATTERN"), ("generation", "PATTERN"))
    for role, pattern in roles:
        words += _flag(role, pattern)
    for header in offer.totals:
        words += _flag("ignore-column", header)
    if offer.power:
        words.append("--power")
        conditions.append("the readings are powers")
    if offer.missing:
        words += ["--missing", "zero"]
        conditions.append("a missing reading is 0")
    taken = {PurePath(file).name for file in files}
    output = "members.csv"
    while output in taken:
        output = f"net-{output}"
    command = shlex.join([*words, "--output", output])
    if not offer.roles:
        return command, "Choose each PATTERN, or give --net PATTERN for signed readings"
    return command, f"If {' and '.join(conditions)}"


def _list_series(table: MeterTable, arguments: Namespace, options: MeterOptions) -> None:
    offer = table.suggestion
    command, condition = _offer(offer, arguments.files, options)
    if arguments.format == "json":
        more = {"patterns": offer.patterns, "command": command, "if": condition}
        say_json(_document(table) | more)
        return
    rows = [[s.name, f"{s.readings:,}", f"{s.missing:,}", s.first, s.last] for s in table.series]
    say_table([["series", "readings", "missing", "first", "last"], *rows])
    say_notes(table.notes)
    say("", f"Patterns that fit these names: {some(map(repr, offer.patterns), 8)}.")
    say("The files do not say what the series mean, so check this against your bills.")
    say(f"{condition}:", "")
    print(f"  {printable(command)}")  # never wrapped, so that it can be pasted
    say("", "Add --cumulative if the readings are registers, or --power if they are in kW.")
    if not offer.roles:
        say("For one member's own export, give the series' whole names and --member NAME.")
        for column in offer.loose:
            key = shlex.join(_flag("key", column))
            say(f"If {column!r} tells series apart, list them again with {key}.")


def _document(table: MeterTable) -> dict[str, object]:
    series = [series._asdict() for series in table.series]
    return {"series": series, "notes": table.notes, "warnings": table.warnings}


def _show_members(table: MeterTable, arguments: Namespace) -> None:
    """Each member's totals, to hold against its bills, and the command that comes next."""
    if arguments.format == "json":
        members = [member._asdict() for member in table.members]
        more = {"members": members, "periods": len(table.times), "left_out": table.left_out}
        say_json(_document(table) | more | {"output": arguments.output})
        return
    rows = [
        [m.name, plain(m.use), plain(m.generation), m.first or "", m.last or "", f"{m.missing:,}"]
        for m in table.members
    ]
    say_table([["member", "use", "generation", "first", "last", "missing"], *rows])
    say("")
    if table.left_out:
        say(f"Left out: {some(map(repr, table.left_out), 40)}.")
    absent = [repr(member.name) for member in table.members if member.absent]
    if absent:
        say(
            f"Joined late or left early, and so with empty cells: {some(absent, 40)}. In solve, "
            "--missing zero counts that time as 0, and --each month leaves a member out of the "
            "months without a reading."
        )
    say_notes(table.notes)
    if arguments.output is None:
        say(f"Periods: {len(table.times):,}. --output FILE.csv writes the table.")
        return
    command = shlex.join(["exactpdg", "solve", arguments.output, "--meters"])
    if absent:
        command += " --missing zero"
    if table.profit is None:
        command += " --fill profit=NUMBER"
    say(f"Periods: {len(table.times):,}. Wrote {arguments.output}. Next: {command}")


def run(arguments: Namespace) -> int:
    options = MeterOptions(**{f.name: getattr(arguments, f.name) for f in fields(MeterOptions)})
    output = arguments.output
    check_outputs([output], arguments.files)
    if output is not None:
        if PurePath(output).suffix.lower() in (".xlsx", ".xls", ".ods", ".json", ".html"):
            raise InputError(f"--output {output}: the table is CSV; end its name in .csv")
        if not (arguments.use or arguments.generation or arguments.net):
            raise InputError("--output: name the members first, with --use, --generation or --net")
    patterns = {role: getattr(arguments, role.replace("-", "_")) for role in _PATTERNS}
    with progress_line():
        table = read_quietly(arguments.files, patterns, options)
        if output is not None:
            write_files({output: table.to_csv()})
    say_warnings(table.warnings, beside_data=arguments.format == "json")
    if table.members:
        _show_members(table, arguments)
    else:
        _list_series(table, arguments, options)
    return 0
